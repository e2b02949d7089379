//! Heuristic pricing for bins of many items and a large capacity, where the best patterns differ
//! by less than any table can resolve.
//!
//! It meets in the middle. Random halves of the LP's patterns are sorted by length, and each is
//! joined to the most valuable half that still fits, so `n` halves try `n^2` patterns. Finding
//! nothing proves nothing: only exact pricing gives a bound.

use std::cmp::Reverse;

use cutbench_solver::{Budget, Parameter, Random};

use super::master::Master;
use crate::node::{Node, Pattern};
use crate::state::{PricingEffort, SolveState, Switch};

pub const RECOMBINE: Switch = Switch {
    name: "recombine",
    summary: "Where exact pricing is slow, first join halves of the LP's patterns.",
};
pub const RECOMBINE_TICKS: Parameter = Parameter::whole(
    "recombine_ticks",
    1_000_000,
    0..=1 << 40,
    "Work of an exact pricing pass above which patterns are recombined first",
);

/// With fewer items to a bin, there are too few halves for this to beat exact pricing.
const ITEMS_PER_BIN: u64 = 4;
/// The least halves for each row of the LP, and the most in all: 100 MB.
const HALVES_PER_ROW: usize = 30;
const MOST_HALVES: usize = 1 << 22;
/// Duals closer than this to the centre would drown in rounding errors.
const MOST_HALVINGS: u32 = 16;
/// How many of the patterns returned may share a half.
const SHARES: u8 = 2;
/// A pattern is worth returning if it beats a bin by this.
const GAIN: f64 = 1e-10;

/// A half is stored as the seed from which it is drawn.
#[derive(Clone, Copy)]
struct Half {
    length: u64,
    value: f64,
    seed: u64,
}

/// Whether exact pricing has become slow, on a node whose bins hold enough items.
pub fn pays(run: &SolveState, node: &Node) -> bool {
    let items = || node.items.iter().map(|item| item.demand).sum::<u64>();
    run.on(RECOMBINE)
        && run.pricing_effort.exact_ticks > run.values.whole(&RECOMBINE_TICKS)
        && items() >= ITEMS_PER_BIN * node.open_bins()
}

/// Adds patterns to the LP. Says whether it found any.
///
/// It prices as near to `centre`, the duals of the best bound, as still gives many patterns: those
/// waste the least, and stay useful. Failing that it tries more halves, up to exact pricing's cost.
pub fn recombine(
    run: &mut SolveState,
    node: &mut Node,
    master: &mut Master,
    centre: &[f64],
) -> bool {
    let PricingEffort { exact_ticks, mut halves, mut halvings } = run.pricing_effort;
    run.attempt(RECOMBINE, |run| {
        let (before, rows, ticks) = (node.columns.len(), master.rhs.len(), ticks_per_half(node));
        let least = (HALVES_PER_ROW * (rows + 20)).max((master.ticks / 2 / ticks) as usize);
        let most = (exact_ticks / 2 / ticks) as usize;
        let (wanted, mut random) = (10 + rows / 2, Random::new(run.random.bits()));
        let mut last = false;
        while node.columns.len() == before && !last && !run.budget.exhausted() {
            halves = halves.min(most).max(least).min(MOST_HALVES);
            last = halvings == 0 && halves >= most.min(MOST_HALVES);
            let step = 1.0 / f64::from(1 << halvings);
            let pairs = centre.iter().zip(&master.duals);
            let point: Vec<f64> = pairs.map(|(from, to)| from + step * (to - from)).collect();
            let found = best_joins(node, &point, (halves, wanted), &mut random, &mut run.budget);
            if found.len() == wanted {
                (halvings, halves) = (MOST_HALVINGS.min(halvings + 1), halves * 7 / 8);
            } else if 3 * found.len() < wanted && halvings > 0 {
                halvings -= 1;
            } else if 3 * found.len() < wanted {
                halves *= 2;
            }
            master.add_improving(run, node, found);
        }
        run.pricing_effort = PricingEffort { exact_ticks, halves, halvings };
        node.columns.len() > before
    })
}

