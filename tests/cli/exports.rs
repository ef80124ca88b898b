//! Order exports and forecasts as planners save them, each with the orders that its author meant.

use crate::run::{Folder, Run, solve};
use rust_xlsxwriter::{Format, Workbook, Worksheet};

const MARCH: &str = "--from 2027-03-01 --takt 1 --allow-late";

/// The rows of a file have bars between them.
fn run(rows: &str, options: &str) -> Run {
    solve(rows.replace('|', "\n"), &format!("--table orders {options}"))
}

/// Each order's product, quantity and due date, without the year 2027.
fn orders(run: &Run) -> String {
    assert_eq!(run.code, Some(0), "{}", run.err);
    let [products, quantities, dues] =
        ["product", "quantity", "due"].map(|title| run.column(title));
    let listed =
        (0..products.len()).map(|at| format!("{} {} {}", products[at], quantities[at], dues[at]));
    listed.map(|order| order.replace("2027-", "").trim().to_owned()).collect::<Vec<_>>().join(", ")
}

/// Each case is a file, further options, its orders and a part of its notes.
#[track_caller]
fn all_give(cases: &[(&str, &str, &str, &str)]) {
    for &(rows, options, wanted, note) in cases {
        let run = run(rows, &format!("{MARCH} {options}"));
        assert_eq!(orders(&run), wanted, "{rows}\n{}", run.err);
        run.says(note);
    }
}

#[track_caller]
fn all_refused(cases: &[(&str, &str)]) {
    cases.iter().for_each(|(rows, cause)| _ = run(rows, MARCH).refuses(cause));
}

fn workbook(rows: &str, change: impl Fn(&mut Worksheet)) -> Folder {
    let mut book = Workbook::new();
    for rows in rows.split("||") {
        let sheet = book.add_worksheet();
        for (row, line) in (0..).zip(rows.split('|')) {
            for (column, text) in (0..).zip(line.split(',')) {
                match text.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, text).unwrap(),
                };
            }
        }
        change(sheet);
    }
    Folder::new().and("plan.xlsx", book.save_to_buffer().unwrap())
}

fn of_workbook(folder: &Folder, options: &str) -> Run {
    folder.prv(&format!("solve plan.xlsx --table orders {MARCH} {options}"))
}

#[test]
fn weeks_and_months_are_due_at_their_end() {
    let weeks = "A 1 03-14, A 2 03-21";
    let months = "A 1 03-31, A 2 04-30";
    all_give(&[
        (
            "Product,2027-W10,2027-W11|A,1,2",
            "",
            weeks,
            "as 2027-03-08 to 2027-03-14, due on 2027-03-14",
        ),
        ("Product,KW 10/2027,KW 11/2027,Total|A,1,2,3", "", weeks, ""),
        ("Product,Week 10,Week 11|A,1,2", "", weeks, ""),
        (",2027,|Product,W10,W11|A,1,2", "", weeks, ""),
        ("Product,March,|,W10,W11|A,1,2", "", weeks, ""),
        ("Product,202710,202711|A,1,2", "--buckets weeks", weeks, ""),
        ("Product,2027-03-08,2027-03-15|A,1,2", "--buckets weeks", weeks, ""),
        ("Product,202712,202713|A,1,2", "", "A 1 03-28, A 2 04-04", "use --buckets"),
        ("Product,Qty,Week|A,1,2027-W10|A,2,2027-W11", "", weeks, "as the due date"),
        ("Product,Qty,Delivery week|A,1,202710|A,2,202711", "", weeks, ""),
        ("Product,KW,Qty|A,10,1|A,11,2", "", weeks, ""),
        ("Week,A|2027-W10,1|2027-W11,2", "", weeks, ""),
        ("Product,2027-W10,2027-W11|A,1,2", "--bucket-due start", "A 1 03-08, A 2 03-15", ""),
        ("Product,202703,202704|A,1,2", "", months, ""),
        ("Product,202703,202704|A,1,40000", "", "A 1 03-31, A 40000 04-30", ""),
        ("Product,2027-03,2027-04|A,1,2", "", months, ""),
        ("Product,Mar-27,Apr-27|A,1,2", "", months, ""),
        ("Product,Mar 27,Apr 27|A,1,2", "", months, ""),
        ("品番,3月,4月|A,1,2", "", months, ""),
        ("Product,Month,Qty|A,202703,1|A,202704,2", "", months, ""),
        ("Product,2027-03-01,2027-04-01|A,1,2", "--buckets months", months, ""),
        ("Product,2027-03-01,2027-04-01|A,1,2", "", "A 1 03-01, A 2 04-01", "use --buckets months"),
        ("Product,Year,Month,Qty|A,2028,3,1|A,2028,4,2", "", "A 1 2028-03-31, A 2 2028-04-30", ""),
        ("Product,Mar 27,Mar 29|A,1,2", "", "A 1 03-27, A 2 03-29", ""),
        ("Product,Mar,Sep,Dec,Mar|A,1,,2,3", "", "A 1 03-31, A 2 12-31, A 3 2028-03-31", ""),
        ("Product,March 2027,,|,1,2,3|A,4,,5", "", "A 4 03-01, A 5 03-03", ""),
    ]);
    all_refused(&[
        ("Product,MAR W1,MAR W2|A,1,2", "dates are not certain"),
        ("Product,1 Mar - 7 Mar,8 Mar - 14 Mar|A,1,2", "dates are not certain"),
        ("Product,Q2 2027,Q3 2027|A,1,2", "dates are not certain"),
        ("Product,March,|,W2,W3|A,1,2", "weeks of a month"),
        ("Product,Week 1,Week 2|A,1,2", "first week of the year, of a month or of the plan"),
        ("Product,Qty,Due|A,1,MAR W1", "dates are not certain"),
    ]);
}

