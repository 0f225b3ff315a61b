//! Names that differ only in letter case or spaces, and groups that a slip has made anew.
//!
//! A group that no table describes is sized freely, so a slip in its name would pass unseen.

use super::group::Seed;
use crate::base::diagnostic::{Diagnostics, Span};
use crate::base::names::{closest, folded};
use crate::input::read::{Named, Reason, Tracked};
use crate::input::structure::{Group, Member, Node};
use std::collections::HashMap;

/// Reports each name that an earlier one differs from only in case or spaces.
fn warn_of_twins<'a>(
    what: &str,
    names: impl Iterator<Item = (&'a String, Span)>,
    diagnostics: &mut Diagnostics,
) {
    let mut seen = HashMap::with_capacity(names.size_hint().0);
    for (name, at) in names {
        // In an id, a hyphen parts numbers: 1-12 is not 11-2.
        let mut key = name.to_lowercase();
        key.retain(|c| !c.is_whitespace());
        let first = *seen.entry(key).or_insert(name);
        if first != name {
            let cause =
                format!("the {what} `{name}` and `{first}` differ only in case or spaces, and count as two");
            diagnostics.warn(at, cause, "spell them alike if they are one, or give one a name of its own");
        }
    }
}

pub fn check_members(nodes: &[Node], members: &[Member], diagnostics: &mut Diagnostics) {
    warn_of_twins("nodes", nodes.iter().map(|node| (&node.id, node.at("id"))), diagnostics);
    warn_of_twins("members", members.iter().map(|member| (&member.id, member.at("id"))), diagnostics);
    // Saved as CSV, merged cells leave all but their first row empty.
    let in_table = |pair: &&[Member]| pair[1].whole.file != 0;
    if let Some(pair) =
        members.windows(2).filter(in_table).find(|pair| pair[0].has("group") && !pair[1].has("group"))
    {
        let cause = format!("member `{}` has no group, and does not take that of the row above", pair[1].id);
        diagnostics.warn(pair[1].whole, cause, "fill in its group; `all` is the default");
    }
}

/// Reports the tables that miss their group. `known` holds every name that a table can have.
pub fn check_groups(
    known: &[&str],
    seeds: &[Seed],
    tables: &Named<Tracked<Group>>,
    diagnostics: &mut Diagnostics,
) {
    let described = || tables.0.iter().map(|(name, _)| name.value.as_str());
    let undescribed: Vec<_> = known.iter().filter(|name| described().all(|table| table != **name)).collect();
    let folded_names: HashMap<_, _> = undescribed.iter().map(|name| (folded(name), **name)).collect();
    for (name, table) in &tables.0 {
        if let Some(group) = folded_names.get(&folded(&name.value)) {
            let cause = format!("the groups `{group}` and `{}` differ only in case or spaces", name.value);
            diagnostics.error(name.span, cause, "spell them alike, or give each a table of its own");
        } else if known.contains(&name.value.as_str()) {
            continue;
        } else if name.span.file == 0 {
            diagnostics.unknown(name.span, "group", &name.value, known.iter().copied());
        } else {
            // A project file may describe groups that only some of its positions have.
            table.pass_over(Reason::unknown("group", known));
        }
    }
    for seed in seeds.iter().filter(|seed| undescribed.binary_search(&&seed.name.as_str()).is_ok()) {
        let Some(at) = seed.named_at else { continue };
        if let (Some(meant), false) = (closest(&seed.name, described()), diagnostics.has_errors()) {
            let cause =
                format!("the group `{}` has no table, and does not take that of `{meant}`", seed.name);
            diagnostics.warn(at, cause, format!("correct its name, or add [groups.\"{}\"]", seed.name));
        }
    }
}
