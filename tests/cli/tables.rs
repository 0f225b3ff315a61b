//! A cell is read rightly or refused by name.

use super::*;
use std::io::Write;

/// A truss whose top chord is too weak for its loads.
const POSITION: &str = "[structure]\ntype = 'custom'\nnodes = 'nodes.csv'\nmembers = 'members.csv'\n\
    supports = [{ node = 'A', fix = ['z'] }, { node = 'B', fix = ['x', 'z'] }]\n[groups.Obergurt]\nsection = '2L 70x7'\n\
    [[cases]]\nid = 'Q'\naction = 'live'\nnode_loads = 'loads.csv'\n";
const NODES: &str = "id;x;z\nA;0;0\nB;8;0\nC;6;3\nD;3;1,5\nE;4,5;0\n";
const MEMBERS: &str = "id;from;to;group\nO3;C;B;Obergurt\nO2;D;C;Obergurt\nO1;A;D;Obergurt\nU1;A;E;U\nU2;E;B;U\nD1;D;E;D\nD2;E;C;D\n";
const LOADS: &str = "node;fz\nC;-5\nD;-30\nE;-10\n";

/// The truss with one of its tables replaced by a file that may have another ending.
fn with_table(file: &str, bytes: impl AsRef<[u8]>) -> Office {
    let usual = format!("{}.csv", file.split('.').next().unwrap());
    let office = Office::with(&[
        ("inputs/t.toml", &POSITION.replace(&usual, file)),
        ("inputs/nodes.csv", NODES),
        ("inputs/members.csv", MEMBERS),
        ("inputs/loads.csv", LOADS),
    ]);
    office.write(&format!("inputs/{file}"), bytes);
    office
}

/// Returns the messages.
#[track_caller]
fn is_read_rightly(file: &str, bytes: impl AsRef<[u8]>) -> String {
    let (clean, office) = (with_table("loads.csv", LOADS), with_table(file, bytes));
    clean.tables(1);
    let run = office.tables(1);
    assert_eq!(other_results(&clean, &office), [""; 0]);
    run.err
}

#[track_caller]
fn is_refused(file: &str, bytes: impl AsRef<[u8]>, words: &[&str]) {
    with_table(file, bytes).tables(2).says(words);
}

fn package(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A sheet as text with semicolons. `=` is a formula without its value, `#` an error and `@` a date.
#[derive(Default)]
struct Sheet<'a> {
    text: &'a str,
    /// Rows and columns count from 0.
    hidden_row: Option<usize>,
    /// Its top row and left column, and how many of each it covers.
    merged: Option<[usize; 4]>,
}

