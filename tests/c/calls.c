#include "calls.h"

#include "caller.h"
#include "line_calls.h"
#include "month_calls.h"
#include "sheet_calls.h"

static Plan shared[2];
void (*on_success)(const char *function);

static int32_t PRV_CALL go_on(int32_t plan, double done) {
    int32_t status = prv_plan_set_demand(plan, 0, 1);
    CHECK(done >= 0 && done <= 1);
    CHECK(status == PRV_BUSY || status == PRV_INVALID_PLAN);
    return 0;
}
static int32_t PRV_CALL say_stop(int32_t plan, double done) { return !go_on(plan, done); }
static int32_t PRV_CALL cancel_it(int32_t plan, double done) { return prv_plan_cancel(plan) + go_on(plan, done); }
static int32_t PRV_CALL free_it(int32_t plan, double done) { return prv_plan_free(plan) + go_on(plan, done); }

/* A result keeps the rules and costs what it says, and no swap of two slots that is on time beats its
 * bound, unless it is worse for a line rule. If it is proven and late, no such swap is on time. */
static void check_result(Source *s, int32_t plan, int32_t *sequence, int32_t slots) {
    double cost, bound, scored;
    int32_t is_optimal, swapped[MOST_SLOTS + 1];
    if (prv_plan_get_sequence(plan, sequence, slots, &cost) != PRV_OK) return;
    OK(prv_plan_check_rules(plan, sequence, slots));
    OK(prv_plan_get_bound(plan, &bound, &is_optimal));
    OK(prv_plan_score(plan, sequence, slots, &scored, NULL));
    CHECK(isfinite(cost) && at_most(cost, scored) && at_most(scored, cost));
    CHECK(bound >= 0 && at_most(bound, cost) && (!is_optimal || at_most(cost, bound)));
    check_priorities(plan, is_optimal);
    int may_be_on_time = !is_optimal || !is_late(plan, sequence, slots);
    for (int32_t first = 0, step = 1 + (int32_t)below(s, 4); first + step < slots; first++) {
        memcpy(swapped, sequence, sizeof swapped);
        swapped[first] = sequence[first + step];
        swapped[first + step] = sequence[first];
        if (prv_plan_check_rules(plan, swapped, slots) != PRV_OK || is_late(plan, swapped, slots)) continue;
        CHECK(may_be_on_time);
        if (breaks_more(plan, swapped, sequence, slots)) continue;
        if (prv_plan_score(plan, swapped, slots, &scored, NULL) == PRV_OK) CHECK(at_most(bound, scored));
    }
}

static void replace(Caller *c, Plan *place) {
    Source *s = &c->source;
    Plan new = {0, input_length(s, 1 + (int32_t)below(s, MOST_PRODUCTS - 1))};
    const int32_t *demands = integers(s, new.products, 8);
    if (CALL(prv_plan_new, new.products, demands, one_in(s, 32) ? NULL : &new.handle) == PRV_OK) adopt(c, place, new);
}

static int32_t set_curve(Caller *c, int32_t plan, int32_t product) {
    Source *s = &c->source;
    double at[6] = {-3, -1, 0, 0.5, 2, 3}, costs[6] = {9, 1, 0, 0.25, 4, 9};
    int32_t count = input_length(s, 3 + (int32_t)below(s, 3));
    for (int i = 0; i < 6; i++) {
        if (one_in(s, 16)) at[i] = real(s, -2);
        if (one_in(s, 8)) costs[i] = real(s, 0);
    }
    const double *x = array(s, at, count, sizeof *at), *y = array(s, costs, count, sizeof *costs);
    return CALL(prv_plan_set_penalty_curve, plan, product, count, x, y);
}

static const char *any_name(Source *s) {
    static const char *const PIECES[] = {"van", "%s%n", "\xEC\xB0\xA8", "\xF0\x9F\x9A\x90", "\n", "\xFF", "\xEC"};
    char name[512] = "";
    const char *piece = PIECES[below(s, LENGTH(PIECES))];
    for (unsigned i = below(s, 100); i; i--) strcat(name, piece);
    return array(s, name, (int32_t)strlen(name) + 1, 1);
}

static int32_t set_clock(Caller *c, int32_t plan, int32_t break_count) {
    Source *s = &c->source;
    double takt = 600 * real(s, 0), start = 21600 * real(s, 0), times[2][5];
    for (int i = 0; i < 10; i++) times[i % 2][i / 2] = 21600 * real(s, 0);
    const double *starts = array(s, times[0], break_count, sizeof(double));
    const double *ends = array(s, times[1], break_count, sizeof(double));
    return CALL(prv_plan_set_clock, plan, takt, start, break_count, starts, ends);
}

