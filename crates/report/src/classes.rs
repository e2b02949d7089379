//! Groups of instances: by a parameter, by a feature, or by how first fit decreasing fares.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use cutbench_harness::Case;
use cutbench_harness::internal::Feature;

use crate::matrix::ResultMatrix;

/// Stands for each feature in turn.
pub(crate) const FEATURES: &str = "features";
const FFD: &str = "ffd";
pub(crate) const UNKNOWN: &str = "unknown";

/// Instances that agree in some parameters.
pub(crate) struct Group {
    /// A value for each parameter.
    pub values: Vec<String>,
    /// The instances' places in the matrix.
    pub rows: Vec<usize>,
}

/// What is proven about an instance's optimum.
#[derive(Clone, Copy)]
struct Bracket {
    least: u64,
    most: u64,
}

/// From the suite's known optima, and the bounds of every variant that was never wrong.
fn brackets(matrix: &ResultMatrix) -> Vec<Bracket> {
    let known = |case: &&Case| Bracket {
        least: case.optimum.unwrap_or(1),
        most: case.optimum.unwrap_or(case.ffd),
    };
    let mut brackets: Vec<Bracket> = matrix.instances().iter().map(known).collect();
    for variant in matrix.sound() {
        for (bracket, runs) in brackets.iter_mut().zip(variant.rows()) {
            for case in runs.iter().filter(|case| !case.unverified) {
                bracket.least = bracket.least.max(case.lower_bound);
                bracket.most = bracket.most.min(case.bins.unwrap_or(u64::MAX));
            }
        }
    }
    brackets
}

/// Schwerin and Wäscher's verdict on a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hardness {
    Easy,
    Hard,
    ExtremelyHard,
    /// The open instances could put the class on either side of a threshold.
    Unknown,
}

impl Hardness {
    pub const ALL: [Self; 4] = [Self::Easy, Self::Hard, Self::ExtremelyHard, Self::Unknown];

    pub fn name(self) -> &'static str {
        ["FFD-easy", "FFD-hard", "extremely FFD-hard", UNKNOWN][self as usize]
    }

    /// For a class of `size` in which FFD is optimal on `optimal`, and perhaps on `open` more.
    fn of(optimal: usize, open: usize, size: usize) -> Self {
        let with = |optimal: usize| match 5 * optimal {
            fifths if fifths >= 4 * size => Self::Easy,
            fifths if fifths >= size => Self::Hard,
            _ => Self::ExtremelyHard,
        };
        if with(optimal) == with(optimal + open) { with(optimal) } else { Self::Unknown }
    }
}

/// The instances that one setting of a generator made.
pub(crate) struct FfdClass {
    /// Its values are those of [`FfdClass::PARAMETERS`].
    pub group: Group,
    /// The instances on which first fit decreasing is proven optimal.
    pub optimal: usize,
    /// Those on which it is neither proven optimal nor beaten.
    pub open: usize,
    pub hardness: Hardness,
}

impl FfdClass {
    pub const PARAMETERS: [&str; 4] = ["v1", "v2", "m", "L"];

    /// The classes of those instances that have the parameters of the grid.
    pub fn all(matrix: &ResultMatrix) -> Vec<Self> {
        let (brackets, cases) = (brackets(matrix), matrix.instances());
        let values = |case: &&Case| -> Option<Vec<String>> {
            Self::PARAMETERS.iter().map(|&key| case.params.get(key).cloned()).collect()
        };
        let class = |group: Group| {
            let rows = || group.rows.iter().map(|&row| (brackets[row], cases[row].ffd));
            let optimal = rows().filter(|(bracket, ffd)| bracket.least >= *ffd).count();
            let open = rows().filter(|(b, ffd)| b.least < *ffd && b.most >= *ffd).count();
            Self { hardness: Hardness::of(optimal, open, group.rows.len()), optimal, open, group }
        };
        collect(cases.iter().map(values)).into_iter().map(class).collect()
    }
}

/// The instances by their values of these parameters, in natural order.
pub(crate) fn groups(matrix: &ResultMatrix, keys: &[String]) -> Vec<Group> {
    let columns: Vec<Vec<String>> = keys.iter().map(|key| values(matrix, key)).collect();
    let row = |row: usize| Some(columns.iter().map(|column| column[row].clone()).collect());
    collect((0..matrix.instances().len()).map(row))
}

