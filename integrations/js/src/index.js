// libquincunx as WebAssembly. quincunx.h describes each function in full.
import { WASM } from "./built/wasm.js";

/** The names of qx_layout and qx_filter, in the order of their values. */
const LAYOUTS = /** @type {const} */ ([
  "quincunx", "equirect", "rectilinear", "stereographic", "cube-3x2", "cube-6x1",
  "cube-1x6", "cube-cross", "cube-faces", "eac", "collignon", "gringorten", "healpix", "octahedral",
]);
const FILTERS = /** @type {const} */ (["default", "nearest", "linear", "cubic", "lanczos", "area"]);
const SAMPLE_TYPES = new Map([
  ["Uint8Array", 0], ["Uint8ClampedArray", 0], ["Uint16Array", 1], ["Float32Array", 2],
]);
const MAX_LEVELS = 15;

/**
 * @typedef {typeof LAYOUTS[number]} Layout
 * @typedef {Uint8Array | Uint8ClampedArray | Uint16Array | Float32Array} Samples
 * @typedef {[number, number, number]} Triple
 */

/**
 * Packed pixels of 1 to 4 channels, top row first. Floats are linear light.
 * @template {Samples} [Data=Samples]
 * @typedef {{ data: Data, width: number, height: number, layout: Layout }} Image
 */

/**
 * In degrees. Yaw looks right, pitch looks up, and roll lowers the camera's right side.
 * @typedef {{ yaw?: number, pitch?: number, roll?: number }} Turn
 */

/**
 * @typedef {object} Sun
 * @property {Triple} direction toward it
 * @property {Triple} irradiance on a surface that faces it
 * @property {number} radius in degrees
 */

/**
 * @typedef {object} Baked
 * @property {Image<Float32Array>[]} levels RGB, each half as wide as the last, down to 1
 * @property {number[]} roughness of each level that lookups use
 * @property {Triple[]} sh nine harmonics of radiance
 * @property {Sun | null} sun
 */

/** @type {(kind: string, names: readonly string[], name: string) => number} */
function valueOf(kind, names, name) {
  if (names.includes(name)) return names.indexOf(name);
  throw new TypeError(`quincunx: the ${kind} is ${name}; give one of ${names.join(", ")}.`);
}

/** @param {Image} image */
function formatOf({ data, width, height }) {
  const type = SAMPLE_TYPES.get(data?.[Symbol.toStringTag]);
  if (type === undefined) {
    throw new TypeError("quincunx: an image's data is a Uint8Array, Uint16Array or Float32Array.");
  }
  const channels = data.length / (width * height);
  if (![1, 2, 3, 4].includes(channels)) {
    throw new RangeError(
      `quincunx: ${data.length} samples are not ${width} x ${height} pixels of 1 to 4 channels.`);
  }
  return { type, channels };
}

/** The memory of one call into the library. */
class Call {
  /** @type {number[]} */
  #blocks = [];
  #memory;

  /** @param {WebAssembly.Exports} exports */
  constructor(exports) {
    this.c = /** @type {Record<string, (...values: number[]) => number>} */ (exports);
    this.#memory = /** @type {WebAssembly.Memory} */ (exports.memory);
  }

  /** @param {number} size */
  reserve(size) {
    const address = size < 2 ** 32 ? this.c.malloc(size) >>> 0 : 0;
    if (!address) throw new RangeError("quincunx: out of memory; use a smaller picture.");
    this.#blocks.push(address);
    return address;
  }

  /** @param {ArrayBufferView} data */
  copyIn(data) {
    const address = this.reserve(data.byteLength);
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    new Uint8Array(this.#memory.buffer).set(bytes, address);
    return address;
  }

  /** @type {(address: number, size: number) => ArrayBuffer} */
  copyOut(address, size) {
    return this.#memory.buffer.slice(address, address + size);
  }

  /** @type {(address: number, count: number) => number[]} */
  floats(address, count) {
    return [...new Float32Array(this.copyOut(address, 4 * count))];
  }

  /**
   * An array of qx_image.
   * @param {(Omit<Image, "data"> & { pixels: number, type: number, channels: number })[]} images
   */
  images(images) {
    return this.copyIn(Int32Array.from(images.flatMap((image) => {
      const { pixels, width, height, channels, type, layout } = image;
      return [pixels, 0, width, height, channels, type, valueOf("layout", LAYOUTS, layout)];
    })));
  }

  /** @param {Image} image */
  source(image) {
    const { width, height, layout } = image;
    const format = formatOf(image);
    return this.images([{ width, height, layout, ...format, pixels: this.copyIn(image.data) }]);
  }

  /**
   * A struct of options: its size, then doubles, then an even number of ints.
   * @type {(doubles: number[], ints: number[]) => number}
   */
  options(doubles, ints) {
    const words = new Int32Array(2 + 2 * doubles.length + ints.length);
    words[0] = words.byteLength;
    new Float64Array(words.buffer, 8).set(doubles);
    words.set(ints, 2 + 2 * doubles.length);
    return this.copyIn(words);
  }

  /** @type {(status: number, job: string) => void} */
  check(status, job) {
    if (status === 0) return;
    const text = new Uint8Array(this.#memory.buffer, this.c.qx_status_message(status));
    const cause = new TextDecoder().decode(text.subarray(0, text.indexOf(0)));
    throw new RangeError(`quincunx: cannot ${job}: ${cause}.`);
  }

  free() {
    for (const address of this.#blocks) this.c.free(address);
  }
}

/** @param {Omit<Image, "data">} image */
const describe = ({ width, height, layout }) => `a ${width} x ${height} ${layout}`;

class Quincunx {
  #exports;

  /** @param {WebAssembly.Exports} exports */
  constructor(exports) {
    this.#exports = exports;
  }

  /** @type {<Result>(work: (call: Call) => Result) => Result} */
  #call(work) {
    const call = new Call(this.#exports);
    try {
      return work(call);
    } finally {
      call.free();
    }
  }

  /** @type {(name: string, points: ArrayLike<number>, from: number, to: number) => number[]} */
  #map(name, points, from, to) {
    const count = points?.length / from;
    const values = Float64Array.from(points ?? []);
    if (!Number.isInteger(count) || !values.every(Number.isFinite)) {
      throw new TypeError(`quincunx: give an array with ${from} finite numbers for each point.`);
    }
    return this.#call((call) => {
      const results = call.reserve(8 * to * count);
      call.c[name](call.copyIn(values), results, count);
      return Array.from(new Float64Array(call.copyOut(results, 8 * to * count)));
    });
  }

