/** The library, its lighting and ../shaders/sky.glsl. `make npm` writes sky.js. */
export const SKY_GLSL: string;
export const SKY_WGSL: string;
