//! `cutbench check`

use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::{Args, ValueEnum};
use cutbench_gate::internal::{Draws, Rules, judge_suite, terminal, unreported_numbers};
use cutbench_gate::speed::{Ran, Settings};
use cutbench_gate::{Baseline, Finding, Kind, Outcome, Project, Verdict, render};
use cutbench_harness::history::Commit;
use cutbench_harness::{Plan, Record, Stop, Suite};

use super::fixed_pass;
use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::SuiteFlags;
use crate::gating::{
    Freshness, SpeedFlags, baseline_path, command_line, randomised_groups, run_seeds, scope,
    take_in_own_suite,
};
use crate::output::{print, tell, warn};

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Table,
    Json,
    Markdown,
    Junit,
}

#[derive(Args)]
#[command(mut_arg("instructions", |flag| flag.requires("base")))]
pub struct Check {
    /// How to print the verdict
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Also write the verdict to a file, as in junit=gate.xml; repeat it for more
    #[arg(long, value_name = "FORMAT=FILE", value_parser = parse_copy)]
    save: Vec<(Format, PathBuf)>,
    /// Also compare speed with the merge base of HEAD and this revision
    #[arg(long, value_name = "REV")]
    base: Option<String>,
    #[command(flatten)]
    speed: SpeedFlags,
    /// Exit with 2 if speed is inconclusive, or a changed search has no solved case to time
    #[arg(long, requires = "base")]
    strict: bool,
    #[command(flatten)]
    freshness: Freshness,
    #[command(flatten)]
    suites: SuiteFlags,
}

fn parse_copy(text: &str) -> Result<(Format, PathBuf), String> {
    let usage = || "write table, json, markdown or junit, then `=` and a file".to_owned();
    let (format, file) =
        text.split_once('=').filter(|(_, file)| !file.is_empty()).ok_or_else(usage)?;
    Ok((Format::from_str(format, true).map_err(|_| usage())?, file.into()))
}

impl Check {
    pub fn run(mut self, context: &Context) -> Result<Exit> {
        let is_plain = self.suites.suites.is_empty();
        take_in_own_suite(context, &mut self.suites);
        let mut plans = context.plans(&self.suites)?;
        self.freshness.require(context, &mut plans)?;
        let base = self.base.as_ref().map(|rev| find_base(rev, &plans, is_plain)).transpose()?;
        let (settings, groups) = (self.speed.settings(self.strict)?, randomised_groups(&plans));
        let mut verdict = Verdict::default();
        let records = self.judge_all(context, &plans, groups, &mut verdict);
        // CI reads the verdict's files, so a solver that does not build must leave them too.
        let records = records.unwrap_or_else(|error| {
            tell("error", format!("{error:#}"));
            verdict.add([Finding::new(Kind::Crash, format!("{error:#}"))]);
            Vec::new()
        });
        verdict.require_comparison();
        if let Some((projects, base)) = base {
            for project in &projects {
                if verdict.outcome() == Outcome::Pass {
                    let ran = (&plans[..], &records[..]);
                    Self::judge_speed(context, (project, &base), ran, &settings, &mut verdict);
                }
            }
            verdict.base = Some(base);
        }
        self.advise(context, &plans, &mut verdict)?;
        print(render(&verdict, self.format)?)?;
        for (format, file) in &self.save {
            let text = render(&verdict, *format)? + "\n";
            (file.parent().map_or(Ok(()), std::fs::create_dir_all))
                .and_then(|()| std::fs::write(file, text))
                .with_context(|| format!("cannot write {}", file.display()))?;
        }
        Ok(verdict.outcome().exit_code().into())
    }

    /// The fixed pass and then each suite, up to the first wrong answer.
    fn judge_all(
        &self,
        context: &Context,
        plans: &[(Suite, Plan)],
        groups: usize,
        verdict: &mut Verdict,
    ) -> Result<Vec<Record>> {
        let mut built = plans.to_vec();
        verdict.add(fixed_pass::findings(context, (&self.suites, &mut built))?);
        let mut records = Vec::new();
        for planned in &built {
            if verdict.outcome() != Outcome::WrongAnswer {
                records.push(self.judge(context, planned, groups, verdict)?);
            }
        }
        Ok(records)
    }

    /// Layers 1 and 2. Answers are judged even where there is no baseline.
    fn judge(
        &self,
        context: &Context,
        (suite, plan): &(Suite, Plan),
        groups: usize,
        verdict: &mut Verdict,
    ) -> Result<Record> {
        let path = baseline_path(context, plan);
        let missing = || format!("{} does not exist", path.display());
        let baseline = Baseline::read(&path).and_then(|found| found.with_context(missing));
        let mut record = fixed_pass::run_until_wrong(context, plan)?;
        plan.refuse_unread_patterns(&mut record);
        match baseline {
            // The run was cut short, so only its answers can be judged.
            _ if record.cases.len() < plan.cases()
                || record.cases.iter().any(|case| case.stopped == Some(Stop::Interrupt)) =>
            {
                verdict.judge_answers(&record, baseline.as_ref().ok());
            }
            Ok(baseline) => {
                let scope = scope(context, &self.suites, suite, plan)?;
                let mut run = |variant: &str, hashes: &[String], seeds| {
                    run_seeds(context, plan, (variant, hashes, seeds))
                };
                let draws = Draws { groups, run: Some(&mut run) };
                let (thresholds, numbers) = (&suite.thresholds(), &suite.number_thresholds());
                let rules = Rules { thresholds, numbers };
                judge_suite(verdict, (&record, &baseline), &scope, rules, draws)?;
                verdict.add(unreported_numbers(&record, &scope, rules));
            }
            Err(error) => {
                tell("error", format!("no baseline: {error:#}"));
                verdict.judge_answers(&record, None);
                let finding = Finding::new(Kind::NoBaseline, format!("{error:#}"));
                verdict.add([finding.in_suite(&plan.suite)]);
            }
        }
        Ok(record)
    }

