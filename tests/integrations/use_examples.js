// Usage: node use_examples.js three|convert FILE...
// Uses an example page as a visitor would. Prints what the page said, and the requests it made.
import { readFile } from "node:fs/promises";
import { withPage } from "../shaders/chromium.js";

const [job, ...files] = process.argv.slice(2);
/** @type {{ said: (string | null)[], requests: string[] }} */
const seen = { said: [], requests: [] };

/** @type {(page: import("playwright-core").Page, name: string) => Promise<void>} */
async function drop(page, name) {
  await page.evaluate(([bytes, fileName]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(bytes)], fileName));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, /** @type {const} */ ([[...(await readFile(name))], name]));
  const answer = page.locator("#status").filter({ hasText: name, hasNotText: "Converting" });
  const said = await answer.textContent();
  seen.said.push(said);
  if (!said?.includes("makes a square")) return;

  const status = page.locator("quincunx-viewer").getByRole("status");
  await status.filter({ hasNotText: "Loading" }).waitFor({ state: "attached" });
  const style = `::part(controls) { display: none }
    quincunx-viewer { position: fixed; inset: 0; width: 360px; border-radius: 0 !important }`;
  const clip = { x: 0, y: 0, width: 360, height: 180 };
  await page.screenshot({ path: `shown-${name}.png`, style, clip });
  for (const button of await page.getByRole("button", { name: "Download" }).all()) {
    const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
    await download.saveAs(download.suggestedFilename());
  }
}

const viewport = job === "three" ? { width: 360, height: 200 } : { width: 392, height: 700 };
await withPage({ viewport }, async (page) => {
  if (job === "three") {
    await page.goto("three.html");
    await page.getByRole("status").waitFor({ state: "detached" });
    await page.screenshot({ path: "shown.png" });
    return;
  }
  await page.goto("index.html");
  await page.getByText("Choose a panorama").waitFor();
  page.on("request", (request) => seen.requests.push(request.url()));
  for (const name of files) await drop(page, name);
  await page.screenshot({ path: "page.png" });
});
console.log(JSON.stringify(seen));
