//! Variants that differ only in the value of one parameter.

use cutbench_harness::VariantInfo;

use crate::classes::natural_order;
use crate::matrix::{ResultMatrix, VariantRuns};

/// One solver with several values of a parameter, and all else equal.
pub(crate) struct Sweep<'l, 'a> {
    pub parameter: &'a str,
    /// The solver with its other parameters.
    pub solver: String,
    /// The variant that leaves the parameter at its default, if it ran. Records do not say what
    /// that value is.
    pub default: Option<&'l VariantRuns<'a>>,
    /// At least two values, in natural order.
    pub values: Vec<(&'a str, &'l VariantRuns<'a>)>,
}

/// All of a variant but one parameter: the start of its name, its cuts and its other parameters.
fn rest<'a>(info: &'a VariantInfo, parameter: &str) -> (String, &'a [String]) {
    let start = info.name.split(':').next().unwrap_or_default().to_owned();
    let others = info.params.iter().filter(|(name, _)| *name != parameter);
    (others.fold(start, |start, (name, value)| format!("{start}:{name}={value}")), &info.cuts)
}

impl<'l, 'a> Sweep<'l, 'a> {
    /// The matrix's sweeps, by parameter.
    pub fn all(matrix: &'l ResultMatrix<'a>) -> Vec<Self> {
        let known = Vec::from_iter(matrix.variants.iter().filter_map(|e| Some((e, e.info()?))));
        let mut sweeps: Vec<Self> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for (_, info) in &known {
            for parameter in info.params.keys().filter(|&key| seen.insert((key, rest(info, key)))) {
                let own = rest(info, parameter);
                let (mut values, mut default) = (Vec::new(), None);
                for &(variant, other) in known.iter().filter(|(_, o)| rest(o, parameter) == own) {
                    match other.params.get(parameter) {
                        Some(value) => values.push((value.as_str(), variant)),
                        None => default = Some(variant),
                    }
                }
                values.sort_by(|a, b| natural_order(a.0, b.0));
                sweeps.push(Self { parameter, solver: own.0, default, values });
            }
        }
        sweeps.retain(|sweep| sweep.values.len() > 1);
        sweeps.sort_by_key(|sweep| sweep.parameter);
        sweeps
    }

    /// Each variant under its value, the default first.
    pub fn variants(&self) -> impl Iterator<Item = (&'a str, &'l VariantRuns<'a>)> {
        self.default.map(|variant| ("default", variant)).into_iter().chain(self.values.clone())
    }
}
