/* Grids of cells, drawn from bytes: mostly tables with totals and gaps, and here and there noise. */
#ifndef GRIDS_H
#define GRIDS_H

#include "words.h"

#define MOST_LINES 12 /* rows or columns */
#define CELL_BYTES (3 * MOST_BYTES)

typedef struct {
    int32_t kind;
    double number;
    char text[CELL_BYTES];
} Cell;

typedef struct {
    int32_t rows, columns;
    Cell cells[MOST_LINES][MOST_LINES];
} Grid;

/* A layout is a text with one of these letters for each column. */
typedef struct {
    char letter;
    const char *titles, *words; /* with no words, it holds numbers */
} Column;

static const Column COLUMNS[] = {
    {'p', PRODUCT_TITLES, NAMES}, {'d', DEMAND_TITLES, NULL},  {'r', RULE_TITLES, NULL},     {'o', ORDER_TITLES, NULL},
    {'x', OTHER_TITLES, TICKS},   {'w', DATES, NULL},          {'D', "Day|Date", DATES},     {'t', "Start", TIMES},
    {'s', "slot|Position", NULL}, {'b', "Part|Option", PARTS}, {'a', "Amount|Qty per", NULL}, {'B', PARTS, NULL},
    {'c', "curve", CURVES},       {'-', "Sequence", PATTERNS}, {'n', "Value", ODD_NUMBERS},
    {'u', DUE_TITLES, NEAR_DATES}, {'U', DUE_TITLES, ODD_DATES}, {'e', EARLIEST_TITLES, "|||2027-03-01|2027-03-02 10:00"},
    {'k', STOCK_TITLES, NULL},    {'y', CYCLE_TITLES, DURATIONS}, {'g', NEAR_DATES, NULL},   {'G', ODD_DATES, NULL},
    {'f', "Colour|Colour|Sunroof", TICKS}, {'C', "Column", RULED_COLUMNS}, {'R', "Rule", LINE_RULES},
    {'V', "Value", RULE_VALUES},  {'P', "Priority", "|hard|1|2|9|blended|10"}};

static int32_t small_number(Source *s, Cell *cell, int32_t number) {
    static const int32_t KINDS[] = {PRV_CELL_NUMBER, PRV_CELL_TEXT};
    cell->number = number;
    cell->kind = one_in(s, 16) ? PRV_CELL_FORMATTED : KINDS[below(s, LENGTH(KINDS))];
    if (cell->kind == PRV_CELL_FORMATTED) add_one_of(s, cell->text, FORMATS);
    else sprintf(cell->text, "%d", (int)number);
    return number;
}

static void noise(Source *s, Cell *cell) {
    static const double NUMBERS[] = {46447, 46448.25, 0.25, 60, 2958465, 2958466, -0.5, 2147483647, 4294967296, 1e15};
    cell->kind = one_in(s, 2) ? PRV_CELL_TEXT : integer(s, PRV_CELL_FORMATTED + 1);
    cell->number = one_in(s, 2) ? real(s, 0) : NUMBERS[below(s, LENGTH(NUMBERS))];
    cell->text[0] = 0;
    if (cell->kind == PRV_CELL_FORMATTED) add_one_of(s, cell->text, FORMATS);
    else add_any_word(s, cell->text);
    if (one_in(s, 4)) add_one_of(s, cell->text, " ||-"), add_any_word(s, cell->text);
}

static const Column *column_for(Source *s, char letter) {
    for (int i = 0; i < LENGTH(COLUMNS); i++) {
        if (COLUMNS[i].letter == letter) return &COLUMNS[i];
    }
    return &COLUMNS[below(s, LENGTH(COLUMNS))];
}

typedef enum { ENTRY, TITLES, TOTAL, GAP } Line;

