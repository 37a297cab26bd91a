/* Tags, credits and primaries, as OpenEXR attributes. */
#include <ImfDoubleAttribute.h>
#include <ImfIntAttribute.h>
#include <ImfStandardAttributes.h>

#include "media/openexr/exr_shared.h"

namespace {

const char author_name[] = "Artist"; /* not standard, but OpenImageIO's and so the usual one */

template <typename T> const T *find(const Imf::Header &header, const char *name) {
    const auto *attribute = header.findTypedAttribute<Imf::TypedAttribute<T>>(name);
    return attribute ? &attribute->value() : nullptr;
}

/* NaN if it is missing. */
double find_number(const Imf::Header &header, const char *name) {
    const auto *as_double = find<double>(header, name);
    const auto *as_float = find<float>(header, name);
    const auto *as_int = find<int>(header, name);
    return as_double ? *as_double : as_float ? *as_float : as_int ? double(*as_int) : NAN;
}

const char *find_text(const Imf::Header &header, const char *name) {
    const auto *text = find<std::string>(header, name);
    return text ? text->c_str() : "";
}

void read_tags(const Imf::Header &from, tag_set *tags) {
    for (int id = 0; id < TAG_COUNT; id++) {
        if (!(tag_kinds[id].family & FAMILY_EITHER))
            continue;
        const double number = find_number(from, tag_kinds[id].name);
        if (std::isnan(number))
            tag_set_by_name(tags, FAMILY_EITHER, tag_kinds[id].name,
                            find_text(from, tag_kinds[id].name));
        else
            snprintf(tags->text[id], sizeof tags->text[id], "%.15g", number);
    }
    if (const auto *envmap = find<Imf::Envmap>(from, "envmap"))
        tag_set_text(tags, TAG_ENVMAP, *envmap == Imf::ENVMAP_CUBE ? "cube" : "latlong");
}

/* utcOffset is UTC less local time, in seconds. */
void read_date(const Imf::Header &from, picture_credits *credits) {
    char date[48];
    const int length = snprintf(date, sizeof date, "%.19s", find_text(from, "capDate"));
    const double offset = find_number(from, "utcOffset");
    if (std::fabs(offset) < 86400) {
        const int minutes = int(std::lround(std::fabs(offset) / 60));
        snprintf(date + length, sizeof date - size_t(length), "%c%02d:%02d", offset > 0 ? '-' : '+',
                 minutes / 60, minutes % 60);
    }
    credits_set_date(credits, date);
}

/* All but those that are read, and those about how the pixels are stored or what stored them. */
void list_extras(const Imf::Header &from, extra_list *extras) {
    static const char known[] =
        " channels compression dataWindow displayWindow lineOrder pixelAspectRatio "
        "screenWindowCenter "
        "screenWindowWidth tiles type name version chunkCount dwaCompressionLevel preview "
        "wrapmodes "
        "xDensity XResolution YResolution ResolutionUnit Orientation Software envmap "
        "chromaticities adoptedNeutral capDate utcOffset latitude longitude "
        "altitude owner Artist ";
    for (auto each = from.begin(); each != from.end(); ++each) {
        tag_set unused = {};
        if (!strstr(known, (" " + std::string(each.name()) + " ").c_str()) &&
            !strstr(each.name(), "ImageHistory") &&
            !tag_set_by_name(&unused, FAMILY_EITHER, each.name(), ""))
            extras_add(extras, EXTRA_METADATA, "attribute '%s'", each.name());
    }
    extras->is_complete = true;
}

void write_credits(const picture_credits &credits, Imf::Header &to) {
    if (credits.author)
        to.insert(author_name, Imf::StringAttribute(credits.author));
    if (credits.copyright)
        Imf::addOwner(to, credits.copyright);
    if (*credits.date) {
        char date[20];
        const char *zone = credits_exif_date(&credits, date);
        Imf::addCapDate(to, date);
        if (*zone)
            Imf::addUtcOffset(
                to, float((*zone == '-' ? 60 : -60) * (60 * atoi(zone + 1) + atoi(zone + 4))));
    }
    if (credits.has_location) {
        Imf::addLatitude(to, float(credits.latitude));
        Imf::addLongitude(to, float(credits.longitude));
    }
    if (credits.has_altitude)
        Imf::addAltitude(to, float(credits.altitude));
}

} // namespace

bool exr_read_attributes(const Imf::Header &from, media_header *header, app_error *error) {
    read_tags(from, &header->tags);
    list_extras(from, &header->extras);
    if (const auto *c = find<Imf::Chromaticities>(from, "chromaticities")) {
        const float xy[8] = {c->red.x,  c->red.y,  c->green.x, c->green.y,
                             c->blue.x, c->blue.y, c->white.x, c->white.y};
        memcpy(header->colour.primaries, xy, sizeof xy);
    }
    picture_credits *credits = &header->credits;
    read_date(from, credits);
    credits_set_location(credits, find_number(from, "latitude"), find_number(from, "longitude"));
    credits_set_altitude(credits, find_number(from, "altitude"));
    return credits_set_text(&credits->author, find_text(from, author_name), SIZE_MAX, error) &&
           credits_set_text(&credits->copyright, find_text(from, "owner"), SIZE_MAX, error);
}

void exr_write_attributes(const encode_options *options, Imf::Header &to) {
    for (int id = 0; id < TAG_COUNT; id++) {
        const char *name = tag_kinds[id].name;
        double number = 0;
        if (!has_tag(&options->tags, tag_id(id)))
            continue;
        if (!tag_get_number(&options->tags, tag_id(id), &number))
            to.insert(name, Imf::StringAttribute(options->tags.text[id]));
        else if (strstr(name, "Degrees"))
            to.insert(name, Imf::DoubleAttribute(number));
        else
            to.insert(name, Imf::IntAttribute(int(number)));
    }
    const float *xy = options->primaries;
    if (options->has_primaries)
        Imf::addChromaticities(to,
                               {{xy[0], xy[1]}, {xy[2], xy[3]}, {xy[4], xy[5]}, {xy[6], xy[7]}});
    write_credits(options->credits, to);
}
