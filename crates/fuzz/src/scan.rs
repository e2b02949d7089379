//! Runs numbered trials in a child process, up to the first fault.

use std::collections::BTreeMap;
use std::ops::Range;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use crate::deadline::Deadline;
use crate::examine::Examiner;
use crate::fault::{Fault, Kind};
use crate::isolate::{Child, Death};
use crate::layout::Layout;
use crate::subject::Subject;
use crate::trial::{Tally, Trial};

/// The trial in a slot, if there is one. It is called in both processes, and must agree.
pub type Trials<'a> = &'a (dyn Fn(Slot) -> Option<Trial> + Sync);
/// The same where a trial depends on its number alone.
pub type Numbered<'a> = &'a (dyn Fn(u64) -> Option<Trial> + Sync);
pub type Wanted<'a> = &'a (dyn Fn(&Fault) -> bool + Sync);

/// A cut fires seldom if it has done so in fewer than one in so many trials.
const SELDOM: u64 = 24;
/// The slots that are given to the neighbours of a trial in which such a cut fired.
const FOLLOW_UPS: u64 = 6;

/// A trial's number, and how far back the trial lies that it is to resemble. Zero is for none.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Slot {
    pub number: u64,
    pub back: u64,
}

/// Spends more trials where a cut has fired that seldom does.
#[derive(Default)]
struct Scout {
    fresh: u64,
    /// For each cut, the fresh trials in which it fired, and its prunes so far.
    fired: BTreeMap<String, (u64, u64)>,
}

impl Scout {
    /// The `back` of the slot after this one, whose trial has just been counted in the tally.
    fn next(&mut self, slot: Slot, tally: &Tally) -> u64 {
        let mut is_rare = false;
        self.fresh += u64::from(slot.back == 0);
        for (cut, &(_, pruned)) in &tally.cuts {
            if self.fired.get(cut).map_or(0, |fired| fired.1) < pruned {
                let fired = self.fired.entry(cut.clone()).or_default();
                *fired = (fired.0 + u64::from(slot.back == 0), pruned);
                is_rare |= fired.0 * SELDOM < self.fresh;
            }
        }
        if slot.back == 0 { u64::from(is_rare) } else { (slot.back + 1) % (FOLLOW_UPS + 1) }
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Scanned {
    /// The number of the first trial that was not run.
    pub next: u64,
    /// The fault of the one before it. A crash or hang of the child comes even if not wanted.
    pub fault: Option<(Slot, Fault)>,
    pub tally: Tally,
}

pub struct Scan<'a> {
    child: Child<Scanned>,
    first: u64,
    trials: Trials<'a>,
}

impl<'a> Scan<'a> {
    pub fn start(
        subject: &Subject,
        (numbers, trials): (Range<u64>, Trials<'a>),
        wanted: Wanted,
        deadline: Deadline,
    ) -> Result<Self> {
        let (first, deadline) = (numbers.start, deadline.for_child());
        let child =
            Child::start(subject.limits.memory.filter(|_| !subject.is_outside), |beacon| {
                let (mut examiner, mut scanned) =
                    (Examiner::new(subject, beacon), Scanned::default());
                let (mut scout, mut back) = (Scout::default(), 0);
                scanned.next = first;
                while scanned.next < numbers.end
                    && scanned.fault.is_none()
                    && !deadline.has_passed()
                {
                    let slot = Slot { number: scanned.next, back };
                    beacon.begin(slot.number * (FOLLOW_UPS + 1) + back);
                    if let Some(trial) = trials(slot) {
                        scanned.fault =
                            examiner.examine(&trial)?.filter(wanted).map(|fault| (slot, fault));
                    }
                    back = scout.next(slot, &examiner.tally);
                    scanned.next += 1;
                }
                Ok(Scanned { tally: examiner.tally, ..scanned })
            })?;
        Ok(Self { child, first, trials })
    }

    pub fn finish(self) -> Result<Scanned> {
        Ok(self.child.finish()?.unwrap_or_else(|death| {
            let number = (death.number / (FOLLOW_UPS + 1)).max(self.first);
            let slot = Slot { number, back: death.number % (FOLLOW_UPS + 1) };
            let fault =
                (self.trials)(slot).and_then(|trial| Some((slot, death.fault(&trial.layout)?)));
            let begun = number + 1 - self.first;
            let tally = Tally { instances: begun, runs: begun, ..Tally::default() };
            Scanned { next: number + 1, fault, tally }
        }))
    }
}

impl Death {
    /// A death of the oracle is no fault of the solver under test.
    pub fn fault(self, layout: &Layout) -> Option<Fault> {
        let kind = if self.crash.is_some() { Kind::Crash } else { Kind::Hang };
        let message = self.crash.unwrap_or("it does not stop at its limits".into());
        self.was_solving.then(|| Fault { work: self.work, ..Fault::new(kind, message, layout) })
    }
}

/// The first trial with a wanted fault, with its number.
pub fn find(
    subject: &Subject,
    (mut numbers, trials): (Range<u64>, Numbered),
    wanted: Wanted,
    deadline: Deadline,
) -> Result<Option<(u64, Trial, Fault)>> {
    let in_slot = |slot: Slot| trials(slot.number);
    while !numbers.is_empty() && !deadline.has_passed() {
        let scanned =
            Scan::start(subject, (numbers.clone(), &in_slot), wanted, deadline)?.finish()?;
        if let Some((slot, fault)) = scanned.fault.filter(|(_, fault)| wanted(fault)) {
            return Ok(in_slot(slot).map(|trial| (slot.number, trial, fault)));
        }
        numbers.start = scanned.next;
    }
    Ok(None)
}
