/* The XML namespaces that are read and written. Files may give them any prefix. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct xmp_namespace {
    const char *prefix, *uri;
    bool carried; /* its properties go from an input to its output */
} xmp_namespace;

/* Ends with a null prefix. */
extern const xmp_namespace xmp_namespaces[];

/* Null for one that is not in the table. */
const xmp_namespace *xmp_find_namespace(const char *uri, size_t length);

/* Whether an unknown namespace is one of those about the old pixels, or about their editing. */
bool xmp_is_stale(const char *uri, size_t length);

/* Each word of `starts` has a space after it. */
bool starts_with_any_word(const char *name, const char *starts);

/* Whether a property stays true when the pixels are moved, resized and encoded anew. */
bool xmp_is_carried(const xmp_namespace *space, const char *name);
