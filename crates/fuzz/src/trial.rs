//! One instance with all that it is run under, and the count of what was tried.

use std::collections::BTreeMap;

use cutbench_harness::Case;
use serde::{Deserialize, Serialize};

use crate::layout::Layout;
use crate::subject::Setting;

#[derive(Clone, Debug)]
pub struct Trial {
    pub layout: Layout,
    /// The optimum that a suite gives for it.
    pub known: Option<u64>,
    pub setting: Setting,
    pub seed: u64,
    pub work: Option<u64>,
    /// The work that the oracle may spend on it.
    pub reference_work: u64,
    /// How many further runs are stopped on the way.
    pub stops: u64,
    /// Whether it runs again, to compare the counters.
    pub repeats: bool,
    /// Whether the single answers of the cuts are checked.
    pub audits: bool,
}

impl Trial {
    /// The work for a reference on a small instance.
    pub const REFERENCE_WORK: u64 = 300_000;

    /// One run of the variant as the user named it.
    pub fn plain(layout: Layout, work: Option<u64>, seed: u64) -> Self {
        let (known, setting, stops, repeats, audits) = Default::default();
        let reference_work = Self::REFERENCE_WORK;
        Self { layout, known, setting, seed, work, reference_work, stops, repeats, audits }
    }

    /// The same trial on another instance.
    pub fn on(&self, layout: Layout) -> Self {
        let (setting, reference_work) = (self.setting.clone(), Self::REFERENCE_WORK);
        Self { layout, known: None, setting, reference_work, ..*self }
    }

    pub fn under(&self, setting: Setting) -> Self {
        Self { setting, ..self.clone() }
    }
}

/// How much was tried.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tally {
    /// The instances.
    pub instances: u64,
    /// The runs on them.
    pub runs: u64,
    /// The runs that gave a bound which no checked bound or packing confirms or refutes.
    pub unconfirmed: u64,
    /// The runs that were too slow to be judged.
    pub too_slow: u64,
    /// The single answers of cuts that were checked.
    pub audited: u64,
    /// For each cut that counts them, how often it was asked and how often it pruned.
    pub cuts: BTreeMap<String, (u64, u64)>,
}

impl Tally {
    pub(crate) fn count_run(&mut self, case: &Case) {
        self.runs += 1;
        case.cuts.iter().for_each(|cut| self.count_cut(&cut.name, (cut.asked, cut.pruned)));
    }

    fn count_cut(&mut self, name: &str, (asked, pruned): (u64, u64)) {
        match self.cuts.get_mut(name) {
            Some(sums) => *sums = (sums.0 + asked, sums.1 + pruned),
            None => drop(self.cuts.insert(name.to_owned(), (asked, pruned))),
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.instances += other.instances;
        self.runs += other.runs;
        self.unconfirmed += other.unconfirmed;
        self.too_slow += other.too_slow;
        self.audited += other.audited;
        other.cuts.iter().for_each(|(name, &counts)| self.count_cut(name, counts));
    }
}
