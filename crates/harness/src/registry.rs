//! The variants, cuts and families that a binary knows, and the meaning of names like `mk-swap`.

use std::collections::BTreeSet;
use std::sync::Arc;

use cutbench_instances::generate::{Family, families};
use cutbench_solver::{CutSpec, Parameter, Search, Solver, SolverSpec, Values};

use crate::variant_name::SEPARATORS;
use crate::{OutsideSolver, VariantInfo, VariantName, unknown_name};

/// A name and a one-line summary.
type Named = (&'static str, &'static str);

#[derive(Clone)]
enum Kind {
    /// The lexicographic search, with these cuts.
    Search(Vec<&'static str>),
    /// A solver of its own, with switches that are all on unless removed.
    Own(SolverSpec),
}

#[derive(Clone)]
struct Entry {
    name: &'static str,
    summary: &'static str,
    kind: Kind,
}

/// An entry with the changes that a name asks for.
struct Choice<'a> {
    entry: &'a Entry,
    on: Vec<&'static str>,
    values: Values,
    /// The parameters that the name sets.
    set: Vec<Parameter>,
}

/// What can be named in suites and on the command line.
#[derive(Clone)]
pub struct Registry {
    pub(crate) cuts: Vec<CutSpec>,
    variants: Vec<Entry>,
    families: Vec<Family>,
}

/// A solver under the name that the user gave it.
#[derive(Clone)]
pub struct Variant {
    info: VariantInfo,
    pub(crate) engine: Engine,
}

#[derive(Clone)]
pub(crate) enum Engine {
    InProcess(Arc<dyn Solver>),
    Outside(Arc<OutsideSolver>),
}

impl Variant {
    pub(crate) fn outside(solver: Arc<OutsideSolver>) -> Self {
        Self { info: solver.info(), engine: Engine::Outside(solver) }
    }

    /// What records say about it.
    pub fn info(&self) -> &VariantInfo {
        &self.info
    }

    /// Its name, as it was spelt.
    pub fn name(&self) -> &str {
        &self.info.name
    }
}

impl Default for Registry {
    fn default() -> Self {
        Self { cuts: Vec::new(), variants: Vec::new(), families: families() }
    }
}

impl Registry {
    /// Adds a cut, which any variant of the search can then take as `+name`.
    pub fn add_cut(&mut self, cut: CutSpec) {
        self.cuts.push(cut);
    }

