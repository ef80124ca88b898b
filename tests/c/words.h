/* The words that the reader of cells reacts to, and some that it should not. Bars part them. */
#ifndef WORDS_H
#define WORDS_H

#include "arguments.h"

#define MOST_BYTES 48 /* of one word, with its zero */

#define NAMES "A|B|C|V-10|Sedan|Wagon|a|00104|Größe|차|Total Care|Small (2)|Kokku|A-B"
#define PRODUCT_TITLES "product|Model|Material|Part No|MATNR|Name|Type|Item|品番|Row Labels|Getriebe|Assembly"
#define DEMAND_TITLES "demand|Qty|Order quantity|Menge|Total|Units|数量|Sum of Qty|Week 9|Qty (pcs)|Required|Mon|Open qty|Past due"
#define RULE_TITLES "weight|first slot|last slot|limit|pack size|built|exponent|ahead weight|behind weight|price"
#define ORDER_TITLES "Order|Serial|AUFNR|No.|Reference|Lot"
#define OTHER_TITLES "Line|Description|Colour|Family|Sunroof|Day|Hours|Status|Time unit|"
#define TOTALS "Total|Grand Total|Subtotal|*|**||A Total|All models|Ergebnis|一班合計|Kokku|Σ|Confirmed (2)|Takt time|Shifts"
#define TICKS "x||-|○|×|yes|no|✓|Red|Blue|red|L1|Closed|Plan|Cumulative|Actual|min"
#define PARTS "Bolt|Seal|bolt|Nut|1000|-"
#define CURVES "|-1:2 0:0 1:1|-2:8;0:0;1:1,5|0:0|1:|:|-1:1e308 0:0 1:1e308"
#define PATTERNS "A-B|ABA|A B C|A-V-10-B|A→B，C|A-B-A-B|-|, ;|A--X|Sequence"
#define DATES "2027-03-01|2027-03-02|02.03.2027|3/2/27|1-Mar|Mar 2027|2027-02-30|0000-00-00|9999-12-31|2027-03-01T06:00"
#define DUE_TITLES "due|Delivery date|Date|Liefertermin|납기|Need by|last slot|EDATU"
#define EARLIEST_TITLES "earliest|Not before|Release date|Available from"
#define STOCK_TITLES "stock|On hand|Bestand|Inventory (pcs)|LABST"
#define CYCLE_TITLES "cycle time|Cycle time (min)|Cycle time [h]|Zykluszeit|Cycle (pcs/h)|Cycle time (mm:ss)|CT (std)"
#define NEAR_DATES "2027-03-01|2027-03-02|2027-03-03|2027-03-05|2027-03-06|2027-03-08 14:00|March 4, 2027|46449|2027-W10|202704|W11"
#define ODD_DATES \
    "03/04/2027|25/03/2027|3/25/27|3/4|29 Feb|4. März 2027|20270302|2027年3月2日|day 1|Day 3 6:00|day 0|day 4097|" \
    "1950-01-01|1949-12-31|2199-12-31 23:59:59|2027-03-02 24:00|2027-03-02 2:30 PM|2027-03-02T06:00:00.5Z|KW 10/27|" \
    "27-03-29|Mar 27|Apr 27|MAR W1|Week 1|2099-W53|2027-W10-7|March|2027|31|2027-03-02 오후 2:30|" \
    "00.00.0000|31.12.9999|2027-03-01..2027-03-04|2027-03-04..2027-03-01|1950-01-01..2199-12-31|1 Mar; 2 Mar|-|:"
#define DURATIONS "60|90s|1:30|0:01:30|2 min|1h|0.5|0|-1|1e-300|1e300|99999h|-|30 pcs/h|1:30 h"
#define TIMES "6:30|22:00:15|10 pm|12:00 AM|24:00|25:61|0630|6.30|6h30|:|99999999999:0"
#define ODD_NUMBERS \
    "1,5|1.000|1,000|1.234,5|1 000|1'000|(3)|3-|-1|+2|−2|４|2 pcs|50%|1e3|1e400|1e-400|4294967296|2147483648|.|-0|NaN"
#define ODD_TEXTS "| |-|–|—|tbd|n/a|#N/A|#REF!|?|%s%n|\"|\n|\xC2\xA0|\xEF\xBB\xBF|İ|ß|ǅ|🚐|(|)|(18446744073709551615)|（|=A1"
#define FORMATS "General|0000|0.00|#,##0|0%|d-mmm|h:mm|[h]:mm|@|00-00|0 \"pcs\"|\"|[|\\|[Red]0;(0);-|0.0E+00|_(*|"
#define FORMULAS \
    "=SUM(B2:B4)|=SUM(C2:C9)|SUBTOTAL(9,$B$2:$B$3)|=sum(B2:D2)|=SUM(B:B)|=SUM(A0:A0)|=SUM(ZZZZZZZZZZZZZZ1:é)|=B2+B3|)|"
