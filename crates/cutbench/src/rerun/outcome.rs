//! A recorded case held against its rerun.

use cutbench_harness::{Case, Header, Proof, Status, Stop};

use crate::exit::Exit;

/// What became of a recorded case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Confirmed,
    /// The answer is the same, and the variant's counters are not meant to repeat.
    AnswerOnly,
    /// A clock or a limit on memory stopped it, then or now.
    Clock,
    /// The user left it out.
    Unchecked,
    Differs,
    NotRun,
    Wrong,
}

impl Outcome {
    pub const ALL: [Self; 7] = [
        Self::Confirmed,
        Self::AnswerOnly,
        Self::Clock,
        Self::Unchecked,
        Self::Differs,
        Self::NotRun,
        Self::Wrong,
    ];

    /// Its word in JSON, and the heading of its column.
    pub fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Confirmed => ("confirmed", "Confirmed"),
            Self::AnswerOnly => ("answer_only", "Answer only"),
            Self::Clock => ("clock", "Stopped by a clock"),
            Self::Unchecked => ("left_out", "Left out"),
            Self::Differs => ("differs", "Differ"),
            Self::NotRun => ("not_run", "Not run"),
            Self::Wrong => ("wrong", "Wrong"),
        }
    }

    pub fn exit(self) -> Exit {
        match self {
            Self::Confirmed | Self::AnswerOnly | Self::Clock | Self::Unchecked => Exit::Done,
            Self::Differs => Exit::Regression,
            Self::NotRun => Exit::Error,
            Self::Wrong => Exit::WrongAnswer,
        }
    }
}

/// An outcome with its grounds.
pub struct Checked {
    pub outcome: Outcome,
    /// If something is amiss: the rerun under the recorded case's name, and what it is.
    pub fault: Option<Box<(Case, String)>>,
}

/// Whether the case ended where no second run would, so that running it again shows nothing.
pub fn was_left_to_chance(case: &Case, header: &Header) -> bool {
    case.status == Status::Limit && !case.is_repeatable(header)
}

impl Checked {
    pub fn plain(outcome: Outcome) -> Self {
        Self { outcome, fault: None }
    }

    pub fn new(then: &Case, now: &Case, header: &Header) -> Self {
        let repeats = header.variants.iter().any(|v| v.name == then.variant && v.repeatable);
        let fault = |outcome, cause: String| {
            let mut now = now.clone();
            (now.instance, now.index, now.params) =
                (then.instance.clone(), then.index, then.params.clone());
            (now.seconds, now.cpu_seconds, now.peak_memory) =
                (then.seconds, then.cpu_seconds, then.peak_memory);
            Self { outcome, fault: Some(Box::new((now, cause))) }
        };
        let failure =
            |case: &Case| case.failure.as_ref().map_or(String::new(), |f| f.message.clone());
        let better = now.bins.filter(|&bins| !now.unverified && bins < then.lower_bound);
        let met_clock = now.status == Status::Limit
            && (!repeats || matches!(now.stopped, Some(Stop::Time | Stop::Memory)));
        // A search that a clock stopped has still shown that the recorded work is too little.
        let has_overrun = repeats && then.work.zip(now.work).is_some_and(|(then, now)| now > then);
        if now.status == Status::Wrong {
            fault(Outcome::Wrong, failure(now))
        } else if then.status == Status::Wrong
            && (then.bins, then.lower_bound) == (now.bins, now.lower_bound)
        {
            fault(Outcome::Wrong, failure(then))
        } else if let Some(bins) = better {
            let bound = then.lower_bound;
            fault(
                Outcome::Wrong,
                format!(
                    "the record claims that {bound} bins are needed, but the rerun packed {bins}"
                ),
            )
        } else if now.status == Status::Error && then.status != Status::Error {
            fault(Outcome::NotRun, failure(now))
        } else if met_clock && !has_overrun {
            Self::plain(Outcome::Clock)
        } else {
            match differences(then, now, repeats).join(", ") {
                changes if !changes.is_empty() => fault(Outcome::Differs, changes),
                _ => Self::plain(if repeats { Outcome::Confirmed } else { Outcome::AnswerOnly }),
            }
        }
    }
}

/// Each value that has changed, as in `nodes 12 → 13`.
fn differences(then: &Case, now: &Case, has_counters: bool) -> Vec<String> {
    let mut changes = Vec::new();
    let mut compare = |name: &str, of: &dyn Fn(&Case) -> Option<String>| {
        let [then, now] = [then, now].map(|case| of(case).unwrap_or_else(|| "none".into()));
        changes.extend((then != now).then(|| format!("{name} {then} → {now}")));
    };
    compare("status", &|case| Some(case.status.as_str().into()));
    compare("bins", &|case| Some(case.bins?.to_string()));
    compare("lower bound", &|case| Some(case.lower_bound.to_string()));
    compare("items", &|case| Some(case.items.to_string()));
    compare("first fit", &|case| Some(case.ffd.to_string()));
    compare("packing", &|case| (!case.unverified).then(|| "checked".into()));
    if !has_counters {
        return changes;
    }
    compare("nodes", &|case| Some(case.nodes?.to_string()));
    compare("work", &|case| Some(case.work?.to_string()));
    // Whether a proof is found and checked in time is up to a clock.
    let is_settled = |case: &Case| {
        case.proof != Some(Proof::Unchecked)
            && case.proof_cost.as_ref().is_none_or(|c| c.problem.is_none())
    };
    if is_settled(then) && is_settled(now) {
        compare("proof", &|case| Some(case.proof?.as_str().into()));
    }
    let moved = then.cuts.iter().find(|cut| !now.cuts.contains(cut)).filter(|_| changes.is_empty());
    changes.extend(moved.map(|cut| format!("the counters of the cut {}", cut.name)));
    changes
}
