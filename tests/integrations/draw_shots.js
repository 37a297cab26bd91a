// Usage: node draw_shots.js ENGINE BACKEND
// Bundles that engine's page with the installed package, as a user's build would, and draws each
// shot of shots.json. Prints the pixels, or the message of what was thrown.
import { cp, readFile, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { withPage } from "../shaders/chromium.js";

const [engine, backend] = process.argv.slice(2);
await cp(new URL("pages", import.meta.url), "pages", { recursive: true });
await build({ entryPoints: [`pages/${engine}.js`], outdir: ".", bundle: true, format: "esm" });
await writeFile("index.html", '<!doctype html><title>Shots</title><link rel="icon" href="data:,">');
const shots = JSON.parse(await readFile("shots.json", "utf8"));

await withPage({}, async (page) => {
  await page.goto("index.html");
  console.log(await page.evaluate(async (given) => {
    const draw = await (await import(`./${given.engine}.js`)).start(given.backend);
    /** @type {Record<string, unknown>} */
    const results = {};
    for (const [name, shot] of Object.entries(given.shots)) {
      results[name] = await draw(shot).catch(String);
    }
    return JSON.stringify(results);
  }, { engine, backend, shots }));
});
