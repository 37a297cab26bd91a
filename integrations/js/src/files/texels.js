// Texel encodings. RGB9E5 has three 9-bit mantissas and a shared exponent.

const LARGEST = 65408;
const STEPS = Float32Array.from({ length: 32 }, (_, exponent) => 2 ** (exponent - 24));
const LINEAR = Float32Array.from({ length: 256 }, (_, index) => {
  const value = index / 255;
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
});
const PEAK = new Float32Array(1);
const PEAK_BITS = new Uint32Array(PEAK.buffer);

/** Each value is from 0 to LARGEST. @type {(red: number, green: number, blue: number) => number} */
export function packTexel(red, green, blue) {
  PEAK[0] = Math.max(red, green, blue);
  // Adding half a step first gives the exponent of the peak as it will be rounded.
  const exponent = Math.max(((PEAK_BITS[0] + 0x4000) >>> 23) - 111, 0);
  const steps = 1 / STEPS[exponent];
  return (exponent << 27) | ((blue * steps + 0.5) << 18) | ((green * steps + 0.5) << 9)
    | (red * steps + 0.5);
}

/**
 * The least power of two that brings all the light within RGB9E5's range.
 * @param {import("../index.js").Image} image
 */
export function scaleFor({ data }) {
  let peak = LARGEST;
  if (data instanceof Float32Array) {
    for (let i = 0; i < data.length; i++) if (data[i] > peak) peak = data[i];
  }
  return 2 ** Math.ceil(Math.log2(peak / LARGEST));
}

/**
 * @param {import("../index.js").Image} image RGB or RGBA; linear floats, or 8-bit sRGB
 * @param {number} scale
 */
export function packRgb9e5({ data, width, height }, scale) {
  const texels = new Uint32Array(width * height);
  const channels = data.length / texels.length;
  const isFloat = data instanceof Float32Array;
  const light = (/** @type {number} */ i) =>
    isFloat ? Math.min(Math.max(data[i] / scale, 0), LARGEST) : LINEAR[data[i]];
  for (let to = 0, from = 0; to < texels.length; to++, from += channels) {
    const cover = channels === 3 ? 1 : isFloat ? data[from + 3] : data[from + 3] / 255;
    texels[to] = packTexel(cover * light(from), cover * light(from + 1), cover * light(from + 2));
  }
  return texels;
}

/** @param {Uint32Array} texels */
export function unpackRgb9e5(texels) {
  const data = new Float32Array(3 * texels.length);
  for (let i = 0; i < data.length; i++) {
    const texel = texels[Math.floor(i / 3)];
    data[i] = ((texel >>> (9 * (i % 3))) & 511) * STEPS[texel >>> 27];
  }
  return data;
}

/** @param {Uint16Array} halves */
export function unpackHalves(halves) {
  return Float32Array.from(halves, (bits) => {
    const exponent = (bits >> 10) & 31;
    const size = exponent ? (1024 + (bits & 1023)) * STEPS[exponent - 1] : (bits & 1023) * STEPS[0];
    return bits >> 15 ? -size : size;
  });
}
