//! Turns a fault into a small instance, a plain setting and the cuts to blame.

use std::ops::Range;

use anyhow::Result;
use cutbench_harness::internal::Allowance;
use cutbench_harness::{RunLimits, Variant};
use cutbench_solver::Instance;

use crate::deadline::Deadline;
use crate::dice::Dice;
use crate::draw::{Sizes, draw};
use crate::fault::{Fault, Kind, SMALL_CAPACITY};
use crate::isolate::Child;
use crate::layout::Layout;
use crate::reference::Reference;
use crate::scan::{Numbered, find};
use crate::shrink::{Candidates, Keeper, Reach, halvings, shrink};
use crate::subject::{Setting, Subject};
use crate::trial::Trial;

/// An instance of so many items can be worked by hand.
const BY_HAND: u64 = 8;
/// The limits at which a fault of a stopped run is looked for again.
const STOPS: u64 = 16;
/// The effort for shrinking one fault: in seconds, or in runs where the result must repeat.
const SECONDS: f64 = 8.0;
const RUNS: u64 = 14_000;

/// A fault as the user is shown it.
pub struct Finding {
    /// Its kind.
    pub kind: Kind,
    /// What went wrong, in a line or more.
    pub message: String,
    /// The instance.
    pub instance: Instance,
    /// The packing that refutes the solver's claim.
    pub refutation: Option<Layout>,
    /// A cut's first wrong answer, and the packing of the node's items that refutes it.
    pub misstep: Option<(String, Layout)>,
    /// The optimum, if a checked bound meets a checked packing.
    pub optimum: Option<u64>,
    /// The cuts without which the fault goes away.
    pub cuts: Vec<String>,
    /// The variant that shows it, which may have other cuts or values than the one under test.
    pub variant: Variant,
    /// Its seed.
    pub seed: u64,
    /// Its limits. That on work is set only if it may matter.
    pub limits: RunLimits,
    pub(crate) fault: Fault,
}

/// A trial, and the fault that it shows.
#[derive(Clone)]
struct Shown {
    trial: Trial,
    fault: Fault,
}

struct Doctor<'a> {
    subject: Subject<'a>,
    shown: Shown,
    /// The cut that gave the first wrong answer when the fault was found.
    first_cut: Option<String>,
    deadline: Deadline,
    /// The trials that may still be run.
    attempts: u64,
}

pub fn diagnose(
    subject: &Subject,
    trial: Trial,
    fault: Fault,
    allowance: Allowance,
) -> Result<Finding> {
    let is_hang = fault.kind == Kind::Hang;
    let (deadline, attempts) = match allowance {
        Allowance::Cases(runs) if is_hang => (Deadline::after(SECONDS), runs),
        Allowance::Cases(runs) => (Deadline::default(), runs),
        Allowance::Seconds(seconds) => (Deadline::after(seconds), u64::MAX),
    };
    let (stops, repeats) = (trial.stops.min(1) * STOPS, fault.kind == Kind::Unrepeatable);
    let first_cut = fault.misstep.as_ref().map(|step| step.cut.clone());
    let first = Shown { trial: Trial { repeats, ..trial }, fault };
    let subject_in_haste = Subject { is_hasty: is_hang, ..subject.clone() };
    let mut doctor =
        Doctor { subject: subject_in_haste, shown: first.clone(), first_cut, deadline, attempts };
    doctor.adopt_first(&[
        Trial { stops: 0, ..first.trial.clone() },
        Trial { stops, ..first.trial.clone() },
    ])?;
    doctor.simplify_setting()?;
    if doctor.shown.fault.kind == Kind::UnsoundCut
        || doctor.shown.trial.setting != Setting::default()
    {
        doctor.look_for_plain_evidence()?;
    }
    doctor.shrink()?;
    let cuts = doctor.start_afresh_if_large()?;
    doctor.simplify_setting()?;
    // The last word is that of a patient run with the audit on.
    (doctor.subject, doctor.deadline, doctor.attempts) = (subject.clone(), Deadline::default(), 1);
    let audited = Trial { audits: true, ..doctor.shown.trial.clone() };
    let is_confirmed = doctor.adopt_first(&[audited])?.is_some();
    finding(subject, if is_hang && !is_confirmed { first } else { doctor.shown }, cuts)
}

impl Subject<'_> {
    /// The usual effort for shrinking, in a search that has this allowance.
    pub(crate) fn shrinking(&self, search: Allowance) -> Allowance {
        match search {
            Allowance::Seconds(_) => Allowance::Seconds(SECONDS),
            Allowance::Cases(_) => Allowance::Cases(if self.is_outside { RUNS / 20 } else { RUNS }),
        }
    }
}

