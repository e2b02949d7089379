//! A branch of the search over a pool: the patterns still allowed, and the rows of its LP.

use super::rows::{Appraisal, Count, Rows, limit};
use crate::node::{Cut, Node, Pattern};
use crate::patterns::walk::Walk;
use crate::proof::steps::{Prices, Step};
use crate::relaxation::program::{MISS, Program, largest_scale, whole};
use crate::state::SolveState;

/// The scales that are tried in turn, as powers of two. Small numbers make a short proof.
const SCALES: [u32; 4] = [8, 16, 28, 46];
/// Patterns are dropped by their reduced costs if at least one in this many goes.
const WORTH_A_STEP: usize = 10;
/// Where pricing can bring them back, a branch keeps only about so many patterns for each row.
const PATTERNS_PER_ROW: usize = 6;
/// The ticks that a pricing table may take for each pattern of the branch.
const TABLE_TICKS: u64 = 2000;
/// The most patterns that pricing may add: about 100 MB.
const MOST_PRICED: usize = 1 << 20;

/// The node and its patterns, which all branches share.
pub struct Catalogue {
    pub node: Node,
    pub patterns: Vec<Pattern>,
    /// Whether these are all that a packing can have. If not, pricing adds to them.
    pub is_complete: bool,
}

#[derive(Clone)]
pub struct Branch {
    /// The patterns left, each with its value in the last LP if it was basic.
    pub left: Vec<(usize, Option<f64>)>,
    counts: Vec<Count>,
    pub cuts: Vec<Cut>,
    /// The dual and the basic helpers of the row of each item, and then of each count.
    rows: Vec<(f64, [bool; 2])>,
    pub objective: f64,
    /// The steps that have been taken in it and are not written yet.
    pub steps: Vec<Step>,
}

impl Branch {
    pub fn root(catalogue: &Catalogue) -> Self {
        // Pricing goes on from the node's own solution.
        let value = |index: usize| {
            catalogue.node.columns.get(index).filter(|_| !catalogue.is_complete)?.value
        };
        let left = (0..catalogue.patterns.len()).map(|index| (index, value(index))).collect();
        let rows = catalogue.node.items.iter().map(|item| (item.dual, [false; 2])).collect();
        let (counts, cuts, steps) = Default::default();
        Self { left, counts, cuts, rows, objective: 0.0, steps }
    }

    pub fn is_closed(&self) -> bool {
        matches!(self.steps.last(), Some(Step::Bound(_)))
    }

    pub fn depth(&self) -> usize {
        self.counts.len()
    }

    /// The patterns with a value above zero, and that value.
    pub fn support(&self) -> impl Iterator<Item = (usize, f64)> {
        self.left.iter().filter_map(|&(index, value)| Some((index, value.filter(|&v| v > 1e-6)?)))
    }

    /// The branch in which more than `most` bins hold the set, or else no more do.
    pub fn split(
        &self,
        run: &mut SolveState,
        catalogue: &Catalogue,
        set: &Pattern,
        most: u64,
        more: bool,
    ) -> Self {
        let mut child = self.clone();
        child.counts.push(Count { set: set.clone(), at_least: more, bins: most + u64::from(more) });
        child.rows.push((0.0, [!more, more]));
        // The LP would find these patterns useless too, but it is faster without them.
        let mut drop_by = |item: Option<usize>, multiplier: u64| {
            let mut prices = Prices::of_items(vec![0; catalogue.node.items.len()]);
            item.into_iter().for_each(|item| prices.values[item] = -1);
            prices.counts = vec![0; self.depth()];
            prices.counts.push(multiplier as i64);
            if catalogue.is_complete && !child.is_closed() {
                child.apply(run, catalogue, prices, 1);
            }
        };
        if more {
            set.iter().for_each(|&(item, copies)| drop_by(Some(item), copies));
        } else if most == 0 {
            drop_by(None, 1);
        }
        child
    }

    /// Solves the LP until it needs no more than the bins, or its duals close the branch. Returns
    /// nothing at a limit or on a failure.
    pub fn solve(&mut self, run: &mut SolveState, catalogue: &mut Catalogue) -> Option<()> {
        while !self.is_closed() {
            (run.budget.work() < run.grace_ends()).then_some(())?;
            self.solve_lp(run, catalogue)?;
            if self.objective <= catalogue.node.open_bins() as f64 + 1e-9 {
                break;
            }
            let closes = |prices: &Prices| {
                let (_, most, least) = self.appraise(run, catalogue, prices);
                least > most.into()
            };
            let Some(prices) = SCALES.map(|s| self.rounded(catalogue, s)).into_iter().find(closes)
            else {
                break;
            };
            if catalogue.is_complete || !self.price(run, catalogue, &prices)? {
                self.steps.push(Step::Bound(prices));
            }
        }
        Some(())
    }

    /// Adds patterns that keep these prices from closing the branch, and says whether there are any.
    fn price(
        &mut self,
        run: &mut SolveState,
        catalogue: &mut Catalogue,
        prices: &Prices,
    ) -> Option<bool> {
        let (node, bins, deadline) =
            (&catalogue.node, catalogue.node.open_bins(), run.grace_ends());
        let Some(spare) = node.spare_room() else { return Some(false) };
        let mut appraisal = Appraisal::new(node, &self.counts, prices);
        let least = ((appraisal.total - 1) / i128::from(bins.max(1)) + 1).min(1 << 60) as i64;
        let table_ticks = TABLE_TICKS * self.left.len() as u64;
        let (values, most_items) = (&prices.values, u64::MAX);
        let walk = Walk { node, spare, values, least, most_items, table_ticks, deadline };
        walk.visit(run, &mut appraisal)?;
        let (found, first) = (appraisal.best, catalogue.patterns.len());
        catalogue.patterns.extend(found);
        self.left.extend((first..catalogue.patterns.len()).map(|index| (index, None)));
        (catalogue.patterns.len() < MOST_PRICED).then_some(first < catalogue.patterns.len())
    }