#[test]
fn work_starts_with_the_first_bucket() {
    for rows in ["Product,2027-W13,2027-W14|A,1,2", "Product,Qty,Due|A,2,2027-W14|A,1,2027-W13"] {
        run(rows, "--shift 06:00-14:00").ok().says("work starts on 2027-03-29");
    }
}

#[test]
fn a_week_beside_days_is_their_total_or_follows_them() {
    all_give(&[
        ("Product,2027-03-01,2027-03-02,Week 9|A,1,2,3", "", "A 1 03-01, A 2 03-02", ""),
        ("Product,2027-03-01,2027-03-02,Week 1,March|A,1,2,3,3", "", "A 1 03-01, A 2 03-02", ""),
        ("Product,2027-03-01,W10,Apr 2027|A,1,2,3", "", "A 1 03-01, A 2 03-14, A 3 04-30", ""),
        (
            "Product,Feb,2027-03-01,2027-03-02|A,70,1,2",
            "",
            "A 1 03-01, A 2 03-02",
            "not used: \"Feb\"",
        ),
        ("Order,Product,Qty,2027-01,2027-02|1,A,5,70,80", "", "A 5", "not used"),
    ]);
    all_give(&[
        (
            "Product,2027-03-01,WK 10,2027-03-08,WK 11|A,1,1,2,2",
            "",
            "A 1 03-01, A 2 03-08",
            "not used",
        ),
        (
            "Product,2027-03-01,2027-03-02,W10,W11|A,1,1,2,2",
            "",
            "A 1 03-01, A 1 03-02, A 2 03-14, A 2 03-21",
            "",
        ),
    ]);
    all_refused(&[
        ("Product,2027-03-01,2027-03-02,Week 9|A,1,2,7", "is not their total"),
        ("Product,2027-03-01,2027-03-02,Week 10|A,1,2,3", "or the week after them"),
    ]);
}

#[test]
fn rounding_keeps_each_products_running_total() {
    let grid = "Product,2027-03-01,2027-03-02,2027-03-03,2027-03-04,Total|A,0.4,0.4,0.4,0.4,1.6|B,1.5,1.5,,,3";
    let list = "Product,Qty,Due|A,0.6,2027-03-03|A,0.6,2027-03-01|A,0.6,2027-03-02";
    all_give(&[
        (grid, "--round nearest", "A 1 03-02, A 1 03-04, B 2 03-01, B 1 03-02", ""),
        (grid, "--round up", "A 1 03-01, A 1 03-03, B 2 03-01, B 1 03-02", ""),
        (list, "--round nearest", "A 1 03-03, A 1 03-01", ""),
    ]);
    all_refused(&[(grid, "use --round nearest or --round up")]);
    let plain = solve("Order,Product,Qty\n1,A,0.1\n2,A,0.2\n3,A,0.7\n4,B,1.2", "--round up").ok();
    assert_eq!(plain.column("product"), ["B", "A", "B"]);
}

