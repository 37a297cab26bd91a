// For WebGPURenderer and its WebGL fallback: a node that reads a square where three.js would read
// its own prefiltered cube.
import * as TSL from "three/tsl";
import { Node } from "three/webgpu";
import { SKY_GLSL, SKY_WGSL } from "../built/sky.js";

/**
 * @typedef {import("three").Texture} Texture
 * @typedef {import("three/webgpu").NodeBuilder} NodeBuilder
 * @typedef {{ getUV: () => any, getTextureLevel: () => any }} Lookup what three.js wants to read
 */

/** @type {new (type: string) => Node} */
const TypedNode = /** @type {any} */ (Node);
const LIBRARIES = { glsl: TSL.glsl(SKY_GLSL), wgsl: TSL.wgsl(SKY_WGSL) };

/** A call to one of sky.glsl's functions. */
class CallNode extends TypedNode {
  /**
   * @param {string} name
   * @param {Texture} texture
   * @param {Node[]} values
   */
  constructor(name, texture, ...values) {
    super("vec3");
    this.name = name;
    this.square = TSL.texture(texture);
    this.values = values;
  }

  /** @param {NodeBuilder} builder */
  generate(builder) {
    const isWgsl = "isWebGPUBackend" in builder.renderer.backend;
    LIBRARIES[isWgsl ? "wgsl" : "glsl"].build(builder);
    const square = this.square.build(builder, "property");
    const values = this.values.map((value) => value.build(builder));
    return `${this.name}(${[square, ...(isWgsl ? [`${square}_sampler`] : []), ...values].join()})`;
  }
}

/** A node that is made anew for each lookup that three.js builds from it. */
class SkyNode extends TypedNode {
  /** @param {(lookup: Lookup) => Node} read */
  constructor(read) {
    super("vec3");
    this.read = read;
  }

  /** @param {NodeBuilder} builder */
  setup(builder) {
    return this.read(/** @type {Lookup} */ (builder.context));
  }
}

/** The middle of an equirect is +X in three.js. @param {any} dir */
const fromThree = (dir) => TSL.vec3(dir.z, dir.y, dir.x.negate()).toVar();

/** @type {(light: Texture, lookup: Lookup) => Node} */
function readLight(light, { getUV, getTextureLevel }) {
  const dir = fromThree(TSL.materialEnvRotation.mul(getUV()));
  if (getUV() === TSL.normalWorld) return new CallNode("qx_sky_diffuse", light, dir);
  return new CallNode("qx_sky_rough", light, dir, getTextureLevel());
}

/** @type {(light: Texture, backdrop: Texture, lookup: Lookup) => Node} */
function readBackground(light, backdrop, { getUV, getTextureLevel }) {
  const dir = fromThree(getUV());
  const blur = getTextureLevel();
  return blur.greaterThan(0).select(new CallNode("qx_sky_rough", light, dir, blur),
    new CallNode("qx_sky_sharp", backdrop, dir, dir.dFdx(), dir.dFdy()));
}

/**
 * Puts the textures to use, and returns what undoes that.
 * @param {import("three").Scene} scene
 * @param {Texture} light
 * @param {Texture | null} backdrop
 * @returns {() => void}
 */
export function attach(scene, light, backdrop) {
  const nodes = {
    environmentNode: new SkyNode((lookup) => readLight(light, lookup)),
    ...(backdrop && {
      backgroundNode: new SkyNode((lookup) => readBackground(light, backdrop, lookup)),
    }),
  };
  Object.assign(scene, nodes);
  return () => {
    for (const [key, node] of Object.entries(nodes)) {
      if (Reflect.get(scene, key) === node) Reflect.set(scene, key, null);
      node.dispose();
    }
  };
}