/* No effort and no time limit, so that solves stay short and repeat. */
static int32_t set_plan_option(Caller *c, int32_t plan) {
    static const char *const KNOWN[] = {"objective", "best-sum", "exponent", "curve", "pack-size", "limit", "fix", "takt",
                                        "shift", "days", "from", "pitch", "method", "--limit 2", "where", "sheet"};
    static const char *const VALUES[] = {"max", "", "1.5", "-2:8 0:0 1:1", "2", "1", "1=van", "600", "06:00-14:00", "3",
                                         "2027-03-01", "20min", "greedy", "", "Line=1", "Plan"};
    Source *s = &c->source;
    unsigned pick = below(s, LENGTH(KNOWN));
    const char *name = one_in(s, 16) ? any_name(s) : KNOWN[pick];
    const char *value = one_in(s, 8) ? any_name(s) : VALUES[one_in(s, 4) ? below(s, LENGTH(VALUES)) : pick];
    return CALL(prv_plan_set_option, plan, name, one_in(s, 8) ? NULL : value);
}

/* No call draws from the source in more than one argument, since C leaves their order open. */
static int32_t change(Caller *c, Plan target, const int32_t *sequence, int32_t slots) {
    static const PrvProgress CALLBACKS[] = {NULL, go_on, say_stop, cancel_it, go_on, free_it};
    static const double LIMITS[] = {-1, NAN, 0, INFINITY, 1e300, 1e-300, 1e-5, 1};
    Source *s = &c->source;
    int stops = c->mode != REPEATABLE;
    int32_t plan = target.handle, product = integer(s, target.products), slot = integer(s, slots);
    int32_t count = input_length(s, (int32_t)below(s, 4));
    double first = real(s, 0), second = real(s, 0);
    const void *given;

    switch (below(s, 28)) {
    case 0: return CALL(prv_plan_set_name, plan, product, any_name(s));
    case 1: return CALL(prv_plan_set_message_numbering, plan, integer(s, 2));
    case 2: return CALL(prv_plan_set_demand, plan, product, integer(s, 24));
    case 3:
        given = reals(s, target.products);
        return CALL(prv_plan_set_objective, plan, integer(s, 3), given);
    case 4:
    case 5: return CALL(prv_plan_set_penalty, plan, product, first, second, real(s, 1));
    case 6: return set_curve(c, plan, product);
    case 7: return CALL(prv_plan_set_goal, plan, integer(s, 3));
    case 8: return CALL(prv_plan_set_method, plan, one_in(s, 2) ? integer(s, 7) : PRV_METHOD_AUTO);
    case 9: return CALL(prv_plan_fix_slot, plan, slot, product);
    case 10:
        given = one_in(s, 2) ? array(s, sequence, count, sizeof *sequence) : integers(s, count, target.products);
        return CALL(prv_plan_freeze, plan, given, count);
    case 11: return CALL(prv_plan_set_window, plan, product, slot, one_in(s, 2) ? PRV_LAST_SLOT : integer(s, slots));
    case 12: return CALL(prv_plan_set_deviation_limit, plan, product, first);
    case 13: return CALL(prv_plan_clear_rules, plan);
    case 14: return CALL(prv_plan_set_pack_size, plan, product, integer(s, 4));
    case 15:
        given = reals(s, count < 0 || count == INT32_MAX ? 0 : count * target.products);
        return CALL(prv_plan_set_parts, plan, count, given, reals(s, count));
    case 16: return CALL(prv_plan_clear_parts, plan);
    case 17: return CALL(prv_plan_set_parts_blend, plan, first);
    case 18: return CALL(prv_plan_set_parts_effort, plan, any_effort(s));
    case 19: return CALL(prv_plan_set_time_limit, plan, LIMITS[below(s, stops ? LENGTH(LIMITS) : 5)]);
    case 20: return CALL(prv_plan_set_progress, plan, CALLBACKS[below(s, stops ? LENGTH(CALLBACKS) : 2)]);
    case 21: return CALL(prv_plan_set_part_name, plan, product, any_name(s));
    case 22:
    case 23: return set_clock(c, plan, count);
    case 24: return CALL(prv_plan_cancel, plan);
    default: return set_plan_option(c, plan);
    }
}

