//! The two local searches of `modern`, started from the run's best packing and its dual values.

use cutbench_solver::{Cut, Standing};

use super::rest::has_full_bins;
use super::{Method, Prices};
use crate::parameters::REPACK_FIRST;
use crate::run::SolveState;
use crate::switches::Switch;

/// With more lengths, the searches would find no bins to move.
const MOST_TYPES: usize = 100_000;
/// The search before the LP is worth this many ticks for each pair of lengths.
const TICKS_PER_PAIR: u64 = 80;

/// Where bins hold many items, a short local search often saves the LP altogether.
pub fn before_lp(run: &mut SolveState) {
    let types = run.instance.types().len() as u64;
    let ticks = run.values.whole(&REPACK_FIRST).min(TICKS_PER_PAIR * types * types);
    if ticks > 0 && has_full_bins(run) && !run.over() {
        run.attempt(Switch::Repack, |run| {
            let before = run.best.bins();
            Repack::default().turn(run, ticks, &mut None);
            run.best.bins() < before
        });
    }
}

#[derive(Default)]
pub struct Repack(Option<(Standing, Vec<Box<dyn Cut>>)>);

impl Method for Repack {
    fn turn(&mut self, run: &mut SolveState, ticks: u64, prices: &mut Prices) -> bool {
        let (instance, types) = (run.instance, run.instance.types().len());
        if types > MOST_TYPES {
            return false;
        }
        // Each search walks on from its own packing, until another method overtakes it.
        self.0.take_if(|(standing, _)| standing.bins() > run.best.bins());
        let (standing, searches) = self.0.get_or_insert_with(|| {
            let mut standing = Standing::new(instance.clone());
            standing.offer(run.best.clone());
            run.budget.spend(200 * types as u64);
            let cuts = cutbench_modern::cuts();
            let named = |name| cuts.iter().find(|cut| cut.name == name);
            let searches = ["repack", "slack"].into_iter().filter_map(named);
            (standing, searches.map(|cut| cut.build(instance)).collect())
        });
        standing.prove(run.bound());
        let weight = |share: f64| (share * f64::from(Standing::BIN_WEIGHT)) as u32;
        if let Some(prices) = prices {
            standing.set_weights(prices.iter().map(|&price| weight(price)));
        } else if let Some(duals) = &run.certificate {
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
        run.budget.work() - start >= ticks / 2
    }
}
