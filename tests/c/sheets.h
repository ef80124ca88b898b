/* Calls that fill a sheet. Its twin gets only those that succeed, so the two must read alike. */
#ifndef SHEETS_H
#define SHEETS_H

#include "caller.h"
#include "grids.h"

typedef struct {
    int32_t handle, twin;
} Sheet;

/* Its arguments are evaluated twice, so none may draw from the source. */
#define CHANGE(function, sheet, ...)                                  \
    do {                                                              \
        int32_t status = function(sheet.handle, __VA_ARGS__);         \
        if (status == PRV_OK) OK(function(sheet.twin, __VA_ARGS__));  \
        finish(c, #function, status);                                 \
    } while (0)

static void set_origin(Caller *c, Sheet sheet) {
    Source *s = &c->source;
    char name[CELL_BYTES] = "";
    add_one_of(s, name, "Plan||Week 9|it's|계획|\xFF");
    const char *given = text_of(s, name), *purpose = text_of(s, one_in(s, 2) ? "demands" : "");
    int32_t row = integer(s, 3), column = one_in(s, 16) ? 16383 : integer(s, 3), flags = integer(s, 16);
    CHANGE(prv_sheet_set_origin, sheet, given, purpose, row, column, flags);
}

static void add_block(Caller *c, Sheet sheet, const Grid *grid, int32_t first_row, int32_t rows) {
    static const int32_t WRONG[] = {-1, 0, INT32_MIN, INT32_MAX};
    Source *s = &c->source;
    Block block;
    pack(&block, grid, first_row, rows);
    int32_t columns = grid->columns, size = one_in(s, 4) ? length(s, block.text_size) : block.text_size;
    const int32_t *kinds = array(s, block.kinds, block.count, sizeof *kinds);
    const double *numbers = array(s, block.numbers, block.count, sizeof *numbers);
    const char *texts = array(s, block.texts, size, 1);
    if (one_in(s, 64)) rows = WRONG[below(s, LENGTH(WRONG))];
    if (one_in(s, 64)) columns = WRONG[below(s, LENGTH(WRONG))];
    CHANGE(prv_sheet_add_rows, sheet, rows, columns, kinds, numbers, texts, size);
}

static void add_grid(Caller *c, Sheet sheet, const char *layouts) {
    Source *s = &c->source;
    Grid *grid = calloc(1, sizeof *grid);
    CHECK(grid != NULL);
    draw_grid(s, grid, layouts);
    int32_t first_rows = one_in(s, 4) ? (int32_t)below(s, (unsigned)grid->rows) : grid->rows;
    add_block(c, sheet, grid, 0, first_rows);
    if (one_in(s, 8)) {
        int32_t gap = integer(s, 3);
        CHANGE(prv_sheet_add_rows, sheet, gap, 0, NULL, NULL, NULL, 0);
    }
    if (first_rows < grid->rows) add_block(c, sheet, grid, first_rows, grid->rows - first_rows);
    free(grid);
}

static void mark(Caller *c, Sheet sheet) {
    Source *s = &c->source;
    int32_t kind = one_in(s, 3) ? PRV_MARK_MERGED : integer(s, 5), row = integer(s, MOST_LINES), column = integer(s, 4);
    int32_t rows = integer(s, 4), columns = integer(s, 4);
    CHANGE(prv_sheet_mark, sheet, kind, row, column, rows, columns);
}

static void set_formula(Caller *c, Sheet sheet) {
    Source *s = &c->source;
    char formula[CELL_BYTES] = "";
    if (one_in(s, 4)) strcpy(formula, "=SUM("), add_raw_bytes(s, formula), strcat(formula, ")");
    else add_one_of(s, formula, FORMULAS);
    int32_t row = integer(s, MOST_LINES), column = integer(s, 4);
    const char *given = text_of(s, formula);
    CHANGE(prv_sheet_set_formula, sheet, row, column, given);
}

static void set_option(Caller *c, Sheet sheet) {
    Source *s = &c->source;
    char option[4 * MOST_BYTES] = "";
    int is_open = one_in(s, 2);
    add_one_of(s, option, is_open ? OPEN_OPTIONS : PLAIN_OPTIONS);
    if (is_open && one_in(s, 2)) add_one_of(s, option, "A|B|C|d|XFD|ZZZZ");
    else if (is_open) add_any_word(s, option);
    if (is_open && (strstr(option, "--where") || strstr(option, "-weight"))) strcat(option, "="), add_any_word(s, option);
    const char *given = text_of(s, option);
    CHANGE(prv_sheet_set_option, sheet, given);
}

/* Gives the sheet a calendar, and then other options that go with one. */
static void set_calendar(Caller *c, Sheet sheet) {
    Source *s = &c->source;
    const char *words = CALENDARS;
    do {
        char option[4 * MOST_BYTES] = "";
        add_one_of(s, option, words);
        if (strchr(" -=", option[strlen(option) - 1])) add_any_word(s, option);
        const char *given = text_of(s, option);
        CHANGE(prv_sheet_set_option, sheet, given);
        words = one_in(s, 4) ? OPEN_MONTH_OPTIONS : one_in(s, 2) ? MONTH_OPTIONS : CALENDARS;
    } while (below(s, 3));
}

static void annotate(Caller *c, Sheet sheet) {
    static void (*const CHANGES[])(Caller *, Sheet) = {set_option, mark, set_option, mark, set_formula, set_origin};
    Source *s = &c->source;
    while (one_in(s, 2)) CHANGES[below(s, LENGTH(CHANGES))](c, sheet);
}

/* After a refusal both handles are 0, which every later call must refuse in turn. */
static Sheet filled_sheet(Caller *c, const char *layouts) {
    Source *s = &c->source;
    Sheet sheet = {0, 0};
    if (CALL(prv_sheet_new, one_in(s, 64) ? NULL : &sheet.handle) == PRV_OK) OK(prv_sheet_new(&sheet.twin));
    if (one_in(s, 3)) set_origin(c, sheet);
    add_grid(c, sheet, layouts);
    if (one_in(s, 12)) add_grid(c, sheet, layouts);
    annotate(c, sheet);
    return sheet;
}

static void free_sheet(Caller *c, Sheet sheet) {
    CHECK(CALL(prv_sheet_free, sheet.handle) == prv_sheet_free(sheet.twin));
    CHECK(prv_sheet_free(sheet.handle) == PRV_INVALID_ARGUMENT);
}

/* Joins a list of products to up to two of numbers or dates. One list may be given twice. */
static Sheet joined_sheet(Caller *c) {
    Source *s = &c->source;
    Sheet lists[3], joined = {0, 0};
    int32_t count = 1 + (int32_t)below(s, 3), handles[4] = {0}, twins[4] = {0};
    char roles[4 * MOST_BYTES] = "";
    for (int32_t i = 0; i < count; i++) {
        int is_dated = i && one_in(s, 3);
        lists[i] = filled_sheet(c, is_dated ? "u|u|U|k|y" : i ? "d|d|r|?" : "p|p|-|?");
        Sheet list = lists[one_in(s, 16) ? 0 : i];
        handles[i] = list.handle, twins[i] = list.twin;
        if (i) strcat(roles, ",");
        if (is_dated) add_one_of(s, roles, DATED_ROLES);
        else add_word(roles, ROLES, one_in(s, 4) ? below(s, 256) : (unsigned)i);
    }
    int32_t claimed = input_length(s, count), *given = array(s, handles, claimed, sizeof *given);
    const char *text = text_of(s, roles);
    if (CALL(prv_sheet_join, claimed, given, text, one_in(s, 32) ? NULL : &joined.handle) == PRV_OK) {
        OK(prv_sheet_join(claimed, twins, roles, &joined.twin));
    }
    CHECK(!joined.handle == !joined.twin);
    for (int32_t i = 0; i < count; i++) free_sheet(c, lists[i]);
    annotate(c, joined);
    return joined;
}

#endif
