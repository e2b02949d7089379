//! The search's way to the first packing with a given number of bins.
//!
//! The search exhausts every child that cannot lead to such a packing, and never returns from
//! the first that can. The oracle tells the two apart, and the former are probed.

use cutbench_solver::{Instance, Solver, Step};

use super::probes::{Prober, Sample};
use super::{Predictor, ROUGH, patience};

/// The share of the work found on the way that following it may cost.
const SHARE: f64 = 0.05;

/// The ticks that may be spent before any work is found, and on one call of the oracle.
pub(super) struct Effort {
    pub least: f64,
    pub per_call: f64,
}

pub(super) struct Way {
    /// The subtrees passed so far.
    passed: Sample,
    has_arrived: bool,
}

impl Way {
    /// A total that is likely to be exceeded: the subtrees were probed only roughly.
    pub fn low(&self, of: fn(&Sample) -> f64) -> f64 {
        of(&self.passed) / 20.0
    }

    /// The likely total of a counter, given its total over the whole tree.
    pub fn likely(&self, of: fn(&Sample) -> f64, whole: f64) -> f64 {
        let passed = of(&self.passed);
        let between = (passed.max(1.0) * whole).sqrt();
        if self.has_arrived { passed } else { between.max(passed) }
    }
}

pub(super) fn follow(run: &mut Predictor, oracle: &dyn Solver, bins: u64, effort: Effort) -> Way {
    let start = run.cost;
    let (mut cursor, most) = run.cursor(bins + 1);
    let mut way = Way { passed: Sample::default(), has_arrived: false };
    let allowed = |way: &Way| (SHARE * way.passed.work).max(effort.least).min(most as f64) as u64;
    while run.cost - start <= allowed(&way) {
        let (nodes, work) = (cursor.nodes(), cursor.work());
        let step = cursor.next_child();
        way.passed.nodes += (cursor.nodes() - nodes) as f64;
        way.passed.work += (cursor.work() - work) as f64;
        run.cost += cursor.work() - work;
        way.has_arrived = step == Step::Packed;
        let (items, left) = (cursor.node().items(), cursor.node().cutoff());
        let rest = Instance::new(items.capacity(), items.iter().map(|it| (it.length, it.demand)));
        let (Step::Descended, Ok(rest)) = (step, rest) else { break };
        let answer = run.solve(oracle, &rest, effort.per_call);
        if answer.lower_bound >= left {
            let mut dead_end = Prober::new(&mut cursor, patience(most, left));
            dead_end.refine(ROUGH, most);
            way.passed.nodes += dead_end.total.nodes;
            way.passed.work += dead_end.total.work;
            run.cost += dead_end.cost();
            cursor.leave();
        } else if answer.packing.bins() >= left {
            break;
        }
    }
    way
}
