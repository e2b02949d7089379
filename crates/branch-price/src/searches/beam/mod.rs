//! A beam search for a rare cover, led by belief propagation.
//!
//! Each state branches on the item whose column is surest. A child is worth its parent's estimated
//! number of covers times the chance of its column, and only the best children of a level are
//! judged. So a wider beam also tries more columns for each item.

pub mod belief;
pub mod lanes;

use std::collections::BTreeSet;

use belief::{Batch, Beliefs, MOST_SLOTS, Start};
use cutbench_solver::Budget;
use lanes::{LANES, exp, ln};

use super::exact_cover::Covered;
use crate::kernel::Isa;
use crate::pool::residual::{Graph, Residual, ones};
use crate::random::Random;

/// The most bytes in the states of two levels.
const MOST_BYTES: u64 = 384 << 20;
/// The root gets this many rounds, of as many sweeps each.
const ROOT_ROUNDS: u64 = 12;

/// The parameters of the beam.
#[derive(Clone, Copy)]
pub struct Settings {
    pub sweeps: u64,
    pub damping: f32,
    /// How far chance moves an item's certainty.
    pub noise: f32,
}

/// A judged state.
struct State {
    residual: Residual,
    beliefs: Beliefs,
}

/// A child that has not been built: its worth, its parent and its column.
type Offspring = (f32, u32, u32);

/// One search from the root, between two of its levels.
pub struct Descent {
    pub width: usize,
    parents: Vec<State>,
    /// Each after the place of its parent.
    children: Vec<(u32, Residual)>,
    /// Whether the width has ever left a child out.
    was_narrow: bool,
}

/// The searches over one pool.
pub struct Beam {
    isa: Isa,
    settings: Settings,
    batch: Batch,
    /// A cover counts less by `e` to this power for using up all of its allowance.
    pressure: f32,
    weights: Vec<f32>,
    /// A random number for each column, which adds up those of its items.
    keys: Vec<u64>,
    /// The logarithm of the factorial of each number up to the largest demand.
    log_factorials: Vec<f32>,
    root: State,
}

