// Loads, in a page, the files that dialect_cases.c writes.
export const GRID = 64;

/** @param {string} name */
export async function text(name) {
  return (await fetch(name)).text();
}

/** @param {string} name */
export async function floats(name) {
  return new Float32Array(await (await fetch(name)).arrayBuffer());
}

/** The mip chain in texels.f32, from level 0 on. It is stored in that order, and ends at 1 x 1. */
export async function mipChain() {
  const all = await floats("texels.f32");
  /** @type {(size: number) => number} */
  const chainLength = (size) => (size ? 4 * size * size + chainLength(size >> 1) : 0);
  let size = 1;
  while (chainLength(size) < all.length) size++;
  const levels = [];
  for (; size > 0; size >>= 1) {
    const start = all.length - chainLength(size);
    levels.push({ size, texels: all.slice(start, start + 4 * size * size) });
  }
  return levels;
}

/**
 * The first of each query's 2 x 2 pixels.
 * @param {Float32Array} pixels
 */
export function answersIn(pixels) {
  return pixels.filter((_, index) => (index >> 2) % 2 === 0 && ((index / (8 * GRID)) & 1) === 0);
}
