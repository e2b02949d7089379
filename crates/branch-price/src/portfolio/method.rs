//! What a method declares, and what it does with a turn.

use cutbench_solver::Parameter;

use crate::state::{SolveState, Switch};

/// A way to raise the bound or to find a packing, or to prepare what another such way needs.
pub trait Method {
    /// What it asks for its next turn, or nothing while it has nothing to do.
    fn bid(&self, run: &SolveState) -> Option<Bid>;

    /// Works until about [`SolveState::turn_ends`], and keeps its place for the next turn. Says
    /// whether it left something of use on the board; the ledger sees for itself if the gap fell.
    fn turn(&mut self, run: &mut SolveState) -> bool;
}

/// The terms of a turn. The root LP and the tree have a share of one.
#[derive(Clone, Copy)]
pub struct Bid {
    pub share: f64,
    /// The least ticks that the turn needs to be of use.
    pub price: u64,
    /// The run's ticks before its first turn, unless no other method has anything to do.
    pub wait: u64,
    /// After so many ticks without narrowing the gap, its share is halved.
    pub patience: u64,
}

impl Bid {
    /// A bid for this share, at once and for good.
    pub const fn share(share: f64) -> Self {
        Self { share, price: 0, wait: 0, patience: u64::MAX }
    }
}

/// A method's entry in the list.
pub struct MethodSpec {
    /// What the log calls it.
    pub title: &'static str,
    /// The switch that turns it off, and is charged with its work.
    pub switch: Option<Switch>,
    /// The switches and parameters that it brings to the solver's tables.
    pub switches: &'static [Switch],
    pub parameters: &'static [Parameter],
    /// Whether all that it knows is void once the aim rises.
    pub is_for_one_aim: bool,
    /// Whether it can write the steps of a proof, or leads to a method that can.
    pub serves_proofs: bool,
    /// Makes the method, unless it does not apply to the run.
    pub start: fn(&SolveState) -> Option<Box<dyn Method>>,
}

impl MethodSpec {
    /// The values that most entries share.
    pub const USUAL: Self = Self {
        title: "",
        switch: None,
        switches: &[],
        parameters: &[],
        is_for_one_aim: false,
        serves_proofs: false,
        start: |_| None,
    };
}

/// A method that is cheap and takes one turn, before those that follow it in the list.
pub fn once(step: fn(&mut SolveState)) -> Option<Box<dyn Method>> {
    Some(Box::new(Once(Some(step))))
}

struct Once(Option<fn(&mut SolveState)>);

impl Method for Once {
    fn bid(&self, _: &SolveState) -> Option<Bid> {
        self.0.map(|_| Bid::share(1.0))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        self.0.take().into_iter().for_each(|step| step(run));
        false
    }
}
