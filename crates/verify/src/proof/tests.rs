//! Holds each rule to its promise by brute force: if a branch has a packing, so has one that the
//! step leaves. The steps are random, so most are wrong and none is a writer's.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::branch::Branch;
use super::prices::Prices;
use super::search::Searcher;
use super::syntax::{Cut, Step, Terms};
use crate::Order;

struct Dice(TestRng);

impl Dice {
    fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    fn list<T>(&mut self, items: usize, mut number: impl FnMut(&mut Self) -> T) -> Vec<(usize, T)> {
        let mut list = Vec::new();
        for item in 0..items {
            list.extend((self.below(3) > 0).then(|| (item, number(self))));
        }
        list
    }

    fn branch(&mut self) -> Branch {
        let scale = [1, 1, 97, 1 << 40][self.below(4)];
        let mut kind = |_| {
            ((2 + self.below(14)) as u64 * scale - self.below(2) as u64, 1 + self.below(2) as u64)
        };
        let demands: Vec<_> = (0..5).map(&mut kind).collect();
        let bins = demands.iter().map(|kind| kind.0 * kind.1).sum::<u64>().div_ceil(20 * scale);
        let bins = bins as u32 + u32::from(self.below(4) == 0);
        Branch::root(&Order::new(20 * scale, demands), bins).unwrap()
    }

    /// Values near the lengths, so that the bins' worths are close.
    fn terms(&mut self, branch: &Branch) -> Terms {
        let (items, noise) = (branch.items.len(), 1 + self.below(12));
        let share = |index: usize| (branch.items[index].length * 40 / branch.capacity) as i64;
        let value = |index| (index, share(index) + self.below(2 * noise) as i64 - noise as i64);
        let values = (0..items).map(value).collect();
        let cuts = (0..self.below(3)).map(|_| Cut {
            penalty: self.below(9) as u64,
            divisor: 1 + self.below(3) as u32,
            weights: self.list(items, |dice| dice.below(3) as u32),
        });
        let cuts = cuts.collect();
        Terms { values, cuts, counts: self.list(branch.counts.len(), |dice| dice.below(20) as u64) }
    }

    fn step(&mut self, branch: &Branch) -> Step {
        let items = branch.items.len();
        match self.below(7) {
            0 => {
                let value = |index: usize| branch.items[index].length * 3 / (branch.capacity + 1);
                let values = (0..items).map(|index| (index, value(index))).collect();
                Step::Certificate(1 + self.below(3) as u64, values)
            }
            1 | 2 => Step::Fix(
                1 + self.below(2) as u32,
                (0..=self.below(3)).map(|_| self.below(items)).collect(),
            ),
            3 => Step::Bound(self.terms(branch)),
            4 => {
                let terms = self.terms(branch);
                let most = bins_of(branch).iter().map(|bin| worth(branch, &terms, bin)).max();
                Step::Keep(most.unwrap_or(0) - (self.below(4) / 3) as i64, terms)
            }
            5 => {
                let [first, second] = [0; 2].map(|_| self.below(items));
                let length = branch.items[first].length + branch.items[second].length;
                let twin = branch.items.iter().position(|item| item.length == length);
                Step::Pair(first, second, twin.unwrap_or(items))
            }
            _ => {
                let set: BTreeMap<_, _> =
                    (0..2).map(|_| (self.below(items), 1 + self.below(5) as u32 / 4)).collect();
                Step::Count(self.below(2) as u32, set.into_iter().collect())
            }
        }
    }
}

/// Every bin that the branch allows, as the copies of each item.
fn bins_of(branch: &Branch) -> Vec<Vec<u64>> {
    let mut bins = vec![(Vec::new(), 0)];
    for item in &branch.items {
        let longer = bins.iter().flat_map(|(bin, load): &(Vec<u64>, u64)| {
            (0..=item.demand).map(move |n| ([&bin[..], &[n]].concat(), load + n * item.length))
        });
        bins = longer.filter(|(_, load)| *load <= branch.capacity).collect();
    }
    bins.retain(|(bin, load)| {
        let clashes = |&(a, b): &(usize, usize)| bin[a] > 0 && bin[b] > u64::from(a == b);
        let is_listed = branch.listed.as_ref().is_none_or(|list| {
            list.iter()
                .any(|l| l.len() == sparse(bin).len() && l.iter().all(|&(item, n)| bin[item] == n))
        });
        i128::from(branch.capacity - load) <= branch.spare()
            && is_listed
            && !branch.conflicts.iter().any(clashes)
    });
    bins.into_iter().map(|entry| entry.0).collect()
}

fn sparse(bin: &[u64]) -> Vec<(usize, u64)> {
    bin.iter().copied().enumerate().filter(|entry| entry.1 > 0).collect()
}