fn collect(values: impl Iterator<Item = Option<Vec<String>>>) -> Vec<Group> {
    let mut found: BTreeMap<Vec<String>, Vec<usize>> = BTreeMap::new();
    for (row, values) in values.enumerate().filter_map(|(row, values)| Some((row, values?))) {
        found.entry(values).or_default().push(row);
    }
    let mut groups: Vec<_> =
        found.into_iter().map(|(values, rows)| Group { values, rows }).collect();
    groups.sort_by(|a, b| {
        let mut orders = a.values.iter().zip(&b.values).map(|(a, b)| natural_order(a, b));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    groups
}

/// Numbers and bands by size, then the degrees of hardness, then other text, then what is unknown.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    let key = |text: &str| {
        let hardness = Hardness::ALL.iter().position(|hardness| hardness.name() == text);
        let start = || text.split(['–', '%', '+']).next()?.parse().ok();
        (
            text.parse().ok().or_else(start).unwrap_or(f64::INFINITY),
            hardness.map_or(5, |place| 2 * place),
        )
    };
    let (first, second) = (key(a), key(b));
    first.0.total_cmp(&second.0).then(first.1.cmp(&second.1)).then(a.cmp(b))
}

fn values(matrix: &ResultMatrix, key: &str) -> Vec<String> {
    let cases = matrix.instances();
    let is_stored = cases.iter().any(|case| case.params.contains_key(key));
    let mut values = vec![UNKNOWN.to_owned(); cases.len()];
    if key == FFD && !is_stored {
        for class in FfdClass::all(matrix) {
            class.group.rows.iter().for_each(|&row| values[row] = class.hardness.name().into());
        }
    } else if let Some(feature) = Feature::named(key).filter(|_| !is_stored) {
        for (row, Bracket { least, most }) in brackets(matrix).into_iter().enumerate() {
            // Of records that are joined, only the newer may hold the instance's shape.
            let class = |optimum| {
                let mut cases = matrix.variants.iter().map(|variant| variant.runs(row)[0]);
                cases.find_map(|case| feature.of(case, optimum)).map(|value| feature.class(value))
            };
            if let Some(class) = class(least).filter(|found| class(most).as_ref() == Some(found)) {
                values[row] = class;
            }
        }
    } else {
        let stored = |case: &&Case| case.params.get(key).cloned().unwrap_or_else(|| "none".into());
        values = cases.iter().map(stored).collect();
    }
    values
}

/// All that these instances can be grouped by.
pub(crate) fn parameters<'a>(matrix: &ResultMatrix<'a>) -> BTreeSet<&'a str> {
    let mut keys = with_derived(matrix.instances().iter().flat_map(|case| case.params.keys()));
    let cases = || matrix.variants.iter().filter_map(|variant| variant.cases.first());
    let is_known = |feature: Feature| cases().any(|case| feature.of(case, 1).is_some());
    keys.retain(|key| Feature::named(key).is_none_or(is_known));
    keys
}

/// Stored parameters, and those that can be worked out from them.
pub(crate) fn with_derived<'a>(stored: impl Iterator<Item = &'a String>) -> BTreeSet<&'a str> {
    let mut keys: BTreeSet<&str> = stored.map(String::as_str).chain([FEATURES]).collect();
    keys.extend(Feature::ALL.map(Feature::name));
    if FfdClass::PARAMETERS.iter().all(|key| keys.contains(key)) {
        keys.insert(FFD);
    }
    keys
}

/// The parameters that part these instances into a few groups, each in a way of its own.
pub(crate) fn telling_parameters(matrix: &ResultMatrix) -> Vec<String> {
    let names_a_set = |key: &str| matches!(key, "family" | "folder");
    let mut partitions = BTreeSet::new();
    let mut keys: Vec<String> = parameters(matrix).into_iter().map(Into::into).collect();
    keys.retain(|key| Feature::named(key).is_none_or(|feature| feature == Feature::ItemsPerBin));
    keys.sort_by_key(|key| (!names_a_set(key), Feature::named(key).is_some()));
    keys.retain(|key| {
        let groups = groups(matrix, std::slice::from_ref(key));
        (2..=if names_a_set(key) { 40 } else { 10 }).contains(&groups.len())
            && partitions.insert(groups.into_iter().map(|g| g.rows).collect::<BTreeSet<_>>())
    });
    keys
}

#[cfg(test)]
mod tests {
    use super::Hardness::{self, *};

    #[test]
    fn a_class_is_named_only_if_the_open_instances_cannot_change_it() {
        let of_ten = |(optimal, open)| Hardness::of(optimal, open, 10);
        assert_eq!([(8, 0), (7, 0), (2, 0), (1, 0)].map(of_ten), [Easy, Hard, Hard, ExtremelyHard]);
        assert_eq!([(8, 2), (2, 5), (0, 1)].map(of_ten), [Easy, Hard, ExtremelyHard]);
        assert_eq!([(7, 1), (1, 1), (0, 10)].map(of_ten), [Unknown; 3]);
    }
}
