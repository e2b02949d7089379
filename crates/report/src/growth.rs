//! How a variant's effort grows with the number of items.

use std::collections::BTreeSet;

use cutbench_harness::Status;
use cutbench_harness::internal::CensoredLine;
use cutbench_harness::summary::Cost;

use crate::matrix::VariantRuns;
use crate::metric::Measure;
use crate::number::ratio;

/// Two sizes fit every law equally well.
const FEWEST_SIZES: usize = 3;

pub(crate) const GROWTH: &str = "Each fit is the likelier of an exponential and a power law. A \
    stopped run counts as a lower bound on its effort, and a fit needs solved runs at two sizes.";

/// One variant's runs by size, and the law that fits them.
pub(crate) struct Growth {
    /// Each instance's items, and the cost of each run on it.
    pub instances: Vec<(f64, Vec<Cost>)>,
    pub fit: Option<Fit>,
}

#[derive(Clone, Copy)]
pub(crate) struct Fit {
    pub is_power: bool,
    /// The effort's logarithm against the items, or for a power law against their logarithm.
    line: CensoredLine,
}

impl Growth {
    /// Nothing unless the variant has figures on several sizes.
    pub fn of(variant: &VariantRuns, measure: Measure) -> Option<Self> {
        let sizes = BTreeSet::from_iter(variant.cases.iter().map(|case| case.items));
        (sizes.len() >= FEWEST_SIZES && variant.has_figures(measure)).then_some(())?;
        let map = |cost: Cost, change: &dyn Fn(f64) -> f64| {
            Cost::new(change(cost.value()), matches!(cost, Cost::Exact(_)))
        };
        let mut instances = Vec::new();
        for runs in variant.rows() {
            // A crash says nothing of the effort.
            let answered = runs.iter().filter(|case| case.status != Status::Error);
            let costs = answered.filter_map(|case| measure.cost(case, &variant.header.limits));
            let costs = costs.map(|cost| map(cost, &|value| value.max(measure.scale().floor)));
            instances.push((runs[0].items.max(1) as f64, Vec::from_iter(costs)));
        }
        let fit = |is_power: bool| {
            let unit = |(items, costs): &(f64, Vec<Cost>)| {
                let logs = costs.iter().map(|&cost| map(cost, &f64::ln));
                (if is_power { items.ln() } else { *items }, logs.collect())
            };
            let line = CensoredLine::fit(&Vec::from_iter(instances.iter().map(unit)))?;
            Some(Fit { is_power, line })
        };
        let fits = [true, false].into_iter().filter_map(fit);
        // Where both pass through the solved runs alike, only the last digits would decide.
        let fit =
            fits.reduce(|a, b| if a.line.likelihood > b.line.likelihood + 1e-6 { a } else { b });
        Some(Self { instances, fit })
    }
}

impl Fit {
    /// The typical effort at this many items.
    pub fn at(self, items: f64) -> f64 {
        let x = if self.is_power { items.ln() } else { items };
        (self.line.intercept + self.line.slope * x).exp()
    }

    /// The exponent of a power law, or else the factor for ten more items, with its interval.
    pub fn rate(self) -> (f64, Option<(f64, f64)>) {
        let of = |slope: f64| if self.is_power { slope } else { (10.0 * slope).exp() };
        (of(self.line.slope), self.line.interval.map(|(low, high)| (of(low), of(high))))
    }

    pub fn show(self, rate: f64) -> String {
        if self.is_power { format!("{rate:.2}") } else { ratio(rate) }
    }

    pub fn words(self) -> String {
        let rate = self.show(self.rate().0);
        if self.is_power { format!("items^{rate}") } else { format!("×{rate} per 10 items") }
    }
}
