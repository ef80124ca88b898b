/* Orders and a calendar, levelled, and printed as the units of each product on each day. */
#include <prv.h>
#include <stdio.h>
#include <stdlib.h>

#define PRODUCTS 3
#define ORDERS 5
#define MOST_COLUMNS 32
#define HOUR 3600.0

static const char *const NAMES[PRODUCTS] = {"Saloon", "Estate", "Van"};

static const struct {
    const char *number;
    int32_t product, quantity;
    const char *due;
} BOOK[ORDERS] = {{"7001", 2, 14, "2027-03-02"},
                  {"7002", 0, 12, "2027-03-04"},
                  {"7003", 1, 9, "2027-03-05"},
                  {"7004", 0, 15, "2027-03-05"},
                  {"7005", 2, 2, "2027-03-05"}};

static void check(int32_t status) {
    char message[PRV_MAX_TEXT];
    if (status == PRV_OK) return;
    prv_last_error(message, PRV_MAX_TEXT);
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static double date(const char *text) {
    double days;
    check(prv_parse_date(text, &days));
    return days;
}

static void print_days(int32_t table) {
    int32_t rows, columns, row, column, kinds[MOST_COLUMNS];
    double numbers[MOST_COLUMNS];
    check(prv_table_get_size(table, &rows, &columns, NULL));
    /* The last row and the last column hold totals. */
    for (row = 0; row < rows - 1; row++) {
        check(prv_table_get_rows(table, row, 1, kinds, numbers, MOST_COLUMNS));
        printf("%-6s", kinds[0] == PRV_CELL_PRODUCT ? NAMES[(int)numbers[0]] : "March");
        for (column = 1; column < columns - 1; column++) {
            printf("%4.0f", numbers[column] - (kinds[column] == PRV_CELL_DATE ? date("2027-02-28") : 0));
        }
        putchar('\n');
    }
}

int main(void) {
    const int32_t no_demands[PRODUCTS] = {0, 0, 0}; /* the orders give them */
    const double shift_start = 6 * HOUR, shift_end = 14 * HOUR;
    double holiday = date("2027-03-03"), takt;
    int32_t plan, table, slots, i, *sequence;

    check(prv_plan_new(PRODUCTS, no_demands, &plan));
    for (i = 0; i < PRODUCTS; i++) check(prv_plan_set_name(plan, i, NAMES[i]));
    check(prv_plan_set_days(plan, date("2027-03-01"), date("2027-03-05"), 0, PRV_MONDAY_TO_FRIDAY, 1, &holiday));
    check(prv_plan_set_shifts(plan, 1, &shift_start, &shift_end, 0, NULL, NULL));
    check(prv_plan_set_stock(plan, 2, 4));
    for (i = 0; i < ORDERS; i++) {
        check(prv_plan_add_order(plan, BOOK[i].number, BOOK[i].product, BOOK[i].quantity, date(BOOK[i].due),
                                 PRV_NO_DATE));
    }

    check(prv_plan_get_size(plan, NULL, &slots));
    sequence = malloc((size_t)slots * sizeof *sequence);
    check(prv_plan_solve(plan, sequence, slots, NULL));
    check(prv_plan_get_takt(plan, &takt));
    printf("%d units, one every %.0f minutes\n", (int)slots, takt / 60);

    check(prv_plan_tabulate_month(plan, sequence, slots, PRV_MONTH_DAYS, &table));
    print_days(table);
    prv_table_free(table);
    free(sequence);
    prv_plan_free(plan);
    return 0;
}
