//! Slow and plain references, and the checks that every outcome must pass.

use std::collections::BTreeMap;

use cutbench_branch_price::{BranchPrice, SWITCHES};
use cutbench_solver::{Instance, Outcome, Random};

pub struct Dice(Random);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Random::new(seed))
    }

    pub fn between(&mut self, low: u64, high: u64) -> u64 {
        low + self.0.below(high - low + 1)
    }
}

/// The mask of all switches.
pub const ALL: u64 = (1 << SWITCHES.len()) - 1;

/// The mask of one switch.
pub fn bit(switch: &str) -> u64 {
    1 << SWITCHES.iter().position(|&(name, _)| name == switch).unwrap()
}

/// The solver with the switches whose bit is set.
pub fn solver(mask: u64) -> BranchPrice {
    let on = SWITCHES.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
    BranchPrice::new(&on.map(|(_, &(name, _))| name).collect::<Vec<_>>())
}

/// The optimum, from the fewest bins and the least load of the last for each subset of the items.
pub fn brute_force(instance: &Instance) -> u64 {
    let mut strides = vec![1];
    for kind in instance.types() {
        strides.push(strides[strides.len() - 1] * (kind.demand as usize + 1));
    }
    let mut best = vec![(0, instance.capacity())];
    for subset in 1..strides[strides.len() - 1] {
        let present = instance.types().iter().zip(strides.windows(2));
        let ways =
            present.filter(|(_, stride)| subset % stride[1] >= stride[0]).map(|(kind, stride)| {
                let (bins, load) = best[subset - stride[0]];
                if load + kind.length <= instance.capacity() {
                    (bins, load + kind.length)
                } else {
                    (bins + 1, kind.length)
                }
            });
        best.push(ways.min().unwrap());
    }
    best[best.len() - 1].0
}

/// Checks that the packing holds each item once and overfills no bin.
pub fn check_packing(instance: &Instance, outcome: &Outcome) {
    let mut packed = BTreeMap::new();
    for bins in outcome.packing.patterns() {
        let load: u64 = bins.items.iter().map(|kind| kind.length * kind.demand).sum();
        assert!(load <= instance.capacity(), "{instance:?}");
        for kind in &bins.items {
            *packed.entry(kind.length).or_insert(0) += kind.demand * bins.count;
        }
    }
    assert_eq!(packed, instance.types().iter().map(|kind| (kind.length, kind.demand)).collect());
    assert!(outcome.lower_bound <= outcome.packing.bins(), "{instance:?}");
}

/// Checks the certificate, if there is one, and says whether its bin value is the exact most.
pub fn check_certificate(instance: &Instance, outcome: &Outcome) -> bool {
    let Some(certificate) = &outcome.certificate else { return true };
    assert_eq!(certificate.values.len(), instance.types().len());
    // The loads and values of all bins that no other beats in both.
    let mut bins = vec![(0, 0)];
    let mut total = 0;
    for (kind, &value) in instance.types().iter().zip(&certificate.values) {
        total += u128::from(value) * u128::from(kind.demand);
        for _ in 0..kind.demand.min(instance.capacity() / kind.length) {
            let more = bins.iter().map(|&(load, worth)| (load + kind.length, worth + value));
            bins.extend(more.filter(|bin| bin.0 <= instance.capacity()).collect::<Vec<_>>());
            bins.sort();
            bins.dedup_by(|next, kept| next.1 <= kept.1);
        }
    }
    let most = bins[bins.len() - 1].1;
    assert!(most <= certificate.bin_value, "{instance:?}");
    assert_eq!(
        total.div_ceil(certificate.bin_value.into()),
        outcome.lower_bound.into(),
        "{instance:?}"
    );
    most.max(1) == certificate.bin_value
}
