//! Runs a plan's cases on several threads, and keeps each result before it reports it.

mod item_limit;

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use anyhow::{Result, anyhow};
use cutbench_instances::{Problem, content_hash};
use cutbench_solver::Outcome;

use crate::filing::cross_check;
use crate::plan::new_run_name;
use crate::proofs::{self, Prover};
use crate::record::Journal;
use crate::registry::Engine;
use crate::{Build, Case, Header, Machine, Plan, Record, Stop, Store, Variant, in_process};

/// Room for solvers that recurse, as on a main thread and more.
const STACK_BYTES: usize = 64 << 20;

/// How to run plans.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// The binary that runs them.
    pub build: Build,
    /// The name of this invocation.
    pub run: String,
    /// How many cases run at once.
    pub jobs: usize,
    /// Where to record, if anywhere.
    pub store: Option<Store>,
    /// Whether to keep what an earlier run of the same plan has stored.
    pub resume: bool,
    /// Who writes the proofs of variants that write none.
    #[doc(hidden)]
    pub prover: Option<Prover>,
}

impl RunOptions {
    /// One job, and nothing recorded.
    pub fn new(build: Build) -> Self {
        Self { build, run: new_run_name(), jobs: 1, store: None, resume: false, prover: None }
    }
}

/// A case whose status is settled against the other variants on its instance.
#[non_exhaustive]
pub struct Finished<'a> {
    /// Its instance.
    pub problem: &'a Problem,
    /// Its result.
    pub case: &'a Case,
    /// Its packing and certificate, unless it has none or was resumed.
    pub outcome: Option<&'a Outcome>,
}

/// What the runner tells its caller. All that it tells is on disk by then.
#[non_exhaustive]
pub enum Progress<'a> {
    /// This many cases are taken from an earlier run.
    Resumed(usize),
    /// One more case has run.
    Ran,
    /// The next case in the plan's order.
    Finished(Finished<'a>),
}

type Listener<'a> = dyn FnMut(Progress) -> Result<()> + Send + 'a;

/// Runs and verifies every case of the plan, and stores the record if there is a store.
pub fn run(plan: &Plan, options: &RunOptions, listener: &mut Listener) -> Result<Record> {
    item_limit::check(plan)?;
    let source = plan.source(&options.build, options.store.as_ref().map(Store::root))?;
    let hashes: Vec<String> = plan.problems.iter().map(|p| content_hash(&p.instance)).collect();
    let header = plan.header(&options.build, source, &hashes);
    let mut header = Header { run: options.run.clone(), jobs: options.jobs, ..header };
    let (mut journal, earlier) = resume(&header, options)?;
    let mut collector = Collector::new(plan, listener);
    if let Some(earlier) = earlier {
        collector.take_over(&earlier.cases)?;
        if journal.is_none() {
            return Ok(earlier);
        }
        header.machine = Machine::joined([&earlier.header.machine, &header.machine]);
    }
    for solver in plan.outside_solvers() {
        solver.prepare(&header.source)?;
    }
    if let (None, Some(store)) = (&journal, &options.store) {
        journal = Some(Journal::create(store, &header)?);
    }
    collector.journal = journal;
    let Collector { slots, journal, .. } = work_off(plan, options, collector)?;
    let mut cases: Vec<Case> = slots.into_iter().flatten().collect();
    cross_check(&mut cases);
    let mut record = Record { header, cases, path: None };
    if let Some((store, journal)) =
        options.store.as_ref().zip(journal).filter(|_| !plan.is_interrupted())
    {
        store.save(&mut record)?;
        journal.discard()?;
    }
    Ok(record)
}

/// A journal to go on with and its cases, or no journal and a whole record, or neither.
fn resume(header: &Header, options: &RunOptions) -> Result<(Option<Journal>, Option<Record>)> {
    let Some(store) = options.store.as_ref().filter(|_| options.resume) else {
        return Ok((None, None));
    };
    Ok(match (Journal::resume(store, header)?, store.finished(header)) {
        (Some((journal, begun)), Some(whole)) if whole.header.started >= begun.header.started => {
            // A run can end between storing its record and removing its journal.
            if begun.cases.len() == whole.cases.len() {
                journal.discard()?;
            }
            (None, Some(whole))
        }
        (Some((journal, begun)), _) => (Some(journal), Some(begun)),
        (None, whole) => (None, whole),
    })
}

/// Puts results in the plan's order. Slot `s` is trial `s % trials` on the shard's instance
/// `s / trials`.
struct Collector<'a, 'b> {
    plan: &'a Plan,
    indices: Vec<usize>,
    trials: Vec<(&'a Variant, u64)>,
    slots: Vec<Option<Case>>,
    outcomes: HashMap<usize, Outcome>,
    reported: usize,
    journal: Option<Journal>,
    listener: &'a mut Listener<'b>,
    error: Option<anyhow::Error>,
}

impl<'a, 'b> Collector<'a, 'b> {
    fn new(plan: &'a Plan, listener: &'a mut Listener<'b>) -> Self {
        let (indices, slots) = (plan.indices().collect(), vec![None; plan.cases()]);
        let (trials, outcomes) = (plan.trials(), HashMap::new());
        Self {
            plan,
            indices,
            trials,
            slots,
            outcomes,
            reported: 0,
            journal: None,
            listener,
            error: None,
        }
    }

