// For WebGLRenderer. Its shaders are made of shared chunks, which here gain a branch for squares.
// So a square is an ordinary `scene.environment`, which reaches every material, now or later.
import { CubeRefractionMapping, REVISION, ShaderChunk, ShaderLib } from "three";
import { SKY_GLSL } from "../built/sky.js";

// three.js never makes a prefiltered texture that refracts, so that pair marks a square.
const IF_SQUARE = "#if defined(ENVMAP_TYPE_PMREM) && defined(ENVMAP_MODE_REFRACTION)";

// The middle of an equirect is +X in three.js, and its backgrounds are mirrored, as cube maps are.
const DECLARATIONS = `
uniform highp sampler2D envMap;
${SKY_GLSL}
vec3 qx_from_three(vec3 dir) { return vec3(dir.z, dir.y, -dir.x); }
vec3 qx_three_background(vec3 mirrored, float blur) {
    vec3 dir = qx_from_three(mirrored * vec3(-1.0, 1.0, 1.0));
    if (blur > 0.0) return qx_sky_rough(envMap, dir, blur);
    return qx_sky_sharp(envMap, dir, dFdx(dir), dFdy(dir));
}`;

/**
 * Gives each match of `pattern` another text for squares.
 * @type {(text: string, pattern: RegExp, forSquares: string) => string}
 */
function branch(text, pattern, forSquares) {
  if (!text.match(pattern)) {
    throw new Error(`quincunx does not know the shaders of three.js r${REVISION}. Use r187, `
      + "WebGPURenderer, or a newer release of quincunx.");
  }
  return text.replace(pattern, `\n${IF_SQUARE}\n${forSquares}\n#else\n$&\n#endif\n`);
}

// A second copy of this package finds the work done.
if (!ShaderChunk.envmap_common_pars_fragment.includes(IF_SQUARE)) {
  const common = branch(ShaderChunk.envmap_common_pars_fragment, /uniform samplerCube envMap;/g,
    DECLARATIONS);
  const diffuse = branch(ShaderChunk.envmap_physical_pars_fragment,
    /textureLod\( envMap, (.*), ENVMAP_MAX_LOD \)/g,
    "vec4(qx_sky_diffuse(envMap, qx_from_three($1)), 1.0)");
  const physical = branch(diffuse, /textureLod\( envMap, (.*), roughnessToMip\( (\w+) \) \)/g,
    "vec4(qx_sky_rough(envMap, qx_from_three($1), $2), 1.0)");
  ShaderLib.backgroundCube.fragmentShader = branch(ShaderLib.backgroundCube.fragmentShader,
    /textureLod\( envMap, (.*), roughnessToMip\( (\w+) \) \)/g,
    "vec4(qx_three_background($1, $2), 1.0)");
  ShaderChunk.envmap_common_pars_fragment = common;
  ShaderChunk.envmap_physical_pars_fragment = physical;
}

/** @type {import("./nodes.js").attach} */
export function attach(scene, light, backdrop) {
  for (const texture of backdrop ? [light, backdrop] : [light]) {
    Object.assign(texture, { isPMREMTexture: true, mapping: CubeRefractionMapping });
  }
  scene.environment = light;
  if (backdrop) {
    // Only a cube is drawn round the camera. Clones share their pixels on the GPU.
    const [blurred, sharp] = [light, backdrop].map((texture) =>
      Object.assign(texture.clone(), { isPMREMTexture: true, isCubeTexture: true }));
    light.addEventListener("dispose", () => {
      if (scene.background === blurred || scene.background === sharp) scene.background = null;
      blurred.dispose();
      sharp.dispose();
    });
    Object.defineProperty(scene, "background", {
      get: () => (scene.backgroundBlurriness > 0 ? blurred : sharp),
      set(value) {
        Object.defineProperty(scene, "background", { value, writable: true });
      },
    });
  }
  return () => {
    if (scene.environment === light) scene.environment = null;
  };
}