  /**
   * A direction `[x, y, z]` of any length to its texture point `[u, v]`. Many may be packed.
   * @param {ArrayLike<number>} dir
   */
  dirToUv(dir) {
    return this.#map("qx_dir_to_uv_batch", dir, 3, 2);
  }

  /**
   * A texture point `[u, v]` to its unit direction `[x, y, z]`. Many may be packed.
   * @param {ArrayLike<number>} uv
   */
  uvToDir(uv) {
    return this.#map("qx_uv_to_dir_batch", uv, 2, 3);
  }

  /**
   * The picture in another layout or size, with the same channels and type of sample.
   * @template {Samples} Data
   * @param {Image<Data>} source
   * @param {{ layout: Layout, width: number, height?: number }} target square, unless told
   * @param {Turn & { fov?: number, filter?: typeof FILTERS[number],
   *                  fit?: "linear" | "cubic" | "lanczos", linearLight?: boolean }} [options]
   * @returns {Image<Data>}
   */
  resample(source, { layout, width, height = width }, options = {}) {
    const { yaw = 0, pitch = 0, roll = 0, fov = 0, filter = "default", linearLight } = options;
    const format = formatOf(source);
    const target = { width, height, layout };
    if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
      throw new RangeError(`quincunx: cannot make ${describe(target)}; sides are whole numbers.`);
    }
    return this.#call((call) => {
      const size = width * height * format.channels * source.data.BYTES_PER_ELEMENT;
      const pixels = call.reserve(size);
      const ints = [valueOf("filter", FILTERS, filter), linearLight ? 1 : 0, 0, 0,
        valueOf("fit", FILTERS, options.fit ?? "default"), 0];
      call.check(
        call.c.qx_resample(call.source(source), call.images([{ ...target, ...format, pixels }]),
          call.options([yaw, pitch, roll, fov], ints)),
        `turn ${describe(source)} into ${describe(target)}`);
      // Node's Buffer is a Uint8Array whose own constructor is deprecated.
      /** @type {any} */
      const Type = Reflect.get(globalThis, source.data[Symbol.toStringTag]);
      return { ...target, data: new Type(call.copyOut(pixels, size)) };
    });
  }

  /**
   * Prefilters a sky for lighting. Whole-number samples are taken as sRGB.
   * @param {Image} source
   * @param {Turn & { size?: number, to?: "quincunx" | "octahedral" | "cube-faces",
   *                  sun?: "keep" | "extract" }} [options]
   * @returns {Baked}
   */
  bake(source, options = {}) {
    const { size = 512, to: layout = "quincunx", sun = "keep" } = options;
    const { yaw = 0, pitch = 0, roll = 0 } = options;
    return this.#call((call) => {
      const roughness = call.reserve(4 * MAX_LEVELS);
      const used = call.c.qx_bake_levels(valueOf("layout", LAYOUTS, layout), size, roughness);
      if (used === 0 || !Number.isInteger(Math.log2(size))) {
        throw new RangeError(`quincunx: cannot bake a ${layout} of size ${size}; choose quincunx, `
          + "octahedral or cube-faces, and a power of two from 32.");
      }
      const levels = Array.from({ length: Math.log2(size) + 1 }, (_, level) => {
        const width = size >> level;
        const height = layout === "cube-faces" ? 6 * width : width;
        const pixels = call.reserve(12 * width * height);
        return { width, height, layout, pixels, type: 2, channels: 3 };
      });
      const lighting = call.reserve(4 * 34);
      const ints = [valueOf("sun", ["keep", "extract"], sun), 0];
      call.check(
        call.c.qx_bake(call.source(source), call.images(levels), levels.length,
          call.options([yaw, pitch, roll], ints), lighting),
        `bake ${describe(source)}`);

      const triple = (/** @type {number} */ index) =>
        /** @type {Triple} */ (call.floats(lighting + 12 * index, 3));
      const [radius] = call.floats(lighting + 12 * 11, 1);
      return {
        levels: levels.map(({ width, height, pixels }) => ({
          width, height, layout, data: new Float32Array(call.copyOut(pixels, 12 * width * height)),
        })),
        roughness: call.floats(roughness, used),
        sh: Array.from({ length: 9 }, (_, index) => triple(index)),
        sun: radius > 0 ? { direction: triple(9), irradiance: triple(10), radius } : null,
      };
    });
  }
}

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

function decodedWasm() {
  const text = atob(WASM);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Each result has its own memory, which grows to its largest job and is freed with it. */
export async function load() {
  compiled ??= WebAssembly.compile(decodedWasm());
  const { exports } = await WebAssembly.instantiate(await compiled);
  /** @type {() => void} */ (exports._initialize)();
  return new Quincunx(exports);
}
