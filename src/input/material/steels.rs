//! The steel grades, and their names as they are ordered (EN 10027-1).

use super::Steel;

const MPA: f64 = 1e6;

/// What a grade is made into, which limits its thickness.
#[derive(Clone, Copy, PartialEq)]
enum Product {
    /// The usual grades, whose figures are confirmed.
    Usual,
    /// Fine-grain, weathering or quenched steel.
    Special,
    /// Hollow sections to EN 10219, up to 40 mm.
    ColdFormedHollow,
    /// Strip for cold forming to EN 10149-2, up to 20 mm.
    Strip,
}

/// In N/mm², up to 40 mm and from 40 to 80 mm.
struct Row {
    name: &'static str,
    f_y: [f64; 2],
    f_u: [f64; 2],
    product: Product,
}

/// EN 1993-1-1, table 3.1; the grades MC from EN 1993-1-3, table 3.1b. A grade NH may be hot-finished or
/// cold-formed, and has the lesser strength of the two.
#[rustfmt::skip]
const GRADES: [Row; 29] = [
    Row { name: "S235", f_y: [235.0, 215.0], f_u: [360.0, 360.0], product: Product::Usual },
    Row { name: "S275", f_y: [275.0, 255.0], f_u: [430.0, 410.0], product: Product::Usual },
    Row { name: "S355", f_y: [355.0, 335.0], f_u: [490.0, 470.0], product: Product::Usual },
    Row { name: "S450", f_y: [440.0, 410.0], f_u: [550.0, 550.0], product: Product::Usual },
    Row { name: "S460", f_y: [460.0, 430.0], f_u: [540.0, 540.0], product: Product::Usual },
    Row { name: "S235H", f_y: [235.0, 215.0], f_u: [360.0, 340.0], product: Product::Usual },
    Row { name: "S235W", f_y: [235.0, 215.0], f_u: [360.0, 340.0], product: Product::Special },
    Row { name: "S355W", f_y: [355.0, 335.0], f_u: [490.0, 490.0], product: Product::Special },
    Row { name: "S275N", f_y: [275.0, 255.0], f_u: [390.0, 370.0], product: Product::Special },
    Row { name: "S355N", f_y: [355.0, 335.0], f_u: [490.0, 470.0], product: Product::Special },
    Row { name: "S420N", f_y: [420.0, 390.0], f_u: [520.0, 520.0], product: Product::Special },
    Row { name: "S460N", f_y: [460.0, 430.0], f_u: [540.0, 540.0], product: Product::Usual },
    Row { name: "S275M", f_y: [275.0, 255.0], f_u: [370.0, 360.0], product: Product::Special },
    Row { name: "S355M", f_y: [355.0, 335.0], f_u: [470.0, 450.0], product: Product::Special },
    Row { name: "S420M", f_y: [420.0, 390.0], f_u: [520.0, 500.0], product: Product::Special },
    Row { name: "S460M", f_y: [460.0, 430.0], f_u: [540.0, 530.0], product: Product::Special },
    Row { name: "S460Q", f_y: [460.0, 440.0], f_u: [570.0, 550.0], product: Product::Special },
    Row { name: "S275NH", f_y: [275.0, 255.0], f_u: [370.0, 370.0], product: Product::Special },
    Row { name: "S355NH", f_y: [355.0, 335.0], f_u: [470.0, 470.0], product: Product::Special },
    Row { name: "S420NH", f_y: [420.0, 390.0], f_u: [540.0, 520.0], product: Product::Special },
    Row { name: "S460NH", f_y: [460.0, 430.0], f_u: [550.0, 550.0], product: Product::Special },
    Row { name: "S275MH", f_y: [275.0; 2], f_u: [360.0; 2], product: Product::ColdFormedHollow },
    Row { name: "S355MH", f_y: [355.0; 2], f_u: [470.0; 2], product: Product::ColdFormedHollow },
    Row { name: "S420MH", f_y: [420.0; 2], f_u: [500.0; 2], product: Product::ColdFormedHollow },
    Row { name: "S460MH", f_y: [460.0; 2], f_u: [530.0; 2], product: Product::ColdFormedHollow },
    Row { name: "S315MC", f_y: [315.0; 2], f_u: [390.0; 2], product: Product::Strip },
    Row { name: "S355MC", f_y: [355.0; 2], f_u: [430.0; 2], product: Product::Strip },
    Row { name: "S420MC", f_y: [420.0; 2], f_u: [480.0; 2], product: Product::Strip },
    Row { name: "S460MC", f_y: [460.0; 2], f_u: [520.0; 2], product: Product::Strip },
];

/// The toughness classes. A letter O is often typed for the zero.
const TOUGHNESS: [&str; 5] = ["jr", "j0", "jo", "j2", "k2"];
/// What follows a plus and leaves the strengths as they are: the delivery conditions and the Z classes.
const CONDITIONS: [&str; 6] = ["n", "ar", "m", "z15", "z25", "z35"];

pub fn names() -> impl Iterator<Item = &'static str> {
    GRADES.iter().map(|row| row.name)
}

/// A folded name as its strength class, such as `s355`, and what follows that.
fn split(name: &str) -> Option<(&str, &str)> {
    let (class, rest) = name.split_at_checked(4)?;
    class.strip_prefix('s')?.bytes().all(|byte| byte.is_ascii_digit()).then_some((class, rest))
}

/// Whether a folded name has the form of a structural steel's.
pub fn is_designation(name: &str) -> bool {
    split(name).is_some()
}

/// The letters of the table's row for those that follow the strength class.
fn row_letters(symbols: &str) -> Option<&str> {
    match TOUGHNESS.iter().find_map(|class| symbols.strip_prefix(class)) {
        // G1 to G4 are the deoxidation of older orders, and C is the fitness for cold forming.
        Some("" | "g1" | "g2" | "g3" | "g4" | "c") => Some(""),
        Some(product @ ("h" | "w")) => Some(product),
        Some(_) => None,
        // L is the toughness at low temperatures.
        None => Some(match symbols {
            "nl" => "n",
            "ml" => "m",
            "nlh" => "nh",
            "mlh" => "mh",
            "ql" | "ql1" => "q",
            other => other,
        }),
    }
}

/// The grade of a folded name, such as `s355j2+n`.
pub fn named(name: &str) -> Option<Steel> {
    let (class, rest) = split(name)?;
    let mut parts = rest.split('+');
    let letters = row_letters(parts.next()?)?;
    if !parts.all(|condition| CONDITIONS.contains(&condition)) {
        return None;
    }
    let name = match (class, letters) {
        // These hollow sections are at least as strong as the rolled ones.
        ("s275" | "s355", "h") => class.to_owned(),
        _ => format!("{class}{letters}"),
    };
    GRADES.iter().find(|row| row.name.eq_ignore_ascii_case(&name)).map(Row::steel)
}

impl Row {
    fn steel(&self) -> Steel {
        Steel {
            name: self.name,
            yielding: self.f_y.map(|f| f * MPA),
            ultimate: self.f_u.map(|f| f * MPA),
            thickest: match self.product {
                Product::Usual | Product::Special => 0.080,
                Product::ColdFormedHollow => 0.040,
                Product::Strip => 0.020,
            },
            is_cold_formed: matches!(self.product, Product::ColdFormedHollow | Product::Strip),
            is_unconfirmed: self.product != Product::Usual,
            old: None,
        }
    }
}
