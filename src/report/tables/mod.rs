//! The CSV tables of a position, in fixed units and a natural order.

mod details;
pub mod inputs;
mod stability;
mod stations;

use super::wording::Voice;
use crate::analysis::Outcome;
use crate::analysis::diagram::Forces;
use crate::base::number::{natural, write_fixed};
use crate::base::parallel::{both, each_case};
use crate::base::units::*;
use crate::base::vector::V3;
use crate::calculation::Calculation;
use crate::design::check::Finding;
use crate::model::Model;
use crate::model::section::Section;

/// The names of all tables that a position can have.
pub const NAMES: [&str; 16] = [
    "nodes.csv",
    "members.csv",
    "loads.csv",
    "reactions.csv",
    "displacements.csv",
    "forces.csv",
    "envelope.csv",
    "checks.csv",
    "quantities.csv",
    "restraints.csv",
    "second-order.csv",
    "second-order-reactions.csv",
    "unchecked.csv",
    "details.csv",
    "inputs.csv",
    "stations.csv",
];

/// Of the combinations that a check or an envelope names, by their indices.
type Names = std::collections::BTreeMap<usize, String>;

/// Members times cases whose rows are made at one time.
const BATCH: usize = 1_000_000;

/// By byte.
static NEEDS_QUOTES: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = matches!(byte as u8, b',' | b';' | b'"' | b'\n' | b'\r' | b'\t');
        byte += 1;
    }
    table
};

fn would_run(text: &str) -> bool {
    let negative = text
        .strip_prefix('-')
        .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|b| b.is_ascii_digit()));
    (text.trim_start().starts_with(['=', '+', '-', '@']) && !negative) || text.starts_with(['\t', '\r'])
}

/// A cell's text without the apostrophe that [`Csv::text`] may have put before it.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| would_run(text)).unwrap_or(cell)
}

#[derive(Clone)]
pub struct Csv(String);

impl Csv {
    pub fn new(header: &str) -> Self {
        let mut text = String::with_capacity(4096);
        text.extend([header, "\n"]);
        Self(text)
    }

    /// A part of a table, with room for so many rows.
    fn rows(count: usize) -> Self {
        Self(String::with_capacity(64 * count))
    }

    /// A spreadsheet would run a name that begins like a formula; an apostrophe keeps it text.
    pub fn text(&mut self, text: &str) -> &mut Self {
        let is_guarded =
            text.as_bytes().first().is_some_and(|first| !first.is_ascii_alphanumeric()) && would_run(text);
        let is_quoted = text.bytes().any(|byte| NEEDS_QUOTES[usize::from(byte)]);
        if is_quoted {
            self.0.push('"');
        }
        if is_guarded {
            self.0.push('\'');
        }
        if is_quoted {
            self.0.extend([&text.replace('"', "\"\""), "\""]);
        } else if !text.is_empty() {
            self.0 += text;
        }
        self.0.push(',');
        self
    }

    pub fn as_it_is(&mut self, number: &str) {
        self.0.extend([number, ","]);
    }

    #[inline(always)]
    fn rounded(&mut self, value: f64, decimals: usize) -> &mut Self {
        write_fixed(&mut self.0, value, decimals);
        self.0.push(',');
        self
    }

    pub fn length(&mut self, metres: f64) -> &mut Self {
        self.rounded(metres, 4)
    }

    pub fn number(&mut self, value: f64) -> &mut Self {
        self.rounded(value, 3)
    }

    /// Newtons as kN, or newton metres as kNm.
    pub fn kilo<const N: usize>(&mut self, values: [f64; N]) -> &mut Self {
        values.into_iter().fold(self, |row, value| row.number(value / 1e3))
    }

    pub fn end(&mut self) {
        self.0.pop();
        self.0.push('\n');
    }

