/* Results as JSON, in a form that is harmless on a terminal. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

/* A string of any bytes, such as a file's name: those that are not UTF-8 become U+FFFD. Null text
 * gives JSON's null. Like Jansson's own, it returns null if there is no memory. */
json_t *json_text(const char *text);

/* A number, or JSON's null if it is not finite. */
json_t *json_number(double value);

/* Writes `value` in ASCII, and releases it. Null stands for a failed allocation, and only that
 * makes it return false. */
bool write_json(FILE *stream, json_t *value);

/* The same on standard output. Returns the exit status. */
int print_json(json_t *value);
