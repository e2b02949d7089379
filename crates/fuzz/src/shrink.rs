//! Makes an instance smaller while something stays true of it.
//!
//! Removing single items hardly shrinks a perfect packing, since first fit then finds the optimum.
//! So whole bins go first, then items are merged, and last the numbers are lowered.

use anyhow::Result;

use crate::dice::Dice;
use crate::layout::Layout;
use crate::moves::Move;

/// With more items than this, only neighbours in a bin are merged.
const ALL_PAIRS: u64 = 24;

/// The smaller instance with a number, if there is one.
pub type Candidates<'a> = &'a (dyn Fn(u64) -> Option<Layout> + Sync);

/// What must stay true.
pub trait Keeper {
    /// Tries the candidates with these numbers in turn. Returns the first that will do, with its
    /// number and in the best packing known.
    fn first_kept(
        &mut self,
        numbers: std::ops::Range<u64>,
        candidates: Candidates,
    ) -> Result<Option<(u64, Layout)>>;
}

/// The moves that are tried.
#[derive(Clone, Copy)]
pub enum Reach {
    /// Only those that take items away.
    Items,
    /// Those that lower the numbers too, and where none helps, so many random changes with a loss.
    All { leaps: u64 },
}

/// Shrinks until no move helps.
pub fn shrink(mut layout: Layout, reach: Reach, keeper: &mut dyn Keeper) -> Result<Layout> {
    let (stages, leaps) = if let Reach::All { leaps } = reach { (3, leaps) } else { (2, 0) };
    for round in 0.. {
        let before = layout.size();
        for moves in &[fewer_bins, fewer_items, lower_numbers][..stages] {
            let mut from = 0;
            loop {
                let moves = moves(&layout);
                let candidate = |at: u64| smaller(layout.after(&moves[at as usize]), &layout);
                let Some(kept) = keeper.first_kept(from..moves.len() as u64, &candidate)? else {
                    break;
                };
                (from, layout) = kept;
            }
        }
        if layout.size() == before {
            let leap =
                |number: u64| smaller(leap(&layout, &mut Dice::new(&[round, number])), &layout);
            let Some((_, kept)) = keeper.first_kept(0..leaps, &leap)? else { break };
            layout = kept;
        }
    }
    Ok(layout)
}

fn smaller(candidate: Layout, than: &Layout) -> Option<Layout> {
    (candidate.items() > 0 && candidate.size() < than.size()).then_some(candidate)
}

fn leap(layout: &Layout, dice: &mut Dice) -> Layout {
    let varied = layout.varied(dice);
    match dice.eighths(5) {
        true => varied.after(&varied.any_loss(dice)),
        false => varied.after(&Move::ScaleBins(dice.spread(1, layout.capacity * 7 / 8))),
    }
}

/// A half, a quarter and so on, down to one.
pub fn halvings(whole: u64) -> impl Iterator<Item = u64> {
    std::iter::successors(Some(whole.div_ceil(2)), |&part| (part > 1).then(|| part.div_ceil(2)))
}

fn fewer_bins(layout: &Layout) -> Vec<Move> {
    let (count, mut moves) = (layout.bins.len(), Vec::new());
    for width in halvings(count as u64).map(|width| width as usize) {
        let starts = (0..count).step_by(width);
        moves.extend(starts.map(|start| Move::DropBins(start..count.min(start + width))));
    }
    for (place, bins) in layout.bins.iter().enumerate().filter(|(_, bins)| bins.count > 1) {
        moves.push(Move::Thin(place, 1));
        moves.extend(halvings(bins.count).map(|fewer| Move::Thin(place, bins.count - fewer)));
    }
    moves
}

fn fewer_items(layout: &Layout) -> Vec<Move> {
    let mut moves = Vec::new();
    for (bins, position) in layout.places() {
        let earlier = if layout.items() <= ALL_PAIRS { 0 } else { position.saturating_sub(1) };
        moves.extend((earlier..position).map(|other| Move::Merge((bins, other), (bins, position))));
    }
    moves.extend(layout.places().map(Move::DropItem));
    moves
}

fn lower_numbers(layout: &Layout) -> Vec<Move> {
    let capacity = layout.capacity;
    let unit = layout.places().fold(capacity, |unit, place| gcd(unit, layout.length(place)));
    let round = (2..=24).chain([30, 36, 48, 60, 100, 120, 240, 1000, 10_000]);
    let edges = [16, 24, 31, 32, 53].map(|bits| 1 << bits);
    let near = halvings(capacity).take(3).map(|step| capacity - step);
    let by_one = Some(capacity - 1).filter(|&less| less < 200);
    let lower =
        round.chain(edges).chain(near).chain(by_one).filter(|&less| (1..capacity).contains(&less));
    let scalings = lower.flat_map(|less| [Move::Scale(less), Move::ScaleBins(less)]);
    std::iter::once(Move::Scale(capacity / unit)).chain(scalings).collect()
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
