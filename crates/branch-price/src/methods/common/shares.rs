//! The bids of two groups of methods, beside a share of one for the root LP and the tree.

use cutbench_solver::Parameter;

use super::is_tight;
use crate::portfolio::Bid;
use crate::state::SolveState;

pub const SIDE_DELAY: Parameter = Parameter::real(
    "side_delay",
    1.0,
    0.0..=1000.0,
    "Work before the side methods start, as a multiple of that of a usual root LP",
);
pub const SIDE_SHARE: Parameter = Parameter::real(
    "side_share",
    0.5,
    0.0..=0.99,
    "The side methods' share of the work while the gap is above one bin or the root LP is overdue",
);
pub const SIDE_SHARE_LAST: Parameter =
    Parameter::real("side_share_last", 0.04, 0.0..=0.99, "Their share of the work at other times");
pub const MANY_TYPES: Parameter = Parameter::whole(
    "many_types",
    1100,
    0..=4000,
    "Number of lengths above which the side methods go before the root LP",
);
pub const COVER_SHARE: Parameter = Parameter::real(
    "cover_share",
    0.04,
    0.0..=1e6,
    "Work for each way to make a pool, and for each other search, as a multiple of the tree's",
);

/// Roughly the ticks of a root LP that goes well: a fixed part, and one for each pair of lengths.
const LP_TICKS: u64 = 20_000_000;
const LP_TICKS_PER_PAIR: u64 = 600;
/// The side methods wait for such an LP, but no longer than this.
const LONGEST_DELAY: u64 = 200_000_000;
/// The weights of the side methods that apply to an instance add up to about this.
const SIDE_WEIGHTS: f64 = 6.0;
/// A side method's first turn has these ticks for each unit of its weight.
const FIRST_TURN: u64 = 500_000;
/// The ticks of the first try to list patterns, for each length.
const FIRST_LISTING: u64 = 2000;
/// Where the spare room is tight, pools are short and get this multiple of their share.
const TIGHT_BOOST: f64 = 20.0;
const POOL_PATIENCE: u64 = 100_000_000;

pub fn usual_lp_ticks(run: &SolveState) -> u64 {
    LP_TICKS + LP_TICKS_PER_PAIR * (run.instance.types().len() as u64).pow(2)
}

/// Whether the side methods go before the root LP.
pub fn has_many_types(run: &SolveState) -> bool {
    run.instance.types().len() as u64 > run.values.whole(&MANY_TYPES)
}

/// The bid of a side method: one for instances on which the LP is slow or the tree the wrong tool.
/// Each turn is as long as the `spent` ticks of all before it.
pub fn side_bid(run: &SolveState, weight: u64, spent: u64) -> Bid {
    let lp_ticks = usual_lp_ticks(run);
    // Branch-and-price is at its best on the last bin of the gap, once it has its root.
    let is_overdue = run.board.root.is_none() && (has_many_types(run) || run.spent > 3 * lp_ticks);
    let share =
        run.values.real(if is_overdue || run.gap() > 1 { &SIDE_SHARE } else { &SIDE_SHARE_LAST });
    let delay = run.values.real(&SIDE_DELAY) * lp_ticks.min(LONGEST_DELAY) as f64;
    Bid {
        price: spent.max(FIRST_TURN * weight),
        wait: if has_many_types(run) { 0 } else { delay as u64 },
        ..Bid::share(share / (1.0 - share) * weight as f64 / SIDE_WEIGHTS)
    }
}

impl Bid {
    /// For a side method that seldom applies, and is then likely to beat the LP.
    pub fn sooner(self) -> Self {
        Self { wait: self.wait / 4, ..self }
    }
}

/// The bid of a method that makes or searches a pool by LPs.
pub fn lp_bid(run: &SolveState, price: u64) -> Bid {
    Bid { price, patience: POOL_PATIENCE, ..Bid::share(run.values.real(&COVER_SHARE)) }
}

/// The bid of one that needs no LP.
pub fn cover_bid(run: &SolveState, price: u64) -> Bid {
    let bid = lp_bid(run, price);
    Bid { share: bid.share * if is_tight(run) { TIGHT_BOOST } else { 1.0 }, ..bid }
}

/// The same for one whose tries start afresh, each with twice the ticks of the last.
pub fn listing_bid(run: &SolveState, last_ticks: u64) -> Bid {
    cover_bid(run, (2 * last_ticks).max(FIRST_LISTING * run.instance.types().len() as u64))
}