    /// Grows by what is needed and an eighth, where a `String` would double.
    fn append<'a>(&mut self, all: impl Iterator<Item = &'a Csv> + Clone) {
        let needed = all.clone().map(|rows| rows.0.len()).sum();
        if self.0.capacity() - self.0.len() < needed {
            self.0.reserve_exact(needed + self.0.len() / 8);
        }
        all.for_each(|rows| self.0 += &rows.0);
    }

    pub fn finish(self) -> String {
        self.0
    }
}

fn sorted<'a>(ids: impl Iterator<Item = (usize, &'a str)>) -> Vec<usize> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_by(|a, b| natural(a.1, b.1));
    ids.into_iter().map(|(index, _)| index).collect()
}

/// The members that the tables list, in their order.
pub fn member_order(model: &Model) -> Vec<usize> {
    sorted(model.members.iter().enumerate().map(|(index, member)| (index, member.id.as_str())))
}

/// The members of one group that share a section.
pub struct Lot<'a> {
    pub group: &'a str,
    pub section: &'a Section,
    pub members: Vec<usize>,
    pub length: f64,
    pub mass: Option<f64>,
}

pub fn lots<'a>(calculation: &'a Calculation) -> Vec<Lot<'a>> {
    let (model, sections) = (calculation.model(), &calculation.design.analysis.sections);
    let mut members: Vec<_> = model.real_members().map(|(index, _)| index).collect();
    let key = |member: usize| (model.members[member].group, &sections[member].name);
    members.sort_by(|&a, &b| key(a).0.cmp(&key(b).0).then_with(|| natural(key(a).1, key(b).1)));
    let lot = |members: &[usize]| {
        let (first, section) = (&model.members[members[0]], &*sections[members[0]]);
        let (group, length) =
            (model.group_of(first), members.iter().map(|&member| model.members[member].length).sum::<f64>());
        let mass = model.weight(first, section).map(|weight| weight * length / group.material.gravity);
        Lot { group: &group.name, section, members: members.into(), length, mass }
    };
    members.chunk_by(|&a, &b| key(a) == key(b)).map(lot).collect()
}

/// The unit of a check in `checks.csv`, and its size in SI.
fn check_unit(dim: Dim) -> (&'static str, f64) {
    match dim {
        FORCE => ("kN", 1e3),
        MOMENT => ("kNm", 1e3),
        LINE_LOAD => ("kN/m", 1e3),
        STRESS => ("N/mm2", 1e6),
        LENGTH => ("mm", 1e-3),
        FREQUENCY => ("Hz", 1.0),
        ACCELERATION => ("m/s2", 1.0),
        _ => ("1", 1.0),
    }
}

/// Each table with its file name. `english` words the gaps.
pub fn all(calculation: &Calculation, english: Voice) -> Vec<(&'static str, String)> {
    let model = calculation.model();
    let nodes = sorted(model.nodes.iter().enumerate().map(|(index, node)| (index, node.id.as_str())));
    let members = member_order(model);
    let of_cases = || {
        let [loads, reactions, displacements, forces] = results(calculation, &nodes, &members);
        [
            node_table(model, &nodes),
            member_table(calculation, &members),
            loads,
            reactions,
            displacements,
            forces,
        ]
        .map(Some)
    };
    let of_design = || {
        let name =
            |combination: usize| (combination, calculation.design.analysis.outcome(combination).name());
        let names = calculation.design.named_combinations().into_iter().map(name).collect();
        [
            Some(envelope(calculation, &members, &names)),
            Some(checks(calculation, &members, &names)),
            Some(quantities(calculation)),
            Some(stability::restraints(calculation)),
            stability::second_order(calculation, &members, &names),
            stability::second_order_reactions(calculation),
            unchecked(calculation, english),
            details::table(calculation, english),
            Some(inputs::table(calculation)),
            stations::table(calculation, &members),
        ]
    };
    let (of_cases, of_design) =
        both(model.members.len() * calculation.design.analysis.cases.len(), of_cases, of_design);
    let tables = of_cases.into_iter().chain(of_design);
    NAMES.into_iter().zip(tables).filter_map(|(name, table)| Some((name, table?.finish()))).collect()
}

