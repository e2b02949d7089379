//! The variant under test, and the ways in which its setting can be varied.

use anyhow::{Error, Result};
use cutbench_harness::internal::{FuzzKey, VariantName, map_cuts, with_grace};
use cutbench_harness::{Registry, RunLimits, Variant};
use cutbench_solver::internal::wrap_cut;
use cutbench_solver::{MAX_CAPACITY, MAX_ITEMS};

use crate::audit;
use crate::dice::Dice;
use crate::draw::Sizes;
use crate::knobs::Knob;

/// The seconds for one run. A whole number suits every solver that reads it.
const SECONDS: f64 = 1.0;
/// The items that an outside solver is given unless its suite says more.
const OUTSIDE_ITEMS: u64 = 70;
const MEMORY: u64 = 4 << 30;

/// What all subjects share.
pub struct Lab {
    /// The program's registry, with each cut open to an audit.
    registry: Registry,
    built_in: Registry,
    pub(crate) oracle: Variant,
}

impl Lab {
    /// `built_in` is the part of `registry` that comes with cutbench. `oracle` names the variant
    /// of it that is asked for packings and certificates, which are then checked.
    pub fn new(registry: &Registry, built_in: Registry, oracle: &str) -> Result<Self> {
        let oracle = built_in.resolve(oracle, &[]).map_err(Error::msg)?;
        let registry = map_cuts(registry, |cut| wrap_cut(cut, audit::wrap));
        Ok(Self { registry, built_in, oracle })
    }

    /// Prepares a variant. Of `limits`, those that are set replace the usual ones for each run.
    pub fn subject(
        &self,
        variant: &Variant,
        key: Option<FuzzKey>,
        limits: RunLimits,
    ) -> Subject<'_> {
        let info = variant.info();
        let (is_outside, base) = (info.command.is_some(), VariantName::base_of(&info.name, []));
        let is_built_in = !is_outside && self.built_in.resolve(&info.name, &[]).is_ok();
        let key = key.filter(|_| !is_built_in);
        let items = if is_outside { OUTSIDE_ITEMS } else { MAX_ITEMS };
        let items = key.and_then(|key| key.items).unwrap_or(items);
        let capacity = key.and_then(|key| key.capacity).unwrap_or(MAX_CAPACITY);
        let is_search = !is_outside && self.registry.search_cuts(base).is_ok();
        let tables = self.registry.parameters().into_iter();
        let own = tables.filter(|(name, _)| !is_outside && !is_search && name == base);
        let (given_limits, mut limits) = (limits, limits);
        limits.seconds = limits.seconds.or(Some(SECONDS));
        limits.memory = limits.memory.or(Some(MEMORY));
        Subject {
            lab: self,
            named: variant.clone(),
            sizes: Sizes { items, hard_items: items, capacity },
            limits,
            given_limits,
            is_outside,
            is_built_in,
            is_search,
            is_hasty: false,
            parameters: Knob::of_outside(variant).unwrap_or_else(|| {
                own.flat_map(|(_, table)| table).map(|row| Knob::of(&row)).collect()
            }),
        }
    }
}

/// A variant under test.
#[derive(Clone)]
pub struct Subject<'a> {
    pub(crate) lab: &'a Lab,
    pub(crate) named: Variant,
    pub(crate) sizes: Sizes,
    pub(crate) limits: RunLimits,
    /// Those of them that the user set.
    pub(crate) given_limits: RunLimits,
    /// Whether it is another program.
    pub is_outside: bool,
    /// Whether it comes with cutbench, with all its cuts.
    pub is_built_in: bool,
    pub(crate) is_search: bool,
    /// Whether a short wait is enough to call a run a hang.
    pub(crate) is_hasty: bool,
    /// The parameters of a solver that is not the search.
    pub(crate) parameters: Vec<Knob>,
}

/// How a trial's variant differs from the one that the user named.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Setting {
    pub removed: Vec<String>,
    pub added: Vec<String>,
    pub values: Vec<(String, String)>,
}

impl Setting {
    pub fn without(&self, cuts: &[String]) -> Self {
        let mut setting = self.clone();
        for cut in cuts {
            if self.added.contains(cut) {
                setting.added.retain(|other| other != cut);
            } else if !setting.removed.contains(cut) {
                setting.removed.push(cut.clone());
            }
        }
        setting
    }
}

impl Subject<'_> {
    /// The cuts that are on in a setting.
    pub(crate) fn cuts(&self, setting: &Setting) -> Vec<String> {
        let own = self.named.info().cuts.iter().filter(|cut| !setting.removed.contains(cut));
        own.chain(&setting.added).cloned().collect()
    }

    pub(crate) fn variant(&self, setting: &Setting) -> Result<Variant> {
        let mut name = self.named.name().to_owned();
        let own = &self.named.info().cuts;
        own.iter()
            .filter(|cut| setting.removed.contains(cut))
            .for_each(|cut| name += &format!("-{cut}"));
        setting.added.iter().for_each(|cut| name += &format!("+{cut}"));
        let known = self.parameters_of(&self.cuts(setting));
        for (key, value) in &setting.values {
            if known.iter().any(|parameter| parameter.name == *key) {
                name += &format!(":{key}={value}");
            }
        }
        let variant = self.lab.registry.resolve_beside(&self.named, &name).map_err(Error::msg)?;
        Ok(if self.is_hasty { with_grace(&variant, 0.1) } else { variant })
    }

    fn parameters_of(&self, cuts: &[String]) -> Vec<Knob> {
        let specs = self.lab.registry.cuts().iter();
        let on = specs.filter(|spec| self.is_search && cuts.iter().any(|cut| cut == spec.name));
        on.flat_map(|spec| spec.parameters()).map(Knob::of).chain(self.parameters.clone()).collect()
    }

    /// Whether an outside solver's command holds this placeholder.
    pub(crate) fn takes(&self, placeholder: &str) -> bool {
        self.named.info().command.iter().flatten().any(|word| word.contains(placeholder))
    }

    /// Some of its cuts, with other values. If `borrows`, perhaps with built-in cuts that it lacks.
    pub(crate) fn any_setting(&self, borrows: bool, dice: &mut Dice) -> Setting {
        let mut setting = Setting::default();
        let info = self.named.info();
        let built_in = || self.lab.built_in.cuts().iter().map(|spec| spec.name);
        let chance = dice.pick(&[1, 3, 5, 7]);
        for cut in &info.cuts {
            // A cut of the user's is what there is to test.
            let is_new = self.is_search && !built_in().any(|name| name == cut);
            if dice.eighths(if is_new { 1 } else { chance }) {
                setting.removed.push(cut.clone());
            }
        }
        if borrows && self.is_search && dice.eighths(3) {
            let lacking = built_in().filter(|name| !info.cuts.iter().any(|cut| cut == name));
            setting.added = lacking.filter(|_| dice.eighths(2)).map(String::from).collect();
        }
        // An outside solver gets few trials, so more of them have other values.
        let (any, each) = if self.is_outside { (7, 5) } else { (3, 2) };
        if dice.eighths(any) {
            for knob in self.parameters_of(&self.cuts(&setting)) {
                if dice.eighths(each) && !info.params.contains_key(&knob.name) {
                    let value = knob.any_value(dice);
                    setting.values.push((knob.name, value));
                    // A word such as `best-fit` cannot stand in a name if `fit` is a cut.
                    if self.is_outside && self.variant(&setting).is_err() {
                        setting.values.pop();
                    }
                }
            }
        }
        setting
    }
}