impl Sheet<'_> {
    fn rows(
        &self,
        row: impl Fn(usize, String) -> String,
        cell: impl Fn(usize, usize, &str) -> String,
    ) -> String {
        let line = |(r, line): (usize, &str)| {
            row(r, line.split(';').enumerate().map(|(c, text)| cell(r, c, text)).collect())
        };
        self.text.lines().enumerate().map(line).collect()
    }

    fn xlsx(&self) -> Vec<u8> {
        let address = |row: usize, column: usize| format!("{}{}", char::from(b'A' + column as u8), row + 1);
        let rows = self.rows(
            |r, cells| {
                format!("<row r='{}' hidden='{}'>{cells}</row>", r + 1, u8::from(self.hidden_row == Some(r)))
            },
            |r, c, text| match (text, address(r, c)) {
                ("", _) => String::new(),
                ("=", at) => format!("<c r='{at}'><f>B2*6</f><v/></c>"),
                ("=0", at) => format!("<c r='{at}'><f>B2*6</f><v>0</v></c>"),
                ("#", at) => format!("<c r='{at}' t='e'><v>#REF!</v></c>"),
                ("@", at) => format!("<c r='{at}' t='d'><v>2026-05-01</v></c>"),
                (_, at) if text.parse::<f64>().is_ok() => format!("<c r='{at}'><v>{text}</v></c>"),
                (_, at) => format!("<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>"),
            },
        );
        let merged = self.merged.map_or(String::new(), |[top, left, rows, columns]| {
            format!(
                "<mergeCells><mergeCell ref='{}:{}'/></mergeCells>",
                address(top, left),
                address(top + rows - 1, left + columns - 1)
            )
        });
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        let link = |id: &str, kind: &str, target: &str| {
            format!("<Relationship Id='{id}' Type='{kinds}/{kind}' Target='{target}'/>")
        };
        let sheets = "<sheet name='Leer' sheetId='1' r:id='a'/><sheet name='Tabelle' sheetId='2' r:id='b'/>";
        let links = link("a", "worksheet", "worksheets/a.xml") + &link("b", "worksheet", "worksheets/b.xml");
        package(&[
            (
                "_rels/.rels".into(),
                format!("<Relationships>{}</Relationships>", link("w", "officeDocument", "xl/workbook.xml")),
            ),
            (
                "xl/workbook.xml".into(),
                format!(
                    "<workbook xmlns:r='{kinds}'><sheets>{sheets}</sheets><calcPr fullCalcOnLoad='1'/></workbook>"
                ),
            ),
            ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
            ("xl/worksheets/a.xml".into(), "<worksheet><sheetData/></worksheet>".into()),
            (
                "xl/worksheets/b.xml".into(),
                format!("<worksheet><sheetData>{rows}</sheetData>{merged}</worksheet>"),
            ),
        ])
    }

    fn ods(&self) -> Vec<u8> {
        let rows = self.rows(
            |r, cells| {
                let visibility = if self.hidden_row == Some(r) { "collapse" } else { "visible" };
                format!("<t:table-row t:visibility='{visibility}'>{cells}<t:table-cell t:number-columns-repeated='16000'/></t:table-row>")
            },
            |r, c, text| {
                let spans = self.merged.filter(|area| area[..2] == [r, c]).map_or(String::new(), |[.., rows, columns]| {
                    format!("t:number-rows-spanned='{rows}' t:number-columns-spanned='{columns}'")
                });
                let (value, shown) = match text {
                    "=" | "=0" => ("t:formula='of:=[.B2]*6'".into(), String::new()),
                    "#" => ("o:value-type='string' c:value-type='error'".into(), "<x:p>#REF!</x:p>".into()),
                    "@" => ("o:value-type='date'".into(), String::new()),
                    _ if text.parse::<f64>().is_ok() => (format!("o:value-type='float' o:value='{text}'"), "<x:p>rounded</x:p>".into()),
                    _ => ("o:value-type='string'".into(), format!("<o:annotation><x:p>why</x:p></o:annotation><x:p>{text}</x:p>")),
                };
                format!("<t:table-cell {value} {spans}>{shown}</t:table-cell>")
            },
        );
        let rest = "<t:table-row t:number-rows-repeated='1000000'><t:table-cell/></t:table-row>";
        package(&[(
            "content.xml".into(),
            format!(
                "<o:spreadsheet><t:table t:name='Leer'/><t:table t:name='Tabelle'>{rows}{rest}</t:table></o:spreadsheet>"
            ),
        )])
    }

    fn each(&self, table: &str, test: impl Fn(&str, Vec<u8>)) {
        test(&format!("{table}.xlsx"), self.xlsx());
        test(&format!("{table}.ods"), self.ods());
    }
}

fn sheet(text: &str) -> Sheet<'_> {
    Sheet { text, ..Sheet::default() }
}

#[test]
fn the_clean_tables_give_the_force_of_the_method_of_joints() {
    let office = with_table("loads.csv", LOADS);
    office.tables(1);
    let reaction = (5.0 * 2.0 + 30.0 * 5.0 + 10.0 * 3.5) / 8.0;
    let force = office.rows("reports/t/forces.csv").into_iter().find(|row| row["member"] == "O1").unwrap();
    assert!((number(&force, "N_kN") + reaction * 5f64.sqrt()).abs() < 1e-3);
}

/// A long table is read in two halves.
#[test]
fn every_row_of_a_long_table_counts_in_its_order_and_is_named_by_its_line() {
    let mut rows: Vec<_> = (1..=1001).map(|row| format!("D;-{row} N")).collect();
    let table = |rows: &[String]| format!("node;fz\n{}\n", rows.join("\n"));
    let office = with_table("loads.csv", table(&rows));
    office.tables(1);
    let load = office.row("reports/t/loads.csv", &[("case", "Q"), ("node", "D")]);
    assert_near(number(&load, "Fz_kN"), -1.001 * 1002.0 / 2.0, 1e-6);
    let given = office.rows("reports/t/inputs.csv").into_iter().filter(|row| row["key"].ends_with(".fz"));
    let keys = (1..=1001).map(|row| (format!("cases[Q].node_loads[{row}].fz"), -f64::from(row) / 1e3));
    assert!(given.map(|row| (row["key"].clone(), number(&row, "value"))).eq(keys));

    (rows[99], rows[899]) = ("D;light".into(), "D;heavy".into());
    is_refused("loads.csv", table(&rows), &["loads.csv:101:3: error", "loads.csv:901:3: error"]);
}

