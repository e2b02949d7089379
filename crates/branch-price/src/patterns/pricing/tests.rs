//! Pricing against a list of all patterns.

use cutbench_solver::{Budget, Instance, ItemType, Limits};

use super::{Knapsack, Priced, Pricer};
use crate::kernel::Isa;
use crate::node::{Cut, Node, Pattern, copies_of};
use crate::patterns::halves::Halves;
use crate::random::Random;

fn all_patterns(node: &Node) -> Vec<Pattern> {
    let mut patterns = vec![Pattern::new()];
    for (index, item) in node.items.iter().enumerate() {
        for pattern in patterns.clone() {
            let longer =
                (1..=item.demand).map(|copies| [&pattern[..], &[(index, copies)]].concat());
            patterns.extend(longer.filter(|pattern| node.load(pattern) <= node.capacity));
        }
    }
    patterns.retain(|pattern| node.allows(pattern));
    patterns
}

#[test]
fn pricing_finds_a_pattern_exactly_when_there_is_one() {
    let mut random = Random::default();
    let mut below = |end: u64| random.bits() % end;
    for _ in 0..1500 {
        let capacity = [30, 1000, 100_000, 1 << 50][below(4) as usize];
        let demands: Vec<_> = (0..9).map(|_| (1 + below(capacity * 2 / 3), 1 + below(3))).collect();
        let mut node = Node::root(&Instance::new(capacity, demands).unwrap(), 0);
        let count = node.items.len();
        for _ in 0..below(4) {
            node = node.separate(below(count as u64) as usize, below(count as u64) as usize);
            let divisor = 2 + below(3);
            node.add_cut(Cut::new(
                (0..count).map(|item| (item, below(divisor))).collect(),
                divisor,
            ));
        }
        let nearly_length = |length: u64| (length * 1000 / capacity + below(150)) as i64 - 75;
        let values: Vec<i64> =
            node.items.iter().map(|item| item.length).map(nearly_length).collect();
        let penalties: Vec<i64> = node.cuts.iter().map(|_| below(100) as i64).collect();
        let worth = |pattern: &Pattern| {
            let charges = node.cuts.iter().zip(&penalties).map(|(cut, penalty)| {
                let weight: u64 =
                    cut.weights.iter().map(|&(item, each)| each * copies_of(pattern, item)).sum();
                penalty * (weight / cut.divisor) as i64
            });
            pattern.iter().map(|&(item, copies)| values[item] * copies as i64).sum::<i64>()
                - charges.sum::<i64>()
        };
        let mut patterns = all_patterns(&node);
        // A limit that some pattern meets exactly, or none.
        let some = capacity - node.load(&patterns[below(patterns.len() as u64) as usize]);
        let waste = [0, some, capacity][below(3) as usize];
        patterns.retain(|pattern| capacity - node.load(pattern) <= waste);
        let best = patterns.iter().map(worth).max().unwrap_or(0).max(0);

        let knapsack = Knapsack::new(&node, waste, &values, &penalties);
        let (mut pricer, mut budget) =
            (Pricer::new(Isa::detect()), Budget::start(&Limits::default()));
        let types =
            node.items.iter().map(|item| ItemType { length: item.length, demand: item.demand });
        let (types, fill) = (Vec::from_iter(types), capacity - waste..=capacity);
        let halves = Halves::list(&types, fill, u64::MAX, u64::MAX, &mut budget).unwrap();
        let thresholds = [best / 2, (best - 1).max(0), best];
        for (threshold, by_halves) in
            thresholds.into_iter().flat_map(|at| [(at, false), (at, true)])
        {
            let priced = match by_halves {
                true => {
                    Priced::of_halves(&node, &halves, (&values, &penalties), threshold, &mut budget)
                }
                false => pricer.price(&knapsack, threshold, true, &mut budget),
            };
            let priced = priced.unwrap();
            assert_eq!(priced.patterns.is_empty(), threshold == best, "{node:?}");
            assert!(priced.most == best || priced.most > best && threshold < best, "{node:?}");
            assert!(
                priced
                    .patterns
                    .iter()
                    .all(|found| patterns.contains(found) && worth(found) > threshold)
            );
        }
    }
}
