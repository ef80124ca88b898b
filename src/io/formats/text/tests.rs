use super::fields::Fields;
use crate::io::formats::tests::{assert_refused, cells, request, utf16};
use crate::io::formats::{code_page, read};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1252};

#[test]
fn separators_line_ends_and_wrappers() {
    let text = "Model,Qty\n\n\"a\n\"\"b\"\"\",1\n=\"0123\", \"2\"\n'=c,3";
    let expected = ["A1=Model B1=Qty", "A3=a \"b\" B3=1", "A5=0123 B5=2", "A6==c B6=3"];
    for (separator, line_end) in [(',', "\n"), (';', "\r\n"), ('\t', "\r"), ('|', "\n")] {
        let text = text.replace(',', &separator.to_string()).replace('\n', line_end);
        assert_eq!(cells(&text), expected);
        assert_eq!(cells(utf16(&text)), expected);
        assert_eq!(read(text.as_bytes(), &request()).unwrap().separator, Some(separator));
    }
    assert_eq!(cells("sep=;\nModel;Qty"), ["A2=Model B2=Qty"]);
    assert_refused("Model,Qty\nA,\"17\nB,5", "row 2 opens a quotation mark");
    assert_refused("Model,Qty\nA,\"17\nB,\"18\n", "row 2 opens a quotation mark");
}

#[test]
fn fields_are_those_of_the_csv_crate() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let symbols = (0..random.usize(..16))
            .map(|_| random.choice("aé ,,\"\"\n".chars().collect::<Vec<_>>()));
        let text: String = symbols.flatten().collect();
        let (mut fields, mut builder) = (Fields::new(&text, b','), csv::ReaderBuilder::new());
        for record in
            builder.has_headers(false).flexible(true).from_reader(text.as_bytes()).records()
        {
            fields.next_row().unwrap();
            let mut row = Vec::new();
            while let Some(field) = fields.next_field() {
                row.resize(field.column, String::new());
                row.push(field.text.into_owned());
            }
            assert_eq!(record.unwrap(), row, "{text:?}");
        }
        assert!(fields.next_row().is_none(), "{text:?}");
    }
}

#[test]
fn a_sap_list_splits_on_the_pipe_even_with_unknown_titles() {
    let list = "Orders, March\n---------\n|Teil|Menge, Stk|\n|-------|\n|V-10 | 12,000|\n---------";
    assert_eq!(cells(list)[2..5], ["B3=Teil C3=Menge, Stk", "B4=-------", "B5=V-10 C5=12,000"]);
}

#[test]
fn a_single_line() {
    assert_eq!(cells("A-B-A-C"), ["A1=A-B-A-C"]);
    assert_eq!(cells("A,B,A,C\n"), ["A1=A B1=B C1=A D1=C"]);
    let long = "A,B,".repeat(10_000);
    assert_eq!(cells(&long), [format!("A1={long}")]);
}

#[test]
fn padding_is_read_and_too_many_columns_are_not() {
    let padded = format!("Model;Qty{0}\n{0}\nA;4{0}\n", ";".repeat(16_382));
    let grid = read(padded.as_bytes(), &request()).unwrap();
    assert_eq!(grid.rows().map(|row| row.width()).collect::<Vec<_>>(), [16_384; 2]);
    assert_eq!(cells(format!("Model,Qty\n{}", ",".repeat(3 << 20))), ["A1=Model B1=Qty"]);
    assert_eq!(cells("\n".repeat(3_000_000) + "Model;Qty"), ["A3000001=Model B3000001=Qty"]);
    assert_refused(format!("Model,Qty\n{}", "a,".repeat(20_000)), "row 2 has more than 16384 col");
}

#[test]
fn the_header_settles_the_code_page() {
    assert_eq!(cells(WINDOWS_1252.encode("Model;Stück").0), ["A1=Model B1=Stück"]);
    assert_eq!(cells(EUC_KR.encode("Model;수량").0), ["A1=Model B1=수량"]);
}

#[test]
fn a_few_names_settle_it_under_an_ascii_header() {
    for (page, plans) in [
        (GBK, ["轿车 货车", "电机 水泵 阀门", "红色 蓝色", "齿轮 轴承"]),
        (BIG5, ["轎車 貨車", "馬達 水泵 閥門", "車架 座椅", "齒輪 軸承"]),
        (SHIFT_JIS, ["セダン 表示板", "歯車 軸受", "ボルト ナット", "赤 青 黒"]),
        (EUC_JP, ["セダン 表示板", "ねじ 座金", "ボルト ナット", "歯車 ばね"]),
        (EUC_KR, ["승용차 화물차", "모터 펌프 밸브", "빨강 파랑", "기어 베어링"]),
    ] {
        for names in plans {
            let text = format!("product,demand\n{},2\n", names.replace(' ', ",4\n"));
            assert_eq!(code_page::guess(&page.encode(&text).0, true, |_| 1), page, "{names}");
        }
    }
}

#[test]
fn edi_is_refused_by_name() {
    let vda = |end| format!("{:<128}{end}{:<128}", "51102BUYER    MAKER", "51201PLANT");
    for (text, standard) in [
        ("ISA*00*   *00*   *ZZ*BUYER*>~GS*PS*BUYER~", "X12"),
        ("\u{feff}\r\nISA|00|   |00|   |ZZ|BUYER|>\nGS|PS|BUYER", "X12"),
        ("GS*PS*BUYER~ST*830*1~", "X12"),
        ("ST*862*0001~BSS*05~", "X12"),
        ("UNA:+.? 'UNB+UNOC:3+BUYER'", "EDIFACT"),
        ("UNB+UNOA:1+BUYER+MAKER'", "EDIFACT"),
        ("UNH+1+DELFOR:D:96A:UN'", "EDIFACT"),
        ("STX=ANA:1+BUYER'MHD=1+ORDHDR:9'", "TRADACOMS"),
        ("EDI_DC40  1000000000000123456", "SAP IDoc"),
        (&vda(""), "VDA"),
        (&vda("\r\n"), "VDA"),
    ] {
        assert_refused(text, &format!("this is an EDI message ({standard})"));
        assert_refused(utf16(text), &format!("this is an EDI message ({standard})"));
    }
    for table in ["ISA,04,1\nB,2,1", "UNA,,4\nB,,2", "51101,4\n51201,2", "EDI_DC40,4\nB,2"] {
        assert_eq!(cells(table).len(), 2, "{table}");
    }
}
