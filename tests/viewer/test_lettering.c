/* Text in other scripts, against what their writing systems require. It needs DejaVu Sans, Lohit
 * Devanagari and WenQuanYi Micro Hei, or fonts that cover as much. */
#include <stdlib.h>

#include "support/check.h"
#include "viewer/toolkit/lettering.h"

enum {
    SIZE = 40
};

/* The box round the ink, and how much of it lies in each half of that. */
typedef struct ink {
    int width, height;
    double left, right;
} ink;

static ink ink_of(const char *text, int max_width) {
    const bitmap drawn = lettering_text(text, SIZE, max_width, false);
    int left = drawn.width, right = 0, top = drawn.height, bottom = 0;
    for (int i = 0; i < drawn.stride * drawn.height; i++) {
        const int x = i % drawn.stride, y = i / drawn.stride;
        if (drawn.pixels[i] < 128)
            continue;
        left = x < left ? x : left, right = x >= right ? x + 1 : right;
        top = y < top ? y : top, bottom = y + 1;
    }
    ink found = {right - left, bottom - top, 0, 0};
    for (int i = 0; i < drawn.stride * drawn.height; i++)
        *(2 * (i % drawn.stride) < left + right ? &found.left : &found.right) += drawn.pixels[i];
    free(drawn.pixels);
    return found;
}

static ink line(const char *text) {
    return ink_of(text, 2000);
}

TEST(chinese_is_no_box) {
    const ink one = line("一"); /* a single level stroke */
    assert_at_most(one.height, SIZE / 5.0);
    assert_true(one.width > SIZE / 2);
}

TEST(hindi_forms_its_conjuncts) {
    /* Three characters, which make one letter no wider than either of the two in it. */
    assert_at_most(line("क्ष").width, 0.7 * line("कष").width);
}

TEST(hebrew_runs_from_the_right) {
    const ink word = line("י   ש"); /* a tiny yod, and then a wide shin */
    assert_true(word.left > 2 * word.right);
}

TEST(arabic_letters_join) {
    /* Alone, each beh is a wide bowl. Joined, all but the last are a short tooth. */
    assert_at_most(line("ببببب").width, 0.6 * 5 * line("ب").width);
}

TEST(markup_stays_text) {
    assert_true(line("<b>x</b>").width > 5 * line("x").width);
}

TEST(any_bytes_can_be_drawn_and_keep_to_the_width) {
    uint64_t seed = 4;
    for (int trial = 0; trial < 20; trial++) {
        char text[80] = {0};
        for (size_t i = 0; i < sizeof text - 1; i++)
            text[i] = (char)(10 + (int)(246 * random_unit(&seed)));
        const bitmap cut = lettering_text(text, SIZE, 300, true);
        assert_at_most(cut.width, 300);
        assert_at_most(cut.height, 2 * SIZE);
        free(cut.pixels);
        const ink wrapped = ink_of(text, 300);
        assert_at_most(wrapped.width, 300);
        assert_true(wrapped.height > 4 * SIZE);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chinese_is_no_box),
        cmocka_unit_test(hindi_forms_its_conjuncts),
        cmocka_unit_test(hebrew_runs_from_the_right),
        cmocka_unit_test(arabic_letters_join),
        cmocka_unit_test(markup_stays_text),
        cmocka_unit_test(any_bytes_can_be_drawn_and_keep_to_the_width),
    };
    lettering_start();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    lettering_stop();
    return failures;
}
