//! A revision misses nothing: `diff`, `verify` and `addendum` on buildings, and the files that a run outdates.

use super::*;

/// A couple roof of 1899, whose one position does not depend on the building's length.
pub const COTTAGE: &str = "[building]\ntype = 'house'\nsystem = 'couple-roof'\nlength = 9\nwidth = 7\n\
    eaves_height = 5\npitch = 40\n[roof]\ndead = [{ name = 'slate' }]\n[project]\nname = 'Cottage'\n";
/// The rafters then cover less than the outline.
pub const UNBALANCED: &str = "[positions.rafters.structure]\nspan = 5\n";
pub const TOO_WEAK: &str = "[groups.rafters]\nsection = '4/6'\n";

pub fn copy_folder(office: &Office, from: &str, to: &str) {
    _ = fs::remove_dir_all(office.path(to));
    office.tree(from).into_iter().for_each(|(name, bytes)| office.write(&format!("{to}/{name}"), bytes));
}

/// Built, and copied to `submitted`.
fn submitted(files: &[(&str, &str)]) -> Office {
    let office = Office::with(files);
    office.run("build", 0);
    copy_folder(&office, "reports", "submitted");
    office
}

fn without_pdfs(office: &Office, folder: &str) {
    let pdfs = office.tree(folder).into_keys().filter(|name| name.ends_with(".pdf"));
    pdfs.for_each(|name| office.remove(&format!("{folder}/{name}")));
}

/// The text of each page without its spaces.
pub fn pages(office: &Office, file: &str) -> Vec<String> {
    reports::pages(office, &format!("../{file}")).iter().map(|page| page.replace(' ', "")).collect()
}

#[track_caller]
fn assert_holds(text: &str, words: &[&str]) {
    words
        .iter()
        .for_each(|word| assert!(text.contains(&word.replace(' ', "")), "`{word}` is not in:\n{text}"));
}

/// Each page of a project's documents is one of those submitted, or is in the addendum of revision 1.
#[track_caller]
pub fn assert_no_page_is_missed(office: &Office, project: &str, addendum: &str) {
    let of = |folder: &str| {
        let files = ["statics.pdf", "plan.pdf"].map(|file| format!("{folder}/{project}/{file}"));
        files.iter().filter(|file| office.has(file)).flat_map(|file| pages(office, file)).collect::<Vec<_>>()
    };
    let issued: Vec<_> = pages(office, addendum).iter().map(|page| page.replace("/1-", "-")).collect();
    let old = of("submitted");
    for page in of("reports") {
        assert!(old.contains(&page) || issued.contains(&page), "this page is missed:\n{page}");
    }
}

#[test]
fn a_buildings_own_keys_parts_balance_and_plan_are_compared() {
    let office = submitted(&[("inputs/h.toml", COTTAGE)]);
    assert_eq!(office.row("reports/h/inputs.csv", &[("key", "building.length")])["value"], "9");
    office.edit("inputs/h.toml", "length = 9", "length = 15");
    office.run("verify", 1).says(&["inputs.csv: stale", "parts.csv: stale", "plan.dxf: stale"]);
    office.run("build", 0);
    // Rafters at 0.75 m: 13 pairs, then 21.
    let told = ["26 × ", "→ 42 × ", "Balance", "plan.dxf"];
    office.run("diff submitted reports", 1).says(&["building.length  9 m → 15 m"]).says(&told);
    office.run("diff submitted/h reports/h", 1).says(&told);
    office.run("addendum submitted reports", 0).says(&["Positions affected: 0"]);
    let text = pages(&office, "addendum.pdf").concat();
    assert_holds(
        &text,
        &["Eingabe: Länge 9 m 15 m", "Stückliste, Pos. 01: Sparren 26 ×", "Alle übrigen Seiten"],
    );
    assert!(!text.contains("Seite01"));
    assert_no_page_is_missed(&office, "h", "addendum.pdf");
    // Version 0.1.0 did not write the building's keys.
    office.remove("submitted/h/inputs.csv");
    assert!(!office.run("diff submitted reports", 1).says(&told).out.contains("Causes"));
    copy_folder(&office, "reports", "submitted");
    office.remove("submitted/h/inputs.csv");
    office.run("diff submitted reports", 0);
}

#[test]
fn a_moved_opening_is_a_change() {
    let keys =
        "system = 'purlin-roof'\nposts_at = [4.5]\nopenings = [{ at = 3, above = 1, width = 1, length = 1 }]";
    let office = submitted(&[("inputs/h.toml", &COTTAGE.replace("system = 'couple-roof'", keys))]);
    office.edit("inputs/h.toml", "at = 3,", "at = 6,");
    office.run("build", 0);
    office.run("diff submitted reports", 1).says(&["building.openings[1].at", "3 m → 6 m", "plan.dxf"]);
    office.run("addendum submitted reports", 0);
    assert_holds(&pages(&office, "addendum.pdf").concat(), &["0-P1 / 3", "Seite V-2"]);
}

