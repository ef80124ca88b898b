use crate::io::formats::tests::{
    ODS, UNSAVED, assert_refused, cells, edited, hidden_columns, request, unzipped, zipped,
};
use crate::io::formats::{Request, read};
use crate::io::grid::{Grid, Kind};

fn with_rows(rows: &str) -> Vec<u8> {
    let styles = r#"<number-style name="N"><number min-integer-digits="3"/></number-style>
        <style name="code" family="table-cell" data-style-name="N"/>"#;
    let column = r#"<table-column default-cell-style-name="code"/>"#;
    let sheet = format!(r#"<table name="S">{column}{rows}</table>"#);
    let content = format!("<d>{styles}<body><spreadsheet>{sheet}</spreadsheet></body></d>");
    zipped(&[("content.xml", content)])
}

#[test]
fn repeats_comments_and_styles_of_columns() {
    let workbook = with_rows(
        r#"<table-row number-rows-repeated="2">
        <table-cell number-columns-repeated="2" value-type="float" value="7"/></table-row>
        <table-row-group><table-row><table-cell><annotation><p>no</p></annotation>
        <p>a<s c="2"/><span>b</span></p><p>c</p></table-cell>
        <table-cell value-type="boolean" boolean-value="true"/>
        <table-cell value-type="time" time-value="PT06H30M00S"/></table-row></table-row-group>"#,
    );
    assert_eq!(cells(workbook), ["A1=#007 B1=#7", "A2=#007 B2=#7", "A3=a  b c B3=TRUE C3=@a time"]);
}

#[test]
fn a_filled_cell_may_not_repeat_over_the_whole_sheet() {
    let rows = r#"<table-row number-rows-repeated="1048576">
        <table-cell number-columns-repeated="16384"><p>x</p></table-cell></table-row>"#;
    assert_refused(with_rows(rows), "it repeats filled cells more than 4000000 times");
}

#[test]
fn a_placeholder_is_not_a_result() {
    let by_script = edited(ODS, "meta.xml", "LibreOffice", "Script");
    assert_eq!(cells(by_script)[3], format!("A5=#0123 B5={UNSAVED}"));
    let bare = with_rows(r#"<table-row><table-cell formula="of:=2+2"/></table-row>"#);
    assert_eq!(cells(bare), [format!("A1={UNSAVED}")]);
}

#[test]
fn an_error_with_no_type_of_its_own_is_not_0() {
    let workbook = with_rows(
        r##"<table-row>
        <table-cell formula="of:=1/0" value-type="float" value="0"><p>#DIV/0!</p></table-cell>
        <table-cell formula="of:=NA()" value-type="string" string-value=""><p>#NV</p></table-cell>
        <table-cell formula="of:=LN(0)" value-type="float" value="0"><p>Err:502</p></table-cell>
        <table-cell formula="of:=1-1" value-type="float" value="0"><p>###</p></table-cell>
        <table-cell formula="of:=Z1" value-type="string" string-value="#A"><p>#A</p></table-cell>
        </table-row>"##,
    );
    let mut parts = unzipped(&workbook);
    parts.push(("meta.xml".into(), b"<generator>OpenOffice/4.1</generator>".into()));
    let errors = "A1=!the error #DIV/0! B1=!the error #NV C1=!the error Err:502";
    assert_eq!(cells(zipped(&parts)), [format!("{errors} D1=#0 E1=#A")]);
}

#[test]
fn columns_are_hidden_or_have_no_width() {
    let columns = r#"<table-column visibility="collapse" number-columns-repeated="2"/>
        <table-column/><table-column style-name="thin"/>"#;
    let style = r#"<d><style name="thin"><table-column-properties column-width="0cm"/></style>"#;
    assert_eq!(hidden_columns(edited(&with_rows(columns), "content.xml", "<d>", style)), [1, 2, 4]);
}

#[test]
fn a_number_shows_the_words_of_its_style() {
    let workbook =
        with_rows(r#"<table-row><table-cell value-type="float" value="1200"/></table-row>"#);
    for (style, shown) in [
        (r#"<number decimal-places="1" grouping="true"/><text> min</text>"#, "1200.0 min"),
        (r#"<number decimal-places="0" min-integer-digits="0"/><text> s</text>"#, "1200 s"),
        (r#"<text>P</text><number min-integer-digits="1"/>"#, "P1200"),
        (r#"<fraction/><text> h</text>"#, "1200 h"),
        (r#"<number decimal-places="0" display-factor="1000"/><text>k</text>"#, "1200"),
        (r#"<number decimal-places="2" min-integer-digits="1" grouping="true"/>"#, "1200"),
    ] {
        let styled = edited(&workbook, "content.xml", r#"<number min-integer-digits="3"/>"#, style);
        assert_eq!(cells(styled), [format!("A1=#{shown}")]);
    }
}

#[test]
fn durations_are_read_by_their_letters() {
    let seconds = |length: &str| {
        let cell = format!(r#"<table-cell value-type="time" time-value="{length}"/>"#);
        let grid = read(&with_rows(&format!("<table-row>{cell}</table-row>")), &request()).unwrap();
        let cell = grid.row(0).cell(0).unwrap();
        (cell.kind == Kind::Date).then_some((cell.number * 86_400_000.0).round() / 1000.0)
    };
    for (length, expected) in [
        ("PT2M", 120.0),
        ("PT45S", 45.0),
        ("PT1H5S", 3605.0),
        ("PT36H00M00S", 129_600.0),
        ("PT0,5M", 30.0),
        ("PT00H00M01.25S", 1.25),
        ("P1DT2M", 86_520.0),
        ("P1W", 604_800.0),
        ("P0Y0M0DT0H2M0S", 120.0),
        ("P0000-00-00T00:02:00", 120.0),
        ("-PT2M", -120.0),
    ] {
        assert_eq!(seconds(length), Some(expected), "{length}");
    }
    for length in ["P2M", "P1Y", "P", "PT", "PT2", "PT5S2M", "PT1e3S", ""] {
        assert_eq!(seconds(length), None, "{length}");
    }
}

#[test]
fn sheets_and_rows_have_limits() {
    let sheets = format!("{}</spreadsheet>", r#"<table name="T"/>"#.repeat(5000));
    assert_refused(
        edited(&with_rows(""), "content.xml", "</spreadsheet>", &sheets),
        "more than 5000 sheets",
    );
    let cells = "<table-cell><p>x</p></table-cell>".repeat(16_385);
    assert_refused(
        with_rows(&format!("<table-row>{cells}</table-row>")),
        "more than 16384 columns",
    );
}

#[test]
fn many_wide_sheets_share_the_search_for_a_header() {
    let row = r#"<table-row><table-cell number-columns-repeated="1500"><p>x</p></table-cell></table-row>"#;
    let sheets = format!(r#"<table name="T">{row}</table>"#).repeat(999) + "</spreadsheet>";
    let workbook = edited(&with_rows(""), "content.xml", "</spreadsheet>", &sheets);
    let widest = std::cell::Cell::new(0);
    let merit = |top: &Grid| {
        widest.set(widest.get().max(top.cell_count()));
        0
    };
    assert!(read(&workbook, &Request { merit: &merit, ..request() }).is_err());
    assert_eq!(widest.get(), 1001);
}
