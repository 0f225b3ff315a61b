//! The PDFs, read back.

use super::*;
use lopdf::Document;

fn open(office: &Office, name: &str) -> Document {
    Document::load(office.path(&format!("reports/{name}"))).unwrap()
}

/// The text of each page, with single spaces between its pieces.
pub fn pages(office: &Office, name: &str) -> Vec<String> {
    let document = open(office, name);
    let text =
        |page: u32| document.extract_text(&[page]).unwrap().split_whitespace().collect::<Vec<_>>().join(" ");
    document.get_pages().into_keys().map(text).collect()
}

/// The first `count` figures after each place where `label` stands as a word.
fn figures_after(text: &str, label: &str, count: usize) -> Vec<Vec<f64>> {
    let figures = |rest: &str| -> Vec<f64> {
        let words = rest.split(' ').take(count + 2).filter(|word| word.contains(','));
        words.filter_map(|word| word.replace(',', ".").replace('−', "-").parse().ok()).take(count).collect()
    };
    text.split(&format!(" {label} ")).skip(1).map(figures).filter(|found| found.len() == count).collect()
}

#[test]
fn the_figures_of_the_report_are_those_of_the_tables() {
    let office = Office::with(&[("inputs/t.toml", &format!("design.report = 'full'\n{TRUSS}"))]);
    office.run("", 0);
    let text = pages(&office, "t/report.pdf").join(" ");
    let names = [
        ("S-left", "Schnee links"),
        ("S-right", "Schnee rechts"),
        ("S", "Schnee"),
        ("W-left", "Wind von links"),
        ("W-right", "Wind von rechts"),
    ];
    let name = |id: &str| {
        names.iter().find(|(known, _)| *known == id).map_or(id.to_owned(), |(_, name)| (*name).into())
    };
    let printed = |label: &str, values: Vec<f64>| {
        let agrees = |found: &Vec<f64>| found.iter().zip(&values).all(|(a, b)| (a - b).abs() < 0.0056);
        assert!(figures_after(&text, label, values.len()).iter().any(agrees), "{label} {values:?} in {text}");
    };
    let (forces, reactions) = (office.rows("reports/t/forces.csv"), office.rows("reports/t/reactions.csv"));
    for row in office.rows("reports/t/envelope.csv") {
        let by_case =
            forces.iter().filter(|force| force["member"] == row["member"]).map(|force| number(force, "N_kN"));
        let envelope = ["P0_kN", "P1_kN", "P2_kN", "N_min_kN", "N_max_kN"].map(|column| number(&row, column));
        printed(&row["member"], by_case.chain(envelope).collect());
    }
    for pair in reactions.chunks(2) {
        printed(
            &name(&pair[0]["case"]),
            vec![number(&pair[0], "Fz_kN"), number(&pair[1], "Fx_kN"), number(&pair[1], "Fz_kN")],
        );
    }
    for row in office.rows("reports/t/quantities.csv") {
        assert!(text.contains(&row["section"].replace('x', "×")));
    }
    assert!(text.contains(&office.rows("reports/summary.csv")[0]["utilisation"].replace('.', ",")));
}

#[test]
fn a_submission_has_all_parts_in_the_order_of_the_load_path() {
    let office = Office::sample("house");
    office.edit("inputs/01-rafters.toml", "title", "position = \"9\"\ntitle");
    office.run("", 0);
    let (document, pages) = (open(&office, "statics.pdf"), pages(&office, "statics.pdf"));
    let bookmarks = document.get_toc().unwrap().toc.into_iter().filter(|entry| entry.level == 1);
    insta::assert_snapshot!(bookmarks.map(|entry| entry.title).collect::<Vec<_>>().join("\n"));
    assert!(["Neubau eines Wohnhauses", "0000-01", "18.12.2026"].iter().all(|fact| pages[0].contains(fact)));
    assert!(pages[1..].iter().all(|page| page.contains("Neubau eines Wohnhauses") && page.contains("Seite")));
    let own = self::pages(&office, "04-post/report.pdf");
    assert!(own[1].replace(' ', "").contains("Seite04-2") && pages.windows(own.len()).any(|run| run == own));
    let metadata =
        document.catalog().unwrap().get_deref(b"Metadata", &document).unwrap().as_stream().unwrap();
    assert!(String::from_utf8_lossy(&metadata.content).contains("<pdfaid:part>2"));
    assert!(document.catalog().unwrap().has(b"OutputIntents"));
    let descriptors = document
        .objects
        .values()
        .filter_map(|object| object.as_dict().ok())
        .filter(|entries| entries.has(b"FontName"));
    assert!(descriptors.map(|font| font.has(b"FontFile2")).reduce(|a, b| a && b).unwrap());
}

