//! The work that a method may still do, as a share of the tree's.

use crate::run::SolveState;
use crate::switches::Switch;

#[derive(Clone, Copy, Default)]
pub struct Account {
    spent: u64,
    /// The ticks to save up before the next step.
    pub price: u64,
}

impl Account {
    /// If the switch is on and more than the price is left of the `earned` ticks, calls `step` with
    /// all that are left, and returns the ticks that it took. `step` returns whether it helped.
    pub fn spend(
        &mut self,
        run: &mut SolveState,
        switch: Switch,
        earned: f64,
        step: impl FnOnce(&mut SolveState, u64) -> bool,
    ) -> Option<u64> {
        let (credit, start) = ((earned as u64).saturating_sub(self.spent), run.budget.work());
        (credit > self.price && run.on(switch) && !run.over()).then(|| {
            run.attempt(switch, |run| step(run, credit));
            self.spent += run.budget.work() - start;
            run.budget.work() - start
        })
    }

    /// The same for a step that starts from scratch each time: the next gets twice the ticks.
    pub fn retry(
        &mut self,
        run: &mut SolveState,
        switch: Switch,
        earned: f64,
        step: impl FnOnce(&mut SolveState, u64) -> bool,
    ) {
        let mut price = self.price;
        self.spend(run, switch, earned, |run, ticks| {
            let helped = step(run, ticks);
            price = if helped { 0 } else { ticks.saturating_mul(2) };
            helped
        });
        self.price = price;
    }
}
