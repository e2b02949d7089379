//! The simplex method and its factors against their definitions. A wrong LP would only cost the
//! solver work, so no other test could show it.

use cutbench_solver::{Budget, Limits, Random};

use super::etas::Aligned;
use super::factors::Factors;
use super::{Entry, Lp, Simplex};
use crate::kernel::Isa;

type Columns = Vec<(f64, Vec<Entry>)>;

fn unlimited() -> Budget {
    Budget::start(&Limits::default())
}

/// Up to `most` rows, each with one to three copies.
fn random_column(random: &mut Random, rows: usize, most: u64) -> Vec<Entry> {
    let mut entry = || (random.below(rows as u64) as u32, 1.0 + (random.below(5) / 2) as f64);
    let mut entries: Vec<Entry> = (0..most).map(|_| entry()).collect();
    entries.truncate(1 + random.below(most) as usize);
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by_key(|entry| entry.0);
    entries
}

fn dot(column: &[Entry], by_row: &[f64]) -> f64 {
    column.iter().map(|&(row, entry)| entry * by_row[row as usize]).sum()
}

fn combine<'a>(rows: usize, terms: impl Iterator<Item = (&'a Vec<Entry>, f64)>) -> Vec<f64> {
    let mut sum = vec![0.0; rows];
    for (column, factor) in terms {
        column.iter().for_each(|&(row, entry)| sum[row as usize] += factor * entry);
    }
    sum
}

#[track_caller]
fn assert_close(left: &[f64], right: &[f64], tolerance: f64) {
    assert!(left.iter().zip(right).all(|(a, b)| (a - b).abs() <= tolerance), "{left:?} {right:?}");
}

/// A covering program like the master problem. Many equal demands make it degenerate.
fn covering_program(lp: &mut Simplex, random: &mut Random, rows: usize) -> (Vec<f64>, Columns) {
    let most = [1, 3, 1000][random.below(3) as usize];
    let rhs: Vec<f64> = (0..rows).map(|_| 1.0 + random.below(most) as f64).collect();
    let helpers =
        (0..rows as u32).flat_map(|row| [(1.0, vec![(row, 1.0)]), (0.0, vec![(row, -1.0)])]);
    let mut columns: Columns = helpers.collect();
    lp.reset(&rhs);
    columns.iter().for_each(|(cost, entries)| lp.add_column(*cost, entries));
    add_patterns(lp, random, rows, &mut columns);
    (rhs, columns)
}

fn add_patterns(lp: &mut Simplex, random: &mut Random, rows: usize, columns: &mut Columns) {
    for _ in 0..2 * rows {
        let entries = random_column(random, rows, 6);
        lp.add_column(1.0, &entries);
        columns.push((1.0, entries));
    }
}

/// Checks that the values are feasible, and returns their cost.
#[track_caller]
fn feasible_cost(lp: &Simplex, rhs: &[f64], columns: &Columns) -> f64 {
    let values: Vec<f64> = (0..columns.len()).map(|at| lp.value(at).unwrap_or(0.0)).collect();
    // The ratio test sees perturbed values, so a true one may end a little below zero.
    assert!(values.iter().all(|&value| value > -1e-3), "{values:?}");
    let terms = columns.iter().map(|column| &column.1).zip(values.iter().copied());
    assert_close(&combine(rhs.len(), terms), rhs, 1e-6);
    columns.iter().zip(values).map(|(column, value)| column.0 * value).sum()
}

/// Feasible values and feasible duals with the same objective are both optimal.
#[track_caller]
fn optimal_cost(lp: &mut Simplex, rhs: &[f64], columns: &Columns) -> f64 {
    assert!(lp.solve(f64::NEG_INFINITY, &mut unlimited()));
    for (at, (cost, entries)) in columns.iter().enumerate() {
        let reduced = cost - dot(entries, lp.duals());
        assert!(reduced > -1e-9, "column {at} has the reduced cost {reduced}");
        assert_close(&[lp.reduced_cost(at)], &[reduced], 1e-9);
    }
    let dual_cost: f64 = rhs.iter().zip(lp.duals()).map(|(rhs, dual)| rhs * dual).sum();
    assert_close(&[feasible_cost(lp, rhs, columns)], &[dual_cost], 1e-6);
    dual_cost
}