/// The ticks that each half costs, for a node with these columns.
fn ticks_per_half(node: &Node) -> u64 {
    let entries: usize = node.columns.iter().map(|column| column.pattern.len()).sum();
    50 + (5 * entries / node.columns.len().max(1)) as u64
}

/// Up to `wanted` patterns of the node whose items' `duals` add up to more than one, best first.
fn best_joins(
    node: &Node,
    duals: &[f64],
    (halves, wanted): (usize, usize),
    random: &mut Random,
    budget: &mut Budget,
) -> Vec<Pattern> {
    let basic = node.columns.iter().filter(|column| column.value.is_some());
    let parents: Vec<&Pattern> = basic.map(|column| &column.pattern).collect();
    let ticks = ticks_per_half(node);
    let mut list = Vec::with_capacity(halves);
    while list.len() < halves && !parents.is_empty() {
        let mut half = Half { length: 0, value: 0.0, seed: random.bits() };
        draw(node, &parents, half.seed, |item, copies| {
            half.length += copies * node.items[item].length;
            half.value += copies as f64 * duals[item];
        });
        list.push(half);
        budget.spend(ticks);
        if budget.exhausted() {
            return Vec::new();
        }
    }
    list.sort_unstable_by_key(|half| (half.length, half.seed));
    list.dedup_by(|next, kept| next.length == kept.length && next.value == kept.value);

    // From long to short, ever more of the shorter halves fit beside each.
    let mut pairs = Vec::new();
    let (mut fitting, mut best) = (0, None::<usize>);
    for (index, half) in list.iter().enumerate().rev() {
        while list.get(fitting).is_some_and(|other| half.length + other.length <= node.capacity) {
            if best.is_none_or(|best| list[fitting].value > list[best].value) {
                best = Some(fitting);
            }
            fitting += 1;
        }
        if let Some(best) = best.filter(|&best| half.value + list[best].value > 1.0 + GAIN) {
            pairs.push((Reverse((half.value + list[best].value).to_bits()), index, best));
        }
    }
    budget.spend(20 * pairs.len() as u64);
    pairs.sort_unstable();

    let mut uses = vec![0; list.len()];
    let mut patterns: Vec<Pattern> = Vec::new();
    for (_, first, second) in pairs {
        if patterns.len() >= wanted {
            break;
        } else if uses[first] < SHARES && uses[second] < SHARES {
            let pattern = join(node, &parents, [list[first].seed, list[second].seed]);
            budget.spend(4 * ticks + patterns.len() as u64);
            if node.allows(&pattern) && !patterns.contains(&pattern) {
                uses[first] += 1;
                uses[second] += 1;
                patterns.push(pattern);
            }
        }
    }
    patterns
}

/// Some of the copies in one parent, and every other time one more item, so that halves differ.
fn draw(node: &Node, parents: &[&Pattern], seed: u64, mut take: impl FnMut(usize, u64)) {
    let mut random = Random::new(seed);
    for &(item, copies) in parents[random.below(parents.len() as u64) as usize] {
        take(item, random.below(copies + 1));
    }
    let item = random.below(2 * node.items.len() as u64) as usize;
    if item < node.items.len() {
        take(item, 1);
    }
}

fn join(node: &Node, parents: &[&Pattern], seeds: [u64; 2]) -> Pattern {
    let mut entries = Pattern::new();
    for seed in seeds {
        draw(node, parents, seed, |item, copies| entries.push((item, copies)));
    }
    entries.sort_unstable();
    let groups = entries.chunk_by(|a, b| a.0 == b.0);
    let sums = groups.map(|group| (group[0].0, group.iter().map(|entry| entry.1).sum()));
    sums.filter(|&(_, copies)| copies > 0).collect()
}