#[test]
fn diff_notices_a_change_in_any_cell_of_any_table() {
    let office = Office::with(&[("inputs/h.toml", COTTAGE)]);
    office.tables(0);
    let tables = office
        .tree("reports")
        .into_iter()
        .filter(|(name, _)| name.starts_with("h/") && name.ends_with(".csv"));
    copy_folder(&office, "reports", "old");
    for (name, bytes) in tables {
        let rows: Vec<_> = csv::ReaderBuilder::new()
            .has_headers(false)
            .from_reader(&bytes[..])
            .into_records()
            .flatten()
            .collect();
        for column in (0..rows[0].len()).filter(|_| rows.len() > 1) {
            let mut table = csv::Writer::from_writer(Vec::new());
            for (index, row) in rows.iter().enumerate() {
                let is_changed = |at: usize| index + 1 == rows.len() && at == column;
                table
                    .write_record(
                        row.iter().enumerate().map(|(at, cell)| if is_changed(at) { "77.777" } else { cell }),
                    )
                    .unwrap();
            }
            office.write(&format!("old/{name}"), table.into_inner().unwrap());
            assert_eq!(
                Run::of(&mut office.command("diff old reports")).code,
                1,
                "{name}: {}",
                &rows[0][column]
            );
        }
        // A checkout may have other line ends.
        office.write(&format!("old/{name}"), String::from_utf8(bytes).unwrap().replace('\n', "\r\n"));
    }
    office.run("diff old reports", 0);
}

#[test]
fn an_addendum_reissues_every_changed_page_with_or_without_the_old_pdfs() {
    for has_pdfs in [true, false] {
        let office = submitted(&[("inputs/h.toml", COTTAGE)]);
        office.edit("inputs/h.toml", "[project]", "solar = 0.6\n[project]");
        office.run("build", 0);
        copy_folder(&office, "submitted", "old");
        if !has_pdfs {
            without_pdfs(&office, "old");
        }
        office.run("addendum old reports", 0).says(&["Positions affected: 1"]);
        let text = pages(&office, "addendum.pdf").concat();
        assert_holds(&text, &["Seite V-2", "Seite 01/1-1", "Seite A-1", "Stückliste", "0-P3 / 3", "01-P1"]);
        assert_no_page_is_missed(&office, "h", "addendum.pdf");
    }
}

#[test]
fn a_page_that_no_table_holds_is_compared_and_a_date_is_no_change() {
    let office = submitted(&[("inputs/h.toml", COTTAGE)]);
    office.edit("inputs/h.toml", "name = 'Cottage'", "name = 'Cottage'\ndate = 2027-01-05\nrevision = 'B'");
    office.run("build", 0);
    office.run("addendum submitted reports", 0);
    assert_holds(
        &pages(&office, "addendum.pdf").concat(),
        &["Nachtrag B", "Keine Position hat sich geändert"],
    );

    office.edit("inputs/h.toml", "[project]", "[project]\nclient = 'Someone'");
    office.run("build", 0);
    office.run("addendum submitted reports", 0).says(&["Positions affected: 0"]);
    let text = pages(&office, "addendum.pdf").concat();
    assert!(text.contains("Someone") && !text.contains("SeiteA-1") && !text.contains("0-P1"), "{text}");

    office.edit("inputs/h.toml", "Cottage", "Cottago");
    office.run("build", 0);
    office.run("addendum submitted reports", 0).says(&["Positions affected: 1"]);
    assert_holds(
        &pages(&office, "addendum.pdf").concat(),
        &["Seite 01/B-1", "Seite A-1", "0-P1 / 3", "01-P1 / 1"],
    );

    without_pdfs(&office, "submitted");
    office.run("addendum submitted reports", 0).says(&["by their tables alone"]);
    let text = pages(&office, "addendum.pdf").concat();
    assert!(text.contains("SeiteA-1") && !text.contains("bleibengültig"), "{text}");
}

