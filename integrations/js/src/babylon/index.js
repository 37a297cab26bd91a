// A quincunx square as the background and the light of a Babylon.js scene, in WebGL2 or WebGPU.
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { Sky, readSky } from "../sky.js";
import { addPlugins } from "./plugin.js";
import { SquareTexture } from "./texture.js";

export { Sky };

/** @typedef {import("@babylonjs/core/scene.js").Scene} Scene */

/**
 * Loads a baked KTX2; or a square or an equirect, as a picture or a Radiance HDR, and bakes it.
 * @param {import("../files/source.js").Source} source
 * @param {import("../sky.js").SkyOptions} [options]
 */
export function loadSky(source, options) {
  return readSky(source, options);
}

/** @type {(scene: Scene, chain: Uint32Array[]) => import("@babylonjs/core/Meshes/mesh.js").Mesh} */
function addSkybox(scene, chain) {
  const material = new PBRMaterial("quincunx sky", scene);
  material.reflectionTexture = new SquareTexture(chain, scene, Constants.TEXTURE_SKYBOX_MODE);
  material.backFaceCulling = material.fogEnabled = false;
  material.disableLighting = material.twoSidedLighting = true;
  material.microSurface = 1;
  const box = CreateBox("quincunx sky", { size: 1000 }, scene);
  box.material = material;
  box.isPickable = false;
  box.infiniteDistance = box.ignoreCameraMaxZ = true;
  return box;
}

/** @type {(scene: Scene, sun: import("../index.js").Sun) => DirectionalLight} */
function addSun(scene, { direction: [x, y, z], irradiance }) {
  const toward = new Vector3(x, y, scene.useRightHandedSystem ? z : -z);
  const light = new DirectionalLight("quincunx sun", toward.negate(), scene);
  light.intensity = Math.max(...irradiance);
  light.diffuse.fromArray(irradiance).scaleInPlace(1 / light.intensity);
  light.specular.copyFrom(light.diffuse);
  return light;
}

/** What takes each scene's present sky away. @type {WeakMap<Scene, () => void>} */
const removers = new WeakMap();

/**
 * Makes a sky the scene's background and the light of its PBR materials, in place of any that this
 * set before. A sun that the bake took out is added as a directional light.
 * @param {Scene} scene
 * @param {Sky | import("../files/source.js").Source} source
 * @param {import("../sky.js").SkyOptions} [options]
 */
export async function setSky(scene, source, options = {}) {
  if (typeof scene?.getEngine !== "function") {
    throw new TypeError("quincunx: call setSky(scene, source).");
  }
  if (Reflect.get(scene.getEngine(), "webGLVersion") === 1) {
    throw new Error("quincunx needs WebGL2 or WebGPU, and this engine has only WebGL1.");
  }
  const sky = source instanceof Sky ? source : await loadSky(source, options);
  removers.get(scene)?.();
  addPlugins(scene);
  const texture = new SquareTexture(sky.light, scene, Constants.TEXTURE_CUBIC_MODE);
  scene.environmentTexture = texture;
  const skybox = options.background === false ? null : addSkybox(scene, sky.backdrop ?? sky.light);
  const sun = sky.sun && addSun(scene, sky.sun);

  const dispose = () => {
    if (removers.get(scene) !== dispose) return;
    removers.delete(scene);
    if (scene.environmentTexture === texture) scene.environmentTexture = null;
    skybox?.dispose(false, true);
    sun?.dispose();
    texture.dispose();
  };
  removers.set(scene, dispose);
  return { skybox, sun, dispose };
}
