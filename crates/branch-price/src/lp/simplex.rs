//! A simplex method for the master problem: few rows, short columns, and heavy degeneracy.
//!
//! The dual method makes a suggested basis feasible, and the primal method takes in new columns.
//! Where no column covers a position of the basis, a unit column that must be zero stands in.

use cutbench_solver::Budget;

use super::etas::Aligned;
use super::factors::Factors;
use super::matrix::Matrix;
use super::sketch::{Parts, Sketch};
use super::{Entry, Lp};
use crate::kernel::Isa;
use crate::random::Random;

/// The position of a column that is not basic.
pub const OUTSIDE: usize = usize::MAX;
/// A column improves the objective if its reduced cost is below minus this.
pub const OPTIMALITY: f64 = 8e-12;
/// The size of the random shifts that break ties.
pub const PERTURBATION: f64 = 1e-6;

/// Why a run of pivots ended early.
pub enum Trouble {
    /// The numbers have drifted and must be computed afresh.
    Drift,
    /// Out of budget, or going round in circles.
    Stop,
}

/// What holds a position of the basis.
#[derive(Clone, Copy)]
pub enum Basic {
    Column(usize),
    StandIn(Entry),
}

/// The solver, which keeps its buffers from one program to the next.
#[derive(Default)]
pub struct Simplex {
    pub(super) isa: Isa,
    pub(super) rhs: Vec<f64>,
    pub(super) costs: Vec<f64>,
    pub(super) matrix: Matrix,
    pub(super) factors: Factors,
    pub(super) basis: Vec<Basic>,
    pub(super) position: Vec<usize>,
    pub(super) stand_ins: Vec<usize>,
    pub(super) values: Aligned,
    /// The values with their perturbation, which the primal ratio test sees.
    pub(super) shifted: Vec<f64>,
    pub(super) duals: Vec<f64>,
    pub(super) reduced: Aligned,
    /// The entering column times the inverse; the leaving row of the inverse; that row times `A`.
    pub(super) column: Aligned,
    pub(super) row: Aligned,
    pub(super) tableau_row: Aligned,
    /// The sketch of each column of the tableau, up to `sketched`, and of the inverse.
    pub(super) edges: Sketch,
    pub(super) sketched: usize,
    pub(super) inverse_sketch: Vec<Parts>,
    pub(super) sketch_age: usize,
    pub(super) signs: Vec<f64>,
    pub(super) random: Random,
    pub(super) pivots_left: usize,
}

impl Simplex {
    pub fn new(isa: Isa) -> Self {
        Self { isa, factors: Factors::new(isa), edges: Sketch::new(1.0), ..Self::default() }
    }

    pub(super) fn feasible(&self, tolerance: f64) -> bool {
        self.values.iter().all(|&value| value >= -tolerance)
            && self.stand_ins.iter().all(|&position| self.values[position] <= tolerance)
    }

    /// Factorises the basis, and returns for each position the old one of its column.
    pub(super) fn factorise(&mut self, budget: &mut Budget) -> Vec<Option<usize>> {
        let columns = self.basis.iter().map(|basic| match basic {
            Basic::Column(column) => self.matrix.column(*column),
            Basic::StandIn(entry) => std::slice::from_ref(entry),
        });
        self.factors.factorise(self.rhs.len(), columns, budget)
    }

    /// Recomputes the reduced costs, and corrects the duals until those of the basis are zero.
    fn refresh_duals(&mut self, budget: &mut Budget) -> Result<(), Trouble> {
        for allowed in [3e-13, 2e-12, 1e-10] {
            self.reduced.zero(self.costs.len());
            let (reduced, errors) = (&mut *self.reduced, &mut *self.row);
            reduced[..self.costs.len()].copy_from_slice(&self.costs);
            budget
                .spend(self.matrix.add_rows(&self.duals, -1.0, reduced) + 2 * errors.len() as u64);
            for (error, basic) in errors.iter_mut().zip(&self.basis) {
                *error = match *basic {
                    Basic::Column(column) => std::mem::take(&mut reduced[column]),
                    Basic::StandIn(_) => 0.0,
                };
            }
            if errors.iter().all(|error| error.abs() < allowed) {
                return Ok(());
            }
            self.factors.solve_transposed(errors, budget);
            self.duals.iter_mut().zip(errors).for_each(|(dual, error)| *dual += *error);
        }
        Err(Trouble::Drift)
    }

