//! Runs a case on a solver within this process.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

use cutbench_instances::Problem;
use cutbench_solver::{CutStats, Outcome, Request, Solver};

use crate::judge::{Claim, Shown};
use crate::{Case, CutCounters, FailureKind, memory};

/// Solves, times and judges. A panic is the case's result, not the run's end.
pub(crate) fn run_case(
    solver: &dyn Solver,
    problem: &Problem,
    request: &Request,
    case: &mut Case,
) -> Option<Outcome> {
    let solve = AssertUnwindSafe(|| solver.solve_with(&problem.instance, request));
    let result;
    (result, case.peak_memory) = memory::peak_of(|| {
        let (cpu_start, start) = (thread_cpu_seconds(), Instant::now());
        let result = catch_unwind(solve);
        case.seconds = start.elapsed().as_nanos() as f64 / 1e9;
        case.cpu_seconds = ((thread_cpu_seconds() - cpu_start) * 1e6).round() / 1e6;
        result
    });
    let outcome = match result {
        Ok(outcome) => outcome,
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            case.fail(FailureKind::Panic, format!("the solver panicked: {text}"));
            return None;
        }
    };
    (case.nodes, case.work) = (Some(outcome.nodes), Some(outcome.work));
    let counters = |&CutStats { name, asked, pruned, work, .. }: &CutStats| CutCounters {
        name: name.into(),
        asked,
        pruned,
        work,
    };
    case.cuts = outcome.cuts.iter().map(counters).collect();
    let claim = Claim { outcome, shown: Shown::Packing };
    case.enter_within(problem, &claim, request.budget());
    Some(claim.outcome)
}

pub(crate) fn thread_cpu_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live `timespec`, which is all that the call writes.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}
