#include "cli/common/text_records.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static int next_byte(record_reader *reader) {
    return reader->ahead_count > 0 ? reader->ahead[--reader->ahead_count] : getc(reader->stream);
}

static void put_back(record_reader *reader, int byte) {
    reader->ahead[reader->ahead_count++] = byte;
}

/* UTF-16 shows by its byte-order mark, or by the zero in its first character. */
static void find_encoding(record_reader *reader) {
    const int first = next_byte(reader), second = next_byte(reader);
    reader->encoding = (first == 0xff && second == 0xfe) || (first > 0 && second == 0)
                           ? ENCODING_UTF16_LOW_FIRST
                       : (first == 0xfe && second == 0xff) || (first == 0 && second > 0)
                           ? ENCODING_UTF16_HIGH_FIRST
                           : ENCODING_BYTES;
    put_back(reader, second);
    put_back(reader, first);
}

/* A byte that does not start valid UTF-8 stands for itself. */
static int next_code_point(record_reader *reader) {
    const int first = next_byte(reader);
    if (reader->encoding != ENCODING_BYTES) {
        const int second = next_byte(reader);
        if (first == EOF || second == EOF)
            return first == EOF ? EOF : '?';
        return reader->encoding == ENCODING_UTF16_LOW_FIRST ? second << 8 | first
                                                            : first << 8 | second;
    }
    const int following = first >= 0xf0 ? 3 : first >= 0xe0 ? 2 : first >= 0xc2 ? 1 : 0;
    int code = following ? first & (0x3f >> following) : first;
    for (int i = 0; i < following; i++) {
        const int byte = next_byte(reader);
        if (byte < 0x80 || byte >= 0xc0) {
            put_back(reader, byte);
            return first;
        }
        code = code << 6 | (byte & 0x3f);
    }
    return code;
}

static int next_character(record_reader *reader) {
    const int code = next_code_point(reader);
    switch (code) {
    case 0x2212: /* minus sign */
    case 0x2013: /* en dash */
        return '-';
    case 0xa0:   /* no-break space */
    case 0x202f: /* its narrow form */
    case 0xb0:   /* degree sign */
    case 0xfeff: /* byte-order mark */
    case 0x200b: /* zero-width space */
    case 0x1a:   /* DOS's end of file */
        return ' ';
    default:
        return code >= 0x7f ? '?' : code;
    }
}

/* A quote opens only at the start of a field, so that one in a name or for seconds of arc does
 * not. */
static bool toggles_quoting(const char *start, const char *at, bool quoted) {
    return *at == '"' && (quoted || at == start || strchr(",;\t \"", at[-1]));
}

/* A spreadsheet's error, as in "#N/A,12.5", is a bad value and not a comment. */
static bool starts_with_error_cell(const char *line) {
    line += strspn(line, " \t");
    const size_t code = strspn(line, "#/!?0ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
                 gap = strspn(line + code, ",;\t \"");
    return code > 1 && gap > 0 && line[code + gap] && strchr("#+-.0123456789", line[code + gap]) &&
           (line[1] != '#' || line[code] != ' ');
}

bool read_record(record_reader *reader, app_error *error) {
    if (reader->encoding == ENCODING_UNKNOWN)
        find_encoding(reader);
    reader->line = reader->lines_read + 1;
    size_t length = 0;
    bool quoted = false, comment = false, blank = true;
    int character;
    while ((character = next_character(reader)) != EOF) {
        const bool second_half = character == '\n' && reader->after_return;
        reader->after_return = character == '\r';
        if (second_half)
            continue;
        const bool line_ends = character == '\n' || character == '\r';
        reader->lines_read += line_ends;
        if (line_ends && !quoted)
            break;
        if (character < ' ' && character != '\t' && !line_ends)
            return fail(error, ERROR_FORMAT, "line %ld: this is not text; save the list as CSV",
                        reader->line);
        if (length + 1 == sizeof reader->text)
            return fail(error, ERROR_LIMIT, "line %ld: longer than %d characters", reader->line,
                        LONGEST_RECORD - 1);
        reader->text[length] = (char)(line_ends ? ' ' : character);
        comment |= character == '#' && blank;
        blank &= character == ' ' || character == '\t';
        quoted ^= !comment && toggles_quoting(reader->text, reader->text + length, quoted);
        length++;
    }
    reader->text[length] = '\0';
    if (comment && !starts_with_error_cell(reader->text))
        reader->text[0] = '\0';
    reader->ended = character == EOF && length == 0;
    if (ferror(reader->stream))
        return fail(error, ERROR_READ, "cannot read: %s", strerror(errno));
    return !quoted || fail(error, ERROR_DAMAGED, "line %ld: a quote is never closed", reader->line);
}

/* The first of `marks` that is outside quotes, or else the end. */
static size_t span_to(const char *text, const char *marks) {
    const char *at = text;
    for (bool quoted = false; *at && (quoted || !strchr(marks, *at)); at++)
        quoted ^= toggles_quoting(text, at, quoted);
    return (size_t)(at - text);
}

static bool contains(const char *record, const char *marks) {
    return record[span_to(record, marks)] != '\0';
}

/* As in "10,5 20,25": two words, each with at most one comma, and that between digits. */
static bool has_decimal_commas(const char *record) {
    int word_count = 0;
    for (const char *at = record + strspn(record, " \t"); *at;
         at += strspn(at, " \t"), word_count++) {
        const size_t length = strcspn(at, " \t");
        const char *comma = memchr(at, ',', length);
        if (comma && (comma == at || !isdigit(comma[-1]) || !isdigit(comma[1]) ||
                      memchr(comma + 1, ',', length - (size_t)(comma + 1 - at))))
            return false;
        at += length;
    }
    return word_count == 2;
}

char find_separator(const char *record) {
    record += strspn(record, " ");
    if (contains(record, ";"))
        return ';';
    const size_t tab = span_to(record, "\t");
    if (record[tab] && record[tab + strspn(record + tab, " \t")] &&
        (tab == 0 || record[tab - 1] != ','))
        return '\t';
    return contains(record, ",") && !has_decimal_commas(record) ? ',' : ' ';
}

static char *trim(char *field) {
    field += strspn(field, " \t\"'");
    size_t length = strlen(field);
    while (length > 0 && strchr(" \t\"", field[length - 1]))
        length--;
    field[length] = '\0';
    return field;
}

int split_record(char *record, char separator, char *fields[MOST_FIELDS]) {
    const char marks[3] = {separator, separator == ' ' ? '\t' : '\0', '\0'};
    int count = 0;
    for (bool more = true; more && count < MOST_FIELDS;) {
        if (separator == ' ')
            record += strspn(record, marks);
        char *end = record + span_to(record, marks);
        more = *end != '\0';
        *end = '\0';
        fields[count++] = trim(record);
        record = end + more;
    }
    while (count > 0 && !*fields[count - 1])
        count--;
    return count;
}
