/* Arguments for the calls, drawn from bytes: mostly sensible, and sometimes not. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include <float.h>
#include <math.h>

#include "check.h"

#define UNWRITTEN 0xA5

/* An array of exactly its stated size, so that Valgrind or a sanitizer sees a step past its end. */
typedef struct {
    uint8_t *block, *start;
    size_t size;
    int is_output;
} Array;

typedef struct {
    const uint8_t *next, *end;
    Array arrays[8];
    int array_count;
} Source;

static unsigned below(Source *s, unsigned limit) {
    return (s->next < s->end ? *s->next++ : 0u) % (limit ? limit : 1);
}

static int one_in(Source *s, unsigned odds) { return below(s, odds) == odds - 1; }

/* A number below `limit`, or a wrong one. */
static int32_t integer(Source *s, int32_t limit) {
    const int32_t wrong[] = {-1, -2, limit, limit + 1, INT32_MIN, INT32_MAX, 65536, PRV_MAX_SLOTS};
    return one_in(s, 24) ? wrong[below(s, LENGTH(wrong))] : (int32_t)below(s, (unsigned)limit);
}

/* The length to claim for an array: the right one, another that it will really have, or a negative. */
static int32_t length(Source *s, int32_t right) {
    const int32_t wrong[] = {right - 1, right + 1, 0, -1, INT32_MIN};
    return one_in(s, 24) ? wrong[below(s, LENGTH(wrong))] : right;
}

/* As `length`, or past every limit, which must be refused before anything is read. */
static int32_t input_length(Source *s, int32_t right) { return one_in(s, 64) ? INT32_MAX : length(s, right); }

/* A number from `least` to `least` + 4, or an extreme one. */
static double real(Source *s, double least) {
    static const double EXTREME[] = {0,    -0.0, -1,   NAN,  INFINITY, -INFINITY, DBL_MAX, 5e-324, 1e-300, 1e-9,
                                     0.1,  1e9,  1e30, 1e150, 1e300,   1000,      50,      1 + DBL_EPSILON};
    return one_in(s, 16) ? EXTREME[below(s, LENGTH(EXTREME))] : least + below(s, 33) / 8.0;
}

/* A copy of `items` at any address, or room for output if `items` is NULL. Now and then, NULL. */
static void *array(Source *s, const void *items, int32_t count, size_t item_size) {
    if (one_in(s, 32)) return NULL;
    size_t offset = below(s, 8), size = count < 0 || count == INT32_MAX ? 0 : (size_t)count * item_size;
    CHECK(s->array_count < LENGTH(s->arrays));
    uint8_t *block = malloc(offset + size + !(offset + size));
    CHECK(block != NULL);
    s->arrays[s->array_count++] = (Array){block, block + offset, size, !items};
    return items ? memcpy(block + offset, items, size) : memset(block + offset, UNWRITTEN, size);
}

static void *integers(Source *s, int32_t count, int32_t limit) {
    int32_t items[256];
    for (int32_t i = 0; i < count && i < LENGTH(items); i++) items[i] = integer(s, limit);
    return array(s, items, count, sizeof *items);
}

static void *reals(Source *s, int32_t count) {
    double items[256];
    for (int32_t i = 0; i < count && i < LENGTH(items); i++) items[i] = real(s, 0);
    return array(s, items, count, sizeof *items);
}

static void *integer_room(Source *s, int32_t count) { return array(s, NULL, count, sizeof(int32_t)); }
static void *real_room(Source *s, int32_t count) { return array(s, NULL, count, sizeof(double)); }

#endif
