/* Decodes a picture on every thread, and does nothing with it. Usage: bench_decode FILE */
#include <stdio.h>

#include "media/reader.h"

int main(int count, char **arguments) {
    if (count != 2)
        return 2;
    media_reader reader = {0};
    frame pic = {0};
    app_error error;
    const bool done = reader_open(&reader, arguments[1], &(reader_options){0}, &error) &&
                      reader_read(&reader, &(decode_options){0}, &pic, &error);
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    frame_free(&pic);
    reader_close(&reader);
    return !done;
}