#[test]
fn the_house_is_short_and_its_first_pages_answer() {
    let office = Office::sample("house");
    office.run("", 0);
    for (position, most) in [("04-post", 2), ("02-middle-purlin", 3), ("01-rafters", 6)] {
        let pages = pages(&office, &format!("{position}/report.pdf"));
        let section = &office.rows(&format!("reports/{position}/quantities.csv"))[0]["section"];
        assert!(pages.len() <= most, "{position}: {}", pages.len());
        assert!(
            [section, "Größte Ausnutzung", "Auflagerkräfte", "Bemessungswert"]
                .iter()
                .all(|words| pages[0].contains(words)),
            "{}",
            pages[0]
        );
    }
    let all = pages(&office, "statics.pdf");
    assert!(all[1..].iter().all(|page| page.len() > 450), "a page is nearly empty");
    let text = all.join(" ");
    assert!(["Landsberg", "kN/cm", "entfallen"].iter().all(|word| !text.contains(word)));
    assert!(text.contains("Wind von links") && text.contains("Dreimomentengleichung"));
    assert_eq!(text.matches("Ermüdung und Erdbeben sind hier keine").count(), 1);
    // Outside a project, a report keeps what it would share.
    office.write("alone/t.toml", TRUSS);
    office.run("build alone --out reports/alone", 0);
    assert!(pages(&office, "alone/t/report.pdf").join(" ").contains("Ermüdung und Erdbeben sind hier keine"));
}

#[test]
fn a_failed_or_missing_position_stands_on_the_title_page() {
    let office = Office::with(&[
        ("inputs/project.toml", "language = \"en\"\n"),
        ("inputs/71.toml", TRUSS),
        ("inputs/72.toml", &format!("{TRUSS}{TOO_THIN}")),
        ("inputs/73.toml", "spam = 1"),
    ]);
    Run::of(office.command("").env("SOURCE_DATE_EPOCH", "1797552000")).exits(2);
    let title = &pages(&office, "statics.pdf")[0];
    assert!(
        ["FAILS in item 72", "MISSING for item 73", "2026-12-18"].iter().all(|words| title.contains(words)),
        "{title}"
    );
}

#[test]
fn users_text_prints_as_typed() {
    let title = "#let $x$ *a* <b> {{ c }} _{d} \\ Łódź Größe";
    let office = Office::with(&[(
        "inputs/t.toml",
        &TRUSS.replace("\"Truss\"", &format!("'{title}'\nnotes = '屋根'")),
    )]);
    office.run("", 0).says(&["t.toml:2:10: warning: the fonts lack the character `屋`"]);
    let first = &pages(&office, "t/report.pdf")[0];
    assert!(first.contains(title) && first.contains("[U+5C4B]"), "{first}");
}

