/* HEALPix sky maps in FITS binary tables, as a value and an alpha for each pixel. */
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "media/fits/fits_file.h"
#include "media/fits/healpix_order.h"
#include "pixels/samples.h"

enum {
    HEADER_BYTES = 1 << 20,
    CHUNK = 4096 /* values that are read at once */
};

static const double unseen = -1.6375e30; /* HEALPix's mark for a pixel with no data */

typedef struct sky_table {
    int64_t nside, values; /* there are fewer values than pixels if they are listed by index */
    bool nested, by_index;
    int column;
    double bad_value;
    size_t end; /* of its data in the file */
} sky_table;

/* Empty if the key is missing. */
static void read_text(fitsfile *fits, const char *key, char text[FLEN_VALUE]) {
    int status = 0;
    if (fits_read_key(fits, TSTRING, key, text, NULL, &status))
        text[0] = '\0';
}

static double read_number_or(fitsfile *fits, const char *key, double otherwise) {
    int status = 0;
    double value = 0;
    return fits_read_key(fits, TDOUBLE, key, &value, NULL, &status) ? otherwise : value;
}

static void read_column_name(fitsfile *fits, int column, char name[FLEN_VALUE]) {
    char key[FLEN_KEYWORD];
    snprintf(key, sizeof key, "TTYPE%d", column);
    read_text(fits, key, name);
}

static int count_columns(fitsfile *fits) {
    int count = 0, status = 0;
    fits_get_num_cols(fits, &count, &status);
    return count;
}

static const char *list_columns(fitsfile *fits, char list[256]) {
    size_t used = 0;
    list[0] = '\0';
    for (int column = 1; column <= count_columns(fits) && used < 256; column++) {
        char name[FLEN_VALUE];
        read_column_name(fits, column, name);
        used +=
            (size_t)snprintf(list + used, 256 - used, "%s%d %s", used ? ", " : "", column, name);
    }
    return list;
}

static bool refuse(app_error *error, const char *what, const char *detail) {
    return fail(error, ERROR_UNSUPPORTED, "%s%s, not a HEALPix map; healpy's write_map makes one",
                what, detail);
}

/* A map is the first extension. The error for any other file says what it holds. */
static bool find_table(fitsfile *fits, app_error *error) {
    int status = 0, axes = 0, kind = IMAGE_HDU;
    LONGLONG size[2] = {0, 1};
    fits_get_img_paramll(fits, 2, NULL, &axes, size, &status);
    if (fits_movabs_hdu(fits, 2, &kind, &status) == 0 && kind == IMAGE_HDU)
        fits_get_img_paramll(fits, 2, NULL, &axes, size, &status);
    if (status == 0 && kind != IMAGE_HDU)
        return true;
    if (axes == 0)
        return status == END_OF_FILE
                   ? refuse(error, "a FITS file with no data, or a truncated one", "")
                   : fits_check(status, error) && refuse(error, "an empty FITS image", "");
    char shape[96];
    snprintf(shape, sizeof shape, "%lld x %lld%s", size[0], size[1],
             axes > 2 ? " and more axes" : "");
    return refuse(error, "a FITS image of ", shape);
}

static bool read_scheme(fitsfile *fits, sky_table *table, app_error *error) {
    char ordering[FLEN_VALUE], kind[FLEN_VALUE], indexing[FLEN_VALUE], object[FLEN_VALUE],
        columns[256];
    read_text(fits, "ORDERING", ordering);
    read_text(fits, "PIXTYPE", kind);
    read_text(fits, "INDXSCHM", indexing);
    read_text(fits, "OBJECT", object);
    table->nested = strncasecmp(ordering, "NEST", 4) == 0;
    table->by_index = strcasecmp(indexing, "EXPLICIT") == 0 || strcasecmp(object, "PARTIAL") == 0;
    table->bad_value = read_number_or(fits, "BAD_DATA", unseen);
    if (table->nested || strcasecmp(ordering, "RING") == 0)
        return true;
    if (strcasecmp(ordering, "NUNIQ") == 0)
        return fail(error, ERROR_UNSUPPORTED,
                    "a multi-order HEALPix map; flatten it to one NSIDE first");
    if (strcasecmp(kind, "HEALPIX") == 0)
        return fail(error, ERROR_DAMAGED,
                    "a HEALPix map whose ORDERING is '%s'; set it to RING or NESTED", ordering);
    return refuse(error, "a FITS table with the columns ", list_columns(fits, columns));
}

static bool choose_column(fitsfile *fits, const char *wanted, sky_table *table, app_error *error) {
    const int first = table->by_index ? 2 : 1;
    table->column = !wanted ? first
                    : strspn(wanted, "0123456789") == strlen(wanted)
                        ? (int)fmin(strtod(wanted, NULL), 1000)
                        : 0;
    for (int column = count_columns(fits); wanted && column >= first; column--) {
        char name[FLEN_VALUE];
        read_column_name(fits, column, name);
        table->column = strcasecmp(name, wanted) == 0 ? column : table->column;
    }
    char columns[256];
    return (table->column >= first && table->column <= count_columns(fits)) ||
           fail(error, ERROR_UNSUPPORTED,
                "it has no column of values '%s'; give --column one of: %s", wanted ? wanted : "",
                list_columns(fits, columns));
}

