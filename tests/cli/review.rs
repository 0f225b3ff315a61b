//! `verify` and `diff`.

use super::*;

#[test]
fn verify_finds_stale_missing_and_left_over_tables_and_writes_nothing() {
    let office = Office::with(&[("inputs/a.toml", TRUSS), ("inputs/b.toml", TRUSS)]);
    office.run("verify", 1);
    assert!(!office.has("reports"));
    office.tables(0);
    office.run("verify", 0).says(&["up to date"]);
    office.edit("inputs/a.toml", "4,3 m", "4,4 m");
    let before = office.tree("reports");
    assert!(!office.run("verify", 1).says(&["forces.csv: stale"]).err.contains("reports/b"));
    assert!(before == office.tree("reports"));
    office.tables(0);
    fs::remove_file(office.path("inputs/b.toml")).unwrap();
    office.run("verify", 1).says(&["summary.csv: stale"]);
}

fn before_and_after(change: impl Fn(&Office)) -> Office {
    let office = Office::with(&[("inputs/a.toml", TRUSS), ("inputs/b.toml", TRUSS)]);
    office.run("build --format csv --out old", 0);
    change(&office);
    Run::of(&mut office.command("build --format csv"));
    office
}

#[test]
fn diff_puts_causes_and_flipped_verdicts_first() {
    let office = before_and_after(|office| {
        office.write("inputs/a.toml", TRUSS.replace("panels = 8", "panels = 10") + TOO_THIN);
        fs::rename(office.path("inputs/b.toml"), office.path("inputs/c_[1].toml")).unwrap();
    });
    let text = office
        .run("diff old reports --all", 1)
        .says(&["ok → fail", "→ Rd 20", "member O10", "ok → removed", "added: ok"])
        .out;
    let headings: Vec<_> = text.lines().filter(|line| !line.is_empty() && !line.starts_with(' ')).collect();
    assert_eq!(
        headings,
        [
            "Causes",
            "Verdicts",
            "Sections",
            "Details",
            "Utilisations",
            "Reactions",
            "Forces",
            "Geometry",
            "Other tables",
            "Added and removed"
        ]
    );
    office.run("diff old reports --format markdown", 1).says(&[
        "### Verdicts",
        "| a | verdict | ok | fail |",
        "| c\\_\\[1\\] |",
    ]);
}

#[test]
fn diff_has_a_tolerance_and_three_exit_codes() {
    let office = before_and_after(|office| office.edit("inputs/a.toml", "4,3 m", "4,31 m"));
    office.run("diff old old", 0).says(&["No changes."]);
    office.run("diff old reports", 0);
    office.run("diff old reports --tolerance 0.1", 1).says(&["Reactions", "S, A and 1 alike: Fz_kN"]);
    office.run("diff old nowhere", 2).says(&["summary.csv: error"]);
    office.write("old/a/forces.csv", "case,member\nG,O1\n");
    office.run("diff old reports", 2).says(&["forces.csv: error"]);
}

#[test]
fn diff_opens_with_the_input_or_the_position_above() {
    let office = Office::with(&[("inputs/a.toml", TRUSS), ("inputs/b.toml", &lintel("a"))]);
    office.run("build --format csv --out old", 0);
    office.edit("inputs/a.toml", "16 m", "1800 cm");
    office.tables(0);
    assert!(office.read("reports/a/inputs.csv").contains("\nstructure.span,18,m\n"));
    let text = office.run("diff old reports", 1).out;
    let lines: Vec<_> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(lines[..2], ["Causes", "a structure.span 16 m → 18 m"]);
    assert!(lines[2].starts_with("b position a above"), "{text}");
}

#[test]
fn a_title_or_a_material_is_a_change_and_a_unit_is_none() {
    before_and_after(|office| office.edit("inputs/a.toml", "16 m", "16000 mm")).run("diff old reports", 0);
    before_and_after(|office| office.edit("inputs/a.toml", "Truss", "Binder"))
        .run("diff old reports", 1)
        .says(&["Truss → Binder"]);
    let office = before_and_after(|office| {
        office.write("inputs/a.toml", format!("groups.all.material = 'wrought-iron'\n{TRUSS}"))
    });
    office.run("diff old reports", 1).says(&["groups.all.material"]);
}

#[test]
fn an_addendum_holds_only_the_affected_positions_under_their_revision() {
    let office = Office::sample("house");
    office.run("build --format csv --out old", 0);
    office.edit("inputs/03-ridge-purlin.toml", "title = \"", "revision = 'B'\ntitle = \"Neue ");
    office.edit("inputs/04-post.toml", "3.2 m", "3 m");
    office.tables(0);
    office.run("addendum old reports --out reports/n.pdf", 2).says(&["build the new folder with PDFs"]);
    office.run("build", 0);
    office.run("addendum old reports --out reports/n.pdf", 0).says(&["Positions affected: 2"]);
    let text = reports::pages(&office, "n.pdf").join(" ").replace(' ', "");
    assert!(
        ["NachtragB", "Seite03/B-1", "Seite04/B-2", "Eingabe:Höhe3,2m3m"]
            .iter()
            .all(|words| text.contains(words)),
        "{text}"
    );
    assert!(!text.contains("Seite01") && !text.contains("Seite02"));
    office.write("mine.pdf", "mine");
    for file in ["mine.pdf", "reports/statics.pdf"] {
        office.run(&format!("addendum old reports --out {file}"), 2);
    }
}
