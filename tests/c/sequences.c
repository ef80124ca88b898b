/* Prints a digest of each result of many plans. Every platform must print the same. */
#include "threads.h"

#define MOST_PRODUCTS 300
#define PARTS 6

static int32_t products, slots, demands[MOST_PRODUCTS];
static uint32_t seed = 2004;

/* Exact in any arithmetic, so that the x87 of the x86 build makes the same input. */
static double eighths(int from, int to) {
    return (from + (int)(next_random(&seed) % (uint32_t)(to - from + 1))) / 8.0;
}

static void weighted(int32_t plan, int32_t objective) {
    double weights[MOST_PRODUCTS];
    for (int i = 0; i < products; i++) weights[i] = eighths(1, 80);
    OK(prv_plan_set_objective(plan, objective, weights));
}

static void plain(int32_t plan) { (void)plan; }
static void squares(int32_t plan) { weighted(plan, PRV_SUM_SQUARED); }
static void absolute(int32_t plan) { weighted(plan, PRV_SUM_ABSOLUTE); }
static void maximum(int32_t plan) { weighted(plan, PRV_MAX_ABSOLUTE); }

static void exponents(int32_t plan) {
    static const double EXPONENTS[] = {1, 1.1, 1.5, 2, 2.7, 3, 5};
    for (int i = 0; i < products; i++) {
        double ahead = eighths(0, 24), behind = eighths(1, 24);
        OK(prv_plan_set_penalty(plan, i, ahead, behind, EXPONENTS[i % LENGTH(EXPONENTS)]));
    }
}

static void curves(int32_t plan) {
    for (int i = 0; i < products; i++) {
        const double at[] = {-2, -0.3, 0, 0.7, 1.5}, costs[] = {eighths(40, 80), 0.1, 0, 0, eighths(1, 40)};
        OK(prv_plan_set_penalty_curve(plan, i, LENGTH(at), at, costs));
    }
}

static void maximum_then_sum(int32_t plan) {
    exponents(plan);
    OK(prv_plan_set_goal(plan, PRV_GOAL_MAX_THEN_SUM));
}

static void rules(int32_t plan) {
    const int32_t built[] = {1, 1, 0};
    OK(prv_plan_freeze(plan, built, LENGTH(built)));
    OK(prv_plan_fix_slot(plan, slots / 2, 2));
    OK(prv_plan_set_window(plan, 3, slots / 4, slots - slots / 8));
    OK(prv_plan_set_deviation_limit(plan, 0, 2.5));
}

static void maximum_with_rules(int32_t plan) {
    maximum(plan);
    rules(plan);
}

static void packs(int32_t plan) {
    for (int i = 0; i < products; i++) OK(prv_plan_set_pack_size(plan, i, 1 + i % 4));
}

static void parts(int32_t plan) {
    double usage[MOST_PRODUCTS * PARTS];
    const double weights[PARTS] = {1, 0.3, 2, 1, 7.1, 1};
    for (int i = 0; i < products * PARTS; i++) usage[i] = eighths(0, 24);
    OK(prv_plan_set_parts(plan, PARTS, usage, weights));
    OK(prv_plan_set_parts_effort(plan, 0.05));
}

static void blended_parts_with_rules(int32_t plan) {
    parts(plan);
    exponents(plan);
    rules(plan);
    OK(prv_plan_set_parts_blend(plan, 0.3));
}

#define MARCH 46447 /* the 1st, a Monday */

/* Two shifts a day until the 31st, and half of each demand due by the 19th. */
static void month(int32_t plan) {
    const double starts[] = {21600, 50400}, ends[] = {50400, 79200}, pause = 36000, resume = 37800;
    const double holiday = MARCH + 25;
    OK(prv_plan_set_days(plan, MARCH, MARCH + 30, 0, PRV_MONDAY_TO_FRIDAY, 1, &holiday));
    OK(prv_plan_set_shifts(plan, 2, starts, ends, 1, &pause, &resume));
    for (int i = 0; i < products; i++) {
        OK(prv_plan_add_order(plan, "early", i, demands[i] / 2, MARCH + 18 - i % 3 * 4, PRV_NO_DATE));
        OK(prv_plan_add_order(plan, "rest", i, demands[i] / 3, MARCH + 30, i % 4 ? PRV_NO_DATE : MARCH + 14));
    }
    OK(prv_plan_set_stock(plan, 1, 2));
}

/* Slots of unequal length, and an urgent order that is released after one that is less so. */
static void uneven_month(int32_t plan) {
    month(plan);
    packs(plan);
    for (int i = 1; i < products; i += 3) OK(prv_plan_set_cycle_time(plan, i, 800000 / slots + eighths(1, 80)));
    OK(prv_plan_add_order(plan, "rush", 0, demands[0] / 8, MARCH + 11.5, MARCH + 7));
}

static void late_month(int32_t plan) {
    month(plan);
    OK(prv_plan_set_takt(plan, 2400000 / slots + 0.125));
    OK(prv_plan_allow_late(plan, 1));
}

