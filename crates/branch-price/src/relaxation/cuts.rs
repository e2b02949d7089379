//! Rounds of cutting planes.

use super::generation::{Relaxed, relax, relax_again};
use super::rounding::round;
use super::{lattice, subset_row};
use crate::node::Node;
use crate::state::{SolveState, Switch};

/// A cut with this much slack is dropped.
pub const IDLE_SLACK: f64 = 0.1;

/// Adds cuts to a node, and says whether it found any.
type Separator = fn(&mut SolveState, &mut Node) -> bool;
pub const SEPARATORS: [(Switch, Separator); 2] =
    [(subset_row::SUBSET_ROW, subset_row::separate), (lattice::LATTICE, lattice::separate)];

/// Solves a node's LP and strengthens it with up to `rounds` rounds of cuts.
pub fn tighten(run: &mut SolveState, node: &mut Node, mut rounds: u64) -> Relaxed {
    let mut relaxed = relax(run, node);
    while matches!(relaxed, Relaxed::Open) {
        round(run, node);
        node.cuts.retain(|cut| cut.slack.is_none_or(|slack| slack < IDLE_SLACK));
        let cut_off = |(switch, separate): (Switch, Separator)| {
            let mut added = false;
            run.attempt(switch, |run| {
                added = !run.over() && separate(run, node);
                if added {
                    relaxed = relax_again(run, node);
                }
                matches!(relaxed, Relaxed::Refuted(_))
            });
            added
        };
        if rounds == 0 || !SEPARATORS.into_iter().any(cut_off) {
            break;
        }
        rounds -= 1;
    }
    relaxed
}
