//! What the user writes of groups, details and limits wins over what a building generates.

use crate::base::diagnostic::Diagnostics;
use crate::base::names::folded;
use crate::input::material::{Grade, Material};
use crate::input::position::StressSet;
use crate::input::tree::{Kind, Value};

/// The user's tables that reach one position, the nearest first.
pub(super) struct Written<'a> {
    pub layers: Vec<&'a Value>,
    pub is_eurocode: bool,
}

fn inner<'a>(tree: &'a Value, path: &[&str]) -> Option<&'a Value> {
    path.iter().try_fold(tree, |table, key| table.get(key))
}

fn tables<'a>(tree: &'a mut Value, key: &str) -> impl Iterator<Item = (&'a str, &'a mut Value)> {
    let entries = match tree.get_mut(key) {
        Some(Value { kind: Kind::Table(entries), .. }) => &mut entries[..],
        _ => &mut [],
    };
    entries.iter_mut().map(|entry| (&*entry.key, &mut entry.value))
}

fn remove_where(table: &mut Value, is_written: impl Fn(&str) -> bool) {
    if let Kind::Table(entries) = &mut table.kind {
        entries.retain(|entry| !is_written(&entry.key));
    }
}

/// The built-in material that a name or a table starts from.
fn material(given: &Value) -> Option<Material> {
    let name = given.get("grade").or(given.get("name")).unwrap_or(given);
    Material::named(name.scalar()?, StressSet::default())
}

/// Timber is named by its sides in cm. `None` for a table of values, which suits any material.
fn is_of_timber(section: &Value) -> Option<bool> {
    const FAMILIES: [&str; 5] = ["timber", "2xtimber", "glulam", "kvh", "bsh"];
    match section.get("family").and_then(Value::scalar) {
        Some(family) => Some(FAMILIES.contains(&folded(family).as_str())),
        None => section.scalar().map(|name| name.contains('/')),
    }
}

impl<'a> Written<'a> {
    fn get(&self, path: &[&str]) -> Option<&'a Value> {
        self.layers.iter().find_map(|layer| inner(layer, path))
    }

    /// A group's own table comes before `[groups.all]`, as in any position.
    fn of_group(&self, group: &str, key: &str) -> Option<&'a Value> {
        self.get(&["groups", group, key]).or_else(|| self.get(&["groups", "all", key]))
    }

    /// Removes the generated keys that the user has decided otherwise.
    pub fn prevail(&self, generated: &mut Value, diagnostics: &mut Diagnostics) {
        for (name, group) in tables(generated, "groups") {
            remove_where(group, |key| self.of_group(name, key).is_some());
            self.fit_section(name, group);
            self.fit_material(name, group, diagnostics);
        }
        for (name, detail) in tables(generated, "details") {
            remove_where(detail, |key| self.get(&["details", name, key]).is_some());
        }
        if let Some(design) = generated.get_mut("design") {
            remove_where(design, |key| self.get(&["design", key]).is_some());
        }
    }

    /// Without the generated family, a group is sized from the usual family of the user's material.
    fn fit_section(&self, name: &str, group: &mut Value) {
        let Some(material) = self.of_group(name, "material").and_then(material) else { return };
        let is_glued = matches!(material.grade, Some(Grade::Timber(timber)) if timber.glulam);
        let suits = match inner(group, &["section", "family"]).and_then(Value::scalar) {
            // The rules of 1899 know no glulam, so its sizes stand for large timbers there.
            Some("glulam") => is_glued || (material.timber && !self.is_eurocode),
            Some("timber") => material.timber && !is_glued,
            _ => !material.timber,
        };
        if !suits {
            group.remove("section");
        }
    }

    /// The generated grades are stronger than the usual ones, so a given section does not get them in silence.
    fn fit_material(&self, name: &str, group: &mut Value, diagnostics: &mut Diagnostics) {
        let Some(section) = self.of_group(name, "section") else { return };
        let Some(generated) = group.get("material").and_then(material) else { return };
        let is_sized = section.get("family").is_some();
        if is_of_timber(section).is_some_and(|is_timber| is_timber != generated.timber)
            || (is_sized && generated.timber)
        {
            group.remove("material");
        } else if !is_sized {
            let grade = generated.name.unwrap_or_default();
            diagnostics.warn(
                section.span,
                format!("this section has no `material`, so the group `{name}` is checked in {grade}"),
                format!("add its material; material = \"{grade}\" confirms this one"),
            );
        }
    }
}
