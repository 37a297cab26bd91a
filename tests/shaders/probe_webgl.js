// Runs probe.vert and probe.frag in WebGL2.
import { GRID, answersIn, floats, mipChain, text } from "./cases.js";

/** @param {WebGL2RenderingContext} gl */
async function useProgram(gl) {
  const program = gl.createProgram();
  for (const [stage, name] of /** @type {const} */ ([
    [gl.VERTEX_SHADER, "probe.vert"],
    [gl.FRAGMENT_SHADER, "probe.frag"],
  ])) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
    gl.shaderSource(shader, await text(name));
    gl.compileShader(shader);
    const log = gl.getShaderInfoLog(shader);
    if (log) throw new Error(log);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);
  gl.uniform1i(gl.getUniformLocation(program, "queries"), 1);
}

/** @param {number} anisotropy */
export async function run(anisotropy) {
  const gl = /** @type {WebGL2RenderingContext} */ (new OffscreenCanvas(1, 1).getContext("webgl2"));
  gl.getExtension("EXT_color_buffer_float");
  gl.getExtension("OES_texture_float_linear");
  const { TEXTURE_MAX_ANISOTROPY_EXT } = /** @type {EXT_texture_filter_anisotropic} */ (
    gl.getExtension("EXT_texture_filter_anisotropic")
  );
  await useProgram(gl);

  /** @type {(level: number, width: number, height: number, texels: Float32Array) => void} */
  const upload = (level, width, height, texels) =>
    gl.texImage2D(gl.TEXTURE_2D, level, gl.RGBA32F, width, height, 0, gl.RGBA, gl.FLOAT, texels);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  (await mipChain()).forEach(({ size, texels }, level) => upload(level, size, size, texels));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  gl.texParameterf(gl.TEXTURE_2D, TEXTURE_MAX_ANISOTROPY_EXT, anisotropy);
  gl.activeTexture(gl.TEXTURE1);
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  upload(0, 3 * GRID, GRID, await floats("queries.f32"));
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);

  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, 2 * GRID, 2 * GRID);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.viewport(0, 0, 2 * GRID, 2 * GRID);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const pixels = new Float32Array(16 * GRID * GRID);
  gl.readPixels(0, 0, 2 * GRID, 2 * GRID, gl.RGBA, gl.FLOAT, pixels);
  return answersIn(pixels);
}