impl Beam {
    /// Settles the beliefs at the root, unless the columns are too long for that.
    pub fn new(
        (graph, root): (&Graph, &Residual),
        (isa, settings): (Isa, Settings),
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Self> {
        let item_keys: Vec<u64> = root.left.iter().map(|_| random.bits()).collect();
        let mut keys = Vec::new();
        for column in &graph.pool.columns {
            let slots: u64 = column.pattern.iter().map(|entry| entry.1).sum();
            (slots <= MOST_SLOTS as u64).then_some(())?;
            let parts = column.pattern.iter().map(|&(item, n)| item_keys[item].wrapping_mul(n));
            keys.push(parts.fold(0, u64::wrapping_add));
        }
        let mut log_factorials = vec![0.0];
        for count in 1..=root.left.iter().max().map_or(0, |&most| most as usize) {
            log_factorials.push(log_factorials[count - 1] + ln(count as f32));
        }
        budget.spend(5 * (graph.size() + log_factorials.len() as u64));
        let root = State { residual: root.clone(), beliefs: Beliefs::flat(root) };
        let (batch, weights, pressure) = (Batch::default(), vec![1.0; keys.len()], 0.0);
        let mut beam = Self { isa, settings, batch, pressure, weights, keys, log_factorials, root };
        beam.settle_root(graph, budget);
        Some(beam)
    }

    /// Finds by bisection the pressure under which a typical cover just keeps to the allowance.
    fn settle_root(&mut self, graph: &Graph, budget: &mut Budget) {
        let (mut low, mut high) = (-2.0, ln(8.0 * graph.pool.bins.max(1) as f32));
        for _ in 0..ROOT_ROUNDS {
            if budget.exhausted() {
                return;
            }
            let middle = (low + high) / 2.0;
            self.pressure = exp(middle);
            let columns = 0..self.weights.len() as u32;
            self.weights = columns.map(|at| exp(-self.pressure * graph.burden(at))).collect();
            let State { residual, beliefs } = &mut self.root;
            let (start, effort) =
                ([(&*residual, &residual.live[..], &*beliefs)], (ROOT_ROUNDS, 0.5));
            budget.spend(self.batch.propagate(self.isa, (graph, &self.weights), &start, effort));
            *beliefs = self.batch.beliefs(0, residual);
            let burdens = ones(&residual.live).map(|at| self.batch.bins(0, at) * graph.burden(at));
            let too_heavy = burdens.sum::<f32>() > residual.allowance(graph);
            (low, high) = if too_heavy { (middle, high) } else { (low, middle) };
        }
    }

    /// The widest beam that fits in memory.
    fn widest(&self, graph: &Graph) -> usize {
        let state = 300 + 5 * self.keys.len() + 12 * self.root.residual.left.len();
        (MOST_BYTES / 2 / (state as u64 + 8 * graph.pool.bins)).max(1) as usize
    }

    /// A search of this width, or of the widest that fits in memory.
    pub fn descent(&self, graph: &Graph, width: usize) -> Descent {
        let State { residual, beliefs } = &self.root;
        Descent {
            width: width.min(self.widest(graph)),
            parents: vec![State { residual: residual.clone(), beliefs: beliefs.clone() }],
            children: vec![(0, residual.clone())],
            was_narrow: false,
        }
    }

    /// Goes one level down, and says how the search ended if it did. `Never` means that a wider
    /// one would try nothing more.
    pub fn step(
        &mut self,
        graph: &Graph,
        descent: &mut Descent,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Option<Covered> {
        let Descent { width, parents, children, was_narrow } = descent;
        if children.is_empty() {
            return Some(if *was_narrow { Covered::Unknown } else { Covered::Never });
        } else if let Some(at) = children.iter().position(|child| child.1.is_cover()) {
            return Some(Covered::Found(children.swap_remove(at).1.taken));
        }
        let (mut candidates, mut beliefs) = (Vec::new(), Vec::new());
        let effort = (self.settings.sweeps, self.settings.damping);
        for batch in children.chunks(LANES) {
            if budget.exhausted() {
                return Some(Covered::Unknown);
            }
            let starts = Vec::<Start>::from_iter(batch.iter().map(|(parent, child)| {
                let parent: &State = &parents[*parent as usize];
                (child, &parent.residual.live[..], &parent.beliefs)
            }));
            budget.spend(self.batch.propagate(self.isa, (graph, &self.weights), &starts, effort));
            for (lane, (_, child)) in batch.iter().enumerate() {
                let branches = self.branches(graph, lane, child, random);
                let place = beliefs.len() as u32;
                candidates.extend(branches.map(|(worth, column)| (worth, place, column)));
                beliefs.push(self.batch.beliefs(lane, child));
            }
        }
        let judged = children.drain(..).zip(beliefs);
        *parents = judged.map(|((_, residual), beliefs)| State { residual, beliefs }).collect();
        *children = self.best_children(graph, parents, candidates, *width, budget);
        *was_narrow |= children.len() == *width;
        None
    }

    /// The columns of the surest item of the state in a lane, each after the worth of its child.
    fn branches(
        &self,
        graph: &Graph,
        lane: usize,
        state: &Residual,
        random: &mut Random,
    ) -> impl Iterator<Item = (f32, u32)> {
        let mut worth = self.batch.log_covers(lane) + self.pressure * state.allowance(graph);
        let (mut surest, mut item, noise) = (-1.0, 0, self.settings.noise);
        for (index, (certainty, &left)) in self.batch.certainties(lane).zip(&state.left).enumerate()
        {
            worth -= self.log_factorials[left as usize];
            if certainty + noise > surest && left > 0 {
                let certainty = certainty + noise * random.unit() as f32;
                (surest, item) =
                    if certainty > surest { (certainty, index) } else { (surest, item) };
            }
        }
        let bins = move |column| self.batch.bins(lane, column);
        let total: f32 = state.columns_of(graph, item).map(bins).sum();
        state.columns_of(graph, item).map(move |column| (worth + ln(bins(column) / total), column))
    }

    /// Builds the best `width` children that differ and survive propagation, each after its parent.
    fn best_children(
        &self,
        graph: &Graph,
        parents: &[State],
        mut candidates: Vec<Offspring>,
        width: usize,
        budget: &mut Budget,
    ) -> Vec<(u32, Residual)> {
        budget.spend(60 * candidates.len() as u64);
        candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut children, mut seen) = (Vec::new(), BTreeSet::new());
        for (_, parent, column) in candidates {
            if children.len() == width || budget.exhausted() {
                break;
            }
            let mut child = parents[parent as usize].residual.clone();
            let mut work = 2 * child.size();
            if child.take(graph, column, &mut work) {
                let keys = child.taken.iter().map(|&column| self.keys[column as usize]);
                if seen.insert((keys.fold(0, u64::wrapping_add), child.taken.len())) {
                    children.push((parent, child));
                }
            }
            budget.spend(work);
        }
        // Close relatives share most of their live columns, so they make cheap batches.
        children.sort_by_key(|child| child.0);
        children
    }
}
