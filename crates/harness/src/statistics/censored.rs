//! A straight line through values of which some are only lower bounds: Tobin's model.
//!
//! Errors are taken to be normal. With the line's terms and 1 each divided by their deviation, the
//! likelihood is concave, so Newton's method finds its one peak.

use std::f64::consts::{SQRT_2, TAU};

use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::function::erf::erfc;

use super::FEWEST_FOR_INTERVAL;
use crate::summary::Cost;

/// Keeps the deviation above zero where the values lie exactly on a line.
const RIDGE: f64 = 1e-6;
const MOST_STEPS: usize = 100;

type Vector = [f64; 3];

/// The most likely line.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CensoredLine {
    /// Its value at zero.
    pub intercept: f64,
    /// Its slope.
    pub slope: f64,
    /// The slope's 95% interval, unless too few units have an exact value.
    pub interval: Option<(f64, f64)>,
    /// The logarithm of its likelihood, to compare fits of the same values by.
    pub likelihood: f64,
}

fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Cramer's rule.
fn solve(rows: [Vector; 3], right: Vector) -> Vector {
    let cross = |a: Vector, b: Vector| {
        [0, 1, 2].map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
    };
    let minors = [0, 1, 2].map(|i| cross(rows[(i + 1) % 3], rows[(i + 2) % 3]));
    minors.map(|minor| dot(minor, right) / dot(minors[0], rows[0]))
}

/// The logarithm of the normal tail above `z`, and the density at `z` divided by that tail.
fn tail(z: f64) -> (f64, f64) {
    let log_density = -(z * z + TAU.ln()) / 2.0;
    // Farther out the tail is too small for a float.
    let log_tail = match z < 30.0 {
        true => (erfc(z / SQRT_2) / 2.0).ln(),
        false => log_density - (z + 1.0 / z).ln(),
    };
    (log_tail, (log_density - log_tail).exp())
}

/// The likelihood's logarithm at one point, with its gradient for each unit and its curvature.
struct Terrain {
    height: f64,
    gradients: Vec<Vector>,
    curvature: [Vector; 3],
}

impl Terrain {
    fn at(point: Vector, units: &[(f64, Vec<Cost>)], centre: (f64, f64)) -> Self {
        let precision = point[2];
        let (mut height, mut gradients) = (-RIDGE * precision * precision / 2.0, Vec::new());
        let mut curvature = [[0.0; 3], [0.0; 3], [0.0, 0.0, RIDGE]];
        for (x, values) in units {
            let mut gradient = [0.0, 0.0, -RIDGE * precision / units.len() as f64];
            for &value in values {
                let along = [-1.0, centre.0 - x, value.value() - centre.1];
                let z = dot(point, along);
                let (pull, weight) = if let Cost::Exact(_) = value {
                    height += precision.ln() - z * z / 2.0;
                    gradient[2] += 1.0 / precision;
                    curvature[2][2] += precision.powi(-2);
                    (z, 1.0)
                } else {
                    let (log_tail, hazard) = tail(z);
                    height += log_tail;
                    (hazard, (hazard * (hazard - z)).clamp(0.0, 1.0))
                };
                for row in 0..3 {
                    gradient[row] -= pull * along[row];
                    (0..3).for_each(|at| curvature[row][at] += weight * along[row] * along[at]);
                }
            }
            gradients.push(gradient);
        }
        Self { height, gradients, curvature }
    }
}

impl CensoredLine {
    /// Fits units that each have an `x` and one or more values, which need not be independent.
    /// Bounds alone allow any slope, so there is no line without exact values at two `x`.
    pub fn fit(units: &[(f64, Vec<Cost>)]) -> Option<Self> {
        let is_exact = |value: &Cost| matches!(value, Cost::Exact(_));
        let exact = Vec::from_iter(units.iter().filter(|(_, values)| values.iter().any(is_exact)));
        exact.iter().find(|(x, _)| *x != exact[0].0)?;
        let sums = exact.iter().fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x, sum.1 + y[0].value()));
        let centre = (sums.0 / exact.len() as f64, sums.1 / exact.len() as f64);
        let mut point = [0.0, 0.0, 1.0];
        let mut here = Terrain::at(point, units, centre);
        for _ in 0..MOST_STEPS {
            let gradient = [0, 1, 2].map(|at| here.gradients.iter().map(|unit| unit[at]).sum());
            let step = solve(here.curvature, gradient);
            let tries = if dot(step, gradient) > 1e-12 { 30 } else { 0 };
            let mut steps = (0..tries).map(|halvings| {
                let next = [0, 1, 2].map(|at| point[at] + step[at] / f64::from(1 << halvings));
                (next, Terrain::at(next, units, centre))
            });
            let Some(higher) = steps.find(|(_, there)| there.height > here.height) else { break };
            (point, here) = higher;
        }
        let slope = point[1] / point[2];
        // The variance comes from each unit's pull on the slope, and so needs no normal errors.
        let lever = solve(here.curvature, [0.0, 1.0 / point[2], -slope / point[2]]);
        let variance: f64 = here.gradients.iter().map(|&unit| dot(lever, unit).powi(2)).sum();
        let count = exact.len() as f64;
        let spread = StudentsT::new(0.0, 1.0, (count - 2.0).min(1000.0)).ok();
        let interval = spread.filter(|_| exact.len() >= FEWEST_FOR_INTERVAL).map(|spread| {
            let half = spread.inverse_cdf(0.975) * (variance * count / (count - 3.0)).sqrt();
            (slope - half, slope + half)
        });
        let intercept = centre.1 + point[0] / point[2] - slope * centre.0;
        Some(Self { intercept, slope, interval, likelihood: here.height })
    }
}

#[cfg(test)]
mod tests {
    use cutbench_solver::Random;

    use super::*;

    /// Values around `3 + 0.25 x`, each seen twice. About 40% of them are stopped at 13.
    fn sample(random: &mut Random) -> Vec<(f64, Vec<Cost>)> {
        let unit = |i: u32| {
            let x = f64::from(10 + 10 * (i % 6));
            let noise = (0..12).map(|_| random.below(1000) as f64 / 999.0).sum::<f64>() - 6.0;
            let y = 3.0 + 0.25 * x + 1.5 * noise;
            (x, vec![Cost::new(y.min(13.0), y < 13.0); 2])
        };
        (0..48).map(unit).collect()
    }

    #[test]
    fn stopped_runs_do_not_flatten_the_line() {
        let mut random = Random::new(1);
        let lines =
            Vec::from_iter((0..300).filter_map(|_| CensoredLine::fit(&sample(&mut random))));
        let mean = |of: fn(&CensoredLine) -> f64| lines.iter().map(of).sum::<f64>() / 300.0;
        assert!((mean(|line| line.slope) - 0.25).abs() < 0.005);
        assert!((mean(|line| line.intercept) - 3.0).abs() < 0.15);
        let covered = mean(|l| f64::from(l.interval.is_some_and(|(a, b)| a < 0.25 && 0.25 < b)));
        assert!((0.92..0.99).contains(&covered), "{covered}");
    }

    #[test]
    fn exact_values_at_one_size_give_no_line() {
        let units =
            [(1.0, vec![Cost::Exact(1.0), Cost::Exact(2.0)]), (2.0, vec![Cost::AtLeast(9.0)])];
        assert!(CensoredLine::fit(&units).is_none());
    }
}