static void read_result(Caller *c, int32_t plan, int32_t slots) {
    Source *s = &c->source;
    int32_t room = length(s, slots), *whole = integer_room(s, 1);
    double *single = real_room(s, 1), *psi, *costs;
    char *name;

    switch (below(s, 11)) {
    case 0: CALL(prv_plan_get_size, plan, whole, integer_room(s, 1)); break;
    case 1: CALL(prv_plan_get_part_count, plan, whole); break;
    case 2: CALL(prv_plan_get_sequence, plan, integer_room(s, room), room, single); break;
    case 3: CALL(prv_plan_get_bound, plan, single, whole); break;
    case 4: CALL(prv_plan_get_cycle, plan, whole, integer_room(s, 1)); break;
    case 5: CALL(prv_plan_get_prices, plan, real_room(s, room), room); break;
    case 6: CALL(prv_plan_get_warning, plan, array(s, NULL, room, 1), room, whole); break;
    case 7: CALL(prv_plan_get_demands, plan, integer_room(s, room), room); break;
    case 8:
        name = array(s, NULL, room, 1);
        CALL(prv_plan_get_name, plan, integer(s, MOST_PRODUCTS), name, room, whole);
        break;
    case 9: CALL(prv_plan_get_takt, plan, single); break;
    default:
        psi = real_room(s, room < 0 ? 0 : room * room);
        costs = real_room(s, room < 0 ? 0 : room * room);
        CALL(prv_plan_get_tables, plan, integer_room(s, room), psi, costs, room);
    }
}

static void measure(Caller *c, Plan target, const int32_t *last, int32_t slots) {
    Source *s = &c->source;
    int32_t plan = target.handle, count = input_length(s, slots), room = length(s, slots);
    int32_t item = integer(s, target.products);
    const int32_t *sequence = one_in(s, 8) ? integers(s, count, target.products) : array(s, last, count, sizeof *last);
    double *out = real_room(s, room), *single = real_room(s, 1), *given, prices[MOST_SLOTS + 1] = {0};

    switch (below(s, 9)) {
    case 0: CALL(prv_plan_score, plan, sequence, count, single, real_room(s, 1)); break;
    case 1: CALL(prv_plan_score_products, plan, sequence, count, out, real_room(s, room), room); break;
    case 2: CALL(prv_plan_score_parts, plan, sequence, count, out, real_room(s, room), room); break;
    case 3: CALL(prv_plan_get_deviations, plan, sequence, count, item, out, room); break;
    case 4: CALL(prv_plan_get_part_deviations, plan, sequence, count, item, out, room); break;
    case 5: CALL(prv_plan_check_rules, plan, sequence, count); break;
    case 6: CALL(prv_plan_get_quantities, plan, sequence, count, integer_room(s, room), room); break;
    case 7: CALL(prv_plan_get_lateness, plan, sequence, count, integer_room(s, 1), single); break;
    default:
        prv_plan_get_prices(plan, prices, slots);
        if (one_in(s, 4)) prices[(uint32_t)item % MOST_SLOTS] = real(s, -2);
        given = array(s, prices, count, sizeof *prices);
        CALL(prv_plan_verify, plan, sequence, given, count, single, integer_room(s, 1));
    }
}

/* Every cell is of a known kind, and names only a text that the table has. */
static void check_table(int32_t table, int32_t rows, int32_t columns, int32_t text_size) {
    char *texts = malloc((size_t)text_size + 1);
    int32_t *kinds = malloc((size_t)columns * sizeof *kinds), text_count = 0;
    double *numbers = malloc((size_t)columns * sizeof *numbers);
    CHECK(texts && kinds && numbers);
    OK(prv_table_get_texts(table, texts, text_size));
    for (int32_t i = 0; i < text_size; i++) text_count += !texts[i];
    for (int32_t row = 0; row < rows; row++) {
        OK(prv_table_get_rows(table, row, 1, kinds, numbers, columns));
        for (int32_t i = 0; i < columns; i++) {
            int has_text = kinds[i] == PRV_CELL_TEXT || kinds[i] == PRV_CELL_PRODUCT;
            if (kinds[i] == PRV_CELL_DATE) CHECK(numbers[i] >= YEAR_1950 && numbers[i] <= YEAR_2200 + PRV_MAX_DAYS + 1);
            else CHECK(has_text || kinds[i] == PRV_CELL_EMPTY || kinds[i] == PRV_CELL_NUMBER || kinds[i] == PRV_CELL_TIME);
            CHECK(isfinite(numbers[i]) && (!has_text || (numbers[i] >= 0 && numbers[i] < text_count)));
        }
    }
    free(texts), free(kinds), free(numbers);
}