    fn solve_lp(&mut self, run: &mut SolveState, catalogue: &Catalogue) -> Option<()> {
        let items = catalogue.node.items.len();
        let demands = catalogue.node.items.iter().map(|item| item.demand);
        let rhs = demands.chain(self.counts.iter().map(|count| count.bins));
        let rows = rhs.zip(self.rows.iter().map(|row| row.0));
        let cuts = self.cuts.iter().map(|cut| (limit(cut, &catalogue.node), cut.dual));
        let mut program = Program::new(run, rows.chain(cuts));
        for (row, &(_, basic)) in self.rows.iter().enumerate() {
            let costs = match row.checked_sub(items).map(|count| self.counts[count].at_least) {
                None => [MISS, MISS],
                Some(true) => [MISS, 0.0],
                Some(false) => [0.0, MISS],
            };
            program.add_helpers(run, row, costs, basic);
        }
        for (row, cut) in (self.rows.len() as u32..).zip(&self.cuts) {
            program.add(run, 0.0, &[(row, 1.0)], cut.slack.is_some());
        }
        let mut matrix = Rows::new(items, &self.counts, self.cuts.iter());
        for &(index, value) in &self.left {
            program.add(run, 1.0, matrix.column(&catalogue.patterns[index]), value.is_some());
        }
        let mut solution = program.solve(run)?;
        for (index, row) in self.rows.iter_mut().enumerate() {
            *row = (solution.duals[index], solution.helpers());
        }
        for (cut, &dual) in self.cuts.iter_mut().zip(&solution.duals[self.rows.len()..]) {
            (cut.dual, cut.slack) = (dual, solution.values.next().flatten());
        }
        self.left.iter_mut().zip(solution.values).for_each(|(column, value)| column.1 = value);
        self.objective = solution.objective;
        Some(())
    }

    /// Drops the patterns with high reduced costs, if they are many.
    pub fn narrow(&mut self, run: &mut SolveState, catalogue: &Catalogue) {
        let prices = self.rounded(catalogue, 14 + 2 * catalogue.node.open_bins().max(1).ilog2());
        let wanted = PATTERNS_PER_ROW * self.rows.len() + 50;
        if catalogue.is_complete {
            self.apply(run, catalogue, prices, 1 + self.left.len() / WORTH_A_STEP);
        } else if self.left.len() > wanted + wanted / 2 {
            let worths = self.appraise(run, catalogue, &prices).0;
            let mut ranked: Vec<_> = self.left.iter().copied().zip(worths).collect();
            ranked.sort_by_key(|&((_, value), worth)| (value.is_none(), -worth));
            self.left = ranked.into_iter().take(wanted).map(|entry| entry.0).collect();
        }
    }

    /// The duals as whole numbers, where a bin costs about two to the power `scale`.
    fn rounded(&self, catalogue: &Catalogue, scale: u32) -> Prices {
        let node = &catalogue.node;
        let (items, counts) = self.rows.split_at(node.items.len());
        let uses = (items.iter().enumerate().map(|(item, row)| (row.0, node.most_copies(item))))
            .chain(counts.iter().map(|row| (row.0, 1)))
            .chain(self.cuts.iter().map(|cut| (cut.dual, limit(cut, node))));
        let one = largest_scale(uses).min(1 << scale.min(62));
        let multiplier = |(count, &(dual, _)): (&Count, &(f64, _))| {
            whole(if count.at_least { dual } else { -dual }, one).max(0)
        };
        let cuts = self.cuts.iter().filter(|cut| whole(-cut.dual, one) > 0);
        Prices {
            values: items.iter().map(|row| whole(row.0, one)).collect(),
            cuts: cuts.map(|cut| (whole(-cut.dual, one), cut.clone())).collect(),
            counts: self.counts.iter().zip(counts).map(multiplier).collect(),
        }
    }

    /// The worth of each pattern left, the most of those, and the least that a packing can use.
    fn appraise(
        &self,
        run: &mut SolveState,
        catalogue: &Catalogue,
        prices: &Prices,
    ) -> (Vec<i64>, i64, i128) {
        let mut appraisal = Appraisal::new(&catalogue.node, &self.counts, prices);
        let worth =
            |&(index, _): &(usize, _)| appraisal.worth(&catalogue.patterns[index], &mut run.budget);
        let worths: Vec<i64> = self.left.iter().map(worth).collect();
        // An empty bin is worth nothing.
        let most = worths.iter().copied().fold(0, i64::max);
        (
            worths,
            most,
            appraisal.total - (i128::from(catalogue.node.open_bins()) - 1) * i128::from(most),
        )
    }

    /// Closes the branch if the prices allow that, or else drops what they rule out, provided
    /// that this is at least `enough` patterns. The pool must be complete.
    fn apply(
        &mut self,
        run: &mut SolveState,
        catalogue: &Catalogue,
        prices: Prices,
        enough: usize,
    ) {
        let (worths, most, least) = self.appraise(run, catalogue, &prices);
        let mut stays = worths.iter().map(|&worth| i128::from(worth) >= least);
        if least > most.into() {
            self.steps.push(Step::Bound(prices));
        } else if stays.clone().filter(|stays| !stays).count() >= enough {
            self.left.retain(|_| stays.next() == Some(true));
            self.steps.push(Step::Keep(most, prices));
        }
    }
}
