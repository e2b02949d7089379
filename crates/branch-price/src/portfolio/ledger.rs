//! The one rule for effort.
//!
//! Each method is charged for its ticks at a rate, which is one over its share. The next turn goes
//! to the method whose charges would be least after it, so cheap methods go first. The rate rises
//! while a method fails to narrow the gap. A turn that narrows it resets the rate, and is free but
//! for the root LP and the tree, by which the shares are measured.

use super::method::{Bid, Method, MethodSpec};
use crate::state::SolveState;

/// A turn has at least so many ticks, and otherwise one for so many of the method's so far.
const LEAST_TURN: u64 = 50_000;
const TURN_PART: u64 = 16;
/// Failure raises a rate at most so many times, so that no method starves.
const MOST_BACK_OFF: f64 = 8.0;
/// What it takes to choose a method and to give it a turn.
const TURN_TICKS: u64 = 200;

/// A bid's place in the queue: whether it would rather wait, and its charges after the turn.
pub type Rank = (bool, u64);

pub struct Account {
    spec: &'static MethodSpec,
    method: Box<dyn Method>,
    charges: u64,
    is_idle: bool,
    spent: u64,
    /// The ticks since it last narrowed the gap.
    fruitless: u64,
}

impl Account {
    /// The account of a method that is on and applies.
    pub fn open(spec: &'static MethodSpec, run: &SolveState) -> Option<Self> {
        spec.switch.is_none_or(|switch| run.on(switch)).then_some(())?;
        let method = (spec.start)(run)?;
        Some(Self { spec, method, charges: 0, is_idle: true, spent: 0, fruitless: 0 })
    }

    /// The method's bid. One that was idle joins at the `level` of the others' charges.
    pub fn bid(&mut self, run: &SolveState, level: u64) -> Option<(Rank, Bid)> {
        if self.is_idle {
            self.charges = self.charges.max(level);
        }
        let bid = self.method.bid(run).filter(|bid| bid.share > 0.0);
        self.is_idle = bid.is_none_or(|bid| run.spent < bid.wait);
        let bid = bid?;
        // A wait pays for the first turn.
        let price = if self.spent == 0 && bid.wait > 0 { 0 } else { self.charge(bid.price, bid) };
        Some(((self.is_idle, self.charges.saturating_add(price)), bid))
    }

    /// Lets the method work, for no more than `most` ticks unless its price is higher.
    pub fn give_turn(&mut self, run: &mut SolveState, bid: Bid, most: u64) {
        let (start, gap) = (run.budget.work(), run.gap());
        let ticks = (self.spent / TURN_PART).max(LEAST_TURN).min(most).max(bid.price);
        run.turn_ends = start.saturating_add(ticks);
        let mut turn = |run: &mut SolveState| self.method.turn(run) | (run.gap() < gap);
        let helped = match self.spec.switch {
            Some(switch) => run.attempt(switch, turn),
            None => turn(run),
        };
        run.budget.spend(TURN_TICKS);
        let (ticks, has_narrowed) = (run.budget.work() - start, run.gap() < gap);
        if !has_narrowed || self.spec.switch.is_none() {
            self.charges = self.charges.saturating_add(self.charge(ticks, bid));
        }
        self.fruitless = if has_narrowed { 0 } else { self.fruitless + ticks };
        (self.spent, run.spent) = (self.spent + ticks, run.spent + ticks);
        if helped {
            run.log(self.spec.title);
        }
    }

    fn charge(&self, ticks: u64, bid: Bid) -> u64 {
        let back_off = 1.0 + self.fruitless as f64 / bid.patience.max(1) as f64;
        (ticks as f64 * back_off.min(MOST_BACK_OFF) / bid.share) as u64
    }
}