    fn take_over(&mut self, cases: &[Case]) -> Result<()> {
        let columns = self.trials.iter().map(|(variant, seed)| (variant.name(), *seed)).zip(0..);
        let columns: HashMap<(&str, u64), usize> = columns.collect();
        for case in cases {
            let row = self.indices.binary_search(&case.index).ok();
            let column = columns.get(&(case.variant.as_str(), case.seed));
            let stray = || anyhow!("cannot resume: the plan has no case {}", case.instance);
            let (row, column) = row.zip(column).ok_or_else(stray)?;
            self.slots[row * self.trials.len() + column] = Some(case.clone());
        }
        (self.listener)(Progress::Resumed(cases.len()))?;
        self.report_whole_instances()
    }

    fn add(&mut self, slot: usize, case: Case, outcome: Option<Outcome>) -> Result<()> {
        if let Some(journal) = self.journal.as_mut().filter(|_| !self.plan.is_interrupted()) {
            journal.append(&case)?;
        }
        self.outcomes.extend(outcome.filter(|_| case.bins.is_some()).map(|found| (slot, found)));
        self.slots[slot] = Some(case);
        (self.listener)(Progress::Ran)?;
        self.report_whole_instances()
    }

    /// No case is shown as optimal while another variant might still refute it.
    fn report_whole_instances(&mut self) -> Result<()> {
        let width = self.trials.len();
        while let Some(row) = self.slots.get_mut(self.reported..self.reported + width)
            && width > 0
            && row.iter().all(Option::is_some)
        {
            let mut cases: Vec<Case> = row.iter_mut().filter_map(Option::take).collect();
            cross_check(&mut cases);
            for mut case in cases {
                // It was kept this long in case another variant refuted the answer.
                case.stderr.take_if(|_| case.failure.is_none());
                let outcome = self.outcomes.remove(&self.reported);
                let problem = &self.plan.problems[case.index];
                let finished = Finished { problem, case: &case, outcome: outcome.as_ref() };
                (self.listener)(Progress::Finished(finished))?;
                self.slots[self.reported] = Some(case);
                self.reported += 1;
            }
        }
        Ok(())
    }
}

fn work_off<'a, 'b>(
    plan: &Plan,
    options: &RunOptions,
    collector: Collector<'a, 'b>,
) -> Result<Collector<'a, 'b>> {
    let missing: Vec<usize> = (0..plan.cases()).filter(|&s| collector.slots[s].is_none()).collect();
    let (indices, trials) = (collector.indices.clone(), collector.trials.clone());
    let blanks: Vec<OnceLock<Case>> = vec![OnceLock::new(); indices.len()];
    let (next, shared) = (AtomicUsize::new(0), Mutex::new(collector));
    let work = || {
        // After an interrupt an instance's other cases still run, at once, so that it is reported.
        let take = |at: usize| {
            let starts_instance = at > 0 && missing.get(at)?.is_multiple_of(trials.len());
            (!starts_instance || !plan.is_interrupted()).then_some(at + 1)
        };
        let take = || next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take).ok();
        while let Some(&slot) = take().and_then(|at| missing.get(at)) {
            let (row, (variant, seed)) = (slot / trials.len(), trials[slot % trials.len()]);
            let problem = &plan.problems[indices[row]];
            let blank = blanks[row].get_or_init(|| Case::for_problem(problem)).clone();
            let mut case =
                Case { variant: variant.name().into(), seed, index: indices[row], ..blank };
            let outcome = run_case(plan, variant, &mut case).and_then(|outcome| {
                proofs::add(plan, variant, options.prover.as_ref(), outcome.as_ref(), &mut case)?;
                Ok(outcome)
            });
            let mut collector = shared.lock().unwrap_or_else(PoisonError::into_inner);
            if collector.error.is_none() {
                collector.error = outcome.and_then(|found| collector.add(slot, case, found)).err();
            }
            if collector.error.is_some() {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        let builder = || std::thread::Builder::new().stack_size(STACK_BYTES);
        (0..options.jobs.max(1).min(missing.len()))
            .try_for_each(|_| builder().spawn_scoped(scope, work).map(drop))
    })?;
    let mut collector = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
    collector.error.take().map_or(Ok(collector), Err)
}

pub(crate) fn run_case(plan: &Plan, variant: &Variant, case: &mut Case) -> Result<Option<Outcome>> {
    let problem = &plan.problems[case.index];
    item_limit::check_case(problem, variant)?;
    let outcome = match &variant.engine {
        Engine::InProcess(solver) => {
            in_process::run_case(&**solver, problem, &plan.request(case), case)
        }
        Engine::Outside(solver) => solver.run_case(problem, &plan.limits, case)?,
    };
    if plan.is_interrupted() {
        case.stopped = Some(Stop::Interrupt);
    }
    case.settle_stop(&plan.limits, variant.info());
    Ok(outcome)
}
