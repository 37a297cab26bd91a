/* What every C test includes: cmocka, comparisons of numbers, and seeded randomness. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* cmocka's fail() gives way to the program's, in support/error.h. */
#undef fail
#undef fail_msg
#define fail_msg(...) fail_at(__FILE__, __LINE__, __VA_ARGS__)
_Noreturn void fail_at(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Both fail on NaN. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
#define assert_at_most(actual, limit) check_at_most(actual, limit, #actual, __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *text,
                const char *file, int line);
void check_at_most(double actual, double limit, const char *text, const char *file, int line);

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define TEST(name) static void name(void **state __attribute__((unused)))

/* Uniform in [0, 1). The same seed gives the same numbers on every machine. */
double random_unit(uint64_t *seed);
/* Uniform on the sphere. */
void random_direction(uint64_t *seed, double dir[3]);

double distance3(const double a[3], const double b[3]);
