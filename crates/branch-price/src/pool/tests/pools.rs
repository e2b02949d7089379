use std::collections::BTreeSet;

use super::{between, demands, optimum, small_instance, with_run};
use crate::node::{Node, Pattern};
use crate::patterns::dominance::forced_bins;
use crate::pool::residual::{Graph, Residual};
use crate::pool::{Filter, Narrowing, Pool, Unlisted, enumerate};
use crate::random::Random;
use crate::searches::exact_cover::{Covered, ExactCover};

const TICKS: u64 = 1 << 21;

fn all_patterns(node: &Node, spare: u64) -> Vec<Pattern> {
    let mut patterns = vec![Pattern::new()];
    for (index, item) in node.items.iter().enumerate() {
        for pattern in patterns.clone() {
            let longer =
                (1..=item.demand).map(|copies| [&pattern[..], &[(index, copies)]].concat());
            patterns.extend(longer.filter(|pattern| node.load(pattern) <= node.capacity));
        }
    }
    patterns.retain(|pattern| !pattern.is_empty() && node.capacity - node.load(pattern) <= spare);
    patterns
}

#[test]
fn the_enumeration_lists_exactly_the_patterns_that_pass() {
    let (mut random, mut dropped) = (Random::new(1), 0);
    for _ in 0..300 {
        let instance = small_instance(&mut random);
        let bins = instance.continuous_bound() + between(&mut random, 0, 1);
        with_run(&instance, bins, |run, node| {
            let mut value = |length: u64| {
                (length * 100 / node.capacity + between(&mut random, 0, 30)) as i64 - 20
            };
            let values: Vec<i64> = node.items.iter().map(|item| value(item.length)).collect();
            let worth = |pattern: &Pattern| -> i64 {
                pattern.iter().map(|&(item, copies)| values[item] * copies as i64).sum()
            };
            let all = all_patterns(&node, node.spare_room().unwrap());
            let most = all.iter().map(worth).fold(0, i64::max);
            let mut filter = Filter::new(&node, values.clone(), most);
            filter.gap = filter.gap.min(between(&mut random, 0, 60).into());
            let passes = |pattern: &&Pattern| i128::from(most - worth(pattern)) <= filter.gap;
            let wanted: BTreeSet<&Pattern> = all.iter().filter(passes).collect();
            let pool = enumerate(run, &node, (&filter, u64::MAX), wanted.len(), TICKS).unwrap();
            assert_eq!(pool.columns.len(), wanted.len(), "{instance:?}");
            assert_eq!(pool.columns.iter().map(|at| &at.pattern).collect::<BTreeSet<_>>(), wanted);
            if let Some(fewer) = wanted.len().checked_sub(1) {
                assert!(
                    enumerate(run, &node, (&filter, u64::MAX), fewer, TICKS).err()
                        == Some(Unlisted::TooMany)
                );
                assert!(
                    enumerate(run, &node, (&filter, u64::MAX), fewer + 1, 0).err()
                        == Some(Unlisted::OutOfTicks)
                );
            }
            dropped += all.len() - wanted.len();
        });
    }
    assert!(dropped > 300, "the values ruled out only {dropped} patterns");
}

/// Searches in short turns, and checks the cover if there is one.
fn has_cover(pool: Pool, budget: &mut cutbench_solver::Budget) -> bool {
    let graph = Graph::new(pool);
    let mut search = ExactCover::new(Residual::root(&graph, &mut 0));
    loop {
        match search.resume(&graph, 1000, budget) {
            Covered::Found(cover) => {
                let mut met = vec![0; graph.pool.demands.len()];
                let entries = cover.iter().flat_map(|&column| graph.entries(column));
                entries.for_each(|&(item, copies)| met[item as usize] += u64::from(copies));
                assert_eq!(met, graph.pool.demands);
                assert!(cover.len() as u64 <= graph.pool.bins);
                return true;
            }
            Covered::Never => return false,
            Covered::Unknown => {}
        }
    }
}

#[test]
fn a_complete_pool_has_a_cover_exactly_when_there_is_a_packing() {
    let (mut random, mut refuted, mut interior) = (Random::new(2), 0, 0);
    for _ in 0..300 {
        let instance = small_instance(&mut random);
        let fewest = optimum(&instance, &demands(&instance));
        for bins in instance.continuous_bound()..=fewest {
            with_run(&instance, bins, |run, mut node| {
                // The run must not count as over where first fit meets the aim.
                run.best.push(1, []);
                let filters = [Some(Filter::lengths(&node)), Filter::optimal(run, &mut node)];
                let pools =
                    filters.map(|by| enumerate(run, &node, (&by.unwrap(), u64::MAX), 9999, TICKS));
                run.turn_ends = run.budget.work() + TICKS;
                let narrowed = Narrowing::new(node).resume(run, 9999).ok().map(|made| made.1);
                interior += u32::from(narrowed.is_some());
                for pool in pools.map(Result::unwrap).into_iter().chain(narrowed) {
                    assert_eq!(has_cover(pool, &mut run.budget), bins == fewest, "{instance:?}");
                }
            });
            refuted += u32::from(bins < fewest);
        }
    }
    assert!(refuted > 50 && interior > 100, "{refuted} refuted, {interior} with interior duals");
}

#[test]
fn forced_bins_keep_an_optimal_packing() {
    let (mut random, mut triples) = (Random::new(3), 0);
    for _ in 0..1500 {
        let instance = small_instance(&mut random);
        let mut left = demands(&instance);
        let (fewest, mut fixed) = (optimum(&instance, &left), 0);
        for forced in
            with_run(&instance, fewest, |run, node| forced_bins(&node, TICKS, &mut run.budget))
        {
            forced.pattern.iter().for_each(|&(item, copies)| left[item] -= forced.count * copies);
            fixed += forced.count;
            triples += u32::from(forced.pattern.iter().map(|entry| entry.1).sum::<u64>() == 3);
        }
        assert_eq!(fixed + optimum(&instance, &left), fewest, "{instance:?}");
    }
    assert!(triples > 500, "only {triples} bins of three items were forced");
}
