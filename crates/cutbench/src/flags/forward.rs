//! Writes parsed flags out again, for the `cutbench` of a Slurm job or of another commit.
//!
//! The names come from clap's definitions and the values from the fields of the same names, so a
//! new flag is passed on with no change here.

use std::fmt::Display;
use std::path::PathBuf;

use clap::{Arg, Args, Command};
use serde::{Serialize, Serializer};
use serde_json::Value;

pub fn arguments<Flags: Args + Serialize>(flags: &Flags) -> Vec<String> {
    let fields = serde_json::to_value(flags).expect("flags are text, numbers and lists of them");
    let command = Flags::augment_args(Command::new("cutbench"));
    command.get_arguments().flat_map(|arg| words(arg, &fields[arg.get_id().as_str()])).collect()
}

fn words(arg: &Arg, value: &Value) -> Vec<String> {
    let text = match value {
        Value::Null | Value::Bool(false) => return Vec::new(),
        Value::Bool(true) => return Vec::from_iter(arg.get_long().map(|long| format!("--{long}"))),
        Value::Array(values) => return values.iter().flat_map(|one| words(arg, one)).collect(),
        Value::String(text) => text.clone(),
        // JSON would write 10 seconds as 10.0.
        number => number
            .as_f64()
            .filter(|_| number.is_f64())
            .map_or(number.to_string(), |n| n.to_string()),
    };
    match (arg.get_long(), text.starts_with('-')) {
        (Some(long), false) => vec![format!("--{long}"), text],
        (Some(long), true) => vec![format!("--{long}={text}")],
        (None, false) => vec![text],
        (None, true) => vec![format!("./{text}")],
    }
}

/// For a field that prints as its flag reads it.
pub fn as_text<S: Serializer>(value: &Option<impl Display>, out: S) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(out)
}

/// For a path, which need not be Unicode.
pub fn as_path<S: Serializer>(path: &Option<PathBuf>, out: S) -> Result<S::Ok, S::Error> {
    as_text(&path.as_ref().map(|path| path.display()), out)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use clap::{Args, Command, FromArgMatches};

    use crate::flags::SuiteFlags;

    fn command() -> Command {
        SuiteFlags::augment_args(Command::new("cutbench").no_binary_name(true))
    }

    #[test]
    fn every_flag_has_a_field_to_pass_on() {
        let fields = serde_json::to_value(SuiteFlags::default()).unwrap();
        let fields: BTreeSet<String> = fields.as_object().unwrap().keys().cloned().collect();
        let flags = command().get_arguments().map(|arg| arg.get_id().to_string()).collect();
        assert_eq!(fields, flags);
    }

    #[test]
    fn flags_come_out_as_they_went_in() {
        let line = "dense grid --data d --variant mk --variant bp:a=1 --time-limit 10 \
                    --work-limit none --seeds 4 --seed 7 --instance=-x --capacity 2.5";
        let words: Vec<&str> = line.split(' ').collect();
        let flags = SuiteFlags::from_arg_matches(&command().get_matches_from(&words)).unwrap();
        assert_eq!(flags.to_arguments(), words);
    }
}