static bool measure_table(fitsfile *fits, sky_table *table, app_error *error) {
    int status = 0, type = 0;
    LONGLONG rows = 0, repeat = 0, start = 0;
    fits_get_num_rowsll(fits, &rows, &status);
    fits_get_coltypell(fits, table->column, &type, &repeat, NULL, &status);
    fits_get_hduaddrll(fits, NULL, &start, NULL, &status);
    if (!fits_check(status, error))
        return false;
    if (type < TBYTE || type == TLOGICAL || type == TSTRING || type > TDOUBLE)
        return fail(error, ERROR_UNSUPPORTED,
                    "column %d does not hold plain numbers; choose another with --column",
                    table->column);
    const double values = (double)rows * (double)repeat,
                 bytes = (double)rows * read_number_or(fits, "NAXIS1", 0);
    const double nside = read_number_or(fits, "NSIDE", floor(sqrt(values / 12))),
                 pixels = 12 * nside * nside;
    if (!(nside >= 1 && nside <= 1 << 29 && nside == floor(nside) && bytes >= values &&
          bytes < 0x1p48) ||
        (table->by_index ? values > pixels : values != pixels) ||
        (table->nested && ((int64_t)nside & ((int64_t)nside - 1))))
        return fail(error, ERROR_DAMAGED,
                    "its %.0f values do not make a %s HEALPix map of NSIDE %g; check its header",
                    values, table->nested ? "NESTED" : "RING", nside);
    table->nside = (int64_t)nside;
    table->values = (int64_t)values;
    table->end = (size_t)start + (size_t)bytes;
    return true;
}

static bool describe(input_file *file, const char *column, sky_table *table, app_error *error) {
    fits_input input;
    const bool ok = fits_input_open(&input, file, HEADER_BYTES, false, error) &&
                    find_table(input.fits, error) && read_scheme(input.fits, table, error) &&
                    choose_column(input.fits, column, table, error) &&
                    measure_table(input.fits, table, error);
    fits_input_close(&input);
    return ok;
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    sky_table table;
    if (!describe(file, options->column, &table, error))
        return false;
    header->channels = 2;
    header->depth = DEPTH_FLOAT;
    header->sky_column = table.column;
    header->extras.is_complete = true; /* a table's column is chosen, and none is lost */
    tag_set_by_name(&header->tags, FAMILY_OURS, "Layout", "healpix");
    return header_set_size(header, table.nside, 12 * table.nside, options, error);
}

/* A column may hold many values in each row. */
static void read_run(fitsfile *fits, int column, int64_t first, int count, double *values,
                     int *status) {
    LONGLONG repeat = 1;
    double null = NAN;
    fits_get_coltypell(fits, column, NULL, &repeat, NULL, status);
    repeat = repeat > 0 ? repeat : 1;
    fits_read_col(fits, TDOUBLE, column, first / repeat + 1, first % repeat + 1, count, &null,
                  values, &(int){0}, status);
}

static bool is_mark(double value, double mark) {
    return fabs(value - mark) <= 1e-6 * fabs(mark); /* it may have been rounded to float */
}

/* Fills `sky`, in the file's own order, with NaN where there is no data. */
static bool read_values(fitsfile *fits, const sky_table *table, float *sky, app_error *error) {
    const int64_t pixels = 12 * table->nside * table->nside;
    for (int64_t i = 0; i < pixels; i++)
        sky[i] = NAN;
    int status = 0;
    fits_movabs_hdu(fits, 2, NULL, &status);
    for (int64_t first = 0; first < table->values && status == 0; first += CHUNK) {
        const int count = (int)(table->values - first < CHUNK ? table->values - first : CHUNK);
        double values[CHUNK], indices[CHUNK];
        read_run(fits, table->column, first, count, values, &status);
        if (table->by_index)
            read_run(fits, 1, first, count, indices, &status);
        for (int i = 0; i < count && status == 0; i++) {
            const double index = table->by_index ? indices[i] : (double)(first + i);
            if (!(index >= 0 && index < (double)pixels))
                return fail_damaged(error, "FITS", "a pixel's index is outside the map");
            if (fabs(values[i]) <= FLT_MAX && !is_mark(values[i], unseen) &&
                !is_mark(values[i], table->bad_value))
                sky[(int64_t)index] = (float)values[i];
        }
    }
    return fits_check(status, error);
}

static void arrange_by_face(const sky_table *table, const float *sky, const qx_image *image) {
    int64_t (*const index_of)(int64_t, int, int64_t, int64_t) =
        table->nested ? nested_index : ring_index;
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            const float value = sky[index_of(table->nside, y / image->width, x, y % image->width)];
            const float pixel[2] = {isnan(value) ? 0 : value, isnan(value) ? 0.0f : 1.0f};
            memcpy(qx_pixel_at(image, x, y), pixel, sizeof pixel);
        }
    }
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    (void)options;
    char column[16];
    snprintf(column, sizeof column, "%d", header->sky_column);
    sky_table table;
    media_header now = {.channels = 2, .depth = DEPTH_FLOAT};
    if (!describe(file, column, &table, error) ||
        !header_set_size(&now, table.nside, 12 * table.nside,
                         &(header_options){.max_pixels = INT64_MAX}, error) ||
        !header_check_same(header, &now, error))
        return false;
    fits_input input;
    float *sky = NULL;
    const bool ok = fits_input_open(&input, file, table.end, true, error) &&
                    (input.read >= table.end || fail_truncated(error)) &&
                    ((sky = calloc((size_t)now.width * (size_t)now.height, sizeof *sky)) ||
                     fail_memory(error)) &&
                    read_values(input.fits, &table, sky, error);
    fits_input_close(&input);
    if (ok)
        arrange_by_face(&table, sky, &pic->planes[0]);
    free(sky);
    return ok;
}

const codec_module quincunx_codec_module = {QX_VERSION,
                                            {.read_header = read_header, .decode = decode}};
