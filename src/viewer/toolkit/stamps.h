// The textures of text and icons, kept while they are in use. It needs the OpenGL context.
#pragma once

#include <imgui.h>

#include <cstdint>

// White, with the shape in its alpha.
struct stamp {
    ImTextureID texture;
    ImVec2 size;
};

inline ImTextureID texture_id(unsigned texture) {
    return (ImTextureID)uintptr_t{texture}; // NOLINT(performance-no-int-to-ptr)
}

// As in lettering.h.
stamp text_stamp(const char *text, float size, float max_width, bool one_line);
stamp icon_stamp(const char *strokes, float side);

// Before each pass: frees some that the last one did not use.
void sweep_stamps();
void free_stamps();
