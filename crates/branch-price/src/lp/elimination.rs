//! Sparse Gaussian elimination, with Markowitz's choice among the shortest row and column.

use cutbench_solver::Budget;

use super::Entry;
use super::matrix::clear_lists;

/// A column with no entry this large depends on those before it.
pub const SINGULAR: f64 = 1e-8;
/// A pivot is at least this share of its column's largest entry.
const THRESHOLD: f64 = 0.2;
/// Sparse elimination ends when a pivot fills more than one in this many of the entries left.
const DENSE: usize = 200;
/// The count of a row or column that has been eliminated.
const DONE: u32 = u32::MAX;

/// `x[target] -= factor * x[source]`.
#[derive(Clone, Copy, Default)]
pub struct RowStep {
    pub target: u32,
    pub source: u32,
    pub factor: f64,
}

/// Rows or columns by their number of entries. Stale members are dropped when they are met.
#[derive(Default)]
struct Counts {
    of: Vec<u32>,
    buckets: Vec<Vec<u32>>,
}

impl Counts {
    /// Longer lines are not worth a sparse pivot.
    const LONGEST: usize = 48;

    fn reset(&mut self, lines: usize) {
        self.of.clear();
        self.of.resize(lines, 0);
        clear_lists(&mut self.buckets, Self::LONGEST);
    }

    fn set(&mut self, line: u32, count: u32) {
        self.of[line as usize] = count;
        if let Some(bucket) = self.buckets.get_mut(count as usize) {
            bucket.push(line);
        }
    }

    /// A line with the fewest entries, but at least `least`.
    fn shortest(&mut self, least: usize) -> Option<usize> {
        for (count, bucket) in self.buckets.iter_mut().enumerate().skip(least) {
            while let Some(&line) = bucket.last() {
                if self.of[line as usize] as usize == count {
                    return Some(line as usize);
                }
                bucket.pop();
            }
        }
        None
    }
}

/// The part of the matrix that is still to be eliminated, and the steps so far.
#[derive(Default)]
pub struct Elimination {
    columns: Vec<Vec<Entry>>,
    /// The columns that have or had an entry in each row.
    rows: Vec<Vec<u32>>,
    column_counts: Counts,
    row_counts: Counts,
    /// Where a row's entry is in the column that is being updated.
    slots: Vec<u32>,
    pub lower: Vec<RowStep>,
    /// The entries of the pivot rows; `source` is a column.
    pub upper: Vec<RowStep>,
    /// The row and the value of each column's pivot.
    pub pivots: Vec<Option<Entry>>,
}

impl Elimination {
    /// Eliminates until what is left is better treated as dense.
    pub fn run<'a>(
        &mut self,
        size: usize,
        columns: impl ExactSizeIterator<Item = &'a [Entry]>,
        budget: &mut Budget,
    ) {
        let count = columns.len();
        clear_lists(&mut self.columns, count);
        clear_lists(&mut self.rows, size);
        self.column_counts.reset(count);
        self.row_counts.reset(size);
        self.slots.resize(size, 0);
        self.lower.clear();
        self.upper.clear();
        self.pivots = vec![None; count];
        budget.spend(40 * size as u64);
        for (index, entries) in (0..).zip(columns) {
            self.columns[index as usize].extend_from_slice(entries);
            self.column_counts.set(index, entries.len() as u32);
            entries.iter().for_each(|&(row, _)| self.rows[row as usize].push(index));
            budget.spend(4 * entries.len() as u64);
        }
        (0..size).for_each(|row| self.row_counts.set(row as u32, self.rows[row].len() as u32));
        let mut left = size;
        while let Some(column) = self.column_counts.shortest(0) {
            let Some(mut best) = self.best_in_column(column, None) else {
                self.retire(column);
                continue;
            };
            if let Some(row) = self.row_counts.shortest(1).filter(|_| best.0 > 0) {
                let live = self.rows[row]
                    .iter()
                    .filter(|&&other| self.column_counts.of[other as usize] != DONE);
                let rivals =
                    live.filter_map(|&other| self.best_in_column(other as usize, Some(row as u32)));
                best = rivals.fold(best, |best, rival| if rival.0 < best.0 { rival } else { best });
            }
            if best.0 > 4 + left * left / DENSE || budget.exhausted() {
                break;
            }
            self.eliminate(best.1, best.2, budget);
            left -= 1;
        }
    }

    /// The rows that have no pivot yet.
    pub fn rows_left(&self) -> impl Iterator<Item = usize> {
        (0..self.row_counts.of.len()).filter(|&row| self.row_counts.of[row] != DONE)
    }

    /// What is left of a column, if it is neither eliminated nor dependent.
    pub fn column_left(&self, column: usize) -> Option<&[Entry]> {
        (self.column_counts.of[column] != DONE).then(|| &self.columns[column][..])
    }

    /// The stable pivot with the least fill, in `only` that row if given: fill, column and entry.
    fn best_in_column(&self, column: usize, only: Option<u32>) -> Option<(usize, usize, Entry)> {
        let entries = &self.columns[column];
        let least =
            entries.iter().fold(SINGULAR, |least, entry| least.max(THRESHOLD * entry.1.abs()));
        let stable = entries
            .iter()
            .filter(|entry| entry.1.abs() >= least && only.is_none_or(|row| row == entry.0));
        let others = |entry: &Entry| self.row_counts.of[entry.0 as usize] as usize - 1;
        let entry = stable.min_by_key(|entry| others(entry))?;
        Some((others(entry) * (entries.len() - 1), column, *entry))
    }

    fn retire(&mut self, column: usize) {
        self.column_counts.of[column] = DONE;
        for &(row, _) in &self.columns[column] {
            self.row_counts.set(row, self.row_counts.of[row as usize] - 1);
        }
    }

    fn eliminate(&mut self, column: usize, (row, pivot): Entry, budget: &mut Budget) {
        self.pivots[column] = Some((row, pivot));
        self.column_counts.of[column] = DONE;
        let first = self.lower.len();
        let below = self.columns[column].iter().filter(|entry| entry.0 != row && entry.1 != 0.0);
        self.lower.extend(below.map(|&(target, entry)| RowStep {
            target,
            source: row,
            factor: entry / pivot,
        }));
        let others = std::mem::take(&mut self.rows[row as usize]);
        for &other in &others {
            if self.column_counts.of[other as usize] == DONE {
                continue;
            }
            let entries = &mut self.columns[other as usize];
            let Some(at) = entries.iter().position(|entry| entry.0 == row) else { continue };
            let factor = entries.swap_remove(at).1;
            budget.spend((15 + entries.len() + 4 * (self.lower.len() - first)) as u64);
            if factor != 0.0 {
                self.upper.push(RowStep { target: row, source: other, factor });
                (0..)
                    .zip(entries.iter())
                    .for_each(|(slot, entry)| self.slots[entry.0 as usize] = slot);
                for step in &self.lower[first..] {
                    let target = step.target as usize;
                    match entries
                        .get_mut(self.slots[target] as usize)
                        .filter(|entry| entry.0 == step.target)
                    {
                        Some(entry) => entry.1 -= factor * step.factor,
                        None => {
                            entries.push((step.target, -factor * step.factor));
                            self.rows[target].push(other);
                            self.row_counts.of[target] += 1;
                        }
                    }
                }
            }
            self.column_counts.set(other, entries.len() as u32);
        }
        self.rows[row as usize] = others;
        self.retire(column);
        self.row_counts.of[row as usize] = DONE;
    }
}