#[test]
fn the_other_dates_show_where_the_year_is() {
    let plain = |rows| run(rows, "--shift 06:00-14:00 --takt 1");
    let first = plain("Product,Qty,Due|A,1,27-03-29|A,2,27-03-30");
    assert_eq!(orders(&first.says("with the year first")), "A 1 03-29, A 2 03-30");
    let last = plain("Product,Qty,Due|A,1,29.03.27|A,2,30.03.27");
    assert_eq!(orders(&last.says("with the year last")), "A 1 03-29, A 2 03-30");
    assert_eq!(orders(&plain("Product,27.03.02,27.03.03|A,1,2")), "A 1 03-02, A 2 03-03");
    plain("Product,Qty,Due|A,1,27-03-29").refuses("--date-order ymd");
    all_give(&[
        ("Product,Qty,Due|A,1,27-03-29", "", "A 1 03-29", "year first"),
        ("Product,Qty,Due|A,1,27-03-29", "--date-order dmy", "A 1 2029-03-27", ""),
        (
            "Product,Qty,Due|A,1,2027-03-31 23:59:59.9999999|A,2,9999-12-31 23:59:59",
            "",
            "A 1 03-31 23:59:59, A 2",
            "",
        ),
        ("Product,Qty,Due|A,1,46477.99999999|A,2,31.12.9999", "", "A 1 03-31 23:59:59, A 2", ""),
    ]);
}

#[test]
fn a_due_date_is_known_by_its_values_too() {
    let wanted = "A 1 03-05, A 2 03-09";
    all_give(&[
        (
            "Product,Qty,Toimitus|A,1,2027-03-05|A,2,2027-03-09",
            "",
            wanted,
            "(\"Toimitus\") as the due date",
        ),
        ("Product,Qty,Toimitus|A,1,20270305|A,2,20270309", "", wanted, ""),
        (
            "Product,Qty,Date,planned_finish|A,1,2027-01-04,2027-03-05|A,2,2027-01-04,2027-03-09",
            "",
            wanted,
            "",
        ),
        (
            "Created,Product,Qty,Wunsch|2027-01-04,A,1,2027-03-05|2027-01-05,A,2,2027-03-09",
            "",
            wanted,
            "",
        ),
        (
            "Delivery,Product,Qty,Ship date|80001,A,1,2027-03-05|80002,A,2,2027-03-09",
            "",
            wanted,
            "",
        ),
        ("Delivery,Product,Qty|80001,A,1|80002,A,2", "", "A 1, A 2", ""),
        (
            "Product,Qty,Entered,Due|A,1,2027-02-10,20270305|A,2,2027-02-11,20270309|B,,1,45000",
            "",
            wanted,
            "",
        ),
    ]);
    all_refused(&[
        ("Teil,Kpl,Alku,Loppu|A,45000,2027-03-01,2027-03-05|B,11,,", "no row is a header"),
        (
            "Product,Qty,Order date|A,1,2027-03-05|A,2,2027-03-09",
            "holds dates; name it with --column due",
        ),
        (
            "Product,Qty,Alku,Loppu|A,1,2027-03-01,2027-03-05|A,2,2027-03-02,2027-03-09",
            "could both be the due",
        ),
    ]);
    solve("Product,Qty,Due\nA,1,2027-03-05\nA,2,2027-03-09", "")
        .refuses("to keep their dates give a calendar");
}

