// Usage: node use_viewer.js controls|files FILE...
// Uses viewer.html as a visitor would, and saves a picture after each step. Prints what it saw.
import { withPage } from "../shaders/chromium.js";

/**
 * @typedef {import("playwright-core").Page} Page
 * @typedef {import("quincunx/viewer").QuincunxViewer} Viewer
 */

/** @type {Record<string, unknown>} */
const seen = {};

/** @type {<T>(page: Page, use: (viewer: Viewer, given: any) => T, given?: any) => Promise<T>} */
const withViewer = (page, use, given) => page.locator("quincunx-viewer").evaluate(use, given);

/** @type {(page: Page, name: string) => Promise<void>} */
async function save(page, name) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(done)));
  const style = "::part(canvas) { outline: none } ::part(controls) { display: none }";
  await page.screenshot({ path: `shown-${name}.png`, style });
}

/**
 * Puts fingers down at the first points, moves them through the others, and lifts them. The events
 * carry their own times, 20 ms apart, so a busy machine does not change their speed.
 * @type {(page: Page, steps: number[][][]) => Promise<void>}
 */
async function touch(page, steps) {
  const session = await page.context().newCDPSession(page);
  const start = Date.now() / 1000;
  for (const [index, fingers] of [...steps, []].entries()) {
    await session.send("Input.dispatchTouchEvent", {
      type: index === 0 ? "touchStart" : fingers.length > 0 ? "touchMove" : "touchEnd",
      touchPoints: fingers.map(([x, y], id) => ({ x, y, id })),
      timestamp: start + 0.02 * index,
    });
  }
}

/** @param {Page} page */
async function lookAround(page) {
  await page.mouse.move(300, 100);
  await page.mouse.down();
  await page.mouse.move(140, 0, { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(200, 100);
  await save(page, "dragged");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowDown");
  await save(page, "keyed");
  await touch(page, [[[100, 120]], [[140, 20]]]);
  await save(page, "swiped");
  await touch(page, [[[140, 100], [220, 100]], [[100, 100], [260, 100]]]);
  await save(page, "pinched");
  await page.mouse.wheel(0, 500);
  await page.waitForFunction("document.querySelector('quincunx-viewer').view.fov > 80");
  await save(page, "wheeled");
}

/** @param {Page} page */
async function loseAndRestoreTheContext(page) {
  await page.locator("canvas").evaluate(async (/** @type {HTMLCanvasElement} */ canvas) => {
    const control = canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context");
    canvas.addEventListener("webglcontextlost", () => setTimeout(() => control?.restoreContext()));
    control?.loseContext();
    await new Promise((done) => canvas.addEventListener("webglcontextrestored", done));
  });
  await save(page, "restored");
}

/** @param {Page} page */
async function useControls(page) {
  await save(page, "first");
  await lookAround(page);
  await loseAndRestoreTheContext(page);
  await page.keyboard.press("Home");
  await save(page, "home");

  await page.emulateMedia({ reducedMotion: "no-preference" });
  await touch(page, [[[200, 100]], [[180, 100]], [[160, 100]], [[140, 100]]]);
  await page.waitForFunction("document.querySelector('quincunx-viewer').view.yaw > 55");
  await page.waitForTimeout(1500);
  seen.glided = await withViewer(page, (viewer) => viewer.view.yaw);

  await page.getByRole("button", { name: "Full screen" }).click();
  await page.getByRole("button", { name: "Leave full screen" }).waitFor();
  seen.filled = await page.evaluate(() => document.fullscreenElement?.localName);
  await page.locator("canvas").press("f");
  await page.waitForFunction(() => !document.fullscreenElement);
  await withViewer(page, (viewer) => viewer.setAttribute("label", "<b>Lake</b>"));
  seen.spoken = await page.locator("quincunx-viewer").ariaSnapshot();
}

/** @type {(page: Page, file: string) => Promise<void>} */
async function open(page, file) {
  const error = await withViewer(page, (viewer, src) => new Promise((done) => {
    viewer.addEventListener("load", () => done(null), { once: true });
    viewer.addEventListener("error", (event) => done(event.message), { once: true });
    viewer.src = src;
  }), file);
  seen[file] = error && [error, await page.getByRole("status").textContent()];
  if (error) return;
  await save(page, file);
  if (!(await withViewer(page, (viewer) => viewer.video !== null))) return;
  await page.getByRole("button", { name: "Play" }).click();
  await page.waitForFunction("document.querySelector('quincunx-viewer').video.ended");
  await save(page, `ended-${file}`);
}

const [job, ...files] = process.argv.slice(2);
const viewport = { width: 360, height: 200 };
await withPage({ viewport, hasTouch: true, reducedMotion: "reduce" }, async (page) => {
  await page.goto("viewer.html");
  await page.getByRole("status").filter({ hasNotText: "Loading" }).waitFor({ state: "attached" });
  if (job === "controls") await useControls(page);
  for (const file of files) await open(page, file);
});
console.log(JSON.stringify(seen));
