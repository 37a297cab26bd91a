// From a file to pixels that are known to be a square or an equirect.
import { isKtx2, readKtx2 } from "./ktx2.js";
import { isRadiance, readRadiance } from "./radiance.js";
import { decodePicture, textOf, warn } from "./source.js";
import { hasOtherPrimaries, numberIn, placementOf, readXmp } from "./tags.js";

/**
 * @typedef {Uint8Array | Uint8ClampedArray | Float32Array} Colours
 * @typedef {{ data: Colours, width: number, height: number }} Pixels
 * @typedef {(bytes: Uint8Array<ArrayBuffer>) => Promise<Pixels>} ExrDecoder
 *
 * @typedef {object} Panorama
 * @property {import("../index.js").Image<Colours>} image RGB or RGBA: light, or 8-bit sRGB
 * @property {import("./tags.js").Placement["turn"]} turn with which `resample` levels it
 */

/** @type {(bytes: Uint8Array) => import("./tags.js").Tags} */
function readExrAttributes(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const tags = new Map();
  const nameAndType = /^([^\0]+)\0([^\0]+)\0/;
  for (let at = 8, found; (found = nameAndType.exec(textOf(bytes.subarray(at, at + 512)))); ) {
    const start = at + found[0].length + 4;
    at = start + view.getUint32(start - 4, true);
    if (found[2] === "string") tags.set(found[1], textOf(bytes.subarray(start, at)));
    if (found[2] === "chromaticities") {
      tags.set("Primaries", new Float32Array(bytes.slice(start, start + 32).buffer).join(" "));
    }
    if (found[2] === "double") tags.set(found[1], String(view.getFloat64(start, true)));
    if (found[2] === "int") tags.set(found[1], String(view.getInt32(start, true)));
  }
  return tags;
}

/** @type {(name: string, bytes: Uint8Array<ArrayBuffer>) => Promise<Pixels>} */
async function readPicture(name, bytes) {
  const picture = await decodePicture(name, bytes);
  const { width, height } = picture;
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error(`${name} is too large here; shrink it with "quincunx convert".`);
  context.drawImage(picture, 0, 0);
  picture.close();
  return { data: context.getImageData(0, 0, width, height).data, width, height };
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {ExrDecoder} [decodeExr]
 * @returns {Promise<Pixels & { tags: import("./tags.js").Tags }>}
 */
async function decode(name, bytes, decodeExr) {
  if (isRadiance(bytes)) return readRadiance(name, bytes);
  if (isKtx2(bytes)) {
    const { width, height, tags, level } = readKtx2(name, bytes);
    const [data, scale] = [level(0).samples(), numberIn(name, tags, "Scale", 1)];
    return { data: scale === 1 ? data : data.map((value) => value * scale), width, height, tags };
  }
  if (textOf(bytes.subarray(0, 4)) !== "v/1\x01") {
    return { ...(await readPicture(name, bytes)), tags: readXmp(bytes) };
  }
  const advice = 'Make a KTX2 of it with "quincunx bake", or save it as Radiance HDR.';
  if (!decodeExr) throw new Error(`${name} is OpenEXR, which is not read here. ${advice}`);
  const pixels = await decodeExr(bytes).catch((cause) => {
    throw new Error(`${name} cannot be decoded as OpenEXR. ${advice}`, { cause });
  });
  return { ...pixels, tags: readExrAttributes(bytes) };
}

/** @type {(pixels: Pixels, border: number) => Pixels} */
function withoutBorder({ data, width, height }, border) {
  if (border === 0) return { data, width, height };
  const [side, channels] = [width - 2 * border, data.length / (width * height)];
  for (let y = 0; y < side; y++) {
    const from = channels * ((y + border) * width + border);
    data.copyWithin(channels * y * side, from, from + channels * side);
  }
  return { data: data.subarray(0, channels * side * side), width: side, height: side };
}

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {ExrDecoder} [decodeExr]
 * @param {import("./source.js").Notify} [notify]
 * @returns {Promise<Panorama>}
 */
export async function decodePanorama(name, bytes, decodeExr, notify = warn) {
  const { tags, ...pixels } = await decode(name, bytes, decodeExr);
  const { layout, border, turn } = placementOf(name, tags, pixels, notify);
  if (tags.has("SunDirection")) notify(`${name} was baked without its sun, which is left out.`);
  if (hasOtherPrimaries(tags)) {
    notify(`${name} has its primaries taken as sRGB's. "quincunx bake" would convert them.`);
  }
  if (pixels.data instanceof Float32Array && !pixels.data.every(Number.isFinite)) {
    throw new Error(`${name} has light that is not a finite number. "quincunx convert" mends it.`);
  }
  return { image: { ...withoutBorder(pixels, border), layout }, turn };
}

/**
 * The side of the square that has as many pixels to the steradian, at the horizon.
 * @param {Panorama["image"]} image
 */
export function sideFor({ width, layout }) {
  if (layout === "quincunx") return width;
  return Math.max(2 * Math.round(width / Math.sqrt(4 * Math.PI)), 32);
}
