// Usage: node run_in_browser.js API ANISOTROPY...
// Runs probe_API.js on the cases in the current folder, and writes answers-ANISOTROPY.f32.
import { copyFile, writeFile } from "node:fs/promises";
import { withPage } from "./chromium.js";

const [api, ...anisotropies] = process.argv.slice(2);
for (const name of [`probe_${api}.js`, "cases.js"]) {
  await copyFile(new URL(name, import.meta.url), name);
}
await writeFile("index.html", "<!doctype html><title>Probe</title>");

await withPage({}, async (page) => {
  await page.goto("index.html");
  for (const anisotropy of anisotropies) {
    const pixels = await page.evaluate(
      async ([module, ratio]) => Array.from(await (await import(module)).run(Number(ratio))),
      [`./probe_${api}.js`, anisotropy],
    );
    await writeFile(`answers-${anisotropy}.f32`, new Uint8Array(new Float32Array(pixels).buffer));
  }
});
