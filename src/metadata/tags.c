#include "metadata/tags.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const tag_kind tag_kinds[TAG_COUNT] = {
    [TAG_LAYOUT] = {"Layout", FAMILY_OURS, false},
    [TAG_VERSION] = {"Version", FAMILY_OURS, true},
    [TAG_HEADING] = {"HeadingDegrees", FAMILY_OURS, true},
    [TAG_YAW] = {"YawDegrees", FAMILY_OURS, true},
    [TAG_PITCH] = {"PitchDegrees", FAMILY_OURS, true},
    [TAG_ROLL] = {"RollDegrees", FAMILY_OURS, true},
    [TAG_BORDER] = {"BorderPixels", FAMILY_OURS, true},
    [TAG_PROJECTION_TYPE] = {"ProjectionType", FAMILY_GPANO, false},
    [TAG_USE_VIEWER] = {"UsePanoramaViewer", FAMILY_GPANO, false},
    [TAG_CROP_WIDTH] = {"CroppedAreaImageWidthPixels", FAMILY_GPANO, true},
    [TAG_CROP_HEIGHT] = {"CroppedAreaImageHeightPixels", FAMILY_GPANO, true},
    [TAG_CROP_LEFT] = {"CroppedAreaLeftPixels", FAMILY_GPANO, true},
    [TAG_CROP_TOP] = {"CroppedAreaTopPixels", FAMILY_GPANO, true},
    [TAG_FULL_WIDTH] = {"FullPanoWidthPixels", FAMILY_GPANO, true},
    [TAG_FULL_HEIGHT] = {"FullPanoHeightPixels", FAMILY_GPANO, true},
    [TAG_POSE_HEADING] = {"PoseHeadingDegrees", FAMILY_GPANO, true},
    [TAG_POSE_PITCH] = {"PosePitchDegrees", FAMILY_GPANO, true},
    [TAG_POSE_ROLL] = {"PoseRollDegrees", FAMILY_GPANO, true},
    [TAG_VIEW_HEADING] = {"InitialViewHeadingDegrees", FAMILY_EITHER, true},
    [TAG_VIEW_PITCH] = {"InitialViewPitchDegrees", FAMILY_EITHER, true},
    [TAG_VIEW_ROLL] = {"InitialViewRollDegrees", FAMILY_EITHER, true},
    [TAG_VIEW_FOV] = {"InitialHorizontalFOVDegrees", FAMILY_EITHER, true},
    [TAG_SPHERICAL] = {"Spherical", FAMILY_VIDEO, false},
    [TAG_STEREO] = {"StereoMode", FAMILY_VIDEO, false},
    [TAG_POSE_YAW] = {"PoseYawDegrees", FAMILY_VIDEO, true},
    [TAG_ENVMAP] = {"Envmap", FAMILY_OTHER, false},
    [TAG_CAMERA] = {"Model", FAMILY_OTHER, false},
    [TAG_FOCAL_LENGTH] = {"FocalLength", FAMILY_OTHER, true},
    [TAG_DIRECTION] = {"GPSImgDirection", FAMILY_OTHER, true},
};

bool tag_set_by_name(tag_set *tags, tag_family family, const char *name, const char *value) {
    static const char spaces[] = " \t\r\n";
    for (int id = 0; id < TAG_COUNT; id++) {
        if (!(tag_kinds[id].family & family) || strcmp(name, tag_kinds[id].name) != 0)
            continue;
        value += strspn(value, spaces);
        size_t length = strnlen(value, sizeof tags->text[id] - 1);
        while (length > 0 && strchr(spaces, value[length - 1]))
            length--;
        /* No real value needs more than ASCII, and messages quote the others. */
        for (size_t i = 0; i < length; i++)
            tags->text[id][i] = (char)(value[i] >= ' ' && value[i] <= '~' ? value[i] : '?');
        tags->text[id][length] = '\0';
        return true;
    }
    return false;
}

void tag_set_text(tag_set *tags, tag_id id, const char *text) {
    snprintf(tags->text[id], sizeof tags->text[id], "%s", text);
}

/* XMP's numbers have no exponent. */
void tag_set_number(tag_set *tags, tag_id id, double value) {
    char *text = tags->text[id];
    snprintf(text, sizeof tags->text[id], "%.8f", round(value * 1e8) / 1e8 + 0.0);
    size_t length = strlen(text);
    while (text[length - 1] == '0')
        length--;
    text[length - (text[length - 1] == '.')] = '\0';
}

bool tag_get_number(const tag_set *tags, tag_id id, double *value) {
    char text[sizeof tags->text[id]], *end = NULL;
    memcpy(text, tags->text[id], sizeof text);
    char *comma = strchr(text, ','); /* some phones write their language's decimal mark */
    if (comma)
        *comma = '.';
    const double number = strtod(text, &end);
    if (end == text || *end || !(fabs(number) < 1e9))
        return false;
    *value = number;
    return true;
}
