/* What a run of calls remembers, and the checks that follow every call. */
#ifndef CALLER_H
#define CALLER_H

#include "arguments.h"
#include "calls.h"

#define MOST_PRODUCTS 5
#define MOST_SLOTS 120 /* a larger plan is offered too little room, and so is never solved */
#define OWN_PLANS 2

/* A plan's handle and its number of products, which prv takes on trust for weights and usage. */
typedef struct {
    _Alignas(8) int32_t handle;
    int32_t products;
} Plan;

typedef struct {
    Source source;
    Mode mode;
    Plan own[OWN_PLANS];
    /* The last solve's sequence for each, so that scoring sees sequences that fit. */
    int32_t sequences[OWN_PLANS + 1][MOST_SLOTS + 1];
    uint32_t digest;
    int trace;
} Caller;

/* Checks what every call promises, and frees its arrays. */
static int32_t finish(Caller *c, const char *function, int32_t status) {
    Source *s = &c->source;
    if (c->trace) {
        char message[PRV_MAX_TEXT] = "";
        if (status != PRV_OK) prv_last_error(message, PRV_MAX_TEXT);
        printf("%s %d %s\n", function, status, message);
    }
    CHECK(status >= PRV_OK && status <= PRV_NOT_FOUND && status != PRV_INTERNAL_ERROR && status != PRV_OUT_OF_MEMORY);
    CHECK(status == PRV_OK || prv_last_error(NULL, 0) > 1);
    if (status == PRV_OK && on_success) on_success(function);
    c->digest = fold(c->digest, &status, sizeof status);
    while (s->array_count) {
        Array *a = &s->arrays[--s->array_count];
        for (size_t i = 0; a->is_output && status != PRV_OK && i < a->size; i++) CHECK(a->start[i] == UNWRITTEN);
        /* Summed, since compilers evaluate arguments in different orders. */
        if (a->is_output) c->digest += fold(1, a->start, a->size);
        free(a->block);
    }
    return status;
}

#define CALL(function, ...) finish(c, #function, function(__VA_ARGS__))

static int at_most(double low, double high) { return low <= high + 1e-8 * high + 1e-290; }

/* A digest of what can be read of a plan, to see that a refused change changed nothing. */
static uint32_t observe(int32_t plan, const int32_t *sequence, int32_t slots) {
    int32_t seen[13] = {0};
    double costs[4] = {0};
    seen[0] = prv_plan_get_size(plan, &seen[1], &seen[2]);
    seen[3] = prv_plan_get_part_count(plan, &seen[4]);
    seen[5] = prv_plan_score(plan, sequence, slots, &costs[0], NULL);
    seen[6] = prv_plan_check_rules(plan, sequence, slots);
    seen[7] = prv_plan_get_bound(plan, &costs[1], NULL);
    seen[8] = prv_plan_get_takt(plan, &costs[2]);
    seen[9] = prv_plan_get_lateness(plan, sequence, slots, &seen[10], &costs[3]);
    seen[11] = prv_plan_get_line_rule_count(plan, &seen[12]);
    CHECK(seen[6] != PRV_INTERNAL_ERROR && seen[8] != PRV_INTERNAL_ERROR && seen[9] != PRV_INTERNAL_ERROR);
    return fold(fold(1, seen, sizeof seen), costs, sizeof costs);
}

/* Puts a new plan in `place`, with its solves kept short, and frees the one that was there. */
static void adopt(Caller *c, Plan *place, Plan new) {
    Plan old;
    OK(prv_plan_set_effort(new.handle, 0.001));
    if (c->mode != REPEATABLE) OK(prv_plan_set_time_limit(new.handle, 1));
    __atomic_exchange(place, &new, &old, __ATOMIC_SEQ_CST);
    CALL(prv_plan_free, old.handle);
}

#endif
