//! A memo of failed remainders.
//!
//! Different columns often leave the same items. Once a node is exhausted, its items are known to
//! need at least the bins that would have tied with the incumbent, however they were reached.
//! Entries hold the whole set, not a hash of it, so a collision can lose a fact but not invent one.

use cutbench_solver::{Budget, Cut, Hook, Items, Node, Random, Setup};

use crate::parameters::MEMO_MIB;

/// The table starts this small and doubles, since most searches store next to nothing.
const FIRST_ENTRIES: usize = 16;

#[derive(Default)]
pub struct Memo {
    /// The cap on the table. When it is full, new entries replace old ones.
    max_words: usize,
    /// For each slot, the bit of the key at which its count starts.
    offsets: Vec<u32>,
    key: Vec<u64>,
    /// Entries of one word for the bound, zero if the entry is empty, followed by the key.
    table: Vec<u64>,
    /// The number of entries, a power of two, and how many were stored since it last doubled.
    entries: usize,
    stored: usize,
}

impl Cut for Memo {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Bound, Hook::Failed]
    }

    fn rank(&self) -> u32 {
        5
    }

    fn bound(&mut self, node: &Node, budget: &mut Budget) -> u64 {
        if node.is_root() {
            self.lay_out(node.items());
        }
        if self.entries == 0 {
            return 0;
        }
        let start = self.locate(node.items(), budget);
        let entry = &self.table[start..=start + self.key.len()];
        if entry[1..] == self.key { entry[0] } else { 0 }
    }

    fn failed(&mut self, node: &Node, budget: &mut Budget) {
        if self.stored >= self.entries / 2 {
            self.grow(budget);
        }
        if self.entries > 0 {
            let start = self.locate(node.items(), budget);
            self.table[start] = node.cutoff();
            self.table[start + 1..][..self.key.len()].copy_from_slice(&self.key);
            self.stored += 1;
        }
    }
}

fn position(key: &[u64], entries: usize) -> usize {
    debug_assert!(entries.is_power_of_two(), "the hash is masked");
    let hash = key.iter().fold(0, |hash, word| Random::new(hash ^ word).bits());
    (hash & (entries as u64 - 1)) as usize * (key.len() + 1)
}

impl Memo {
    pub fn new(setup: &Setup) -> Self {
        Self { max_words: (setup.values.whole(&MEMO_MIB) as usize) << 17, ..Self::default() }
    }

    /// Gives each slot enough bits of one word for its count at the root.
    fn lay_out(&mut self, items: &Items) {
        let mut bit = 0;
        self.offsets.resize(items.end(), 0);
        for slot in items.slots() {
            let width = items.left(slot).ilog2() + 1;
            if bit % 64 + width > 64 {
                bit = bit.next_multiple_of(64);
            }
            self.offsets[slot] = bit;
            bit += width;
        }
        self.key.resize(bit.div_ceil(64) as usize, 0);
    }

    /// Builds the key of these items and returns where its entry starts.
    fn locate(&mut self, items: &Items, budget: &mut Budget) -> usize {
        self.key.fill(0);
        // A large table misses the processor's caches.
        let mut ticks = 3 * self.key.len() + 10 + (self.table.len() >> 14).min(50);
        for slot in items.slots() {
            let offset = self.offsets[slot];
            debug_assert!(
                items.left(slot).leading_zeros() >= offset % 64
                    && self.key[offset as usize / 64] >> (offset % 64) == 0,
                "each count has bits of its own in the key"
            );
            self.key[offset as usize / 64] |= items.left(slot) << (offset % 64);
            ticks += 1;
        }
        budget.spend(ticks as u64);
        position(&self.key, self.entries)
    }

    /// Doubles the table, in place: an entry stays, or moves into the new half.
    fn grow(&mut self, budget: &mut Budget) {
        let (entries, width) = (FIRST_ENTRIES.max(2 * self.entries), self.key.len() + 1);
        if self.key.is_empty() || entries * width > self.max_words {
            return;
        }
        let old_words = self.table.len();
        self.table.resize(entries * width, 0);
        (self.entries, self.stored) = (entries, 0);
        budget.spend(4 * old_words as u64);
        for start in (0..old_words).step_by(width) {
            if self.table[start] > 0 {
                let target = position(&self.table[start + 1..start + width], entries);
                self.table.copy_within(start..start + width, target);
            }
        }
    }
}
