// Makes PBR materials read a square wherever they would read a cube of the environment.
import { MaterialPluginBase } from "@babylonjs/core/Materials/materialPluginBase.js";
import { RegisterMaterialPlugin } from "@babylonjs/core/Materials/materialPluginManager.js";
import { PBRBaseMaterial } from "@babylonjs/core/Materials/PBR/pbrBaseMaterial.js";
import { ShaderLanguage } from "@babylonjs/core/Materials/shaderLanguage.js";
import { SKY_GLSL, SKY_WGSL } from "../built/sky.js";
import { SquareTexture } from "./texture.js";

const NAME = "Quincunx";

/**
 * Babylon.js keeps these samplers for the light that a surface reflects, and for what passes
 * through it. Either may be a square while the other is a cube.
 */
const USES = [
  { flag: "QUINCUNX_REFLECTION", samplers: "reflection|irradiance", radiance: "reflection" },
  { flag: "QUINCUNX_REFRACTION", samplers: "refraction", radiance: "refraction" },
];

// The middle of an HDRCubeTexture's equirect is +Z. alphaG is the roughness squared.
const DEFINITIONS_GLSL = `${SKY_GLSL}
vec3 qx_from_babylon(vec3 dir) { return vec3(dir.x, dir.y, -dir.z); }
vec4 qx_babylon_diffuse(highp sampler2D tex, vec3 dir) {
return vec4(qx_sky_diffuse(tex, qx_from_babylon(dir)), 1.0); }
vec4 qx_babylon_rough(highp sampler2D tex, vec3 along, float alphaG) {
vec3 dir = qx_from_babylon(along);
#ifdef REFLECTIONMAP_SKYBOX
return vec4(qx_sky_sharp(tex, dir, dFdx(dir), dFdy(dir)), 1.0);
#else
return vec4(qx_sky_rough(tex, dir, sqrt(max(alphaG - MINIMUMVARIANCE, 0.0))), 1.0);
#endif
}`;
const DEFINITIONS_WGSL = `${SKY_WGSL}
fn qx_from_babylon(dir: vec3f) -> vec3f { return vec3f(dir.x, dir.y, -dir.z); }
fn qx_babylon_diffuse(tex: texture_2d<f32>, smp: sampler, dir: vec3f) -> vec4f {
return vec4f(qx_sky_diffuse(tex, smp, qx_from_babylon(dir)), 1.0); }
fn qx_babylon_rough(tex: texture_2d<f32>, smp: sampler, along: vec3f, alphaG: f32) -> vec4f {
let dir = qx_from_babylon(along);
#ifdef REFLECTIONMAP_SKYBOX
return vec4f(qx_sky_sharp(tex, smp, dir, dpdx(dir), dpdy(dir)), 1.0);
#else
return vec4f(qx_sky_rough(tex, smp, dir, sqrt(max(alphaG - MINIMUMVARIANCE, 0.0))), 1.0);
#endif
}`;

/**
 * A rule that gives a line of the shader a second form, with `old` replaced, under a flag.
 * `old` has one group, which is $2.
 * @type {(flag: string, old: string, replacement: string) => [string, string]}
 */
function branch(flag, old, replacement) {
  return [`!gm!^(.*?)${old}(.*)$`,
    `#ifdef ${flag}\n$1${replacement}$3\n#else\n$0\n#endif`];
}

/** @param {boolean} isWgsl */
function rulesFor(isWgsl) {
  const [level, plain] = isWgsl ? ["textureSampleLevel", "textureSample"]
    : ["sampleRef(?:le|ra)ctionLod", "sampleReflection"];
  const rules = USES.flatMap(({ flag, samplers, radiance }) => [
    isWgsl ? branch(flag, `(?<=\\b(?:${samplers})Sampler: )texture_cube()`, "texture_2d")
      : branch(flag, `samplerCube(?= (?:${samplers})Sampler\\b)()`, "highp sampler2D"),
    branch(flag, `${level}\\((${radiance}Sampler,.*?),\\w+LOD\\)`,
      "qx_babylon_rough($2,alphaG)"),
  ]);
  return Object.fromEntries([
    ...rules,
    branch(USES[0].flag, `${plain}(?=\\(irradianceSampler,)()`, "qx_babylon_diffuse"),
    ["CUSTOM_FRAGMENT_DEFINITIONS", `#if defined(${USES[0].flag}) || defined(${USES[1].flag})\n`
      + `${isWgsl ? DEFINITIONS_WGSL : DEFINITIONS_GLSL}\n#endif`],
  ]);
}

class SquarePlugin extends MaterialPluginBase {
  /** @param {PBRBaseMaterial} material */
  constructor(material) {
    const flags = Object.fromEntries(USES.map(({ flag }) => [flag, false]));
    // At 200, it comes after the plugin that sets the flags for refraction.
    super(material, NAME, 200, flags, true, true);
  }

  getClassName() {
    return NAME;
  }

  isCompatible() {
    return true;
  }

  /**
   * @param {import("@babylonjs/core/Materials/materialDefines.js").MaterialDefines} defines
   * @param {import("@babylonjs/core/scene.js").Scene} scene
   */
  prepareDefines(defines, scene) {
    const material = /** @type {PBRBaseMaterial} */ (this._material);
    const isSquare = (/** @type {unknown} */ own) =>
      (own ?? scene.environmentTexture) instanceof SquareTexture;
    defines[USES[0].flag] = Boolean(defines.REFLECTION) && isSquare(material._reflectionTexture);
    defines[USES[1].flag] =
      Boolean(defines.SS_REFRACTION) && isSquare(material.subSurface.refractionTexture);
    defines.REFLECTIONMAP_3D ||= defines[USES[0].flag];
    defines.SS_REFRACTIONMAP_3D ||= defines[USES[1].flag];
  }

  /** @type {(stage: string, language?: ShaderLanguage) => Record<string, string> | null} */
  getCustomCode(stage, language) {
    return stage === "fragment" ? rulesFor(language === ShaderLanguage.WGSL) : null;
  }
}

/** @param {import("@babylonjs/core/Materials/material.js").Material} material */
function addPlugin(material) {
  if (!(material instanceof PBRBaseMaterial)) return null;
  return material.pluginManager?.getPlugin(NAME) ?? new SquarePlugin(material);
}

/**
 * For the scene's materials, and for all that are made from now on.
 * @param {import("@babylonjs/core/scene.js").Scene} scene
 */
export function addPlugins(scene) {
  RegisterMaterialPlugin(NAME, addPlugin);
  scene.materials.forEach(addPlugin);
}
