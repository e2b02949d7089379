//! Several lines of descent that each climb alone, of which the best get ever more of the effort.

use anyhow::Result;

use super::gauge::{Gauge, Reading, Request};
use super::{Event, FRESH_SEEDS, KEPT};
use crate::dice::Dice;
use crate::layout::Layout;
use crate::moves::KINDS_OF_CHANGE;

/// The lines that climb at first. Their number falls to [`KEPT`].
const LINES: usize = 32;
/// The share of the allowance by which it has.
const NARROWED: f64 = 0.3;
/// A line may step down to this share of its best score, to get off a peak.
const TOLERANCE: f64 = 0.9;
/// Where luck plays a part, the best score is too high, so the bar sinks with each failed step.
const NOISY_TOLERANCE: f64 = 0.35;
const SINKING: f64 = 0.99;
/// After that, the effort of the best lines as a multiple of that of the others.
const SHARES: [f64; 2] = [10.0, 2.0];
/// The weight that a move's record keeps with each further try.
const MEMORY: f64 = 0.995;
/// The instances that are measured together.
pub const BATCH: usize = 8;

struct Line {
    best: Reading,
    current: Layout,
    /// The score that its next step must reach.
    bar: f64,
    /// The effort that it has had, divided by its shares at the time.
    served: f64,
}

/// Draws the kinds of change by how often each has led upwards of late.
struct Habits([(f64, f64); KINDS_OF_CHANGE]);

impl Habits {
    fn draw(&self, dice: &mut Dice) -> usize {
        let weights = self.0.map(|(gains, tries)| (1e6 * (gains + 1.0) / (tries + 20.0)) as u64);
        let mut mark = dice.between(0, weights.iter().sum::<u64>() - 1);
        weights
            .iter()
            .take_while(|&&weight| mark.checked_sub(weight).map(|rest| mark = rest).is_some())
            .count()
    }

    fn learn(&mut self, kind: usize, has_gained: bool) {
        let (gains, tries) = &mut self.0[kind];
        (*gains, *tries) =
            (MEMORY * *gains + f64::from(u8::from(has_gained)), MEMORY * *tries + 1.0);
    }
}

/// Whether two instances of one size are more than variations of each other: most of their
/// lengths, taken in order, differ by over a five-hundredth of the capacity.
pub fn really_differ(a: &Layout, b: &Layout) -> bool {
    let (Some(a), Some(b)) = (a.instance(), b.instance()) else { return false };
    let apart = a.lengths().zip(b.lengths()).filter(|(x, y)| x.abs_diff(*y) > a.capacity() / 500);
    2 * apart.count() as u64 > a.items()
}

/// The best of the readings that really differ, the hardest first.
pub fn best_different(mut readings: Vec<Reading>, most: usize) -> Vec<Reading> {
    readings.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut kept: Vec<Reading> = Vec::new();
    for reading in readings {
        if kept.len() < most
            && kept.iter().all(|other| really_differ(&reading.layout, &other.layout))
        {
            kept.push(reading);
        }
    }
    kept
}

/// Climbs until only the last measurements of the best lines fit in the allowance.
pub fn climb(gauge: &mut Gauge, starts: Vec<Reading>, dice: &mut Dice) -> Result<Vec<Reading>> {
    let line = |best: Reading| Line {
        current: best.layout.singly(),
        bar: TOLERANCE * best.score,
        best,
        served: 0.0,
    };
    let mut lines: Vec<Line> = best_different(starts, LINES).into_iter().map(line).collect();
    let sides = gauge.subjects.len() as u64;
    let (batch, last_runs) =
        (BATCH.max(gauge.jobs), if gauge.is_noisy() { FRESH_SEEDS } else { 0 });
    let tolerance = if gauge.is_noisy() { NOISY_TOLERANCE } else { TOLERANCE };
    let mut habits = Habits(Default::default());
    loop {
        lines.sort_by(|a, b| b.best.score.total_cmp(&a.best.score));
        let seconds: f64 = lines.iter().take(KEPT).map(|line| line.best.seconds).sum();
        let runs = (last_runs * KEPT as u64 + batch as u64 * (1 + last_runs.min(2))) * sides;
        let spent = gauge.spent_after(seconds * last_runs as f64 / gauge.jobs as f64, runs);
        let width = LINES as f64 * (KEPT as f64 / LINES as f64).powf((spent / NARROWED).min(1.0));
        // An instance at the limit cannot be seen to get harder, but its ratio can.
        let is_open = |&at: &usize| sides > 1 || !lines[at].best.is_stopped;
        let open: Vec<usize> =
            (0..lines.len().min(width.round() as usize)).filter(is_open).collect();
        let is_full =
            lines.iter().filter(|line| line.best.is_stopped).count() >= KEPT && sides == 1;
        if spent >= 1.0 || open.is_empty() || is_full {
            return Ok(lines.into_iter().map(|line| line.best).collect());
        }
        (gauge.tell)(Event::Best(lines[0].best.score, gauge.runs))?;
        let (mut steps, mut requests) = (Vec::new(), Vec::<Request>::new());
        for _ in 0..batch {
            // Effort is shared out, not steps, so that a cheap line takes many.
            let at =
                open.iter().copied().min_by(|&a, &b| lines[a].served.total_cmp(&lines[b].served));
            let (at, kind) = (at.unwrap_or(0), habits.draw(dice));
            let share = SHARES.get(at).filter(|_| spent >= NARROWED).unwrap_or(&1.0);
            let line = &mut lines[at];
            line.served +=
                (line.best.efforts.iter().sum::<f64>() + gauge.metric.overhead()) / share;
            let mut next = line.current.after(&line.current.change(kind, dice));
            if dice.eighths(2) || next == line.current {
                next = next.after(&next.change(habits.draw(dice), dice));
            }
            steps.push((at, kind));
            requests.push((next, line.bar));
        }
        let mut readings: Vec<_> = steps.into_iter().zip(gauge.read(&requests)?).collect();
        // Of several steps of one line, the highest counts.
        let score =
            |reading: &Option<Reading>| reading.as_ref().map_or(0.0, |reading| reading.score);
        readings.sort_by(|a, b| score(&a.1).total_cmp(&score(&b.1)));
        for ((at, kind), reading) in readings {
            let line = &mut lines[at];
            habits.learn(kind, score(&reading) > 1.02 * line.best.score);
            line.bar = reading.as_ref().map_or(SINKING * line.bar, |new| TOLERANCE * new.score);
            if let Some(reading) = reading {
                line.current = reading.layout.singly();
                if reading.score > line.best.score {
                    line.best = reading;
                }
            }
            line.bar = line.bar.max(tolerance * line.best.score);
        }
    }
}
