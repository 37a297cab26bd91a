/* An empty folder for each test to work in, and pictures to put there. */
#pragma once

#include "support/check.h"

#include "pipeline/panorama.h"
#include "pipeline/save.h"

int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
#define IN_SCRATCH(test)                                                                           \
    cmocka_unit_test_setup_teardown(test, enter_scratch_folder, leave_scratch_folder)

/* Hidden ones too. */
int count_files(void);
void write_text(const char *path, const char *text);
void assert_file_holds(const char *path, const char *text);

/* Fails the test with the message of `error`, a variable where this is used. */
#define assert_ok(call) ((call) ? (void)0 : fail_msg("%s", error.message))

/* Smooth, and unlike in every channel. */
frame make_gradient(int width, int height, qx_sample_type type, qx_layout layout);

typedef struct save_options {
    int quality, border;
    qx_rotation stored; /* all zero means level */
    const carried_metadata *carried;
    const char *format; /* null for the path's */
} save_options;

/* Saves in the format of the path's extension. */
void save_as(const frame *pic, const char *path, save_options options);