#[test]
fn only_what_is_open_is_made() {
    all_give(&[
        (
            "Order,Item,Ordered qty,Pending qty|1,A,9,4|2,B,5,0|3,B,5,5",
            "",
            "A 4, B 5",
            "no longer open",
        ),
        ("Order,Item,Qty,Qty to ship|1,A,9,4", "", "A 4", ""),
        ("Order,Item,Qty,Balance|1,A,9,4", "", "A 4", ""),
        ("Order,Item,Qty,Open|1,A,9,1", "", "A 9", "not used"),
        ("No.,Item,Qty,Outstanding|S1,A,9,4|S1,B,1,1|S2,A,2,2", "", "A 4, B 1, A 2", ""),
        ("Item,Qty,Balance,Open orders,Due|A,9,4,3,2027-03-05", "", "A 9 03-05", ""),
        ("오더,품목,수주수량,미납수량|1,A,9,4", "", "A 4", ""),
        ("Order,Item,Qty,Balance,Open value|1,A,9,400,3", "", "A 9", "not used"),
        ("Order,Item,Qty,Open qty|1,A,9,4", "--column demand=Qty", "A 9", ""),
        ("Order,Item,Qty,Open qty,Built|1,A,9,4,5", "", "A 9", ""),
        ("Order,Item,Qty,Shipped|1,A,9,4", "", "A 9", "use --column delivered=TITLE"),
        ("Order,Item,Qty,Shipped|1,A,9,4|2,A,3,5", "--column delivered=Shipped", "A 5", ""),
        (
            "Order,Item,Qty,Status|1,A,1,Closed|2,A,2,Partially shipped|3,A,3,Not completed|4,A,4,Canceled",
            "",
            "A 2, A 3",
            "2 closed rows",
        ),
        (
            "Order,Item,Qty,System status|1,A,1,REL CNF DLV|2,A,2,REL PDLV|3,A,3,TECO PRC",
            "",
            "A 2",
            "",
        ),
        ("오더,품목,수량,상태|1,A,1,완료|2,A,2,미완료|3,A,3,주문취소", "", "A 2", ""),
        ("Order,Item,Qty,Cancelled|1,A,1,X|2,A,2,", "", "A 2", ""),
        ("Order,Item,Qty,Payment status|1,A,1,Completed", "", "A 1", ""),
        ("Order,Item,Qty,Status|1,A,1,Closed|2,A,2,Open", "--ignore-column Status", "A 1, A 2", ""),
        ("Order,Item,Qty,Status|1,A,1,Closed|2,A,2,Open", "--where Status=Closed", "A 1", ""),
        ("Order,Item,Qty,Built,Status|1,A,1,1,Done|2,A,2,1,Closed|3,A,3,,", "", "A 1, A 3", ""),
    ]);
    all_refused(&[
        ("Order,Item,Qty,Open qty|1,A,4,9", "could both be the demand"),
        ("Order,Item,Qty,Status|1,A,1,Closed", "every row is closed"),
    ]);
    // What was built would otherwise count twice.
    let folder = Folder::with_plan(
        "Order,Item,Qty,Open qty,Status\n1,A,2,0,Done\n2,A,3,3,Open\n3,A,4,4,Void",
    );
    let rolled = folder
        .and("built.csv", "A\nA")
        .prv(&format!("solve plan.csv {MARCH} --built built.csv --table orders"));
    assert_eq!(orders(&rolled), "A 2, A 3");
}

#[test]
fn a_grid_has_its_overdue_units_and_not_its_running_totals() {
    let wanted = "A 2 03-02, A 3 03-03, A 1 03-04";
    let grid = |rows: &str| format!("Product,Row,2027-03-02,2027-03-03,2027-03-04|{rows}");
    all_give(&[
        ("Product,Past Due,2027-03-02,Total|A,3,2,5", "", "A 3 03-01, A 2 03-02", "as overdue"),
        ("Product,< 2027-03-02,2027-03-02,2027-03-03|A,3,2,", "", "A 3 03-01, A 2 03-02", ""),
        ("品番,遅れ,2027-03-02,合計|A,3,2,2", "", "A 3 03-01, A 2 03-02", ""),
        ("Product,Backlog,2027-03-02,2027-03-03|A,3,2,1", "", "A 2 03-02, A 1 03-03", ""),
        (
            "Product,Type,Qty,Due|A,Stock,1,2027-03-02|A,Order,2,2027-03-03",
            "",
            "A 1 03-02, A 2 03-03",
            "",
        ),
        (&grid("A,Plan,2,3,1|,Cum.,2,5,6"), "", wanted, "skipped row 3"),
        (
            &grid("A,Plan,2,3,1|A,Actual,2,2,|A,Stock,9,9,9|Total,Plan,2,3,1|,Actual,2,2,"),
            "",
            wanted,
            "",
        ),
        (
            "Order,Item,Type,2027-03-02,2027-03-03|1,A,Plan,1,|2,A,Stock,,2",
            "",
            "A 1 03-02, A 2 03-03",
            "",
        ),
        (
            "No.,Item,Type,2027-03-02,2027-03-03|1,A,Plan,1,|2,A,Stock,,2",
            "",
            "A 1 03-02",
            "skipped",
        ),
        (&grid("A,,2,3,1|A,,2,5,6"), "", wanted, "running totals"),
        (&grid("A,,2,3,1|Cumulative,,2,5,6"), "", wanted, ""),
        (&grid("A,Plan,2,3,1|A,Actual,7,,"), "--where Row=Actual", "A 7 03-02", ""),
    ]);
    all_refused(&[
        (&grid("A,Cumulative,2,5,6"), "every row is a running total"),
        (&grid("A,Demand,2,3,1|A,Plan,2,2,2"), "pick one with --where"),
    ]);
}

