//! Separation of mod-k cuts (Caprara, Fischetti and Letchford), for lengths in large numbers.
//!
//! There a branch moves one copy at a time, and the tree is hopeless. But if the demands are no
//! whole combination of the LP's patterns, then some weights make each of those patterns a
//! multiple of some k, and the demands not. Diagonalising the patterns finds such weights.

use cutbench_solver::Parameter;

use crate::node::{Cut, Node, copies_of, gcd};
use crate::state::{SolveState, Switch};

pub const LATTICE: Switch =
    Switch { name: "lattice", summary: "Add mod-k cuts where the lengths have large demands." };
pub const LATTICE_TYPES: Parameter =
    Parameter::whole("lattice_types", 250, 1..=1000, "Most lengths in a node that gets mod-k cuts");

/// All arithmetic is modulo this, the least common multiple of 1 to 22.
const MODULUS: u64 = 232_792_560;
/// A cut with a larger divisor hardly cuts anything off.
const LARGEST_DIVISOR: u64 = 2000;
/// With up to this many types the cuts are cheap.
const FEW_TYPES: usize = 40;

/// Adds violated cuts to the node, and says whether there were any.
pub fn separate(run: &mut SolveState, node: &mut Node) -> bool {
    let (demands, types) = (node.demands(), node.items.len());
    // These cuts are dense and slow pricing down, so the more types, the larger must demands be.
    let least_mean_demand = if types <= FEW_TYPES { 4 } else { types as u64 };
    if types as u64 > run.values.whole(&LATTICE_TYPES)
        || demands.iter().sum::<u64>() < least_mean_demand * types as u64
    {
        return false;
    }
    let patterns = node.support().count();
    // A row for each item: its copies in each pattern, then the weights that make up the row.
    let row = |item: usize| {
        let copies = node.support().map(|(pattern, _)| copies_of(pattern, item));
        copies.chain((0..types).map(|other| u64::from(other == item))).collect()
    };
    let mut rows: Vec<Vec<u64>> = (0..types).map(row).collect();
    run.budget.spend((6 * types * types * (types + patterns)) as u64);
    let before = node.cuts.len();
    for index in 0..types {
        let diagonal = isolate(&mut rows, index, patterns);
        let (weights, divisor) = (&rows[index][patterns..], gcd(diagonal, MODULUS));
        if (2..=LARGEST_DIVISOR).contains(&divisor) {
            let rest = weights
                .iter()
                .zip(&demands)
                .map(|(weight, demand)| weight % divisor * demand)
                .sum::<u64>()
                % divisor;
            // The larger the remainder of the demands, the deeper the cut.
            let factor =
                (1..divisor).rev().max_by_key(|factor| factor * rest % divisor).unwrap_or(1);
            let weights = weights.iter().map(|weight| weight * factor % divisor).enumerate();
            if rest > 0 {
                node.add_cut(Cut::new(weights.filter(|entry| entry.1 > 0).collect(), divisor));
            }
        }
    }
    node.cuts.len() > before
}

/// Clears row and column `at` of the first `columns` columns, but for the diagonal entry, which
/// it returns. The rows and columns before it must be cleared already.
fn isolate(rows: &mut [Vec<u64>], at: usize, columns: usize) -> u64 {
    let less = |entry: u64, times: u64, other: u64| (entry + (MODULUS - times) * other) % MODULUS;
    loop {
        let entries =
            (at..rows.len()).flat_map(|row| (at..columns).map(move |column| (row, column)));
        let smallest = entries
            .map(|(row, column)| (rows[row][column], row, column))
            .filter(|entry| entry.0 > 0)
            .min();
        let Some((pivot, row, column)) = smallest else { return 0 };
        rows.swap(at, row);
        rows.iter_mut().for_each(|row| row.swap(at, column));
        // Each step of Euclid's algorithm leaves remainders below the pivot.
        let pivot_row = rows[at].clone();
        for row in &mut rows[at + 1..] {
            let times = row[at] / pivot;
            row.iter_mut()
                .zip(&pivot_row)
                .for_each(|(entry, &other)| *entry = less(*entry, times, other));
        }
        for column in at + 1..columns {
            let times = pivot_row[column] / pivot;
            rows[at..].iter_mut().for_each(|row| row[column] = less(row[column], times, row[at]));
        }
        if rows[at + 1..].iter().all(|row| row[at] == 0)
            && rows[at][at + 1..columns].iter().all(|&entry| entry == 0)
        {
            return pivot;
        }
    }
}
