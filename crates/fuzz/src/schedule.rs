//! Which instance, setting and limits each trial of a campaign gets.

use crate::dice::Dice;
use crate::draw::{Sizes, borderline, draw};
use crate::layout::Layout;
use crate::scan::Slot;
use crate::subject::{Setting, Subject};
use crate::trial::Trial;

/// Any exact method is quick on so many items.
pub const EASY_ITEMS: u64 = 15;
/// Making a variant costs as much as a small run, so this many instances share one.
const BLOCK: u64 = 8;
/// In this process, so many trials of all shapes are followed by so many borderline ones.
pub const ROTA: (u64, u64) = (1200, 120);

/// The trial in a slot. With no seed it is that of the fixed pass, which repeats no run and tries
/// no cut that the variant lacks.
pub fn trial(subject: &Subject, slot: Slot, seed: Option<u64>) -> Trial {
    let (is_fuzz, seed, number) = (seed.is_some(), seed.unwrap_or(0), slot.number - slot.back);
    let block = if subject.is_outside { number / 3 } else { number / BLOCK };
    let setting = match block % 4 {
        0 => Setting::default(),
        1 if subject.is_outside => Setting::default(),
        2 if subject.is_outside && !is_fuzz => Setting::default(),
        _ if subject.is_outside => subject.any_setting(is_fuzz, &mut Dice::new(&[seed, number, 1])),
        _ => subject.any_setting(is_fuzz, &mut Dice::new(&[seed, block, 1])),
    };
    let dice = &mut Dice::new(&[seed, number]);
    let is_easy = subject.is_outside && dice.index(12) > 0;
    let hard_items = subject.sizes.hard_items.min(if is_easy { EASY_ITEMS } else { u64::MAX });
    let mut layout = layout(subject, number, Sizes { hard_items, ..subject.sizes }, dice);
    // Some methods start only after much work.
    let work = match dice.index(256) {
        _ if subject.is_outside => 10_000_000,
        0 if is_fuzz => 30_000_000,
        0..32 if is_fuzz => 4_000_000,
        0..6 => 4_000_000,
        _ => 150_000,
    };
    let dice = &mut Dice::new(&[seed, slot.number, 2]);
    if slot.back > 0 {
        let step = (layout.capacity / 50).max(1);
        layout = match dice.eighths(6) {
            true => (0..dice.between(1, 3))
                .fold(layout, |near, _| near.after(&near.any_shift(step, dice))),
            false => layout.varied(dice),
        };
    }
    let (stops, repeats) = further_runs(slot.number);
    let plain = Trial::plain(layout, subject.limits.work.or(Some(work)), dice.between(0, 999));
    Trial { setting, stops, repeats: repeats && is_fuzz, audits: true, ..plain }
}

/// An outside solver gets few instances and shows only its final answers, so three in four of
/// them are borderline.
fn layout(subject: &Subject, number: u64, sizes: Sizes, dice: &mut Dice) -> Layout {
    let (usual, special) = if subject.is_outside { (1, 3) } else { ROTA };
    let (round, place) = (number / (usual + special), number % (usual + special));
    let Some(place) = place.checked_sub(usual) else {
        return draw(round * usual + place, sizes, dice);
    };
    let few = Sizes { hard_items: sizes.hard_items.min(EASY_ITEMS), ..sizes };
    borderline(round * special + place, few, dice).unwrap_or_else(|| draw(number, sizes, dice))
}

/// The period of [`further_runs`].
const ROUND: u64 = 7;

/// A trial's stopped runs, and whether it is repeated.
fn further_runs(number: u64) -> (u64, bool) {
    (if number % ROUND == 3 { 3 } else { 0 }, number % ROUND == 5)
}

/// The most trials that take no more than so many runs.
pub fn trials_within(runs: u64) -> u64 {
    let runs_of = |trials: u64| -> u64 {
        (0..trials).map(further_runs).map(|(stops, repeats)| 1 + stops + u64::from(repeats)).sum()
    };
    let (rounds, rest) = (runs / runs_of(ROUND), runs % runs_of(ROUND));
    rounds * ROUND + (1..ROUND).take_while(|&trials| runs_of(trials) <= rest).count() as u64
}