    /// Adds a name for the search with these cuts.
    pub fn add_search(&mut self, name: &'static str, summary: &'static str, cuts: &[&'static str]) {
        self.variants.push(Entry { name, summary, kind: Kind::Search(cuts.to_vec()) });
    }

    /// Adds a solver with no parameters. `build` gets the names of those `switches` that are on;
    /// `repeatable` says whether its counters are the same on every machine.
    pub fn add_solver(
        &mut self,
        (name, summary): Named,
        switches: &[Named],
        repeatable: bool,
        build: impl Fn(&[&str]) -> Box<dyn Solver> + Send + Sync + 'static,
    ) {
        let mut spec = SolverSpec::new(name, summary, switches, &[], move |on, _| build(on));
        spec.repeatable = repeatable;
        self.add_solver_spec(spec);
    }

    /// Adds a solver with its switches and parameters.
    pub fn add_solver_spec(&mut self, spec: SolverSpec) {
        self.variants.push(Entry { name: spec.name, summary: spec.summary, kind: Kind::Own(spec) });
    }

    /// Adds a family of instances.
    pub fn add_family(&mut self, family: Family) {
        self.families.push(family);
    }

    /// Refuses names that could not be told apart in a variant's name.
    pub fn check_names(&self) -> Result<(), String> {
        let of_search = self.cuts.iter().flat_map(CutSpec::parameters);
        check_distinct(self.cuts.iter().map(|cut| cut.name).chain(self.variant_names()))?;
        check_distinct(of_search.map(|parameter| parameter.name))?;
        for entry in &self.variants {
            if let Kind::Own(spec) = &entry.kind {
                check_distinct(spec.parameters.iter().map(|parameter| parameter.name))?;
            }
        }
        Ok(())
    }

    /// The cuts of the search.
    pub fn cuts(&self) -> &[CutSpec] {
        &self.cuts
    }

    /// The families.
    pub fn families(&self) -> &[Family] {
        &self.families
    }

    /// The family of this name.
    pub fn family(&self, name: &str) -> Result<&Family, String> {
        let names = self.families.iter().map(|family| family.name);
        let found = self.families.iter().find(|family| family.name == name);
        found.ok_or_else(|| unknown_name("family", name, names))
    }

    /// Each variant's name and summary, with the name and summary of each of its cuts or switches.
    pub fn describe(&self) -> Vec<(&str, &str, Vec<Named>)> {
        let parts = |entry: &Entry| {
            let mut parts = self.parts_for(entry);
            parts.retain(|(name, _)| entry.own_parts().contains(name));
            parts
        };
        self.variants.iter().map(|entry| (entry.name, entry.summary, parts(entry))).collect()
    }

    /// Each table of parameters under the name of its variant, or of a cut that no variant has.
    pub fn parameters(&self) -> Vec<(String, Vec<Parameter>)> {
        let of_variant =
            |entry: &Entry| (entry.name.to_owned(), self.parameters_for(entry, &entry.own_parts()));
        let is_used = |cut: &CutSpec| {
            let searches = self.variants.iter().filter(|entry| entry.is_search());
            searches.flat_map(Entry::own_parts).any(|part| part == cut.name)
        };
        let unused = self.cuts.iter().filter(|cut| !is_used(cut));
        let of_cuts = unused.map(|cut| (format!("+{}", cut.name), cut.parameters().to_vec()));
        let tables = self.variants.iter().map(of_variant).chain(of_cuts);
        tables.filter(|(_, table)| !table.is_empty()).collect()
    }

    /// The variant for a name such as `mk`, `mk-swap`, `mt+mk` or `modern-memo:slack_looks=10`.
    pub fn resolve(&self, name: &str, outside: &[Arc<OutsideSolver>]) -> Result<Variant, String> {
        let solvers = || {
            let mut names: Vec<&str> = self.variant_names().collect();
            names.extend(outside.iter().map(|solver| solver.name()));
            names
        };
        let base = VariantName::base_of(name, solvers());
        if let Some(solver) = outside.iter().find(|solver| solver.name() == base) {
            return Ok(Variant::outside(Arc::new(solver.choose(name)?)));
        }
        let entry = self.entry(base).ok_or_else(|| unknown_name("variant", base, solvers()))?;
        let Choice { entry, on, values, set } = self.choose(entry, name)?;
        let params = set.iter().map(|p| (p.name.to_owned(), values.real(p).to_string())).collect();
        let (solver, repeatable): (Arc<dyn Solver>, bool) = match &entry.kind {
            Kind::Search(_) => (Arc::new(Search::new(&self.specs(&on)).with_values(values)), true),
            Kind::Own(spec) => (spec.build(&on, &values).into(), spec.repeatable),
        };
        let info = VariantInfo {
            name: name.to_owned(),
            cuts: on.into_iter().map(Into::into).collect(),
            command: None,
            repeatable,
            randomised: solver.is_randomised(),
            params,
        };
        Ok(Variant { info, engine: Engine::InProcess(solver) })
    }

    /// The cuts of a variant of the lexicographic search. Other solvers are an error, and so are
    /// parameters, which a list of cuts cannot carry.
    pub fn search_cuts(&self, name: &str) -> Result<Vec<CutSpec>, String> {
        let base = VariantName::base_of(name, []);
        let unknown = || unknown_name("variant", base, self.variant_names());
        let choice = self.choose(self.entry(base).ok_or_else(unknown)?, name)?;
        if !choice.entry.is_search() {
            return Err(format!("`{name}` is not a variant of the lexicographic search"));
        } else if !choice.set.is_empty() {
            return Err(format!("in `{name}`: only cuts can be changed here, and no parameters"));
        }
        Ok(self.specs(&choice.on))
    }

    pub(crate) fn variant_names(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.variants.iter().map(|entry| entry.name)
    }

    fn entry(&self, name: &str) -> Option<&Entry> {
        self.variants.iter().find(|entry| entry.name == name)
    }

    fn specs(&self, names: &[&str]) -> Vec<CutSpec> {
        self.cuts.iter().filter(|cut| names.contains(&cut.name)).cloned().collect()
    }

    /// All that can be switched on in this entry's solver.
    fn parts_for(&self, entry: &Entry) -> Vec<Named> {
        match &entry.kind {
            Kind::Search(_) => self.cuts.iter().map(|cut| (cut.name, cut.summary)).collect(),
            Kind::Own(spec) => spec.switches.clone(),
        }
    }

    fn parameters_for(&self, entry: &Entry, cuts: &[&str]) -> Vec<Parameter> {
        match &entry.kind {
            Kind::Search(_) => {
                self.specs(cuts).iter().flat_map(CutSpec::parameters).copied().collect()
            }
            Kind::Own(spec) => spec.parameters.clone(),
        }
    }

    fn choose<'a>(&self, entry: &'a Entry, name: &str) -> Result<Choice<'a>, String> {
        let parts: Vec<&str> = self.parts_for(entry).into_iter().map(|(name, _)| name).collect();
        let peers = || self.variants.iter().filter(|other| entry.is_search() && other.is_search());
        // A value is a number here, so any word after it is meant as a cut.
        let written = VariantName::parse(name, entry.name, |word| {
            parts.contains(&word) || word.starts_with(char::is_alphabetic)
        })?;
        let mut on: BTreeSet<&str> = entry.own_parts().into_iter().collect();
        // A removed cut keeps its parameters, so that an ablation can leave each cut out.
        let mut ever_on = Vec::new();
        let own = on.iter().map(|&word| (true, word)).collect::<Vec<_>>();
        for (is_added, word) in own.into_iter().chain(written.cuts) {
            let named = match peers().find(|other| other.name == word) {
                Some(other) => other.own_parts(),
                None => parts.iter().copied().filter(|&part| part == word).collect(),
            };
            if named.is_empty() {
                let known = parts.iter().copied().chain(peers().map(|other| other.name));
                return Err(format!("in `{name}`: {}", unknown_name("cut", word, known)));
            } else if is_added {
                ever_on.extend(&named);
                on.extend(named);
            } else if named.iter().filter(|&part| on.remove(part)).count() == 0 {
                return Err(format!("in `{name}`: `{word}` is not on, so it can't be removed"));
            }
        }
        let table = self.parameters_for(entry, &ever_on);
        let (values, set) = read_values(&table, &written.params)
            .map_err(|cause| format!("in `{name}`: {cause}"))?;
        let on = parts.into_iter().filter(|part| on.contains(part)).collect();
        Ok(Choice { entry, on, values, set })
    }
}

