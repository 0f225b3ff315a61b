//! `tragwerk schema`: the JSON Schema of a position, a project file or a building.

use crate::input::building::Building;
use crate::input::position::{Position, Project};
use crate::input::read::Read;
use crate::model::types::Structure;
use serde_json::{Value as Json, json};

fn position() -> Json {
    let mut schema = Position::schema();
    schema["properties"]["structure"] = Structure::schema();
    schema
}

/// A table of `[positions]` may give only some keys, and its `structure` those of the generated type.
fn change() -> Json {
    let mut schema = Position::schema();
    schema["properties"]["structure"] = json!({ "type": "object", "additionalProperties": {} });
    schema["required"] = json!([]);
    schema
}

pub fn of(is_project: bool, is_building: bool) -> Json {
    let mut schema = if is_project || is_building { Project::schema() } else { position() };
    if is_building {
        schema["properties"]["building"] = Building::schema();
        schema["properties"]["positions"] = json!({ "type": "object", "additionalProperties": change() });
    }
    schema["$schema"] = "http://json-schema.org/draft-07/schema#".into();
    schema
}
