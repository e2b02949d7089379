//! Translates a proof for VeriPB, a checker of pseudo-Boolean proofs that is not ours.
//!
//! This is no part of the checker: a fault here cannot make [`check_proof`] accept anything.

mod derivation;
mod model;

use crate::proof::branch::{Bin, Branch};
use crate::proof::prices::Prices;
use crate::proof::rejection::Fault::TooLarge;
use crate::proof::rejection::{Rejection, Result};
use crate::proof::search::Searcher;
use crate::proof::syntax::{Step, Terms, Text, read_step};
use crate::{Meter, Order, check_proof};
use model::Model;

/// The two files that VeriPB reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// An arc-flow model of a packing with one bin fewer than the proof's bound, in OPB format.
    pub model: String,
    /// Its refutation, in VeriPB's format 3.0.
    pub proof: String,
    /// The bins that the proof fixes first. They are left out of the model, so VeriPB takes those
    /// steps on trust.
    pub fixed_bins: u64,
}

/// A step after the fixed bins.
enum Move {
    Split(Bin, u64),
    Weigh(Box<Weighing>),
}

/// A `certificate`, `bound` or `keep` step.
struct Weighing {
    terms: Terms,
    prices: Prices,
    /// No bin is worth more than `most`, and those worth less than `least` are ruled out.
    most: i128,
    least: i128,
    /// Whether it speaks of all bins, and not only of those that a `keep` has listed.
    is_of_all: bool,
    closes: bool,
}

/// Checks a proof, and translates it. One that has a `pair` step, or is beyond the model's limits,
/// is refused as too large.
pub fn export_for_veripb(order: &Order, text: &str, meter: Meter) -> Result<Export> {
    check_proof(order, text, meter)?;
    let text = Text::open(text)?;
    let no_claim = || TooLarge.because("a proof that 0 bins are needed has nothing to refute");
    let bins = text.needs.checked_sub(1).ok_or_else(no_claim)?;
    let (mut root, mut searcher) = (Branch::root(order, bins)?, Searcher::default());
    let (mut open, mut moves) = (vec![root.clone()], Vec::new());
    for (line, step) in text.lines() {
        let Some(step) = read_step(step, meter)? else { continue };
        let Some(branch) = open.pop() else { break };
        let next = branch.clone().take(&step, &mut searcher, meter)?;
        match step {
            Step::Fix(..) => root = next[0].clone(),
            other => moves.push(Move::of(other, &branch).map_err(|e: Rejection| e.at(line))?),
        }
        open.extend(next.into_iter().rev());
    }
    let model = Model::new(&root, &mut moves, meter)?;
    let proof = derivation::write(&model, &root, &moves);
    Ok(Export { model: model.text, proof, fixed_bins: u64::from(bins) - root.bins })
}

impl Move {
    fn of(step: Step, branch: &Branch) -> Result<Self> {
        let (terms, most) = match step {
            Step::Count(most, set) => {
                let set = set.iter().map(|&(item, copies)| (item, copies.into())).collect();
                return Ok(Self::Split(set, most.into()));
            }
            Step::Keep(most, terms) => (terms, Some(most)),
            Step::Bound(terms) => (terms, None),
            Step::Certificate(_, values) if branch.listed.is_none() => {
                let signed =
                    |(item, value): (usize, u64)| (item, value.try_into().unwrap_or(i64::MAX));
                let values = values.into_iter().map(signed).collect();
                (Terms { values, cuts: Vec::new(), counts: Vec::new() }, None)
            }
            _ => return Err(TooLarge.because("this step has no translation for VeriPB")),
        };
        let (prices, bins) = (Prices::new(branch, &terms)?, i128::from(branch.bins));
        let closes = most.is_none();
        let most = most.map_or((prices.total - 1).div_euclid(bins.max(1)), i128::from);
        let least = (prices.total - (bins - 1) * most).min(most + 1);
        let is_of_all = branch.listed.is_none();
        Ok(Self::Weigh(Box::new(Weighing { terms, prices, most, least, is_of_all, closes })))
    }
}
