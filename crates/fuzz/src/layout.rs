//! An instance with its items laid out in bins.

use cutbench_solver::{Instance, Packing, first_fit_decreasing};
use cutbench_verify::{Order, count_bins};
use serde::{Deserialize, Serialize};

/// Bins with the same lengths.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bins {
    /// How many there are.
    pub count: u64,
    /// What each holds.
    pub lengths: Vec<u64>,
}

/// An instance and a guess at a good packing. A move may overfill a bin, so the guess counts only
/// once the checker has passed it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Layout {
    /// The capacity.
    pub capacity: u64,
    /// All the items.
    pub bins: Vec<Bins>,
}

impl Layout {
    pub(crate) fn of(capacity: u64, packing: &Packing) -> Self {
        let bins = packing.patterns().iter().map(|pattern| {
            let mut lengths = Vec::new();
            for kind in &pattern.items {
                lengths.resize(lengths.len() + kind.demand as usize, kind.length);
            }
            Bins { count: pattern.count, lengths }
        });
        Self { capacity, bins: bins.collect() }
    }

    pub(crate) fn first_fit(instance: &Instance) -> Self {
        Self::of(instance.capacity(), &first_fit_decreasing(instance))
    }

    /// The instance, unless there are no items or the numbers make none.
    pub fn instance(&self) -> Option<Instance> {
        let instance = if self.items() <= 1000 {
            let mut lengths = Vec::with_capacity(32);
            for bins in &self.bins {
                (0..bins.count).for_each(|_| lengths.extend_from_slice(&bins.lengths));
            }
            Instance::from_lengths(self.capacity, &lengths)
        } else {
            Instance::new(self.capacity, self.demands())
        };
        instance.ok().filter(|instance| instance.items() > 0)
    }

    fn demands(&self) -> impl Iterator<Item = (u64, u64)> {
        self.bins.iter().flat_map(|bins| bins.lengths.iter().map(|&length| (length, bins.count)))
    }

    /// The number of items.
    pub fn items(&self) -> u64 {
        self.bins.iter().map(|bins| bins.count * bins.lengths.len() as u64).sum()
    }

    /// The number of bins.
    pub fn count(&self) -> u64 {
        self.bins.iter().map(|bins| bins.count).sum()
    }

    /// Whether the checker takes it as a packing of this instance.
    pub(crate) fn packs(&self, instance: &Instance) -> bool {
        let demands = instance.types().iter().map(|kind| (kind.length, kind.demand));
        let bins = self.bins.iter().map(|bins| (bins.count, bins.lengths.iter().map(|&l| (l, 1))));
        count_bins(&Order::new(instance.capacity(), demands), bins).is_ok()
    }

    /// The same with an entry for each bin, so that a move changes only one, unless they are many.
    pub(crate) fn singly(&self) -> Self {
        if self.count() > 1000 {
            return self.clone();
        }
        let copies = |bins: &Bins| vec![Bins { count: 1, ..bins.clone() }; bins.count as usize];
        Self { bins: self.bins.iter().flat_map(copies).collect(), ..*self }
    }

    /// What shrinking lowers.
    pub(crate) fn size(&self) -> (u64, u64) {
        (self.items(), self.capacity)
    }

    /// The bins as a person reads them, longest items first: `44 32 24 | 2 × (50 50)`.
    pub fn describe(&self) -> String {
        let mut sorted = self.bins.clone();
        sorted.iter_mut().for_each(|bins| bins.lengths.sort_unstable_by(|a, b| b.cmp(a)));
        sorted.sort_by(|a, b| b.lengths.cmp(&a.lengths));
        let describe = |same: &[Bins]| match same.iter().map(|bins| bins.count).sum() {
            1 => list(&same[0].lengths),
            count => format!("{count} × ({})", list(&same[0].lengths)),
        };
        let runs = sorted.chunk_by(|a, b| a.lengths == b.lengths);
        runs.map(describe).collect::<Vec<_>>().join(" | ")
    }
}

pub fn list(lengths: &[u64]) -> String {
    lengths.iter().map(u64::to_string).collect::<Vec<_>>().join(" ")
}
