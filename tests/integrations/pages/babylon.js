// Draws shots with one of Babylon.js's engines.
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { Constants } from "@babylonjs/core/Engines/constants.js";
import { Engine } from "@babylonjs/core/Engines/engine.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import "@babylonjs/core/Helpers/sceneHelpers.js";
import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { HDRCubeTexture } from "@babylonjs/core/Materials/Textures/hdrCubeTexture.js";
import { RenderTargetTexture } from "@babylonjs/core/Materials/Textures/renderTargetTexture.js";
import { Matrix, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { CreateSphere } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import { Scene } from "@babylonjs/core/scene.js";
import { setSky } from "quincunx/babylon";
import { HEIGHT, METAL, WIDTH, eyeOf, placeOf, slopeOf, topRowFirst } from "./shot.js";

/** @type {(scene: Scene, ball: import("./shot.js").Ball, index: number) => void} */
function addBall(scene, { kind, roughness }, index) {
  const material = new PBRMaterial(kind, scene);
  const isPlain = kind === "metal" || kind === "glass";
  material.metallic = kind === "metal" ? 1 : 0;
  material.metallicF0Factor = kind === "metal" ? 1 : 0;
  material.roughness = isPlain ? roughness : 1;
  material.albedoColor.setAll({ metal: METAL, matte: 1, coated: 0, glass: 1 }[kind]);
  // This would blend the diffuse light into what the reference has as a pure lobe.
  material.brdf.mixIblRadianceWithIrradiance = false;
  material.clearCoat.isEnabled = kind === "coated";
  material.clearCoat.roughness = roughness;
  material.subSurface.isRefractionEnabled = kind === "glass";
  const ball = CreateSphere(kind, { diameter: 2, segments: 32 }, scene);
  ball.position.x = placeOf(index);
  ball.material = material;
}

/** @type {(engine: Engine | WebGPUEngine, canvas: HTMLCanvasElement) => Promise<unknown>} */
function loseAndRestore(engine, canvas) {
  const control = canvas.getContext("webgl2")?.getExtension("WEBGL_lose_context");
  engine.onContextLostObservable.addOnce(() => setTimeout(() => control?.restoreContext()));
  control?.loseContext();
  return new Promise((done) => engine.onContextRestoredObservable.addOnce(done));
}

/** Headless WebGPU loses its device on touching a canvas, so a plain texture takes its place. */
function standInContext() {
  /** @type {GPUTexture} */
  let texture;
  return {
    configure(/** @type {GPUCanvasConfiguration} */ { device, format, usage = 0 }) {
      texture = device.createTexture({ size: [WIDTH, HEIGHT], format, usage });
    },
    getCurrentTexture: () => texture,
  };
}

/** @param {"webgl" | "webgpu"} backend */
export async function start(backend) {
  const canvas = Object.assign(document.createElement("canvas"), { width: WIDTH, height: HEIGHT });
  if (backend === "webgpu") Object.assign(canvas, { getContext: standInContext });
  const engine = backend === "webgl" ? new Engine(canvas) : new WebGPUEngine(canvas);
  if (engine instanceof WebGPUEngine) await engine.initAsync();

  return async (/** @type {import("./shot.js").Shot} */ shot) => {
    const scene = new Scene(engine);
    scene.useRightHandedSystem = shot.rightHanded ?? false;
    scene.imageProcessingConfiguration.applyByPostProcess = true; // so light stays linear
    scene.environmentIntensity = shot.intensity ?? 1;
    const camera = new FreeCamera("eye", new Vector3(...eyeOf(shot)), scene);
    camera.setTarget(Vector3.Zero());
    camera.fov = 2 * Math.atan(slopeOf(shot));
    // Some materials are made before the sky, and some after.
    shot.balls?.forEach((ball, index) => index % 2 === 0 && addBall(scene, ball, index));
    if (shot.own) {
      const isRough = shot.balls?.some((ball) => ball.roughness > 0);
      const cube = await new Promise((done) => {
        const made = new HDRCubeTexture(shot.sky, scene, shot.turn ? 32 : 128, false, true, false,
          isRough, () => done(made));
      });
      scene.environmentTexture = cube;
      if (!shot.balls) scene.createDefaultSkybox(cube, true);
    } else {
      await setSky(scene, shot.sky, shot.options);
    }
    shot.balls?.forEach((ball, index) => index % 2 === 1 && addBall(scene, ball, index));
    if (shot.interrupted) await loseAndRestore(engine, canvas);
    for (const texture of shot.turn ? scene.textures : []) {
      texture.getReflectionTextureMatrix = () => Matrix.RotationY(shot.turn ?? 0);
    }

    const target = new RenderTargetTexture("out", { width: WIDTH, height: HEIGHT }, scene,
      { type: Constants.TEXTURETYPE_FLOAT, samplingMode: Constants.TEXTURE_NEAREST_SAMPLINGMODE });
    target.renderList = scene.meshes;
    target.activeCamera = camera;
    const isReady = () => {
      scene.onBeforeRenderObservable.notifyObservers(scene); // which restores its own textures
      return target.isReadyForRendering() && scene.getWaitingItemsCount() === 0;
    };
    for (let tries = 0; !isReady(); tries++) {
      if (tries > 10_000) throw new Error("The scene's shaders never became ready.");
      await new Promise((done) => setTimeout(done, 20));
    }
    scene.incrementRenderId();
    engine.beginFrame();
    target.render();
    engine.endFrame();
    const pixels = /** @type {Float32Array} */ (await target.readPixels());
    scene.dispose();
    return { pixels: topRowFirst(pixels, true) };
  };
}
