//! What cannot be read for certain is refused, by row, column and cause.

use crate::run::{Folder, solve};
use std::fs::File;

#[test]
fn ambiguous_numbers() {
    let plan = "product,demand,weight\nA,2,2.5\nB,1,\"1,200\"\n";
    solve(plan, "").refuses("row 3, column C (\"weight\"): \"1,200\" could be 1.2 or 1200");
    solve(plan, "--decimal point").ok().says("cost: 267.2222 ");
    solve(plan, "--decimal comma").refuses("\"2.5\" is not a number with a decimal comma");
    for plan in [
        "product;demand;weight\nA;2;1,200\n",
        "product;demand;weight\nA;2;1.200\n",
        "product\tdemand\tweight\nA\t2\t1.200\n",
        "product;demand\nA;120,000\nB;60,000\n",
        "product\tdemand\nA\t120.000\nB\t60.000\n",
        "product,demand\nA,33.333\nB,5\n",
    ] {
        solve(plan, "").refuses("row 2, column").says("--decimal");
    }
}

#[test]
fn bad_demands() {
    for (demand, cause) in [
        ("-3", "\"-3\" is negative"),
        ("2.5", "\"2.5\" is not a whole number"),
        ("n/a", "\"n/a\" is not a number"),
        ("NaN", "\"NaN\" is not a number"),
        ("#REF!", "it holds the error #REF!"),
        ("99999999999", "\"99999999999\" is above the limit"),
        ("10000000", "the plan needs 10000001 slots"),
    ] {
        let plan = format!("Title\r\n\r\nproduct,Qty\r\nA,1\r\n\r\nB,{demand}\r\nC,1\r\n");
        solve(plan, "").refuses(&format!("plan.csv: row 6, column B (\"Qty\"): {cause}"));
    }
}

#[test]
fn a_product_listed_twice() {
    let plan = "product,demand,weight\nA,2,1\nB,1,1\nA ,3,2\n";
    solve(plan, "").refuses("row 4, column A (\"product\"): \"A\" is also in row 2");
    solve(plan, "--add-duplicates").refuses("differ in column C");
}

#[test]
fn rows_that_would_be_misread() {
    solve("product,demand\nA,1,200\nB,5\n", "").refuses("row 2 has 3 fields");
    solve("product,demand,\nA,1,200\nB,5\n", "").refuses("row 2 has 3 fields");
    solve("product,demand,note\nA,1,200,\nB,5,\n", "").refuses("row 2 has 4 fields");
    solve("product,demand,note\nA,1,\"17 inch\nB,5,\n", "").refuses("row 2 opens a quotation mark");
    solve("product,demand,note\nA,1,\"17\nB,5,\"18\n", "").refuses("row 2 opens a quotation mark");
    solve("product,demand\nA,2\nB,3\nTotal,9\n", "").refuses("row 4").says("add up to 5");
    solve("product,demand\nA,2\n,3\n", "")
        .refuses("row 3, column A (\"product\"): the product is missing");
    solve("product,demand\n#N/A,2\n", "").refuses("the error #N/A");
    let stray = ["product,demand\nCoupé à toit,1\nS".as_bytes(), b"\xe9dan,2\n"].concat();
    solve(stray, "").refuses("row 3 has bytes that are not UTF-8");
}

#[test]
fn unclear_headers() {
    solve("Item,Model,Qty\n1,A,2\n", "").refuses("column A (\"Item\") and column B (\"Model\")");
    solve("Item,Model,Qty\n1,A,2\n", "--column product=Model").ok().says("(\"A\")");
    solve("Plan\nproduct,Monday\nA,2\n", "")
        .refuses("row 2 has \"product\", \"Monday\"")
        .says("--column demand=");
    solve("A,2\nB,1\n", "").refuses("--no-header");
    solve("product,demand\nA,2\n", "--column weight=Rank").refuses("no column \"Rank\"");
    solve("product,demand\nA,2\n", "--column weight=demand --column demand=demand")
        .refuses("cannot be both");
    solve("product,demand\nA,2\n", "--column colour=A").refuses("the roles are product, demand");
    solve("product,demand\nA,2\n", "--sheet Monday").refuses("text file");
}

#[test]
fn files_that_are_no_plan() {
    solve("", "").refuses("plan.csv: it is empty");
    solve("product,demand\n", "").refuses("no products below the header");
    solve(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01\x02", "").refuses("neither text nor");
    solve(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "").refuses("not a readable xls workbook");
    solve(b"PK\x03\x04 cut short", "").refuses("not a readable xlsx");
    Folder::new().prv("solve missing.csv").refuses("missing.csv: cannot open it");
    Folder::new().prv("solve .").refuses("a folder");
}

#[test]
fn oversized_input() {
    let folder = Folder::new();
    // A file of holes: reading it through would take minutes and all the memory there is.
    File::create(folder.path("huge.csv")).unwrap().set_len(1 << 36).unwrap();
    folder.prv("solve huge.csv").refuses("larger than the limit of 32 MB");
    folder.prv_reading("solve -", &vec![b'x'; 33 << 20]).refuses("limit of 32 MB");
    let rows: String = (0..=prv::MAX_PRODUCTS).map(|number| format!("P{number},1\n")).collect();
    solve(format!("product,demand\n{rows}"), "").refuses("100001 products");
    solve("product,demand\nA,2000000\n", "-o big.xlsx").refuses("a sheet holds 1048575 slots");
}

#[test]
fn damaged_text_never_crashes_the_command() {
    let mut random = fastrand::Rng::with_seed(8);
    let plan = "Plan\nproduct;demand;weight;curve;built;pack\n\"A;é\";12;1,5;-1:1 0:0 1:1;2;2\nB;7;1;;;\nTotal;19\n";
    for _ in 0..150 {
        let mut bytes = plan.as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            bytes[at] = *random.choice(b";,\"\n\r\t\0\xe9\xff-:. 09").unwrap();
        }
        let run = solve(&bytes, "--takt 1");
        assert!(matches!(run.code, Some(0 | 2)), "{:?}: {run:?}", String::from_utf8_lossy(&bytes));
    }
}
