//! A report that leaves something out says so on the spot, and names the table that has it.

use super::*;

/// The report of a row of beams, each with a spring at its start, on a support at every node.
fn report(beams: usize) -> String {
    let list =
        |count: usize, item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>().join(", ");
    let nodes = list(beams + 1, &|i| format!("{{ id = 'N{i}', x = {i}, z = 0 }}"));
    let supports = list(beams + 1, &|i| format!("{{ node = 'N{i}', fix = 'x z' }}"));
    let members = list(beams, &|i| {
        format!("{{ id = 'B{i}', from = 'N{i}', to = 'N{}', kind = 'beam', releases.start.ry = 900 }}", i + 1)
    });
    let warmed = list(beams, &|i| format!("{{ member = 'B{i}', difference = 5 }}"));
    let input = format!(
        "basis = 'none'\nlanguage = 'en'\ngroups.all.section = 'IPE 200'\n\
         structure = {{ type = 'custom', nodes = [{nodes}], members = [{members}], supports = [{supports}] }}\n\
         cases = [{{ id = 'T', action = 'temperature', temperatures = [{warmed}] }}]\n"
    );
    let office = Office::with(&[("inputs/row.toml", &input), ("inputs/project.toml", "")]);
    office.run("build", 0);
    reports::pages(&office, "row/report.pdf").join(" ").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_list_is_whole_or_says_what_it_lacks() {
    let whole = report(130);
    assert!(whole.contains("B129") && whole.contains("N130"));
    assert!(!whole.contains("further rows") && !whole.contains("only the first"));

    let cut = report(305);
    // The releases and the temperatures; the supports are one more.
    assert_eq!(cut.matches("5 further rows are left out. inputs.csv has all of them.").count(), 2, "{cut}");
    assert!(cut.contains("6 further rows are left out."));
    assert!(cut.contains("only the first 200 of 305 beams. forces.csv has all of them."));
    assert!(cut.contains("With 305 members, the drawings leave out the hinges"));
}