    fn judge_speed(
        context: &Context,
        (project, base): (&Project, &Commit),
        (plans, records): (&[(Suite, Plan)], &[Record]),
        settings: &Settings,
        verdict: &mut Verdict,
    ) {
        if project.is_own_source() && context.build.profile == "debug" {
            warn("this is a debug build, so its speed says little about a release");
        }
        let suites: Vec<Ran> = (plans.iter().zip(records))
            .filter(|((_, plan), _)| plan.solver_file().is_none() == project.is_own_source())
            .map(|((suite, plan), record)| Ran { plan, record, thresholds: suite.thresholds() })
            .collect();
        tell("speed", format!("building {} unless it is cached, then measuring", base.short()));
        let runner = (&context.registry, &context.run_options());
        if let Err(error) = verdict.judge_speed((project, base), &suites, runner, settings) {
            tell("error", format!("{error:#}"));
            verdict.add([Finding::new(Kind::Untimed, format!("{error:#}"))]);
        }
    }

    /// Adds the commands that reproduce each failure, and that accept what changed.
    fn advise(
        &self,
        context: &Context,
        plans: &[(Suite, Plan)],
        verdict: &mut Verdict,
    ) -> Result<()> {
        let base = verdict.base.as_ref().map_or(String::new(), |base| base.id.clone());
        for finding in &mut verdict.findings {
            let mut flags = self.suites.clone();
            if let Some(place) =
                plans.iter().position(|(_, p)| Some(&p.suite) == finding.suite.as_ref())
            {
                let argument = flags.suites.get(place).unwrap_or(&plans[place].1.suite);
                flags.suites = vec![argument.clone()];
            }
            let mut words = vec!["check"];
            match finding.kind {
                Kind::Slower => words.extend(["--base", &base]),
                Kind::WrongAnswer | Kind::Crash | Kind::Incomparable => {}
                kind if kind.outcome() == Outcome::Regression => {}
                _ => continue,
            }
            if let (Kind::WrongAnswer | Kind::Crash, Some(variant), Some(instance)) =
                (finding.kind, &finding.variant, &finding.instance)
            {
                let case = (variant.as_str(), instance.as_str(), finding.seed);
                finding.shrink = Some(fixed_pass::shrink_command(context, flags.clone(), case)?);
            }
            let slice = self.speed.slice.to_string();
            if finding.kind == Kind::Slower {
                words.extend(["--slice", &slice]);
                words.extend(self.speed.instructions.then_some("--instructions"));
            }
            flags.cases.instances =
                finding.instance.clone().map_or(flags.cases.instances, |i| vec![i]);
            if finding.seed.is_some_and(|seed| seed != flags.cases.seed.unwrap_or(0)) {
                (flags.cases.seed, flags.cases.seeds) = (finding.seed, Some(1));
            }
            // It may take another variant's packing to refute a bound.
            if finding.kind != Kind::WrongAnswer {
                flags.cases.variants = finding.variant.iter().cloned().collect();
            }
            finding.reproduce = Some(command_line(context, &words, &flags)?);
        }
        let is_about_baseline =
            |found: &Finding| found.kind.layer() == 2 && found.kind != Kind::Clock;
        if verdict.failed_layer() != Some(1) && verdict.findings.iter().any(is_about_baseline) {
            // The seeds of one check should not thin out the baseline.
            let mut flags = self.suites.clone();
            (flags.cases.seed, flags.cases.seeds) = (None, None);
            verdict.accept = Some(command_line(context, &["accept"], &flags)?);
        }
        Ok(())
    }
}

/// The programs under test, and the commit to time them against. A plain check may hold outside
/// solvers beside the default suites, whose variants are timed only where their source is.
fn find_base(
    revision: &str,
    plans: &[(Suite, Plan)],
    is_plain: bool,
) -> Result<(Vec<Project>, Commit)> {
    let plans = plans.iter().map(|(_, plan)| plan);
    let (outside, own): (Vec<_>, Vec<_>) = plans.clone().partition(|p| p.solver_file().is_some());
    let projects = match is_plain && !outside.is_empty() {
        true => std::iter::once(Project::of(outside)?).chain(Project::of(own).ok()).collect(),
        false => vec![Project::of(plans)?],
    };
    let git = projects[0].git();
    let base = git.merge_base(&git.resolve("HEAD")?, &git.resolve(revision)?)?;
    Ok((projects, base))
}

fn render(verdict: &Verdict, format: Format) -> Result<String> {
    Ok(match format {
        Format::Json => render::json(verdict)?,
        Format::Markdown => render::markdown(verdict),
        Format::Junit => render::junit(verdict),
        Format::Table => terminal(verdict),
    })
}
