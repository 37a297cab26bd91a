/** quincunx.glsl, without its comments. `make npm` writes library.js. */
export const LIBRARY_GLSL: string;
