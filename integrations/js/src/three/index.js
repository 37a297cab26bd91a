// A quincunx square as the background and the light of a three.js scene, in any of its renderers.
import * as THREE from "three";
import { Sky, readSky } from "../sky.js";

export { Sky };

/** @type {import("../files/panorama.js").ExrDecoder} */
async function decodeExr(bytes) {
  const { EXRLoader } = await import("three/addons/loaders/EXRLoader.js");
  const decoded = new EXRLoader().setDataType(THREE.FloatType).parse(bytes.buffer);
  const { width = 0, height = 0 } = decoded;
  const upturned = /** @type {Float32Array} */ (decoded.data);
  const data = new Float32Array(upturned.length);
  const row = data.length / height;
  for (let at = 0; at < data.length; at += row) {
    data.set(upturned.subarray(at, at + row), data.length - row - at);
  }
  return { data, width, height };
}

/**
 * Loads a baked KTX2; or a square or an equirect, in any format, and bakes it.
 * @param {import("../files/source.js").Source} source
 * @param {import("../sky.js").SkyOptions} [options]
 */
export function loadSky(source, options) {
  return readSky(source, options, decodeExr);
}

/** @param {Uint32Array[]} chain */
function textureOf(chain) {
  const size = 2 ** (chain.length - 1);
  const texture = new THREE.DataTexture(chain[0], size, size, THREE.RGBFormat,
    THREE.UnsignedInt5999Type);
  texture.mipmaps = chain.map((data, mip) => ({ data, width: size >> mip, height: size >> mip }));
  texture.magFilter = THREE.LinearFilter;
  texture.minFilter = THREE.LinearMipmapLinearFilter;
  texture.needsUpdate = true;
  return texture;
}

/** @param {import("../index.js").Sun} sun */
function lightOf({ direction: [x, y, z], irradiance }) {
  const intensity = Math.max(...irradiance);
  const colour = new THREE.Color(...irradiance).multiplyScalar(1 / intensity);
  const light = new THREE.DirectionalLight(colour, intensity);
  light.position.set(-z, y, x).multiplyScalar(100);
  return light;
}

/** What takes each scene's present sky away. @type {WeakMap<THREE.Scene, () => void>} */
const removers = new WeakMap();

/**
 * Makes a sky the scene's background and light, in place of any that this set before. The scene's
 * own settings of intensity, rotation and blurriness apply. A sun that the bake took out is added
 * as a directional light.
 * @param {THREE.WebGLRenderer | import("three/webgpu").Renderer} renderer
 * @param {THREE.Scene} scene
 * @param {Sky | import("../files/source.js").Source} source
 * @param {import("../sky.js").SkyOptions} [options]
 * @returns {Promise<{ sun: THREE.DirectionalLight | null, dispose: () => void }>}
 */
export async function setSky(renderer, scene, source, options = {}) {
  if (!scene?.isScene || typeof renderer?.render !== "function") {
    throw new TypeError("quincunx: call setSky(renderer, scene, source).");
  }
  const [sky, { attach }] = await Promise.all([
    source instanceof Sky ? source : loadSky(source, options),
    "isWebGLRenderer" in renderer ? import("./chunks.js") : import("./nodes.js"),
  ]);
  removers.get(scene)?.();
  const light = textureOf(sky.light);
  const backdrop = sky.backdrop ? textureOf(sky.backdrop) : light;
  const detach = attach(scene, light, options.background === false ? null : backdrop);
  const sun = sky.sun && lightOf(sky.sun);
  if (sun) scene.add(sun);

  const dispose = () => {
    if (removers.get(scene) !== dispose) return;
    removers.delete(scene);
    detach();
    sun?.removeFromParent();
    for (const each of [light, backdrop, sun]) each?.dispose();
  };
  removers.set(scene, dispose);
  return { sun, dispose };
}
