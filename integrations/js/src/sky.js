// A sky as every engine takes it: textures in RGB9E5, for the lookups in ../shaders/sky.glsl.
import { isKtx2, readKtx2 } from "./files/ktx2.js";
import { decodePanorama, sideFor } from "./files/panorama.js";
import { bytesOf, nameOf } from "./files/source.js";
import { numberIn, placementOf } from "./files/tags.js";
import { packRgb9e5, packTexel, scaleFor } from "./files/texels.js";

const LARGEST_BACKDROP = 4096;

/**
 * @typedef {object} SkyOptions
 * @property {number} [size] of the light that is baked on the spot: a power of two; 512 by default
 * @property {"keep" | "extract"} [sun] whether that bake makes a directional light of the sun
 * @property {boolean} [background] false lights the scene, and leaves its background alone
 */

/** What loadSky gives. Any number of scenes may share one. */
export class Sky {
  /**
   * @param {Uint32Array[]} light the baked levels
   * @param {Uint32Array[] | null} backdrop plain mips, of a source that has more detail
   * @param {import("./index.js").Sun | null} sun
   */
  constructor(light, backdrop, sun) {
    this.light = light;
    this.backdrop = backdrop;
    this.sun = sun;
  }
}

/**
 * Puts what the lookups must know in place of the 1 x 1 level. The scale is a power of two.
 * @type {(levels: Uint32Array[], scale: number, isPlain: boolean) => Uint32Array[]}
 */
function chainOf(levels, scale, isPlain) {
  return [...levels.slice(0, -1), Uint32Array.of(packTexel(scale, isPlain ? scale : 0, 0))];
}

/** @type {(name: string, scale: number) => number} */
function checkedScale(name, scale) {
  if (Number.isInteger(Math.log2(scale)) && Math.abs(Math.log2(scale)) <= 15) return scale;
  throw new Error(`${name} needs a scale of ${scale}, which no engine could show. Change its `
    + "exposure, and bake it again.");
}

/** @type {(name: string, file: ReturnType<typeof readKtx2>) => Sky} */
function skyFromBaked(name, file) {
  const { tags, width, count } = file;
  const { layout, border, turn } = placementOf(name, tags, file);
  const isPlaced = layout !== "quincunx" || border > 0 || Object.values(turn).some(Boolean);
  if (isPlaced || width < 32 || width !== 2 ** (count - 1)) {
    throw new Error(`${name} is not a whole baked square. Run "quincunx bake" on it.`);
  }
  const stored = numberIn(name, tags, "Scale", 1);
  const levels = Array.from({ length: count }, (_, mip) => file.level(mip));
  /** @type {(level: typeof levels[0]) => import("./index.js").Image} */
  const imageOf = (level) => ({ ...level, layout, data: level.samples() });
  const extra = levels[0].rgb9e5 ? 1 : scaleFor(imageOf(levels[0]));
  const texels = levels.map((level) => level.rgb9e5 ?? packRgb9e5(imageOf(level), extra));

  const triple = (/** @type {string} */ key) => {
    const values = (tags.get(key) ?? "").split(" ").map(Number);
    if (values.length !== 3 || !values.every(Number.isFinite)) {
      throw new Error(`${name} has a ${key} tag that is not three numbers. Bake it again.`);
    }
    return /** @type {import("./index.js").Triple} */ (values);
  };
  const sun = !tags.has("SunDirection") ? null : {
    direction: triple("SunDirection"),
    irradiance: triple("SunIrradiance"),
    radius: numberIn(name, tags, "SunRadiusDegrees"),
  };
  return new Sky(chainOf(texels, checkedScale(name, stored * extra), false), null, sun);
}

/**
 * @param {string} name
 * @param {import("./files/panorama.js").Panorama} panorama
 * @param {SkyOptions} options
 */
async function bakeSky(name, { image, turn }, { size = 512, sun = "keep", background = true }) {
  const qx = await (await import("./index.js")).load();
  /** @type {(levels: import("./index.js").Image[], isPlain: boolean) => Uint32Array[]} */
  const packed = (levels, isPlain) => {
    const scale = checkedScale(name, scaleFor(levels[0]));
    return chainOf(levels.map((level) => packRgb9e5(level, scale)), scale, isPlain);
  };
  const baked = qx.bake(image, { ...turn, size, sun });

  // The backdrop also shows a sun that the light has lost.
  const side = Math.min(2 ** Math.round(Math.log2(sideFor(image))), LARGEST_BACKDROP);
  if (!background || (side <= size && !baked.sun)) {
    return new Sky(packed(baked.levels, false), null, baked.sun);
  }
  const mips = [qx.resample(image, { layout: "quincunx", width: side }, turn)];
  for (let width = side / 2; width >= 1; width /= 2) {
    const last = mips[mips.length - 1];
    mips.push(qx.resample(last, { layout: "quincunx", width }, { filter: "area" }));
  }
  return new Sky(packed(baked.levels, false), packed(mips, true), baked.sun);
}

/**
 * The WebAssembly is fetched only for a file that is not baked yet.
 * @param {import("./files/source.js").Source} source
 * @param {SkyOptions} [options]
 * @param {import("./files/panorama.js").ExrDecoder} [decodeExr]
 */
export async function readSky(source, options = {}, decodeExr) {
  const bytes = await bytesOf(source);
  const name = nameOf(source);
  const file = isKtx2(bytes) && readKtx2(name, bytes);
  if (file && file.tags.has("Roughness")) return skyFromBaked(name, file);
  return bakeSky(name, await decodePanorama(name, bytes, decodeExr), options);
}
