//! The numbers of a solver or a cut that a user may set, as in `modern:slack_looks=10`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A row of a solver's table of parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Letters, digits and `_`.
    pub name: &'static str,
    /// The value unless the user sets one.
    pub default: f64,
    /// The least value allowed.
    pub min: f64,
    /// The greatest value allowed.
    pub max: f64,
    /// Whether only whole numbers are allowed.
    pub is_whole: bool,
    /// What it does, in one line.
    pub help: &'static str,
}

impl Parameter {
    /// A whole number, below 2^53.
    pub const fn whole(
        name: &'static str,
        default: u64,
        range: RangeInclusive<u64>,
        help: &'static str,
    ) -> Self {
        let range = *range.start() as f64..=*range.end() as f64;
        Self { is_whole: true, ..Self::real(name, default as f64, range, help) }
    }

    /// A real number.
    ///
    /// # Panics
    ///
    /// If the default is out of range. In a `const`, that is an error at compile time.
    pub const fn real(
        name: &'static str,
        default: f64,
        range: RangeInclusive<f64>,
        help: &'static str,
    ) -> Self {
        let (min, max) = (*range.start(), *range.end());
        assert!(min <= default && default <= max, "the default must lie in the range");
        Self { name, default, min, max, is_whole: false, help }
    }
}

/// The parameters that a user has set. The others have their defaults.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Values(BTreeMap<&'static str, f64>);

impl Values {
    /// Sets a parameter, or says which values it takes.
    pub fn set(&mut self, parameter: &Parameter, value: f64) -> Result<(), String> {
        let &Parameter { name, min, max, is_whole, .. } = parameter;
        if !(min..=max).contains(&value) || (is_whole && value.fract() != 0.0) {
            let kind = if is_whole { "a whole number" } else { "a number" };
            return Err(format!("`{name}` takes {kind} from {min} to {max}"));
        }
        self.0.insert(name, value);
        Ok(())
    }

    /// The value of a parameter. Read it once, outside inner loops.
    pub fn real(&self, parameter: &Parameter) -> f64 {
        self.0.get(parameter.name).copied().unwrap_or(parameter.default)
    }

    /// The value of a whole parameter.
    pub fn whole(&self, parameter: &Parameter) -> u64 {
        self.real(parameter) as u64
    }
}