#[test]
fn an_addendum_lists_every_change() {
    let beam = |span: u32, section: &str, load: u32| {
        let loads: Vec<_> = (0..30).map(|_| format!("{{ node = 'B', fz = -{load} }}")).collect();
        format!(
            "structure = {{ type = 'beam', span = {span} }}\ngroups.all.section = '{section}'\n\
             cases = [{{ id = 'G', action = 'dead', node_loads = [{}] }}]\n",
            loads.join(", ")
        )
    };
    let office = submitted(&[("inputs/a.toml", &beam(3, "IPN 300", 1))]);
    office.write("inputs/a.toml", beam(4, "IPN 360", 2));
    office.run("build", 0);
    office.run("addendum submitted reports", 0);
    let text = pages(&office, "addendum.pdf").concat();
    (1..=30).for_each(|load| assert_holds(&text, &[&format!("node_loads[{load}].fz")]));
    assert_holds(&text, &["Stützweite 3 m 4 m", "Querschnitt F1 IPN 300 IPN 360"]);
}

#[test]
fn an_addendum_serves_one_project() {
    let barn = COTTAGE.replace("Cottage", "Barn");
    for outer in [&[][..], &[("inputs/project.toml", "project.author = 'Office'")]] {
        let office = submitted(&[&[("inputs/a.toml", COTTAGE), ("inputs/b.toml", &barn)], outer].concat());
        office.write("inputs/b.toml", format!("{barn}{TOO_WEAK}"));
        office.run("build", 1);
        office.run("addendum submitted reports", 0);
        assert_holds(&pages(&office, "addendum.pdf")[0], &["Barn", "NICHT erfüllt"]);

        office.edit("inputs/a.toml", "length = 9", "length = 12");
        office.run("build", 1);
        office.run("addendum submitted reports", 2).says(&["several projects", "--project one of `a`, `b`"]);
        office.run("addendum submitted reports --project c", 2).says(&["no project of this name"]);
        for way in ["submitted reports --project a/", "submitted/a reports/a", "submitted reports/a"] {
            office.run(&format!("addendum {way}"), 0);
            let text = pages(&office, "addendum.pdf").concat();
            assert!(
                text.contains("Cottage") && !text.contains("Barn") && !text.contains("NICHTerfüllt"),
                "{way}"
            );
        }
    }
}

#[test]
fn an_addendum_replaces_nothing_but_an_untouched_addendum() {
    let office = submitted(&[("inputs/h.toml", COTTAGE)]);
    office.run("addendum submitted reports", 0);
    office.run("addendum submitted reports --revision B", 0);
    let read = |name: &str| fs::read(office.path(name)).unwrap();
    let addendum = read("addendum.pdf");
    let mut others = ["statics.pdf", "plan.pdf", "01-rafters/plan.pdf"]
        .map(|file| read(&format!("reports/h/{file}")))
        .to_vec();
    others.extend([Vec::new(), [&addendum[..], b"\n"].concat(), addendum[..addendum.len() - 1].to_vec()]);
    for at in (0..addendum.len()).step_by(addendum.len() / 4) {
        others.push(addendum.iter().enumerate().map(|(index, byte)| byte ^ u8::from(index == at)).collect());
    }
    for bytes in others {
        office.write("copy.pdf", &bytes);
        office.run("addendum submitted reports --out copy.pdf", 2).says(&["this is no addendum"]);
        assert!(read("copy.pdf") == bytes);
    }
}

#[test]
fn a_buildings_tables_go_when_it_is_expanded_in_place() {
    for is_checkout in [false, true] {
        let office = Office::with(&[("inputs/h.toml", COTTAGE)]);
        office.tables(0);
        office.run("expand inputs/h.toml inputs/h", 0);
        office.remove("inputs/h.toml");
        if is_checkout {
            office.check_out();
        }
        office.run("verify", 1).says(&["parts.csv: stale", "inputs.csv: stale"]);
        office.tables(0);
        office.run("verify", 0);
        office.run("build --format csv --out clean", 0);
        assert_eq!(changed(&office.tree("clean"), &office.tree("reports")), [""; 0]);
    }
}

#[test]
fn out_may_name_the_folder_of_one_file() {
    for (input, failing) in [(COTTAGE, TOO_WEAK), (TRUSS, TOO_THIN)] {
        let office = submitted(&[("inputs/h.toml", input)]);
        office.write("inputs/h.toml", format!("{input}{failing}"));
        office.run("build inputs/h.toml --out reports/h", 1);
        office.run("verify inputs/h.toml --out reports/h", 0);
        office.run("build --out clean", 1);
        let differing = changed(&office.tree("clean"), &office.tree("reports"));
        assert!(
            differing.iter().all(|file| file == "h/summary.csv" || file == "h/index.html"),
            "{differing:?}"
        );
    }
}

