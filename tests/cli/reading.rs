//! Plans as planners save them give the same sequence as the clean one.

use crate::run::{Folder, Run, solve};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

/// A demand of 1200 and a weight of 1.5 have many spellings; the sequence and cost pin both.
pub const CLEAN: &str = "product,demand,weight\nSédan,1200,1.5\n0123,600,1\n";

/// Two units to one can be levelled in only one way.
#[track_caller]
pub fn assert_clean(run: Run, [first, second]: [&str; 2]) -> Run {
    let run = run.ok().says("cost: 333.3333 ");
    assert_eq!(run.column("product"), [first, second, first].repeat(600));
    run
}

#[track_caller]
fn same(plan: impl AsRef<[u8]>, options: &str) -> Run {
    assert_clean(solve(plan, options), ["Sédan", "0123"])
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn unicode_in_every_form() {
    assert!(!same(CLEAN, "").err.contains("note"));
    let marked = format!("\u{feff}{CLEAN}");
    same(&marked, "");
    same(CLEAN.replace('é', "e\u{301}"), "");
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        same(utf16(&marked.replace(',', "\t").replace('\n', "\r\n"), bytes), "");
        same(utf16(CLEAN, bytes), "");
    }
}

#[test]
fn legacy_code_pages_are_guessed_aloud_or_named() {
    let pages: [(&Encoding, &str, &str, [&str; 2]); 6] = [
        (WINDOWS_1252, "cp1252", "Modell,Stückzahl", ["Gehäuse groß", "Coupé"]),
        (WINDOWS_1251, "1251", "product,demand", ["Седан большой", "Универсал"]),
        (EUC_KR, "cp949", "품목,수량", ["승용차", "화물차"]),
        (SHIFT_JIS, "cp932", "品番,数量", ["セダン", "表示板"]),
        (GBK, "gbk", "产品,数量", ["轿车", "货车"]),
        (BIG5, "big5", "產品,數量", ["轎車", "貨車"]),
    ];
    for (page, label, header, names @ [first, second]) in pages {
        let text = format!("{header},weight\n{first},1200,1.5\n{second},600,1\n");
        let bytes = page.encode(&text).0;
        assert_clean(solve(&bytes, ""), names).says(page.name()).says("--encoding");
        let named = assert_clean(solve(&bytes, &format!("--encoding {label}")), names);
        assert!(!named.err.contains("--encoding"), "{}", named.err);
    }
}

#[test]
fn a_legacy_plan_goes_with_a_unicode_sequence() {
    let folder =
        Folder::with_plan(WINDOWS_1252.encode(CLEAN).0).and("built.csv", "product\nSédan\n");
    let run = folder.prv("solve plan.csv --encoding windows-1252 --built built.csv");
    assert_clean(run, ["Sédan", "0123"]);
}

#[test]
fn separators_and_line_ends() {
    for separator in [";", "\t", "|", ", ", " ; "] {
        same(CLEAN.replace(',', separator), "");
    }
    for line_end in ["\r\n", "\r", "\n\n", "\n  \n", "\n,,\n", ",\n", "\r\r\n"] {
        same(CLEAN.replace('\n', line_end), "");
    }
    same(CLEAN.trim_end(), "");
    same(format!("{CLEAN}\u{1a}"), "");
    same(format!("sep=;\n{}", CLEAN.replace(',', ";")), "");
    same(CLEAN.replace(',', ";"), "--separator semicolon");
    same("product,demand,weight\nSédan,1200,1.5,\n0123,600,1,\n", "");
    same(
        "\"product\", \"demand\", \"weight\"\n\"Sédan\", \"1200\", \"1.5\"\n=\"0123\",600,1\n",
        "",
    );
}

#[test]
fn standard_input() {
    assert_clean(Folder::new().prv_reading("solve -", CLEAN.as_bytes()), ["Sédan", "0123"]);
    Folder::new().prv_reading("score - -", CLEAN.as_bytes()).refuses("only one file can be `-`");
}

