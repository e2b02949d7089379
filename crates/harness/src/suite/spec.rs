//! The keys of a suite file.

use std::collections::BTreeMap;

use cutbench_instances::{Decimal, DecimalMark, Encoding, Length};
use serde::Deserialize;

use super::FuzzKey;
use super::borrowed::Solvers;
use super::scalar::{
    Count, Delimiter, Memory, OneOrMany, Parsed, Percent, SeedCount, StockLength, Time, Word,
    present, unique_keys,
};
use super::sweep::Sweep;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SuiteSpec {
    #[serde(default, deserialize_with = "present")]
    pub name: Option<String>,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub variants: Vec<Sweep>,
    #[serde(default)]
    pub limits: LimitsSpec,
    #[serde(default, deserialize_with = "present")]
    pub seeds: Option<Parsed<SeedCount>>,
    #[serde(default)]
    pub gate: GateSpec,
    #[serde(default, deserialize_with = "present")]
    pub fuzz: Option<FuzzKey>,
    #[serde(default, deserialize_with = "present")]
    pub optima: Option<String>,
    #[serde(default)]
    pub instances: Vec<EntrySpec>,
    #[serde(default)]
    pub solvers: Solvers,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct LimitsSpec {
    #[serde(deserialize_with = "present")]
    pub work: Option<Parsed<Count>>,
    #[serde(deserialize_with = "present")]
    pub time: Option<Parsed<Time>>,
    #[serde(deserialize_with = "present")]
    pub memory: Option<Parsed<Memory>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct GateSpec {
    #[serde(deserialize_with = "present")]
    pub mean_increase: Option<Parsed<Percent>>,
    #[serde(deserialize_with = "present")]
    pub case_increase: Option<Parsed<Percent>>,
    #[serde(deserialize_with = "present")]
    pub nodes_floor: Option<Parsed<Count>>,
    #[serde(deserialize_with = "present")]
    pub work_floor: Option<Parsed<Count>>,
    #[serde(deserialize_with = "present")]
    pub time_increase: Option<Parsed<Percent>>,
    #[serde(deserialize_with = "present")]
    pub instruction_increase: Option<Parsed<Percent>>,
    #[serde(deserialize_with = "present")]
    pub memory_increase: Option<Parsed<Percent>>,
    #[serde(deserialize_with = "present")]
    pub memory_floor: Option<Parsed<Memory>>,
    #[serde(deserialize_with = "unique_keys")]
    pub numbers: BTreeMap<String, Parsed<Percent>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct EntrySpec {
    #[serde(deserialize_with = "present")]
    pub path: Option<String>,
    pub aliases: Vec<String>,
    pub generate: Option<GenerateSpec>,
    pub prefix: Option<String>,
    pub optimum: Option<Parsed<Count>>,
    pub capacity: Option<Parsed<StockLength>>,
    pub kerf: Option<Parsed<Length>>,
    pub length_column: Option<String>,
    pub quantity_column: Option<String>,
    pub name_column: Option<String>,
    pub material_column: OneOrMany<Word>,
    pub material: Option<String>,
    pub sheet: Option<String>,
    pub delimiter: Option<Parsed<Delimiter>>,
    pub decimal: Option<Parsed<DecimalMark>>,
    pub encoding: Option<Parsed<Encoding>>,
    pub sample: Option<Parsed<Count>>,
    pub params: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct GenerateSpec {
    pub family: String,
    #[serde(default)]
    pub items: OneOrMany<Count>,
    #[serde(default)]
    pub bins: OneOrMany<Count>,
    #[serde(default)]
    pub capacity: OneOrMany<Count>,
    #[serde(default)]
    pub min: OneOrMany<Decimal>,
    #[serde(default)]
    pub max: OneOrMany<Decimal>,
    #[serde(default, deserialize_with = "present")]
    pub count: Option<Parsed<Count>>,
    #[serde(default)]
    pub seed: OneOrMany<Count>,
    #[serde(default)]
    pub paired: Vec<String>,
}
