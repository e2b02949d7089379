//! A number for each of several states, with the arithmetic that belief propagation needs.
//!
//! The logarithm and the exponential are built from the basic operations of IEEE 754, since those
//! of the system's library differ between machines.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2};
use std::ops::{Add, Div, Mul, Sub};

/// How many states go through belief propagation together.
pub const LANES: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Lanes(pub [f32; LANES]);

macro_rules! operator {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f32::$method)
            }
        }
    )*};
}
operator!(Add add, Sub sub, Mul mul, Div div);

impl Lanes {
    #[inline(always)]
    pub const fn all(value: f32) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        for lane in 0..LANES {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }

    /// Where a lane is not a number, this gives `floor`.
    #[inline(always)]
    pub fn at_least(self, floor: Self) -> Self {
        self.zip(floor, |value, floor| if value > floor { value } else { floor })
    }

    #[inline(always)]
    pub fn within(self, floor: f32, ceiling: f32) -> Self {
        let capped = |value, ceiling| if value < ceiling { value } else { ceiling };
        self.at_least(Self::all(floor)).zip(Self::all(ceiling), capped)
    }

    #[inline(always)]
    pub fn ln(mut self) -> Self {
        for value in &mut self.0 {
            *value = ln(*value);
        }
        self
    }
}

/// The natural logarithm of a positive, normal number.
#[inline(always)]
pub fn ln(value: f32) -> f32 {
    let exponent = (value.to_bits() as i32).wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let near_one = f32::from_bits(value.to_bits().wrapping_sub((exponent << 23) as u32));
    // The series of 2 artanh(z), with z below 0.172 in size.
    let z = (near_one - 1.0) / (near_one + 1.0);
    let square = z * z;
    exponent as f32 * LN_2 + z * (2.0 + square * (2.0 / 3.0 + square * (0.4 + square * 0.2957)))
}

/// The exponential function, of a number that is first brought within 80 of zero.
pub fn exp(value: f32) -> f32 {
    let value = value.clamp(-80.0, 80.0);
    let exponent = (value / LN_2) as i32;
    let rest = value - exponent as f32 * LN_2;
    let series = (1..=9u8).rev().fold(1.0, |sum, term| 1.0 + sum * rest / f32::from(term));
    series * f32::from_bits(((exponent + 127) as u32) << 23)
}
