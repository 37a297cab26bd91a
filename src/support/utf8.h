/* UTF-8 from files and their names, which may be in any state. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Reads one character and returns its length in bytes, or 0 if it is not valid UTF-8. */
int utf8_read(const char *text, size_t size, uint32_t *character);

/* Whether a terminal would act on this character, and not just show it. */
bool is_control_character(uint32_t character);

/* Replaces each control character, and each byte that is not UTF-8, with '?'. */
void make_harmless(char *text);
