//! The classes into which `--group-by` parts a suite, and their names in tables.

use std::collections::BTreeSet;

use cutbench_harness::Status;
use cutbench_harness::internal::Feature;

use crate::classes::{FEATURES, UNKNOWN, groups, telling_parameters};
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::table::Row;

/// Instances that agree in some parameters or features.
pub(crate) struct Class {
    /// Each key with its value.
    parts: Vec<(String, String)>,
    /// The place among the keys of a feature that is one of all in turn.
    in_turn: Option<usize>,
    /// The instances' places in the matrix.
    pub rows: Vec<usize>,
}

impl Class {
    /// By these keys together. The key `features` stands for each feature in turn, but for those
    /// in which all the instances agree.
    pub fn all(matrix: &ResultMatrix, keys: &[String]) -> Vec<Self> {
        let in_turn = keys.iter().position(|key| key == FEATURES);
        let by = |keys: &[String]| {
            let class = |values: Vec<String>, rows| Self {
                parts: keys.iter().cloned().zip(values).collect(),
                in_turn,
                rows,
            };
            Vec::from_iter(groups(matrix, keys).into_iter().map(|g| class(g.values, g.rows)))
        };
        let Some(place) = in_turn else { return by(keys) };
        let names = Feature::ALL.map(|feature| [feature.name().to_owned()]);
        let telling = names.iter().filter(|name| groups(matrix, *name).len() > 1);
        telling.flat_map(|name| by(&[&keys[..place], name, &keys[place + 1..]].concat())).collect()
    }

    /// By each telling parameter in turn. No instances are listed twice, nor under a parameter
    /// that they lack.
    pub fn telling(matrix: &ResultMatrix) -> Vec<Self> {
        let keys = telling_parameters(matrix);
        let mut classes = Vec::from_iter(keys.chunks(1).flat_map(|key| Self::all(matrix, key)));
        let mut seen = BTreeSet::new();
        classes.retain(|Self { parts, rows, .. }| {
            let (key, value) = &parts[0];
            let is_stored = matrix.instances()[rows[0]].params.contains_key(key);
            (is_stored || !["none", UNKNOWN].contains(&value.as_str())) && seen.insert(rows.clone())
        });
        classes
    }

    /// Its name in one cell.
    pub fn label(&self) -> String {
        let name = |(key, value): &(String, String)| match key.as_str() {
            "family" | "folder" | "ffd" if value != UNKNOWN => value.clone(),
            _ => format!("{key} = {value}"),
        };
        Vec::from_iter(self.parts.iter().map(name)).join(", ")
    }

    /// Adds a cell for each key, which names either this row or a section of rows.
    pub fn add_to(&self, row: &mut Row, is_section: bool) {
        let put = if is_section { Row::section } else { Row::name };
        if let Some(place) = self.in_turn {
            row.section("Feature", "feature", &self.parts[place].0);
        }
        for (place, (key, value)) in self.parts.iter().enumerate() {
            match self.in_turn == Some(place) {
                true => put(row, "Class", "class", value),
                false => put(row, key, &format!("param:{key}"), value),
            };
        }
    }

    /// A variant's runs on these instances. A wrong answer on any other discredits it here too.
    pub fn runs_of<'a>(&self, variant: &VariantRuns<'a>) -> VariantRuns<'a> {
        let mut part = variant.subset(&self.rows);
        let elsewhere =
            (0..variant.instances()).filter(|row| self.rows.binary_search(row).is_err());
        if !variant.is_sound() {
            let wrong = elsewhere.flat_map(|row| variant.runs(row));
            let wrong = wrong.filter(|case| case.status == Status::Wrong);
            part.refuted.extend(wrong.map(|&case| (case, String::new())));
        }
        part
    }
}
