//! The effort of a search, estimated before it runs.

mod probes;
mod route;

use std::time::{Duration, Instant};

use cutbench_solver::{Cursor, CutSpec, Hook, Instance, Limits, Outcome, Search, Solver};

use probes::{Prober, Sample};

/// The widths of a rough sample, and of one beyond which the order of magnitude hardly changes.
const ROUGH: f64 = 3.0;
const FINE: f64 = 256.0;
/// The most ticks for one cursor, for one call of the oracle, and for a trial run.
const MAX_SAMPLING: u64 = 400_000_000;
const MAX_ORACLE: f64 = 200e6;
const MAX_TRIAL: f64 = 300e3;
/// The shares of the tree's work for the oracle and for the trial run.
const ORACLE_SHARE: f64 = 0.03;
const TRIAL_SHARE: f64 = 0.003;
/// A tree with fewer nodes than this is simply searched.
const SMALL_TREE: f64 = 3000.0;
/// A narrow sample tends to miss the few subtrees that hold most nodes, and would then starve the
/// wider ones. So those may always cost as much as this many nodes, and the oracle half of it.
const LEAST_NODES: f64 = 4000.0;

/// How far the range reaches above a trial run that outlasted the estimate.
const REFUTED: f64 = 1000.0;

/// How a search comes to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The root or a short trial run settled the instance, so the counters are exact.
    Settled,
    /// The first packing is optimal, and the whole tree is searched to prove it.
    Proof,
    /// A better packing must be found, and then proven optimal.
    PackingThenProof,
    /// It stops on finding a packing that meets the root's bound.
    Packing,
    /// Too little is known about the optimum to tell.
    Unknown,
}

/// A likely value within a range.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The low end.
    pub low: f64,
    /// The estimate.
    pub likely: f64,
    /// The high end.
    pub high: f64,
}

impl Estimate {
    fn around(likely: f64, factor: f64) -> Self {
        Self { low: likely / factor, likely, high: likely * factor }
    }

    /// All three values times a factor.
    pub fn times(self, factor: f64) -> Self {
        Self { low: self.low * factor, likely: self.likely * factor, high: self.high * factor }
    }

    fn at_least(self, floor: f64) -> Self {
        let [low, likely, high] = [self.low, self.likely, self.high].map(|it| it.max(floor));
        Self { low, likely, high }
    }
}

/// What [`predict`] expects of a search. Only the times differ from one call to the next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// How the search ends.
    pub ending: Ending,
    /// The lower bound at its root.
    pub root_bound: u64,
    /// Its nodes.
    pub nodes: Estimate,
    /// Its work.
    pub work: Estimate,
    /// The seconds that a tick took during the prediction.
    pub seconds_per_tick: f64,
    /// Whether the tree was too large even to probe, so that the figures are too low.
    pub is_partial: bool,
    /// Whether the variant has heuristics or a memo, which the probes do not see.
    pub has_unseen_help: bool,
    /// All the work that the prediction spent.
    pub cost: u64,
    /// All the time that it spent.
    pub elapsed: Duration,
}

impl Prediction {
    /// Whether the search is of the kind that can be predicted.
    pub fn is_reliable(&self) -> bool {
        self.ending == Ending::Settled
            || self.ending == Ending::Proof && !self.is_partial && !self.has_unseen_help
    }
}

