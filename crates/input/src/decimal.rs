//! Exact decimal numbers.

use std::fmt;
use std::str::FromStr;

use crate::internal::error::quote;

const MAX_PLACES: u32 = 18;

/// A non-negative decimal number, held exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    digits: u64,
    places: u32,
}

impl Decimal {
    /// The number `digits / 10^places`.
    pub fn new(mut digits: u64, mut places: u32) -> Self {
        while places > 0 && digits.is_multiple_of(10) {
            digits /= 10;
            places -= 1;
        }
        Self { digits, places }
    }

    /// The decimal places that it needs.
    pub fn places(self) -> u32 {
        self.places
    }

    /// The number times `10^places`, if that is whole and fits.
    pub fn scaled(self, places: u32) -> Option<u64> {
        self.digits.checked_mul(10u64.checked_pow(places.checked_sub(self.places)?)?)
    }

    /// The number times `10^18`, for exact comparisons.
    #[doc(hidden)]
    pub fn fixed(self) -> u128 {
        u128::from(self.digits) * 10u128.pow(MAX_PLACES - self.places)
    }

    /// The product with a fraction, if that is a decimal number that fits.
    #[doc(hidden)]
    pub fn times_fraction(self, numerator: u32, denominator: u32) -> Option<Self> {
        let mut digits = u128::from(self.digits) * u128::from(numerator);
        for places in self.places..=MAX_PLACES {
            if digits.checked_rem(denominator.into())? == 0 {
                return Some(Self::new(
                    (digits / u128::from(denominator)).try_into().ok()?,
                    places,
                ));
            }
            digits = digits.checked_mul(10)?;
        }
        None
    }

    /// The sum, if it fits.
    #[doc(hidden)]
    pub fn plus(self, other: Self) -> Option<Self> {
        let places = self.places.max(other.places);
        Some(Self::new(self.scaled(places)?.checked_add(other.scaled(places)?)?, places))
    }

    /// A floating-point number close to it, for comparisons that need not be exact.
    #[doc(hidden)]
    pub fn roughly(self) -> f64 {
        self.fixed() as f64 / 1e18
    }

    /// The product with `factor`, rounded down and rounded up.
    #[doc(hidden)]
    pub fn times(self, factor: u64) -> (u128, u128) {
        let product = u128::from(self.digits) * u128::from(factor);
        let unit = 10u128.pow(self.places);
        (product / unit, product.div_ceil(unit))
    }
}

impl FromStr for Decimal {
    type Err = String;

    /// Reads `12`, `36.6`, `.5` or `1.2e3`. The error is a sentence about the text.
    fn from_str(text: &str) -> Result<Self, String> {
        if let Ok(digits) = text.parse() {
            return Ok(Self { digits, places: 0 });
        }
        let not_a_number = || format!("{} is not a number", quote(text));
        let overflow = || format!("overflow: {} has too many digits", quote(text));
        let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, power)) => {
                (mantissa, power.parse::<i32>().map_err(|_| not_a_number())?)
            }
            None => (unsigned, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if whole.len() + fraction.len() == 0 || !all_digits(whole) || !all_digits(fraction) {
            return Err(not_a_number());
        }
        if text.starts_with(['-', '−']) {
            return Err(format!("{} is negative", quote(text)));
        }
        let fraction = fraction.trim_end_matches('0');
        let digits = (whole.bytes().chain(fraction.bytes()))
            .try_fold(0u64, |sum, byte| sum.checked_mul(10)?.checked_add(u64::from(byte - b'0')))
            .ok_or_else(overflow)?;
        let places = fraction.len() as i64 - i64::from(exponent);
        let shift = u32::try_from(places.abs()).ok().filter(|&n| n < 64).ok_or_else(overflow)?;
        let number = match places {
            0.. => Some(Self::new(digits, shift)),
            _ => Self::new(digits, 0).scaled(shift).map(|digits| Self::new(digits, 0)),
        };
        number.filter(|number| number.places <= MAX_PLACES).ok_or_else(overflow)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let digits = format!("{:0width$}", self.digits, width = places + 1);
        match digits.split_at(digits.len() - places) {
            (whole, "") => out.write_str(whole),
            (whole, fraction) => write!(out, "{whole}.{fraction}"),
        }
    }
}

/// The sign before the decimals. The other sign may then group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for DecimalMark {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(format!("{} is neither `point` nor `comma`", quote(text))),
        }
    }
}