#[test]
fn cells_that_are_not_read_cause_no_error() {
    let text = "Stand;@;#;=\n\nnode;fz;Bemerkung\nC;-5;@\nD;-30;#\nE;-10;=\n";
    sheet(text)
        .each("loads", |file, bytes| assert_eq!(is_read_rightly(file, bytes).matches("error").count(), 0));
    let beside = "node;fz\nC;-5;;#\nD;-30;;;7\nE;-10\n";
    sheet(beside).each("loads", |file, bytes| assert!(is_read_rightly(file, bytes).contains("are not read")));
}

#[test]
fn a_cell_without_a_value_is_refused_by_name() {
    for (cell, holds) in [
        ("=", "a formula without its value"),
        ("=0", "a formula without"),
        ("#", "the error #REF!"),
        ("@", "a date"),
    ] {
        let text = LOADS.replace("-30", cell);
        sheet(&text).each("loads", |file, bytes| {
            is_refused(file, bytes, &[&format!("{file}:3:"), &format!("cell B3 holds {holds}")])
        });
    }
}

#[test]
fn a_merged_name_holds_for_each_row_and_a_merged_load_is_refused() {
    let text = MEMBERS.replace("C;Obergurt", "C;").replace("D;Obergurt", "D;covered");
    Sheet { merged: Some([1, 3, 3, 1]), ..sheet(&text) }
        .each("members", |file, bytes| assert_eq!(is_read_rightly(file, bytes), ""));
    Sheet { merged: Some([0, 0, 2, 1]), ..sheet("node;fz\n;kN\nC;-5\nD;-30\nE;-10") }
        .each("loads", |file, bytes| _ = is_read_rightly(file, bytes));
    Sheet { merged: Some([2, 1, 2, 1]), ..sheet(LOADS) }
        .each("loads", |file, bytes| is_refused(file, bytes, &["B3:B4", "or their sum"]));
    let across = Sheet { merged: Some([1, 1, 1, 2]), ..sheet("node;fx;fz\nC;-5") };
    across.each("loads", |file, bytes| is_refused(file, bytes, &["B2:C2 lie under several heads"]));
    with_table("members.csv", MEMBERS.replace("C;Obergurt", "C;"))
        .tables(1)
        .says(&["member `O2` has no group"]);
}

#[test]
fn hidden_rows_are_read_and_named() {
    let hidden = Sheet { hidden_row: Some(2), ..sheet(LOADS) };
    hidden.each("loads", |file, bytes| {
        assert!(is_read_rightly(file, bytes).contains("hidden cells are read like the others: row 3"))
    });
}

/// Its sheet `Stäbe` has a merged group, `Knotenlasten` a hidden row, and `Formel` a formula without its value.
#[test]
fn tables_from_an_old_excel_workbook() {
    let workbook = include_bytes!("tables.xls");
    assert_eq!(is_read_rightly("members.xls", workbook), "");
    assert!(is_read_rightly("loads.xls", workbook).contains("row 3"));
    let office = with_table("loads.xls", workbook);
    office.edit("inputs/t.toml", "loads.xls", "loads.xls#Formel");
    office.tables(2).says(&["cell B3 holds a formula without its value"]);
    is_refused("loads.xls", &workbook[..1500], &["not a readable workbook"]);
    // Some programs save text, or a newer workbook, under this ending.
    is_read_rightly("loads.xls", LOADS);
    is_read_rightly("loads.xls", sheet(LOADS).xlsx());
}

#[test]
fn an_open_quote_swallows_no_row() {
    for remarks in [["\"Kran", "Kran", "Kran"], ["\"Kran", "Rohr 2\"", ""], ["", "\"", ""], ["", "\"", "\""]]
    {
        let [c, d, e] = remarks;
        is_refused(
            "loads.csv",
            format!("node;fz;Bemerkung\nC;-5;{c}\nD;-30;{d}\nE;-10;{e}\n"),
            &["is not closed"],
        );
    }
    is_read_rightly(
        "loads.csv",
        "node,fz,note\nC,-5,\"Crane,\nnew, not the old one\"\nD,-30,Pipe 2\"\nE,-10,\"open\n",
    );
}

#[test]
fn a_row_without_a_force_is_no_pass() {
    let office = with_table("loads.csv", LOADS.replace("-30", "").replace("-10", ""));
    office.tables(0).says(&["loads.csv:3:1", "no load in the row of D, E"]);
    assert_eq!(office.verdicts(), ["t incomplete"]);
}

