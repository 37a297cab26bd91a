/* Drives a fuzz target without libFuzzer, the same way on every run: each file that is named, every
 * prefix of it, and copies with a few bytes changed. */
#include <string.h>

#include "support/check.h"

#include "fuzz.h"

enum {
    LARGEST_SEED = 1 << 16,
    MUTATIONS = 300
};

/* The copy has no spare room, so that the sanitizers see a read past its end. */
static void run(const uint8_t *seed, size_t size, int changes, uint64_t *random) {
    static const uint8_t edges[] = {0, 1, 0x7f, 0x80, 0xff, '9', '-', '<'};
    uint8_t *copy = malloc(size);
    require(copy);
    memcpy(copy, seed, size);
    for (int i = 0; i < changes; i++) {
        const size_t at = (size_t)(random_unit(random) * (double)size);
        const uint8_t value = (uint8_t)(random_unit(random) * 256);
        copy[at] = random_unit(random) < 0.5 ? value : edges[value % sizeof edges];
    }
    LLVMFuzzerTestOneInput(copy, size);
    free(copy);
}

int main(int count, char **paths) {
    static uint8_t seed[LARGEST_SEED];
    require(count > 1);
    for (int i = 1; i < count; i++) {
        FILE *file = fopen(paths[i], "rb");
        require(file);
        const size_t size = fread(seed, 1, sizeof seed, file);
        fclose(file);
        require(size > 0);
        fprintf(stderr, "%s\n", paths[i]);
        uint64_t random = size;
        for (size_t length = 1; length <= size; length++)
            run(seed, length, 0, &random);
        for (int turn = 0; turn < MUTATIONS; turn++)
            run(seed, size, 1 + turn % 4, &random);
    }
    return 0;
}
