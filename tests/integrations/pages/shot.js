// What the engines' pages draw.

/**
 * @typedef {object} Shot
 * @property {string} sky a file
 * @property {boolean} [own] the engine's own route for an equirect, in place of ours
 * @property {import("../../../integrations/js/src/sky.js").SkyOptions} [options]
 * @property {Ball[]} [balls] in a row along X, 2.2 apart; without them, a wide view of the sky
 * @property {number} [turn] of the sky about the vertical, in radians
 * @property {number} [intensity] of the light
 * @property {number} [blur] of the background
 * @property {boolean} [rightHanded] for Babylon.js
 * @property {boolean} [interrupted] for Babylon.js: WebGL's context is lost once the sky is set
 *
 * @typedef {{ roughness: number, kind: "metal" | "matte" | "coated" | "glass" }} Ball
 */

export const WIDTH = 192;
export const HEIGHT = 32;
/** The balls are seen from +Z. A dark metal scatters almost no light twice. */
export const DISTANCE = 40;
export const METAL = 0.02;
/** @type {(shot: Shot) => number} the tangent of half the vertical field */
export const slopeOf = (shot) => (shot.balls ? 1.1 / DISTANCE : 0.3);
/** @type {(shot: Shot) => [number, number, number]} */
export const eyeOf = (shot) => (shot.balls ? [0, 0, DISTANCE] : [-4, 3, 6]);
/** @type {(index: number) => number} */
export const placeOf = (index) => 2.2 * (index - 2.5);

/** @type {(pixels: ArrayLike<number>, isUpturned: boolean) => number[]} */
export function topRowFirst(pixels, isUpturned) {
  const all = Array.from(pixels);
  const rows = Array.from({ length: HEIGHT }, () => all.splice(0, 4 * WIDTH));
  return (isUpturned ? rows.reverse() : rows).flat();
}
