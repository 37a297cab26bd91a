// Turns a dropped panorama into a square or a baked sky, all within the browser.
import { load } from "quincunx";
import { readPanorama, writeBaked, writeSquare } from "quincunx/files";
import "quincunx/viewer";

/** @type {(selector: string) => any} */
const find = (selector) => document.querySelector(selector);
/** @type {import("quincunx/viewer").QuincunxViewer} */
const viewer = find("quincunx-viewer");
const qx = await load();

/** @type {{ stem: string, square: import("quincunx").Image, file: Blob }} */
let opened;
let jobs = Promise.resolve();

/**
 * Runs one job at a time. Each holds the page up, so its message is first given time to show.
 * @type {(message: string, job: () => Promise<string>) => void}
 */
function run(message, job) {
  jobs = jobs.then(async () => {
    find("#status").textContent = message;
    await new Promise((done) => setTimeout(done, 50));
    find("#status").textContent = await job().catch((error) => error.message);
  });
}

/** Light as a picture: Reinhard's curve, and a display's gamma. */
function toneMapped(/** @type {import("quincunx").Image} */ image) {
  const data = new Uint8ClampedArray(4 * image.width * image.height).fill(255);
  const channels = image.data.length / (image.width * image.height);
  for (let pixel = 0; pixel < image.width * image.height; pixel++) {
    for (let channel = 0; channel < 3; channel++) {
      const light = image.data[channels * pixel + channel];
      data[4 * pixel + channel] = 255 * (light / (1 + light)) ** (1 / 2.2);
    }
  }
  return { ...image, data };
}

/** @param {File} given */
async function open(given) {
  /** @type {string[]} */
  const notices = [];
  const { image, turn, side } = await readPanorama(given, (notice) => notices.push(notice));
  const square = qx.resample(image, { layout: "quincunx", width: side }, turn);
  const file = await writeSquare(square);
  const isLight = square.data instanceof Float32Array;
  const preview = isLight ? await writeSquare(toneMapped(square)) : file;
  opened = { stem: given.name.replace(/\.[^.]*$/, ""), square, file };
  URL.revokeObjectURL(viewer.src);
  viewer.src = URL.createObjectURL(preview);
  find("section").hidden = false;
  return [`${given.name} makes a square of ${side} x ${side}.`, ...notices].join(" ");
}

/** @type {(file: Blob, name: string) => string} */
function save(file, name) {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return `Made ${name}.`;
}

/** @param {FileList | null | undefined} files */
function take(files) {
  const file = files?.[0];
  if (file) run(`Converting ${file.name}…`, () => open(file));
}

find("input").addEventListener("change", () => take(find("input").files));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  take(event.dataTransfer?.files);
});
find("#square").addEventListener("click", () => run("Saving…", async () => {
  const extension = opened.file.type === "image/jpeg" ? "jpg" : "hdr";
  return save(opened.file, `${opened.stem}-square.${extension}`);
}));
find("#baked").addEventListener("click", () => run("Baking…", async () =>
  save(writeBaked(qx.bake(opened.square)), `${opened.stem}.ktx2`)));
find("#status").textContent = "Choose a panorama.";
