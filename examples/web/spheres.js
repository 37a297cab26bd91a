// A sky, and two balls of three.js's standard material that it lights. Drag to orbit.
import { setSky } from "quincunx/three";
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const renderer = new THREE.WebGLRenderer({ antialias: true });
const scene = new THREE.Scene();
await setSky(renderer, scene, "panorama.jpg");

for (const [x, roughness] of [[-1.2, 0], [1.2, 0.4]]) {
  const metal = new THREE.MeshStandardMaterial({ metalness: 1, roughness });
  scene.add(new THREE.Mesh(new THREE.SphereGeometry(1, 96, 48), metal).translateX(x));
}

const camera = new THREE.PerspectiveCamera(60).translateZ(5);
const draw = () => renderer.render(scene, camera);
const controls = new OrbitControls(camera, document.body.appendChild(renderer.domElement));
Object.assign(controls, { enablePan: false, minDistance: 2.5, maxDistance: 30 });
controls.addEventListener("change", draw);

function resize() {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.updateProjectionMatrix();
  draw();
}
addEventListener("resize", resize);
resize();
document.querySelector("p")?.remove();
