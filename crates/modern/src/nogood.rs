//! Korf's nogoods (2003), found on demand instead of stored.
//!
//! If a column and an earlier one on the path can exchange items so that both still fit and the
//! earlier one becomes lexicographically greater, the search has already been through that pair.
//! Exchanges of one or two items for one or two are tried.

use cutbench_solver::{Budget, Column, Cut, Hook, Items, Node, Pick, Setup};

use crate::parameters::NOGOOD_COLUMNS;

/// How many picks of a column are tried. The exchanges grow with its fourth power.
const MAX_PICKS: usize = 8;

/// One or two items of a column: their length, and the slot of the longer one.
#[derive(Clone, Copy)]
struct Part {
    length: u64,
    slot: usize,
}

pub struct Nogood {
    offered: Vec<Part>,
    /// How many earlier columns are tried, latest first.
    columns: usize,
}

impl Nogood {
    pub fn new(setup: &Setup) -> Self {
        Self { offered: Vec::new(), columns: setup.values.whole(&NOGOOD_COLUMNS) as usize }
    }
}

impl Cut for Nogood {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Drop]
    }

    fn rank(&self) -> u32 {
        10
    }

    fn drops(&mut self, node: &Node, column: &Column, budget: &mut Budget) -> bool {
        let items = node.items();
        if column.next < items.end() {
            return false;
        }
        self.offered.clear();
        any_part(items, column.picks, |part| {
            self.offered.push(part);
            false
        });
        node.columns().rev().take(self.columns).any(|earlier| {
            let load: u64 = earlier.iter().map(|pick| pick.copies * items.length(pick.slot)).sum();
            let room = items.capacity() - load;
            budget.spend(4);
            any_part(items, earlier, |out| {
                // The offers come longest item first.
                let mut greater = self.offered.iter().take_while(|part| part.slot < out.slot);
                budget.spend(1);
                greater.any(|part| {
                    budget.spend(1);
                    part.length <= out.length + room && out.length <= part.length + column.room
                })
            })
        })
    }
}

#[inline]
fn any_part(items: &Items, picks: &[Pick], mut accept: impl FnMut(Part) -> bool) -> bool {
    let picks = &picks[..picks.len().min(MAX_PICKS)];
    picks.iter().enumerate().any(|(index, &Pick { slot, copies })| {
        let length = items.length(slot);
        let mut partners = picks[index + usize::from(copies == 1)..].iter();
        accept(Part { length, slot })
            || partners
                .any(|other| accept(Part { length: length + items.length(other.slot), slot }))
    })
}
