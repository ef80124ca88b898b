// prv for C++98 and later: RAII, vectors and exceptions over prv.h. MIT OR Apache-2.0.
//
// Plan::x wraps prv_plan_x and Sheet::x wraps prv_sheet_x, less any "get_"; prv.h says what each does.
// Everything counts from 0. A Plan or a Sheet is for one thread at a time, but for cancel().

#ifndef PRV_HPP
#define PRV_HPP

#include <cfloat>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

#include "prv.h"

// MSVC reports C++98 unless it is told not to.
#if __cplusplus >= 201103L || (defined(_MSC_VER) && _MSC_VER >= 1900)
#define PRV_CPP11
#include <exception>
#include <functional>
#include <initializer_list>
#include <utility>
#endif

namespace prv {

typedef std::vector<int32_t> Integers;
typedef std::vector<double> Doubles;

// A call failed, and changed nothing.
class Error : public std::runtime_error {
public:
    Error(int32_t code, const std::string &message) : std::runtime_error(message), status_(code) {}
    int32_t status() const { return status_; }

private:
    int32_t status_;
};

struct Solution {
    Integers sequence;  // the product for each slot
    double cost, lower_bound;
    bool is_optimal;  // proven so, to within a billionth of the cost; see Plan::warning
    int32_t cycle_length, repeats;
    int32_t status;  // PRV_OK, or PRV_TIME_LIMIT or PRV_CANCELLED for the best found by then
};
struct Score {
    double cost, largest_deviation;
};
struct Scores {
    Doubles costs, largest_deviations;
};
struct Verdict {
    double gap;
    bool is_optimal;
};
struct Tables {
    Integers ideal_slots;
    Doubles psi, costs;  // row by row
};
struct Times {
    Doubles starts, ends;
};
struct Lateness {
    int32_t late_count;
    double worst;  // in seconds; in slots if no order has a date
};
struct Miss {
    Integers sequence;
    double cost;
};
struct PriorityBound {
    double breach, lower_bound;  // weighted
};
struct TradeoffPoint {
    int32_t changeovers;
    double cost, largest_deviation;
    bool is_optimal;
};
struct Cell {
    int32_t kind;      // a PRV_CELL_ constant
    double number;     // a number, a date in days, a time in seconds, or a product
    std::string text;  // a text, or a product's name
};
typedef std::vector<std::vector<Cell> > Rows;
typedef std::vector<std::string> Texts;
struct Products {
    Integers rows, demands;
    int32_t heading_row;  // or -1
};

namespace detail {

inline Error last_error(int32_t status) {
    char message[PRV_MAX_TEXT];
    prv_last_error(message, PRV_MAX_TEXT);
    return Error(status, message);
}

inline void check(int32_t status) {
    if (status != PRV_OK) throw last_error(status);
}

// prv cannot see how long an array is, so the lengths that it takes on trust are checked here.
inline void require(bool holds, const char *message) {
    if (!holds) throw Error(PRV_INVALID_ARGUMENT, message);
}

template <class T> const T *data(const std::vector<T> &items) { return items.empty() ? NULL : &items[0]; }
template <class T> T *data(std::vector<T> &items) { return items.empty() ? NULL : &items[0]; }

template <class T> int32_t count(const std::vector<T> &items) {
    if (items.size() > 0x7FFFFFFFu) throw Error(PRV_TOO_LARGE, "a vector has over 2^31 - 1 entries");
    return static_cast<int32_t>(items.size());
}

inline std::size_t size(int32_t items) { return static_cast<std::size_t>(items); }

inline Doubles flatten(const std::vector<Doubles> &table, int32_t width, const char *message) {
    Doubles flat;
    for (std::size_t row = 0; row < table.size(); ++row) {
        require(count(table[row]) == width, message);
        flat.insert(flat.end(), table[row].begin(), table[row].end());
    }
    return flat;
}

// Families and their costs as prv_plan_add_changeovers takes them.
struct Changeovers {
    Changeovers(const Integers &families, const std::vector<Doubles> &table, int32_t products)
        : family_count(count(table)), costs(flatten(table, family_count, "costs must be square")) {
        require(count(families) == products, "families needs an entry for each product");
        for (std::size_t at = 0; table.empty() && at < families.size(); ++at) {
            if (families[at] >= family_count && families[at] < PRV_MAX_PRODUCTS) family_count = families[at] + 1;
        }
    }
    int32_t family_count;
    Doubles costs;
};

// Frees a table on the way out.
struct TableHandle {
    TableHandle() : handle(0) {}
    ~TableHandle() {
        if (handle) prv_table_free(handle);
    }
    int32_t handle;

private:
    TableHandle(const TableHandle &);
    TableHandle &operator=(const TableHandle &);
};

inline std::vector<std::string> texts(int32_t table, int32_t text_size) {
    std::vector<char> bytes(size(text_size));
    check(prv_table_get_texts(table, data(bytes), text_size));
    std::vector<std::string> found;
    for (std::size_t at = 0; at < bytes.size(); at += found.back().size() + 1) found.push_back(&bytes[at]);
    return found;
}

inline Rows rows(int32_t table) {
    int32_t height, width, text_size;
    check(prv_table_get_size(table, &height, &width, &text_size));
    const std::vector<std::string> words = texts(table, text_size);
    Rows found(size(height), std::vector<Cell>(size(width)));
    Integers kinds(size(width));
    Doubles numbers(size(width));
    for (int32_t row = 0; row < height; ++row) {
        check(prv_table_get_rows(table, row, 1, data(kinds), data(numbers), width));
        for (std::size_t column = 0; column < kinds.size(); ++column) {
            Cell &cell = found[size(row)][column];
            cell.kind = kinds[column];
            cell.number = cell.kind == PRV_CELL_TEXT ? 0 : numbers[column];
            if (cell.kind == PRV_CELL_TEXT || cell.kind == PRV_CELL_PRODUCT)
                cell.text = words[static_cast<std::size_t>(numbers[column])];
        }
    }
    return found;
}

// Cells as prv_sheet_add_rows takes them.
struct Block {
    void add(const std::string &text) {
        const Cell cell = {PRV_CELL_TEXT, 0, text};
        add(cell);
    }
    void add(const Cell &cell) {
        // A table's products and times go back in as a sheet would hold them.
        const bool is_time = cell.kind == PRV_CELL_TIME;
        kinds.push_back(is_time ? PRV_CELL_DATE : cell.kind == PRV_CELL_PRODUCT ? PRV_CELL_TEXT : cell.kind);
        numbers.push_back(is_time ? cell.number / 86400 : cell.number);
        if (kinds.back() != PRV_CELL_TEXT && kinds.back() != PRV_CELL_FORMATTED) return;
        require(cell.text.find('\0') == std::string::npos, "a cell's text has a zero in it");
        bytes.insert(bytes.end(), cell.text.c_str(), cell.text.c_str() + cell.text.size() + 1);
    }
    Integers kinds;
    Doubles numbers;
    std::vector<char> bytes;
};

#ifdef PRV_CPP11
// The C callback carries no pointer, but runs on the solving thread, which knows its Watch.
struct Watch {
    Watch(int32_t handle, const std::function<bool(double)> &callback)
        : plan(handle), progress(callback), outer(current()) {
        current() = this;
    }
    Watch(const Watch &) = delete;
    ~Watch() { current() = outer; }

