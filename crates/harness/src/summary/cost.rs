//! What a stopped run costs. Tables, the history and the gate all take their rules from here.

use super::Metric;
use crate::{Case, RunLimits, Status, Stop};

/// What is known of the nodes, work or time that a run needs to solve its instance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cost {
    /// The run solved the instance with this much.
    Exact(f64),
    /// The run was stopped, so its true cost is censored at this value.
    AtLeast(f64),
}

impl Cost {
    /// The cost of a run that had spent `value` when it ended.
    pub fn new(value: f64, is_solved: bool) -> Self {
        if is_solved { Self::Exact(value) } else { Self::AtLeast(value) }
    }

    /// The cost of a case, unless neither the case nor the limits say anything of this metric.
    ///
    /// A run that one limit stopped costs exactly that limit, since how far it overshot is chance,
    /// and in the other metrics what it had spent. A run that failed or gave up costs every
    /// limit in full, so that quitting early is not cheap.
    pub fn of(case: &Case, limits: &RunLimits, metric: Metric) -> Option<Self> {
        let (spent, limit) = (metric.of(case), metric.limit(limits));
        let least = match (case.status, case.stopped, metric) {
            (Status::Optimal, ..) => return spent.map(Self::Exact),
            (Status::Error | Status::Wrong, ..) => limit,
            (_, Some(Stop::Work), Metric::Seconds) | (_, Some(Stop::Time), Metric::Work) => spent,
            _ => limit.or(spent),
        };
        least.map(Self::AtLeast)
    }

    /// The number, whether it is exact or a lower bound.
    pub fn value(self) -> f64 {
        match self {
            Self::Exact(value) | Self::AtLeast(value) => value,
        }
    }

    /// What the run adds to a mean. `dearest` is the greatest [`Self::value`] among the runs that
    /// are compared on its instance, so a stopped run is never cheaper than any of them.
    pub fn charge(self, dearest: f64) -> f64 {
        match self {
            Self::Exact(value) => value,
            Self::AtLeast(value) => value.max(dearest),
        }
    }

    /// The charges of two runs on one instance.
    pub fn charged_pair(before: Self, after: Self) -> (f64, f64) {
        let dearest = before.value().max(after.value());
        (before.charge(dearest), after.charge(dearest))
    }

    /// The values of two runs on one instance, if `after` is exact and the direction of the change
    /// is certain. A stopped search would have gone on, so only a fall from its count says anything.
    pub fn conclusive_pair(before: Self, after: Self) -> Option<(f64, f64)> {
        match (before, after) {
            (Self::Exact(old), Self::Exact(new)) => Some((old, new)),
            (Self::AtLeast(old), Self::Exact(new)) if new < old => Some((old, new)),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Cost::{AtLeast, Exact};
    use super::*;

    /// The costs in nodes, work and time under limits of 1000 ticks and 10 seconds.
    fn costs(status: Status, stopped: Option<Stop>, work: u64, seconds: f64) -> [Option<Cost>; 3] {
        let limits = RunLimits { work: Some(1000), seconds: Some(10.0), ..RunLimits::default() };
        let (nodes, work) = (Some(7), Some(work));
        let case = Case { status, stopped, nodes, work, seconds, ..Case::default() };
        Metric::ALL.map(|metric| Cost::of(&case, &limits, metric))
    }

    #[test]
    fn a_stop_costs_its_own_limit_and_otherwise_what_was_spent() {
        let at_least = |values: [f64; 3]| values.map(|value| Some(AtLeast(value)));
        assert_eq!(costs(Status::Optimal, None, 50, 2.0), [7.0, 50.0, 2.0].map(|v| Some(Exact(v))));
        assert_eq!(costs(Status::Limit, Some(Stop::Work), 1007, 2.0), at_least([7.0, 1000.0, 2.0]));
        assert_eq!(costs(Status::Limit, Some(Stop::Time), 50, 10.2), at_least([7.0, 50.0, 10.0]));
    }

    #[test]
    fn quitting_early_costs_every_limit() {
        let limits = [Some(AtLeast(1000.0)), Some(AtLeast(10.0))];
        for stop in [Stop::Solver, Stop::Memory] {
            assert_eq!(costs(Status::Limit, Some(stop), 50, 2.0)[1..], limits);
        }
        assert_eq!(costs(Status::Error, None, 50, 2.0), [None, limits[0], limits[1]]);
    }

    #[test]
    fn a_stop_is_never_cheaper_than_the_other_run() {
        assert_eq!(Cost::charged_pair(Exact(9.0), AtLeast(2.0)), (9.0, 9.0));
        assert_eq!(Cost::charged_pair(AtLeast(9.0), Exact(2.0)), (9.0, 2.0));
        assert_eq!(Cost::charged_pair(AtLeast(9.0), AtLeast(2.0)), (9.0, 9.0));
        assert_eq!(Cost::conclusive_pair(AtLeast(9.0), Exact(2.0)), Some((9.0, 2.0)));
        assert_eq!(Cost::conclusive_pair(AtLeast(2.0), Exact(9.0)), None);
        assert_eq!(Cost::conclusive_pair(Exact(2.0), AtLeast(9.0)), None);
    }
}
