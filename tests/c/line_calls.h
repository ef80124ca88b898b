/* Calls that give a plan line rules, and the checks of how they were kept. */
#ifndef LINE_CALLS_H
#define LINE_CALLS_H

#include "month_calls.h"

static double any_effort(Source *s) {
    static const double EFFORTS[] = {0, -1, NAN, 1001, 0.001, 0.002};
    return EFFORTS[below(s, LENGTH(EFFORTS))];
}

static int32_t add_pattern(Caller *c, Plan plan, int32_t priority, double weight) {
    Source *s = &c->source;
    int32_t count = input_length(s, 1 + (int32_t)below(s, 2)), *members = integers(s, count, plan.products);
    int32_t least = integer(s, 3), most = integer(s, 5);
    if (one_in(s, 2)) return CALL(prv_plan_add_run, plan.handle, members, count, least, most, priority, weight);
    return CALL(prv_plan_add_ratio, plan.handle, members, count, least, most, integer(s, 8), priority, weight);
}

static int32_t add_changeovers(Caller *c, Plan plan, int32_t priority, double weight) {
    Source *s = &c->source;
    int32_t count = input_length(s, 3), *families = integers(s, plan.products, 3);
    const double *costs = one_in(s, 2) ? NULL : reals(s, count < 0 || count == INT32_MAX ? 0 : count * count);
    if (one_in(s, 4)) return CALL(prv_plan_add_changeover_times, plan.handle, families, count, costs, any_seconds(s));
    return CALL(prv_plan_add_changeovers, plan.handle, families, count, costs, 2 * real(s, 0), priority, weight);
}

static int32_t change_line(Caller *c, Plan plan) {
    Source *s = &c->source;
    int32_t priority = one_in(s, 4) ? integer(s, PRV_LOWEST_PRIORITY + 1) : (int32_t)below(s, 3) - 1;
    int32_t count = input_length(s, (int32_t)below(s, 4)), rule = integer(s, 2);
    double weight = real(s, 0);

    switch (below(s, 10)) {
    case 0: return CALL(prv_plan_set_previous, plan.handle, integers(s, count, plan.products), count);
    case 1: return CALL(prv_plan_set_effort, plan.handle, any_effort(s));
    case 2: return CALL(prv_plan_clear_line_rules, plan.handle);
    case 3: return CALL(prv_plan_set_line_rule_name, plan.handle, rule, text_of(s, one_in(s, 8) ? "\xFF" : "%s 차"));
    case 4:
    case 5: return add_changeovers(c, plan, priority, weight);
    default: return add_pattern(c, plan, priority, weight);
    }
}

/* A trade-off is several solves, and takes no room for a sequence that would keep it from a large plan. */
static int may_trade_off(Source *s, int32_t slots) { return one_in(s, 8) && slots < MOST_SLOTS; }

/* The trade-off changes the plan's rules as it works, and must put them back however it ends. */
static void get_tradeoff(Caller *c, Plan plan, int is_shared, const int32_t *sequence, int32_t slots) {
    Source *s = &c->source;
    uint32_t before = observe(plan.handle, sequence, slots);
    int32_t room = length(s, 3), *families = one_in(s, 2) ? NULL : integers(s, plan.products, 3);
    int32_t *changeovers = integer_room(s, room), *proven = integer_room(s, room), *count = integer_room(s, 1);
    double *costs = real_room(s, room), *largest = real_room(s, room);
    CALL(prv_plan_get_tradeoff, plan.handle, families, changeovers, costs, largest, proven, room, count);
    /* A callback may have freed the plan. */
    if (is_shared || prv_plan_get_size(plan.handle, NULL, NULL) != PRV_OK) return;
    CHECK(observe(plan.handle, sequence, slots) == before);
}

static void read_line(Caller *c, Plan target, int is_shared, const int32_t *last, int32_t slots) {
    Source *s = &c->source;
    if (may_trade_off(s, slots)) {
        get_tradeoff(c, target, is_shared, last, slots);
        return;
    }
    int32_t plan = target.handle, count = input_length(s, slots), room = length(s, slots), item = integer(s, 3);
    const int32_t *sequence = one_in(s, 8) ? integers(s, count, target.products) : array(s, last, count, sizeof *last);
    double *out = real_room(s, room), *single = real_room(s, 1);

    switch (below(s, 5)) {
    case 0: CALL(prv_plan_get_line_rule_count, plan, integer_room(s, 1)); break;
    case 1: CALL(prv_plan_score_line_rules, plan, sequence, count, out, room); break;
    case 2: CALL(prv_plan_get_breaches, plan, sequence, count, item, out, room); break;
    case 3: CALL(prv_plan_get_priority_bound, plan, item, single, real_room(s, 1)); break;
    default: CALL(prv_plan_get_nearest_miss, plan, integer_room(s, room), room, single);
    }
}

static int breaks_more(int32_t plan, const int32_t *sequence, const int32_t *other, int32_t slots) {
    double breaches[2][PRV_MAX_LINE_RULES];
    int32_t rules;
    OK(prv_plan_get_line_rule_count(plan, &rules));
    OK(prv_plan_score_line_rules(plan, sequence, slots, breaches[0], rules));
    OK(prv_plan_score_line_rules(plan, other, slots, breaches[1], rules));
    while (rules--) {
        if (breaches[0][rules] > breaches[1][rules]) return 1;
    }
    return 0;
}

/* No bound is above its breach, and a proof covers every priority. */
static void check_priorities(int32_t plan, int is_optimal) {
    for (int32_t priority = 1; priority <= PRV_LOWEST_PRIORITY; priority++) {
        double breach, bound;
        OK(prv_plan_get_priority_bound(plan, priority, &breach, &bound));
        CHECK(bound >= 0 && at_most(bound, breach) && (!is_optimal || at_most(breach, bound)));
    }
}

/* A miss follows only a failed solve, costs what it says, and does break a rule or a date. */
static void check_miss(Caller *c, int32_t plan, int32_t status, int32_t slots) {
    int32_t sequence[MOST_SLOTS + 1];
    double cost, scored;
    if (CALL(prv_plan_get_nearest_miss, plan, sequence, slots, &cost) != PRV_OK) return;
    CHECK(status != PRV_OK && status != PRV_INFEASIBLE);
    OK(prv_plan_score(plan, sequence, slots, &scored, NULL));
    CHECK(at_most(cost, scored) && at_most(scored, cost));
    CHECK(prv_plan_check_rules(plan, sequence, slots) == PRV_INFEASIBLE || is_late(plan, sequence, slots));
}

#endif
