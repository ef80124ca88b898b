/* A paint shop: few colour changes, within the rules of the paint guns and the sunroof station. */
#include <prv.h>
#include <stdio.h>
#include <stdlib.h>

#define PRODUCTS 4
#define SLOTS 10

static const char *const NAMES[PRODUCTS] = {"red", "red+roof", "blue", "blue+roof"};

static void check(int32_t status) {
    char message[PRV_MAX_TEXT];
    if (status == PRV_OK) return;
    prv_last_error(message, PRV_MAX_TEXT);
    fprintf(stderr, "%s\n", message);
    exit(1);
}

int main(void) {
    const int32_t demands[PRODUCTS] = {4, 2, 3, 1}, colours[PRODUCTS] = {0, 0, 1, 1};
    const int32_t red[2] = {0, 1}, blue[2] = {2, 3}, sunroofs[2] = {1, 3}, yesterday[2] = {0, 1};
    int32_t plan, sequence[SLOTS], slot, status;
    double changes, fewest;

    check(prv_plan_new(PRODUCTS, demands, &plan));
    check(prv_plan_set_previous(plan, yesterday, 2));
    /* At most one sunroof in any three cars, and at most four cars before the guns are cleaned */
    check(prv_plan_add_ratio(plan, sunroofs, 2, 0, 1, 3, PRV_HARD, 1));
    check(prv_plan_add_run(plan, red, 2, 1, 4, PRV_HARD, 1));
    check(prv_plan_add_run(plan, blue, 2, 1, 4, PRV_HARD, 1));
    /* Then the fewest colour changes, and then the most level sequence */
    check(prv_plan_add_changeovers(plan, colours, 2, NULL, 0, 1, 1));

    status = prv_plan_solve(plan, sequence, SLOTS, NULL);
    if (status == PRV_NOT_FOUND) {
        check(prv_plan_get_nearest_miss(plan, sequence, SLOTS, NULL));
        puts("No sequence that keeps the rules was found. The nearest:");
    } else {
        check(status);
        check(prv_plan_get_priority_bound(plan, 1, &changes, &fewest));
        printf("%.0f colour changes; no sequence has fewer than %.0f\n", changes, fewest);
    }
    for (slot = 0; slot < SLOTS; slot++) printf("%s%c", NAMES[sequence[slot]], slot + 1 < SLOTS ? ' ' : '\n');
    prv_plan_free(plan);
    return 0;
}
