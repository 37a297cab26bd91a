// Usage: node read_ktx2.js FILE...
// Prints, as JSON, what ktx-parse and three.js's loader each make of the files.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { read } from "ktx-parse";
import { KTX2Loader } from "three/addons/loaders/KTX2Loader.js";

/** @param {ArrayBufferView} view */
function digest(view) {
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return createHash("sha1").update(bytes).digest("hex");
}

/** @param {Uint8Array} bytes */
function byKtxParse(bytes) {
  const { levels, keyValue, ...header } = read(bytes);
  const keys = Object.entries(keyValue).map(([key, value]) => [
    key,
    typeof value === "string" ? value : new TextDecoder().decode(value).replace(/\0$/, ""),
  ]);
  return { ...header, keys, levels: levels.map((level) => digest(level.levelData)) };
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
async function byThree(bytes) {
  // With no renderer to ask, the loader is told that every format is there.
  const loader = Object.assign(new KTX2Loader(), { workerConfig: {} });
  const texture = await new Promise((resolve, reject) => loader.parse(bytes.buffer, resolve, reject));
  /** @type {{ data: ArrayBufferView, width: number }[]} */
  const mipmaps = texture.mipmaps;
  return {
    colorSpace: texture.colorSpace,
    widths: mipmaps.map((mip) => mip.width),
    levels: mipmaps.map((mip) => digest(mip.data)),
  };
}

const found = [];
for (const path of process.argv.slice(2)) {
  const bytes = new Uint8Array(await readFile(path));
  found.push({ parsed: byKtxParse(bytes), three: await byThree(bytes).catch(String) });
}
console.log(JSON.stringify(found));