    static Watch *&current() {
        static thread_local Watch *watch = nullptr;
        return watch;
    }

    static int32_t PRV_CALL report(int32_t handle, double done) {
        Watch *watch = current();
        if (!watch || watch->plan != handle || !watch->progress) return 0;
        try {
            return !watch->progress(done);
        } catch (...) {
            watch->thrown = std::current_exception();
            return 1;
        }
    }

    int32_t plan;
    const std::function<bool(double)> &progress;
    Watch *outer;
    std::exception_ptr thrown;
};
#endif

}  // namespace detail

class Sheet;

class Plan {
public:
    explicit Plan(const Integers &demands) : handle_(0) {
        detail::check(prv_plan_new(detail::count(demands), detail::data(demands), &handle_));
    }
    // Reads the plan in a sheet. Show the user Sheet::notes.
    explicit Plan(Sheet &sheet);
    // Reads the sheets of a planning workbook. What was built must be dated `today`, unless that is 0.
    Plan(const std::vector<const Sheet *> &sheets, double today);
    // Wraps prv_plan_copy: a plan to try a change on. It has no result yet.
    explicit Plan(const Plan &original) : handle_(0) { detail::check(prv_plan_copy(original.handle_, &handle_)); }
    ~Plan() {
        if (handle_) prv_plan_free(handle_);
    }
#ifdef PRV_CPP11
    // Without it, Plan({5}) could be read as a vector of five zeros.
    explicit Plan(std::initializer_list<int32_t> demands) : Plan(Integers(demands)) {}
    Plan(Plan &&other) noexcept : handle_(other.handle_) { other.handle_ = 0; }
    Plan &operator=(Plan &&other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
#endif

    // For calls to prv.h. The Plan still owns it.
    int32_t handle() const { return handle_; }

    int32_t product_count() const {
        int32_t products;
        detail::check(prv_plan_get_size(handle_, &products, NULL));
        return products;
    }
    int32_t slot_count() const {
        int32_t slots;
        detail::check(prv_plan_get_size(handle_, NULL, &slots));
        return slots;
    }
    int32_t part_count() const {
        int32_t parts;
        detail::check(prv_plan_get_part_count(handle_, &parts));
        return parts;
    }
    std::string name(int32_t product) const {
        int32_t needed;
        detail::check(prv_plan_get_name(handle_, product, NULL, 0, &needed));
        std::vector<char> text(detail::size(needed));
        detail::check(prv_plan_get_name(handle_, product, detail::data(text), needed, NULL));
        return detail::data(text);
    }
    Integers demands() const {
        Integers found(detail::size(product_count()));
        detail::check(prv_plan_get_demands(handle_, detail::data(found), detail::count(found)));
        return found;
    }

    // Describing the plan. Empty weights mean all 1.

    // One of the command's options, as in set_option("takt", "58") or set_option("--takt 58").
    void set_option(const std::string &name, const std::string &value) {
        detail::check(prv_plan_set_option(handle_, name.c_str(), value.c_str()));
    }
    void set_option(const std::string &typed) { detail::check(prv_plan_set_option(handle_, typed.c_str(), NULL)); }
    void set_name(int32_t product, const std::string &name) {
        detail::check(prv_plan_set_name(handle_, product, name.c_str()));
    }
    void set_message_numbering(int32_t first_number) {
        detail::check(prv_plan_set_message_numbering(handle_, first_number));
    }
    void set_demand(int32_t product, int32_t demand) {
        detail::check(prv_plan_set_demand(handle_, product, demand));
    }
    void set_pack_size(int32_t product, int32_t pack_size) {
        detail::check(prv_plan_set_pack_size(handle_, product, pack_size));
    }
    void set_objective(int32_t objective, const Doubles &weights = Doubles()) {
        detail::require(weights.empty() || detail::count(weights) == product_count(),
                        "weights needs an entry for each product");
        detail::check(prv_plan_set_objective(handle_, objective, detail::data(weights)));
    }
    void set_penalty(int32_t product, double ahead_weight, double behind_weight, double exponent) {
        detail::check(prv_plan_set_penalty(handle_, product, ahead_weight, behind_weight, exponent));
    }
    void set_penalty_curve(int32_t product, const Doubles &at_deviations, const Doubles &costs) {
        detail::require(at_deviations.size() == costs.size(), "costs needs an entry for each deviation");
        detail::check(prv_plan_set_penalty_curve(handle_, product, detail::count(costs),
                                                 detail::data(at_deviations), detail::data(costs)));
    }
    void set_goal(int32_t goal) { detail::check(prv_plan_set_goal(handle_, goal)); }
    void set_method(int32_t method) { detail::check(prv_plan_set_method(handle_, method)); }
    void set_clock(double takt, double shift_start, const Doubles &break_starts = Doubles(),
                   const Doubles &break_ends = Doubles()) {
        detail::require(break_starts.size() == break_ends.size(), "break_ends needs an entry for each break");
        detail::check(prv_plan_set_clock(handle_, takt, shift_start, detail::count(break_starts),
                                         detail::data(break_starts), detail::data(break_ends)));
    }

    // Rules

    void fix_slot(int32_t slot, int32_t product) { detail::check(prv_plan_fix_slot(handle_, slot, product)); }
    void freeze(const Integers &built) {
        detail::check(prv_plan_freeze(handle_, detail::data(built), detail::count(built)));
    }
    void set_window(int32_t product, int32_t first_slot, int32_t last_slot = PRV_LAST_SLOT) {
        detail::check(prv_plan_set_window(handle_, product, first_slot, last_slot));
    }
    void set_deviation_limit(int32_t product, double limit) {
        detail::check(prv_plan_set_deviation_limit(handle_, product, limit));
    }
    void add_due(int32_t product, int32_t quantity, int32_t last_slot) {
        detail::check(prv_plan_add_due(handle_, product, quantity, last_slot));
    }
    void add_release(int32_t product, int32_t quantity, int32_t first_slot) {
        detail::check(prv_plan_add_release(handle_, product, quantity, first_slot));
    }
    void clear_rules() { detail::check(prv_plan_clear_rules(handle_)); }

    // Line rules. `costs` has a row for each family left; without it, each change of family costs 1.

    void add_ratio(const Integers &members, int32_t least, int32_t most, int32_t span, int32_t priority = PRV_HARD,
                   double weight = 1) {
        detail::check(prv_plan_add_ratio(handle_, detail::data(members), detail::count(members), least, most, span,
                                         priority, weight));
    }
    void add_run(const Integers &members, int32_t shortest, int32_t longest = PRV_MAX_SLOTS,
                 int32_t priority = PRV_HARD, double weight = 1) {
        detail::check(prv_plan_add_run(handle_, detail::data(members), detail::count(members), shortest, longest,
                                       priority, weight));
    }
    void add_changeovers(const Integers &families, double allowance, int32_t priority = PRV_HARD, double weight = 1,
                         const std::vector<Doubles> &costs = std::vector<Doubles>()) {
        const detail::Changeovers steps(families, costs, product_count());
        detail::check(prv_plan_add_changeovers(handle_, detail::data(families), steps.family_count,
                                               detail::data(steps.costs), allowance, priority, weight));
    }
    void add_changeover_times(const Integers &families, double seconds,
                              const std::vector<Doubles> &costs = std::vector<Doubles>()) {
        const detail::Changeovers steps(families, costs, product_count());
        detail::check(prv_plan_add_changeover_times(handle_, detail::data(families), steps.family_count,
                                                    detail::data(steps.costs), seconds));
    }
    void set_previous(const Integers &products) {
        detail::check(prv_plan_set_previous(handle_, detail::data(products), detail::count(products)));
    }
    void set_line_rule_name(int32_t rule, const std::string &name) {
        detail::check(prv_plan_set_line_rule_name(handle_, rule, name.c_str()));
    }
    int32_t line_rule_count() const {
        int32_t rules;
        detail::check(prv_plan_get_line_rule_count(handle_, &rules));
        return rules;
    }
    void clear_line_rules() { detail::check(prv_plan_clear_line_rules(handle_)); }

    // Orders. They and the stock change slot_count(). A date is a number, as from parse_date.

    void add_order(const std::string &number, int32_t product, int32_t quantity, double due = PRV_NO_DATE,
                   double earliest = PRV_NO_DATE) {
        detail::check(prv_plan_add_order(handle_, number.c_str(), product, quantity, due, earliest));
    }
    void set_stock(int32_t product, int32_t units) { detail::check(prv_plan_set_stock(handle_, product, units)); }
    void clear_orders() { detail::check(prv_plan_clear_orders(handle_)); }
    void allow_late(bool allow = true) { detail::check(prv_plan_allow_late(handle_, allow)); }

    // The calendar. Times of day and lengths of time are in seconds.

    void set_days(double first_date, double last_date = PRV_NO_DATE, int32_t working_days = 0, int32_t weekdays = 0,
                  const Doubles &holidays = Doubles()) {
        detail::check(prv_plan_set_days(handle_, first_date, last_date, working_days, weekdays,
                                        detail::count(holidays), detail::data(holidays)));
    }
    void set_shifts(const Doubles &shift_starts, const Doubles &shift_ends, const Doubles &break_starts = Doubles(),
                    const Doubles &break_ends = Doubles()) {
        detail::require(shift_starts.size() == shift_ends.size(), "shift_ends needs an entry for each shift");
        detail::require(break_starts.size() == break_ends.size(), "break_ends needs an entry for each break");
        detail::check(prv_plan_set_shifts(handle_, detail::count(shift_starts), detail::data(shift_starts),
                                          detail::data(shift_ends), detail::count(break_starts),
                                          detail::data(break_starts), detail::data(break_ends)));
    }
    void set_takt(double seconds) { detail::check(prv_plan_set_takt(handle_, seconds)); }
    double takt() const {
        double seconds;
        detail::check(prv_plan_get_takt(handle_, &seconds));
        return seconds;
    }
    void set_cycle_time(int32_t product, double seconds) {
        detail::check(prv_plan_set_cycle_time(handle_, product, seconds));
    }
    void resume_at(double date) { detail::check(prv_plan_resume_at(handle_, date)); }

    // Parts. `usage` has a row for each product, and in it an amount for each part.

    void set_parts(const std::vector<Doubles> &usage, const Doubles &part_weights = Doubles()) {
        detail::require(detail::count(usage) == product_count(), "usage needs a row for each product");
        int32_t parts = usage.empty() ? 0 : detail::count(usage[0]);
        const Doubles flat = detail::flatten(usage, parts, "the rows of usage differ in length");
        detail::require(part_weights.empty() || detail::count(part_weights) == parts,
                        "part_weights needs an entry for each part");
        detail::check(prv_plan_set_parts(handle_, parts, detail::data(flat), detail::data(part_weights)));
    }
    void set_part_name(int32_t part, const std::string &name) {
        detail::check(prv_plan_set_part_name(handle_, part, name.c_str()));
    }
    void clear_parts() { detail::check(prv_plan_clear_parts(handle_)); }
    void set_parts_blend(double product_weight) { detail::check(prv_plan_set_parts_blend(handle_, product_weight)); }
    void set_parts_effort(double effort) { detail::check(prv_plan_set_parts_effort(handle_, effort)); }

    // Solving

    void set_effort(double effort) { detail::check(prv_plan_set_effort(handle_, effort)); }
    void set_time_limit(double seconds) { detail::check(prv_plan_set_time_limit(handle_, seconds)); }
    void set_progress(PrvProgress callback) { detail::check(prv_plan_set_progress(handle_, callback)); }
    void cancel() { detail::check(prv_plan_cancel(handle_)); }

    // A solve that is stopped returns the best sequence so far, and throws if there is none yet.
    Solution solve() {
        Solution found;
        found.sequence.resize(detail::size(slot_count()));
        int32_t *sequence = detail::data(found.sequence), slots = detail::count(found.sequence), proven;
        found.status = prv_plan_solve(handle_, sequence, slots, &found.cost);
        if (found.status != PRV_OK) {
            Error error = detail::last_error(found.status);
            bool stopped = found.status == PRV_TIME_LIMIT || found.status == PRV_CANCELLED;
            if (!stopped || prv_plan_get_sequence(handle_, sequence, slots, &found.cost) != PRV_OK) throw error;
        }
        detail::check(prv_plan_get_bound(handle_, &found.lower_bound, &proven));
        detail::check(prv_plan_get_cycle(handle_, &found.cycle_length, &found.repeats));
        found.is_optimal = proven != 0;
        return found;
    }

#ifdef PRV_CPP11
    // `progress` gets the share done, and returns whether to go on. What it throws stops the solve
    // and is thrown again from here. It replaces the callback of set_progress.
    Solution solve(const std::function<bool(double)> &progress) {
        detail::Watch watch(handle_, progress);
        set_progress(detail::Watch::report);
        try {
            Solution found = solve();
            if (!watch.thrown) return found;
        } catch (const Error &) {
            if (!watch.thrown) throw;
        }
        std::rethrow_exception(watch.thrown);
    }
#endif

    // After solve has thrown because its search did not keep the hard line rules.
    Miss nearest_miss() const {
        Miss found = {Integers(detail::size(slot_count())), 0};
        detail::check(prv_plan_get_nearest_miss(handle_, detail::data(found.sequence), detail::count(found.sequence),
                                                &found.cost));
        return found;
    }
    PriorityBound priority_bound(int32_t priority) const {
        PriorityBound found;
        detail::check(prv_plan_get_priority_bound(handle_, priority, &found.breach, &found.lower_bound));
        return found;
    }
    // Without `families`, each product is one. A stop throws.
    std::vector<TradeoffPoint> tradeoff(int32_t most_points, const Integers &families = Integers()) {
        // Past the limit, prv refuses the call before it looks at the room.
        int32_t changeovers[PRV_MAX_TRADEOFF_POINTS], proven[PRV_MAX_TRADEOFF_POINTS], points;
        double costs[PRV_MAX_TRADEOFF_POINTS], largest[PRV_MAX_TRADEOFF_POINTS];
        detail::check(prv_plan_get_tradeoff(handle_, families_or_null(families), changeovers, costs, largest, proven,
                                            most_points, &points));
        std::vector<TradeoffPoint> found;
        for (int32_t at = 0; at < points; ++at) {
            const TradeoffPoint point = {changeovers[at], costs[at], largest[at], proven[at] != 0};
            found.push_back(point);
        }
        return found;
    }

    // Empty, unless the last solve's weights were too far apart for its proof.
    std::string warning() const {
        char text[PRV_MAX_TEXT];
        detail::check(prv_plan_get_warning(handle_, text, PRV_MAX_TEXT, NULL));
        return text;
    }
    Doubles prices() const {
        Doubles found(detail::size(slot_count()));
        detail::check(prv_plan_get_prices(handle_, detail::data(found), detail::count(found)));
        return found;
    }
    Verdict verify(const Integers &sequence, const Doubles &slot_prices) const {
        detail::require(sequence.size() == slot_prices.size(), "prices needs an entry for each slot");
        Verdict verdict;
        int32_t proven;
        detail::check(prv_plan_verify(handle_, detail::data(sequence), detail::data(slot_prices),
                                      detail::count(sequence), &verdict.gap, &proven));
        verdict.is_optimal = proven != 0;
        return verdict;
    }

    // Measuring any sequence

    Score score(const Integers &sequence) const {
        Score found;
        detail::check(prv_plan_score(handle_, detail::data(sequence), detail::count(sequence), &found.cost,
                                     &found.largest_deviation));
        return found;
    }
    Scores score_products(const Integers &sequence) const {
        return score_each(prv_plan_score_products, sequence, product_count());
    }
    Scores score_parts(const Integers &sequence) const {
        return score_each(prv_plan_score_parts, sequence, part_count());
    }
    Doubles deviations(const Integers &sequence, int32_t product = PRV_ALL_PRODUCTS) const {
        return trace(prv_plan_get_deviations, sequence, product);
    }
    Doubles part_deviations(const Integers &sequence, int32_t part) const {
        return trace(prv_plan_get_part_deviations, sequence, part);
    }
    Doubles score_line_rules(const Integers &sequence) const {
        Doubles found(detail::size(line_rule_count()));
        detail::check(prv_plan_score_line_rules(handle_, detail::data(sequence), detail::count(sequence),
                                                detail::data(found), detail::count(found)));
        return found;
    }
    Doubles breaches(const Integers &sequence, int32_t rule) const {
        return trace(prv_plan_get_breaches, sequence, rule);
    }
    // Throws PRV_INFEASIBLE, naming a rule that the sequence breaks.
    void check_rules(const Integers &sequence) const {
        detail::check(prv_plan_check_rules(handle_, detail::data(sequence), detail::count(sequence)));
    }
    Lateness lateness(const Integers &sequence) const {
        Lateness found;
        detail::check(prv_plan_get_lateness(handle_, detail::data(sequence), detail::count(sequence),
                                            &found.late_count, &found.worst));
        return found;
    }
    Integers quantities(const Integers &sequence) const {
        Integers found(sequence.size());
        detail::check(prv_plan_get_quantities(handle_, detail::data(sequence), detail::count(sequence),
                                              detail::data(found), detail::count(found)));
        return found;
    }
    Tables tables() const {
        // Past the limit, prv refuses the call before it looks at the room.
        int32_t slots = slot_count(), room = slots <= PRV_MAX_TABLE_SLOTS ? slots : 0;
        Tables found;
        found.ideal_slots.resize(detail::size(room));
        found.psi.resize(detail::size(room * room));
        found.costs.resize(found.psi.size());
        detail::check(prv_plan_get_tables(handle_, detail::data(found.ideal_slots), detail::data(found.psi),
                                          detail::data(found.costs), room));
        return found;
    }

    // Tables of any sequence. An empty `own_sequence` means one batch of each product.

    // A table by its name, under a row of titles. Without a sequence, it is of the last solve's.
    Rows tabulate(const std::string &name, const Integers &sequence = Integers()) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate(handle_, name.c_str(), detail::data(sequence), detail::count(sequence),
                                        &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_sequence(const Integers &sequence, const Integers &column_codes) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_sequence(handle_, detail::data(sequence), detail::count(sequence),
                                                 detail::data(column_codes), detail::count(column_codes),
                                                 &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_box(const Integers &sequence, double pitch, int32_t pitch_unit = PRV_PITCH_SLOTS,
                      int32_t band_columns = 0) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_box(handle_, detail::data(sequence), detail::count(sequence), pitch,
                                            pitch_unit, band_columns, &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_box_pages(const Integers &sequence, double pitch, int32_t pitch_unit, int32_t band_columns,
                            int32_t page_rows) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_box_pages(handle_, detail::data(sequence), detail::count(sequence), pitch,
                                                  pitch_unit, band_columns, page_rows, &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_pick_list(const Integers &sequence, double pitch, int32_t pitch_unit = PRV_PITCH_SLOTS) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_pick_list(handle_, detail::data(sequence), detail::count(sequence), pitch,
                                                  pitch_unit, &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_report(const Integers &sequence, int32_t section, const Integers &own_sequence = Integers()) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_report(handle_, detail::data(sequence), detail::count(sequence),
                                               detail::data(own_sequence), detail::count(own_sequence), section,
                                               &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_month(const Integers &sequence, int32_t section) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_month(handle_, detail::data(sequence), detail::count(sequence), section,
                                              &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_line_rules(const Integers &sequence, int32_t section = PRV_LINE_RULES) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_line_rules(handle_, detail::data(sequence), detail::count(sequence), section,
                                                   &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_planner(const Integers &sequence, int32_t section) const {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_planner(handle_, detail::data(sequence), detail::count(sequence), section,
                                                &table.handle));
        return detail::rows(table.handle);
    }
    Rows tabulate_tradeoff(int32_t most_points, const Integers &families = Integers()) {
        detail::TableHandle table;
        detail::check(prv_plan_tabulate_tradeoff(handle_, families_or_null(families), most_points, &table.handle));
        return detail::rows(table.handle);
    }

private:
    Plan &operator=(const Plan &);

    const int32_t *families_or_null(const Integers &families) const {
        detail::require(families.empty() || detail::count(families) == product_count(),
                        "families needs an entry for each product");
        return detail::data(families);
    }
    template <class Call> Scores score_each(Call call, const Integers &sequence, int32_t items) const {
        Scores found = {Doubles(detail::size(items)), Doubles(detail::size(items))};
        detail::check(call(handle_, detail::data(sequence), detail::count(sequence), detail::data(found.costs),
                           detail::data(found.largest_deviations), items));
        return found;
    }
    template <class Call> Doubles trace(Call call, const Integers &sequence, int32_t item) const {
        Doubles found(sequence.size());
        detail::check(call(handle_, detail::data(sequence), detail::count(sequence), item, detail::data(found),
                           detail::count(found)));
        return found;
    }

    int32_t handle_;
};

// Cells, from which prv reads a plan, a sequence or a bill as the command reads a file.
class Sheet {
public:
    Sheet() : handle_(0) { detail::check(prv_sheet_new(&handle_)); }
    // Joins lists that stand apart. `roles` is such as "product,demand".
    Sheet(const std::vector<const Sheet *> &lists, const std::string &roles) : handle_(0) {
        const Integers handles = handles_of(lists);
        detail::check(prv_sheet_join(detail::count(handles), detail::data(handles), roles.c_str(), &handle_));
    }
    ~Sheet() {
        if (handle_) prv_sheet_free(handle_);
    }
#ifdef PRV_CPP11
    Sheet(Sheet &&other) noexcept : handle_(other.handle_) { other.handle_ = 0; }
    Sheet &operator=(Sheet &&other) noexcept {
        std::swap(handle_, other.handle_);
        return *this;
    }
#endif

    // For calls to prv.h. The Sheet still owns it.
    int32_t handle() const { return handle_; }

    // Filling the sheet. Rows may differ in length.

    void set_origin(const std::string &name, const std::string &purpose = "", int32_t first_row = 0,
                    int32_t first_column = 0, int32_t flags = 0) {
        detail::check(prv_sheet_set_origin(handle_, name.c_str(), purpose.c_str(), first_row, first_column, flags));
    }
    void add_rows(const std::vector<Texts> &rows) { add(rows); }
    void add_cells(const Rows &rows) { add(rows); }
    void mark(int32_t kind, int32_t first_row, int32_t first_column = 0, int32_t row_count = 1,
              int32_t column_count = 1) {
        detail::check(prv_sheet_mark(handle_, kind, first_row, first_column, row_count, column_count));
    }
    void set_formula(int32_t row, int32_t column, const std::string &formula) {
        detail::check(prv_sheet_set_formula(handle_, row, column, formula.c_str()));
    }
    void set_option(const std::string &option) { detail::check(prv_sheet_set_option(handle_, option.c_str())); }

    // Reading it, as Plan(sheet) does too. Each reading replaces the notes.

    std::string notes() const {
        int32_t needed;
        detail::check(prv_sheet_get_notes(handle_, NULL, 0, &needed));
        std::vector<char> text(detail::size(needed));
        detail::check(prv_sheet_get_notes(handle_, detail::data(text), needed, NULL));
        return detail::data(text);
    }
    Products find_products() {
        int32_t products;
        detail::check(prv_sheet_find_products(handle_, NULL, NULL, 0, &products, NULL));
        Products found = {Integers(detail::size(products)), Integers(detail::size(products)), -1};
        detail::check(prv_sheet_find_products(handle_, detail::data(found.rows), detail::data(found.demands),
                                              products, &products, &found.heading_row));
        return found;
    }
    Integers read_sequence(const Plan &plan, int32_t extent = PRV_EXTENT_WHOLE) {
        int32_t slots;
        detail::check(prv_sheet_read_sequence(handle_, plan.handle(), extent, NULL, 0, &slots));
        Integers found(detail::size(slots));
        detail::check(prv_sheet_read_sequence(handle_, plan.handle(), extent, detail::data(found), slots, &slots));
        return found;
    }
    void read_fixed_slots(Plan &plan) { detail::check(prv_sheet_read_fixed_slots(handle_, plan.handle())); }
    void read_stock(Plan &plan) { detail::check(prv_sheet_read_stock(handle_, plan.handle())); }
    void read_bill(Plan &plan, const Doubles &weights = Doubles()) {
        detail::check(prv_sheet_read_bill(handle_, plan.handle(), detail::count(weights), detail::data(weights)));
    }
    // `products` has the columns that the rules name, as the plan's own sheet does.
    void read_line_rules(Plan &plan, const Sheet *products = NULL) {
        detail::check(prv_sheet_read_line_rules(handle_, products ? products->handle_ : 0, plan.handle()));
    }
    void read_previous(Plan &plan) { detail::check(prv_sheet_read_previous(handle_, plan.handle())); }
    Integers read_families(const Plan &plan, const std::string &title) {
        Integers found(detail::size(plan.product_count()));
        detail::check(prv_sheet_read_families(handle_, plan.handle(), title.c_str(), detail::data(found),
                                              detail::count(found), NULL));
        return found;
    }
    // Row by row. An empty cell gives *blank, or without it is refused.
    Doubles read_numbers(const Integers &rows, int32_t column_count = 1, int32_t measure = PRV_MEASURE_ANY,
                         double least = -DBL_MAX, const double *blank = NULL) {
        // Past the limit, prv refuses the call before it looks at the room.
        const bool fits = column_count > 0 && detail::count(rows) <= PRV_MAX_SHEET_CELLS / column_count;
        Doubles found(fits ? rows.size() * detail::size(column_count) : 0);
        detail::check(prv_sheet_read_numbers(handle_, detail::count(rows), detail::data(rows), column_count, measure,
                                             least, blank != NULL, blank ? *blank : 0, detail::data(found),
                                             detail::count(found)));
        return found;
    }

private:
    Sheet(const Sheet &);
    Sheet &operator=(const Sheet &);

    // In one call, so that a failure adds no row.
    template <class T> void add(const std::vector<std::vector<T> > &rows) {
        int32_t width = 0;
        for (std::size_t row = 0; row < rows.size(); ++row) {
            if (detail::count(rows[row]) > width) width = detail::count(rows[row]);
        }
        detail::Block block;
        for (std::size_t row = 0; row < rows.size(); ++row) {
            for (std::size_t column = 0; column < rows[row].size(); ++column) block.add(rows[row][column]);
            for (int32_t column = detail::count(rows[row]); column < width; ++column) block.add(Cell());
        }
        detail::check(prv_sheet_add_rows(handle_, detail::count(rows), width, detail::data(block.kinds),
                                         detail::data(block.numbers), detail::data(block.bytes),
                                         detail::count(block.bytes)));
    }

    friend class Plan;
    static Integers handles_of(const std::vector<const Sheet *> &sheets) {
        Integers handles;
        for (std::size_t at = 0; at < sheets.size(); ++at) handles.push_back(sheets[at] ? sheets[at]->handle_ : 0);
        return handles;
    }

    int32_t handle_;
};

inline Plan::Plan(Sheet &sheet) : handle_(0) { detail::check(prv_sheet_read_plan(sheet.handle(), &handle_)); }
inline Plan::Plan(const std::vector<const Sheet *> &sheets, double today) : handle_(0) {
    const Integers handles = Sheet::handles_of(sheets);
    detail::check(prv_sheet_read_planner(detail::count(handles), detail::data(handles), today, &handle_));
}

// Finds an optimal sequence in one call. Empty weights mean all 1.
inline Solution solve(const Integers &demands, const Doubles &weights = Doubles(),
                      int32_t objective = PRV_SUM_SQUARED) {
    Plan plan(demands);
    plan.set_objective(objective, weights);
    return plan.solve();
}

// `quantities` has the units in each slot: Plan::quantities, or all 1.
inline Times slot_times(const Integers &quantities, double takt, double shift_start,
                        const Doubles &break_starts = Doubles(), const Doubles &break_ends = Doubles()) {
    detail::require(break_starts.size() == break_ends.size(), "break_ends needs an entry for each break");
    Times found = {Doubles(quantities.size()), Doubles(quantities.size())};
    detail::check(prv_slot_times(detail::count(quantities), detail::data(quantities), takt, shift_start,
                                 detail::count(break_starts), detail::data(break_starts),
                                 detail::data(break_ends), detail::data(found.starts), detail::data(found.ends)));
    return found;
}

// In days as Excel counts them, so adding 1 gives the next day.
inline double parse_date(const std::string &text) {
    double date;
    detail::check(prv_parse_date(text.c_str(), &date));
    return date;
}

inline std::string version() {
    char text[PRV_MAX_TEXT];
    prv_version(text, PRV_MAX_TEXT);
    return text;
}

inline std::string status_text(int32_t status) {
    char text[PRV_MAX_TEXT];
    prv_status_text(status, text, PRV_MAX_TEXT);
    return text;
}

}  // namespace prv

#endif  // PRV_HPP
