//! Grades by the names that they are ordered under, against EN 1993-1-1, table 3.1.

use super::*;
use crate::input::structure::Finish;
use crate::model::material::Material;

fn post(group: &str) -> String {
    let load = "node_loads = [{ node = 'B', fz = -50 }]";
    unfactored(&custom("A 0 0; B 0 3", "A B", "A x z; B x"), group, "", load)
}

#[test]
fn a_steel_has_the_strengths_of_its_ordered_name() {
    for (names, f_y, f_u) in [
        (&["S235JR", "S 235 JR+AR", "S235JRG2", "S235JRH", "S235J0W", "s235jrc+n"][..], 235.0, 360.0),
        (&["S275J0H", "S275JO", "S275J2+M"], 275.0, 430.0),
        (
            &["S355J2H", "S355 J2+N", "S355K2", "S355J2G3", "S355J2+N+Z25", "S355NL", "Stahl S355J2W"],
            355.0,
            490.0,
        ),
        (&["S275N", "S275NL"], 275.0, 390.0),
        (&["S355M", "S355ML", "S355NH", "S355NLH", "S355MLH"], 355.0, 470.0),
        (&["S355MC"], 355.0, 430.0),
        (&["S420N", "S420ML"], 420.0, 520.0),
        (&["S460QL1"], 460.0, 570.0),
        (&["St 37-2", "RSt 37-2"], 240.0, 360.0),
    ] {
        for name in names {
            let material = Material::named(name, Default::default()).expect(name);
            let steel = material.steel().unwrap();
            assert_eq!([steel.yielding[0], steel.ultimate[0]], [f_y * 1e6, f_u * 1e6], "{name}");
        }
    }
}

#[test]
fn a_timber_is_found_with_its_kind_and_its_surface() {
    for (name, class) in
        [("KVH C24 NSi", "C24"), ("C30 KVH", "C30"), ("BSH GL 28c Si", "GL28c"), ("S10", "S10")]
    {
        assert_eq!(Material::named(name, Default::default()).expect(name).name, Some(class));
    }
}

#[test]
fn a_steel_without_known_strengths_is_refused() {
    for name in ["S690QL", "S355J2+C", "S350GD+Z275", "S235N", "S355J2X"] {
        for material in [format!("'{name}'"), format!("{{ grade = '{name}' }}")] {
            let message = refusal(&post(&format!("material = {material}")));
            assert!(message.contains("the strengths of this steel are not built in"), "{message}");
        }
    }
}

#[test]
fn a_cold_formed_grade_brings_its_finish_and_its_thickness() {
    let finish =
        |keys: &str| solve(&post(&format!("section = 'SHS 100x5', {keys}"))).model().groups[0].detail.finish;
    assert_eq!(finish("material = 'S355MH'"), Some(Finish::Cold));
    assert_eq!(finish("material = 'S355MH', finish = 'hot'"), Some(Finish::Hot));
    assert_eq!(finish("material = 'S355J2H'"), None);
    for (flat, is_too_thick) in [("Fl 200x20", false), ("Fl 200x25", true)] {
        let solved = solve(&post(&format!("section = '{flat}', material = 'S355MC'")));
        assert_eq!(solved.says("gap.thick-steel"), is_too_thick);
    }
}
