//! What scripts written against the release rely on: its flags and its JSON fields.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{Desk, SIX_ITEMS};

/// The path of every field. Lists leave no trace in it, but a table gives its id.
fn add_fields(value: &Value, path: &str, found: &mut BTreeSet<String>) {
    match value {
        Value::Array(values) => values.iter().for_each(|one| add_fields(one, path, found)),
        Value::Object(fields) => {
            let id = value["id"].as_str().filter(|_| fields.contains_key("rows"));
            let path = id.map_or(path.to_owned(), |id| format!("{path}[{id}]"));
            for (key, field) in fields {
                found.insert(format!("{path}.{key}"));
                add_fields(field, &format!("{path}.{key}"), found);
            }
        }
        _ => {}
    }
}

#[test]
fn every_released_flag_and_json_field_is_still_there() {
    let desk = Desk::new();
    desk.write("six.txt", SIX_ITEMS);
    desk.write("answer.json", &desk.run("solve six.txt --format json").out);
    let mut missing = Vec::new();
    for block in include_str!("../fixtures/released-interface.txt").split("\n$ ").skip(1) {
        let (command, wanted) = block.split_once('\n').unwrap_or((block, ""));
        let out = desk.run(command).exits(0).out;
        let mut found = BTreeSet::new();
        if command.ends_with("json") {
            let values = serde_json::Deserializer::from_str(&out).into_iter();
            values.for_each(|value| add_fields(&value.unwrap(), "", &mut found));
        } else {
            found.extend(out.split_whitespace().map(String::from));
        }
        let gone = wanted.split_whitespace().filter(|word| !found.contains(*word));
        missing.extend(gone.map(|word| format!("{command}: {word}")));
    }
    assert_eq!(missing, [""; 0]);
}
