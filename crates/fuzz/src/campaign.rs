//! Runs many trials on one variant, and reports each different fault once.

use anyhow::Result;
use cutbench_harness::Plan;
use cutbench_harness::internal::Allowance;

use crate::deadline::Deadline;
use crate::diagnose::{Finding, diagnose};
use crate::fault::{Fault, Kind, Look};
use crate::layout::Layout;
use crate::scan::{Scan, Scanned, Slot};
use crate::schedule::{self, EASY_ITEMS, ROTA, trials_within};
use crate::subject::Subject;
use crate::trial::{Tally, Trial};

/// The instances of the fixed pass, for a solver in this process and for an outside one.
const PASS_TRIALS: [u64; 2] = [ROTA.0 + ROTA.1, 320];
/// The processor time and the wall time after which the pass leaves out the rest of them.
const PASS_SECONDS: (f64, f64) = (1.5, 6.0);
/// The time for shrinking a fault that the pass has found.
const PASS_SHRINKING: f64 = 4.0;
/// A time limit that even a busy machine does not reach before the limit on work.
const REPEATABLE_SECONDS: f64 = 8.0;
/// Each hang costs seconds, so a campaign ends after so many.
const MAX_HANGS: u64 = 3;
/// The oracle's work on an instance of a suite.
const SUITE_REFERENCE_WORK: u64 = 1_000_000_000;

/// What a campaign tells its caller.
pub enum Event<'a> {
    /// So much has been tried.
    Tried(&'a Tally),
    /// A fault is being shrunk.
    Shrinking,
    /// A fault unlike the earlier ones.
    Found(Box<Finding>),
}

enum Source {
    /// Drawn instances under varied settings.
    Fuzz {
        seed: u64,
    },
    /// The same, but always the first few, and only with the variant's own cuts.
    Pass,
    Given(Vec<Trial>),
}

/// A search for the faults of one variant.
pub struct Campaign<'a> {
    subject: Subject<'a>,
    source: Source,
    trials: u64,
    deadline: Deadline,
    shrinking: Allowance,
    /// Whether it ends at the first fault.
    pub ends_at_first: bool,
    /// The cuts that have been blamed. They stay off, so that other faults can show.
    avoided: Vec<String>,
    seen: Vec<Look>,
    reported: Vec<(Kind, Look, Vec<String>)>,
}

impl<'a> Campaign<'a> {
    fn new(subject: Subject<'a>, source: Source, trials: u64, shrinking: Allowance) -> Self {
        let (deadline, ends_at_first, avoided, seen, reported) = Default::default();
        Self {
            subject,
            source,
            trials,
            deadline,
            shrinking,
            ends_at_first,
            avoided,
            seen,
            reported,
        }
    }

    /// Draws instances for as long as the user allows, from now on.
    pub fn fuzz(mut subject: Subject<'a>, seed: u64, allowance: Allowance) -> Self {
        if matches!(allowance, Allowance::Cases(_)) && !subject.is_outside {
            subject.limits.seconds = subject.given_limits.seconds.or(Some(REPEATABLE_SECONDS));
        }
        let trials = match allowance {
            Allowance::Seconds(_) => u64::MAX,
            Allowance::Cases(runs) => trials_within(runs),
        };
        let shrinking = subject.shrinking(allowance);
        let campaign = Self::new(subject, Source::Fuzz { seed }, trials, shrinking);
        Self { deadline: Deadline::of(allowance), ..campaign }
    }

    /// The short pass before a run, which ends at the first wrong answer.
    pub fn fixed_pass(mut subject: Subject<'a>) -> Self {
        if !subject.is_search && !subject.is_built_in {
            subject.sizes.hard_items = EASY_ITEMS;
        }
        let trials = PASS_TRIALS[usize::from(subject.is_outside)];
        // An outside solver may wait without computing.
        let wall = if subject.is_outside { PASS_SECONDS.1 } else { f64::INFINITY };
        let deadline = Deadline::after(wall).or_after_cpu(PASS_SECONDS.0);
        let shrinking = Allowance::Seconds(PASS_SHRINKING);
        Self { deadline, ..Self::new(subject, Source::Pass, trials, shrinking) }
    }

    /// Runs a plan's instances under its limits and seeds, and shrinks what fails.
    pub fn replay(mut subject: Subject<'a>, plan: &Plan, shrinking: Allowance) -> Self {
        subject.limits = plan.limits;
        let seeds = if subject.named.info().randomised { usize::MAX } else { 1 };
        let mut trials = Vec::new();
        for problem in &plan.problems {
            trials.extend(plan.seeds.all().take(seeds).map(|seed| Trial {
                known: problem.optimum,
                reference_work: SUITE_REFERENCE_WORK,
                repeats: plan.problems.len() == 1,
                audits: true,
                ..Trial::plain(Layout::first_fit(&problem.instance), plan.limits.work, seed)
            }));
        }
        let count = trials.len() as u64;
        Self::new(subject, Source::Given(trials), count, shrinking)
    }