/* Of the lateness and of every table of a month; 0 for a plan with no calendar. */
static uint32_t month_digest(int32_t plan, const int32_t *sequence) {
    double figures[2];
    int32_t late_count, table, rows, columns;
    if (prv_plan_get_takt(plan, &figures[0]) != PRV_OK) return 0;
    OK(prv_plan_get_lateness(plan, sequence, slots, &late_count, &figures[1]));
    uint32_t digest = fold(fold(1, figures, sizeof figures), &late_count, sizeof late_count);
    for (int32_t section = PRV_MONTH_DAYS; section <= PRV_MONTH_CUMULATIVE; section++) {
        int32_t kinds[200];
        double numbers[LENGTH(kinds)];
        OK(prv_plan_tabulate_month(plan, sequence, slots, section, &table));
        OK(prv_table_get_size(table, &rows, &columns, NULL));
        for (int32_t row = 0; row < rows; row++) {
            OK(prv_table_get_rows(table, row, 1, kinds, numbers, LENGTH(kinds)));
            digest = fold(fold(digest, kinds, columns * sizeof *kinds), numbers, columns * sizeof *numbers);
        }
        OK(prv_table_free(table));
    }
    return digest;
}

static void run(const char *name, void (*describe)(int32_t), int32_t method, int32_t count, int32_t units) {
    int32_t plan, is_optimal;
    double figures[4];
    slots = pareto_demands(demands, products = count, units);
    int32_t *sequence = calloc((size_t)slots, sizeof *sequence);
    double *prices = calloc((size_t)slots, sizeof *prices);

    OK(prv_plan_new(products, demands, &plan));
    describe(plan);
    OK(prv_plan_set_method(plan, method));
    OK(prv_plan_get_size(plan, NULL, &slots));
    OK(prv_plan_solve(plan, sequence, slots, &figures[0]));
    OK(prv_plan_get_bound(plan, &figures[1], &is_optimal));
    OK(prv_plan_score(plan, sequence, slots, &figures[2], &figures[3]));
    OK(prv_plan_check_rules(plan, sequence, slots));
    CHECK(prv_plan_get_prices(plan, prices, slots) != PRV_INTERNAL_ERROR);
    uint32_t of_month = month_digest(plan, sequence);
    OK(prv_plan_free(plan));
    printf("%s, method %d, %d x %d: sequence %08x, costs %08x, prices %08x, month %08x, optimal %d\n", name,
           method, products, slots, fold(1, sequence, (size_t)slots * sizeof *sequence),
           fold(1, figures, sizeof figures), fold(1, prices, (size_t)slots * sizeof *prices), of_month, is_optimal);
    free(sequence);
    free(prices);
}

#define RUN(describe, method, count, units) run(#describe, describe, method, count, units)

THREAD_BODY(run_all, unused) {
    /* Small, middling, and a long tail of products with a unit or two each. */
    static const int32_t SIZES[][2] = {{5, 30}, {40, 2000}, {300, 900}};
    (void)unused;
    for (int i = 0; i < LENGTH(SIZES); i++) {
        int32_t count = SIZES[i][0], units = SIZES[i][1];
        RUN(plain, PRV_METHOD_AUTO, count, units);
        RUN(squares, PRV_METHOD_AUTO, count, units);
        RUN(absolute, PRV_METHOD_AUTO, count, units);
        RUN(maximum, PRV_METHOD_AUTO, count, units);
        RUN(exponents, PRV_METHOD_AUTO, count, units);
        RUN(curves, PRV_METHOD_AUTO, count, units);
        RUN(maximum_then_sum, PRV_METHOD_AUTO, count, units);
        RUN(rules, PRV_METHOD_AUTO, count, units);
        RUN(maximum_with_rules, PRV_METHOD_AUTO, count, units);
        RUN(packs, PRV_METHOD_AUTO, count, units);
        RUN(parts, PRV_METHOD_AUTO, count, units);
        RUN(blended_parts_with_rules, PRV_METHOD_AUTO, count, units);
        RUN(month, PRV_METHOD_AUTO, count, units);
        RUN(uneven_month, PRV_METHOD_AUTO, count, units);
        RUN(late_month, PRV_METHOD_AUTO, count, units);
    }
    for (int32_t method = PRV_METHOD_GREEDY; method <= PRV_METHOD_DYNAMIC_PROGRAM; method++) {
        RUN(exponents, method, 5, 40);
        RUN(rules, method, 5, 40);
    }
    for (int32_t method = PRV_METHOD_DYNAMIC_PROGRAM; method <= PRV_METHOD_REPEATED_CYCLE; method++) {
        RUN(parts, method, 5, 40);
    }
    RUN(plain, PRV_METHOD_AUTO, 100, 100000);
    RUN(squares, PRV_METHOD_AUTO, 100, 100000);
    RUN(absolute, PRV_METHOD_AUTO, 30, 100000);
    RUN(maximum, PRV_METHOD_AUTO, 100, 100000);
    RUN(exponents, PRV_METHOD_AUTO, 20, 100000);
    return 0;
}

int main(void) {
    join_thread(start_thread(run_all, NULL));
    return 0;
}
