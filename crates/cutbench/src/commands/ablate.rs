//! `cutbench ablate`

use anyhow::{Result, anyhow, bail, ensure};
use clap::Args;
use cutbench_harness::{Ablation, Plan, Record, Registry, Variant};
use cutbench_report::Document;

use super::document::DocumentFlags;
use crate::execute::{Context, execute};
use crate::flags::SuiteFlags;
use crate::output::tell;

/// The search with no cut but the continuous bound, without which it is a full enumeration.
const BARE_SEARCH: &str = "mbv";

#[derive(Args)]
#[command(after_help = "Tables: ablation, ablation-classes and failures; on request, cases.")]
pub struct Ablate {
    /// Go on with an interrupted ablation of the same suites, flags and commit
    #[arg(long)]
    resume: bool,
    /// Store nothing
    #[arg(long, conflicts_with = "resume")]
    no_record: bool,
    #[command(flatten)]
    suites: SuiteFlags,
    #[command(flatten)]
    document: DocumentFlags,
}

impl Ablate {
    pub fn run(self, context: &Context) -> Result<u8> {
        let options = self.document.options()?;
        let names = &self.suites.cases.variants;
        ensure!(!names.is_empty(), "name the variant to take apart, as in --variant mk");
        let suites = context.plans(&self.suites)?;
        let problems = suites.iter().flat_map(|(_, plan)| &plan.problems);
        options.check_for_report(problems.flat_map(|problem| problem.params.keys()))?;
        let mut plans = Vec::new();
        for full in suites.first().iter().flat_map(|(_, plan)| &plan.variants) {
            let (ablation, variants) = take_apart(full, &context.registry)?;
            for (_, plan) in &suites {
                let mut plan: Plan = plan.clone();
                (plan.ablation, plan.variants) = (Some(ablation.clone()), variants.clone());
                plans.push(plan);
            }
        }
        let mut run_options = context.run_options();
        run_options.store = (!self.no_record).then(|| context.store());
        run_options.resume = self.resume;
        let mut records = Vec::new();
        for plan in &plans {
            let record = execute(plan, &run_options, None)?;
            record.path.iter().for_each(|path| tell("recorded", path.display()));
            records.push(record);
        }
        self.document.write(&Document::report(&Vec::from_iter(&records), &options)?)?;
        Ok(records.iter().map(Record::exit_code).max().unwrap_or(0))
    }
}

/// The full variant, the bare one, and each cut left out and alone. No set of cuts runs twice.
fn take_apart(full: &Variant, registry: &Registry) -> Result<(Ablation, Vec<Variant>)> {
    let (name, cuts) = (full.name(), &full.info().cuts);
    if cuts.is_empty() {
        bail!("`{name}` has no cuts to leave out");
    }
    let is_search = registry.search_cuts(name).is_ok();
    let bare_with = |kept: Option<&String>| match (is_search, kept) {
        (true, None) => BARE_SEARCH.to_owned(),
        (true, Some(cut)) => format!("{BARE_SEARCH}+{cut}"),
        (false, _) => {
            let others = cuts.iter().filter(|&cut| Some(cut) != kept);
            others.fold(name.to_owned(), |name, cut| name + "-" + cut)
        }
    };
    let mut variants = vec![full.clone()];
    let mut add = |name: String| {
        let variant = registry.resolve_beside(full, &name).map_err(|cause| anyhow!(cause))?;
        if let Some(same) = variants.iter().find(|known| known.info().cuts == variant.info().cuts) {
            return Ok(same.name().to_owned());
        }
        variants.push(variant);
        anyhow::Ok(name)
    };
    let mut ablation = Ablation::default();
    (ablation.full, ablation.bare) = (name.to_owned(), add(bare_with(None))?);
    for cut in cuts {
        add(format!("{name}-{cut}"))?;
        add(bare_with(Some(cut)))?;
    }
    Ok((ablation, variants))
}