#[test]
fn numbers_in_every_spelling() {
    for (separator, demand, weight) in [
        (",", "\"1,200\"", "1.5"),
        (",", "1200.0", "1.500"),
        (",", "1.2E+03", "\"1,5\""),
        (",", "1.200", "\"1,5\""),
        (",", "１２００", "１．５"),
        (";", "1.200", "1,5"),
        (";", "1,200", "1.5"),
        (";", "1.200,00", "1,500"),
        (";", "1\u{a0}200", "1,5"),
        (";", "1'200", "1.5"),
        ("\t", "1,200.00", "1.500"),
    ] {
        let rows =
            [["product", "demand", "weight"], ["Sédan", demand, weight], ["0123", "600", "1"]];
        same(rows.map(|row| row.join(separator)).join("\n"), "");
    }
    same("product;demand;weight\nSédan;1.200,000;1,500\n0123;600,000;1,000\n", "");
    same("product;demand;weight\nSédan;1.200;1,500\n0123;600;1\n", "--decimal comma");
    for plan in ["product,demand\nA,\"1,000\"\n", "product;demand\nA;1.000\n"] {
        solve(plan, "").ok().says("was read as 1000").says("1000 slots");
    }
    solve("product\tdemand\nA\t1,000\nB\t5\n", "").ok().says("1005 slots");
}

#[test]
fn rows_around_the_table() {
    same(format!("Plan for line 2, week 12\nModel:,all\n\n{CLEAN}"), "");
    same(format!("Order,Amounts,\n{CLEAN}"), "");
    same(format!("```csv\n{CLEAN}```\n"), "");
    same(CLEAN.replacen('\n', "\n,pcs,\n", 1), "").says("skipped row 2 (units");
    same(CLEAN.replacen('\n', "\n-------,------,---\n", 1), "");
    same(CLEAN.replace("0123", "product,demand,weight\n0123"), "");
    same(format!("{CLEAN}\nPrinted on Monday\nPage 1\n"), "")
        .says("skipped row 5 (no demand), row 6");
}

#[test]
fn totals_are_skipped_aloud() {
    for total in [
        "Total,1800,",
        "GRAND TOTAL:,\"1,800\",2.5",
        ",1800,",
        "합계,1800,",
        "Line 2 total,1800,",
        "Sum,,",
    ] {
        same(format!("{CLEAN}{total}\n"), "").says("skipped row 4");
    }
    let sections = "product,demand,weight\nSédan,1200,1.5\nSubtotal,1200\n0123,600,1\nSubtotal,600\nTotal,1800\n";
    same(sections, "").says("row 3 (a total), row 5 (a total), row 6 (a total)");
    solve("product,demand\nA,2\nB,1\nTotal Care,5\n", "").ok().says("3 products");
    let pivot = "Row Labels,Sum of Qty\nA,2\nA Total,2\nB,1\nB Total,1\nGrand Total,3\n";
    assert_eq!(solve(pivot, "").ok().column("product"), ["A", "B", "A"]);
    solve("product,demand\nA,2\nB,2\nC,4\n", "").ok().says("3 products");
    solve("product,demand\nA,2\nB,2\nC,1\nYhteensä,5\n", "").ok().says("3 products");
}

#[test]
fn headers_in_other_words() {
    let body = CLEAN.split_once('\n').unwrap().1;
    for header in [
        "PRODUCT , Demand ,Weight",
        "Model,Quantity,weight",
        "item,QTY,weight",
        "SKU,Qty (pcs),weight",
        "Part No.,Order_Qty,weight",
    ] {
        same(format!("{header}\n{body}"), "");
    }
    let options = "--column product=teil --column 'demand=KW 12' --column weight=Rang";
    same(format!("Teil,KW 12,Rang\n{body}"), options);
    same(body, "--no-header --column weight=C");
}

#[test]
fn other_columns_are_named_in_a_note() {
    let plan = "Weight (kg),weight,Name,qty,product\n900,1.5,\"big,\nred\",1200,Sédan\n7,1,small,600,0123\n";
    same(plan, "").says("columns not used: \"Weight (kg)\", \"Name\"");
    same("product,demand,weight,,\nSédan,1200,1.5,,rush\n0123,600,1,,\n", "");
    let kilograms = "product,demand,weight,rank\nSédan,1200,900,1.5\n0123,600,7,1\n";
    same(kilograms, "--column weight=rank");
    solve(kilograms, "--ignore-column weight").ok().says("(sum of squared deviations)");
}

#[test]
fn doubtful_readings_are_noted() {
    same("product,demand,weight\nSédan,1200,1.5\n0123,600,\n", "").says("read as 1 in row 3");
    same(CLEAN, "--ignore-column wieght").says("no column \"wieght\" to ignore");
    solve("product,demand\n1.23457E+11,1\n", "").ok().says("Excel has rounded");
    solve("product,demand\nSUV,1\nsuv,1\n", "").ok().says("read as two products");
    solve("product,demand\n0123,1\n123,1\n1.10,1\n1.1,1\n", "").ok().says("4 products");
}

#[test]
fn duplicates_are_added_on_request() {
    same("product,demand,weight\nSédan,700,1.5\n0123,600,1\nSédan,500,1.5\n", "--add-duplicates");
}
