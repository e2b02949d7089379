//! Units of length, and exact conversion between them.

use std::fmt;

use crate::Decimal;

/// A unit of length. They are ordered from the finest to the coarsest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Unit {
    /// `mm`
    Millimetre,
    /// `cm`
    Centimetre,
    /// `in`, which is 25.4 mm.
    Inch,
    /// `dm`
    Decimetre,
    /// `ft`, which is 12 inches.
    Foot,
    /// `yd`, which is 3 feet.
    Yard,
    /// `m`
    Metre,
}

/// Each unit in the order of the enum, its size in tenths of a millimetre, and its spellings with
/// the symbol first.
const UNITS: [(Unit, u32, &str); 7] = [
    (
        Unit::Millimetre,
        10,
        "mm мм millimeter millimetre millimètre millimetri milímetro milimetro 毫米 ㎜ ｍｍ",
    ),
    (
        Unit::Centimetre,
        100,
        "cm см centimeter centimetre centimètre centimetri centímetro centimetro zentimeter 厘米 ㎝",
    ),
    (
        Unit::Inch,
        254,
        "in inch inches \" ″ ” “ '' ’’ ′′ zoll pouce po pulg pulgada pol polegada pollici дюйм 英寸",
    ),
    (Unit::Decimetre, 1000, "dm дм"),
    (Unit::Foot, 3048, "ft foot feet ' ′ ’ fuß fuss pied pie pies фут 英尺"),
    (Unit::Yard, 9144, "yd yds yard"),
    (Unit::Metre, 10_000, "m м meter metre mètre metri metro mtr метр 米 ｍ"),
];

impl Unit {
    /// Its symbol, such as `mm`.
    pub fn symbol(self) -> &'static str {
        UNITS[self as usize].2.split(' ').next().unwrap_or_default()
    }

    /// What a sentence calls it.
    #[doc(hidden)]
    pub fn in_words(self) -> &'static str {
        if self == Self::Inch { "inches" } else { self.symbol() }
    }

    /// The unit with this symbol or name, in any case.
    #[doc(hidden)]
    pub fn named(text: &str) -> Option<Self> {
        let text = text.trim().trim_end_matches('.').to_lowercase();
        let singular = text.strip_suffix('s').filter(|word| word.len() > 3);
        let is_spelled = |name: &str| name == text || Some(name) == singular;
        UNITS.iter().find(|(.., names)| names.split(' ').any(is_spelled)).map(|entry| entry.0)
    }

    #[doc(hidden)]
    pub fn is_imperial(self) -> bool {
        matches!(self, Self::Inch | Self::Foot | Self::Yard)
    }

    #[doc(hidden)]
    pub fn millimetres(self) -> f64 {
        f64::from(self.size()) / 10.0
    }

    fn size(self) -> u32 {
        UNITS[self as usize].1
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.symbol())
    }
}

/// A length that may have a unit. It is parsed from text such as `2400`, `2.4m`, `1/8in` or `8' 6"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Length {
    /// The number.
    pub value: Decimal,
    /// Its unit, if it has one.
    pub unit: Option<Unit>,
}

impl Length {
    /// The same, in `unit` if it has none of its own.
    #[doc(hidden)]
    pub fn or_in(self, unit: Option<Unit>) -> Self {
        Self { unit: self.unit.or(unit), ..self }
    }

    /// Its value in another unit, if that is exact. With no unit on either side, nothing changes.
    #[doc(hidden)]
    pub fn value_in(self, unit: Option<Unit>) -> Option<Decimal> {
        match self.unit.zip(unit) {
            Some((from, to)) if from != to => self.value.times_fraction(from.size(), to.size()),
            _ => Some(self.value),
        }
    }

    /// About its value in millimetres, or its bare value.
    #[doc(hidden)]
    pub fn roughly(self) -> f64 {
        self.value.roughly() * self.unit.map_or(1.0, Unit::millimetres)
    }
}

impl From<Decimal> for Length {
    fn from(value: Decimal) -> Self {
        Self { value, unit: None }
    }
}

impl fmt::Display for Length {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unit {
            Some(unit) => write!(out, "{} {unit}", self.value),
            None => self.value.fmt(out),
        }
    }
}
