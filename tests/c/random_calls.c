/* Seeded runs of calls.c. Usage: random_calls digests|threads FIRST_SEED RUNS
 * "digests" prints one for each run, alone; "threads" prints the functions that ever succeeded. */
#include "calls.h"
#include "threads.h"

#define THREADS 4

static uint32_t first_seed, runs;
static const char *succeeded[256];

static void note_success(const char *function) {
    for (int i = 0; i < LENGTH(succeeded); i++) {
        const char *found = NULL;
        if (__atomic_compare_exchange_n(&succeeded[i], &found, function, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) return;
        if (!strcmp(found, function)) return;
    }
}

static uint32_t run(uint32_t seed, Mode mode) {
    uint8_t bytes[4096];
    uint32_t state = fold(1, &seed, sizeof seed) | 1;
    for (int i = 0; i < LENGTH(bytes); i++) bytes[i] = (uint8_t)(next_random(&state) >> 24);
    return make_calls(bytes, sizeof bytes, mode);
}

THREAD_BODY(run_share, first) {
    for (uint32_t i = (uint32_t)(uintptr_t)first; i < runs; i += THREADS) run(first_seed + i, SHARING);
    return 0;
}

int main(int argc, char **argv) {
    Thread threads[THREADS];
    CHECK(argc == 4);
    first_seed = (uint32_t)atol(argv[2]);
    runs = (uint32_t)atol(argv[3]);
    if (!strcmp(argv[1], "digests")) {
        for (uint32_t seed = first_seed; seed < first_seed + runs; seed++) printf("%u %08x\n", seed, run(seed, REPEATABLE));
        return 0;
    }
    on_success = note_success;
    for (uintptr_t i = 0; i < THREADS; i++) threads[i] = start_thread(run_share, (void *)i);
    for (int i = 0; i < THREADS; i++) join_thread(threads[i]);
    free_shared();
    for (int i = 0; succeeded[i]; i++) puts(succeeded[i]);
    return 0;
}
