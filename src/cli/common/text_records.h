/* Splitting delimited text, in any usual encoding, into records and fields. The fields are ASCII:
 * typographic minus signs and spaces become plain ones, a degree sign becomes a space, and any
 * other character becomes '?'. */
#pragma once

#include <stdio.h>

#include "support/error.h"

enum {
    LONGEST_RECORD = 16384,
    MOST_FIELDS = 256
};

typedef enum text_encoding {
    ENCODING_UNKNOWN,
    ENCODING_BYTES, /* UTF-8, or else a Western code page */
    ENCODING_UTF16_LOW_FIRST,
    ENCODING_UTF16_HIGH_FIRST
} text_encoding;

/* Set `stream`, and zero the rest. */
typedef struct record_reader {
    FILE *stream;
    text_encoding encoding;
    int ahead[2], ahead_count; /* bytes that were read to find the encoding */
    bool after_return;
    long lines_read;

    long line; /* where the record starts, from 1 */
    bool ended;
    char text[LONGEST_RECORD];
} record_reader;

/* Reads one line into `text`, or several if quotes span them. At the end it sets `ended`. */
bool read_record(record_reader *reader, app_error *error);

/* The character that separates a record's fields: ';', '\t', ',' or ' ' for any white space. */
char find_separator(const char *record);

/* Splits in place, trims spaces and quotes, and drops empty fields at the end. Returns the
 * count. */
int split_record(char *record, char separator, char *fields[MOST_FIELDS]);
