/* Calls that give a plan due quantities, orders and a calendar. */
#ifndef MONTH_CALLS_H
#define MONTH_CALLS_H

#include "caller.h"
#include "words.h"

#define YEAR_1950 18264
#define YEAR_2200 109575
#define MARCH 46447 /* the 1st in 2027, a Monday */

/* A day up to `days` after `first`, now and then with a time; or an extreme one. */
static double any_date(Source *s, double first, unsigned days) {
    static const double EXTREME[] = {PRV_NO_DATE, 0.5,       1,         PRV_MAX_DAYS,  PRV_MAX_DAYS + 1, YEAR_1950 - 1,
                                     YEAR_1950,   MARCH - 1, YEAR_2200, YEAR_2200 - 1, 109574.9999999,   MARCH + 4095,
                                     MARCH + 4096, -1,       NAN,       INFINITY,      4294967297.0,     5e-324};
    if (one_in(s, 24)) return EXTREME[below(s, LENGTH(EXTREME))];
    double day = first + below(s, days);
    return one_in(s, 4) ? day + below(s, 8) / 8.0 : day;
}

static double date_or_none(Source *s, double first, unsigned days) {
    return one_in(s, 2) ? PRV_NO_DATE : any_date(s, first, days);
}

/* Up to four hours, or an extreme length. Multiples of a power of two are exact on the x87 too. */
static double any_seconds(Source *s) { return one_in(s, 8) ? real(s, 0) : 4096 * real(s, 0); }

static int32_t set_days(Caller *c, int32_t plan, double first) {
    Source *s = &c->source;
    double start = date_or_none(s, first, 2), last = date_or_none(s, first + 2, 8), days[5];
    int32_t working_days = last == PRV_NO_DATE || one_in(s, 16) ? integer(s, 8) : 0;
    if (one_in(s, 64)) working_days = PRV_MAX_DAYS;
    int32_t weekdays = one_in(s, 4) ? integer(s, PRV_EVERY_DAY + 1) : 0, count = input_length(s, (int32_t)below(s, 3));
    for (int i = 0; i < count && i < LENGTH(days); i++) days[i] = any_date(s, first, 8);
    return CALL(prv_plan_set_days, plan, start, last, working_days, weekdays, count, array(s, days, count, sizeof *days));
}

static int32_t set_shifts(Caller *c, int32_t plan) {
    /* The starts and ends of shifts, and then of breaks. */
    double times[4][4] = {{21600, 79200, 50400, 0}, {50400, 21600, 79200, 0}, {36000, 84600, 0, 1}, {37800, 1800, 86400, 1}};
    const double *given[4];
    Source *s = &c->source;
    int32_t shifts = input_length(s, (int32_t)below(s, 4)), breaks = input_length(s, (int32_t)below(s, 3));
    while (one_in(s, 4)) {
        unsigned at = below(s, 12);
        times[at % 4][at / 4] = one_in(s, 4) ? real(s, 0) : 3600 * below(s, 26);
    }
    for (int i = 0; i < 4; i++) given[i] = array(s, times[i], i < 2 ? shifts : breaks, sizeof(double));
    return CALL(prv_plan_set_shifts, plan, shifts, given[0], given[1], breaks, given[2], given[3]);
}

static int32_t add_order(Caller *c, Plan plan, double first) {
    Source *s = &c->source;
    char number[MOST_BYTES] = "";
    add_one_of(s, number, "7001|7002||7001|주문 3|%s%n|a\nb|7003|7004|7005|7006|\xFF");
    int32_t product = integer(s, plan.products), quantity = integer(s, 7);
    double due = one_in(s, 8) ? PRV_NO_DATE : any_date(s, first + 1, 8);
    double earliest = one_in(s, 3) ? any_date(s, first, 4) : PRV_NO_DATE;
    return CALL(prv_plan_add_order, plan.handle, text_of(s, number), product, quantity, due, earliest);
}

static int32_t change_month(Caller *c, Plan target, int32_t slots) {
    Source *s = &c->source;
    int32_t plan = target.handle, product = integer(s, target.products), quantity = integer(s, 4);
    double first = one_in(s, 16) ? 1 : MARCH;

    switch (below(s, 14)) {
    case 0:
    case 1: return CALL(prv_plan_add_due, plan, product, quantity, integer(s, slots));
    case 2: return CALL(prv_plan_add_release, plan, product, quantity, integer(s, slots));
    case 3: return CALL(prv_plan_set_stock, plan, product, quantity);
    case 4: return CALL(prv_plan_clear_orders, plan);
    case 5: return CALL(prv_plan_allow_late, plan, integer(s, 3));
    case 6: return set_days(c, plan, first);
    case 7: return set_shifts(c, plan);
    case 8: return CALL(prv_plan_set_takt, plan, one_in(s, 4) ? 0 : any_seconds(s));
    case 9:
    case 10: return CALL(prv_plan_set_cycle_time, plan, product, any_seconds(s));
    case 11: return CALL(prv_plan_resume_at, plan, date_or_none(s, first, 3));
    default: return add_order(c, target, first);
    }
}

/* Single changes seldom add up to a month that can be solved, so this makes a whole one. */
static void describe_month(Caller *c, Plan plan) {
    Source *s = &c->source;
    double first = one_in(s, 4) ? 1 : MARCH;
    CALL(prv_plan_clear_orders, plan.handle);
    set_days(c, plan.handle, first);
    if (one_in(s, 2)) set_shifts(c, plan.handle);
    for (unsigned orders = 1 + below(s, 6); orders; orders--) add_order(c, plan, first);
    if (one_in(s, 2)) {
        int32_t product = integer(s, plan.products);
        CALL(prv_plan_set_cycle_time, plan.handle, product, any_seconds(s));
    }
    CALL(prv_plan_allow_late, plan.handle, (int32_t)below(s, 2));
}

static int is_late(int32_t plan, const int32_t *sequence, int32_t slots) {
    int32_t count;
    double worst;
    OK(prv_plan_get_lateness(plan, sequence, slots, &count, &worst));
    CHECK(count >= 0 && isfinite(worst) && (count ? worst > 0 : worst == 0));
    return count > 0;
}

/* A date that is read is one that the other calls take. */
static void parse_date(Caller *c) {
    Source *s = &c->source;
    char text[3 * MOST_BYTES] = "";
    double date = PRV_NO_DATE;
    if (one_in(s, 4)) add_any_word(s, text);
    else add_one_of(s, text, one_in(s, 2) ? NEAR_DATES : ODD_DATES);
    if (one_in(s, 4)) add_one_of(s, text, " |T|, |"), add_one_of(s, text, TIMES);
    const char *given = text_of(s, text);
    if (CALL(prv_parse_date, given, real_room(s, 1)) != PRV_OK) return;
    OK(prv_parse_date(text, &date));
    CHECK((date >= 1 && date < PRV_MAX_DAYS + 1) || (date >= YEAR_1950 && date < YEAR_2200));
}

#endif