impl Doctor<'_> {
    /// So many trials in this process, or a twentieth of them for an outside solver.
    fn scaled(&self, trials: u64) -> u64 {
        if self.subject.is_outside || self.subject.is_hasty { trials / 20 } else { trials }
    }

    fn find(
        &mut self,
        numbers: Range<u64>,
        trials: Numbered,
        least: Kind,
    ) -> Result<Option<(u64, Shown)>> {
        let numbers = numbers.start..numbers.end.min(numbers.start.saturating_add(self.attempts));
        let fault = &self.shown.fault;
        let wanted = |other: &Fault| fault.lives_on_in(other) && other.kind <= least;
        let found = find(&self.subject, (numbers.clone(), trials), &wanted, self.deadline)?;
        let end = found.as_ref().map_or(numbers.end, |(number, ..)| number + 1);
        self.attempts -= end.saturating_sub(numbers.start);
        Ok(found.map(|(number, trial, fault)| {
            let layout = fault.layout.clone();
            (number, Shown { trial: Trial { layout, ..trial }, fault })
        }))
    }

    fn find_among(&mut self, trials: &[Trial]) -> Result<Option<(u64, Shown)>> {
        let trial = |at: u64| trials.get(at as usize).cloned();
        self.find(0..trials.len() as u64, &trial, self.shown.fault.kind)
    }

    fn adopt(&mut self, found: Option<(u64, Shown)>) -> Option<u64> {
        let (number, shown) = found?;
        self.shown = shown;
        // Once the answer itself is wrong, the audit only costs time.
        self.shown.trial.audits = self.shown.fault.kind == Kind::UnsoundCut;
        Some(number)
    }

    fn adopt_first(&mut self, trials: &[Trial]) -> Result<Option<u64>> {
        let found = self.find_among(trials)?;
        Ok(self.adopt(found))
    }

    /// Goes back towards the variant that the user named, and seed 0.
    fn simplify_setting(&mut self) -> Result<()> {
        loop {
            let (trial, mut plainer) = (&self.shown.trial, Vec::new());
            let Setting { removed, added, values } = &trial.setting;
            let mut offer = |change: &dyn Fn(&mut Setting)| {
                let mut setting = trial.setting.clone();
                change(&mut setting);
                plainer.extend((setting != trial.setting).then(|| trial.under(setting)));
            };
            offer(&|setting| *setting = Setting::default());
            offer(&|setting| setting.values.clear());
            (0..values.len()).for_each(|at| offer(&|setting| drop(setting.values.remove(at))));
            (0..added.len()).for_each(|at| offer(&|setting| drop(setting.added.remove(at))));
            (0..removed.len()).for_each(|at| offer(&|setting| drop(setting.removed.remove(at))));
            plainer.extend((trial.seed != 0).then(|| Trial { seed: 0, ..trial.clone() }));
            if self.adopt_first(&plainer)?.is_none() {
                return Ok(());
            }
        }
    }

    /// Looks for a wrong final answer, best of all one of the very variant that the user named.
    fn look_for_plain_evidence(&mut self) -> Result<()> {
        let Shown { trial, fault } = self.shown.clone();
        let near = fault.misstep.as_ref().map_or(&trial.layout, |step| &step.packing);
        let sizes = Sizes { hard_items: 20, ..self.subject.sizes };
        let is_unsound = fault.kind == Kind::UnsoundCut;
        let least = if is_unsound { Kind::InvalidAnswer } else { fault.kind };
        let own = Some(&trial.setting).filter(|&own| is_unsound && *own != Setting::default());
        for setting in std::iter::once(&Setting::default()).chain(own) {
            let trials = |number: u64| {
                let dice = &mut Dice::new(&[number]);
                let layout = match number % 4 {
                    0 => draw(number / 4, sizes, dice),
                    1 => trial.layout.varied(dice),
                    2 => near.varied(dice),
                    _ => near.after(&near.any_split(dice)).varied(dice),
                };
                let is_allowed = layout.items() <= sizes.items;
                is_allowed.then(|| Trial {
                    audits: false,
                    setting: setting.clone(),
                    ..trial.on(layout)
                })
            };
            let found = self.find(0..self.scaled(1500), &trials, least)?;
            if self.adopt(found).is_some() {
                break;
            }
        }
        Ok(())
    }

    fn shrink(&mut self) -> Result<()> {
        shrink(self.shown.trial.layout.clone(), Reach::All { leaps: self.scaled(600) }, self)
            .map(drop)
    }

    /// Where shrinking is stuck, a small instance may show the same cuts to be wrong. Returns the
    /// cuts to blame.
    fn start_afresh_if_large(&mut self) -> Result<Vec<String>> {
        let (cuts, stuck) = (self.blame()?, self.shown.clone());
        let (items, capacity) = stuck.trial.layout.size();
        // With no cut to go by, a fault of large numbers would be mistaken for any other.
        let keeps_scale = cuts.is_empty() && capacity > SMALL_CAPACITY;
        if items <= BY_HAND && (capacity <= SMALL_CAPACITY || keeps_scale) {
            return Ok(cuts);
        }
        let most = if items <= BY_HAND { SMALL_CAPACITY } else { u64::MAX };
        let capacity = most.min(self.subject.sizes.capacity);
        let sizes = Sizes { items: items.clamp(BY_HAND, 14), hard_items: 14, capacity };
        let trials = |number: u64| {
            let layout = draw(number, sizes, &mut Dice::new(&[items, number]));
            (!keeps_scale || layout.capacity > SMALL_CAPACITY).then(|| stuck.trial.on(layout))
        };
        let found = self.find(0..self.scaled(2000), &trials, stuck.fault.kind)?;
        if self.adopt(found).is_some() {
            self.shrink()?;
            let others = self.blame()?;
            let is_same = others == cuts || others.iter().any(|cut| cuts.contains(cut));
            let size = self.shown.trial.layout.size();
            if is_same && (size < stuck.trial.layout.size() || size.0 <= BY_HAND) {
                return Ok(others);
            }
        }
        self.shown = stuck;
        Ok(cuts)
    }

    /// The cuts without which the fault goes away. Leaving out a sound cut can change the search
    /// enough to hide it, so they are taken from a least set of cuts that still shows it. Cuts that
    /// share the faulty code stand in for each other, and are all named.
    fn blame(&mut self) -> Result<Vec<String>> {
        let allowed = (self.deadline, self.attempts);
        (self.deadline, self.attempts) = (Deadline::default(), u64::MAX);
        let (mut trial, mut needed, mut stand_ins) =
            (self.shown.trial.clone(), Vec::new(), Vec::new());
        let mut suspects = self.least_cuts(&trial)?;
        for cut in &suspects {
            let without = trial.under(trial.setting.without(std::slice::from_ref(cut)));
            needed.extend(self.find_among(&[without])?.is_none().then(|| cut.clone()));
        }
        loop {
            suspects.retain(|cut| !needed.contains(cut));
            stand_ins.extend_from_slice(&suspects);
            trial = trial.under(trial.setting.without(&suspects));
            if suspects.is_empty() || self.find_among(std::slice::from_ref(&trial))?.is_none() {
                break;
            }
            suspects = self.least_cuts(&trial)?;
        }
        (self.deadline, self.attempts) = allowed;
        // Sound cuts stand in for each other too, as helpers of the one that is wrong.
        let erred = self.first_cut.as_ref().is_some_and(|cut| stand_ins.contains(cut));
        Ok(if needed.is_empty() || erred { [stand_ins, needed].concat() } else { needed })
    }

    fn least_cuts(&mut self, trial: &Trial) -> Result<Vec<String>> {
        let mut least = trial.setting.clone();
        loop {
            let on = self.subject.cuts(&least);
            let fewer =
                halvings(on.len().max(1) as u64).flat_map(|width| on.chunks(width as usize));
            let fewer = std::iter::once(&on[..]).filter(|on| on.len() > 1).chain(fewer);
            let fewer: Vec<Trial> = fewer.map(|cuts| trial.under(least.without(cuts))).collect();
            let Some((_, shown)) = self.find_among(&fewer)? else { return Ok(on) };
            least = shown.trial.setting;
        }
    }
}

