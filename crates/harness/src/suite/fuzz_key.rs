//! The key `fuzz` of a suite file.

use std::fmt;
use std::str::FromStr;

use anyhow::Result;
use cutbench_solver::{MAX_CAPACITY, MAX_ITEMS};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::scalar::{Parsed, present};
use super::{Suite, SuiteOptions};
use crate::parse_count;

/// Whether the suite's solvers get the fixed pass, and the largest instances that they take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FuzzKey {
    /// False turns the fixed pass off.
    pub is_on: bool,
    /// The most items.
    pub items: Option<u64>,
    /// The largest capacity.
    pub capacity: Option<u64>,
}

struct UpTo<const MOST: u64>(u64);

impl<const MOST: u64> FromStr for UpTo<MOST> {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let count = parse_count(text).ok().filter(|count| (1..=MOST).contains(count));
        count.map(Self).ok_or_else(|| format!("`{text}` is not a whole number from 1 to {MOST}"))
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Sizes {
    #[serde(deserialize_with = "present")]
    items: Option<Parsed<UpTo<MAX_ITEMS>>>,
    #[serde(deserialize_with = "present")]
    capacity: Option<Parsed<UpTo<MAX_CAPACITY>>>,
}

struct SwitchOrSizes;

impl<'de> Visitor<'de> for SwitchOrSizes {
    type Value = FuzzKey;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("`false`, or sizes such as `{items: 30, capacity: 1000000}`")
    }

    fn visit_bool<E: Error>(self, is_on: bool) -> Result<FuzzKey, E> {
        Ok(FuzzKey { is_on, items: None, capacity: None })
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<FuzzKey, A::Error> {
        let Sizes { items, capacity } = Sizes::deserialize(MapAccessDeserializer::new(fields))?;
        let (items, capacity) = (items.map(|most| most.0.0), capacity.map(|most| most.0.0));
        Ok(FuzzKey { is_on: true, items, capacity })
    }
}

impl<'de> Deserialize<'de> for FuzzKey {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(SwitchOrSizes)
    }
}

impl Suite {
    /// Its key `fuzz`, or else that of the file which lends it solvers.
    #[doc(hidden)]
    pub fn fuzz_key(&self, options: &SuiteOptions) -> Result<Option<FuzzKey>> {
        match (self.spec.fuzz, &options.solvers) {
            (None, Some(file)) => Ok(Self::read(file, options)?.spec.fuzz),
            (own, _) => Ok(own),
        }
    }
}
