//! The parameters of an outside solver: `depth: 4`, or `depth: {default: 4, min: 1, max: 16}`.

use std::fmt;

use serde::Deserialize;
use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::YamlFile;

/// Whole numbers up to this are exact as floats.
const LARGEST: f64 = 9e15;

/// The values that a parameter may take.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Domain {
    Range { min: f64, max: f64, is_whole: bool },
    Among(Vec<String>),
}

impl Domain {
    /// The number that a text stands for, or the place of a word, if it is one of these values.
    pub fn read(&self, text: &str) -> Option<f64> {
        match self {
            Self::Among(words) => words.iter().position(|word| word == text).map(|at| at as f64),
            &Self::Range { min, max, is_whole } => {
                let fits = |n: &f64| (min..=max).contains(n) && (!is_whole || n.fract() == 0.0);
                text.parse().ok().filter(fits)
            }
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Among(words) => write!(out, "one of {}", words.join(", ")),
            Self::Range { min, max, is_whole } => {
                write!(out, "a {}number from {min} to {max}", if *is_whole { "whole " } else { "" })
            }
        }
    }
}

/// A parameter's entry. That of a bare default is empty.
#[derive(Clone, Debug, Default)]
pub(super) struct ParameterSpec(Option<(String, Domain)>);

impl ParameterSpec {
    pub fn domain(&self) -> Option<Domain> {
        self.0.as_ref().map(|(_, domain)| domain.clone())
    }

    /// Its default, spelt as in the file. A reader that takes both a value and a map gets `0.10`
    /// as a number, so a bare default is read once more, as text.
    pub fn default_in(&self, file: &YamlFile, solver: &str, name: &str) -> String {
        let bare = || {
            let text = serde_yaml::Deserializer::from_str(file.text());
            TextAt(&["solvers", solver, "params", name]).deserialize(text).ok().flatten()
        };
        self.0.as_ref().map(|(default, _)| default.clone()).or_else(bare).unwrap_or_default()
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    default: String,
    min: Option<String>,
    max: Option<String>,
    values: Option<Vec<String>>,
}

impl Keys {
    fn domain(&self) -> Result<Domain, String> {
        let domain = match (&self.min, &self.max, &self.values) {
            (Some(min), Some(max), None) => {
                let number = |text: &String| {
                    let number = text.parse().ok().filter(|number: &f64| number.abs() <= LARGEST);
                    number.ok_or_else(|| format!("`{text}` is not a number within ±{LARGEST:e}"))
                };
                let is_whole = [min, max, &self.default].iter().all(|t| t.parse::<i64>().is_ok());
                let (min, max) = (number(min)?, number(max)?);
                if min >= max {
                    return Err("`min` must be below `max`".into());
                }
                Domain::Range { min, max, is_whole }
            }
            (None, None, Some(words)) => {
                // These would end the value within a variant's name or a list of variants.
                if let Some(word) = words.iter().find(|w| w.is_empty() || w.contains([':', ','])) {
                    return Err(format!("the value `{word}` is empty, or holds `:` or `,`"));
                }
                Domain::Among(words.clone())
            }
            _ => return Err("beside `default`, give either `min` and `max`, or `values`".into()),
        };
        match domain.read(&self.default) {
            Some(_) => Ok(domain),
            None => Err(format!("the default `{}` must be {domain}", self.default)),
        }
    }
}

impl<'de> Deserialize<'de> for ParameterSpec {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self(None))
    }
}

macro_rules! take_as_bare {
    ($($method:ident($kind:ty)),*) => {
        $(fn $method<E: Error>(self, _: $kind) -> Result<Self, E> { Ok(self) })*
    };
}

impl<'de> Visitor<'de> for ParameterSpec {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(
            "one default, or a range such as `{default: 4, min: 1, max: 16}`; to try several, \
             write `variants: [{mine: {depth: [2, 4]}}]`",
        )
    }

    take_as_bare!(visit_str(&str), visit_bool(bool), visit_f64(f64), visit_u64(u64));
    take_as_bare!(visit_i64(i64), visit_u128(u128), visit_i128(i128));

    fn visit_unit<E: Error>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        let keys = Keys::deserialize(MapAccessDeserializer::new(map))?;
        let domain = keys.domain().map_err(A::Error::custom)?;
        Ok(Self(Some((keys.default, domain))))
    }
}

/// Finds the text under these keys, through any lists on the way.
#[derive(Clone, Copy)]
struct TextAt<'k>(&'k [&'k str]);

impl<'de> DeserializeSeed<'de> for TextAt<'_> {
    type Value = Option<String>;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Self::Value, D::Error> {
        match self.0 {
            [] => String::deserialize(input).map(Some),
            _ => input.deserialize_any(self),
        }
    }
}

impl<'de> Visitor<'de> for TextAt<'_> {
    type Value = Option<String>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("keys")
    }

    fn visit_str<E: Error>(self, _: &str) -> Result<Self::Value, E> {
        Ok(None)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut found = None;
        while let Some(text) = list.next_element_seed(self)? {
            found = found.or(text);
        }
        Ok(found)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut found = None;
        while let Some(key) = map.next_key::<String>()? {
            if key == self.0[0] {
                found = map.next_value_seed(Self(&self.0[1..]))?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(found)
    }
}
