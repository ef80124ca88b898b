/* Turns any bytes into calls of the whole C ABI, right and wrong, and aborts on a broken promise.
 * The seeded test (random_calls.c) and the fuzz target (fuzz/calls.c) share it. */
#ifndef CALLS_H
#define CALLS_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    REPEATABLE, /* nothing depends on the clock, so the digest is the same on every platform */
    STOPPING,   /* with time limits, and callbacks that cancel, free and call back in */
    SHARING     /* as STOPPING, and some plans and sheets are shared with the other threads */
} Mode;

/* Returns a digest of every status and output. With PRV_TRACE set, it prints each call's status. */
uint32_t make_calls(const uint8_t *bytes, size_t count, Mode mode);

/* Frees the shared plans and sheet, once the threads have ended. */
void free_shared(void);

/* Told the name of each function that succeeds, if it is set. */
extern void (*on_success)(const char *function);

#endif