#[test]
fn names_that_differ_only_in_case_or_spaces_are_not_taken_for_new_ones() {
    for twin in ["obergurt", "Ober gurt", "Ober\u{a0}gurt", "OBER-GURT"] {
        is_refused(
            "members.csv",
            MEMBERS.replace("D;Obergurt", &format!("D;{twin}")),
            &["differ only in case or spaces"],
        );
    }
    let office = with_table("members.csv", MEMBERS.replace("D;Obergurt", "D;Obergrut").replace("D2", "d1"));
    office.tables(1).says(&["does not take that of `Obergurt`", "`d1` and `D1` differ"]);
    let project = Office::with(&[
        ("inputs/t.toml", TRUSS),
        ("inputs/project.toml", "groups.Top-Chord.section = 'Rd 20'"),
    ]);
    project.tables(2).says(&["`top-chord` and `Top-Chord` differ"]);
    let snow =
        format!("{TRUSS}[[cases]]\nid = 's'\naction = 'snow'\nnode_loads = [{{ node = 'o2', fz = -9 }}]");
    Office::with(&[("inputs/t.toml", &snow)]).tables(2).says(&["`s` and `S` differ"]);
}

#[test]
fn german_heads_and_the_central_european_code_page() {
    is_read_rightly("members.csv", MEMBERS.replace("id;from;to;group", "Stab;von;nach;Gruppe"));
    is_read_rightly(
        "members.csv",
        MEMBERS.replace("id;from;to;group", "Stab-Nr.;Anfangsknoten;Endknoten;Gruppe"),
    );
    is_read_rightly("nodes.csv", NODES.replace("id;x;z", "Knoten;X [m];Z [m]"));
    is_read_rightly("loads.csv", LOADS.replace("node;fz", "Knoten;Fz in kN"));
    let office =
        with_table("members.csv", encoding_rs::WINDOWS_1250.encode(&MEMBERS.replace("Obergurt", "Płatew")).0);
    office.edit("inputs/t.toml", "Obergurt", "'Płatew'");
    office.tables(1);
    assert!(office.read("reports/t/members.csv").contains("Płatew,2L 70x70x7"));
}

#[test]
fn german_names_of_types_actions_and_materials() {
    let text = "basis = 'eurocode'\nstructure = { type = 'purlin-roof', span = 8, pitch = 30 }\n\
        roof = { spacing = 0.8, snow = 0.85, wind = 0.6, dead = [{ name = 'plain-tiles-double-lap' }] }\n\
        site = { height = 8, length = 12 }\ngroups.all.material = 'C24'\n\
        cases = [{ id = 'X', action = 'snow', node_loads = [{ node = 'A', fz = -1 }] }]\n";
    for (usual, german) in [("'C24'", "'KVH'"), ("'GL24h'", "'BSH'"), ("'GL28c'", "'BSH GL28c'")] {
        let english = text.replace("'C24'", usual);
        let words = [
            ("purlin-roof", "Pfettendach"),
            ("'snow'", "'Schnee'"),
            ("plain-tiles-double-lap", "Biberschwanz"),
            (usual, german),
        ];
        let translated = words.iter().fold(english.clone(), |text, (from, to)| text.replace(from, to));
        let [english, translated] =
            [english, translated].map(|text| Office::with(&[("inputs/t.toml", &text)]));
        [&english, &translated].iter().for_each(|office| _ = office.tables(0));
        assert_eq!(other_results(&english, &translated), [""; 0]);
    }
}

#[test]
fn a_column_of_zeros_for_y_is_named_as_the_cause() {
    is_refused(
        "nodes.csv",
        NODES.replace('\n', ";0\n").replace("z;0", "z;y"),
        &["unstable", "remove `y` if it is plane"],
    );
}

#[test]
fn a_mistake_in_a_header_gives_one_message() {
    for (head, cause) in [
        ("id;x [ft];z", "unknown unit `ft`"),
        ("id;x [kN];z", "a length is needed"),
        ("id;x;#z", "the column `z` is missing"),
    ] {
        let run =
            with_table("nodes.csv", NODES.replace("id;x;z", head)).tables(2).says(&["nodes.csv:1:", cause]);
        assert_eq!(run.err.matches("help:").count(), 1, "{}", run.err);
    }
}

#[test]
fn a_unit_counts_wherever_it_stands_or_is_named_as_unread() {
    let in_newtons = "C;0;-5000\nD;0;-30000\nE;0;-10000";
    let merged = format!("node;fx;fz\n;[N]\n{in_newtons}");
    Sheet { merged: Some([1, 1, 1, 2]), ..sheet(&merged) }
        .each("loads", |file, bytes| _ = is_read_rightly(file, bytes));
    is_read_rightly("loads.csv", format!(";[N];[N]\nnode;fx;fz\n{in_newtons}"));
    assert!(
        is_read_rightly("loads.csv", format!("Lasten in t\n{LOADS}"))
            .contains("the unit `t` in this title is not read")
    );
    assert!(is_read_rightly("loads.csv", format!("C;-500\n{LOADS}")).contains("above the header"));
    is_refused("loads.csv", "node\tfz [N]\nC\t-50.000\n", &["`-50.000` is ambiguous"]);
}
