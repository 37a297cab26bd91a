// Draws a view of a square on a canvas, with WebGL2.
import { LIBRARY_GLSL } from "../built/library.js";

const VERTEX_SHADER = `
uniform vec2 extent;
uniform vec3 camera;
uniform vec3 stored;
out vec3 dir;
mat3 rotation(vec3 degrees) {
    vec3 c = cos(radians(degrees)), s = sin(radians(degrees));
    mat3 yaw = mat3(c.x, 0, s.x, 0, 1, 0, -s.x, 0, c.x);
    mat3 pitch = mat3(1, 0, 0, 0, c.y, s.y, 0, -s.y, c.y);
    return yaw * pitch * mat3(c.z, -s.z, 0, s.z, c.z, 0, 0, 0, 1);
}
void main() {
    gl_Position = vec4(4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0, 0.0, 1.0);
    dir = rotation(stored) * rotation(camera) * vec3(gl_Position.xy * extent, -1.0);
}`;

const FRAGMENT_SHADER = `${LIBRARY_GLSL}
uniform mediump sampler2D panorama;
in highp vec3 dir;
out mediump vec4 colour;
void main() {
    colour = qx_sample(panorama, dir);
}`;

/** @param {WebGL2RenderingContext} gl */
function useProgram(gl) {
  const program = gl.createProgram();
  /** @type {(stage: number, source: string) => void} */
  const attach = (stage, source) => {
    const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
    gl.shaderSource(shader, `#version 300 es\n${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  };
  attach(gl.VERTEX_SHADER, VERTEX_SHADER);
  attach(gl.FRAGMENT_SHADER, FRAGMENT_SHADER);
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost()) {
    throw new Error(`This browser cannot build the shader: ${gl.getProgramInfoLog(program)}`);
  }
  gl.useProgram(program);
  return program;
}

/** Clamped edges and mipmaps. */
function useTexture(/** @type {WebGL2RenderingContext} */ gl) {
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR_MIPMAP_LINEAR);
  const anisotropy = gl.getExtension("EXT_texture_filter_anisotropic");
  const names = gl.getExtension("WEBGL_debug_renderer_info");
  const renderer = String(gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  // quincunx.glsl says why llvmpipe goes without.
  if (anisotropy && !renderer.includes("llvmpipe")) {
    gl.texParameterf(gl.TEXTURE_2D, anisotropy.TEXTURE_MAX_ANISOTROPY_EXT, 4);
  }
  return texture;
}

export class Painter {
  /** @type {import("./media.js").Media | undefined} */
  #media;
  /** @type {WebGLProgram | undefined} */
  #program;
  /** @type {WebGLTexture | null} */
  #texture = null;
  #canvas;
  #gl;

  /**
   * @param {HTMLCanvasElement} canvas whose size comes from CSS
   * @param {() => void} restored asks for a new drawing
   */
  constructor(canvas, restored) {
    const gl = canvas.getContext("webgl2", { antialias: false, depth: false });
    if (!gl) throw new Error("This browser has no WebGL2, which the panorama needs.");
    this.#canvas = canvas;
    this.#gl = gl;
    this.largestSide = Number(gl.getParameter(gl.MAX_TEXTURE_SIZE) ?? 2048);
    // Phones take the context away from a page in the background.
    canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault();
      this.#program = undefined;
      this.#texture = null;
    });
    canvas.addEventListener("webglcontextrestored", () => {
      this.show(this.#media);
      restored();
    });
  }

  /** @param {import("./media.js").Media | undefined} media */
  show(media) {
    const gl = this.#gl;
    this.#media = media;
    if (gl.isContextLost()) return;
    this.#program ??= useProgram(gl);
    gl.deleteTexture(this.#texture);
    this.#texture = useTexture(gl);
    this.upload();
  }

  /** Takes the picture, or a video's present frame. */
  upload() {
    const gl = this.#gl;
    if (!this.#media || !this.#program) return;
    const { source, side, placement } = this.#media;
    gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, placement.border);
    gl.pixelStorei(gl.UNPACK_SKIP_ROWS, placement.border);
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, side, side, 0, gl.RGBA, gl.UNSIGNED_BYTE, source);
    gl.generateMipmap(gl.TEXTURE_2D);
  }

  /** @param {import("./controls.js").View} view */
  draw(view) {
    const [gl, canvas, program] = [this.#gl, this.#canvas, this.#program];
    if (!this.#media || !program) return gl.clear(gl.COLOR_BUFFER_BIT);
    const width = Math.max(Math.round(canvas.clientWidth * devicePixelRatio), 1);
    const height = Math.max(Math.round(canvas.clientHeight * devicePixelRatio), 1);
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    const scale = Math.tan((view.fov * Math.PI) / 360) / Math.max(width, height);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.uniform2f(gl.getUniformLocation(program, "extent"), width * scale, height * scale);
    const turns = { camera: view, stored: this.#media.placement.turn };
    for (const [name, { yaw, pitch, roll }] of Object.entries(turns)) {
      gl.uniform3f(gl.getUniformLocation(program, name), yaw, pitch, roll);
    }
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
}
