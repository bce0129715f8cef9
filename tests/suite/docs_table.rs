//! The tables of source beside Rust in `docs/output.md` show what the tool really writes.

use std::fs;

use crate::support::{module, repository};

const HEADING: &str = "| source | Rust |\n|---|---|\n";

/// Gives `x`, `y`, `p` and `a` values of any size, and prints a mark before the row's own source.
/// That ends the body of a loop, whose next round reads whatever the row assigns.
const FRAME: &str = "VARIABLES ARE i /am a wimp*/, i /global*/, a /shared*/. {@+}{@>}
    dynast(1) <-> create/countably/many/dynasts 1, 1 {@+}{@>}
    VARIABLES ARE i /x*/, i /y*/, p /p*/, p /q*/, p /round*/, a /a*/, a /empty*/,
      c /c*/, t /t*/, z /z*/.
    dynast(2) <-> do /x*/ := /y*/ := /a*/[0] := /p*/ := P? /global*/ then
    do /z*/ := to? /t*/ := cvt? /c*/ := do 0 then for each prime /round*/ below 3 do
    do (./c*/ ,then if? not? /z*/ ,then if? not? to? /t*/ ,then write /x*/ + write /p*/.) then
    do write 35 + write 10 then ";

/// The statements for `source` on one line, without hashes or positions.
fn rust_for(source: &str) -> String {
    // A loop's body ends in an integer.
    let is_logic = ["/c*/ :=", "/z*/ :="].iter().any(|start| source.starts_with(start));
    let step = if is_logic { format!("do {source} then 0") } else { source.into() };
    let rust = module(format!("{FRAME}{step}"));
    let lines = rust.lines().skip_while(|line| line.trim() != r##"rt.print("#\n")?;"##).skip(1);
    let lines = lines
        .take_while(|line| *line != "    }")
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with("//"));
    let code = lines
        .collect::<Vec<_>>()
        .join(" ")
        .replace("( ", "(")
        .replace(", )", ")")
        .replace(", }", " }");
    // The fields that a copy is given depend on the frame, and not on the row.
    let code = match code.split_once("&Dynast2 {") {
        Some((before, fields)) => {
            format!("{before}&Dynast2 {{ … {}", &fields[fields.find('}').unwrap()..])
        }
        None => code,
    };
    let without_hash = |piece: &str| match piece.split_at_checked(8) {
        Some((hash, rest)) if hash.bytes().all(|digit| digit.is_ascii_hexdigit()) => {
            rest.to_string()
        }
        _ => format!("_{piece}"),
    };
    let code: String = code.split('_').map(without_hash).collect();
    let mut pieces = code[1..].split(" at(");
    let first = pieces.next().unwrap().to_string();
    pieces.fold(first, |code, piece| code + " at(…" + &piece[piece.find(')').unwrap()..])
}

#[test]
fn each_row_is_what_its_source_becomes() {
    let path = repository("docs/output.md");
    let written = fs::read_to_string(&path).unwrap();
    let mut page = written.clone();
    let tables = written.split(HEADING).skip(1);
    let rows: Vec<_> =
        tables.flat_map(|table| table.lines().take_while(|line| line.starts_with('|'))).collect();
    assert!(rows.len() > 20);
    for row in rows {
        let source = row.split('`').nth(1).unwrap();
        page = page.replace(
            &format!("{row}\n"),
            &format!("| `{source}` | `{}` |\n", rust_for(source).replace('|', r"\|")),
        );
    }
    if std::env::var_os("OOZLY_UPDATE_DOCS").is_some() {
        fs::write(&path, page).unwrap();
    } else {
        assert_eq!(written, page, "OOZLY_UPDATE_DOCS=1 rewrites the rows");
    }
}
