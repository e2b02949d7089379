//! Methods that run in turns with branch-and-price, for instances on which its LP is slow or its
//! tree is the wrong tool. They share work by ticks, so the counters still repeat.

mod grid;
mod level;
mod realise;
mod repack;
mod rest;
mod search;
mod short;
mod stages;

use crate::parameters::{MANY_TYPES, SIDE_DELAY, SIDE_SHARE, SIDE_SHARE_LAST};
use crate::run::SolveState;
use crate::switches::Switch;

/// The whole solver, for a part of the instance. It is passed in because it calls this module.
pub type Solve = fn(&mut SolveState);

/// The ticks of a method's first turn. Each later one is as long as all before it.
const FIRST_TURN: u64 = 500_000;
/// Roughly the ticks of a root LP that goes well: a fixed part, and one for each pair of lengths.
const LP_TICKS: u64 = 20_000_000;
const LP_TICKS_PER_PAIR: u64 = 600;
/// The side methods wait for such an LP, but no longer than this.
const LONGEST_DELAY: u64 = 200_000_000;

trait Method {
    /// Works for about `ticks`. Says whether another turn could be of use.
    fn turn(&mut self, run: &mut SolveState, ticks: u64, prices: &mut Prices) -> bool;
}

/// For each length, the share of a bin that an item costs by the best dual solution so far.
type Prices = Option<Vec<f64>>;

struct Account {
    switch: Switch,
    name: &'static str,
    method: Box<dyn Method>,
    /// Its share of the side methods' work, against the others'.
    weight: u64,
    used: u64,
}

/// The side methods of one run, and the work that they are owed.
pub struct Schedule {
    solve: Solve,
    /// Made at the first turn, which most runs never reach.
    accounts: Option<Vec<Account>>,
    prices: Prices,
    credit: f64,
    /// The run's work up to which the credit is counted.
    counted: u64,
    /// The work at which a root LP is overdue.
    late: u64,
    /// Whether nothing has had a turn yet.
    fresh: bool,
}

impl Schedule {
    /// With many lengths the side methods go before the LP. Otherwise they wait until it is late.
    pub fn new(run: &SolveState, solve: Solve) -> Self {
        let types = run.instance.types().len() as u64;
        let lp_ticks = LP_TICKS + LP_TICKS_PER_PAIR * types * types;
        let delay = run.values.real(&SIDE_DELAY) * lp_ticks.min(LONGEST_DELAY) as f64;
        let many = types > run.values.whole(&MANY_TYPES);
        let (credit, counted) = if many { (lp_ticks as f64 / 4.0, 0) } else { (0.0, delay as u64) };
        Self {
            solve,
            accounts: None,
            prices: None,
            credit,
            counted,
            late: 3 * lp_ticks,
            fresh: true,
        }
    }

    /// Gives turns until the side methods have had their share of the run's work.
    pub fn catch_up(&mut self, run: &mut SolveState, at_root: bool) {
        if std::mem::take(&mut self.fresh) {
            repack::before_lp(run);
        }
        // Branch-and-price is at its best on the last bin of the gap, once it has its root.
        let overdue = at_root && run.budget.work() > self.late;
        let urgent = || overdue || run.best.bins() > run.bound() + 1;
        if run.budget.work() > self.counted {
            let share = run.values.real(if urgent() { &SIDE_SHARE } else { &SIDE_SHARE_LAST });
            self.credit += (run.budget.work() - self.counted) as f64 * share / (1.0 - share);
            self.counted = run.budget.work();
        }
        let start = run.budget.work();
        while self.credit > (run.budget.work() - start) as f64 && self.turn(run) {}
        self.credit -= (run.budget.work() - start) as f64;
        self.counted += run.budget.work() - start;
    }

    /// Gives a turn to the method that is furthest behind. False if the run is over or none is left.
    pub fn turn(&mut self, run: &mut SolveState) -> bool {
        let accounts = self.accounts.get_or_insert_with(|| open_accounts(run, self.solve));
        let next = (0..accounts.len()).min_by_key(|&at| accounts[at].used / accounts[at].weight);
        let Some(at) = next.filter(|_| !run.over()) else { return false };
        let account = &mut accounts[at];
        let (start, before) = (run.budget.work(), (run.best.bins(), run.bound()));
        let mut goes_on = true;
        run.attempt(account.switch, |run| {
            let ticks = account.used.max(FIRST_TURN * account.weight);
            run.budget.spend(1000);
            goes_on = account.method.turn(run, ticks, &mut self.prices);
            before != (run.best.bins(), run.bound())
        });
        account.used += run.budget.work() - start;
        run.log(account.name);
        if !goes_on {
            accounts.remove(at);
        }
        true
    }
}

/// Those whose bounds come with a certificate go first.
fn open_accounts(run: &SolveState, solve: Solve) -> Vec<Account> {
    let account = |switch, name, weight, method| Account { switch, name, method, weight, used: 0 };
    let all = [
        account(Switch::Short, "long items first", 4, Box::new(short::Short::new(run, solve))),
        account(Switch::Grid, "LPs on a grid", 4, Box::new(stages::Stages::new(solve))),
        account(Switch::Level, "sequential patterns", 2, Box::new(level::Level::new(solve))),
        account(Switch::Repack, "local search", 1, Box::<repack::Repack>::default()),
        account(Switch::Search, "combinatorial search", 2, Box::new(search::Restarts::new())),
    ];
    all.into_iter().filter(|account| run.on(account.switch)).collect()
}
