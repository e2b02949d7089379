//! A dual feasible function fitted to the instance.
//!
//! Give each length any weight, and let `heaviest` be the most weight that fits in a bin. Then
//! `ceil(total weight / heaviest)` bins are needed. The weights also give a second reserve: the
//! bins of a better packing may fall short of `heaviest` by only so much in all, and a column that
//! cannot get heavy enough is dropped.
//!
//! The best weights are the duals of the Gilmore-Gomory linear program. `fit` approaches them
//! without solving it, and `knapsack` finds `heaviest` exactly, so the bound holds however poor
//! the fit is.

mod fit;
mod knapsack;

use cutbench_solver::{Budget, Column, Cut, Hook, Node, Pick, Setup, Standing};

use crate::parameters::{WEIGHTS_PATIENCE, WEIGHTS_SWEEPS};
use fit::{FULL, Fit};
use knapsack::Knapsack;

/// Weights, and what the knapsack says of them.
#[derive(Default)]
struct Weighing {
    weights: Vec<i32>,
    table: Vec<i32>,
    total: i64,
    heaviest: i64,
}

#[derive(Default)]
pub struct Weights {
    fitting: Option<(Fit, Knapsack)>,
    /// The fitting ends after this many rounds without progress, and as many again as led up to it.
    patience: u64,
    sweeps: u64,
    rounds: u64,
    /// The latest round that raised the bound noticeably.
    progress: u64,
    trial: Weighing,
    /// The best weights so far, if they beat the lengths themselves.
    best: Option<Weighing>,
    /// The length of each type, and the type of each slot of the search.
    lengths: Vec<u64>,
    kinds: Vec<usize>,
    /// A node and the weight outside its closed bins.
    unpacked: Option<(u64, i64)>,
}

impl Cut for Weights {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Assist, Hook::Bound, Hook::Drop]
    }

    fn bound(&mut self, node: &Node, budget: &mut Budget) -> u64 {
        let unpacked = self.weigh_node(node, &[], budget);
        self.best.as_ref().map_or(0, |best| (unpacked as u64).div_ceil(best.heaviest as u64))
    }

    fn drops(&mut self, node: &Node, column: &Column, budget: &mut Budget) -> bool {
        let unpacked = self.weigh_node(node, column.picks, budget);
        let (Some(best), Some((_, knapsack))) = (&self.best, &self.fitting) else { return false };
        budget.spend(2 + column.picks.len() as u64);
        let picks = column.picks.iter();
        let held: i64 = picks.map(|pick| self.weight(best, pick.slot) * pick.copies as i64).sum();
        let most = held + knapsack.most(&best.table, self.kinds[column.next], column.room);
        unpacked - most > (node.cutoff() as i64 - 2) * best.heaviest
    }

    fn assist(&mut self, standing: &mut Standing, budget: &mut Budget) {
        if self.rounds == 0 {
            self.rounds = 1;
            self.fitting =
                Knapsack::new(standing.instance()).map(|knapsack| (Fit::new(standing), knapsack));
        }
        // Most instances are settled before a large table would be filled once.
        let cells = self.fitting.as_ref().map(|(_, knapsack)| knapsack.cells() as u64);
        if cells.is_none_or(|cells| budget.work() < cells) {
            return;
        }
        while self.rounds < 2 * self.progress + self.patience && !standing.turn_is_over(budget) {
            self.rounds += 1;
            self.round(standing, budget);
        }
    }
}

impl Weights {
    pub fn new(Setup { values, .. }: &Setup) -> Self {
        Self {
            patience: values.whole(&WEIGHTS_PATIENCE),
            sweeps: values.whole(&WEIGHTS_SWEEPS),
            ..Self::default()
        }
    }

    /// Improves the weights once, and keeps them if they prove more than any before.
    fn round(&mut self, standing: &mut Standing, budget: &mut Budget) {
        let Some((fit, knapsack)) = &mut self.fitting else { return };
        let (instance, trial) = (standing.instance(), &mut self.trial);
        fit.advance(self.sweeps, &mut trial.weights, budget);
        knapsack.solve(&trial.weights, &mut trial.table, budget);
        let overweight = (FULL + (FULL >> 20)) as i32;
        knapsack
            .heavy_bins(&trial.weights, &trial.table, overweight, budget, |bin| fit.watch(bin, 0));
        let weighted = instance.types().iter().zip(&trial.weights);
        trial.total = weighted.map(|(kind, &weight)| kind.demand as i64 * i64::from(weight)).sum();
        trial.heaviest = knapsack.most(&trial.table, 0, instance.capacity()).max(1);

        // Bins in units of 2^-24. Less than 2^-12 of a bin is no progress.
        let fine = |total: i64, bin: i64| (i128::from(total) << 24) / i128::from(bin);
        let before = match &self.best {
            Some(best) => fine(best.total, best.heaviest),
            None => fine(instance.total_length() as i64, instance.capacity() as i64),
        };
        let gain = fine(trial.total, trial.heaviest) - before;
        if gain >> 12 > 0 {
            self.progress = self.rounds;
        }
        if gain > 0 {
            if self.lengths.is_empty() {
                self.lengths.extend(instance.types().iter().map(|kind| kind.length));
            }
            standing.prove((trial.total as u64).div_ceil(trial.heaviest as u64));
            standing.set_weights(trial.weights.iter().map(|&weight| weight as u32));
            std::mem::swap(self.best.get_or_insert_default(), trial);
            self.unpacked = None;
        }
    }

    fn weight(&self, weighing: &Weighing, slot: usize) -> i64 {
        weighing.weights[self.kinds[slot]].into()
    }

    /// The weight of the node's items, given those that are in its open column.
    fn weigh_node(&mut self, node: &Node, picks: &[Pick], budget: &mut Budget) -> i64 {
        let Some(best) = &self.best else { return 0 };
        if let Some((_, weight)) = self.unpacked.filter(|&(id, _)| id == node.id()) {
            return weight;
        }
        let items = node.items();
        if self.kinds.is_empty() {
            let kind = |slot| self.lengths.partition_point(|&length| length > items.length(slot));
            self.kinds = (0..=items.end()).map(kind).collect();
        }
        let outside = items.slots().map(|slot| (slot, items.left(slot)));
        let mut weight = 0;
        for (slot, copies) in outside.chain(picks.iter().map(|pick| (pick.slot, pick.copies))) {
            weight += self.weight(best, slot) * copies as i64;
            budget.spend(1);
        }
        debug_assert!((0..=best.total).contains(&weight), "a node has a part of the root's items");
        self.unpacked = Some((node.id(), weight));
        weight
    }
}
