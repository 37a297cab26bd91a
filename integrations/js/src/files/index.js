// Panorama files, for pages and scripts that convert them.
import { writeKtx2 } from "./ktx2.js";
import { decodePanorama, sideFor } from "./panorama.js";
import { writeRadiance } from "./radiance.js";
import { bytesOf, nameOf } from "./source.js";
import { NAMESPACE } from "./tags.js";
import { packRgb9e5, scaleFor } from "./texels.js";

/** @type {[string, string][]} */
const OUR_TAGS = [["Layout", "quincunx"], ["Version", "1"]];

/** @param {import("../index.js").Image} image */
function requireSquare({ data, width, height, layout }) {
  const channels = data.length / (width * height);
  const suits = data instanceof Float32Array ? channels >= 3
    : data.BYTES_PER_ELEMENT === 1 && channels === 4;
  if (layout === "quincunx" && width === height && suits) return;
  throw new TypeError("quincunx: give a quincunx square of float colours, or of 8-bit RGBA.");
}

/**
 * Reads a square or an equirect: Radiance HDR, KTX2, or any picture that the browser decodes.
 * `side` is that of a square with as much detail.
 * @param {import("./source.js").Source} source
 * @param {import("./source.js").Notify} [notify] by default, the console
 */
export async function readPanorama(source, notify) {
  const bytes = await bytesOf(source);
  const panorama = await decodePanorama(nameOf(source), bytes, undefined, notify);
  return { ...panorama, side: sideFor(panorama.image) };
}

/**
 * A square with its tags: Radiance HDR from floats, and otherwise a JPEG, which needs a browser.
 * @param {import("../index.js").Image} image
 */
export async function writeSquare(image) {
  requireSquare(image);
  const { data, width, height } = image;
  if (data instanceof Float32Array) return writeRadiance({ ...image, data }, new Map(OUR_TAGS));
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(data), width), 0, 0);
  const jpeg = await canvas.convertToBlob({ type: "image/jpeg", quality: 0.92 });

  const tags = OUR_TAGS.map(([key, value]) => `quincunx:${key}="${value}"`).join(" ");
  const xmp = 'http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x="adobe:ns:meta/">'
    + '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    + `<rdf:Description rdf:about="" xmlns:quincunx="${NAMESPACE}" ${tags}/></rdf:RDF></x:xmpmeta>`;
  const marker = Uint8Array.of(0xff, 0xe1, (xmp.length + 2) >> 8, (xmp.length + 2) & 255);
  // JFIF's own segment must stay first.
  const after = 4 + new DataView(await jpeg.slice(4, 6).arrayBuffer()).getUint16(0);
  return new Blob([jpeg.slice(0, after), marker, xmp, jpeg.slice(after)], { type: jpeg.type });
}

/**
 * The KTX2 file that `quincunx bake` would write.
 * @param {import("../index.js").Baked} baked
 */
export function writeBaked({ levels, roughness, sh, sun }) {
  requireSquare(levels[0]);
  const scale = scaleFor(levels[0]);
  const numbers = {
    Scale: [scale], Roughness: roughness, Harmonics: sh.flat(),
    ...(sun && {
      SunDirection: sun.direction, SunIrradiance: sun.irradiance, SunRadiusDegrees: [sun.radius],
    }),
  };
  const tags = new Map(OUR_TAGS);
  for (const [key, values] of Object.entries(numbers)) {
    tags.set(key, values.map((value) => Number(value.toPrecision(9))).join(" "));
  }
  return writeKtx2(levels.map((level) => packRgb9e5(level, scale)), tags);
}
