// Shows a quincunx square on a canvas, with WebGL2. It reads quincunx.glsl from beside this file.
import { addControls } from "./controls.js";

const VERTEX_SHADER = `
uniform vec2 extent;
uniform vec2 degrees;
out vec3 dir;
void main() {
    gl_Position = vec4(4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0, 0.0, 1.0);
    vec2 c = cos(radians(degrees)), s = sin(radians(degrees));
    mat3 yaw = mat3(c.x, 0, s.x, 0, 1, 0, -s.x, 0, c.x);
    mat3 pitch = mat3(1, 0, 0, 0, c.y, s.y, 0, -s.y, c.y);
    dir = yaw * pitch * vec3(gl_Position.xy * extent, -1.0);
}`;

const FRAGMENT_SHADER = `
uniform mediump sampler2D panorama;
in highp vec3 dir;
out mediump vec4 colour;
void main() {
    colour = qx_sample(panorama, dir);
}`;

/** @param {string | URL} url */
async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`Cannot load ${url}: the server answered ${response.status}.`);
  return response;
}

/**
 * Decodes the square, shrinking it if it is above the GPU's limit, as it may be on a phone.
 * @param {string} url
 * @param {number} limit
 */
async function loadSquare(url, limit) {
  const file = await (await download(url)).blob();
  const picture = await createImageBitmap(file).catch(() => {
    throw new Error(`${url} is not a picture that this browser can read.`);
  });
  if (picture.width !== picture.height) {
    throw new Error(`${url} is not square. Make a square of it with "quincunx convert".`);
  }
  if (picture.width <= limit) return picture;
  const smaller = { resizeWidth: limit, resizeHeight: limit };
  return createImageBitmap(picture, { ...smaller, resizeQuality: "high" });
}

/**
 * @param {WebGL2RenderingContext} gl
 * @param {string} library
 */
function useProgram(gl, library) {
  const program = gl.createProgram();
  /** @type {(stage: number, source: string) => void} */
  const attach = (stage, source) => {
    const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  };
  attach(gl.VERTEX_SHADER, VERTEX_SHADER);
  attach(gl.FRAGMENT_SHADER, library + FRAGMENT_SHADER);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) {
    throw new Error(`Cannot build the shader: ${gl.getProgramInfoLog(program)}`);
  }
  gl.useProgram(program);
  return program;
}

/**
 * No flip, clamped edges and mipmaps.
 * @param {WebGL2RenderingContext} gl
 * @param {ImageBitmap} picture
 */
function upload(gl, picture) {
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, gl.RGBA, gl.UNSIGNED_BYTE, picture);
  gl.generateMipmap(gl.TEXTURE_2D);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  const anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");
  // quincunx.glsl says why llvmpipe goes without.
  if (anisotropy && !gl.getParameter(gl.RENDERER).includes("llvmpipe")) {
    gl.texParameterf(gl.TEXTURE_2D, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, 4);
  }
}

/**
 * Resolves once the picture is on the canvas, whose size comes from CSS.
 * @param {HTMLCanvasElement} canvas
 * @param {string} url
 * @param {Partial<import("./controls.js").View>} [firstView]
 */
export async function showPanorama(canvas, url, firstView = {}) {
  const gl = canvas.getContext("webgl2", { antialias: false, depth: false });
  if (!gl) throw new Error("This browser has no WebGL2.");
  const [library, picture] = await Promise.all([
    download(new URL("quincunx.glsl", import.meta.url)).then((response) => response.text()),
    loadSquare(url, gl.getParameter(gl.MAX_TEXTURE_SIZE)),
  ]);
  const view = { yaw: 0, pitch: 0, fov: 90, ...firstView };
  let program = useProgram(gl, library);
  upload(gl, picture);

  const draw = () => {
    const width = Math.round(canvas.clientWidth * devicePixelRatio);
    const height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    const scale = Math.tan((view.fov * Math.PI) / 360) / Math.max(width, height);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.uniform2f(gl.getUniformLocation(program, "extent"), width * scale, height * scale);
    gl.uniform2f(gl.getUniformLocation(program, "degrees"), view.yaw, view.pitch);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  };
  let frame = 0;
  const redraw = () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  };

  // Phones take the context away from a page in the background.
  canvas.addEventListener("webglcontextlost", (event) => event.preventDefault());
  canvas.addEventListener("webglcontextrestored", () => {
    program = useProgram(gl, library);
    upload(gl, picture);
    redraw();
  });
  new ResizeObserver(redraw).observe(canvas);
  addControls(canvas, view, redraw);
  draw();
}
