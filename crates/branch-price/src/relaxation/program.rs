//! An LP that is loaded whole, and starts from the duals and the basis of a related one.

use crate::lp::Entry;
use crate::state::SolveState;

/// What an item that is missed, or packed once too often, costs in bins. It caps the duals.
pub const MISS: f64 = 16.0;

/// Costs are shifted by the old duals, so that the LP starts from those whichever of the old basic
/// columns survive.
pub struct Program {
    rhs: Vec<f64>,
    shift: Vec<f64>,
    basis: Vec<usize>,
    columns: usize,
}

pub struct Solution {
    pub duals: Vec<f64>,
    pub objective: f64,
    /// For each column in turn, its value if it is basic.
    pub values: std::vec::IntoIter<Option<f64>>,
}

impl Program {
    /// Starts from each row's right-hand side and old dual.
    pub fn new(run: &mut SolveState, rows: impl Iterator<Item = (u64, f64)>) -> Self {
        let (rhs, shift): (Vec<_>, _) = rows.map(|(rhs, dual)| (rhs as f64, dual)).unzip();
        run.lp.reset(&rhs);
        Self { rhs, shift, basis: Vec::new(), columns: 0 }
    }

    pub fn add(&mut self, run: &mut SolveState, cost: f64, entries: &[Entry], was_basic: bool) {
        let worth: f64 = entries.iter().map(|&(row, entry)| entry * self.shift[row as usize]).sum();
        run.lp.add_column(cost - worth, entries);
        run.budget.spend(20 + 6 * entries.len() as u64);
        self.basis.extend(was_basic.then_some(self.columns));
        self.columns += 1;
    }

    /// Adds a row's two helpers, which raise it and lower it at these costs.
    pub fn add_helpers(
        &mut self,
        run: &mut SolveState,
        row: usize,
        costs: [f64; 2],
        basic: [bool; 2],
    ) {
        self.add(run, costs[0], &[(row as u32, 1.0)], basic[0]);
        self.add(run, costs[1], &[(row as u32, -1.0)], basic[1]);
    }

    pub fn solve(self, run: &mut SolveState) -> Option<Solution> {
        run.lp.suggest_basis(&self.basis, &mut run.budget);
        run.lp.solve(f64::NEG_INFINITY, &mut run.budget).then_some(())?;
        let duals = run.lp.duals().iter().zip(&self.shift).map(|(dual, shift)| dual + shift);
        let duals: Vec<f64> = duals.collect();
        let objective = duals.iter().zip(&self.rhs).map(|(dual, rhs)| dual * rhs).sum();
        let values: Vec<_> = (0..self.columns).map(|column| run.lp.value(column)).collect();
        Some(Solution { duals, objective, values: values.into_iter() })
    }
}

impl Solution {
    /// Whether the next two columns, a row's helpers, are basic.
    pub fn helpers(&mut self) -> [bool; 2] {
        [(); 2].map(|()| self.values.next().flatten().is_some())
    }
}

/// A dual as a whole number, on a scale where a bin costs `one`.
pub fn whole(dual: f64, one: i64) -> i64 {
    (tame(dual) * one as f64).round() as i64
}

fn tame(dual: f64) -> f64 {
    if dual.is_nan() { 0.0 } else { dual.clamp(-1e6, 1e6) }
}

/// The largest scale on which these duals, each counted so many times, stay below 2^59 together.
pub fn largest_scale(duals: impl Iterator<Item = (f64, u64)>) -> i64 {
    let size: f64 = duals.map(|(dual, uses)| tame(dual).abs() * uses.max(1) as f64).sum();
    1 << 58u32.saturating_sub((size as u64).saturating_add(1).ilog2()).min(46)
}