/// Predicts the search with these cuts, for a small share of its cost and within the limits.
/// `oracle` is any exact solver; it is asked, briefly, whether the first packing is optimal.
pub fn predict(
    instance: &Instance,
    cuts: &[CutSpec],
    oracle: &dyn Solver,
    limits: &Limits,
) -> Prediction {
    let search = Search::new(cuts);
    let mut run = Predictor { instance, search: &search, limits, start: Instant::now(), cost: 0 };
    let root = search.root(instance, limits);
    run.cost += root.work;
    if root.is_optimal() {
        return run.settled(&root, &root, run.start.elapsed());
    }
    let first = root.packing.bins();
    let (mut cursor, most) = run.cursor(first);
    let mut tree = Prober::new(&mut cursor, patience(most, first));
    tree.refine(ROUGH, most);
    let rough_cost = tree.cost();
    run.cost += rough_cost;
    let rough_work = tree.total.work + root.work as f64;

    let trial_start = Instant::now();
    let trial = match tree.total.nodes < SMALL_TREE {
        true => run.solve(&search, instance, (4.0 * rough_work).min(10.0 * MAX_TRIAL)),
        false => run.solve(&search, instance, (TRIAL_SHARE * rough_work).min(MAX_TRIAL)),
    };
    if trial.is_optimal() {
        return run.settled(&root, &trial, trial_start.elapsed());
    }
    tree.least = LEAST_NODES * tree.ticks_per_node();
    let oracle_work = (ORACLE_SHARE * rough_work).max(tree.least / 2.0).min(MAX_ORACLE);
    let oracle_start = Instant::now();
    let known = run.solve(oracle, instance, oracle_work);
    let oracle_time = oracle_start.elapsed();
    let best = known.packing.bins().min(trial.packing.bins());
    let best = best.min(first - u64::from(tree.total.packings > 0.0));
    let ending = match best {
        _ if best <= root.lower_bound => Ending::Packing,
        _ if best > known.lower_bound => Ending::Unknown,
        _ if best == first => Ending::Proof,
        _ => Ending::PackingThenProof,
    };
    if best == first {
        tree.refine(FINE, run.allow(most).work.unwrap_or(most));
        run.cost += tree.cost() - rough_cost;
    }
    // The oracle's ticks are of another kind.
    let seconds_per_tick =
        (run.start.elapsed() - oracle_time).as_secs_f64() / (run.cost - known.work).max(1) as f64;

    let (mut way, mut proof) = (None, None);
    if best < trial.packing.bins() {
        let effort = route::Effort {
            least: oracle_work.min(6.0 * known.work as f64),
            per_call: oracle_work,
        };
        way = Some(route::follow(&mut run, oracle, best, effort));
    }
    if best < first && ending != Ending::Packing {
        let (mut cursor, most) = run.cursor(best);
        let mut last = Prober::new(&mut cursor, patience(most, best));
        last.refine(FINE, most);
        run.cost += last.cost();
        proof = Some((last.total, last.spread()));
    }
    let estimate = |of: fn(&Sample) -> f64| {
        let whole = Estimate::around(of(&tree.total), tree.spread());
        let last =
            proof.map_or(Estimate::around(0.0, 1.0), |(it, by)| Estimate::around(of(&it), by));
        let finding = way.as_ref().map_or(0.0, |way| way.likely(of, whole.likely));
        let (low, likely, high) = match (ending, &way) {
            (Ending::Unknown, _) if best == first => (0.0, whole.likely, whole.high),
            _ if best == first => return whole,
            (Ending::PackingThenProof, None) => return last,
            (Ending::PackingThenProof, _) => (last.low, last.likely + finding, whole.high),
            (Ending::Packing, Some(way)) => (way.low(of), finding, whole.high),
            _ => (0.0, last.likely + finding, whole.high),
        };
        Estimate { low, likely, high: high.max(likely * tree.spread()) }
    };
    let hooks: Vec<Hook> =
        cuts.iter().flat_map(|cut| cut.build(instance).hooks()).copied().collect();
    // Each heuristic gets as much work as the tree.
    let workers = 1 + hooks.iter().filter(|&&hook| hook == Hook::Assist).count();
    let has_unseen_help = workers > 1 || hooks.contains(&Hook::Failed);
    let bounded = |mut estimate: Estimate, floor: u64| {
        estimate.low = if has_unseen_help { 0.0 } else { estimate.low };
        // A trial run that outlasts the estimate shows that the samples missed most of the tree.
        let margin = if floor as f64 >= estimate.likely { REFUTED } else { tree.spread() };
        estimate.high = estimate.high.max(margin * floor as f64);
        estimate.at_least(floor as f64)
    };
    Prediction {
        ending,
        root_bound: root.lower_bound,
        nodes: bounded(estimate(|sample| sample.nodes), trial.nodes),
        work: bounded(estimate(|sample| sample.work).times(workers as f64), trial.work),
        seconds_per_tick,
        is_partial: tree.total.is_partial,
        has_unseen_help,
        cost: run.cost,
        elapsed: run.start.elapsed(),
    }
}

/// The ticks that one node of a probe may take, so that the probe can reach some depth.
fn patience(work: u64, bins: u64) -> u64 {
    work / bins.clamp(2, 32)
}

/// A prediction in progress.
struct Predictor<'a> {
    instance: &'a Instance,
    search: &'a Search,
    limits: &'a Limits,
    start: Instant,
    cost: u64,
}

impl Predictor<'_> {
    /// What is left of the limits, with at most this much work.
    fn allow(&self, work: u64) -> Limits {
        let left = self.limits.work.map_or(work, |limit| limit.saturating_sub(self.cost));
        let mut limits = self.limits.with_work(work.min(left));
        limits.time = limits.time.map(|time| time.saturating_sub(self.start.elapsed()));
        limits
    }

    fn solve(&mut self, solver: &dyn Solver, instance: &Instance, work: f64) -> Outcome {
        let outcome = solver.solve(instance, &self.allow(work as u64));
        self.cost += outcome.work;
        outcome
    }

    fn settled(&self, root: &Outcome, outcome: &Outcome, time: Duration) -> Prediction {
        Prediction {
            ending: Ending::Settled,
            root_bound: root.lower_bound,
            nodes: Estimate::around(outcome.nodes as f64, 1.0),
            work: Estimate::around(outcome.work as f64, 1.0),
            seconds_per_tick: time.as_secs_f64() / outcome.work.max(1) as f64,
            is_partial: false,
            has_unseen_help: false,
            cost: self.cost,
            elapsed: self.start.elapsed(),
        }
    }

    /// A cursor for this incumbent, and the work at which it stops.
    fn cursor(&mut self, incumbent: u64) -> (Cursor, u64) {
        let limits = self.allow(MAX_SAMPLING);
        let cursor = self.search.cursor(self.instance, incumbent, &limits);
        self.cost += cursor.work();
        (cursor, limits.work.unwrap_or(MAX_SAMPLING))
    }
}
