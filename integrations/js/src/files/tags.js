// The tags of docs/square-format.md, and what they say about a picture.
import { textOf, warn } from "./source.js";

export const NAMESPACE = "urn:x-quincunx:1";
const GPANO = "http://ns.google.com/photos/1.0/panorama/";

/**
 * @typedef {Map<string, string>} Tags
 *
 * @typedef {object} Placement
 * @property {"quincunx" | "equirect"} layout
 * @property {number} border in pixels
 * @property {Required<import("../index.js").Turn>} turn from level directions to stored ones
 * @property {{ yaw: number, pitch: number, roll: number, fov: number }} view the first one
 */

/** @type {(text: string, namespace: string) => Tags} */
function tagsIn(text, namespace) {
  const declared = [...text.matchAll(/xmlns:([\w-]{1,64})\s*=\s*["']([^"']{1,64})["']/g)];
  const prefix = declared.find((found) => found[2] === namespace)?.[1];
  if (!prefix) return new Map();
  const tag = new RegExp(`[<\\s]${prefix}:(\\w+)(?:\\s*=\\s*["']([^"']*)|\\s*>([^<]*))`, "g");
  return new Map([...text.matchAll(tag)].map((found) => [found[1], (found[2] ?? found[3]).trim()]));
}

/**
 * Every container keeps XMP as plain text, so it is found with no parser for the container.
 * @param {Uint8Array} bytes
 */
export function readXmp(bytes) {
  const text = textOf(bytes);
  const ours = tagsIn(text, NAMESPACE);
  return ours.has("Layout") ? ours : tagsIn(text, GPANO);
}

/** @type {(name: string, tags: Tags, key: string, otherwise?: number) => number} */
export function numberIn(name, tags, key, otherwise = 0) {
  const value = tags.has(key) ? Number(tags.get(key)?.replace(",", ".") || NaN) : otherwise;
  if (Number.isFinite(value)) return value;
  throw new Error(`${name} has a ${key} tag that is not a number. Convert its source again.`);
}

/**
 * A Photo Sphere's pose takes the picture to the world. These are the angles of its inverse.
 * @type {(pitch: number, roll: number) => Placement["turn"]}
 */
function undoTilt(pitch, roll) {
  const degree = Math.PI / 180;
  const [sinPitch, cosPitch] = [Math.sin(pitch * degree), Math.cos(pitch * degree)];
  const [sinRoll, cosRoll] = [Math.sin(roll * degree), Math.cos(roll * degree)];
  return {
    yaw: Math.atan2(sinRoll * sinPitch, cosPitch) / degree,
    pitch: -Math.asin(cosRoll * sinPitch) / degree,
    roll: -Math.atan2(sinRoll, cosRoll * cosPitch) / degree,
  };
}

/**
 * Whether the tags give primaries that are not sRGB's. Photoshop writes zeros, to mean none.
 * @param {Tags} tags
 */
export function hasOtherPrimaries(tags) {
  const given = (tags.get("Primaries") ?? tags.get("PRIMARIES") ?? "").split(/\s+/).map(Number);
  const srgb = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06];
  return given.some(Boolean) && srgb.some((value, index) => Math.abs(given[index] - value) > 0.01);
}

/**
 * Tags first, and then shape.
 * @param {string} name
 * @param {Tags} tags
 * @param {{ width: number, height: number }} size
 * @param {import("./source.js").Notify} [notify]
 * @returns {Placement}
 */
export function placementOf(name, tags, { width, height }, notify = warn) {
  const ours = tags.has("Layout");
  /** @type {(key: string, otherwise?: number) => number} */
  const number = (key, otherwise) => numberIn(name, tags, key, otherwise);
  const refuse = (/** @type {string} */ cause) =>
    new Error(`${name} ${cause}. Make a square of it with "quincunx convert".`);
  if (ours && number("Version", 1) > 1) {
    throw new Error(`${name} is from a newer release of quincunx. Update this package.`);
  }
  const layout = tags.get("Layout") ?? (width === height ? "quincunx" : "equirect");
  if (layout !== "quincunx" && layout !== "equirect") throw refuse(`has the layout ${layout}`);
  if (layout === "quincunx" ? width !== height : Math.abs(width - 2 * height) > 1) {
    throw refuse(`is ${width} x ${height}: neither a square nor a whole 2:1 equirect`);
  }
  const isCropped = ["Width", "Height"].some((side) => {
    const shown = number(`CroppedAreaImage${side}Pixels`);
    return shown > 0 && shown < number(`FullPano${side}Pixels`) - 1;
  });
  if (isCropped) throw refuse("shows only a part of the sphere");
  if (!ours && layout === "quincunx") {
    notify(`${name} has no tags; taking it as a quincunx square.`);
  }

  const border = ours ? number("BorderPixels") : 0;
  if (!Number.isInteger(border) || border < 0 || 2 * border >= width) {
    throw new Error(`${name} has no room for its border of ${border}. Convert its source again.`);
  }
  const [yaw, pitch, roll] = ["Yaw", "Pitch", "Roll"].map((key) => number(`${key}Degrees`));
  const front = number("HeadingDegrees");
  const fov = number("InitialHorizontalFOVDegrees");
  const view = {
    yaw: number("InitialViewHeadingDegrees", front) - front,
    pitch: number("InitialViewPitchDegrees"),
    roll: number("InitialViewRollDegrees"),
    fov: fov > 0 && fov < 180 ? fov : 90,
  };
  const turn = ours ? { yaw, pitch, roll }
    : undoTilt(number("PosePitchDegrees"), number("PoseRollDegrees"));
  return { layout, border, turn, view };
}
