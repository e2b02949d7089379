//! The cuts and parameters of a solver, and the name of each setting of them.

use anyhow::{Error, Result, ensure};
use cutbench_solver::Parameter;

use crate::registry::Engine;
use crate::suite::Domain;
use crate::{OutsideSolver, Registry, Variant, VariantName, unknown_name};

/// A value for each dimension: 0 or 1 for a cut, a number, or the place of a word in its list.
pub(super) type Setting = Vec<f64>;

/// A cut or a parameter.
#[derive(Debug)]
pub(super) struct Dimension {
    name: String,
    /// A cut has none.
    pub domain: Option<Domain>,
    /// The value in the solver's bare name.
    pub default: f64,
    /// The place of the cut without which it has no effect.
    needs: Option<usize>,
    is_free: bool,
}

impl Dimension {
    fn cut(name: &str, is_on: bool) -> Self {
        let default = f64::from(u8::from(is_on));
        Self { name: name.into(), domain: None, default, needs: None, is_free: true }
    }

    fn number(&Parameter { name, default, min, max, is_whole, .. }: &Parameter) -> Self {
        let domain = Some(Domain::Range { min, max, is_whole });
        Self { domain, default, ..Self::cut(name, false) }
    }
}

/// All the settings of one solver.
#[derive(Debug)]
pub(super) struct Space {
    solver: String,
    /// The cuts come first.
    pub dimensions: Vec<Dimension>,
    pub start: Setting,
    /// What the starting variant sets of parameters that have no range, as the end of a name.
    fixed: String,
}

impl Space {
    pub fn new(registry: &Registry, start: &Variant, only: &[String]) -> Result<Self> {
        let (solver, mut dimensions) = match &start.engine {
            Engine::Outside(solver) => (solver.name(), of_outside(solver)),
            Engine::InProcess(_) => {
                let solver = VariantName::base_of(start.name(), []);
                (solver, of_registered(registry, solver)?)
            }
        };
        ensure!(
            !dimensions.is_empty(),
            "`{solver}` has no cuts and no parameter with a range; an outside solver declares \
             them as in `params: {{depth: {{default: 4, min: 1, max: 16}}}}`"
        );
        for word in only {
            let names = || dimensions.iter().map(|dimension| dimension.name.as_str());
            let cause = unknown_name("cut or parameter", word, names());
            ensure!(names().any(|name| name == word), "--only: {cause}");
        }
        dimensions.iter_mut().for_each(|d| d.is_free = only.is_empty() || only.contains(&d.name));
        let info = start.info();
        let value = |Dimension { name, domain, default, .. }: &Dimension| match domain {
            None => f64::from(u8::from(info.cuts.contains(name))),
            Some(domain) => info.params.get(name).and_then(|v| domain.read(v)).unwrap_or(*default),
        };
        let is_ranged = |key: &str| dimensions.iter().any(|d| d.domain.is_some() && d.name == key);
        let fixed = info.params.iter().filter(|(key, _)| !is_ranged(key));
        let fixed = fixed.map(|(key, value)| format!(":{key}={value}")).collect();
        let start = dimensions.iter().map(value).collect();
        let space = Self { solver: solver.into(), start, fixed, dimensions };
        let can_change = space.free(&space.start).next().is_some();
        ensure!(can_change, "--only names nothing but parameters of cuts that are off");
        Ok(space)
    }

    fn is_active(&self, setting: &Setting, place: usize) -> bool {
        self.dimensions[place].needs.is_none_or(|cut| setting[cut] == 1.0)
    }

    /// The places of the dimensions that may change, and have an effect in this setting.
    pub fn free(&self, setting: &Setting) -> impl Iterator<Item = usize> {
        (0..setting.len()).filter(|&at| self.dimensions[at].is_free && self.is_active(setting, at))
    }

    /// The places of those in which it differs from the start.
    pub fn changes(&self, setting: &Setting) -> Vec<usize> {
        self.free(setting).filter(|&place| setting[place] != self.start[place]).collect()
    }

    /// The name that `--variant` takes for it.
    pub fn name(&self, setting: &Setting) -> String {
        let mut text = self.solver.clone();
        for (place, Dimension { name, domain, default, .. }) in self.dimensions.iter().enumerate() {
            let value = setting[place];
            if value != *default && self.is_active(setting, place) {
                text += &match domain {
                    None => format!("{}{name}", if value == 1.0 { '+' } else { '-' }),
                    Some(Domain::Among(words)) => format!(":{name}={}", words[value as usize]),
                    Some(Domain::Range { .. }) => format!(":{name}={value}"),
                };
            }
        }
        text + &self.fixed
    }
}

/// A variant of the search may take any cut of the registry, and not only lose its own.
fn of_registered(registry: &Registry, solver: &str) -> Result<Vec<Dimension>> {
    let plain = registry.resolve(solver, &[]).map_err(Error::msg)?;
    let own = &plain.info().cuts;
    if registry.search_cuts(solver).is_err() {
        let tables = registry.parameters().into_iter().filter(|(name, _)| name == solver);
        let numbers = tables.flat_map(|(_, table)| table).map(|row| Dimension::number(&row));
        return Ok(own.iter().map(|cut| Dimension::cut(cut, true)).chain(numbers).collect());
    }
    let is_on = |name: &str| own.iter().any(|cut| cut == name);
    let mut all =
        Vec::from_iter(registry.cuts().iter().map(|c| Dimension::cut(c.name, is_on(c.name))));
    for (place, cut) in registry.cuts().iter().enumerate() {
        let of_cut = |row| Dimension { needs: Some(place), ..Dimension::number(row) };
        all.extend(cut.parameters().iter().map(of_cut));
    }
    Ok(all)
}

fn of_outside(solver: &OutsideSolver) -> Vec<Dimension> {
    let cuts =
        solver.cuts.iter().map(|(name, cut)| Dimension::cut(name, cut.default != Some(false)));
    let parameter = |(name, domain): (&String, &Domain)| {
        let default = domain.read(solver.params.get(name)?)?;
        Some(Dimension { domain: Some(domain.clone()), default, ..Dimension::cut(name, false) })
    };
    cuts.chain(solver.domains.iter().filter_map(parameter)).collect()
}
