//! The uncertainty of an estimate that is a sum of independent parts.

use std::ops::Add;

use statrs::distribution::{ContinuousCDF, StudentsT};

/// With more degrees of freedom than this, Student's distribution no longer changes.
const MOST_FREEDOM: f64 = 10_000.0;

/// An estimated variance. A sum has the degrees of freedom that Welch and Satterthwaite give it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Variance {
    pub value: f64,
    /// The sum over the parts of their square, divided by their degrees of freedom.
    unsteadiness: f64,
}

impl Variance {
    pub fn new(value: f64, freedom: f64) -> Self {
        Self { value, unsteadiness: value * value / freedom.max(1.0) }
    }

    /// How far the estimate lies above the truth with this small chance.
    pub fn margin(self, chance: f64) -> f64 {
        if self.unsteadiness == 0.0 {
            return 0.0;
        }
        let freedom = (self.value * self.value / self.unsteadiness).min(MOST_FREEDOM);
        let student = StudentsT::new(0.0, 1.0, freedom);
        self.value.sqrt() * student.map_or(f64::INFINITY, |student| -student.inverse_cdf(chance))
    }
}

impl Add for Variance {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            unsteadiness: self.unsteadiness + other.unsteadiness,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_has_the_freedom_of_its_parts() {
        // With two degrees of freedom, Student's distribution has a closed form.
        let (half, chance) = (Variance::new(0.5, 1.0), 1e-3f64);
        let due = (1.0 - 2.0 * chance) / (2.0 * chance * (1.0 - chance)).sqrt();
        assert!(((half + half).margin(chance) / due - 1.0).abs() < 1e-6);
        assert_eq!(Variance::new(0.0, 3.0).margin(0.01), 0.0);
    }

    /// The correction for many tests leads far into the tail, where inverting is hard.
    #[test]
    fn margins_hold_far_into_the_tail() {
        for freedom in [1.5, 3.0, 7.3, 31.0, 400.0, MOST_FREEDOM] {
            for chance in [0.1, 0.025, 1e-4, 1e-7, 1e-9] {
                let margin = Variance::new(4.0, freedom).margin(chance) / 2.0;
                let beyond = StudentsT::new(0.0, 1.0, freedom).unwrap().sf(margin);
                assert!((beyond / chance - 1.0).abs() < 0.01, "{freedom}, {chance}: {beyond}");
            }
        }
    }
}
