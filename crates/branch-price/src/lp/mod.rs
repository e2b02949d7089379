//! The linear program behind the master problem: minimise `c x` with `A x = b` and `x >= 0`.
//!
//! Its answers are advice. Nothing that it returns, however wrong, can make a bound invalid.

mod elimination;
mod etas;
mod factors;
mod matrix;
mod pivoting;
mod simplex;
mod sketch;
#[cfg(test)]
mod tests;

use cutbench_solver::Budget;

pub use simplex::Simplex;

/// A row and the coefficient in it.
pub type Entry = (u32, f64);

/// What column generation needs of an LP solver.
pub trait Lp {
    /// Starts the random numbers that break ties, if it draws any.
    fn seed(&mut self, _seed: u64) {}
    /// Starts a new program with these right-hand sides and no columns.
    fn reset(&mut self, rhs: &[f64]);
    /// Appends a column.
    fn add_column(&mut self, cost: f64, entries: &[Entry]);
    /// Starts from as many of these columns as are independent.
    fn suggest_basis(&mut self, columns: &[usize], budget: &mut Budget);
    /// Deletes the non-basic columns whose flag is false.
    fn retain(&mut self, keep: &[bool]);
    /// Optimises, but may stop at any feasible point that costs no more than `enough`.
    /// Returns false on a numerical failure or at the end of the budget.
    fn solve(&mut self, enough: f64, budget: &mut Budget) -> bool;
    /// The dual value of each row.
    fn duals(&self) -> &[f64];
    /// The value of a column, if it is basic.
    fn value(&self, column: usize) -> Option<f64>;
    /// The reduced cost of a column.
    fn reduced_cost(&self, column: usize) -> f64;
}