impl Keeper for Doctor<'_> {
    fn first_kept(
        &mut self,
        numbers: Range<u64>,
        candidates: Candidates,
    ) -> Result<Option<(u64, Layout)>> {
        let trial = self.shown.trial.clone();
        let trials = |number: u64| candidates(number).map(|layout| trial.on(layout));
        let found = self.find(numbers, &trials, self.shown.fault.kind)?;
        Ok(self.adopt(found).map(|number| (number, self.shown.trial.layout.clone())))
    }
}

fn finding(subject: &Subject, Shown { trial, fault }: Shown, cuts: Vec<String>) -> Result<Finding> {
    let instance = fault.layout.instance().expect("it has been run");
    let optimum = Child::start(None, |beacon| {
        let mut reference = Reference::new(&instance, &fault.layout);
        beacon.solving(None, 3.0, || {
            reference.search(&subject.lab.oracle, 10 * Trial::REFERENCE_WORK)
        });
        Ok(reference.optimum())
    });
    let mut limits = subject.limits;
    limits.work = fault.work.or(trial.work.filter(|_| subject.is_outside));
    limits.seconds = fault.seconds.or(limits.seconds);
    Ok(Finding {
        kind: fault.kind,
        message: fault.message.clone(),
        refutation: fault.is_refuted.then(|| fault.layout.clone()),
        misstep: fault.misstep.clone().map(|step| (step.message, step.packing)),
        optimum: optimum?.finish()?.unwrap_or(None),
        instance,
        cuts,
        variant: subject.variant(&trial.setting)?,
        seed: trial.seed,
        limits,
        fault,
    })
}