fn holds(bin: &[u64], set: &[(usize, u64)]) -> bool {
    set.iter().all(|&(item, copies)| bin[item] >= copies)
}

fn worth(branch: &Branch, terms: &Terms, bin: &[u64]) -> i64 {
    let values: i64 = terms.values.iter().map(|&(item, value)| value * bin[item] as i64).sum();
    let penalty = |cut: &Cut| {
        let weight: u64 = cut.weights.iter().map(|&(item, each)| u64::from(each) * bin[item]).sum();
        (cut.penalty * (weight / u64::from(cut.divisor))) as i64
    };
    let bonus = |&(depth, multiplier): &(usize, u64)| {
        let count = &branch.counts[depth];
        i64::from(holds(bin, &count.set)) * multiplier as i64 * if count.at_least { 1 } else { -1 }
    };
    values - terms.cuts.iter().map(penalty).sum::<i64>()
        + terms.counts.iter().map(bonus).sum::<i64>()
}

fn has_packing(branch: &Branch) -> bool {
    fn fill<'a>(
        branch: &Branch,
        bins: &'a [Vec<u64>],
        left: &[u64],
        packed: &mut Vec<&'a [u64]>,
    ) -> bool {
        let first = left.iter().position(|&copies| copies > 0);
        if packed.len() as u64 == branch.bins {
            return first.is_none()
                && branch.counts.iter().all(|count| {
                    let holders = packed.iter().filter(|bin| holds(bin, &count.set)).count() as u64;
                    if count.at_least { holders >= count.bins } else { holders <= count.bins }
                });
        }
        bins.iter().filter(|bin| first.is_none_or(|item| bin[item] > 0)).any(|bin| {
            let rest: Option<Vec<u64>> =
                left.iter().zip(bin).map(|(l, n)| l.checked_sub(*n)).collect();
            packed.push(bin);
            let found = rest.is_some_and(|rest| fill(branch, bins, &rest, packed));
            packed.pop();
            found
        })
    }
    let demands: Vec<u64> = branch.items.iter().map(|item| item.demand).collect();
    fill(branch, &bins_of(branch), &demands, &mut Vec::new())
}

#[test]
fn no_step_loses_the_last_packing() {
    let (mut dice, mut taken) = (Dice::new(1), [0; 6]);
    for _ in 0..1500 {
        let mut branch = dice.branch();
        let mut is_packable = has_packing(&branch);
        for _ in 0..16 {
            let step = dice.step(&branch);
            let Ok(mut next) = branch.clone().take(&step, &mut Searcher::default(), &mut |_| false)
            else {
                continue;
            };
            taken[match step {
                Step::Certificate(..) => 0,
                Step::Fix(..) => 1,
                Step::Bound(..) => 2,
                Step::Keep(..) => 3,
                Step::Pair(..) => 4,
                Step::Count(..) => 5,
            }] += 1;
            assert!(!is_packable || next.iter().any(has_packing), "{:?}", taken);
            if !next.is_empty() {
                branch = next.swap_remove(dice.below(next.len()));
                is_packable = has_packing(&branch);
            }
        }
    }
    assert!(taken.iter().all(|&count| count > 20), "{taken:?}");
}

#[test]
fn the_search_finds_exactly_the_bins_that_are_worth_enough() {
    let (mut dice, mut found) = (Dice::new(2), 0);
    for _ in 0..800 {
        let mut branch = dice.branch();
        for _ in 0..6 {
            let step = dice.step(&branch);
            if matches!(step, Step::Pair(..) | Step::Count(..))
                && let Ok(mut next) =
                    branch.clone().take(&step, &mut Searcher::default(), &mut |_| false)
            {
                branch = next.swap_remove(dice.below(2));
            }
        }
        let (terms, bins) = (dice.terms(&branch), bins_of(&branch));
        let Some(most) = bins.iter().map(|bin| worth(&branch, &terms, bin)).max() else { continue };
        let least = most - dice.below(12) as i64;
        let list = |most: i64, least: i64| {
            let prices = &mut Prices::new(&branch, &terms).unwrap();
            Searcher::default().list(&branch, prices, most.into(), least.into(), &mut |_| false)
        };
        let listed = list(most, least).unwrap();
        let listed: BTreeSet<_> =
            listed.iter().map(|bin| BTreeSet::from_iter(bin.to_vec())).collect();
        let wanted = bins.iter().filter(|bin| worth(&branch, &terms, bin) >= least);
        assert_eq!(listed, wanted.map(|bin| BTreeSet::from_iter(sparse(bin))).collect());
        assert!(list(most, most + 1).is_ok() && list(most - 1, most).is_err());
        found += listed.len();
    }
    assert!(found > 1500, "{found}");
}
