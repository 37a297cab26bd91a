// probe.frag, over quincunx.metal on the CPU. Reads texels and then queries from standard input,
// and writes the answers to standard output. The argument is the texture's side.
#include <stdio.h>
#include <stdlib.h>

#include "quincunx.metal"
#include "quincunx.metal" // a second time is harmless

float3 metal::given_dfdx, metal::given_dfdy;

static float4 pad(float2 xy, float z) {
    return {xy.x, xy.y, z, 0};
}

int main(int, char **arguments) {
    static float4 texels[2 * 256 * 256];
    const texture2d<float> tex = {texels, unsigned(atoi(arguments[1]))};
    size_t count = 0;
    for (size_t side = tex.width; side > 0; side /= 2)
        count += side * side;
    if (fread(texels, sizeof *texels, count, stdin) != count)
        return 1;
    const sampler smp = {};
    for (float4 query[3]; fread(query, sizeof query, 1, stdin) == 1;) {
        const float4 asked = query[0], dx = query[1], dy = query[2];
        const float3 dir = qx_uv_to_dir(asked.xy);
        given_dfdx = dx.xyz;
        given_dfdy = dy.xyz;
        const float4 answers[] = {qx_sample(tex, smp, asked.xyz),
                                  pad(qx_dir_to_uv(asked.xyz), 0),
                                  pad(dir.xy, dir.z),
                                  pad(qx_wrap_uv(asked.xy), 0),
                                  {qx_texel_solid_angle(asked.x), 0, 0, 0},
                                  qx_sample_grad(tex, smp, asked.xyz, dx.xyz, dy.xyz),
                                  qx_sample_lod(tex, smp, asked.xyz, dx.w),
                                  qx_sample_bicubic(tex, smp, asked.xyz),
                                  qx_sample_bordered(tex, smp, asked.xyz, dy.w, dx.w),
                                  qx_sample_rough(tex, smp, asked.xyz, dx.w),
                                  qx_sample_diffuse(tex, smp, asked.xyz),
                                  asked.w == 11 ? qx_sample_light(tex, smp, asked.xy) : dx,
                                  {qx_light_pdf(tex, smp, asked.xyz), 0, 0, 0},
                                  asked.w == 13 ? qx_prefilter(tex, smp, asked.xy, dx.w) : dx};
        fwrite(&answers[int(asked.w)], sizeof(float4), 1, stdout);
    }
}
