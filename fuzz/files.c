/* The libFuzzer side of files.rs. PRV_FUZZ_TARGET says whether the bytes are dates or a file. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef size_t Mutate(uint8_t *bytes, size_t count, size_t room);

Mutate LLVMFuzzerMutate;
void fuzz_read(const uint8_t *bytes, size_t count, bool is_dates);
size_t fuzz_mutate(uint8_t *bytes, size_t count, size_t room, uint32_t seed, Mutate *mutate);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count) {
    const char *target = getenv("PRV_FUZZ_TARGET");
    fuzz_read(bytes, count, target && strcmp(target, "dates") == 0);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t count, size_t room, unsigned seed) {
    return fuzz_mutate(bytes, count, room, seed, LLVMFuzzerMutate);
}
