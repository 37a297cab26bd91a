#include "cli/common/json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/common/report.h"
#include "support/text.h"

json_t *json_text(const char *text) {
    if (!text)
        return json_null();
    text_buffer valid = {0};
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t character = 0;
        const int length = utf8_read(text, (size_t)(end - text), &character);
        if (length)
            text_add_bytes(&valid, text, (size_t)length);
        else
            text_add(&valid, "\xef\xbf\xbd");
        text += length ? length : 1;
    }
    json_t *string = valid.failed ? NULL : json_string(valid.text ? valid.text : "");
    free(valid.text);
    return string;
}

json_t *json_number(double value) {
    return isfinite(value) ? json_real(value + 0.0) : json_null(); /* + 0.0 drops a zero's sign */
}

bool write_json(FILE *stream, json_t *value) {
    char *text =
        value ? json_dumps(value, JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(15))
              : NULL;
    json_decref(value);
    if (!text)
        return false;
    for (const char *c = text; *c; c++) {
        if (*c == 0x7f) /* the one control character that JSON need not escape */
            fputs("\\u007F", stream);
        else
            putc(*c, stream);
    }
    putc('\n', stream);
    free(text);
    return true;
}

int print_json(json_t *value) {
    return write_json(stdout, value)
               ? finish_standard_output()
               : report_error(&(app_error){ERROR_MEMORY, "out of memory; free some"});
}
