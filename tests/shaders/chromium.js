// Opens a page of a folder, served on loopback, in the machine's Chromium on SwiftShader.
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";

const FLAGS = [
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--enable-unsafe-webgpu",
  "--use-webgpu-adapter=swiftshader",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const FAULT = /INVALID_|THREE\.|BJS.*(error|unable)|error while parsing WGSL|\[Invalid /i;
const TYPES = new Map([
  [".html", "text/html"],
  [".js", "text/javascript"],
]);

function findChromium() {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const found =
    process.env.QUINCUNX_CHROMIUM ??
    folders.map((folder) => path.join(folder, "chromium")).find(existsSync);
  if (!found) throw new Error("chromium is not on PATH; install it, or set QUINCUNX_CHROMIUM");
  return found;
}

/** @param {string} folder */
async function serve(folder) {
  const server = createServer(async (request, response) => {
    const { pathname: name, search } = new URL(request.url ?? "/", "http://127.0.0.1");
    const body = await readFile(path.join(folder, name)).catch(() => null);
    const type = TYPES.get(path.extname(name)) ?? "application/octet-stream";
    const range = search !== "?no-ranges" && /^bytes=(\d+)-$/.exec(request.headers.range ?? "");
    response.setHeader("Content-Type", type).statusCode = !body ? 404 : range ? 206 : 200;
    if (body && range) {
      response.setHeader("Content-Range", `bytes ${range[1]}-${body.length - 1}/${body.length}`);
    }
    response.end(body?.subarray(range ? Number(range[1]) : 0));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(null)));
  return server;
}

/**
 * Calls `use` with a page whose relative addresses are the current folder's files. An exception or
 * a renderer's warning on the page is a failure.
 * @param {import("playwright-core").BrowserContextOptions} options
 * @param {(page: import("playwright-core").Page) => Promise<void>} use
 */
export async function withPage(options, use) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  const server = await serve(process.cwd());
  try {
    const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
    const page = await browser.newPage({ ...options, baseURL: `http://127.0.0.1:${port}/` });
    /** @type {string[]} */
    const faults = [];
    page.setDefaultTimeout(300_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (FAULT.test(message.text())) faults.push(message.text());
    });
    await use(page);
    if (faults.length > 0) throw new Error(faults.join("\n"));
  } finally {
    await browser.close();
    server.close();
  }
}
