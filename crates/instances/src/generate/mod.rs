//! Seeded generators. A recipe gives the same instances for ever, on every platform.

mod chained;
mod dense;
mod fractions;
mod half_planted;
mod order;
mod random;
mod schwerin;

use cutbench_solver::{Instance, MAX_ITEMS};

use crate::{Decimal, Problem};
pub use random::Random;

/// The most instances from one recipe.
const MAX_COUNT: u64 = 1_000_000;

/// What to generate. Each family takes some of these and refuses the others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recipe {
    /// Items in each instance.
    pub items: Option<u64>,
    /// Bins in the optimum.
    pub bins: Option<u64>,
    /// The capacity.
    pub capacity: Option<u64>,
    /// The shortest length, as a share of the capacity.
    pub min: Option<Decimal>,
    /// The longest length, as a share of the capacity.
    pub max: Option<Decimal>,
    /// How many instances. A larger count only adds instances after the others.
    pub count: Option<u64>,
    /// The seed.
    pub seed: Option<u64>,
}

impl Recipe {
    /// The count, which is 1 unless given.
    pub fn count(&self) -> u64 {
        self.count.unwrap_or(1)
    }

    /// The seed, which is 1 unless given.
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }

    /// Whether `min` is not below `max`: a combination that a grid of classes leaves out.
    pub fn has_empty_range(&self) -> bool {
        self.min.zip(self.max).is_some_and(|(min, max)| min.fixed() >= max.fixed())
    }

    fn given(&self) -> impl Iterator<Item = &'static str> {
        let parameters = [
            ("items", self.items.is_some()),
            ("bins", self.bins.is_some()),
            ("capacity", self.capacity.is_some()),
            ("min", self.min.is_some()),
            ("max", self.max.is_some()),
            ("count", self.count.is_some()),
            ("seed", self.seed.is_some()),
        ];
        parameters.into_iter().filter(|(_, given)| *given).map(|(name, _)| name)
    }
}

/// A family of instances.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Family {
    /// Its name.
    pub name: &'static str,
    /// One line about it.
    pub summary: &'static str,
    /// The fields of a [`Recipe`] that it takes.
    pub parameters: &'static [&'static str],
    make: fn(&Recipe) -> Result<Vec<Problem>, String>,
}

impl Family {
    /// A family whose instances come from `make`.
    pub const fn new(
        name: &'static str,
        summary: &'static str,
        parameters: &'static [&'static str],
        make: fn(&Recipe) -> Result<Vec<Problem>, String>,
    ) -> Self {
        Self { name, summary, parameters, make }
    }

    /// Makes the recipe's instances, or says why it can't.
    pub fn generate(&self, recipe: &Recipe) -> Result<Vec<Problem>, String> {
        let problems = self.check(recipe).and_then(|()| (self.make)(recipe));
        let problems = problems.map_err(|cause| format!("{}: {cause}", self.name))?;
        Ok(problems.into_iter().map(|problem| problem.with_param("family", self.name)).collect())
    }

    fn check(&self, recipe: &Recipe) -> Result<(), String> {
        if let Some(extra) = recipe.given().find(|name| !self.parameters.contains(name)) {
            return Err(format!("it takes no `{extra}`, only {}", self.parameters.join(", ")));
        }
        let items = recipe.items.unwrap_or(1);
        for (name, value, most) in
            [("items", items, MAX_ITEMS), ("count", recipe.count(), MAX_COUNT)]
        {
            if !(1..=most).contains(&value) {
                return Err(format!("`{name}` must be between 1 and {most}"));
            }
        }
        if items * recipe.count() > 10 * MAX_ITEMS {
            return Err(format!("`items` times `count` is above the limit of {}", 10 * MAX_ITEMS));
        }
        let limits_hold = Instance::new(recipe.capacity.unwrap_or(1), [(1, items)]);
        limits_hold.map(drop).map_err(|error| error.to_string())
    }
}

/// The families that need no solver.
pub fn families() -> Vec<Family> {
    let others = [half_planted::FAMILY, chained::FAMILY, fractions::FAMILY];
    [schwerin::FAMILIES, dense::FAMILIES, order::FAMILIES, &others].concat()
}

fn required<T>(value: Option<T>, name: &str) -> Result<T, String> {
    value.ok_or_else(|| format!("it needs `{name}`"))
}

fn problem(name: String, capacity: u64, lengths: &[u64]) -> Result<Problem, String> {
    let instance = Instance::from_lengths(capacity, lengths).map_err(|error| error.to_string())?;
    Ok(Problem::new(name, instance).with_param("m", lengths.len()).with_param("L", capacity))
}
