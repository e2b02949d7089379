//! Makes an instance smaller while it stays hard.

use std::ops::Range;

use anyhow::Result;

use super::climb::BATCH;
use super::gauge::{Gauge, Reading, Request};
use super::{Event, FRESH_SEEDS, Metric};
use crate::dice::Dice;
use crate::layout::Layout;
use crate::shrink::{Candidates, Keeper, Reach, shrink};

/// The share of its score that the instance must keep.
const KEPT_SHARE: f64 = 0.8;
/// The batches in which an instance that has lost an item may win its score back.
const RECOVERY: usize = 40;

struct Lightener<'a, 'b> {
    gauge: &'a mut Gauge<'b>,
    least: f64,
    /// The time that the last measurement will take.
    reserve: f64,
}

pub fn lighten(gauge: &mut Gauge, first: &Reading, dice: &mut Dice) -> Result<Layout> {
    let (least, limit) = (KEPT_SHARE * first.score, gauge.subjects[0].limits.work);
    // A run that reaches the score need not go on.
    if gauge.metric == Metric::Work && gauge.subjects.len() == 1 {
        gauge.subjects[0].limits.work = Some(first.score as u64);
    }
    let reserve = first.seconds * if gauge.is_noisy() { FRESH_SEEDS as f64 } else { 1.0 };
    let mut lightener = Lightener { gauge, least, reserve };
    let mut layout = shrink(first.layout.clone(), Reach::Items, &mut lightener)?;
    while !lightener.is_over() && layout.items() > 1 {
        if let Some(smaller) = lightener.lose_and_recover(&layout.singly(), dice)? {
            layout = shrink(smaller, Reach::Items, &mut lightener)?;
        }
    }
    gauge.subjects[0].limits.work = limit;
    Ok(layout)
}

impl Lightener<'_, '_> {
    fn is_over(&self) -> bool {
        let runs = (FRESH_SEEDS + 3 * BATCH as u64) * self.gauge.subjects.len() as u64;
        self.gauge.spent_after(self.reserve, runs) >= 1.0
    }

    /// Takes items away, and changes the lengths until the instance is as hard again.
    fn lose_and_recover(&mut self, layout: &Layout, dice: &mut Dice) -> Result<Option<Layout>> {
        let mut best: Option<Reading> = None;
        for _ in 0..RECOVERY {
            let request = |_| match &best {
                None => (layout.after(&layout.any_loss(dice)), 0.0),
                Some(best) => (best.layout.singly().varied(dice), best.score),
            };
            let mut requests: Vec<Request> = (0..BATCH).map(request).collect();
            requests.retain(|(smaller, _)| (1..layout.items()).contains(&smaller.items()));
            let readings = self.gauge.read(&requests)?.into_iter().flatten();
            best = best.into_iter().chain(readings).max_by(|a, b| a.score.total_cmp(&b.score));
            if self.is_over() || best.as_ref().is_some_and(|best| best.score >= self.least) {
                break;
            }
        }
        Ok(best.filter(|best| best.score >= self.least).map(|best| best.layout))
    }
}

impl Keeper for Lightener<'_, '_> {
    fn first_kept(
        &mut self,
        numbers: Range<u64>,
        candidates: Candidates,
    ) -> Result<Option<(u64, Layout)>> {
        for number in numbers {
            if self.is_over() {
                break;
            }
            let Some(layout) = candidates(number) else { continue };
            if let Some(Some(reading)) = self.gauge.read(&[(layout, self.least)])?.pop() {
                (self.gauge.tell)(Event::Smaller(reading.layout.items()))?;
                return Ok(Some((number, reading.layout)));
            }
        }
        Ok(None)
    }
}
