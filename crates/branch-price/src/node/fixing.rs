//! From a node's patterns to bins of the instance, and the node that is left when those are fixed.

use std::rc::Rc;

use cutbench_solver::Packing;

use super::{Node, Pattern};

impl Node {
    /// So many bins of each pattern, and the demands that they leave.
    pub fn take_bins<'a>(
        &self,
        bins: impl Iterator<Item = (&'a Pattern, u64)>,
    ) -> (Packing, Vec<u64>) {
        let (mut packing, mut left) = (Packing::default(), self.demands());
        for (pattern, count) in bins {
            pattern.iter().for_each(|&(item, copies)| left[item] -= count * copies);
            self.unglue(pattern, count, &mut packing);
        }
        (packing, left)
    }

    /// Adds `count` bins of a pattern to `packing`, in the lengths of the instance.
    pub fn unglue(&self, pattern: &Pattern, count: u64, packing: &mut Packing) {
        let mut parts: Vec<(u64, u64)> = self.parts(pattern.iter().copied()).collect();
        parts.sort_unstable_by(|a, b| b.cmp(a));
        packing.push(count, parts);
    }

    /// The lengths of the instance that make up these items, with their copies.
    pub fn parts(
        &self,
        items: impl Iterator<Item = (usize, u64)>,
    ) -> impl Iterator<Item = (u64, u64)> {
        items.flat_map(|(index, copies)| {
            self.items[index].parts.iter().map(move |&(length, each)| (length, each * copies))
        })
    }

    /// The fixed bins followed by `others`.
    pub fn complete(&self, others: &[&Packing]) -> Packing {
        let mut packing = Packing::default();
        let fixed = self.fixed.iter().map(Rc::as_ref);
        for bins in fixed.chain(others.iter().copied()).flat_map(Packing::patterns) {
            packing.push(bins.count, bins.items.iter().map(|kind| (kind.length, kind.demand)));
        }
        packing
    }

    /// Packs up to `count` bins like `pattern` from the items `left`, and takes those off.
    pub fn pack(&self, pattern: &Pattern, mut count: u64, left: &mut [u64], packing: &mut Packing) {
        while count > 0 {
            let bin = substitute(pattern, left);
            let Some(times) = bin.iter().map(|&(index, copies)| left[index] / copies).min() else {
                return;
            };
            let times = times.min(count);
            bin.iter().for_each(|&(index, copies)| left[index] -= times * copies);
            self.unglue(&bin, times, packing);
            count -= times;
        }
    }

    /// The subproblem in which `bins` are fixed and the demands `left` remain.
    pub fn fix(&self, bins: Packing, left: &[u64]) -> Self {
        let mut child = self.clone();
        child.fixed_bins += bins.bins();
        child.fixed.push(Rc::new(bins));
        child.items.iter_mut().zip(left).for_each(|(item, &left)| item.demand = left);
        for column in child.columns.iter_mut().filter(|column| column.value.is_some()) {
            if self.loose {
                column.pattern = substitute(&column.pattern, left);
            }
        }
        child.tidy();
        child
    }
}

/// The pattern with each missing item replaced by the next shorter one that is left.
fn substitute(pattern: &Pattern, left: &[u64]) -> Pattern {
    let mut bin = Pattern::new();
    let (mut places, mut next, mut index) = (0, 0, 0);
    while index < left.len() {
        if let Some(&(wanted, copies)) =
            pattern.get(next).filter(|entry| places == 0 || entry.0 == index)
        {
            (index, places, next) = (wanted, places + copies, next + 1);
        } else if places == 0 {
            break;
        }
        let copies = left[index].min(places);
        bin.extend((copies > 0).then_some((index, copies)));
        places -= copies;
        index += 1;
    }
    bin
}
