//! The whole schedule: one loop, which gives each turn to the method that the ledger names.

mod ledger;
mod method;

use ledger::Account;
pub use method::{Bid, Method, MethodSpec, once};

use crate::state::SolveState;

/// Some methods at work on one run.
pub struct Portfolio {
    methods: &'static [MethodSpec],
    /// One for each method that is on and applies, in the order of the list.
    accounts: Vec<(usize, Account)>,
    /// The aim that the accounts were opened for.
    aim: Option<u64>,
    /// The charges of the method that had the latest turn.
    level: u64,
}

impl Portfolio {
    pub const fn new(methods: &'static [MethodSpec]) -> Self {
        Self { methods, accounts: Vec::new(), aim: None, level: 0 }
    }

    /// Gives turns for about `ticks`. Says whether there is more to do.
    pub fn resume(&mut self, run: &mut SolveState, ticks: u64) -> bool {
        let end = run.budget.work().saturating_add(ticks);
        while !run.over() {
            if run.budget.work() >= end {
                return true;
            } else if self.aim != Some(run.aim()) {
                self.take_aim(run);
            }
            let accounts = self.accounts.iter_mut().map(|entry| &mut entry.1);
            let bids =
                accounts.filter_map(|account| Some((account.bid(run, self.level)?, account)));
            let Some(((rank, bid), account)) = bids.min_by_key(|((rank, _), _)| *rank) else {
                break;
            };
            self.level = self.level.max(rank.1);
            account.give_turn(run, bid, end - run.budget.work());
        }
        false
    }

    /// Opens the accounts. When the aim rises, those that hold for one aim alone start afresh.
    fn take_aim(&mut self, run: &mut SolveState) {
        let (methods, is_first) = (self.methods, self.aim.is_none());
        self.aim = Some(run.aim());
        run.board.at_aim = Default::default();
        self.accounts.retain(|&(place, _)| !methods[place].is_for_one_aim);
        let due = methods.iter().enumerate().filter(|(_, spec)| is_first || spec.is_for_one_aim);
        self.accounts.extend(due.filter_map(|(at, spec)| Some((at, Account::open(spec, run)?))));
        self.accounts.sort_by_key(|entry| entry.0);
    }
}
