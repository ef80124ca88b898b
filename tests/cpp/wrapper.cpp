// Every member of prv.hpp, as C++98 and as later C++. Values are worked out from the definitions.
#include <cmath>
#include <prv.hpp>

#include "../c/check.h"

#define REFUSES(call, expected, words)                                      \
    try {                                                                   \
        call;                                                               \
        CHECK(!"refused: " #call);                                          \
    } catch (const prv::Error &error) {                                     \
        CHECK(error.status() == (expected) && strstr(error.what(), words)); \
    }

namespace {

// "224" is the list 2, 2, 4, which C++98 has no short way to write.
prv::Integers list(const std::string &digits) {
    prv::Integers items;
    for (std::size_t i = 0; i < digits.size(); ++i) items.push_back(digits[i] - '0');
    return items;
}

prv::Doubles reals(const char *digits, double shift = 0) {
    prv::Doubles items;
    for (; *digits; ++digits) items.push_back(*digits - '0' + shift);
    return items;
}

bool close(double found, double expected) { return std::fabs(found - expected) < 1e-9; }

int32_t PRV_CALL stop(int32_t, double) { return 1; }

void solving() {
    prv::Solution found = prv::solve(list("224"));
    CHECK(found.cost == 2.5 && close(found.lower_bound, 2.5) && found.is_optimal && found.status == PRV_OK);
    CHECK(found.sequence.size() == 8 && found.cycle_length == 4 && found.repeats == 2);
    CHECK(prv::solve(list("11"), reals("35"), PRV_MAX_ABSOLUTE).cost == 2.5);
    CHECK(prv::solve(list("00")).sequence.empty());
    REFUSES(prv::solve(list("224"), reals("11")), PRV_INVALID_ARGUMENT, "weights")

    prv::Plan plan(list("224"));
    plan.set_time_limit(600);
    plan.cancel();
    found = plan.solve();
    CHECK(plan.verify(found.sequence, plan.prices()).is_optimal);
    prv::Verdict batches = plan.verify(list("00112222"), plan.prices());
    CHECK(!batches.is_optimal && batches.gap > 1);
    REFUSES(plan.verify(found.sequence, reals("1")), PRV_INVALID_ARGUMENT, "prices")
    CHECK(plan.warning().empty());
    plan.set_penalty(1, 1e-15, 1e-15, 2);
    plan.solve();
    CHECK(plan.warning().find("product 1 may not be level") == 0);
    plan.set_method(PRV_METHOD_GREEDY);
    plan.solve();
    REFUSES(plan.prices(), PRV_NO_RESULT, "prices")
}

void describing() {
    prv::Plan plan(list("11"));
    plan.set_penalty(0, 8, 4, 1);
    CHECK(plan.solve().sequence == list("10") && plan.solve().cost == 2.25);
    plan.set_goal(PRV_GOAL_MAX);
    CHECK(plan.solve().cost == 2);
    plan.set_penalty_curve(0, reals("012", -1), reals("902"));
    CHECK(plan.solve().sequence == list("01") && plan.solve().cost == 1);
    REFUSES(plan.set_penalty_curve(0, reals("012"), reals("0")), PRV_INVALID_ARGUMENT, "costs")

    plan.set_objective(PRV_SUM_SQUARED);
    plan.set_demand(0, 5);
    plan.set_pack_size(0, 3);
    CHECK(plan.product_count() == 2 && plan.slot_count() == 3);
    CHECK(plan.quantities(list("010")) == list("312"));
    prv::Times times = prv::slot_times(list("312"), 1, 0, reals("3"), reals("5"));
    CHECK(times.starts == reals("056") && times.ends == reals("368"));
}

void rules() {
    prv::Plan plan(list("222"));
    plan.set_name(2, "van");
    plan.set_message_numbering(1);
    plan.freeze(list("1"));
    plan.fix_slot(1, 1);
    plan.set_window(2, 4);
    CHECK(plan.solve().sequence == list("110022"));
    REFUSES(plan.check_rules(list("112200")), PRV_INFEASIBLE, "van")
    plan.set_deviation_limit(2, 0.9);
    REFUSES(plan.solve(), PRV_INFEASIBLE, "van")
    plan.clear_rules();
    plan.check_rules(list("112200"));
}

void measuring() {
    prv::Plan plan(list("22"));
    prv::Integers batches = list("1100");
    CHECK(plan.score(batches).cost == 3 && plan.score(batches).largest_deviation == 1);
    CHECK(plan.score_products(batches).costs == reals("11", 0.5));
    CHECK(plan.score_products(batches).largest_deviations == reals("11"));
    CHECK(plan.deviations(batches, 0)[1] == -1 && plan.deviations(batches)[1] == 1);
    prv::Tables tables = plan.tables();
    CHECK(tables.ideal_slots == list("0202") && tables.psi.size() == 16 && tables.costs[3] == 3);

    std::vector<prv::Doubles> usage(2, reals("21"));
    usage[1][0] = 0;
    plan.set_parts(usage, reals("31"));
    plan.set_parts_effort(0.01);
    CHECK(plan.part_count() == 2 && close(plan.solve().cost, 6));
    CHECK(close(plan.score_parts(batches).costs[0], 18) && close(plan.part_deviations(batches, 0)[1], -2));
    plan.set_parts_blend(1);
    CHECK(close(plan.solve().cost, 7));
    usage[1].pop_back();
    REFUSES(plan.set_parts(usage), PRV_INVALID_ARGUMENT, "rows")
    plan.clear_parts();
    CHECK(plan.part_count() == 0);

    plan.set_demand(0, 100000);
    REFUSES(plan.tables(), PRV_TOO_LARGE, "")
}

void tabulating() {
    prv::Plan plan(list("21"));
    prv::Integers sequence = list("010"), columns(1, PRV_COLUMN_PRODUCT);
    columns.push_back(PRV_COLUMN_START);
    plan.set_name(1, "Van");
    REFUSES(plan.tabulate_sequence(sequence, columns), PRV_INVALID_ARGUMENT, "no clock")
    REFUSES(plan.set_clock(2, 1, reals("3")), PRV_INVALID_ARGUMENT, "break_ends")
    plan.set_clock(2, 1, reals("3"), reals("7"));
    prv::Rows rows = plan.tabulate_sequence(sequence, columns);
    CHECK(rows.size() == 3 && rows[1].size() == 2 && rows[0][0].text == "Product 1");
    CHECK(rows[1][0].kind == PRV_CELL_PRODUCT && rows[1][0].number == 1 && rows[1][0].text == "Van");
    CHECK(rows[1][1].kind == PRV_CELL_TIME && rows[1][1].number == 7);

    rows = plan.tabulate_box(sequence, 2);
    CHECK(rows[0][1].text == "1-2" && rows[1][2].number == 1 && rows[2][2].kind == PRV_CELL_EMPTY);
    rows = plan.tabulate_box(sequence, 60, PRV_PITCH_SECONDS, 4);
    CHECK(rows[3].size() == 6 && rows[3][1].text == "Total" && rows[3][2].number == 3);
    rows = plan.tabulate_box_pages(sequence, 2, PRV_PITCH_SLOTS, 1, 5);
    CHECK(rows.size() == 9 && rows[5][0].number == PRV_KEY_PAGE && rows[7][1].text == "Product 1");
    rows = plan.tabulate_pick_list(sequence, 3);
    CHECK(rows.size() == 3 && rows[0][8].text == "Cards" && rows[1][8].number == 2 && rows[2][7].text == "Van");

    rows = plan.tabulate_report(sequence, PRV_REPORT_SCORES);
    CHECK(rows[0][1].text == "In batches" && rows[4][1].number == 1 && rows[4][2].number == 2);
    plan.set_parts(std::vector<prv::Doubles>(2, reals("1")));
    plan.set_part_name(0, "Seat");
    rows = plan.tabulate_report(sequence, PRV_REPORT_PARTS, list("100"));
    CHECK(rows[0][1].text == "Your sequence" && rows[1][0].text == "Seat");
}

// "a,b;c" is two rows.
std::vector<prv::Texts> grid(const char *text) {
    std::vector<prv::Texts> rows(1, prv::Texts(1));
    for (; *text; ++text) {
        if (*text == ';') rows.push_back(prv::Texts(1));
        else if (*text == ',') rows.back().push_back("");
        else rows.back().back() += *text;
    }
    return rows;
}

void reading_a_plan() {
    prv::Sheet sheet;
    sheet.set_origin("Week 9", "", 2, 1);
    sheet.add_rows(grid("Line 2;Model,Qty,Next;A,2,1;B,2,1"));
    const prv::Cell code = {PRV_CELL_FORMATTED, 104, "00000"}, three = {PRV_CELL_NUMBER, 3, "ignored"};
    prv::Rows typed(1, std::vector<prv::Cell>(3, three));
    typed[0][0] = code;
    sheet.add_cells(typed);
    sheet.add_rows(grid("Kokku,7,5"));
    sheet.set_formula(5, 1, "=SUM(C5:C7)");
    sheet.set_formula(5, 2, "=SUM(D5:D7)");
    sheet.mark(PRV_MARK_HIDDEN, 3);
    prv::Plan plan(sheet);
    CHECK(plan.demands() == list("223") && plan.name(0) == "A" && plan.name(2) == "00104");
    CHECK(sheet.notes().find("hidden") != std::string::npos && sheet.notes().find("row 8") != std::string::npos);
    sheet.set_option("--column demand=Next");
    CHECK(sheet.find_products().demands == list("113") && sheet.find_products().rows == list("234"));
    REFUSES(sheet.set_option("--colour"), PRV_INVALID_ARGUMENT, "no such option")
    REFUSES(sheet.add_rows(std::vector<prv::Texts>(1, prv::Texts(1, std::string(1, '\0')))), PRV_INVALID_ARGUMENT, "zero")

    plan.set_name(1, std::string(5000, 'x'));
    CHECK(plan.name(1) == std::string(5000, 'x'));
    REFUSES(plan.name(3), PRV_INVALID_ARGUMENT, "product")
}

void reading_a_workbook() {
    const char *const texts[] = {"prv:Plan;Product,Demand;A,2;B,1", "prv:Settings;Setting,Value;Takt seconds a unit,60",
                                 "prv:Products", "prv:Orders", "prv:Calendar", "prv:Line rules", "prv:Previous",
                                 "prv:Fixed slots;Slot,Product;1,B", "prv:Built", "prv:Your sequence", "prv:Parts"};
    prv::Sheet pages[11];
    std::vector<const prv::Sheet *> sheets;
    for (int at = 0; at < 11; ++at) pages[at].add_rows(grid(texts[at])), sheets.push_back(&pages[at]);
    prv::Plan plan(sheets, 0);
    CHECK(plan.solve().sequence == list("100"));
    CHECK(plan.tabulate_planner(list("100"), PRV_PLANNER_ACCOUNT).back()[2].text == "1: B");
}

void reading_for_a_plan() {
    prv::Sheet names, demands, pattern, fixed, bill, table;
    names.add_rows(grid("Model;A;B"));
    demands.add_rows(grid("Qty;4;2"));
    std::vector<const prv::Sheet *> lists(1, &names);
    lists.push_back(&demands);
    prv::Sheet joined(lists, "product,demand");
    prv::Plan plan(joined);
    CHECK(plan.demands() == list("42") && joined.find_products().heading_row == 0);

    pattern.add_rows(grid("A-B-A"));
    CHECK(pattern.read_sequence(plan) == list("010010") && pattern.read_sequence(plan, 2) == list("01"));
    table.add_rows(grid("product"));
    table.add_cells(plan.tabulate_sequence(list("100001"), prv::Integers(1, PRV_COLUMN_PRODUCT)));
    CHECK(table.read_sequence(plan) == list("100001"));
    fixed.add_rows(grid("slot,product;1,B;2,B"));
    fixed.read_fixed_slots(plan);
    CHECK(plan.solve().sequence == list("110000"));
    bill.add_rows(grid("product,Bolt;B,3;A,0"));
    bill.read_bill(plan, reals("2"));
    CHECK(plan.part_count() == 1 && close(plan.solve().cost, 2 * (4 + 16 + 9 + 4 + 1)));
}

void reading_numbers() {
    const double blank = 9;
    const prv::Cell six = {PRV_CELL_TIME, 21600, ""};
    int32_t handle;
    {
        prv::Sheet sheet;
        handle = sheet.handle();
        sheet.add_rows(grid("1,2;3"));
        sheet.add_cells(prv::Rows(1, std::vector<prv::Cell>(1, six)));
        CHECK(sheet.read_numbers(list("10"), 2, PRV_MEASURE_WHOLE, 0, &blank) == reals("3912"));
        CHECK(sheet.read_numbers(list("2"), 1, PRV_MEASURE_TIME_OF_DAY)[0] == 21600);
        REFUSES(sheet.read_numbers(list("1"), 2), PRV_INVALID_ARGUMENT, "blank")
        REFUSES(sheet.read_numbers(list("0"), 1, PRV_MEASURE_ANY, 2), PRV_INVALID_ARGUMENT, "2")
        REFUSES(sheet.read_numbers(list("0"), 0x7FFFFFFF), PRV_TOO_LARGE, "column_count")
#ifdef PRV_CPP11
        prv::Sheet moved(std::move(sheet)), other;
        other = std::move(moved);
        CHECK(sheet.handle() == 0 && other.handle() == handle);
#endif
    }
    CHECK(prv_sheet_free(handle) == PRV_INVALID_ARGUMENT);
}

void due_quantities_and_releases() {
    prv::Plan plan(list("22"));
    plan.add_due(1, 2, 1);
    CHECK(plan.solve().sequence == list("1100"));
    CHECK(plan.lateness(list("0011")).late_count == 1 && plan.lateness(list("0011")).worst == 2);
    plan.clear_rules();
    plan.add_release(1, 2, 2);
    CHECK(plan.solve().sequence == list("0011"));
}

const double HOUR = 3600, FRIDAY = 46451, TUESDAY = FRIDAY + 4;

prv::Doubles hours(double first, double second) {
    prv::Doubles seconds(1, first * HOUR);
    seconds.push_back(second * HOUR);
    return seconds;
}

// Eight units in two days of four hours. Three of product 1 are due on the first.
void describe_month(prv::Plan &plan) {
    plan.set_days(FRIDAY, TUESDAY, 0, 0, prv::Doubles(1, FRIDAY + 3));
    plan.set_shifts(hours(6, 14), hours(8, 17), prv::Doubles(1, 15 * HOUR), prv::Doubles(1, 16 * HOUR));
    plan.add_order("7001", 1, 4, FRIDAY);
    plan.add_order("7002", 0, 5, TUESDAY);
    plan.set_stock(1, 1);
}

void a_month() {
    CHECK(prv::parse_date("2027-03-05") == FRIDAY && prv::parse_date("March 9, 2027 6:00") == TUESDAY + 0.25);
    REFUSES(prv::parse_date("03/04/2027"), PRV_INVALID_ARGUMENT, "could be")
    prv::Plan plan(list("00"));
    describe_month(plan);
    REFUSES(plan.set_shifts(hours(6, 14), reals("1")), PRV_INVALID_ARGUMENT, "shift_ends")
    REFUSES(plan.set_shifts(hours(6, 14), hours(8, 17), reals("1")), PRV_INVALID_ARGUMENT, "break_ends")
    prv::Solution found = plan.solve();
    CHECK(found.sequence == list("01110000") && close(found.cost, 10.375) && close(plan.takt(), HOUR));

    prv::Rows rows = plan.tabulate_month(found.sequence, PRV_MONTH_DAYS);
    CHECK(rows.size() == 4 && rows[0][2].kind == PRV_CELL_DATE && rows[0][2].number == TUESDAY);
    CHECK(rows[1][1].number == 1 && rows[1][2].number == 4 && rows[2][1].number == 3 && rows[3][3].number == 8);
    rows = plan.tabulate_month(found.sequence, PRV_MONTH_ORDERS);
    CHECK(rows[1][0].text == "7001" && rows[1][3].number == 1 && close(rows[1][7].number, FRIDAY + 17.0 / 24));
    prv::Lateness lateness = plan.lateness(list("00000111"));
    CHECK(lateness.late_count == 1 && close(lateness.worst / HOUR, 3 * 24 + 17));

    plan.set_days(FRIDAY, PRV_NO_DATE, 2, 16 + 64);
    CHECK(plan.tabulate_month(found.sequence, PRV_MONTH_DAYS)[0][2].number == FRIDAY + 2);
    plan.clear_orders();
    CHECK(plan.slot_count() == 0);
    plan.add_order("", 0, 4, PRV_NO_DATE, FRIDAY + 2);
    plan.add_order("", 1, 5);
    CHECK(plan.solve().sequence == list("11110000"));
}

void a_month_that_goes_wrong() {
    prv::Plan resumed(list("00")), slow(list("00"));
    describe_month(resumed);
    resumed.freeze(list("11"));
    resumed.resume_at(FRIDAY + 16.0 / 24);
    CHECK(close(resumed.takt(), 5 * HOUR / 6) && resumed.solve().sequence == list("11100000"));

    describe_month(slow);
    slow.set_takt(HOUR);
    slow.set_cycle_time(1, 2 * HOUR);
    slow.allow_late();
    // The third of product 1 misses Friday, and is then a day late at any time on Tuesday.
    prv::Integers sequence = slow.solve().sequence;
    CHECK(sequence == list("11001000") && slow.lateness(sequence).late_count == 2);
    CHECK(close(slow.lateness(sequence).worst / HOUR, 3 * 24 + 17));
    slow.allow_late(false);
    REFUSES(slow.solve(), PRV_INFEASIBLE, "")
}

void reading_a_month() {
    prv::Sheet orders, stock, table;
    orders.add_rows(grid("order,product,demand,due;7002,A,5,2027-03-08;7001,B,4,2027-03-05"));
    orders.set_option("--from 2027-03-05");
    prv::Plan plan(orders);
    stock.add_rows(grid("product,stock;B,1"));
    stock.read_stock(plan);
    CHECK(plan.demands() == list("53") && plan.solve().sequence == list("01110000"));

    // The table by day is itself a plan, with a due date over each column.
    table.add_cells(plan.tabulate_month(list("01110000"), PRV_MONTH_DAYS));
    table.set_option("--days 2");
    prv::Plan again(table);
    CHECK(again.demands() == list("53") && again.lateness(list("00111000")).late_count == 1);
}

void ratios_and_runs() {
    prv::Plan plan(list("33"));
    plan.set_previous(list("0"));
    plan.add_ratio(list("0"), 0, 1, 2);
    plan.set_line_rule_name(0, "Sunroof");
    CHECK(plan.solve().sequence == list("101010") && plan.solve().is_optimal);
    CHECK(plan.breaches(list("011001"), 0) == reals("100010"));
    REFUSES(plan.check_rules(list("011001")), PRV_INFEASIBLE, "Sunroof")
    plan.clear_line_rules();
    CHECK(plan.line_rule_count() == 0 && plan.score_line_rules(list("011001")).empty());

    plan.set_previous(list("0"));
    plan.add_run(list("0"), 2, 2);
    plan.add_run(list("1"), 3);
    CHECK(plan.solve().sequence == list("011100") && plan.score_line_rules(list("000111")) == reals("20"));
}

void changeovers() {
    prv::Plan plan(list("33"));
    std::vector<prv::Doubles> costs(1, reals("05"));
    REFUSES(plan.add_changeovers(list("01"), 1, 2, 3, costs), PRV_INVALID_ARGUMENT, "square")
    REFUSES(plan.add_changeovers(list("0"), 1), PRV_INVALID_ARGUMENT, "families")
    costs.push_back(reals("20"));
    plan.add_changeovers(list("01"), 1, 2, 3, costs);
    CHECK(plan.solve().sequence == list("111000"));
    CHECK(plan.priority_bound(2).breach == 3 && close(plan.priority_bound(2).lower_bound, 3));
    plan.clear_line_rules();
    plan.add_changeovers(list("70"), 0, PRV_WITH_LEVELLING, 3);
    CHECK(close(plan.solve().cost, 3.5 + 2 * 3));

    plan.set_clock(60, 0);
    plan.add_changeover_times(list("01"), 100, costs);
    plan.add_changeover_times(list("01"), 7);
    CHECK(plan.tabulate_sequence(list("011100"), prv::Integers(1, PRV_COLUMN_START))[1][0].number == 567);
}

void the_tradeoff() {
    prv::Plan plan(list("222"));
    std::vector<prv::TradeoffPoint> points = plan.tradeoff(10, list("001"));
    CHECK(points.size() == 2 && points[0].changeovers == 1 && points[1].changeovers == 2 && points[0].is_optimal);
    CHECK(close(points[0].cost, 20.0 / 3) && close(points[0].largest_deviation, 4.0 / 3));
    CHECK(plan.tradeoff(2)[0].changeovers == 2);
    REFUSES(plan.tradeoff(PRV_MAX_TRADEOFF_POINTS + 1), PRV_TOO_LARGE, "100")
    REFUSES(plan.tradeoff(2, list("0")), PRV_INVALID_ARGUMENT, "families")
}

void reading_line_rules() {
    prv::Sheet products, rules, previous;
    products.add_rows(grid("product,demand,Colour;A,2,Red;B,2,Red;C,2,Blue"));
    rules.add_rows(grid("Column,Rule,Value,Priority;Product = A,at most,1 in 3,hard;Colour,changeovers,,1"));
    previous.add_rows(grid("B-C"));
    prv::Plan plan(products);
    REFUSES(rules.read_line_rules(plan), PRV_INVALID_ARGUMENT, "Colour")
    rules.read_line_rules(plan, &products);
    previous.read_previous(plan);
    const prv::Integers sequence = plan.solve().sequence, families = products.read_families(plan, "Colour");
    CHECK(sequence == list("220110") && families == list("001"));

    prv::Rows rows = plan.tabulate_line_rules(sequence);
    CHECK(rows.size() == 3 && rows[0][4].text == "Breach" && rows[1][4].number == 0 && rows[2][4].number == 1);
    CHECK(plan.tabulate_line_rules(sequence, PRV_LINE_PRIORITIES)[0][2].text == "Lower bound");
    plan.clear_line_rules();
    rows = plan.tabulate_tradeoff(10, families);
    CHECK(rows.size() == 3 && rows[1][0].number == 1 && close(rows[1][1].number, 20.0 / 3));
}

// Three colours may only meet across a primer, of which there is one unit. No count shows that two are needed.
void a_miss() {
    prv::Plan plan(list("1456789456789"));
    std::vector<prv::Doubles> costs(1, reals("0000"));
    costs.push_back(reals("0011"));
    costs.push_back(reals("0101"));
    costs.push_back(reals("0110"));
    plan.add_changeovers(list("0111122223333"), 0, PRV_HARD, 1, costs);
    plan.set_effort(0.001);
    REFUSES(plan.nearest_miss(), PRV_NO_RESULT, "")
    REFUSES(plan.solve(), PRV_NOT_FOUND, "")
    prv::Miss miss = plan.nearest_miss();
    CHECK(plan.score_line_rules(miss.sequence)[0] >= 1 && close(plan.score(miss.sequence).cost / miss.cost, 1));
}

void options_tables_and_copies() {
    prv::Plan plan(list("22"));
    plan.set_name(1, "B");
    plan.set_option("fix", "1-2=B");
    REFUSES(plan.tabulate("sequence"), PRV_NO_RESULT, "no solve")
    REFUSES(plan.set_option("colour", "red"), PRV_INVALID_ARGUMENT, "no such option")
    CHECK(plan.solve().sequence == list("1100"));
    prv::Plan copy(plan);
    copy.set_option("--objective max");
    CHECK(copy.solve().cost == 1 && plan.solve().cost == 3);
    CHECK(plan.tabulate("sequence")[1][1].text == "B" && plan.tabulate("sequence", list("0101"))[2][1].text == "B");
    CHECK(plan.tabulate("tables")[1][0].text == "sequence");
}

void stopping_and_lifetime() {
    prv::Integers demands(50);
    pareto_demands(&demands[0], 50, 500);
    int32_t handle;
    {
        prv::Plan plan(demands);
        handle = plan.handle();
        plan.set_progress(stop);
        prv::Solution found = plan.solve();
        CHECK(found.status == PRV_CANCELLED && close(plan.score(found.sequence).cost / found.cost, 1));
#ifdef PRV_CPP11
        CHECK(plan.solve([](double) { return false; }).status == PRV_CANCELLED);
        try {
            plan.solve([](double) -> bool { throw 42; });
            CHECK(!"thrown again");
        } catch (int thrown) {
            CHECK(thrown == 42);
        }
        prv::Plan moved(std::move(plan)), inner({5});
        CHECK(plan.handle() == 0 && moved.handle() == handle && inner.slot_count() == 5);
        CHECK(moved.solve([&](double) { return inner.solve([](double) { return true; }).is_optimal; }).is_optimal);
        inner = std::move(moved);
        CHECK(inner.solve().is_optimal);
#endif
    }
    CHECK(prv_plan_cancel(handle) == PRV_INVALID_PLAN);
}

}  // namespace

int main() {
    solving();
    describing();
    rules();
    measuring();
    tabulating();
    reading_a_plan();
    reading_a_workbook();
    reading_for_a_plan();
    reading_numbers();
    due_quantities_and_releases();
    a_month();
    a_month_that_goes_wrong();
    reading_a_month();
    ratios_and_runs();
    changeovers();
    the_tradeoff();
    reading_line_rules();
    a_miss();
    options_tables_and_copies();
    stopping_and_lifetime();
    CHECK(prv::status_text(PRV_INFEASIBLE) == "infeasible" && prv::version().find('.') != std::string::npos);
    puts("passed");
}