    fn perturb_values(&mut self) {
        let values = self.values[..self.rhs.len()].iter();
        self.shifted = values
            .map(|value| value.max(0.0) + PERTURBATION * (1.0 + self.random.unit()))
            .collect();
    }

    fn optimise(&mut self, enough: f64, budget: &mut Budget) -> Result<(), Trouble> {
        self.refresh_duals(budget)?;
        for _ in 0..4 {
            if !self.feasible(100.0 * PERTURBATION) {
                self.dual_method(budget)?;
                self.refresh_duals(budget)?;
                self.perturb_values();
            }
            let optimal = self.primal_method(enough, budget)?;
            self.refresh_duals(budget)?;
            let settled = self.reduced.iter().all(|&cost| cost > -2.0 * OPTIMALITY);
            if !optimal || settled && self.feasible(1000.0 * PERTURBATION) {
                break;
            }
        }
        Ok(())
    }

    fn basic_columns(&self) -> Vec<usize> {
        (0..self.costs.len()).filter(|&column| self.position[column] != OUTSIDE).collect()
    }
}

impl Lp for Simplex {
    fn seed(&mut self, seed: u64) {
        self.random = Random::new(seed);
    }

    fn reset(&mut self, rhs: &[f64]) {
        self.rhs = rhs.to_vec();
        self.costs.clear();
        self.position.clear();
        self.matrix.reset(rhs.len());
        for vector in [&mut self.values, &mut self.column, &mut self.row] {
            vector.zero(rhs.len());
        }
    }

    fn add_column(&mut self, cost: f64, entries: &[Entry]) {
        self.matrix.push(entries);
        self.costs.push(cost);
        self.position.push(OUTSIDE);
    }

    fn suggest_basis(&mut self, columns: &[usize], budget: &mut Budget) {
        self.basis = columns.iter().map(|&column| Basic::Column(column)).collect();
        let order = self.factorise(budget);
        self.basis.clear();
        self.stand_ins.clear();
        self.position.fill(OUTSIDE);
        for (position, index) in order.into_iter().enumerate() {
            if let Some(index) = index {
                self.position[columns[index]] = position;
                self.basis.push(Basic::Column(columns[index]));
            } else {
                self.stand_ins.push(position);
                self.basis.push(Basic::StandIn((self.factors.pivot_row(position) as u32, 1.0)));
            }
        }
        self.inverse_sketch.clear();
        self.duals = vec![0.0; self.rhs.len()];
        self.values[..self.rhs.len()].copy_from_slice(&self.rhs);
        self.factors.solve(&mut self.values, budget);
        self.perturb_values();
    }

    fn retain(&mut self, keep: &[bool]) {
        let costs = std::mem::take(&mut self.costs);
        let matrix = std::mem::take(&mut self.matrix);
        let positions = std::mem::take(&mut self.position);
        self.matrix.reset(self.rhs.len());
        self.sketched = 0;
        for (new, old) in (0..costs.len()).filter(|&old| keep[old]).enumerate() {
            self.add_column(costs[old], matrix.column(old));
            self.position[new] = positions[old];
            if let Some(basic) = self.basis.get_mut(positions[old]) {
                *basic = Basic::Column(new);
            }
        }
    }

    fn solve(&mut self, enough: f64, budget: &mut Budget) -> bool {
        self.pivots_left = 1000 + 100 * self.rhs.len();
        for attempt in 0..5 {
            if budget.exhausted() {
                break;
            }
            match self.optimise(enough, budget) {
                Ok(()) => return true,
                Err(Trouble::Stop) => break,
                // A basis that fails again and again is nearly singular: start without it.
                Err(Trouble::Drift) if attempt == 2 => self.suggest_basis(&[], budget),
                Err(Trouble::Drift) => self.suggest_basis(&self.basic_columns(), budget),
            }
        }
        false
    }

    fn duals(&self) -> &[f64] {
        &self.duals
    }

    fn value(&self, column: usize) -> Option<f64> {
        self.values.get(self.position[column]).copied()
    }

    fn reduced_cost(&self, column: usize) -> f64 {
        self.reduced[column]
    }
}
