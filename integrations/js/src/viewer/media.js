// Opening a square picture or video, with its tags.
import { decodePicture, download, nameOf, textOf, warn } from "../files/source.js";
import { placementOf, readXmp } from "../files/tags.js";

/** A video's tags are within this many bytes of its start (Matroska) or its end (MP4). */
const TAG_REACH = 1 << 16;

/**
 * @typedef {object} Media
 * @property {ImageBitmap | HTMLVideoElement} source
 * @property {number} side of the square, without its border
 * @property {import("../files/tags.js").Placement} placement
 */

/** @param {Uint8Array} start */
function isVideo(start) {
  const isMatroska = [0x1a, 0x45, 0xdf, 0xa3].every((byte, index) => start[index] === byte);
  return isMatroska || /^ftyp(?!avi[fs]|hei|mif1)/.test(textOf(start.subarray(4, 12)));
}

/** @param {Uint8Array<ArrayBuffer>[]} chunks */
const join = async (chunks) => new Uint8Array(await new Blob(chunks).arrayBuffer());

/**
 * Reads until it has `enough` bytes, or there are no more.
 * @type {(reader: ReadableStreamDefaultReader, enough: number) => Promise<Uint8Array<ArrayBuffer>>}
 */
async function readSome(reader, enough) {
  const chunks = [];
  for (let size = 0, next; size < enough && !(next = await reader.read()).done; ) {
    chunks.push(next.value);
    size += next.value.length;
  }
  return join(chunks);
}

/**
 * A server that ignores the range sends the whole file, of which only the end is kept.
 * @type {(url: string, length: number, signal: AbortSignal) => Promise<Uint8Array>}
 */
async function readEnd(url, length, signal) {
  // A range that names its start needs no permission from another site's server.
  const headers = { Range: `bytes=${Math.max(length - TAG_REACH, 0)}-` };
  const reader = (await download(url, { headers, signal })).body?.getReader();
  let end = new Uint8Array();
  for (let more; reader && (more = await readSome(reader, 16 * TAG_REACH)).length > 0; ) {
    end = (await join([end, more])).slice(-TAG_REACH);
  }
  return end;
}

/** @type {(url: string, signal: AbortSignal) => Promise<HTMLVideoElement>} */
function startVideo(url, signal) {
  const video = document.createElement("video");
  Object.assign(video, { crossOrigin: "anonymous", playsInline: true, preload: "auto", src: url });
  return new Promise((resolve, reject) => {
    video.addEventListener("loadeddata", () => resolve(video));
    video.addEventListener("error", () => reject(new Error(`${nameOf(url)} is not a video that `
      + 'this browser can play. Try "quincunx convert" with --codec h264 or vp9.')));
    signal.addEventListener("abort", () => {
      video.removeAttribute("src");
      video.load();
      reject(signal.reason);
    });
  });
}

/** @type {(...given: Parameters<typeof placementOf>) => ReturnType<typeof placementOf>} */
function squarePlacement(name, tags, size) {
  const placement = placementOf(name, tags, size);
  if (placement.layout === "quincunx") return placement;
  throw new Error(`${name} is not square. Make a square of it with "quincunx convert".`);
}

/**
 * A picture above the GPU's limit is shrunk, as it may be on a phone. Aborting frees the result.
 * @param {string} url
 * @param {number} limit
 * @param {AbortSignal} signal
 * @returns {Promise<Media>}
 */
export async function openMedia(url, limit, signal) {
  const name = nameOf(url);
  const response = await download(url, { signal });
  const reader = (response.body ?? new Blob().stream()).getReader();
  const start = await readSome(reader, TAG_REACH);

  if (isVideo(start)) {
    await reader.cancel();
    const early = readXmp(start);
    const length = Number(response.headers.get("Content-Length"));
    const tags = early.has("Layout") ? early : readXmp(await readEnd(url, length, signal));
    const video = await startVideo(url, signal);
    const size = { width: video.videoWidth, height: video.videoHeight };
    const placement = squarePlacement(name, tags, size);
    const side = size.width - 2 * placement.border;
    if (side <= limit) return { source: video, side, placement };
    throw new Error(`${name} is too large for this device. Convert it with --size ${limit}.`);
  }

  const bytes = await join([start, await readSome(reader, Infinity)]);
  const picture = await decodePicture(name, bytes);
  signal.addEventListener("abort", () => picture.close());
  const placement = squarePlacement(name, readXmp(bytes), picture);
  const { border } = placement;
  const side = picture.width - 2 * border;
  if (side <= limit) return { source: picture, side, placement };
  warn(`${name} is shown at ${limit} x ${limit}, which is the most that this device holds.`);
  const source = await createImageBitmap(picture, border, border, side, side,
    { resizeWidth: limit, resizeHeight: limit, resizeQuality: "high" });
  picture.close();
  return { source, side: limit, placement: { ...placement, border: 0 } };
}
