//! The two local searches of `modern`, started from the run's best packing and its dual values.

use cutbench_solver::{Cut, Parameter, Standing};

use super::common::{has_full_bins, side_bid};
use crate::portfolio::{Bid, Method, MethodSpec, once};
use crate::state::{SolveState, Switch};

const REPACK: Switch = Switch {
    name: "repack",
    summary: "Improve the best packing by the local searches of `modern`.",
};
const REPACK_FIRST: Parameter = Parameter::whole(
    "repack_first",
    3_000_000,
    0..=1 << 40,
    "Most work of the local search before the LP, where bins hold many items",
);

pub const METHOD: MethodSpec = MethodSpec {
    title: "local search",
    switch: Some(REPACK),
    switches: &[REPACK],
    parameters: &[REPACK_FIRST],
    start: |run| (run.instance.types().len() <= MOST_TYPES).then(|| Box::<Repack>::default() as _),
    ..MethodSpec::USUAL
};
/// Where bins hold many items, a short local search often saves the LP altogether.
pub const AT_FIRST: MethodSpec =
    MethodSpec { switches: &[], parameters: &[], start: |_| once(before_lp), ..METHOD };

/// With more lengths, the searches would find no bins to move.
const MOST_TYPES: usize = 100_000;
/// The search before the LP is worth this many ticks for each pair of lengths.
const TICKS_PER_PAIR: u64 = 80;

fn before_lp(run: &mut SolveState) {
    let types = run.instance.types().len();
    let ticks = run.values.whole(&REPACK_FIRST).min(TICKS_PER_PAIR * (types as u64).pow(2));
    if ticks > 0 && types <= MOST_TYPES && has_full_bins(run) {
        run.turn_ends = run.budget.work() + ticks;
        Repack::default().turn(run);
    }
}

#[derive(Default)]
struct Repack {
    searches: Option<(Standing, Vec<Box<dyn Cut>>)>,
    spent: u64,
    is_stuck: bool,
}

impl Method for Repack {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        (!self.is_stuck).then(|| side_bid(run, 1, self.spent))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let (instance, ticks) = (&*run.instance.clone(), run.ticks_left());
        let types = instance.types().len();
        // Each search walks on from its own packing, until another method overtakes it.
        self.searches.take_if(|(standing, _)| standing.bins() > run.best.bins());
        let (standing, searches) = self.searches.get_or_insert_with(|| {
            let mut standing = Standing::new(instance.clone());
            standing.offer(run.best.clone());
            run.budget.spend(200 * types as u64);
            let cuts = cutbench_modern::cuts();
            let named = |name| cuts.iter().find(|cut| cut.name == name);
            let searches = ["repack", "slack"].into_iter().filter_map(named);
            (standing, searches.map(|cut| cut.build(instance)).collect())
        });
        standing.prove(run.aim());
        let weight = |share: f64| (share * f64::from(Standing::BIN_WEIGHT)) as u32;
        if let Some(prices) = &run.board.grid_prices {
            standing.set_weights(prices.iter().map(|&price| weight(price)));
        } else {
            let duals = run.proven.certificate();
            let shares = duals.values.iter().map(|&value| value as f64 / duals.bin_value as f64);
            standing.set_weights(shares.map(weight));
        }
        let start = run.budget.work();
        for search in searches {
            let mut budget = run.budget.request_within(ticks / 2).budget();
            search.assist(standing, &mut budget);
            run.budget.spend(budget.work());
        }
        if standing.bins() < run.best.bins() {
            run.offer(standing.packing().clone());
        }
        // They return at once from a packing that has too many different bins for them.
        self.is_stuck = run.budget.work() - start < ticks / 2;
        self.spent += run.budget.work() - start;
        false
    }
}