#[test]
fn the_product_is_what_tells_products_apart() {
    all_give(&[
        (
            "Order,Item,Material,Qty|1,10.0,A,1|1,20,A,1|2,10,B,3",
            "",
            "A 1, A 1, B 3",
            "numbers the lines",
        ),
        ("Order,Item,Part,Qty|1,1,A,1|1,2,B,2", "", "A 1, B 2", ""),
        ("Order,Item,Type,Qty|1,10,Std,1|2,20,Std,2|3,10,Rework,3", "", "10 1, 20 2, 10 3", ""),
        ("Order,Model,Part no,Qty|1,M,A,1|2,M,B,2", "", "A 1, B 2", "several part numbers"),
        ("Order,차종,생산품번,Qty|1,M,A,1|2,N,B,2", "", "M 1, N 2", ""),
        ("Customer PO no,Item,Qty|7,A,1|7,B,2|8,A,3", "", "A 1, B 2, A 3", ""),
    ]);
    all_refused(&[("Order,Item,Getriebe,Qty|1,10,A,1|2,10,B,2", "could both be the product")]);
}

#[test]
fn hidden_columns_are_never_used_without_a_word() {
    let hiding_b = |rows| workbook(rows, |sheet| _ = sheet.set_column_hidden(1).unwrap());
    let tied = hiding_b("Item,Qty,Quantity,Order|A,9,4,1");
    assert_eq!(orders(&of_workbook(&tied, "").says("since it is hidden")), "A 4");
    assert_eq!(orders(&of_workbook(&tied, "--column demand=B")), "A 9");
    let revised = hiding_b("Item,Qty,Revised qty,Order|A,9,4,1");
    of_workbook(&revised, "").refuses("is hidden");
    assert_eq!(orders(&of_workbook(&revised, "--hidden-columns skip")), "A 4");
    let alone = hiding_b("Item,Qty,Order|A,9,1");
    assert_eq!(orders(&of_workbook(&alone, "").says("used though hidden")), "A 9");
    let grid = hiding_b("Item,2027-03-01,2027-03-02,2027-03-03|A,9,4,1");
    of_workbook(&grid, "").refuses("some dates have units, and are hidden");
    assert_eq!(orders(&of_workbook(&grid, "--hidden-columns skip")), "A 4 03-02, A 1 03-03");
    assert_eq!(
        orders(&of_workbook(&grid, "--hidden-columns read")),
        "A 9 03-01, A 4 03-02, A 1 03-03"
    );
}

#[test]
fn sheets_with_no_plan_do_not_fit() {
    let legend =
        workbook("Product,Quantity|The code,In pieces||Order,Product,Quantity|1,A,2", |_| {});
    assert_eq!(orders(&of_workbook(&legend, "")), "A 2");
    let others = workbook("Name,Total|Kim,4||Topic,Total|Safety,2", |_| {});
    of_workbook(&others, "").refuses("no sheet surely has a header");
}

/// The time at which one unit is finished, from midnight.
fn finish(run: Run) -> String {
    run.ok().column("end").remove(0)
}

const DAY: &str = "--from 2027-03-01 --takt 10min";