#[test]
fn the_simplex_ends_at_an_optimum_from_any_basis_and_after_any_change() {
    let (mut random, mut lp) = (Random::new(1), Simplex::new(Isa::detect()));
    for rows in (1..60).chain([130, 250]) {
        let (rhs, mut columns) = covering_program(&mut lp, &mut random, rows);
        lp.suggest_basis(&[], &mut unlimited());
        let first = optimal_cost(&mut lp, &rhs, &columns);

        // Most such bases are neither independent nor feasible.
        let mut basis: Vec<usize> = (0..columns.len()).collect();
        random.shuffle(&mut basis);
        lp.suggest_basis(&basis[..rows + 1], &mut unlimited());
        assert_close(&[optimal_cost(&mut lp, &rhs, &columns)], &[first], 1e-5);

        let kept = |at: usize| at < 2 * rows || lp.value(at).is_some() || at.is_multiple_of(3);
        let keep: Vec<bool> = (0..columns.len()).map(kept).collect();
        lp.retain(&keep);
        let mut flags = keep.iter();
        columns.retain(|_| flags.next() == Some(&true));
        add_patterns(&mut lp, &mut random, rows, &mut columns);
        assert!(optimal_cost(&mut lp, &rhs, &columns) < first + 1e-5);
    }
}

#[test]
fn an_early_stop_is_feasible_and_cheap_enough() {
    let (mut random, mut lp) = (Random::new(2), Simplex::new(Isa::detect()));
    let mut early = 0;
    for rows in 20..50 {
        let (rhs, columns) = covering_program(&mut lp, &mut random, rows);
        lp.suggest_basis(&[], &mut unlimited());
        let optimum = optimal_cost(&mut lp, &rhs, &columns);
        lp.suggest_basis(&(0..rows).map(|row| 2 * row).collect::<Vec<_>>(), &mut unlimited());
        assert!(!lp.solve(0.0, &mut Budget::start(&Limits::default().with_work(0))));
        assert!(lp.solve(1.2 * optimum, &mut unlimited()));
        let cost = feasible_cost(&lp, &rhs, &columns);
        assert!(cost < 1.2 * optimum + 1e-6);
        early += u32::from(cost > optimum + 1e-3);
    }
    assert!(early > 20, "only {early} solves stopped early");
}

/// Multiplies a random vector by the basis and by its transpose, and has the factors undo that.
#[track_caller]
fn check_inverse(factors: &mut Factors, basis: &[Vec<Entry>], random: &mut Random) {
    let size = basis.len();
    let wanted: Vec<f64> = (0..size).map(|_| random.below(19) as f64 - 9.0).collect();
    let mut x = Aligned::default();
    x.zero(size);
    x[..size].copy_from_slice(&combine(size, basis.iter().zip(wanted.iter().copied())));
    factors.solve(&mut x, &mut unlimited());
    assert_close(&x, &wanted, 1e-6);
    x.iter_mut().zip(basis).for_each(|(x, column)| *x = dot(column, &wanted));
    factors.solve_transposed(&mut x, &mut unlimited());
    assert_close(&x, &wanted, 1e-6);
}

#[test]
fn the_factors_invert_their_basis_through_updates() {
    let (mut random, mut factors) = (Random::new(3), Factors::new(Isa::detect()));
    // Short columns stay sparse to the end, and long ones leave a dense core.
    for (size, most) in [1, 2, 7, 16, 33, 120].into_iter().flat_map(|size| [(size, 3), (size, 14)])
    {
        let mut columns: Vec<_> =
            (0..size).map(|_| random_column(&mut random, size, most)).collect();
        columns.push(columns[0].clone());
        let order = factors.factorise(size, columns.iter().map(Vec::as_slice), &mut unlimited());
        assert!(!(order.contains(&Some(0)) && order.contains(&Some(size))), "a column twice");
        assert!(2 * order.iter().flatten().count() >= size, "independent columns were left out");
        let unit = |position| vec![(factors.pivot_row(position) as u32, 1.0)];
        let column = |(position, index): (usize, &Option<usize>)| {
            index.map_or_else(|| unit(position), |index| columns[index].clone())
        };
        let mut basis: Vec<Vec<Entry>> = order.iter().enumerate().map(column).collect();
        check_inverse(&mut factors, &basis, &mut random);

        for _ in 0..40 {
            let (entering, mut x) = (random_column(&mut random, size, most), Aligned::default());
            x.zero(size);
            entering.iter().for_each(|&(row, entry)| x[row as usize] = entry);
            factors.solve(&mut x, &mut unlimited());
            let position = (0..size).max_by(|&a, &b| x[a].abs().total_cmp(&x[b].abs())).unwrap();
            factors.update(position, &x);
            basis[position] = entering;
            check_inverse(&mut factors, &basis, &mut random);
        }
        let order = factors.factorise(size, basis.iter().map(Vec::as_slice), &mut unlimited());
        assert!(order.into_iter().eq((0..size).map(Some)), "a full basis keeps its places");
        check_inverse(&mut factors, &basis, &mut random);
    }
}
