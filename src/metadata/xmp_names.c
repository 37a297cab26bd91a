#include "metadata/xmp_names.h"

#include <string.h>

#include "metadata/xmp.h"

const char *const gain_field_names[GAIN_FIELD_COUNT] = {
    "GainMapMin", "GainMapMax",     "Gamma",         "OffsetSDR",
    "OffsetHDR",  "HDRCapacityMin", "HDRCapacityMax"};

const xmp_namespace xmp_namespaces[] = {
    {"rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#", false},
    {"xml", "http://www.w3.org/XML/1998/namespace", false},
    {"quincunx", "urn:x-quincunx:1", false},
    {"GPano", "http://ns.google.com/photos/1.0/panorama/", false},
    {"GSpherical", "http://ns.google.com/videos/1.0/spherical/", false},
    {"GImage", "http://ns.google.com/photos/1.0/image/", false},
    {"hdrgm", "http://ns.adobe.com/hdr-gain-map/1.0/", false},
    {"Container", "http://ns.google.com/photos/1.0/container/", false},
    {"Item", "http://ns.google.com/photos/1.0/container/item/", false},
    {"tiff", "http://ns.adobe.com/tiff/1.0/", false},
    {"dc", "http://purl.org/dc/elements/1.1/", true},
    {"xmp", "http://ns.adobe.com/xap/1.0/", true},
    {"xmpRights", "http://ns.adobe.com/xap/1.0/rights/", true},
    {"photoshop", "http://ns.adobe.com/photoshop/1.0/", true},
    {"exif", "http://ns.adobe.com/exif/1.0/", true},
    {"exifEX", "http://cipa.jp/exif/1.0/", true},
    {"aux", "http://ns.adobe.com/exif/1.0/aux/", true},
    {"lr", "http://ns.adobe.com/lightroom/1.0/", true},
    {"Iptc4xmpCore", "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/", true},
    {"Iptc4xmpExt", "http://iptc.org/std/Iptc4xmpExt/2008-02-29/", true},
    {"plus", "http://ns.useplus.org/ldf/xmp/1.0/", true},
    {"cc", "http://creativecommons.org/ns#", true},
    {0},
};

const xmp_namespace *xmp_find_namespace(const char *uri, size_t length) {
    for (const xmp_namespace *space = xmp_namespaces; space->prefix; space++)
        if (strlen(space->uri) == length && memcmp(space->uri, uri, length) == 0)
            return space;
    return NULL;
}

bool starts_with_any_word(const char *name, const char *starts) {
    for (size_t length; (length = strcspn(starts, " ")) > 0; starts += length + 1)
        if (strncmp(name, starts, length) == 0)
            return true;
    return false;
}

bool xmp_is_stale(const char *uri, size_t length) {
    return length == 0 ||
           starts_with_any_word(
               uri, "http://ns.adobe.com/xap/1.0/mm/ http://ns.adobe.com/xap/1.0/sType/ "
                    "http://ns.adobe.com/camera-raw- http://ns.adobe.com/xmp/note/ "
                    "http://www.gimp.org/xmp/ http://darktable.sf.net/ ");
}

bool xmp_is_carried(const xmp_namespace *space, const char *name) {
    if (strcmp(space->prefix, "GPano") == 0) /* how it was taken */
        return starts_with_any_word(name, "CaptureSoftware StitchingSoftware FirstPhotoDate "
                                          "LastPhotoDate SourcePhotosCount ExposureLockUsed ");
    if (strcmp(space->prefix, "tiff") == 0)
        return starts_with_any_word(name, "Artist Copyright DateTime ImageDescription Make Model ");
    return space->carried &&
           !starts_with_any_word(name,
                                 "format Thumbnails ColorMode ColorSpace ICCProfile TextLayers "
                                 "DocumentAncestors LegacyIPTCDigest NativeDigest Pixel Compo "
                                 "Compressed FocalPlane SubjectArea SubjectLocation MakerNote "
                                 "GPSImgDirection ImageRegion MaxAvail Gamma ");
}
