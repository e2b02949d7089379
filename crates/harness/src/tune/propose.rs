//! Draws new settings near a good one. Most change one or two things, and a few change many, since
//! a gain may need changes that each lose alone.

use cutbench_solver::Random;

use super::space::{Dimension, Setting, Space};
use crate::suite::Domain;

/// Steps from a number, as shares of its range.
const STEPS: [f64; 3] = [0.04, 0.12, 0.3];
/// A range whose end is this many times its start is searched on a logarithmic scale.
const WIDE_RANGE: f64 = 20.0;

/// A way to change a setting.
#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Takes back some changes, which may have come along with a real gain.
    Back,
    /// Changes cuts and words.
    Switches,
    Numbers,
    /// Does both, since a cut may pay only at values far from the present ones.
    Mixed,
    /// Changes each thing with even odds.
    Leap,
}

impl Move {
    pub fn draw(random: &mut Random) -> Self {
        match random.below(100) {
            ..12 => Self::Back,
            12..40 => Self::Switches,
            40..58 => Self::Numbers,
            58..90 => Self::Mixed,
            _ => Self::Leap,
        }
    }

    /// The result is the parent itself if there is nothing of this kind to change.
    pub fn apply(self, space: &Space, parent: &Setting, random: &mut Random) -> Setting {
        match self {
            Self::Mixed => {
                let switched = Self::Switches.change(space, parent, false, random);
                Self::Numbers.change(space, &switched, true, random)
            }
            _ => self.change(space, parent, matches!(self, Self::Leap), random),
        }
    }

    fn change(self, space: &Space, parent: &Setting, is_far: bool, random: &mut Random) -> Setting {
        let is_number =
            |&at: &usize| matches!(space.dimensions[at].domain, Some(Domain::Range { .. }));
        let mut places: Vec<usize> = match self {
            Self::Back => space.changes(parent),
            Self::Switches => space.free(parent).filter(|at| !is_number(at)).collect(),
            Self::Numbers => space.free(parent).filter(is_number).collect(),
            Self::Mixed | Self::Leap => space.free(parent).collect(),
        };
        let more = random.bits().trailing_ones() as usize;
        let count = match self {
            Self::Back if more > 1 => places.len().div_ceil(2),
            Self::Back => 1,
            Self::Switches | Self::Numbers | Self::Mixed => 1 + more,
            Self::Leap => places.iter().filter(|_| random.below(2) == 0).count(),
        };
        random.shuffle(&mut places);
        let mut setting = parent.clone();
        for &place in places.iter().take(count) {
            let is_far = is_far || random.below(3) == 0;
            setting[place] = match self {
                Self::Back => space.start[place],
                _ => other_value(&space.dimensions[place], parent[place], is_far, random),
            };
        }
        setting
    }
}

fn other_value(dimension: &Dimension, value: f64, is_far: bool, random: &mut Random) -> f64 {
    let (min, max, is_whole) = match &dimension.domain {
        None => return 1.0 - value,
        Some(Domain::Among(words)) => {
            let count = words.len() as u64;
            return ((value as u64 + 1 + random.below(count - 1)) % count) as f64;
        }
        &Some(Domain::Range { min, max, is_whole }) => (min, max, is_whole),
    };
    // A range from 0 is as wide as its default suggests.
    let least = if min > 0.0 { min } else { dimension.default.max(f64::from(u8::from(is_whole))) };
    let is_wide = min >= 0.0 && least > 0.0 && max >= WIDE_RANGE * least;
    let shift = if min > 0.0 { 0.0 } else { least / 10.0 };
    let to_scale = |value: f64| if is_wide { (value + shift).ln() } else { value };
    let (low, high) = (to_scale(min), to_scale(max));
    let share = random.below(1 << 32) as f64 / (1u64 << 32) as f64;
    // A draw may pass an end by a little, so that the ends themselves are tried.
    let place = match is_far {
        true => low + (1.1 * share - 0.05) * (high - low),
        false => {
            let step = STEPS[random.below(STEPS.len() as u64) as usize];
            to_scale(value) + (2.0 * share - 1.0) * step * (high - low)
        }
    };
    let drawn = if is_wide { place.exp() - shift } else { place };
    // Few digits read well, and hide the last bits of a platform's logarithm.
    let resolution = if is_wide { drawn.abs().max(shift) } else { max - min } / 100.0;
    let places = -resolution.log10().floor() as i32;
    let places = if is_whole { places.min(0) } else { places };
    let digits = (drawn * 10f64.powi(places)).round();
    let rounded = format!("{digits}e{}", -places).parse().unwrap_or(value) + 0.0;
    let moved = if is_whole && rounded == value { value + (share - 0.5).signum() } else { rounded };
    moved.clamp(min, max)
}
