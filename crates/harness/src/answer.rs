//! Answers as JSON: what `solve` prints, what outside solvers print and what `verify` reads.

use std::fmt;

use anyhow::Result;
use cutbench_instances::{Decimal, Problem};
use cutbench_solver::{Certificate, MAX_ITEMS, Outcome, Packing};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::judge::{Claim, Shown};
use crate::{Case, Failure, Proof, Status};

/// A JSON number, kept exact.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact(pub Decimal);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(serde::ser::Error::custom)?.serialize(out)
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(input)?.get().parse().map(Self).map_err(D::Error::custom)
    }
}

/// Bins with the same lengths, in the file's own units.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PatternJson {
    #[serde(default = "one")]
    count: Exact,
    lengths: Vec<Exact>,
    /// How many of each length a bin holds, in a packing that is too large to repeat them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    copies: Option<Vec<u64>>,
}

fn one() -> Exact {
    Exact(Decimal::new(1, 0))
}

/// An entry of a packing: a pattern, or the plain list of one bin's lengths.
#[derive(Debug)]
pub(crate) struct Bins(PatternJson);

impl Bins {
    /// A model prints its unused bins too, and they do not count.
    pub(crate) fn one(lengths: Vec<Exact>) -> Self {
        let count = Exact(Decimal::new(u64::from(!lengths.is_empty()), 0));
        Self(PatternJson { count, lengths, copies: None })
    }
}

impl<'de> Deserialize<'de> for Bins {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        struct ListOrPattern;

        impl<'de> Visitor<'de> for ListOrPattern {
            type Value = Bins;

            fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.write_str("a list of one bin's lengths, or an object with `lengths`")
            }

            fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Bins, A::Error> {
                Vec::deserialize(SeqAccessDeserializer::new(list)).map(Bins::one)
            }

            fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Bins, A::Error> {
                PatternJson::deserialize(MapAccessDeserializer::new(fields)).map(Bins)
            }
        }

        input.deserialize_any(ListOrPattern)
    }
}

/// The units of an answer's lengths.
#[derive(Clone, Copy)]
pub(crate) enum Units {
    /// Those of the user's file, without the kerf.
    File,
    /// The whole numbers that solvers are given.
    Instance,
}

impl Units {
    fn to_instance(self, problem: &Problem, length: Decimal) -> Option<u64> {
        match self {
            Self::File => problem.in_instance_units(length),
            Self::Instance => length.scaled(0),
        }
    }
}

impl PatternJson {
    /// The patterns of a packing of this problem.
    pub fn all(problem: &Problem, packing: &Packing) -> Vec<Self> {
        let kinds = packing.patterns().iter().flat_map(|pattern| &pattern.items);
        let is_large = kinds.fold(0, |sum: u64, kind| sum.saturating_add(kind.demand)) > MAX_ITEMS;
        let convert = |pattern: &cutbench_solver::Pattern| {
            let lengths = pattern.items.iter().flat_map(|kind| {
                let times = if is_large { 1 } else { kind.demand as usize };
                std::iter::repeat_n(Exact(problem.in_file_units(kind.length)), times)
            });
            let copies = is_large.then(|| pattern.items.iter().map(|kind| kind.demand).collect());
            Self {
                count: Exact(Decimal::new(pattern.count, 0)),
                lengths: lengths.collect(),
                copies,
            }
        };
        packing.patterns().iter().map(convert).collect()
    }
}

/// A value for each length, and the most value that one bin can hold.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CertificateJson {
    values: Vec<ValueJson>,
    #[serde(deserialize_with = "whole")]
    bin_value: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct ValueJson {
    length: Exact,
    #[serde(deserialize_with = "whole")]
    value: u64,
}

/// A solver that computes in floating point prints 44 as `44.0`.
fn whole<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
    let Exact(number) = Exact::deserialize(input)?;
    let cause = || format!("a certificate's values are whole numbers, but one is {number}");
    number.scaled(0).ok_or_else(|| D::Error::custom(cause()))
}

impl CertificateJson {
    /// A certificate for this problem.
    pub fn new(problem: &Problem, certificate: &Certificate) -> Self {
        let pairs = problem.instance.types().iter().zip(&certificate.values);
        let values = pairs.map(|(kind, &value)| ValueJson {
            length: Exact(problem.in_file_units(kind.length)),
            value,
        });
        Self { values: values.collect(), bin_value: certificate.bin_value }
    }

    fn scaled(&self, problem: &Problem, units: Units) -> Result<Certificate, String> {
        let types = problem.instance.types();
        let mut values = vec![None; types.len()];
        for ValueJson { length: Exact(length), value } in &self.values {
            let scaled = units.to_instance(problem, *length).unwrap_or(0);
            let place = types.binary_search_by(|kind| scaled.cmp(&kind.length));
            if !place.is_ok_and(|place| values[place].replace(*value).is_none()) {
                return Err(format!(
                    "the certificate values the length {length} twice, or it is no item's"
                ));
            }
        }
        Ok(Certificate::new(
            values.into_iter().map(Option::unwrap_or_default).collect(),
            self.bin_value,
        ))
    }
}

