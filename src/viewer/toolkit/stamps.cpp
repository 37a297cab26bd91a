#include "viewer/toolkit/stamps.h"

#include <glad/gl.h>

#include <cstdlib>
#include <map>
#include <string>
#include <tuple>

#include "viewer/toolkit/lettering.h"

namespace {

constexpr size_t most_kept = 400;

enum class kind {
    wrapped,
    one_line,
    icon
};

struct kept {
    GLuint texture;
    ImVec2 size;
    bool used;
};

std::map<std::tuple<kind, float, int, std::string>, kept> cache;

kept upload(bitmap from) {
    static const GLint white[4] = {GL_ONE, GL_ONE, GL_ONE, GL_RED};
    kept made{0, ImVec2(float(from.width), float(from.height)), true};
    glGenTextures(1, &made.texture);
    glBindTexture(GL_TEXTURE_2D, made.texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, white);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, from.stride);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, from.width, from.height, 0, GL_RED, GL_UNSIGNED_BYTE,
                 from.pixels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    std::free(from.pixels);
    return made;
}

stamp find(kind what, const char *text, float size, int width) {
    kept &found = cache[{what, size, width, text}];
    if (!found.texture)
        found =
            upload(what == kind::icon ? lettering_icon(text, width)
                                      : lettering_text(text, size, width, what == kind::one_line));
    found.used = true;
    return {texture_id(found.texture), found.size};
}

} // namespace

stamp text_stamp(const char *text, float size, float max_width, bool one_line) {
    return find(one_line ? kind::one_line : kind::wrapped, text, size, int(max_width));
}

stamp icon_stamp(const char *strokes, float side) {
    return find(kind::icon, strokes, side, int(side));
}

void sweep_stamps() {
    const bool is_full = cache.size() > most_kept;
    for (auto each = cache.begin(); each != cache.end();) {
        if (is_full && !each->second.used) {
            glDeleteTextures(1, &each->second.texture);
            each = cache.erase(each);
        } else {
            (each++)->second.used = false;
        }
    }
}

void free_stamps() {
    for (auto &each : cache)
        glDeleteTextures(1, &each.second.texture);
    cache.clear();
}