/* `sum` is that of the column's numbers, so that a total can add up. Entries count from 0. */
static void draw_cell(Source *s, Cell *cell, const Column *column, Line line, int32_t entry, int32_t *sum) {
    *cell = (Cell){line == GAP ? PRV_CELL_EMPTY : PRV_CELL_TEXT, 0, ""};
    int holds_date = line == TITLES ? column->letter == 'g' : line == ENTRY && column->letter == 'u';
    if (holds_date && one_in(s, 3)) cell->kind = PRV_CELL_DATE, cell->number = 46447 + below(s, 32) / 4.0;
    else if (line == TITLES) add_one_of(s, cell->text, column->titles);
    else if (line == TOTAL && !column->words) small_number(s, cell, *sum);
    else if (line == TOTAL) add_one_of(s, cell->text, column->letter == 'p' || one_in(s, 4) ? TOTALS : "");
    else if (line == GAP) return;
    else if (column->letter == 'p' && !one_in(s, 4)) add_word(cell->text, NAMES, (unsigned)entry);
    else if (column->words) add_one_of(s, cell->text, column->words);
    else if (column->letter == 's' || column->letter == 'o') small_number(s, cell, entry + !one_in(s, 8));
    else *sum += small_number(s, cell, (int32_t)below(s, 7));
}

static void turn(Grid *grid) {
    for (int row = 0; row < MOST_LINES; row++) {
        for (int column = 0; column < row; column++) {
            Cell cell = grid->cells[row][column];
            grid->cells[row][column] = grid->cells[column][row];
            grid->cells[column][row] = cell;
        }
    }
    int32_t rows = grid->rows;
    grid->rows = grid->columns, grid->columns = rows;
}

/* Takes one of `layouts`, in which a ? is any column. The grid must start as zeros. */
static void draw_grid(Source *s, Grid *grid, const char *layouts) {
    static const Line LINES[] = {ENTRY, ENTRY, ENTRY, ENTRY, ENTRY, ENTRY, ENTRY, ENTRY, TOTAL, TOTAL, GAP, TITLES};
    const Column *columns[MOST_LINES];
    char layout[MOST_BYTES] = "";
    int32_t sums[MOST_LINES] = {0}, entries = 0, title_row = one_in(s, 6) ? (int32_t)below(s, 4) - 1 : 0;
    unsigned calm = one_in(s, 4) ? 4 : 48;
    add_one_of(s, layout, layouts);
    grid->columns = (int32_t)strlen(layout), grid->rows = 1 + (int32_t)below(s, MOST_LINES);
    for (int32_t i = 0; i < grid->columns; i++) columns[i] = column_for(s, layout[i]);
    for (int32_t row = 0; row < grid->rows; row++) {
        Line line = row == title_row ? TITLES : LINES[below(s, LENGTH(LINES))];
        for (int32_t i = 0; i < grid->columns; i++) {
            draw_cell(s, &grid->cells[row][i], columns[i], line, entries, &sums[i]);
            if (one_in(s, calm)) noise(s, &grid->cells[row][i]);
        }
        entries += line == ENTRY;
        if (line == TOTAL && one_in(s, 2)) memset(sums, 0, sizeof sums);
    }
    if (one_in(s, 12)) turn(grid);
}

/* Some rows of a grid, as prv_sheet_add_rows takes them. */
typedef struct {
    int32_t count, text_size, kinds[MOST_LINES * MOST_LINES];
    double numbers[MOST_LINES * MOST_LINES];
    char texts[MOST_LINES * MOST_LINES * CELL_BYTES + 1];
} Block;

static void pack(Block *block, const Grid *grid, int32_t first_row, int32_t rows) {
    for (block->count = block->text_size = 0; block->count < rows * grid->columns; block->count++) {
        const Cell *cell = &grid->cells[first_row + block->count / grid->columns][block->count % grid->columns];
        block->kinds[block->count] = cell->kind, block->numbers[block->count] = cell->number;
        if (cell->kind != PRV_CELL_TEXT && cell->kind != PRV_CELL_FORMATTED) continue;
        block->text_size += (int32_t)strlen(strcpy(block->texts + block->text_size, cell->text)) + 1;
    }
    block->texts[block->text_size] = 0;
}

#endif