/// An answer from outside this process. Nothing in it is trusted.
#[derive(Debug, Default, Deserialize)]
pub struct Answer {
    pub(crate) instance: Option<String>,
    pub(crate) variant: Option<String>,
    #[serde(default, deserialize_with = "status")]
    pub(crate) status: Option<Status>,
    pub(crate) bins: Option<Exact>,
    pub(crate) packing: Option<Vec<Bins>>,
    pub(crate) lower_bound: Option<f64>,
    pub(crate) nodes: Option<Exact>,
    pub(crate) work: Option<Exact>,
    pub(crate) seconds: Option<f64>,
    pub(crate) certificate: Option<CertificateJson>,
}

/// Solvers of integer programs say `FEASIBLE` for a packing that is not proven optimal.
fn status<'de, D: Deserializer<'de>>(input: D) -> Result<Option<Status>, D::Error> {
    let read = |word: String| match word.trim().to_lowercase().as_str() {
        "optimal" => Ok(Status::Optimal),
        "limit" | "feasible" => Ok(Status::Limit),
        "error" => Ok(Status::Error),
        "wrong" => Ok(Status::Wrong),
        _ => Err(D::Error::custom(format!(
            "unknown status `{word:.40}`; write `optimal`, `feasible` or `limit`"
        ))),
    };
    Option::deserialize(input)?.map(read).transpose()
}

impl Answer {
    /// Reads one JSON object after another. An error holds its line.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, serde_json::Error> {
        serde_json::Deserializer::from_str(text).into_iter().collect()
    }

    /// The instance that it says it is for.
    pub fn instance(&self) -> Option<&str> {
        self.instance.as_deref()
    }

    /// The variant that it says it is from.
    pub fn variant(&self) -> Option<&str> {
        self.variant.as_deref()
    }

    pub(crate) fn counters(&self) -> (Option<u64>, Option<u64>) {
        let whole = |number: Option<Exact>| number?.0.scaled(0);
        (whole(self.nodes), whole(self.work))
    }

    /// Its lower bound. Those of floating-point solvers come as 17.9999999 or 18.0000001.
    pub(crate) fn bound(&self) -> u64 {
        self.lower_bound.map_or(0, |bound| (bound - 1e-6).ceil() as u64)
    }

    /// What it claims. An error is a flaw in the answer.
    pub(crate) fn claim(&self, problem: &Problem, units: Units) -> Result<Claim, String> {
        let whole =
            |Exact(n): Exact| n.scaled(0).ok_or(format!("{n} is not a whole number of bins"));
        let bins = self.bins.map(whole).transpose()?;
        let is_optimal = self.status == Some(Status::Optimal);
        // A solver that was stopped early may have no packing yet.
        let patterns = self.packing.as_ref().filter(|patterns| is_optimal || !patterns.is_empty());
        if patterns.is_none() && (is_optimal || bins.is_some_and(|bins| bins > 0)) {
            return Err("it claims bins but shows no packing".into());
        }
        let mut packing = Packing::default();
        for Bins(PatternJson { count, lengths, copies }) in patterns.into_iter().flatten() {
            let is_fit = |copies: &Vec<u64>| {
                copies.len() == lengths.len()
                    && copies.iter().all(|&n| n <= problem.instance.items())
            };
            if !copies.as_ref().is_none_or(is_fit) {
                return Err("`copies` must give a number of items for each of `lengths`".into());
            }
            let scale = |(at, Exact(length)): (usize, &Exact)| {
                let copies = copies.as_ref().map_or(1, |copies| copies[at]);
                let scaled = units.to_instance(problem, *length);
                Ok((scaled.ok_or_else(|| format!("no item has the length {length}"))?, copies))
            };
            packing.push(
                whole(*count)?,
                lengths.iter().enumerate().map(scale).collect::<Result<Vec<_>, String>>()?,
            );
        }
        if let Some(bins) = bins.filter(|&bins| bins != packing.bins()) {
            return Err(format!("it claims {bins} bins, but its packing has {}", packing.bins()));
        }
        let bound = self.bound().max(if is_optimal { packing.bins() } else { 0 });
        let mut outcome = Outcome::new(packing, bound);
        outcome.certificate =
            self.certificate.as_ref().map(|c| c.scaled(problem, units)).transpose()?;
        Ok(Claim {
            outcome,
            shown: if patterns.is_some() { Shown::Packing } else { Shown::Nothing },
        })
    }
}

/// What the checker could confirm of an answer.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verified {
    /// The bins of its valid packing.
    pub bins: Option<u64>,
    /// The lower bound that it claims.
    pub lower_bound: u64,
    /// `certified` if the checker confirmed the bound, `search` if optimality is only claimed.
    pub proof: Option<Proof>,
    /// Whether it holds a certificate.
    pub has_certificate: bool,
    /// Why it is wrong.
    pub failure: Option<Failure>,
}

/// Checks an answer in the file's own units: its packing, its bound and any certificate.
pub fn verify_answer(problem: &Problem, answer: &Answer) -> Verified {
    let mut case = Case::for_problem(problem);
    match answer.claim(problem, Units::File) {
        Ok(claim) => case.enter(problem, &claim),
        Err(flaw) => case.fail(crate::FailureKind::Invalid, flaw),
    }
    let Case { bins, lower_bound, proof, failure, .. } = case;
    Verified { bins, lower_bound, proof, has_certificate: answer.certificate.is_some(), failure }
}