#[test]
fn the_sheets_are_a3_at_a_true_scale() {
    let office = Office::with(&[("inputs/t.toml", TRUSS)]);
    office.run("", 0);
    let (document, millimetres) =
        (open(&office, "t/plan.pdf"), |object: &lopdf::Object| object.as_float().unwrap() * 25.4 / 72.0);
    let page = document.page_iter().next().unwrap();
    let paper = document.get_dictionary(page).unwrap().get(b"MediaBox").unwrap().as_array().unwrap();
    assert_eq!([2, 3].map(|i| millimetres(&paper[i]).round()), [420.0, 297.0]);
    assert!(pages(&office, "t/plan.pdf")[0].contains("1 : 50"));
    // The dimension line of the span: 16 m at 1 : 50.
    let strokes = document.get_and_decode_page_content(page).unwrap().operations;
    let lines = strokes.windows(2).filter(|pair| pair[0].operator == "m" && pair[1].operator == "l");
    let mut lengths = lines.map(|pair| millimetres(&pair[1].operands[0]) - millimetres(&pair[0].operands[0]));
    assert!(lengths.any(|length| (length - 320.0).abs() < 0.02));
}

#[test]
fn a_list_that_is_cut_short_says_how_much_is_missing_and_where() {
    let list =
        |count: usize, item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>().join(", ");
    let nodes = list(66, &|i| format!("{{ id = 'N{i}', x = {i}, z = 0 }}"));
    let springs = "releases = { start = { ry = 900 }, end = { ry = 900 } }";
    let members = list(65, &|i| {
        format!(
            "{{ id = 'M{i}', from = 'N{i}', to = 'N{}', kind = 'beam', group = 'g{i}', {springs} }}",
            i + 1
        )
    });
    let supports = list(66, &|i| format!("{{ node = 'N{i}', fix = ['x', 'z'] }}"));
    let text = format!(
        "basis = 'none'\nlanguage = 'en'\ngroups.all = {{ material = 'S235', section = 'IPE 100' }}\n\
         structure = {{ type = 'custom', nodes = [{nodes}], members = [{members}], supports = [{supports}] }}\n\
         cases = [{{ id = 'G', action = 'dead', self_weight = true }}]\n"
    );
    let office = Office::with(&[("inputs/t.toml", &text)]);
    office.run("", 0);
    assert!(pages(&office, "t/report.pdf").concat().contains("M64 N65"));
    assert!(pages(&office, "t/plan.pdf")[0].contains("22 more: see members.csv"));
}

#[test]
fn the_report_of_a_dome_with_32_ribs_stays_under_25_pages() {
    let office = Office::with(&[]);
    office.run("new schwedler-dome", 0);
    office.run("", 0);
    assert!((5..25).contains(&open(&office, "schwedler-dome/report.pdf").get_pages().len()));
}

#[test]
fn an_office_can_replace_templates_which_stay_within_their_folder() {
    let office = Office::with(&[("inputs/t.toml", TRUSS), ("secret.txt", "secret")]);
    office.run("new templates", 0);
    office.write("templates/motto.txt", "Statik mit Sorgfalt");
    // A word that the program no longer prints may stay in an office's file.
    office.write("templates/wording/de.toml", "\"head.page\" = \"Blatt\"\n\"assume.held\" = \"Gehalten\"");
    let original = office.read("templates/report.typ");
    office.write("templates/report.typ", format!("{original}\n#read(\"motto.txt\")"));
    office.run("--templates templates", 0);
    let text = pages(&office, "t/report.pdf").join(" ");
    assert!(text.contains("Statik mit Sorgfalt") && text.contains("Blatt"));
    #[cfg(unix)]
    std::os::unix::fs::symlink("../secret.txt", office.path("templates/link.txt")).unwrap();
    for outside in ["../secret.txt", "link.txt", &office.path("secret.txt").to_string_lossy()] {
        office.write("templates/report.typ", format!("#read({outside:?})"));
        office.run("--templates templates", 2).says(&["report.typ:1"]);
        assert!(!office.has("reports/t/report.pdf"));
    }
}

fn with_logo(name: &str, bytes: &[u8]) -> Office {
    let project = format!("date = 2026-12-18\n[project]\nname = 'Halle <1> & Söhne'\nlogo = '{name}'");
    let office = Office::with(&[("inputs/project.toml", &project), ("inputs/t.toml", TRUSS)]);
    office.write(&format!("inputs/{name}"), bytes);
    office
}

