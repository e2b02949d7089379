//! What a problem remembers of its reading, so that a result never travels without its warnings.

use std::collections::HashSet;
use std::sync::Arc;

use cutbench_solver::Packing;

use super::error::{listed, quote_all};
use crate::plan::named_bars;
use crate::{Part, Problem};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Caveats {
    /// Every warning about the problem's file.
    pub notes: Arc<[String]>,
    /// Those of the notes which say that the plan may be wrong.
    pub doubts: Arc<[String]>,
    /// The file, for warnings that only a plan gives rise to.
    pub file: String,
    pub differences: Vec<Difference>,
    /// The flags that would keep apart the rows that differ.
    pub separating_flags: String,
}

/// Something that was not used, but in which the rows seem to ask for different stock.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// Where it stands, such as "`Colour`".
    pub subject: String,
    /// The rows, each named by its kind of stock. An empty name goes with any.
    pub rows: Vec<Part>,
}

impl Difference {
    /// The kinds that share a bar with another, as a phrase.
    fn mixed_in(&self, packing: &Packing, capacity: u64) -> Option<String> {
        let (mut mixed, mut seen) = (Vec::new(), HashSet::new());
        for bars in named_bars(&self.rows, packing, capacity) {
            let kinds = bars.pieces.iter().map(|piece| piece.name).filter(|kind| !kind.is_empty());
            if kinds.clone().min() != kinds.clone().max() {
                mixed.extend(kinds.filter(|kind| seen.insert(*kind)));
            }
        }
        (!mixed.is_empty()).then(|| format!("{} ({})", self.subject, quote_all(mixed)))
    }
}

impl Problem {
    /// The warnings about how its file was read, and about this valid packing as a cutting plan.
    pub fn warnings(&self, packing: Option<&Packing>) -> Vec<String> {
        let mixture = packing.and_then(|packing| self.mixture(packing));
        self.caveats.notes.iter().cloned().chain(mixture).collect()
    }

    /// Those of the warnings which say that the plan may be wrong.
    #[doc(hidden)]
    pub fn doubts(&self, packing: Option<&Packing>) -> Vec<String> {
        let mixture = packing.and_then(|packing| self.mixture(packing));
        self.caveats.doubts.iter().cloned().chain(mixture).collect()
    }

    fn mixture(&self, packing: &Packing) -> Option<String> {
        let Caveats { file, differences, separating_flags, .. } = &self.caveats;
        let capacity = self.instance.capacity();
        let mixed = listed(differences.iter().filter_map(|it| it.mixed_in(packing, capacity)));
        (!mixed.is_empty()).then(|| {
            format!(
                "{file}: a bar of this plan mixes rows that differ in {mixed}; if they need \
                 different stock, pass {separating_flags}"
            )
        })
    }
}
