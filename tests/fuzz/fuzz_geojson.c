/* Any bytes, as GeoJSON. However odd the shapes, tracing must end, and give only finite numbers. */
#include <string.h>

#include "fuzz.h"
#include "map/geojson.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const map_view view = {QX_PROJECTION_QUINCUNX,
                           qx_rotation_from_angles(0, size % 2 ? 30 : 0, 0)};
    char *svg = NULL;
    size_t length = 0;
    FILE *stream = open_bytes(bytes, size), *out = open_memstream(&svg, &length);
    app_error error;
    require(out);
    require(draw_geojson(stream, &view, out, (notice_sink){0}, &error) || error.kind != ERROR_NONE);
    fclose(stream);
    fclose(out);
    require(!strstr(svg, "nan") && !strstr(svg, "inf"));
    free(svg);
    return 0;
}
