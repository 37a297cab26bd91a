// A sky, a mirror ball and a rough ball. Drag to orbit.
import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { createQuincunxMaterial, loadSquare } from "./quincunx-material.js";

const library = String(await new THREE.FileLoader().loadAsync("quincunx.glsl"));
const square = await loadSquare("panorama.jpg");

const scene = new THREE.Scene();
const sky = createQuincunxMaterial({ library, square });
scene.add(new THREE.Mesh(new THREE.BoxGeometry(100, 100, 100), sky));
for (const [x, blur] of [[-1.2, 0], [1.2, 0.1]]) {
  const metal = createQuincunxMaterial({ library, square, reflective: true, blur });
  scene.add(new THREE.Mesh(new THREE.SphereGeometry(1, 96, 48), metal).translateX(x));
}

const renderer = new THREE.WebGLRenderer({ antialias: true });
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
