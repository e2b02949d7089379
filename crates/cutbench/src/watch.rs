//! What `solve` shows while it runs, and its answer to Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use cutbench_harness::{Case, Plan, Record};
use cutbench_solver::{Event, Observer};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::SIGINT;

use crate::execute::{Context, Show, execute_under};
use crate::exit::Exit;
use crate::output::{plain, tell};

#[derive(Args)]
pub struct WatchFlags {
    /// Log what the solver is doing, on standard error
    #[arg(long)]
    verbose: bool,
}

impl WatchFlags {
    /// Runs the plan under a line that shows the bins, the bound and the time, and gives the exit
    /// code. Ctrl-C stops a solver as a limit would, and a second one ends the program.
    pub fn execute(
        &self,
        context: &Context,
        plan: &Plan,
        show: &mut Show,
    ) -> Result<(Record, Exit)> {
        let (mut plan, interrupt) = (plan.clone(), Arc::new(AtomicBool::new(false)));
        // An outside solver has no packing to give until it ends by itself.
        if plan.solver_file().is_none() {
            signal_hook::flag::register_conditional_default(SIGINT, interrupt.clone())?;
            signal_hook::flag::register(SIGINT, interrupt.clone())?;
            plan.interrupt = Some(interrupt.clone());
        }
        let count = if plan.cases() > 1 { "{pos}/{len} " } else { "" };
        let style = ProgressStyle::with_template(&format!("{count}{{elapsed:>3}} {{wide_msg}}"))?;
        let line = ProgressBar::new(plan.cases() as u64).with_style(style);
        if self.verbose || !line.is_hidden() {
            line.enable_steady_tick(Duration::from_millis(200));
            let (line, verbose) = (line.clone(), self.verbose);
            plan.observe = Some(Arc::new(move |case| observer(case, line.clone(), verbose)));
        }
        let record = execute_under(line, &plan, &context.run_options(), Some(show))?;
        let code = Exit::of([&record]);
        Ok((
            record,
            if code == Exit::Done && interrupt.load(Ordering::Relaxed) {
                Exit::Interrupted
            } else {
                code
            },
        ))
    }
}

fn observer(case: &Case, line: ProgressBar, verbose: bool) -> Observer {
    let name = plain(&format!("{}, {}", case.instance, case.variant));
    line.set_message(name.clone());
    let (start, last) = (Instant::now(), [AtomicU64::new(0), AtomicU64::new(0)]);
    Arc::new(move |event| {
        let log = |text: &dyn std::fmt::Display| {
            if verbose {
                let seconds = start.elapsed().as_secs_f64();
                line.suspend(|| tell(&name, format!("{seconds:7.3} s  {text}")));
            }
        };
        match event {
            Event::Bounds { bins, lower_bound, .. } => {
                let before =
                    [0, 1].map(|at| last[at].swap([bins, lower_bound][at], Ordering::Relaxed));
                if before != [bins, lower_bound] {
                    let state = format!("{bins} bins, lower bound {lower_bound}");
                    line.set_message(format!("{name}: {state}"));
                    log(&state);
                }
            }
            Event::Log(text) => log(&text),
            _ => {}
        }
    })
}