#define ROLES "product|demand|weight|slots|slot|built|curve|pack-size|first-slot|order|part|amount|price|colour|"
#define DATED_ROLES "due|earliest|stock|cycle-time"
#define RULED_COLUMNS "Colour|Colour|Sunroof|Product|Product|Product = A|Colour = Red|="
#define LINE_RULES "at most|at least|run|never follows|never twice running|changeovers|changeover time"
#define RULE_VALUES "||1 in 3|2/5|up to 3|2-4|2|A|Red|90 s|0 in 0|1 in 4294967296"
#define PLAIN_OPTIONS \
    "--parts|--add-duplicates|--no-header|--decimal comma|--decimal point|--objective max|--best-sum|--pack-size 2|" \
    "--exponent 1.5|--limit 1|--blend 0.5|--ahead-weight 3|--curve -1:1 0:0 1:2|--where Line=L1|--part-weight Bolt=2|" \
    "--ratio Sunroof=1/3|--run Colour=2-4|--never-twice Product|--changeovers Colour=3|--changeover-time Colour=90s|--rules"
#define OPEN_OPTIONS \
    "--column demand=|--column product=|--column slots=|--column order=|--ignore-column |--part |--class |" \
    "--where |--part-weight |--limit |--blend |--pack-size |--curve |--ratio Product=|--run Product=|--rule Product, at most, |--"
/* Each of these gives a sheet a calendar. */
#define CALENDARS \
    "--shift 06:00-14:00|--shift 22:00-06:00,06:00-14:00|--from 2027-03-01|--to 2027-03-09|--days 3|--days 4096|" \
    "--workdays all|--workdays Sun-Thu|--holiday 2027-03-02..2027-03-04|--resume 2027-03-02 10:00|--resume 10:00"
#define MONTH_OPTIONS \
    "--allow-late|--allow-late|--takt 2h|--takt 60|--start 07:00|--break 10:00-10:30|--break 00:00-24:00|" \
    "--due-time 12:00|--date-order dmy|--date-order mdy|--workdays mon,sat|--workdays m|--days 0|--allow-late yes|" \
    "--date-order ymd|--round up|--buckets weeks|--buckets months|--bucket-due start|--cycle-unit h:mm|--hidden-columns skip"
#define OPEN_MONTH_OPTIONS \
    "--from |--to |--holiday |--resume |--takt |--start |--due-time |--days |--workdays |--date-order |" \
    "--shift 06:00-|--break 23:00-|--column due=|--column earliest=|--column stock=|--column cycle-time=|" \
    "--column delivered="

static unsigned word_count(const char *words) {
    unsigned count = 1;
    while (*words) count += *words++ == '|';
    return count;
}

/* Adds a word to `text`. The index wraps round. */
static void add_word(char *text, const char *words, unsigned index) {
    for (index %= word_count(words); index; index--) words = strchr(words, '|') + 1;
    size_t size = strcspn(words, "|"), end = strlen(text);
    CHECK(size < MOST_BYTES);
    memcpy(text + end, words, size);
    text[end + size] = 0;
}

static void add_one_of(Source *s, char *text, const char *words) { add_word(text, words, below(s, 256)); }

/* Mostly ASCII, since other bytes are seldom UTF-8. */
static void add_raw_bytes(Source *s, char *text) {
    unsigned limit = one_in(s, 8) ? 256 : 128;
    text += strlen(text);
    for (unsigned left = below(s, 12); left; left--) *text++ = (char)below(s, limit);
    *text = 0;
}

static void add_any_word(Source *s, char *text) {
    static const char *const ALL[] = {
        NAMES,     PRODUCT_TITLES, DEMAND_TITLES, RULE_TITLES, ORDER_TITLES, OTHER_TITLES, DUE_TITLES,
        TOTALS,    STOCK_TITLES,   TICKS,         PARTS,       CURVES,       PATTERNS,     DATES,
        ODD_DATES, NEAR_DATES,     TIMES,         DURATIONS,   ODD_NUMBERS,  ODD_TEXTS};
    if (one_in(s, 6)) add_raw_bytes(s, text);
    else add_one_of(s, text, ALL[below(s, LENGTH(ALL))]);
}

/* As an argument. */
static const char *text_of(Source *s, const char *text) { return array(s, text, (int32_t)strlen(text) + 1, 1); }

#endif
