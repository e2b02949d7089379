//! The place of a search in whichever pool of one kind is on the board.

use std::rc::Rc;

use crate::pool::Listing;
use crate::state::SolveState;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PoolKind {
    Complete,
    Partial,
}

pub struct Lane<Place> {
    pub kind: PoolKind,
    /// The pool that it last searched, and its place there unless it has nothing more to try.
    searched: Option<(Rc<Listing>, Option<Place>)>,
}

impl<Place> Lane<Place> {
    pub fn new(kind: PoolKind) -> Self {
        Self { kind, searched: None }
    }

    /// The pool on the board, unless the search is done with it.
    pub fn open_pool<'a>(&self, run: &'a SolveState) -> Option<&'a Rc<Listing>> {
        let listing = match self.kind {
            PoolKind::Complete => run.board.at_aim.complete.as_ref()?,
            PoolKind::Partial => run.board.at_aim.partial.as_ref()?,
        };
        let is_done = matches!(&self.searched, Some((last, None)) if Rc::ptr_eq(last, listing));
        (!is_done).then_some(listing)
    }

    /// Whether the search of that pool has begun.
    pub fn has_entered(&self, run: &SolveState) -> bool {
        self.searched.as_ref().map(|(last, _)| Rc::as_ptr(last))
            == self.open_pool(run).map(Rc::as_ptr)
    }

    /// That pool and the place in it, which `start` makes if the pool is new.
    pub fn enter(
        &mut self,
        run: &mut SolveState,
        start: impl FnOnce(&mut SolveState, &Listing) -> Option<Place>,
    ) -> Option<(&Listing, &mut Place)> {
        let listing = self.open_pool(run)?.clone();
        self.searched.take_if(|(last, _)| !Rc::ptr_eq(last, &listing));
        let (listing, place) = self.searched.get_or_insert_with(|| {
            let place = start(run, &listing);
            (listing, place)
        });
        Some((listing, place.as_mut()?))
    }

    /// Ends the search. A partial pool then makes way for a larger one.
    pub fn leave(&mut self, run: &mut SolveState) {
        self.searched.iter_mut().for_each(|searched| searched.1 = None);
        if self.kind == PoolKind::Partial {
            run.board.at_aim.partial = None;
        }
    }
}