    /// Runs it in up to `jobs` processes. Call it only while no other thread is at work.
    pub fn run(mut self, jobs: usize, tell: &mut dyn FnMut(Event) -> Result<()>) -> Result<Tally> {
        let (mut tally, mut next, mut hangs) = (Tally::default(), 0, 0);
        while next < self.trials && !self.deadline.has_passed() && hangs < MAX_HANGS {
            let scanned = self.scan(next, jobs)?;
            tally.add(&scanned.tally);
            tell(Event::Tried(&tally))?;
            next = scanned.next;
            hangs += u64::from(scanned.fault.as_ref().is_some_and(|(_, f)| f.kind == Kind::Hang));
            let Some((slot, fault)) = scanned.fault.filter(|(_, fault)| self.is_new(fault)) else {
                continue;
            };
            tell(Event::Shrinking)?;
            let (look, trial) = (fault.look(), self.trial(slot).expect("it has been run"));
            let finding = diagnose(&self.subject, trial, fault, self.shrinking)?;
            let ends = matches!(self.source, Source::Pass) && finding.kind != Kind::Crash;
            if self.remember(look, &finding) {
                tell(Event::Found(Box::new(finding)))?;
            }
            if ends || self.ends_at_first {
                break;
            }
        }
        Ok(tally)
    }

    /// The batches that the jobs run at once, taken in order up to the first fault. So the number
    /// of jobs does not change what is found.
    fn scan(&self, first: u64, jobs: usize) -> Result<Scanned> {
        let batch = match (&self.source, self.subject.is_outside) {
            (Source::Given(_), _) => 1,
            (_, true) => 16,
            (_, false) => 800,
        };
        let trials = |slot| self.trial(slot);
        let wanted = |fault: &Fault| fault.kind == Kind::Hang || self.is_new(fault);
        let start = |from: u64| {
            let numbers = from..self.trials.min(from + batch);
            Ok((from, Scan::start(&self.subject, (numbers, &trials), &wanted, self.deadline)?))
        };
        let scans = (first..self.trials).step_by(batch as usize).take(jobs).map(start);
        let mut all = Scanned { next: first, ..Scanned::default() };
        for (from, scan) in scans.collect::<Result<Vec<_>>>()? {
            if all.next < from || all.fault.is_some() {
                break;
            }
            let scanned = scan.finish()?;
            all.tally.add(&scanned.tally);
            (all.next, all.fault) = (scanned.next, scanned.fault);
        }
        Ok(all)
    }

    fn is_new(&self, fault: &Fault) -> bool {
        !self.seen.contains(&fault.look())
    }

    /// Sees to it that the same fault is not shrunk again. False if it has been reported.
    fn remember(&mut self, look: Look, finding: &Finding) -> bool {
        let Finding { kind, cuts, .. } = finding;
        // A cut that crashes stays on, since it may give a wrong answer too.
        let avoids = !cuts.is_empty()
            && (kind.is_wrong_answer() || *kind == Kind::Hang)
            && !matches!(self.source, Source::Given(_));
        if avoids {
            self.avoided.extend(cuts.iter().cloned());
        } else {
            self.seen.push(look);
        }
        let shrunk = finding.fault.look();
        let is_alike = |(other, look, blamed): &(Kind, Look, Vec<String>)| {
            let is_same_kind = other == kind || other.is_wrong_answer() && kind.is_wrong_answer();
            is_same_kind && blamed.iter().any(|cut| cuts.contains(cut))
                || blamed == cuts && *look == shrunk
        };
        let is_new = !self.reported.iter().any(is_alike);
        self.reported.push((*kind, shrunk, cuts.clone()));
        is_new
    }

    fn trial(&self, slot: Slot) -> Option<Trial> {
        let mut trial = match &self.source {
            Source::Given(trials) => return trials.get(slot.number as usize).cloned(),
            Source::Fuzz { seed } => schedule::trial(&self.subject, slot, Some(*seed)),
            Source::Pass => schedule::trial(&self.subject, slot, None),
        };
        let mut avoided = self.subject.cuts(&trial.setting);
        avoided.retain(|cut| self.avoided.contains(cut));
        trial.setting = trial.setting.without(&avoided);
        Some(trial)
    }
}
