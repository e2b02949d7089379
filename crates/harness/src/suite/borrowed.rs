//! A suite's `solvers:`, which holds definitions, the name of a file that has some, or a list of both.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::scalar::unique_keys;
use super::solvers::SolverSpec;
use super::{Suite, SuiteOptions};
use crate::{OutsideSolver, Registry};

#[derive(Clone, Debug, Default)]
pub(super) struct Solvers {
    pub own: BTreeMap<String, SolverSpec>,
    files: Vec<String>,
}

impl<'de> Deserialize<'de> for Solvers {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Solvers {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("names, each with its keys, or a file that defines solvers")
    }

    fn visit_unit<E: Error>(self) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_str<E: Error>(self, file: &str) -> Result<Self, E> {
        Ok(Self { files: vec![file.into()], ..self })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        Ok(Self { own: unique_keys(MapAccessDeserializer::new(map))?, ..self })
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(Self { own, files }) = list.next_element()? {
            if let Some(name) = own.keys().find(|&name| self.own.contains_key(name)) {
                return Err(A::Error::custom(format!("`{name}` is defined twice")));
            }
            self.own.extend(own);
            self.files.extend(files);
        }
        Ok(self)
    }
}

impl Suite {
    /// The solvers that it defines, and those of the files that it names. Each runs in the folder
    /// of the file that defines it.
    pub(crate) fn outside_solvers(&self, registry: &Registry) -> Result<Vec<Arc<OutsideSolver>>> {
        self.solvers_within(registry, &[])
    }

    /// `borrowers` are the files that led to this one.
    fn solvers_within(
        &self,
        registry: &Registry,
        borrowers: &[Option<&Path>],
    ) -> Result<Vec<Arc<OutsideSolver>>> {
        let (mut solvers, borrowers) =
            (self.own_solvers(registry)?, [borrowers, &[self.file()]].concat());
        for name in &self.spec.solvers.files {
            let refuse = |cause: String| self.document.error_at_word("solvers", name, cause);
            let path = self.document.path.parent().unwrap_or(Path::new("")).join(name);
            ensure!(path.is_file(), refuse(format!("{}: no such file of solvers", path.display())));
            let lender = Self::read(&path, &SuiteOptions::default())?;
            let is_circle = borrowers.contains(&lender.file());
            ensure!(!is_circle, refuse(format!("{name} takes its solvers from this file in turn")));
            let lent = lender.solvers_within(registry, &borrowers)?;
            ensure!(!lent.is_empty(), refuse(format!("{name} has no `solvers`")));
            for solver in lent {
                match solvers.iter().find(|known| known.name == solver.name) {
                    Some(known) => ensure!(
                        known.file == solver.file,
                        refuse(format!("{name} defines `{}` a second time", solver.name))
                    ),
                    None => solvers.push(solver),
                }
            }
        }
        Ok(solvers)
    }
}
