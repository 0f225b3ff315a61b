//! What has been released keeps working. `tests/released` holds its files as they were, and is never edited.

use super::*;

fn fixture(path: &str) -> PathBuf {
    repository("tests/released").join(path)
}

fn copy(office: &Office, from: &str, to: &str) {
    for entry in
        walkdir::WalkDir::new(fixture(from)).into_iter().flatten().filter(|entry| entry.file_type().is_file())
    {
        let name = Path::new(to).join(entry.path().strip_prefix(fixture(from)).unwrap());
        office.write(name.to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
}

#[test]
fn its_inputs_are_computed() {
    for (release, count) in [("format-1", 33), ("0.1.0", 40)] {
        let office = Office::with(&[]);
        copy(&office, &format!("{release}/samples"), "inputs");
        // The rigid domes take long to size, and need not be to show that they are read.
        for dome in ["schwedler-dome", "ribbed-dome"] {
            office.run(&format!("check inputs/types/{dome}.toml --basis none"), 0);
            office.remove(&format!("inputs/types/{dome}.toml"));
        }
        let run = Run::of(&mut office.command("--format csv"));
        let rows = office.rows("reports/summary.csv");
        assert!(run.code < 2 && rows.iter().all(|row| row["verdict"] != "error"), "{}", run.err);
        assert_eq!(rows.iter().filter(|row| !row["position"].starts_with("buildings/")).count(), count);
    }
}

#[test]
fn its_tables_keep_their_columns_and_ids() {
    let office = Office::with(&[]);
    copy(&office, "format-1/office", "");
    office.run("--format csv --out new", 0);
    let (old, new) = (office.tree("reports"), office.tree("new"));
    for (name, bytes) in old.iter().filter(|(name, _)| name.ends_with(".csv")) {
        let [old, new] = [bytes, &new[name]].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
        assert!(new.starts_with(old.lines().next().unwrap()), "{name}");
        for id in old.lines().filter_map(|line| line.split(',').next()) {
            assert!(new.lines().any(|line| line.starts_with(id)), "{name}: {id}");
        }
    }
}

#[test]
fn its_report_folders_are_read_and_brought_up_to_date() {
    for has_ledger in [true, false] {
        let office = Office::with(&[]);
        copy(&office, "format-1/office", "");
        if has_ledger {
            fs::rename(office.path("ledger.json"), office.path("reports/.tragwerk-state")).unwrap();
        }
        office.run("diff reports reports", 0);
        office.run("build inputs/truss.toml --format csv", 0);
        assert_eq!(office.verdicts(), ["forces incomplete", "truss ok"]);
        office.remove("inputs/forces.toml");
        assert_eq!(office.tables(0).says(&["1 removed"]).err, "");
        office.tables(0);
        office.run("--format csv --out clean", 0);
        assert_eq!(changed(&office.tree("clean"), &office.tree("reports")), [""; 0]);
    }
}

/// A list read in another order would give other results than the built-in figures, which are the same.
#[test]
fn its_annex_lists_mean_the_named_figures() {
    let lists = fs::read_to_string(fixture("format-1/annex.toml")).unwrap();
    // Only these two are not as they were: the leeward wall's coefficient, and a k_c,90 that is given.
    let named = "[annex]\nwalls = { e_slender = -0.7 }\nk_c90 = 1\n";
    let [listed, named] = [&lists[..], named].map(|annex| {
        let office = Office::with(&[("inputs/project.toml", annex)]);
        for sample in ["couple-roof", "portal-frame", "rafter"] {
            office.write(
                &format!("inputs/{sample}.toml"),
                fs::read(fixture(&format!("format-1/samples/types/{sample}.toml"))).unwrap(),
            );
        }
        assert!(Run::of(&mut office.command("--format csv")).code < 2);
        office
    });
    assert_eq!(other_results(&listed, &named), [""; 0]);
}

#[test]
fn its_templates_still_set_a_submission() {
    let office = Office::sample("house");
    copy(&office, "format-1/templates", "own");
    office.run("--templates own", 0);
    let text = reports::pages(&office, "statics.pdf").join(" ");
    assert!(text.contains("Neubau eines Wohnhauses") && !text.contains('⟦'));
    office.run("diff reports reports --format markdown --templates own", 0);
}

/// A house as version 0.1.0 has built it, in `reports`, and a copy of that in `submitted`.
fn built_house() -> Office {
    let office = Office::with(&[]);
    copy(&office, "0.1.0/office", "");
    copy(&office, "0.1.0/office/reports", "submitted");
    office
}

#[test]
fn a_buildings_folder_is_read_and_brought_up_to_date() {
    for has_ledger in [true, false] {
        let office = built_house();
        if has_ledger {
            fs::rename(office.path("ledger.json"), office.path("reports/.tragwerk-state")).unwrap();
        }
        office.run("diff submitted reports", 0);
        office.run("addendum submitted reports", 0).says(&["Positions affected: 0"]);
        assert!(Run::of(&mut office.command("verify")).code < 2);
        assert!(!office.run("build", 0).err.contains("kept as"));
        office.run("verify", 0);
        office.run("build --out clean", 0);
        assert_eq!(changed(&office.tree("clean"), &office.tree("reports")), [""; 0]);
    }
}

#[test]
fn a_buildings_folder_is_the_old_side_of_a_revision() {
    let office = built_house();
    office.edit("inputs/house.toml", "0.6 kN/m2", "0.9 kN/m2");
    office.run("build", 0);
    office.run("diff submitted reports --all", 1).says(&["0.6 kN/m2 → 0.9 kN/m2"]);
    office.run("addendum submitted reports", 0).says(&["Positions affected: 4"]);
    revisions::assert_no_page_is_missed(&office, "house", "addendum.pdf");
}

/// A later version may correct a result, and the pages that show it. It changes no input and no sheet by itself.
#[test]
fn a_buildings_folder_shows_no_invented_change() {
    let office = built_house();
    office.run("build", 0);
    let told = Run::of(&mut office.command("diff submitted reports --all")).out;
    assert!(!told.contains("building"), "{told}");
    office.run("addendum submitted reports", 0);
    let text = revisions::pages(&office, "addendum.pdf").concat();
    assert!(told.contains("Sections") || told.contains("Verdicts") || !text.contains("-P1"), "{text}");
}

#[test]
fn the_templates_of_0_1_0_set_a_building_and_its_addendum() {
    let office = built_house();
    copy(&office, "0.1.0/templates", "own");
    office.edit("inputs/house.toml", "0.6 kN/m2", "0.9 kN/m2");
    office.run("build --templates own", 0);
    office.run("addendum submitted reports --out reports/n.pdf --templates own", 0);
    for file in ["house/statics.pdf", "n.pdf"] {
        let text = reports::pages(&office, file).join(" ");
        assert!(text.contains("Wohnhaus") && !text.contains('⟦'));
    }
    office.run("diff submitted reports --format markdown --templates own", 1);
}