/* `table` may be 0, after a refusal. */
static void read_and_free(Caller *c, int32_t table) {
    Source *s = &c->source;
    int32_t rows = 0, columns = 0, text_size = 0;
    if (prv_table_get_size(table, &rows, &columns, &text_size) == PRV_OK) check_table(table, rows, columns, text_size);
    int32_t first = integer(s, rows), count = integer(s, 4), room = length(s, 3 * columns);
    int32_t *one = integer_room(s, 1), *other = integer_room(s, 1);
    CALL(prv_table_get_size, table, one, other, integer_room(s, 1));
    one = integer_room(s, room);
    CALL(prv_table_get_rows, table, first, count, one, real_room(s, room), room);
    room = length(s, text_size);
    CALL(prv_table_get_texts, table, array(s, NULL, room, 1), room);
    CALL(prv_table_free, table);
    CHECK(prv_table_free(table) == PRV_INVALID_ARGUMENT);
}

static void tabulate(Caller *c, Plan target, const int32_t *last, int32_t slots) {
    static const char *const KNOWN[] = {"sequence", "summary", "products", "parts", "rules", "priorities", "days", "shifts",
                                        "late-orders", "orders", "stock", "cumulative", "box", "pick-list", "scores",
                                        "options", "tables"};
    Source *s = &c->source;
    int32_t plan = target.handle, count = input_length(s, slots), table = 0, choice, band, status;
    int32_t *out = one_in(s, 32) ? NULL : &table;
    const int32_t *sequence = one_in(s, 8) ? integers(s, count, target.products) : array(s, last, count, sizeof *last);
    const int32_t *given;
    const char *name;
    double pitch;

    switch (below(s, 10)) {
    case 7:
    case 8:
    case 9:
        name = one_in(s, 16) ? any_name(s) : KNOWN[below(s, LENGTH(KNOWN))];
        status = CALL(prv_plan_tabulate, plan, name, sequence, one_in(s, 2) ? 0 : count, out);
        break;
    case 0:
        choice = input_length(s, 1 + (int32_t)below(s, 4)), given = integers(s, choice, PRV_COLUMN_BREACHES + 1);
        status = CALL(prv_plan_tabulate_sequence, plan, sequence, count, given, choice, out);
        break;
    case 1:
        choice = integer(s, 2), pitch = real(s, 0) * (choice == PRV_PITCH_SECONDS ? 3600 : 8);
        band = integer(s, 5);
        switch (below(s, 3)) {
        case 0: status = CALL(prv_plan_tabulate_box, plan, sequence, count, pitch, choice, band, out); break;
        case 1: status = CALL(prv_plan_tabulate_pick_list, plan, sequence, count, pitch, choice, out); break;
        default: status = CALL(prv_plan_tabulate_box_pages, plan, sequence, count, pitch, choice, band, integer(s, 9), out);
        }
        break;
    case 2:
    case 3: status = CALL(prv_plan_tabulate_month, plan, sequence, count, integer(s, PRV_MONTH_CUMULATIVE + 1), out); break;
    case 4: status = CALL(prv_plan_tabulate_line_rules, plan, sequence, count, integer(s, 2), out); break;
    case 5:
        given = one_in(s, 2) ? NULL : integers(s, target.products, 3);
        status = CALL(prv_plan_tabulate_tradeoff, plan, given, may_trade_off(s, slots) ? integer(s, 4) : 0, out);
        break;
    default:
        choice = one_in(s, 2) ? 0 : input_length(s, slots), given = array(s, last, choice, sizeof *last);
        status = CALL(prv_plan_tabulate_report, plan, sequence, count, given, choice, integer(s, 6), out);
    }
    CHECK((status == PRV_OK) == (table != 0));
    read_and_free(c, table);
}

/* The text calls return a size rather than a status. */
static int32_t text_status(const char *text, int32_t capacity, int32_t needed) {
    CHECK(needed >= 1 && needed <= PRV_MAX_TEXT);
    if (text && capacity > 0) {
        size_t written = strlen(text) + 1;
        CHECK(written <= (size_t)capacity && (needed > capacity || written == (size_t)needed));
    }
    return PRV_OK;
}

