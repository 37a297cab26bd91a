// KTX 2.0, in the encodings that need no decoder. It is little-endian, as typed arrays are.
import { textOf } from "./source.js";
import { unpackHalves, unpackRgb9e5 } from "./texels.js";

const SIGNATURE = [0xab, 0x4b, 0x54, 0x58, 0x20, 0x32, 0x30, 0xbb, 0x0d, 0x0a, 0x1a, 0x0a];
const HEADER_WORDS = 20;
const OURS = "quincunx:";
const RGB9E5 = 123;

/**
 * By Vulkan's number for the format: the bytes of a texel, and how a level becomes samples.
 * @type {Map<number, [number, (level: ArrayBuffer) => Uint8Array | Float32Array]>}
 */
const FORMATS = new Map();
FORMATS.set(43, [4, (level) => new Uint8Array(level)]);
FORMATS.set(97, [8, (level) => unpackHalves(new Uint16Array(level))]);
FORMATS.set(109, [16, (level) => new Float32Array(level)]);
FORMATS.set(RGB9E5, [4, (level) => unpackRgb9e5(new Uint32Array(level))]);

/** @param {Uint8Array} bytes */
export const isKtx2 = (bytes) => SIGNATURE.every((byte, index) => bytes[index] === byte);

/**
 * @param {string} name
 * @param {Uint8Array<ArrayBuffer>} bytes
 */
export function readKtx2(name, bytes) {
  /** @type {(start: number, size: number) => Uint8Array<ArrayBuffer>} */
  const part = (start, size) => {
    if (start + size <= bytes.length) return bytes.slice(start, start + size);
    throw new Error(`${name} is damaged or cut short. Get the file again.`);
  };
  /** @type {(start: number, count: number) => Uint32Array} */
  const words = (start, count) => new Uint32Array(part(start, 4 * count).buffer);
  const refuse = (/** @type {string} */ cause) => new Error(`${name} ${cause}. Make a square of it `
    + 'with "quincunx bake", in its default encoding.');

  const [vulkan, , width, height, depth, layers, faces, count, packing, , , keys, keysSize] =
    words(SIGNATURE.length, 13);
  if (faces !== 1) throw refuse("is a cube map");
  if (depth > 1 || layers > 1 || width * height === 0) throw refuse("is not one flat picture");
  if (packing !== 0) throw refuse("is supercompressed");
  const [texelSize, samplesOf] = FORMATS.get(vulkan) ?? [];
  if (!texelSize || !samplesOf) {
    const blocks = vulkan === 143 ? "BC6H" : vulkan >= 157 && "ASTC";
    throw refuse(`is encoded as ${blocks || `Vulkan's format ${vulkan}`}, which is not read here`);
  }

  /** @type {import("./tags.js").Tags} */
  const tags = new Map();
  for (let at = keys; at + 4 <= keys + keysSize; ) {
    const [size] = words(at, 1);
    const [key, value = ""] = textOf(part(at + 4, size)).split("\0");
    if (key.startsWith(OURS)) tags.set(key.slice(OURS.length), value);
    if (key === "KTXorientation" && value !== "rd") throw refuse("is stored flipped");
    at += 4 + 4 * Math.ceil(size / 4);
  }

  /** @param {number} mip */
  const level = (mip) => {
    const [offset, , size] = words(4 * (HEADER_WORDS + 6 * mip), 3);
    const shape = { width: Math.max(width >>> mip, 1), height: Math.max(height >>> mip, 1) };
    if (size !== texelSize * shape.width * shape.height) throw refuse("has a damaged level");
    const { buffer } = part(offset, size);
    return { ...shape, samples: () => samplesOf(buffer),
      rgb9e5: vulkan === RGB9E5 ? new Uint32Array(buffer) : null };
  };
  return { width, height, tags, count, level };
}

/** What says that the texels are linear RGB9E5: a mantissa and an exponent for each channel. */
const DESCRIPTOR = [124, 0, 2 | (120 << 16), 1 | (1 << 8) | (1 << 16), 0, 4, 0,
  ...[0, 1, 2].flatMap((channel) => [
    (9 * channel) | (8 << 16) | (channel << 24), 0, 0, 8448,
    27 | (4 << 16) | ((channel | 0x20) << 24), 0, 15, 31])];

/**
 * @param {Uint32Array<ArrayBuffer>[]} levels of a square, in RGB9E5, down to 1 x 1
 * @param {import("./tags.js").Tags} tags in ASCII
 */
export function writeKtx2(levels, tags) {
  const texts = [...tags].map(([key, value]) => `${OURS}${key}\0${value}\0`);
  const entries = ["KTXwriter\0quincunx\0", ...texts].sort().flatMap((text) => [
    Uint32Array.of(text.length), text.padEnd(4 * Math.ceil(text.length / 4), "\0")]);
  const keysSize = new Blob(entries).size;
  const descriptor = 4 * (HEADER_WORDS + 6 * levels.length);
  const keys = descriptor + 4 * DESCRIPTOR.length;

  // The smallest level comes first.
  let offset = levels.reduce((sum, level) => sum + level.byteLength, keys + keysSize);
  const index = levels.flatMap(({ byteLength: size }) => [(offset -= size), 0, size, 0, size, 0]);
  const side = 2 ** (levels.length - 1);
  const header = Uint32Array.of(RGB9E5, 4, side, side, 0, 0, 1, levels.length, 0, descriptor,
    keys - descriptor, keys, keysSize, 0, 0, 0, 0, ...index, ...DESCRIPTOR);
  return new Blob([Uint8Array.from(SIGNATURE), header, ...entries, ...[...levels].reverse()],
    { type: "image/ktx2" });
}
