//! Branching on a pair of items, after Ryan and Foster, extended to demands as by da Silva and
//! Schouery.
//!
//! Either some bin holds both items, and then one copy of each can be glued into a new item; or no
//! bin does, and then all their copies conflict.

use super::{Column, Item, Node, copies_of};

impl Node {
    /// Whether a bin may hold both items. Only such a pair makes two smaller subproblems.
    pub fn may_share(&self, first: usize, second: usize) -> bool {
        self.items[first].length + self.items[second].length <= self.capacity
            && !self.conflict(first, second)
            && (first != second || self.items[first].demand > 1)
    }

    /// The subproblem in which no bin holds both items.
    pub fn separate(mut self, first: usize, second: usize) -> Self {
        for (one, other) in [(first, second), (second, first)] {
            insert(&mut self.items[one].conflicts, other);
        }
        self.tidy();
        debug_assert!(self.conflict(first, second) && self.conflict(second, first));
        self
    }

    /// The subproblem in which some bin holds both items, and the number of the item that they make.
    pub fn glue(&self, first: usize, second: usize) -> (Self, usize) {
        debug_assert!(self.may_share(first, second));
        let mut child = self.clone();
        let (a, b) = (&self.items[first], &self.items[second]);
        let mut conflicts = a.conflicts.clone();
        b.conflicts.iter().for_each(|&other| insert(&mut conflicts, other));
        let solitary = conflicts.contains(&first) || conflicts.contains(&second);
        let mut parts = sum(a.parts.iter().chain(b.parts.iter()).copied().collect());
        parts.reverse();
        // Gluing the same pair again raises a demand, so that the LP does not grow.
        let twin = self.items.iter().enumerate().position(|(index, item)| {
            *item.parts == *parts
                && item.conflicts == conflicts
                && self.conflict(index, index) == solitary
        });
        let glued = twin.unwrap_or(self.items.len());
        if twin.is_none() {
            conflicts.iter().for_each(|&other| child.items[other].conflicts.push(glued));
            conflicts.extend(solitary.then_some(glued));
            let (length, dual, parts) = (a.length + b.length, a.dual + b.dual, parts.into());
            child.items.push(Item {
                length,
                demand: 0,
                number: self.next_number,
                parts,
                conflicts,
                dual,
                basic_helpers: [false; 3],
            });
            child.next_number += 1;
            for cut in &mut child.cuts {
                let weight = copies_of(&cut.weights, first) + copies_of(&cut.weights, second);
                cut.weights.extend((weight > 0).then_some((glued, weight)));
            }
        }
        let number = child.items[glued].number;
        child.items[glued].demand += 1;
        child.items[first].demand -= 1;
        child.items[second].demand -= 1;
        for column in &self.columns {
            let needed = 1 + u64::from(first == second);
            if [first, second].iter().all(|&item| copies_of(&column.pattern, item) >= needed) {
                let mut pattern = column.pattern.clone();
                for (index, copies) in &mut pattern {
                    *copies -= u64::from(*index == first) + u64::from(*index == second);
                }
                pattern.push((glued, 1));
                child.columns.push(Column { pattern: sum(pattern), value: column.value });
            }
        }
        child.tidy();
        let copies = |node: &Self| node.items.iter().map(|item| item.demand).sum::<u64>();
        debug_assert_eq!(copies(&child) + 1, copies(self), "gluing makes one item of two");
        debug_assert_eq!(child.total_length(), self.total_length());
        (child, number)
    }
}

/// Sorts by key, adds up the counts of equal keys and drops zeros.
fn sum<Key: Ord>(mut counts: Vec<(Key, u64)>) -> Vec<(Key, u64)> {
    counts.sort_unstable();
    counts.dedup_by(|next, kept| {
        kept.1 += if next.0 == kept.0 { next.1 } else { 0 };
        next.0 == kept.0
    });
    counts.retain(|entry| entry.1 > 0);
    counts
}

fn insert(set: &mut Vec<usize>, item: usize) {
    if let Err(at) = set.binary_search(&item) {
        set.insert(at, item);
    }
}