fn envelope(calculation: &Calculation, members: &[usize], names: &Names) -> Csv {
    let (model, design) = (calculation.model(), &calculation.design);
    let mut table =
        Csv::new("member,N_min_kN,N_min_combination,N_max_kN,N_max_combination,P0_kN,P1_kN,P2_kN");
    for &member in members {
        let envelope = &design.envelopes[member];
        table.text(&model.members[member].id);
        for extreme in [envelope.min, envelope.max] {
            table.kilo([extreme.value]).text(&names[&extreme.combination]);
        }
        table.kilo(envelope.parts).end();
    }
    table
}

fn unchecked(calculation: &Calculation, english: Voice) -> Option<Csv> {
    let mut table = Csv::new("reason");
    calculation.notes.gaps.iter().for_each(|gap| table.text(&english.plain(gap)).end());
    (!calculation.notes.gaps.is_empty()).then_some(table)
}

fn node_table(model: &Model, order: &[usize]) -> Csv {
    let mut table = Csv::new("node,x_m,y_m,z_m");
    order
        .iter()
        .map(|&node| &model.nodes[node])
        .for_each(|node| table.text(&node.id).length(node.at.x).length(node.at.y).length(node.at.z).end());
    table
}

fn member_table(calculation: &Calculation, order: &[usize]) -> Csv {
    let (model, mut table) = (calculation.model(), Csv::new("member,from,to,kind,group,section,length_m"));
    for &index in order {
        let member = &model.members[index];
        table
            .text(&member.id)
            .text(&model.nodes[member.ends[0]].id)
            .text(&model.nodes[member.ends[1]].id)
            .text(member.kind.word());
        table
            .text(&model.group_of(member).name)
            .text(&calculation.design.analysis.sections[index].name)
            .length(member.length)
            .end();
    }
    table
}

/// A few cases at a time, so that a large table is held once and not twice.
fn batches<T>(cases: &[T], members: usize) -> impl Iterator<Item = &[T]> {
    cases.chunks((BATCH / members.max(1)).max(2))
}

fn results(calculation: &Calculation, nodes: &[usize], members: &[usize]) -> [Csv; 4] {
    let (model, analysis) = (calculation.model(), &calculation.design.analysis);
    let supports = sorted(
        model
            .supports
            .iter()
            .enumerate()
            .map(|(index, support)| (index, model.nodes[support.node].id.as_str())),
    );
    let stiff = analysis.has_stiffness();
    let rows = |outcome: &Outcome| {
        let case = outcome.name();
        [
            load_rows(model, outcome, &case, nodes),
            reaction_rows(model, outcome, &case, &supports),
            displacement_rows(model, outcome, &case, if stiff { nodes } else { &[] }),
            force_rows(model, outcome, &case, members),
        ]
    };
    let mut tables = [
        "case,node,Fx_kN,Fy_kN,Fz_kN",
        "case,node,Fx_kN,Fy_kN,Fz_kN,Mx_kNm,My_kNm,Mz_kNm",
        "case,node,ux_mm,uy_mm,uz_mm,rx_mrad,ry_mrad,rz_mrad",
        "case,member,x_m,N_kN,Vy_kN,Vz_kN,T_kNm,My_kNm,Mz_kNm",
    ]
    .map(Csv::new);
    for cases in batches(&analysis.listed(), members.len()) {
        let of_cases = each_case(cases, members.len(), rows);
        tables
            .iter_mut()
            .enumerate()
            .for_each(|(i, table)| table.append(of_cases.iter().map(|rows| &rows[i])));
    }
    tables
}

fn load_rows(model: &Model, outcome: &Outcome, case: &str, nodes: &[usize]) -> Csv {
    let mut rows = Csv::rows(nodes.len());
    let mut on_node = vec![V3::ZERO; nodes.len()];
    for (node, load) in outcome.node_loads() {
        on_node[node] = load.linear;
    }
    for &node in nodes {
        if on_node[node].norm() > 1e-6 {
            rows.text(case).text(&model.nodes[node].id).kilo(on_node[node].array()).end();
        }
    }
    rows
}

