//! The columns of one level, in decreasing lexicographic order.
//!
//! The column after any other is found by giving back its last item and filling greedily from the
//! slots after that item's. The picks are therefore all the state that a level needs.

use std::ops::Range;

use super::cut_set::WasteLimit;
use super::tree::{Step, Tree};
use crate::{Column, Pick};

/// Ticks for adding a pick, and for giving back an item.
const MOVE_TICKS: u64 = 2;
/// Ticks for preparing a question to the cuts.
const ASK_TICKS: u64 = 3;

/// A column under construction, apart from its picks.
struct Draft {
    room: u64,
    /// The first slot that may still be added.
    from: usize,
    grew: bool,
    limit: WasteLimit,
    /// The rest of the parent's column, while the picks equal its beginning.
    ceiling: Option<Range<usize>>,
}

impl Tree {
    /// Moves to the level's next column that passes the continuous bound, counting each column on
    /// the way that the cuts let through.
    #[inline]
    pub(super) fn next_column(&mut self) -> Result<(), Step> {
        let most_waste = match self.cut_set.continuous {
            Some(_) => self.node.spare() as u64,
            None => u64::MAX,
        };
        let (result, too_empty) = match self.cut_set.is_plain() {
            true => self.next_plain_column(most_waste),
            false => self.next_vetted_column(most_waste),
        };
        let received = too_empty + u64::from(result.is_ok());
        self.nodes += received;
        if let Some(index) = self.cut_set.continuous {
            let stats = &mut self.cut_set.members[index].stats;
            stats.asked += received;
            stats.pruned += too_empty;
            // The comparison is one of the ticks that each column has been charged.
            stats.work += received;
        }
        result
    }

    /// Moves to the next column with at most `most_waste` room, and returns how many it passed.
    fn next_vetted_column(&mut self, most_waste: u64) -> (Result<(), Step>, u64) {
        let (start, room) = (self.level.start, self.level.room);
        let mut draft = Draft { room, from: 0, grew: true, limit: WasteLimit::NONE, ceiling: None };
        let mut fresh = self.node.path.picks.len() == start;
        let mut passed = 0;
        let result = loop {
            if std::mem::take(&mut fresh) {
                self.begin(&mut draft);
            } else if self.budget.exhausted() || self.budget.work() >= self.pause_at {
                break Err(Step::Stopped);
            } else if !self.retreat(&mut draft, start) {
                break Err(Step::Exhausted);
            }
            if self.fill(&mut draft, start) {
                if draft.room <= most_waste {
                    break Ok(());
                }
                passed += 1;
            }
        };
        self.level.room = draft.room;
        (result, passed)
    }

    /// Starts the level's first column with the longest item.
    #[inline(always)]
    fn begin(&mut self, draft: &mut Draft) {
        let slot = self.node.items.first_from(0);
        draft.room = self.node.items.capacity();
        if let Some(parent) = self.parents.last() {
            // Columns for the same longest length come in falling order, so in one order only.
            let picks = self.node.path.runs[self.level.runs - 1].picks.clone();
            draft.ceiling = (self.node.path.picks[parent.start].slot == slot).then_some(picks);
        }
        self.add(draft, slot);
    }

    /// Gives back the last item, unless it is the longest one.
    #[inline(always)]
    fn retreat(&mut self, draft: &mut Draft, start: usize) -> bool {
        let picks = &mut self.node.path.picks;
        let last = picks.len() - 1;
        let Pick { slot, copies } = picks[last];
        draft.grew = copies > 1;
        if draft.grew {
            picks[last].copies -= 1;
        } else if last == start {
            return false;
        } else {
            picks.truncate(last);
        }
        draft.limit = self.limits[last];
        draft.ceiling = None;
        self.node.items.put_back(slot, 1);
        draft.room += self.node.items.length(slot);
        draft.from = slot + 1;
        self.budget.spend(MOVE_TICKS);
        true
    }

    /// Adds the longest items that fit. False if the column is dropped on the way.
    #[inline(always)]
    fn fill(&mut self, draft: &mut Draft, start: usize) -> bool {
        loop {
            if let Some(ceiling) = &draft.ceiling {
                if ceiling.is_empty() {
                    return false;
                }
                draft.from = self.node.path.picks[ceiling.start].slot;
            }
            let next = self.node.items.first_fitting(draft.room, draft.from);
            let picks = &self.node.path.picks[start..];
            let (room, grew) = (draft.room, draft.grew);
            let column = Column { picks, room, next, grew, waste_below: u64::MAX };
            self.budget.spend(ASK_TICKS);
            if self.cut_set.drops(&self.node, column, &mut draft.limit, &mut self.budget)
                || self.budget.exhausted()
            {
                return false;
            }
            if next == self.node.items.end() {
                return true;
            }
            self.add(draft, next);
        }
    }

    /// Adds as many items of a slot as fit and the ceiling allows.
    #[inline(always)]
    fn add(&mut self, draft: &mut Draft, slot: usize) {
        let length = self.node.items.length(slot);
        let mut copies = 1;
        let left = self.node.items.left(slot);
        if left > 1 && 2 * length <= draft.room {
            copies = left.min(draft.room / length);
        }
        if let Some(ceiling) = draft.ceiling.take() {
            let above = self.node.path.picks[ceiling.start];
            if above.slot == slot && copies >= above.copies {
                copies = above.copies;
                draft.ceiling = Some(ceiling.start + 1..ceiling.end);
            }
        }
        let position = self.node.path.picks.len();
        if position >= self.limits.len() {
            self.limits.resize(2 * position + 1, WasteLimit::NONE);
        }
        self.limits[position] = draft.limit;
        self.node.items.take(slot, copies);
        self.node.path.picks.push(Pick { slot, copies });
        draft.room -= copies * length;
        draft.from = slot + 1;
        draft.grew = true;
        self.budget.spend(MOVE_TICKS);
    }
}