static void call_without_a_plan(Caller *c) {
    Source *s = &c->source;
    int32_t count = input_length(s, (int32_t)below(s, MOST_PRODUCTS + 1)), room = length(s, (int32_t)below(s, 60));
    int32_t choice = integer(s, 3), *numbers = integers(s, count, 12), *sequence;
    double first = real(s, 0), second = real(s, 0), *given, *more, *out;
    char text[PRV_MAX_TEXT] = "", *to;

    switch (below(s, 7)) {
    case 0:
        given = reals(s, count), sequence = integer_room(s, room);
        CALL(prv_solve, count, numbers, given, choice, sequence, room, real_room(s, 1));
        break;
    case 1:
        choice = input_length(s, (int32_t)below(s, 4));
        given = reals(s, choice), more = reals(s, choice), out = real_room(s, count);
        CALL(prv_slot_times, count, numbers, first, second, choice, given, more, out, real_room(s, count));
        break;
    case 2:
        /* As an input, to keep it out of the digest: a message may hold a handle, which varies. */
        to = array(s, text, room, 1);
        finish(c, "prv_last_error", text_status(to, room, prv_last_error(to, room)));
        break;
    case 3:
        to = array(s, NULL, room, 1);
        finish(c, "prv_status_text", text_status(to, room, prv_status_text(integer(s, 16), to, room)));
        break;
    case 4:
        to = array(s, NULL, room, 1);
        finish(c, "prv_version", text_status(to, room, prv_version(to, room)));
        break;
    case 5: parse_date(c); break;
    default: finish(c, "prv_abi_version", prv_abi_version() == PRV_ABI_VERSION ? PRV_OK : -1);
    }
}

static void step(Caller *c) {
    static const int32_t NO_PLANS[] = {0, -1, INT32_MIN, INT32_MAX};
    Source *s = &c->source;
    unsigned index = below(s, OWN_PLANS), action = below(s, 102);
    int is_shared = c->mode == SHARING && one_in(s, 2);
    Plan *place = is_shared ? &shared[index] : &c->own[index], target;
    int32_t *sequence = c->sequences[is_shared ? OWN_PLANS : index], slots = 0;

    __atomic_load(place, &target, __ATOMIC_SEQ_CST);
    int is_gone = prv_plan_get_size(target.handle, NULL, &slots) == PRV_INVALID_PLAN;
    if (slots > MOST_SLOTS) slots = MOST_SLOTS, is_gone = 1;
    if (one_in(s, 32)) target.handle = NO_PLANS[below(s, LENGTH(NO_PLANS))];

    if (action < 2 || (is_gone && one_in(s, 2))) {
        replace(c, place);
    } else if (action < 3 && one_in(s, 2)) {
        Plan copy = {0, target.products};
        if (CALL(prv_plan_copy, target.handle, one_in(s, 32) ? NULL : &copy.handle) == PRV_OK) adopt(c, place, copy);
    } else if (action < 3) {
        CALL(prv_plan_free, target.handle);
    } else if (action < 25 || action >= 84) {
        uint32_t before = observe(target.handle, sequence, slots);
        int32_t status = action < 25   ? change(c, target, sequence, slots)
                         : action < 94 ? change_month(c, target, slots)
                                       : change_line(c, target);
        if (status != PRV_OK && !is_shared) CHECK(observe(target.handle, sequence, slots) == before);
    } else if (action < 40) {
        int32_t room = length(s, slots), *out = integer_room(s, room);
        int32_t status = CALL(prv_plan_solve, target.handle, out, room, real_room(s, 1));
        if (is_shared) return;
        if (status == PRV_INFEASIBLE) CHECK(prv_plan_check_rules(target.handle, sequence, slots) != PRV_OK);
        check_result(s, target.handle, sequence, slots);
        check_miss(c, target.handle, status, slots);
    } else if (action < 48) {
        read_result(c, target.handle, slots);
    } else if (action < 58) {
        measure(c, target, sequence, slots);
    } else if (action < 66) {
        tabulate(c, target, sequence, slots);
    } else if (action < 72) {
        call_without_a_plan(c);
    } else if (action < 76) {
        if (one_in(&c->source, 8)) read_workbook(c);
        else read_cells(c, place);
    } else if (action < 78) {
        read_cells_for(c, target, is_shared, sequence, slots);
    } else if (action < 80) {
        describe_month(c, target);
    } else {
        read_line(c, target, is_shared, sequence, slots);
    }
}

uint32_t make_calls(const uint8_t *bytes, size_t count, Mode mode) {
    Caller c = {.source = {.next = bytes, .end = bytes + count}, .mode = mode, .trace = !!getenv("PRV_TRACE")};
    while (c.source.next < c.source.end) step(&c);
    for (int i = 0; i < OWN_PLANS; i++) prv_plan_free(c.own[i].handle);
    return c.digest;
}

void free_shared(void) {
    for (int i = 0; i < LENGTH(shared); i++) prv_plan_free(shared[i].handle);
    prv_sheet_free(shared_sheet);
}
