// A three.js material that shows a quincunx square, as the sky or as a reflection.
import * as THREE from "three";

const VERTEX_SHADER = `
varying vec3 eyeToSurface;
varying vec3 worldNormal;
void main() {
    eyeToSurface = (modelMatrix * vec4(position, 1.0)).xyz - cameraPosition;
    worldNormal = (vec4(normalMatrix * normal, 0.0) * viewMatrix).xyz;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
}`;

const FRAGMENT_SHADER = `
uniform sampler2D square;
uniform bool reflective;
uniform float blur;
varying vec3 eyeToSurface;
varying vec3 worldNormal;
void main() {
    vec3 dir = normalize(eyeToSurface);
    dir = reflective ? reflect(dir, normalize(worldNormal)) : dir;

    // The level at which a texel covers the cone of the blur.
    float texel = qx_texel_solid_angle(float(textureSize(square, 0).x));
    float lod = 0.5 * log2(max(3.14159265 * blur * blur / texel, 1.0));
    gl_FragColor = blur > 0.0 ? qx_sample_lod(square, dir, lod) : qx_sample(square, dir);
    #include <tonemapping_fragment>
    #include <colorspace_fragment>
}`;

/**
 * Loads a square with the state that the library needs. three.js already clamps and makes mipmaps.
 * @param {string} url
 */
export async function loadSquare(url) {
  const texture = await new THREE.TextureLoader().loadAsync(url).catch(() => {
    throw new Error(`Cannot load ${url} as a picture.`);
  });
  texture.flipY = false;
  texture.colorSpace = THREE.SRGBColorSpace;
  return texture;
}

/**
 * three.js has the library's axes, so world directions need no change.
 * @param {object} options
 * @param {string} options.library the text of quincunx.glsl
 * @param {THREE.Texture} options.square from loadSquare
 * @param {boolean} [options.reflective] a mirror; otherwise a sky, to be seen from inside the mesh
 * @param {number} [options.blur] the radius of the blur, in radians
 */
export function createQuincunxMaterial({ library, square, reflective = false, blur = 0 }) {
  return new THREE.ShaderMaterial({
    uniforms: {
      square: { value: square },
      reflective: { value: reflective },
      blur: { value: blur },
    },
    vertexShader: VERTEX_SHADER,
    fragmentShader: library + FRAGMENT_SHADER,
    side: reflective ? THREE.FrontSide : THREE.BackSide,
  });
}
