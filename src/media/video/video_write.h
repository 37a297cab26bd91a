/* The writing half of the codec's functions. See media/codec.h. */
#pragma once

#include "media/codec.h"

void video_choose_siting(const char *format, video_settings settings, plane_sampling *sampling);
bool video_write_frame(void **state, const frame *pic, const encode_options *options, FILE *stream,
                       app_error *error);
void video_close_output(void *state);
