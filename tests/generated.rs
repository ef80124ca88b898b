//! Files that are made from the library's source. With `PRV_UPDATE=1` these tests rewrite them.

use prv::io::planner::SETTINGS;
use std::fs;
use std::path::Path;

/// The modules that export something, in the order in which `src/ffi/mod.rs` lists them.
fn exporting_source(root: &Path) -> String {
    let read = |name: &str| fs::read_to_string(root.join(format!("src/ffi/{name}.rs"))).unwrap();
    let index = read("mod");
    let modules = index.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    let exporting = modules.filter(|name| index.contains(&format!("pub use {name}::*;")));
    let text: String = exporting.map(read).collect();
    text.lines().filter(|line| !line.starts_with("//!")).flat_map(|line| [line, "\n"]).collect()
}

fn generate(root: &Path) -> String {
    // cbindgen reads only `extern "C"` and writes no calling convention, so it is given the first
    // and its output is given the second.
    let source = Path::new(env!("CARGO_TARGET_TMPDIR")).join("exports.rs");
    fs::write(&source, exporting_source(root).replace("extern \"system\"", "extern \"C\""))
        .unwrap();
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(source)
        .generate()
        .unwrap()
        .write(&mut header);
    let mut indent = "";
    let lines = str::from_utf8(&header).unwrap().lines().map(|line| {
        let line = if let Some(rest) = line.strip_prefix("int32_t prv_") {
            indent = "         ";
            format!("int32_t PRV_CALL prv_{rest}")
        } else if let Some((code, comment)) = line.split_once("// ") {
            // C89 has no line comments.
            format!("{code}/* {comment} */")
        } else {
            format!("{indent}{}", line.replace("int32_t (*", "int32_t (PRV_CALL *"))
        };
        if line.ends_with(';') {
            indent = "";
        }
        line + "\n"
    });
    lines.collect()
}

fn assert_up_to_date(file: &str, fresh: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
    if std::env::var_os("PRV_UPDATE").is_some() {
        fs::write(&path, fresh).unwrap();
    }
    let committed = fs::read_to_string(path).unwrap();
    assert!(committed == fresh, "{file} is stale; run PRV_UPDATE=1 cargo test --test generated");
}

#[test]
fn the_header_is_what_cbindgen_makes_of_the_exports() {
    assert_up_to_date("include/prv.h", &generate(Path::new(env!("CARGO_MANIFEST_DIR"))));
}

#[test]
fn the_workbook_is_built_from_the_settings_that_the_library_reads() {
    let mut settings = Vec::from_iter(SETTINGS);
    settings.sort_by_key(|setting| setting.row);
    let lines = settings.iter().map(|setting| {
        let (kind, choices) = setting.value_type().unwrap();
        let fields = [setting.label, kind, &choices.join("|"), setting.hint];
        fields.map(|field| format!("\"{}\"", field.replace('"', "\"\""))).join(",") + "\n"
    });
    let listing = format!("label,type,choices,hint\n{}", String::from_iter(lines));
    assert_up_to_date("excel/settings.csv", &listing);
}