#[test]
fn the_files_of_reserve_and_export_go_when_they_are_outdated() {
    let files = ["reports/reserve.csv", "reports/reserve.pdf", "reports/hall/a.saf.xlsx"];
    for next in ["build --format csv", "reserve", "export"] {
        let office = Office::with(&[("inputs/hall/a.toml", TRUSS), ("inputs/b.toml", TRUSS)]);
        for command in ["reserve", "export", "build --format csv", "verify"] {
            assert_eq!(office.run(command, 0).err, "");
        }
        office.remove("inputs/hall/a.toml");
        office.run("verify", 1).says(&["reserve.csv: stale", "reserve.pdf: stale", "a.saf.xlsx: stale"]);
        office.run(next, 0).says(&["a.saf.xlsx: warning: this file was outdated and is removed"]);
        assert!(office.has("reports/b.saf.xlsx"));
        assert_eq!(files.map(|file| office.has(file)), [next == "reserve", next == "reserve", false]);
    }
}

#[test]
fn a_command_that_ends_in_an_error_leaves_no_old_reserve() {
    let office = Office::with(&[("inputs/h.toml", COTTAGE)]);
    office.run("reserve --out assessment", 0);
    office.write("inputs/h.toml", format!("{COTTAGE}{UNBALANCED}"));
    office.run("reserve --out assessment", 2).says(&["do not balance", "is removed"]);
    assert!(office.tree("assessment").is_empty());
}

#[test]
fn files_of_other_inputs_stay_and_those_of_a_checkout_are_computed_again() {
    let office = Office::with(&[("inputs/hall/a.toml", TRUSS), ("other/b.toml", TRUSS)]);
    office.run("export other --basis none", 0);
    assert_eq!(office.run("export inputs/hall", 0).err, "");
    office.run("reserve inputs/hall", 0);
    assert_eq!(office.tables(0).err, "");
    office.remove("reports/b.saf.xlsx");
    office.check_out();
    office.run("verify", 0);
    office.edit("inputs/hall/a.toml", "16 m", "17 m");
    office
        .tables(0)
        .says(&["reserve.csv: warning: this file is stale", "a.saf.xlsx: warning: this file is stale"]);
    office.run("verify", 1).says(&["run `tragwerk reserve` again", "run `tragwerk export` again"]);
    office.run("export inputs/hall", 0);
    office.run("reserve inputs/hall", 0);
    office.run("verify", 0);
}

/// Neither a report nor a submission passes a position that the summary does not.
#[track_caller]
pub fn assert_no_document_says_more(office: &Office) {
    let rows = office.rows("reports/summary.csv");
    for name in rows.iter().filter(|row| row["verdict"] != "ok").map(|row| &row["position"]) {
        let above = Path::new(name).ancestors().map(|folder| folder.join("statics.pdf"));
        for file in above.chain([Path::new(name).join("report.pdf")]) {
            let file = format!("reports/{}", file.display());
            let banner = office.has(&file).then(|| pages(office, &file).remove(0));
            let is_no_pass = |text: String| {
                ["NICHTerfüllt", "unvollständig", "FEHLT"].iter().any(|word| text.contains(word))
            };
            assert!(banner.is_none_or(is_no_pass), "{file}");
        }
    }
}

#[test]
fn no_document_passes_what_the_summary_does_not() {
    let inputs =
        [("inputs/project.toml", "title = 'All'"), ("inputs/h.toml", COTTAGE), ("inputs/t.toml", TRUSS)];
    let office = submitted(&inputs);
    let is_withdrawn = || {
        assert_no_document_says_more(&office);
        assert!(!office.has("reports/h/01-rafters/plan.pdf") && office.has("reports/t/report.pdf"));
    };
    office.write("inputs/h.toml", format!("{COTTAGE}{UNBALANCED}"));
    for _ in 0..2 {
        office.run("build", 2).says(&["do not balance"]);
        is_withdrawn();
    }
    office.run("addendum submitted reports --project h", 2).says(&["mend its errors"]);

    // A run of another part finds the input changed.
    office.write("inputs/h.toml", COTTAGE);
    office.run("build", 0);
    office.write("inputs/h.toml", format!("{COTTAGE}{TOO_WEAK}"));
    office.run("build inputs/t.toml", 0).says(&["outdated results"]);
    is_withdrawn();

    // Git brings the tables of a commit in which it fails.
    office.run("build --format csv --out commit", 1);
    office.write("inputs/h.toml", COTTAGE);
    office.run("build", 0);
    office.write("inputs/h.toml", format!("{COTTAGE}{TOO_WEAK}"));
    let tables = office.tree("commit").into_iter().filter(|(name, _)| name.ends_with(".csv"));
    tables.for_each(|(name, bytes)| office.write(&format!("reports/{name}"), bytes));
    office.run("build inputs/t.toml", 0);
    is_withdrawn();
}
