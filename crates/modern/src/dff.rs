//! Bounds from dual feasible functions (Fekete and Schepers, 2001).
//!
//! Such a function changes the lengths so that whatever fitted in a bin still does; the continuous
//! bound of the new lengths is then a bound too. Two are composed here. The first drops the items
//! below a threshold and rounds those that leave less room than that up to the capacity. The
//! second, for `k = 1, 2, ...`, rounds a length down to a multiple of `1 / (k + 1)` of the capacity
//! and scales it by `(k + 1) / k`, unless it is such a multiple already.

use cutbench_solver::{Budget, Cut, Hook, Items, Node, Setup, Throttle};

use crate::parameters::{DFF_NODE, DFF_ROOT};

/// The cap on the table of values: 8 MiB. With very many slots it lowers the largest `k`.
const MAX_VALUES: usize = 1 << 22;

#[derive(Default)]
pub struct Dff {
    /// Per slot, its value for `k = 1`, then the same for `k = 2`, and so on.
    values: Vec<u16>,
    throttle: Throttle,
    /// The largest `k` at the root and below it.
    root_steps: u64,
    node_steps: u64,
}

impl Dff {
    pub fn new(Setup { values, .. }: &Setup) -> Self {
        Self {
            root_steps: values.whole(&DFF_ROOT),
            node_steps: values.whole(&DFF_NODE),
            ..Self::default()
        }
    }
}

impl Cut for Dff {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Bound]
    }

    fn rank(&self) -> u32 {
        30
    }

    fn bound(&mut self, node: &Node, budget: &mut Budget) -> u64 {
        let (items, values) = (node.items(), &mut self.values);
        let steps = if node.is_root() { self.root_steps } else { self.node_steps };
        self.throttle.bound(node, budget, |budget| {
            let mut best = 0;
            for k in 1..=steps.min((MAX_VALUES / items.end()) as u64) {
                if best >= node.cutoff() || budget.exhausted() {
                    break;
                }
                let row = (k as usize - 1) * items.end()..k as usize * items.end();
                if values.len() < row.end {
                    let lengths = (0..items.end()).map(|slot| items.length(slot));
                    values.extend(lengths.map(|length| value(length, items.capacity(), k)));
                    budget.spend(4 * items.end() as u64);
                }
                best = best.max(best_threshold(items, &values[row], k * (k + 1), budget));
            }
            best
        })
    }
}

/// The new length of an item, where a bin has `k * (k + 1)`.
fn value(length: u64, capacity: u64, k: u64) -> u16 {
    let (scaled, capacity) = (u128::from(length) * u128::from(k + 1), u128::from(capacity));
    let factor = if scaled.is_multiple_of(capacity) { k } else { k + 1 };
    (scaled / capacity) as u16 * factor as u16
}

/// The best bound over all thresholds, in one sweep from the ends towards half the capacity.
fn best_threshold(items: &Items, values: &[u16], full: u64, budget: &mut Budget) -> u64 {
    let value = |slot: usize| u64::from(values[slot]);
    let mut total: u64 = items.slots().map(|slot| value(slot) * items.left(slot)).sum();
    let (mut best, mut steps) = (total, 4);
    let (mut long, mut short) = (items.first_from(0), items.shortest());
    while let Some(slot) = short.filter(|&slot| 2 * items.length(slot) <= items.capacity()) {
        while items.length(long) + items.length(slot) > items.capacity() {
            total += (full - value(long)) * items.left(long);
            long = items.first_from(long + 1);
            steps += 1;
        }
        best = best.max(total);
        total -= value(slot) * items.left(slot);
        short = items.last_before(slot);
        steps += 1;
    }
    budget.spend(3 * steps);
    best.div_ceil(full)
}
