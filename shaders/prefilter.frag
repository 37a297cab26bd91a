// Bakes a changing sky on the GPU. Put this after quincunx.glsl and quincunx_lighting.glsl, and draw
// it over each level of a second square of the same size, down to 16 x 16.
uniform highp sampler2D sky; // a square with fresh mipmaps, whose side is a power of two
uniform highp float mip;     // the level that is being drawn
out highp vec4 colour;

void main() {
    colour = qx_prefilter(sky, gl_FragCoord.xy, mip);
}
