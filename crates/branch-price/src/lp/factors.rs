//! The inverse of the basis: sparse triangular factors around a small dense core, then one dense
//! vector for each pivot since.
//!
//! The triangular factors are flat lists of steps, ordered so that neighbours are independent.
//! A solve is then a loop with no branch to mispredict, and its transpose is that loop backwards.

use cutbench_solver::Budget;

use super::Entry;
use super::elimination::{Elimination, RowStep, SINGULAR};
use super::etas::{Aligned, Etas};
use crate::kernel::{Isa, NOISE};

/// The most pivots between two factorisations.
const MOST_UPDATES: usize = 100;

#[derive(Default)]
pub struct Factors {
    isa: Isa,
    elimination: Elimination,
    lower: Vec<RowStep>,
    upper: Vec<RowStep>,
    core: Etas,
    core_rows: Vec<usize>,
    /// For each position of the basis, its pivot row and the reciprocal of its pivot.
    diagonal: Vec<(usize, f64)>,
    updates: Etas,
    /// The ticks that updates may still cost before factorising again is cheaper.
    credit: usize,
    work: Vec<f64>,
    core_work: Aligned,
}

impl Factors {
    pub fn new(isa: Isa) -> Self {
        Self { isa, ..Self::default() }
    }

    /// Factorises as many of the columns as are independent, and completes them by unit columns.
    /// Returns the column at each position. If all make a basis, each keeps its place.
    pub fn factorise<'a>(
        &mut self,
        size: usize,
        columns: impl ExactSizeIterator<Item = &'a [Entry]>,
        budget: &mut Budget,
    ) -> Vec<Option<usize>> {
        let start = budget.work();
        self.elimination.run(size, columns, budget);
        let free_rows = self.factorise_core(size, budget);
        let Elimination { lower, upper, pivots, .. } = &mut self.elimination;
        upper.reverse();
        upper.retain_mut(|step| {
            let pivot = pivots[step.source as usize];
            pivot
                .map(|(row, pivot)| (step.source, step.factor) = (row, step.factor / pivot))
                .is_some()
        });
        schedule(lower, size, &mut self.lower);
        schedule(upper, size, &mut self.upper);
        budget.spend(6 * (lower.len() + upper.len()) as u64);

        self.diagonal.clear();
        let mut basis = Vec::with_capacity(size);
        for (column, pivot) in pivots.iter().enumerate() {
            self.diagonal.extend(pivot.map(|(row, pivot)| (row as usize, 1.0 / pivot)));
            basis.extend(pivot.map(|_| Some(column)));
        }
        self.diagonal.extend(free_rows.into_iter().map(|row| (row, 1.0)));
        basis.resize(size, None);
        self.updates.reset(size, MOST_UPDATES);
        self.credit = (budget.work() - start) as usize;
        basis
    }

    /// Gauss-Jordan elimination of what the sparse method left. Returns the rows without a pivot.
    fn factorise_core(&mut self, size: usize, budget: &mut Budget) -> Vec<usize> {
        self.core_rows = self.elimination.rows_left().collect();
        let mut places = vec![0; size];
        self.core_rows.iter().enumerate().for_each(|(place, &row)| places[row] = place);
        let mut free: Vec<usize> = (0..self.core_rows.len()).collect();
        self.core.reset(free.len(), free.len());
        for column in 0..self.elimination.pivots.len() {
            let Some(entries) = self.elimination.column_left(column) else { continue };
            let work = &mut self.core_work;
            work.zero(self.core_rows.len());
            entries.iter().for_each(|&(row, entry)| work[places[row as usize]] = entry);
            budget.spend((self.core.apply(self.isa, work) + 2 * work.len()) as u64);
            let largest = (0..free.len()).max_by_key(|&at| work[free[at]].abs().to_bits());
            if budget.exhausted() {
                break;
            } else if let Some(at) = largest.filter(|&at| work[free[at]].abs() > SINGULAR) {
                let place = free.swap_remove(at);
                self.core.push(place, work);
                self.elimination.pivots[column] = Some((self.core_rows[place] as u32, 1.0));
            }
        }
        self.core_work.zero(self.core_rows.len());
        free.into_iter().map(|place| self.core_rows[place]).collect()
    }

    /// Whether it is time to factorise again.
    pub fn is_stale(&self) -> bool {
        self.credit == 0 || self.updates.count() == MOST_UPDATES
    }

    /// Replaces the column at `position` by the one whose solve gave `column`.
    pub fn update(&mut self, position: usize, column: &[f64]) {
        self.updates.push(position, column);
    }

    /// The row of the unit column that completed the basis at this position.
    pub fn pivot_row(&self, position: usize) -> usize {
        self.diagonal[position].0
    }

    /// `x = inverse * x`.
    pub fn solve(&mut self, x: &mut [f64], budget: &mut Budget) {
        self.work.clear();
        self.work.extend_from_slice(x);
        forwards(&self.lower, &mut self.work);
        let core = self.through_core(Etas::apply);
        forwards(&self.upper, &mut self.work);
        for (x, &(row, scale)) in x.iter_mut().zip(&self.diagonal) {
            *x = self.work[row] * scale;
        }
        let updates = self.updates.apply(self.isa, x);
        self.charge(core, updates, budget);
    }

    /// `x = inverse^T * x`.
    pub fn solve_transposed(&mut self, x: &mut [f64], budget: &mut Budget) {
        let updates = self.updates.apply_transposed(self.isa, x);
        self.work.resize(self.diagonal.len(), 0.0);
        for (x, &(row, scale)) in x.iter().zip(&self.diagonal) {
            self.work[row] = x * scale;
        }
        backwards(&self.upper, &mut self.work);
        let core = self.through_core(Etas::apply_transposed);
        backwards(&self.lower, &mut self.work);
        for (x, &entry) in x.iter_mut().zip(&self.work) {
            *x = if entry.abs() < NOISE { 0.0 } else { entry };
        }
        self.charge(core, updates, budget);
    }

    fn through_core(&mut self, apply: fn(&Etas, Isa, &mut [f64]) -> usize) -> usize {
        self.core_work.iter_mut().zip(&self.core_rows).for_each(|(x, &row)| *x = self.work[row]);
        let ticks = apply(&self.core, self.isa, &mut self.core_work);
        self.core_work.iter().zip(&self.core_rows).for_each(|(x, &row)| self.work[row] = *x);
        ticks
    }

    fn charge(&mut self, core: usize, updates: usize, budget: &mut Budget) {
        self.credit = self.credit.saturating_sub(updates);
        let steps = (self.lower.len() + self.upper.len()) * 2 / 3;
        budget.spend((steps + core + updates + self.diagonal.len() + 30) as u64);
    }
}

fn forwards(steps: &[RowStep], x: &mut [f64]) {
    for step in steps {
        x[step.target as usize] -= step.factor * x[step.source as usize];
    }
}

fn backwards(steps: &[RowStep], x: &mut [f64]) {
    for step in steps.iter().rev() {
        x[step.source as usize] -= step.factor * x[step.target as usize];
    }
}

/// Sorts steps into levels, such that no two of one level share an element.
fn schedule(steps: &[RowStep], size: usize, sorted: &mut Vec<RowStep>) {
    let mut busy_until = vec![0u32; size];
    let mut starts = vec![0u32; steps.len() + 1];
    let level = |step: &RowStep| {
        let (target, source) = (step.target as usize, step.source as usize);
        let level = busy_until[target].max(busy_until[source]);
        (busy_until[target], busy_until[source]) = (level + 1, level + 1);
        starts[level as usize + 1] += 1;
        level as usize
    };
    let levels: Vec<usize> = steps.iter().map(level).collect();
    (1..starts.len()).for_each(|level| starts[level] += starts[level - 1]);
    sorted.resize(steps.len(), RowStep::default());
    for (step, level) in steps.iter().zip(levels) {
        sorted[starts[level] as usize] = *step;
        starts[level] += 1;
    }
}
