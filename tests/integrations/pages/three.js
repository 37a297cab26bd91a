// Draws shots with one of three.js's renderers.
import { setSky } from "quincunx/three";
import * as THREE from "three";
import { GLTFExporter } from "three/addons/exporters/GLTFExporter.js";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { HDRLoader } from "three/addons/loaders/HDRLoader.js";
import { WebGPURenderer } from "three/webgpu";
import { HEIGHT, METAL, WIDTH, eyeOf, placeOf, slopeOf, topRowFirst } from "./shot.js";

/** @param {import("./shot.js").Ball} ball */
function materialOf({ kind, roughness }) {
  const color = new THREE.Color(METAL, METAL, METAL);
  if (kind === "metal") return new THREE.MeshStandardMaterial({ color, metalness: 1, roughness });
  const matte = { roughness: 1, specularIntensity: 0 };
  const coat = { color: 0, clearcoat: 1, clearcoatRoughness: roughness };
  return new THREE.MeshPhysicalMaterial(kind === "matte" ? matte : { ...matte, ...coat });
}

/** The balls come out of a glTF file. @param {import("./shot.js").Ball[]} balls */
async function modelOf(balls) {
  if (balls.length === 0) return new THREE.Group();
  const geometry = new THREE.SphereGeometry(1, 64, 32);
  const meshes = balls.map((ball, index) =>
    new THREE.Mesh(geometry, materialOf(ball)).translateX(placeOf(index)));
  const file = await new GLTFExporter().parseAsync(meshes, { binary: true });
  return (await new GLTFLoader().parseAsync(/** @type {ArrayBuffer} */ (file), "")).scene;
}

/** @param {"webgl" | "webgpu" | "fallback"} backend */
export async function start(backend) {
  const renderer = backend === "webgl" ? new THREE.WebGLRenderer()
    : await new WebGPURenderer({ forceWebGL: backend === "fallback" }).init();
  const isWebGpu = "backend" in renderer && "isWebGPUBackend" in renderer.backend;
  if (isWebGpu !== (backend === "webgpu")) throw new Error(`three.js did not start ${backend}`);
  const target = new THREE.WebGLRenderTarget(WIDTH, HEIGHT, { type: THREE.FloatType,
    minFilter: THREE.NearestFilter, magFilter: THREE.NearestFilter });
  // One scene takes every sky in turn, as an application's might.
  const scene = new THREE.Scene();

  return async (/** @type {import("./shot.js").Shot} */ shot) => {
    const began = performance.now();
    const used = shot.own ? new THREE.Scene() : scene;
    if (shot.own) {
      const equirect = await new HDRLoader().loadAsync(shot.sky);
      equirect.mapping = THREE.EquirectangularReflectionMapping;
      used.environment = used.background = equirect;
    } else {
      await setSky(renderer, used, shot.sky, shot.options);
    }
    used.environmentIntensity = shot.intensity ?? 1;
    used.backgroundBlurriness = shot.blur ?? 0;
    used.environmentRotation.y = used.backgroundRotation.y = shot.turn ?? 0;
    const model = await modelOf(shot.balls ?? []);
    used.add(model);

    const fov = THREE.MathUtils.radToDeg(2 * Math.atan(slopeOf(shot)));
    const camera = new THREE.PerspectiveCamera(fov, WIDTH / HEIGHT, 1, 100);
    camera.position.set(...eyeOf(shot));
    camera.lookAt(0, 0, 0);
    renderer.setRenderTarget(target);
    renderer.render(used, camera);
    const pixels = await ("backend" in renderer
      ? renderer.readRenderTargetPixelsAsync(target, 0, 0, WIDTH, HEIGHT)
      : renderer.readRenderTargetPixelsAsync(target, 0, 0, WIDTH, HEIGHT,
        new Float32Array(4 * WIDTH * HEIGHT)));
    model.removeFromParent();
    const milliseconds = performance.now() - began;
    const bytes = "backend" in renderer ? renderer.info.memory.texturesSize : 0;
    return { pixels: topRowFirst(pixels, !isWebGpu), milliseconds, bytes };
  };
}