fn read_values(
    table: &[Parameter],
    written: &[(&str, &str)],
) -> Result<(Values, Vec<Parameter>), String> {
    let (mut values, mut set) = (Values::default(), Vec::new());
    for &(key, text) in written {
        let Some(parameter) = table.iter().find(|parameter| parameter.name == key) else {
            return Err(match table {
                [] => "this variant has no parameters".into(),
                _ => unknown_name("parameter", key, table.iter().map(|parameter| parameter.name)),
            });
        };
        let count = || crate::parse_count(text).map_or(f64::NAN, |count| count as f64);
        values.set(parameter, text.parse().unwrap_or_else(|_| count()))?;
        set.push(*parameter);
    }
    Ok((values, set))
}

fn check_distinct<'a>(names: impl Iterator<Item = &'a str>) -> Result<(), String> {
    let mut seen = BTreeSet::new();
    for name in names {
        if name.is_empty() || name.contains(SEPARATORS) {
            return Err(format!("the name `{name}` is empty or holds `+`, `-` or `:`"));
        } else if !seen.insert(name) {
            return Err(format!("the name `{name}` is registered twice"));
        }
    }
    Ok(())
}

impl Entry {
    fn is_search(&self) -> bool {
        matches!(self.kind, Kind::Search(_))
    }

    fn own_parts(&self) -> Vec<&'static str> {
        match &self.kind {
            Kind::Search(cuts) => cuts.clone(),
            Kind::Own(spec) => spec.switches.iter().map(|&(name, _)| name).collect(),
        }
    }
}
