//! The packings in a solver's text, of which it may print one for each improvement.

use cutbench_instances::Decimal;
use cutbench_solver::Instance;

use super::numbers;
use super::pattern::Found;
use crate::answer::{Bins, Exact};

/// What may stand between the lengths of a bin, besides spaces and commas.
const BETWEEN_LENGTHS: &str = ";+|[](){}";

/// The bins of one packing, or the word in it that is no length.
pub(super) type Printed<'a> = Result<Vec<Bins>, &'a str>;

/// Each packing in turn. `starts` are the matches of `packing_starts`, if that is given.
/// Without it, a packing ends where its lengths are as many, and as long, as the instance's.
pub(super) fn split<'a>(
    bins: &[Found<'a>],
    starts: Option<&[Found]>,
    instance: &Instance,
) -> Vec<Printed<'a>> {
    let read: Vec<_> = bins.iter().map(|bin| lengths(bin.text(), instance)).collect();
    let first_bin = |start: &Found| bins.partition_point(|bin| bin.number < start.number);
    let mut edges = vec![0];
    match starts {
        Some(starts) => edges.extend(starts.iter().map(first_bin)),
        None => edges.extend(repeats(&read, instance)),
    }
    edges.push(bins.len());
    let packing = |edge: &[usize]| {
        read[edge[0]..edge[1]].iter().map(|bin| bin.clone().map(Bins::one)).collect()
    };
    edges.windows(2).map(packing).collect()
}

/// The place of each bin that is the first to hold anything after a whole packing.
fn repeats(bins: &[Result<Vec<Exact>, &str>], instance: &Instance) -> Vec<usize> {
    let volume =
        |kind: &cutbench_solver::ItemType| u128::from(kind.length) * u128::from(kind.demand);
    let whole = (instance.items(), instance.types().iter().map(volume).sum::<u128>());
    let (mut places, mut packed) = (Vec::new(), (0, 0));
    for (place, bin) in bins.iter().enumerate() {
        for Exact(length) in bin.iter().flatten() {
            packed = (packed.0 + 1, packed.1 + u128::from(length.scaled(0).unwrap_or(0)));
        }
        let next_is_used =
            bins.get(place + 1).is_some_and(|next| !next.as_ref().is_ok_and(Vec::is_empty));
        if packed == whole && next_is_used {
            places.push(place + 1);
            packed = (0, 0);
        }
    }
    places
}

/// The instance tells whether `1,200` is one length or two.
fn lengths<'a>(text: &'a str, instance: &Instance) -> Result<Vec<Exact>, &'a str> {
    let is_item = |length: &Decimal| {
        let length = length.scaled(0).unwrap_or(0);
        instance.types().binary_search_by(|kind| length.cmp(&kind.length)).is_ok()
    };
    let mut lengths = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || BETWEEN_LENGTHS.contains(c)) {
        let parts = word.split(',').filter(|part| !part.is_empty());
        let apart: Result<Vec<Decimal>, _> =
            parts.map(|part| part.parse().map_err(|_| part)).collect();
        let are_items = apart.as_ref().is_ok_and(|parts| parts.iter().all(is_item));
        match (!are_items).then(|| numbers::count(word).filter(is_item)).flatten() {
            Some(grouped) if word.parse::<Decimal>().is_err() => lengths.push(Exact(grouped)),
            _ => lengths.extend(apart?.into_iter().map(Exact)),
        }
    }
    Ok(lengths)
}
