//! An entry of `variants`: a name, or a name with values to try for its parameters.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};

use super::scalar::{OneOrMany, Word, unique_keys};

const MAX_COMBINATIONS: usize = 1000;

/// The variants that one entry stands for. `bp: {a: [1, 2]}` gives `bp:a=1` and `bp:a=2`.
#[derive(Clone, Debug)]
pub(super) struct Sweep {
    /// The name as it stands in the file.
    pub written: String,
    pub names: Vec<String>,
}

#[derive(serde::Deserialize)]
struct Lists(#[serde(deserialize_with = "unique_keys")] BTreeMap<String, OneOrMany<Word>>);

struct NameOrMap;

impl<'de> Visitor<'de> for NameOrMap {
    type Value = Sweep;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a variant, or one with values such as `modern: {slack_looks: [10, 30]}`")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Sweep, E> {
        Ok(Sweep { written: name.into(), names: vec![name.into()] })
    }

    /// An outside solver may be named `2024`.
    fn visit_u64<E: Error>(self, name: u64) -> Result<Sweep, E> {
        self.visit_str(&name.to_string())
    }

    fn visit_f64<E: Error>(self, name: f64) -> Result<Sweep, E> {
        self.visit_str(&format!("{name:?}"))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Sweep, A::Error> {
        let mut entries: BTreeMap<String, Lists> = unique_keys(MapAccessDeserializer::new(map))?;
        let Some((written, Lists(lists))) = entries.pop_first().filter(|_| entries.is_empty())
        else {
            return Err(A::Error::custom("each entry names one variant; start the next with `-`"));
        };
        let mut names = vec![written.clone()];
        for (key, OneOrMany(values)) in &lists {
            if names.len() * values.len() > MAX_COMBINATIONS {
                let cause =
                    format!("more than {MAX_COMBINATIONS} combinations, which is the limit");
                return Err(A::Error::custom(cause));
            }
            let with = |name: String| {
                values.iter().map(move |Word(value)| format!("{name}:{key}={value}"))
            };
            names = names.into_iter().flat_map(with).collect();
        }
        Ok(Sweep { written, names })
    }
}

impl<'de> Deserialize<'de> for Sweep {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(NameOrMap)
    }
}
