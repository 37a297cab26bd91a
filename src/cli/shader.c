/* quincunx shader: prints the shader library. */
#include <stdio.h>

#include "cli/command.h"
#include "cli/common/report.h"
#include "embedded/quincunx_gdshaderinc.h"
#include "embedded/quincunx_glsl.h"
#include "embedded/quincunx_hlsl.h"
#include "embedded/quincunx_lighting_gdshaderinc.h"
#include "embedded/quincunx_lighting_glsl.h"
#include "embedded/quincunx_lighting_hlsl.h"
#include "embedded/quincunx_lighting_metal.h"
#include "embedded/quincunx_lighting_vulkan_glsl.h"
#include "embedded/quincunx_lighting_wgsl.h"
#include "embedded/quincunx_metal.h"
#include "embedded/quincunx_vulkan_glsl.h"
#include "embedded/quincunx_wgsl.h"

/* One file serves as both GLSL and ESSL. */
static const char *const dialects[] = {"glsl", "essl", "vulkan", "hlsl",
                                       "msl",  "wgsl", "godot",  NULL};
#define IN_EACH_DIALECT(name)                                                                      \
    {                                                                                              \
        name##_glsl, name##_glsl, name##_vulkan_glsl, name##_hlsl, name##_metal, name##_wgsl,      \
            name##_gdshaderinc                                                                     \
    }
static const char *const sources[] = IN_EACH_DIALECT(quincunx);
static const char *const lighting_sources[] = IN_EACH_DIALECT(quincunx_lighting);

static int run(const command *self, int count, char **arguments) {
    int dialect = 0, status = STATUS_OK;
    bool lighting = false;
    const flag flags[] = {
        {"dialect", "NAME", "The shading language; glsl by default.", parse_choice, &dialect,
         .choices = dialects},
        {"lighting", NULL, "Add the lookups for baked light, and light sampling.",
         .value = &lighting},
        {0},
    };
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (count > 0)
        return report_usage("shader takes no argument such as '%s'; choose a language with "
                            "--dialect, and save the output with '> FILE'",
                            arguments[0]);
    fputs(sources[dialect], stdout);
    if (lighting)
        printf("\n%s", lighting_sources[dialect]);
    return finish_standard_output();
}

const command shader_command = {
    "shader", "Print the shader library, to paste into a renderer",
    "Usage: quincunx shader [--dialect NAME] [--lighting]\n\n"
    "Prints the maps and seamless sampling as shader source. Its first comment lists\n"
    "the functions, the axes and the sampler state that they need.\n",
    run};
