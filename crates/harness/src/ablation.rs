//! Plans an ablation: a variant, the variant without each cut, and each cut alone.

use anyhow::{Error, Result, ensure};

use crate::{Ablation, Plan, Record, Registry, Variant, VariantName};

/// A plan for each of `plan`'s variants, which takes that variant apart on the same instances.
///
/// Without any cut the lexicographic search is a full enumeration, so its cuts are tried alone on
/// top of the variant `bare_search`. Other solvers' cuts are tried with all the others off.
pub fn plan_ablations(plan: &Plan, registry: &Registry, bare_search: &str) -> Result<Vec<Plan>> {
    let take_apart = |full: &Variant| {
        let resolve = |name: &str| registry.resolve_beside(full, name).map_err(Error::msg);
        let (name, info) = (full.name(), full.info());
        let advice =
            if info.command.is_some() { "; declare them under its key `cuts`" } else { "" };
        ensure!(!info.cuts.is_empty(), "`{name}` has no cuts to leave out{advice}");
        let is_search =
            info.command.is_none() && registry.search_cuts(VariantName::base_of(name, [])).is_ok();
        let base = if is_search { resolve(bare_search).ok() } else { None };
        let mut variants = vec![full.clone()];
        // No set of cuts runs twice.
        let mut add = |name: String| -> Result<String> {
            let variant = resolve(&name)?;
            let place = variants.iter().position(|known| known.info().cuts == variant.info().cuts);
            variants.extend(place.is_none().then_some(variant));
            Ok(place.map_or(name, |place| variants[place].name().to_owned()))
        };
        let bare = add(name_with_only(None, full, base.as_ref()))?;
        for cut in &info.cuts {
            add(format!("{name}-{cut}"))?;
            add(name_with_only(Some(cut), full, base.as_ref()))?;
        }
        let ablation = Some(Ablation { full: name.into(), bare, pairs: false });
        Ok(Plan { variants, ablation, ..plan.clone() })
    };
    plan.variants.iter().map(take_apart).collect()
}

/// Adds to the plan of an ablation its variant without each pair of cuts.
pub fn add_pairs(plan: &mut Plan, registry: &Registry) -> Result<()> {
    let full = plan.variants[0].clone();
    let (name, cuts) = (full.name(), &full.info().cuts);
    ensure!(cuts.len() > 1, "`{name}` has only one cut, so it has no pairs");
    for (place, first) in cuts.iter().enumerate() {
        for second in &cuts[place + 1..] {
            let name = format!("{name}-{first}-{second}");
            let variant = registry.resolve_beside(&full, &name).map_err(Error::msg)?;
            if plan.variants.iter().all(|known| known.info().cuts != variant.info().cuts) {
                plan.variants.push(variant);
            }
        }
    }
    plan.ablation.iter_mut().for_each(|ablation| ablation.pairs = true);
    Ok(())
}

/// The name of the variant that has `full`'s parameters, the cuts of `base`, and the cut `kept`.
fn name_with_only(kept: Option<&String>, full: &Variant, base: Option<&Variant>) -> String {
    if let Some(base) = base.filter(|_| full.info().params.is_empty()) {
        return kept.into_iter().fold(base.name().to_owned(), |name, cut| name + "+" + cut);
    }
    let (has, needs) = (&full.info().cuts, base.map_or(&[][..], |base| &base.info().cuts));
    let removed = has.iter().filter(|&cut| Some(cut) != kept && !needs.contains(cut));
    let added = needs.iter().filter(|cut| !has.contains(cut));
    let name = removed.fold(full.name().to_owned(), |name, cut| name + "-" + cut);
    added.fold(name, |name, cut| name + "+" + cut)
}

/// Keeps the records that hold either of two variants. An ablation holds many variants that nobody
/// asked to compare, so ablations count only if `suites_are_named`, or if no suite has ordinary
/// runs of both variants.
pub fn keep_runs_of(records: &mut Vec<Record>, names: [&str; 2], suites_are_named: bool) {
    let holds = |record: &Record, name| record.header.variants.iter().any(|v| v.name == name);
    records.retain(|record| names.iter().any(|&name| holds(record, name)));
    let ordinary = |name| {
        let runs = records.iter().filter(move |r| r.header.ablation.is_none() && holds(r, name));
        runs.map(|record| &record.header.suite)
    };
    let has_both = ordinary(names[0]).any(|suite| ordinary(names[1]).any(|other| other == suite));
    records.retain(|record| suites_are_named || !has_both || record.header.ablation.is_none());
}
