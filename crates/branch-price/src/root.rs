//! The steps up to the root LP. Every bound that they find comes with a certificate.

use cutbench_solver::Packing;

use crate::fill::fill;
use crate::generation::{Goal, relax};
use crate::master::MAX_TYPES;
use crate::node::Node;
use crate::run::SolveState;
use crate::switches::Switch;
use crate::{bounds, seed};

/// Tries the cheap bounds and the greedy packing, then solves the root LP. Returns the root with
/// its LP solution, unless the run is over before the LP or has too many lengths for one.
pub fn root_bound(run: &mut SolveState) -> Option<Node> {
    if !run.over() {
        run.attempt(Switch::Bounds, bounds::dual_feasible);
    }
    if run.over() {
        return None;
    }
    let mut root = (run.instance.types().len() <= MAX_TYPES).then(|| Node::root(run.instance));
    let mut remember =
        |packing: &Packing| root.iter_mut().for_each(|root| seed::add_packing(root, packing));
    remember(&run.best);
    run.attempt(Switch::Fill, |run| {
        let packing = fill(run, run.instance, run.lower_bound);
        packing.inspect(remember).is_some_and(|packing| run.offer(packing))
    });
    run.log("greedy packings and bounds without an LP");
    run.take_turns(true);
    let mut root = root.filter(|_| !run.over())?;
    run.attempt(Switch::Seed, |run| seed::add_short_patterns(run, &mut root));
    relax(run, &mut root, Goal::Certify);
    run.log(format_args!("root LP ended with {} patterns", root.columns.len()));
    Some(root)
}
