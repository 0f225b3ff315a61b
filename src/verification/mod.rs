//! Results against books, closed formulas and other solvers. `docs/verification.md` sums them up.

mod allowable;
mod borrowing;
mod canopies;
mod check_values;
mod critical_loads;
mod domes;
mod eurocode;
mod fuzzing;
mod girders;
mod grades;
mod invariance;
mod leaning;
mod load_path;
mod loads_1899;
mod modelling;
mod more_loads;
mod own_materials;
mod printed;
mod properties;
mod pruning;
mod readers;
mod restraints;
mod rolling;
mod second_order;
mod sections;
mod sizing;
mod solver;
mod steel_details;
mod steel_sections;
mod steel_values;
mod timber;
mod timber_details;
mod timber_values;
mod traps;
mod trusses;

use crate::analysis::Outcome;
use crate::analysis::diagram::Forces;
use crate::base::formula::Equation;
use crate::base::units::Units;
use crate::base::vector::{Screw, V3};
use crate::calculation::{Calculation, Prepared};
use crate::design::check::{Finding, Kind};
use crate::design::demand::{Demand, Demands};
use crate::input::file::position_from_text;
use crate::loads::transfer::Reactions;
use crate::model::section::{Axis, Section};
use proptest::test_runner::{Config, RngSeed};

/// A position with its results. Forces come back in its own force unit.
struct Solved {
    calculation: Calculation<'static>,
    units: Units,
}

/// The results, or the messages that refuse the input.
fn attempt(text: &str) -> Result<Solved, String> {
    attempt_on(text, &[])
}

/// `sources` are the reactions for its `loads_from`.
fn attempt_on(text: &str, sources: &[&Reactions]) -> Result<Solved, String> {
    let loaded = Box::leak(Box::new(position_from_text(text)));
    let mut diagnostics = loaded.diagnostics.clone();
    let calculation = loaded
        .value
        .as_ref()
        .and_then(|position| Prepared::new(position, None, sources, &mut diagnostics))
        .and_then(|prepared| Box::leak(Box::new(prepared)).calculate(true, &mut diagnostics));
    match calculation {
        Some(calculation) => Ok(Solved { calculation, units: loaded.units }),
        None => Err(diagnostics.render(&loaded.sources).concat()),
    }
}

#[track_caller]
fn solve(text: &str) -> Solved {
    attempt(text).unwrap_or_else(|messages| panic!("{messages}\n{text}"))
}

#[track_caller]
fn refusal(text: &str) -> String {
    attempt(text).err().expect("the input is refused")
}

/// Asserts that two values differ by at most a share `tolerance` of the expected one.
#[track_caller]
fn near(got: f64, expected: f64, tolerance: f64) {
    assert!((got - expected).abs() <= tolerance * expected.abs() + 1e-9, "{got}, expected {expected}");
}

#[track_caller]
fn exact(got: f64, expected: f64) {
    near(got, expected, 1e-8);
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1899), failure_persistence: None, ..Config::default() }
}

/// A structure by type, in kgf and m.
fn typed(structure: &str, rest: &str) -> String {
    format!("units = {{ force = 'kgf' }}\nstructure = {{ {structure} }}\n{rest}\n")
}

/// EA = 400 000 kN, EIy = 2000 kNm², EIz = 500 kNm² and GIt = 400 kNm².
const ELASTIC: &str = "groups.all = { material = { E = '200 GPa', G = '80 GPa', expansion = 1e-5 }, \
    section = { A = '20 cm2', Iy = '1000 cm4', Iz = '250 cm4', It = '500 cm4', Wy = '100 cm3' } }\n";

/// A custom structure from lists such as `A 0 0; B 4 3`, `A B beam` and `A x z; B z`. What follows
/// a comma in an item is passed on as TOML. A member is named `A-B`.
fn custom(nodes: &str, members: &str, supports: &str) -> String {
    let list = |items: &str, keys: &dyn Fn(&[&str]) -> String| {
        let item = |item: &str| {
            let (words, more) = item.split_at(item.find(',').unwrap_or(item.len()));
            format!("{{ {}{more} }}", keys(&words.split_whitespace().collect::<Vec<_>>()))
        };
        items.split(';').map(item).collect::<Vec<_>>().join(", ")
    };
    let nodes = list(nodes, &|w| match w {
        [id, x, y, z] => format!("id = '{id}', x = {x}, y = {y}, z = {z}"),
        _ => format!("id = '{}', x = {}, z = {}", w[0], w[1], w[2]),
    });
    let members = list(members, &|w| {
        format!(
            "id = '{0}-{1}', from = '{0}', to = '{1}', kind = '{2}'",
            w[0],
            w[1],
            w.get(2).unwrap_or(&"bar")
        )
    });
    let supports = list(supports, &|w| format!("node = '{}', fix = {:?}", w[0], &w[1..]));
    format!(
        "structure = {{ type = 'custom', nodes = [{nodes}], members = [{members}], supports = [{supports}] }}\n"
    )
}

/// A custom structure with further keys of `[structure]`.
fn with_keys(structure: &str, keys: &str) -> String {
    format!("{}, {keys} }}\n", structure.trim_end().trim_end_matches('}'))
}

/// A structure under the Eurocodes whose one case `G` acts without a factor. `more` stands at the top level.
fn unfactored(structure: &str, group: &str, more: &str, loads: &str) -> String {
    format!(
        "basis = 'eurocode'\nannex.gamma_g = [1, 1]\n{structure}groups.all = {{ {group} }}\n{more}\n\
         [[cases]]\nid = 'G'\naction = 'dead'\n{loads}\n"
    )
}