#[test]
fn a_wide_logo_keeps_its_shape() {
    let mut png = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(200, 20).write_to(&mut png, image::ImageFormat::Png).unwrap();
    let office = with_logo("logo.png", png.get_ref());
    office.run("", 0);
    let document = open(&office, "statics.pdf");
    let strokes =
        document.get_and_decode_page_content(document.page_iter().next().unwrap()).unwrap().operations;
    let placing =
        strokes.windows(2).find(|pair| pair[1].operator == "Do").map(|pair| &pair[0].operands).unwrap();
    let [width, height] = [0, 3].map(|i| placing[i].as_float().unwrap().abs() * 25.4 / 72.0);
    assert!(width < 180.0 && (width / height - 10.0).abs() < 0.01, "{width} by {height} mm");
}

#[test]
fn a_logo_in_print_colours_is_converted_and_a_damaged_one_named() {
    let jpeg = include_bytes!("cyan-cmyk.jpg");
    let office = with_logo("logo.jpg", jpeg);
    office.run("", 0);
    let document = open(&office, "statics.pdf");
    let mut streams = document.objects.values().filter_map(|object| object.as_stream().ok());
    let pixels = streams.find(|stream| stream.dict.has(b"Width")).unwrap().decompressed_content().unwrap();
    assert!(pixels[0] < 10 && pixels[1] > 150 && pixels[2] > 200, "{:?}", &pixels[..3]);
    with_logo("logo.jpg", &jpeg[..40]).run("check", 2).says(&["project.toml:4:", "the logo cannot be read"]);
}

#[test]
fn the_sheets_are_archival_and_bear_their_own_title_and_date() {
    let office = with_logo("logo.svg", &fs::read(repository("inputs/house/logo.svg")).unwrap());
    office.run("", 0);
    for (name, title) in [("plan.pdf", "Halle &lt;1&gt; &amp; Söhne – Pläne"), ("t/plan.pdf", "Truss")] {
        let document = open(&office, name);
        let catalog = document.catalog().unwrap();
        let metadata = String::from_utf8_lossy(
            &catalog.get_deref(b"Metadata", &document).unwrap().as_stream().unwrap().content,
        );
        assert!(
            ["<pdfaid:part>2", "<xmp:CreateDate>2026-12-18", title]
                .iter()
                .all(|fact| metadata.contains(fact)),
            "{metadata}"
        );
        assert!(catalog.has(b"OutputIntents") && document.trailer.has(b"ID") && document.version == "1.7");
        assert!(
            !String::from_utf8_lossy(&fs::read(office.path(&format!("reports/{name}"))).unwrap())
                .contains("D:1970")
        );
    }
}

#[test]
fn a_national_value_is_replaced_and_printed_by_its_name() {
    let office = Office::with(&[]);
    office.run("new rafter", 0);
    office.write(
        "inputs/project.toml",
        "language = 'en'\nannex.maintenance = { point = '1500 N', with_wind = false }",
    );
    office.run("", 0);
    let text = pages(&office, "statics.pdf").join(" ").replace([' ', '\u{a0}'], "");
    assert!(text.contains("Qk:1.5kN;qk:0kN/m²;togetherwithwind:no"), "{text}");
    let checks = office.read("reports/rafter/envelope.csv") + &office.read("reports/rafter/checks.csv");
    assert!(checks.lines().all(|row| !row.split(',').any(|cell| cell.contains("*M") && cell.contains("*W"))));
    office.run("list annex", 0).says(&["maintenance.point", "0.4 kN/m²"]);
    for (wrong, message) in [
        ("{ piont = 1 }", "did you mean `point`"),
        ("{ point = '1 m' }", "a force is needed"),
        ("[1, 0]", "it has point, area"),
    ] {
        office.write("inputs/project.toml", format!("annex.maintenance = {wrong}"));
        office.run("check", 2).says(&["project.toml:1:", message]);
    }
}
