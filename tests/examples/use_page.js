// Usage: node use_page.js webgl|three
// Uses the page in the current folder as a visitor would, and saves a picture after each step.
import { copyFile, rm, writeFile } from "node:fs/promises";
import { withPage } from "../shaders/chromium.js";

/** @typedef {import("playwright-core").Page} Page */

/** @type {(page: Page, name: string) => Promise<void>} */
async function save(page, name) {
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(done)));
  await page.screenshot({ path: `${name}.png`, style: "canvas { outline: none }" });
}

/**
 * Puts fingers down at the first points, moves them through the others, and lifts them.
 * @param {Page} page
 * @param {number[][][]} steps
 */
async function touch(page, steps) {
  const session = await page.context().newCDPSession(page);
  for (const [index, fingers] of steps.entries()) {
    await session.send("Input.dispatchTouchEvent", {
      type: index === 0 ? "touchStart" : "touchMove",
      touchPoints: fingers.map(([x, y], id) => ({ x, y, id })),
    });
  }
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

/** @param {Page} page */
async function lookAround(page) {
  await page.mouse.move(300, 150);
  await page.mouse.down();
  await page.mouse.move(140, 50, { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(200, 100);
  await save(page, "dragged");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowDown");
  await save(page, "keyed");
  await touch(page, [[[100, 150]], [[140, 50]]]);
  await touch(page, [[[100, 150]], [[140, 50]]]);
  await save(page, "swiped");
  await touch(page, [[[140, 100], [220, 100]], [[100, 100], [260, 100]]]);
  await save(page, "pinched");
  await page.mouse.wheel(0, 500);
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
async function printMessagesAboutBadPictures(page) {
  for (const spoil of [
    () => copyFile("compass.png", "panorama.jpg"),
    () => writeFile("panorama.jpg", "not a picture"),
    () => rm("panorama.jpg"),
  ]) {
    await spoil();
    await page.reload();
    console.log(await page.getByRole("status").filter({ hasText: "panorama.jpg" }).textContent());
  }
}

await withPage({ viewport: { width: 360, height: 200 }, hasTouch: true }, async (page) => {
  await page.goto("index.html");
  await page.getByRole("status").waitFor({ state: "detached" });
  await save(page, "first");
  if (process.argv[2] === "webgl") {
    await lookAround(page);
    await loseAndRestoreTheContext(page);
    await printMessagesAboutBadPictures(page);
  }
});