/// The forces of an [`ELASTIC`] structure under one case `G`.
fn elastic(structure: &str, loads: &str) -> String {
    format!("basis = 'none'\n{structure}{ELASTIC}[[cases]]\nid = 'G'\naction = 'dead'\n{loads}\n")
}

/// The name and text of each sample in `inputs/types`.
fn samples() -> Vec<(&'static str, String)> {
    let read = |name: &str| {
        std::fs::read_to_string(format!("{}/inputs/types/{name}.toml", env!("CARGO_MANIFEST_DIR")))
    };
    crate::model::types::all().map(|kind| (kind.word(), read(kind.word()).unwrap())).collect()
}

impl std::ops::Deref for Solved {
    type Target = Calculation<'static>;
    fn deref(&self) -> &Self::Target {
        &self.calculation
    }
}

impl Solved {
    #[track_caller]
    fn case(&self, name: &str) -> Outcome<'_> {
        let analysis = &self.design.analysis;
        let combined = analysis.of(|_| true).map(|(_, outcome)| outcome);
        analysis
            .listed()
            .into_iter()
            .chain(combined)
            .find(|outcome| outcome.name() == name)
            .expect("a known case")
    }

    #[track_caller]
    fn member(&self, id: &str) -> usize {
        self.model().members.iter().position(|member| member.id == id).expect("a known member")
    }

    #[track_caller]
    fn node(&self, id: &str) -> usize {
        self.model().nodes.iter().position(|node| node.id == id).expect("a known node")
    }

    fn point(&self, id: &str) -> V3 {
        self.model().nodes[self.node(id)].at
    }

    fn force(&self, newtons: f64) -> f64 {
        newtons / self.units.force.size
    }

    #[track_caller]
    fn axial(&self, case: &str, member: &str) -> f64 {
        self.force(self.case(case).axial(self.member(member)))
    }

    /// The rows that `forces.csv` has for a beam.
    #[track_caller]
    fn stations(&self, case: &str, member: &str) -> Vec<Forces> {
        let scaled = |f: Forces| {
            let [n, vy, vz, t, my, mz] = [f.n, f.vy, f.vz, f.t, f.my, f.mz].map(|value| self.force(value));
            Forces { x: f.x, n, vy, vz, t, my, mz }
        };
        self.case(case).diagram(self.member(member)).extremes().into_iter().map(scaled).collect()
    }

    /// The station with the greatest sagging moment.
    fn peak(&self, case: &str, member: &str) -> Forces {
        self.stations(case, member).into_iter().max_by(|a, b| a.my.total_cmp(&b.my)).unwrap()
    }

    #[track_caller]
    fn reaction(&self, case: &str, node: &str) -> Screw {
        let support = self.model().supports.iter().position(|support| support.node == self.node(node));
        self.case(case).reaction(support.expect("a support")) * self.force(1.0)
    }

    /// The sum of a case's loads.
    fn total(&self, case: &str) -> V3 {
        self.case(case).balance()[0].linear * self.force(1.0)
    }

    fn millimetres(&self, case: &str, node: &str) -> V3 {
        self.case(case).displacement(self.node(node)) * 1e3
    }

    /// The least and the greatest axial force.
    fn range(&self, member: &str) -> [f64; 2] {
        let envelope = self.design.envelopes[self.member(member)];
        [envelope.min.value, envelope.max.value].map(|value| self.force(value))
    }

    /// P0, P1 and P2.
    fn parts(&self, member: &str) -> [f64; 3] {
        self.design.envelopes[self.member(member)].parts.map(|value| self.force(value))
    }

    /// The worst check of a kind.
    #[track_caller]
    fn check(&self, kind: Kind) -> &Finding {
        let of_kind = self.design.findings.iter().filter(|finding| finding.kind == kind);
        of_kind.max_by(|a, b| a.utilisation().total_cmp(&b.utilisation())).expect("a check of this kind")
    }

    fn section(&self, member: &str) -> &Section {
        &self.design.analysis.sections[self.member(member)]
    }

    /// What a member must carry under the combination that pushes it most.
    #[track_caller]
    fn pushed(&self, member: &str) -> Demand {
        let demands = Demands::new(&self.design.analysis, &self.design.buckling, self.input.basis.as_ref());
        demands
            .of(self.member(member))
            .into_iter()
            .max_by(|a, b| a.compression.total_cmp(&b.compression))
            .unwrap()
    }

    #[track_caller]
    fn buckling_length(&self, member: &str, axis: Axis) -> f64 {
        self.pushed(member).slenderness.about(axis).length
    }

    /// The factor of the lowest mode.
    #[track_caller]
    fn factor(&self) -> f64 {
        self.design.buckling.lowest().expect("a mode").factor
    }

    fn working(&self, finding: &Finding) -> Vec<Equation> {
        self.design.working(finding, self.input.basis.as_ref())
    }

    /// The SI value of a symbol in the working of a check.
    #[track_caller]
    fn worked(&self, kind: Kind, symbol: &str) -> f64 {
        self.working(self.check(kind))
            .iter()
            .find(|line| line.symbol == symbol)
            .expect("a known symbol")
            .value
    }

    /// The SI value of a symbol in the derivation of the loads.
    #[track_caller]
    fn derived(&self, symbol: &str) -> f64 {
        let mut lines = self.input.loads.derivation.iter().flat_map(|step| &step.equations);
        lines.find(|line| line.symbol == symbol).expect("a known symbol").value
    }

    /// Whether a gap or a warning has this key, perhaps as the reason that it gives for some members.
    fn says(&self, key: &str) -> bool {
        format!("{:?}{:?}", self.notes.gaps, self.notes.warnings).contains(&format!("\"{key}\""))
    }
}