#[test]
fn cycle_times_are_in_the_unit_that_is_given() {
    for (title, cell, options) in [
        ("Cycle time", "90", ""),
        ("Cycle time", "1:30", ""),
        ("Cycle time", "1.5 Minuten", ""),
        ("Cycle time", "40 pcs/h", ""),
        ("Cycle time (minute)", "1.5", ""),
        ("Cycle time (m)", "1.5", ""),
        ("Cycle time (min)", "90 s", ""),
        ("Cycle time [Stunden]", "0.025", ""),
        ("Zykluszeit (Std)", "0.025", ""),
        ("Cycle time (std) [s]", "90", ""),
        ("cycle_time_min", "1.5", ""),
        ("CYCLETIMEMIN", "1.5", ""),
        ("Cycle time in minutes", "1.5", ""),
        ("C/T (분)", "1.5", ""),
        ("Cycle time (min/100 pcs)", "150", ""),
        ("Cycle (pcs/h)", "40", ""),
        ("Cycle time (Stk/Std)", "40", ""),
        ("Cycle time\nUnit,pcs,min", "1.5", ""),
        ("Cycle time (h:mm)", "0:01:30", ""),
        ("UPH", "40", "--column cycle-time=UPH"),
        ("Cycle time (std)", "1.5", "--cycle-unit min"),
        ("Cycle time,Time unit", "1.5,MIN", ""),
        ("Cycle time\n,pcs,(min)", "1.5", ""),
    ] {
        let run = solve(format!("Product,Qty,{title}\nA,1,{cell}"), &format!("{DAY} {options}"));
        assert_eq!(finish(run), "00:01:30", "{title}: {cell}");
    }
    assert_eq!(finish(solve("Product,Qty,Cycle time (h:mm)\nA,1,0:04", DAY)), "00:04:00");
    assert_eq!(finish(solve(",,min\nProduct,Qty,Cycle time\nA,1,4", DAY)), "00:04:00");
    solve("Product,Qty,Cycle time\nA,1,90", DAY).says("read the cycle times as seconds");
    for (title, cell, cause) in [
        ("Cycle time (std)", "2", "\"std\" is no unit"),
        ("Cycle time (days)", "2", "\"days\" is no unit"),
        ("Cycle (pcs/shift)", "2", "no unit of time or rate"),
        ("Cycle time\n,pcs,TMU", "2", "\"TMU\" is no unit"),
        ("Cycle time", "2 beats", "\"beats\" is no unit"),
        ("Cycle time (pcs/h)", "0", "a rate must be above 0"),
        ("Cycle time", "0:04", "could be hours and minutes"),
    ] {
        solve(format!("Product,Qty,{title}\nA,1,{cell}"), DAY).refuses(cause);
    }
}

#[test]
fn cycle_times_are_in_the_unit_of_their_format() {
    let formatted = |title: &str, number: f64, format: &str| {
        let format = Format::new().set_num_format(format);
        let write =
            |sheet: &mut Worksheet| _ = sheet.write_with_format(1, 2, number, &format).unwrap();
        workbook(&format!("Product,Qty,{title}|A,1"), write).prv(&format!("solve plan.xlsx {DAY}"))
    };
    let typed = 2.5 / 24.0;
    let hours = Format::new().set_num_format("h:mm");
    let slow = workbook("Product,Qty,Cycle time|A,1", |sheet| {
        _ = sheet.write_with_format(1, 2, typed, &hours).unwrap()
    });
    assert_eq!(
        finish(slow.prv("solve plan.xlsx --days 1").says("as hours and minutes")),
        "02:30:00"
    );
    for (title, number, format, end) in [
        ("Cycle time", 2.5, "0.0\" min\"", "00:02:30"),
        ("Cycle time", 2.5, "#,##0.00 \"h\"", "02:30:00"),
        ("Cycle time", typed / 60.0, "mm:ss", "00:02:30"),
        ("Cycle time", 4.0 / 1440.0, "h:mm", "00:04:00"),
        ("Cycle time (mm:ss)", typed, "h:mm", "00:02:30"),
        ("Cycle time (h:mm)", typed, "h:mm", "02:30:00"),
    ] {
        assert_eq!(finish(formatted(title, number, format)), end, "{title}: {format}");
    }
    formatted("Cycle time", typed, "h:mm")
        .refuses("2:30 could be hours and minutes, or minutes and seconds");
}
