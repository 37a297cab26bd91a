// Radiance HDR: three 8-bit mantissas and a shared exponent, with runs in each row.
import { textOf } from "./source.js";

const MAX_PIXELS = 2 ** 28;
const STEPS = Float32Array.from({ length: 256 }, (_, power) => power && 2 ** (power - 136));

/** @param {Uint8Array} bytes */
export const isRadiance = (bytes) => textOf(bytes.subarray(0, 2)) === "#?";

/**
 * Reads a row into `rgbe`, and returns where the next begins, or NaN.
 * @type {(bytes: Uint8Array, start: number, rgbe: Uint8Array) => number}
 */
function readRow(bytes, start, rgbe) {
  const width = rgbe.length / 4;
  if (bytes[start] !== 2 || bytes[start + 1] !== 2 || bytes[start + 2] > 127) {
    rgbe.set(bytes.subarray(start, start + rgbe.length));
    return start + rgbe.length;
  }
  if (256 * bytes[start + 2] + bytes[start + 3] !== width) return NaN;
  let at = start + 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let x = 0; x < width; ) {
      const isRun = bytes[at] > 128;
      const end = x + bytes[at++] - (isRun ? 128 : 0);
      if (!(end > x && end <= width)) return NaN;
      for (; x < end; x++) rgbe[4 * x + channel] = bytes[isRun ? at : at++];
      if (isRun) at++;
    }
  }
  return at;
}

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 */
export function readRadiance(name, bytes) {
  const header = /^([^]*?)\n\n-Y (\d+) \+X (\d+)\n/.exec(textOf(bytes.subarray(0, 1 << 16)));
  const lines = [...(header?.[1] ?? "").matchAll(/^(\w+)=(.*)$/gm)];
  const tags = new Map(lines.map((line) => [line[1], line[2].trim()]));
  if (!header || tags.get("FORMAT") === "32-bit_rle_xyze") {
    throw new Error(`${name} is not an upright RGB Radiance file. Try "quincunx convert" on it.`);
  }
  const [height, width] = [Number(header[2]), Number(header[3])];
  const damaged = new Error(`${name} is damaged or cut short. Get the file again.`);
  // At best, 2 bytes give 127 values of one channel.
  const pixels = width * height;
  if (pixels === 0 || pixels > 16 * bytes.length) throw damaged;
  if (pixels > MAX_PIXELS) {
    throw new Error(`${name} is too large here; shrink it with "quincunx convert".`);
  }

  const data = new Float32Array(3 * pixels);
  const rgbe = new Uint8Array(4 * width);
  for (let to = 0, at = header[0].length; to < data.length; ) {
    at = readRow(bytes, at, rgbe);
    if (!(at <= bytes.length)) throw damaged;
    for (let from = 0; from < rgbe.length; from += 4) {
      const step = STEPS[rgbe[from + 3]];
      for (let channel = 0; channel < 3; channel++) data[to++] = rgbe[from + channel] * step;
    }
  }
  return { data, width, height, tags };
}

/**
 * Rows are written whole. The largest mantissa is at least 128, so none looks like a row of runs.
 * @param {import("../index.js").Image<Float32Array>} image RGB or RGBA
 * @param {import("./tags.js").Tags} tags
 */
export function writeRadiance({ data, width, height }, tags) {
  const channels = data.length / (width * height);
  const rgbe = new Uint8ClampedArray(4 * width * height);
  for (let from = 0, to = 0; from < data.length; from += channels, to += 4) {
    const peak = Math.max(data[from], data[from + 1], data[from + 2]);
    if (!(peak > 1e-32)) continue;
    rgbe[to + 3] = 129 + Math.floor(Math.log2(peak * (256 / 255.5)));
    const step = STEPS[rgbe[to + 3]];
    for (let channel = 0; channel < 3; channel++) rgbe[to + channel] = data[from + channel] / step;
  }
  const lines = [...tags].map(([key, value]) => `${key}=${value}\n`).join("");
  const header = `#?RADIANCE\n${lines}FORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`;
  return new Blob([header, rgbe], { type: "image/vnd.radiance" });
}