fn reaction_rows(model: &Model, outcome: &Outcome, case: &str, supports: &[usize]) -> Csv {
    let mut rows = Csv::rows(supports.len());
    for &support in supports {
        let node = &model.nodes[model.supports[support].node];
        rows.text(case).text(&node.id).kilo(outcome.reaction(support).array()).end();
    }
    rows
}

fn displacement_rows(model: &Model, outcome: &Outcome, case: &str, nodes: &[usize]) -> Csv {
    let mut rows = Csv::rows(nodes.len());
    for &node in nodes {
        rows.text(case).text(&model.nodes[node].id).kilo((outcome.displacement(node) * 1e6).array());
        // A node of hinges alone has no rotation of its own.
        let turns = model.layout.leads[node].is_some();
        if turns {
            rows.kilo((outcome.rotation(node) * 1e6).array())
        } else {
            rows.text("").text("").text("")
        }
        .end();
    }
    rows
}

fn force_rows(model: &Model, outcome: &Outcome, case: &str, members: &[usize]) -> Csv {
    let mut rows = Csv::rows(2 * members.len());
    for &member in members {
        let id = &model.members[member].id;
        let mut row =
            |f: &Forces| rows.text(case).text(id).length(f.x).kilo([f.n, f.vy, f.vz, f.t, f.my, f.mz]).end();
        if model.members[member].is_beam() {
            outcome.diagram(member).extremes().iter().for_each(row);
        } else {
            row(&Forces { n: outcome.axial(member), ..Forces::default() });
        }
    }
    rows
}

fn checks(calculation: &Calculation, members: &[usize], names: &Names) -> Csv {
    let (model, design) = (calculation.model(), &calculation.design);
    let mut table = Csv::new(
        "member,group,section,check,combination,demand,capacity,unit,utilisation,status,x_m,node,imperfection,detail",
    );
    let id = |finding: &Finding| finding.member.map_or("", |member| model.members[member].id.as_str());
    let mut findings: Vec<_> = design.findings.iter().collect();
    table.0.reserve(100 * findings.len());
    let mut ranks = vec![0; members.len()];
    members.iter().enumerate().for_each(|(rank, &member)| ranks[member] = rank);
    findings.sort_by_key(|finding| finding.member.map_or(usize::MAX, |member| ranks[member]));
    for finding in findings {
        let (group, section) = finding.member.map_or(("", ""), |m| {
            (model.group_of(&model.members[m]).name.as_str(), design.analysis.sections[m].name.as_str())
        });
        let (unit, size) = check_unit(finding.dim);
        let bounded = |value: f64| if value.is_finite() { value / size } else { 1e6 };
        table
            .text(id(finding))
            .text(group)
            .text(section)
            .text(finding.kind.word())
            .text(&names[&finding.combination]);
        table
            .number(bounded(finding.demand))
            .number(bounded(finding.capacity))
            .text(unit)
            .number(finding.utilisation());
        table.text(if finding.passes() { "ok" } else { "fail" });
        if let Some(x) = finding.x { table.length(x) } else { table.text("") }
            .text(finding.node.map_or("", |node| &model.nodes[node].id))
            .text(&stability::imperfection(&design.analysis.outcome(finding.combination)))
            .text(finding.detail.map_or("", |at| &model.details[at.detail].name))
            .end();
    }
    table
}

fn quantities(calculation: &Calculation) -> Csv {
    let (mut table, mut lots) = (Csv::new("group,section,count,length_m,mass_kg"), lots(calculation));
    lots.sort_by(|a, b| natural(a.group, b.group));
    for lot in lots {
        table.text(lot.group).text(&lot.section.name).text(&lot.members.len().to_string()).length(lot.length);
        if let Some(mass) = lot.mass { table.number(mass) } else { table.text("") }.end();
    }
    table
}
