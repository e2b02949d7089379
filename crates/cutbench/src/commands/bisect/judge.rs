//! Judges commits against each other. The committed baselines play no part, so a regression that
//! was accepted on the way is still found.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context as _, Result, bail};
use cutbench_gate::bisect::Test;
use cutbench_gate::internal::{
    BASELINE_SEEDS, Draws, Rules, is_settled, judge_between, judge_suite, short_of_seeds,
};
use cutbench_gate::render::{describe, headline};
use cutbench_gate::speed::{Ran, Settings};
use cutbench_gate::{Baseline, Finding, Kind, Outcome, Project, Scope, Verdict};
use cutbench_harness::history::Commit;
use cutbench_harness::{Plan, Record, Seeds, Suite};

use crate::execute::{Context, execute};
use crate::flags::SuiteFlags;
use crate::gating::{randomised_groups, run_arguments, run_seeds};
use crate::output::tell;

pub struct Judge<'a> {
    context: &'a Context,
    project: &'a Project,
    plans: Vec<(Suite, Plan)>,
    flags: SuiteFlags,
    settings: Settings,
    /// Whether the bad commit's fault is a slowdown.
    seeks_speed: bool,
    /// The randomised groups of all suites, so that leaving some out changes no verdict.
    groups: usize,
    records: HashMap<String, Rc<[Record]>>,
    /// By commit and suite. A randomised variant gets its seeds once a later commit needs them.
    baselines: HashMap<[String; 2], Baseline>,
    verdicts: HashMap<[String; 2], Verdict>,
}

impl<'a> Judge<'a> {
    pub fn new(
        context: &'a Context,
        project: &'a Project,
        plans: Vec<(Suite, Plan)>,
        flags: SuiteFlags,
        settings: Settings,
    ) -> Self {
        let groups = randomised_groups(&plans);
        let (seeks_speed, records, baselines, verdicts) = Default::default();
        Self {
            context,
            project,
            plans,
            flags,
            settings,
            seeks_speed,
            groups,
            records,
            baselines,
            verdicts,
        }
    }

    /// Makes sure that `bad` fails against a sound `good`, and says how.
    pub fn check_ends(&mut self, good: &Commit, bad: &Commit) -> Result<Outcome> {
        let own = self.verdict(good, good).context("the good commit can't be measured")?;
        if let Some(finding) = own.failures().next() {
            bail!("the good commit {} fails itself: {}", good.short(), describe(finding));
        }
        let mut verdict = self.verdict(good, bad).context("the bad commit can't be measured")?;
        if verdict.outcome() == Outcome::Pass {
            tell(bad.short(), "its answers and its search pass, so its speed is measured");
            (self.seeks_speed, self.verdicts) = (true, HashMap::new());
            verdict = self.verdict(good, bad).context("the bad commit can't be timed")?;
            if verdict.outcome() != Outcome::Regression {
                let (bad, good, summary) = (bad.short(), good.short(), headline(&verdict));
                bail!("nothing to find, since {bad} shows no regression against {good}: {summary}");
            }
        }
        verdict.failures().take(1).for_each(|f| tell(bad.short(), format!("bad: {}", describe(f))));
        self.narrow(&verdict);
        Ok(verdict.outcome())
    }

    /// Only the suites that fail at the end need to run on the way, and only slower variants.
    fn narrow(&mut self, verdict: &Verdict) {
        let fails = |plan: &Plan| verdict.failures().any(|f| f.suite.as_ref() == Some(&plan.suite));
        if self.plans.iter().any(|(_, plan)| fails(plan)) {
            let failing = (0..self.plans.len()).filter(|&place| fails(&self.plans[place].1));
            self.flags.suites = failing.map(|place| self.argument(place)).collect();
            self.plans.retain(|(_, plan)| fails(plan));
        }
        if self.seeks_speed {
            let slower = verdict.failures().filter(|found| found.kind == Kind::Slower);
            let slower: Vec<&str> = slower.filter_map(|found| found.variant.as_deref()).collect();
            for (_, plan) in &mut self.plans {
                plan.variants.retain(|variant| slower.contains(&variant.name()));
            }
        }
    }

    /// The word on the command line for one of the plans' suites.
    fn argument(&self, place: usize) -> String {
        self.flags.suites.get(place).unwrap_or(&self.plans[place].1.suite).clone()
    }

    /// A crash counts as bad only if a crash is what is `sought`; otherwise it hides the answer.
    pub fn test(&mut self, earlier: &Commit, commit: &Commit, sought: Outcome) -> (Test, String) {
        let verdict = match self.verdict(earlier, commit) {
            Ok(verdict) => verdict,
            Err(error) => return (Test::Skip, format!("skipped: {error:#}")),
        };
        let is_other_suite = |found: &&Finding| {
            sought != Outcome::Unmeasured && verdict.compared() > 0 && found.kind == Kind::Vanished
        };
        match verdict.failures().find(|found| !is_other_suite(found)) {
            None if self.seeks_speed && !is_settled(&verdict) => {
                (Test::Skip, "skipped: its speed is inconclusive, or its search differs".into())
            }
            None => (Test::Good, "good".into()),
            Some(found) if found.kind.outcome() >= sought.min(Outcome::Regression) => {
                (Test::Bad, format!("bad: {}", describe(found)))
            }
            Some(found) => (Test::Skip, format!("skipped: {}", describe(found))),
        }
    }

    pub fn verdict(&mut self, earlier: &Commit, commit: &Commit) -> Result<Verdict> {
        let key = [earlier.id.clone(), commit.id.clone()];
        if !self.verdicts.contains_key(&key) {
            let judge = if self.seeks_speed { Self::judge_speed } else { Self::judge_search };
            let verdict = judge(self, earlier, commit)?;
            self.verdicts.insert(key.clone(), verdict);
        }
        Ok(self.verdicts[&key].clone())
    }

    fn judge_search(&mut self, earlier: &Commit, commit: &Commit) -> Result<Verdict> {
        let (before, after) = (self.records(earlier)?, self.records(commit)?);
        let mut verdict = Verdict::default();
        for place in 0..self.plans.len() {
            let suite = &self.plans[place].0;
            let (by, is_it) = (suite.thresholds(), |r: &&Record| r.header.suite == suite.name());
            let rules = Rules { thresholds: &by, numbers: &suite.number_thresholds() };
            let Some((old, new)) = before.iter().find(is_it).zip(after.iter().find(is_it)) else {
                continue;
            };
            let baseline = self.baseline(earlier, place, [old, new])?;
            let mut run = |variant: &str, hashes: &[String], seeds| {
                self.run_seeds(commit, place, (variant, hashes, seeds))
            };
            let draws = Draws { groups: self.groups, run: Some(&mut run) };
            judge_suite(&mut verdict, (new, &baseline), &Scope::default(), rules, draws)?;
        }
        // A variant that came later has nothing to be worse than.
        verdict.findings.retain(|finding| finding.kind != Kind::NoBaseline);
        verdict.require_comparison();
        Ok(verdict)
    }

    /// A commit's record `old` as a baseline, with more seeds where the search of `new` differs.
    fn baseline(
        &mut self,
        commit: &Commit,
        place: usize,
        [old, new]: [&Record; 2],
    ) -> Result<Baseline> {
        let key = [commit.id.clone(), old.header.suite.clone()];
        let mut baseline = self.baselines.get(&key).cloned().unwrap_or_else(|| Baseline::of(old));
        let mut glance = Verdict::default();
        glance.judge(new, &baseline, &Scope::default(), &self.plans[place].0.thresholds());
        for (_, variant) in short_of_seeds(&glance).filter(|_| self.flags.cases.seeds.is_none()) {
            if old.header.variants.iter().any(|v| v.name == variant && v.randomised) {
                let seeds = Seeds::new(old.header.seeds.first, BASELINE_SEEDS);
                let record = self.run_seeds(commit, place, (variant, &[], seeds))?;
                baseline
                    .accept(&record, &Scope { own_variants: Some(Vec::new()), ..Scope::default() });
            }
        }
        self.baselines.insert(key, baseline.clone());
        Ok(baseline)
    }

    fn judge_speed(&mut self, earlier: &Commit, commit: &Commit) -> Result<Verdict> {
        let records = self.records(commit)?;
        let ran = self.plans.iter().filter_map(|(suite, plan)| {
            let record = records.iter().find(|record| record.header.suite == plan.suite)?;
            Some(Ran { plan, record, thresholds: suite.thresholds() })
        });
        let runner = (&self.context.registry, &self.context.run_options());
        judge_between(self.project, [earlier, commit], &Vec::from_iter(ran), runner, &self.settings)
    }

    fn records(&mut self, commit: &Commit) -> Result<Rc<[Record]>> {
        if let Some(records) = self.records.get(&commit.id) {
            return Ok(records.clone());
        }
        tell(commit.short(), format!("building and running: {}", commit.subject));
        let Self { context, project, .. } = *self;
        let records = if project.is_own_source() {
            project.binary(commit, &context.build)?.measure(&run_arguments(context, &self.flags))?
        } else {
            let run = |(_, plan): &(Suite, Plan)| {
                let plan = project.plan_at(commit, plan, &context.registry, &context.build)?;
                execute(&plan, &context.run_options(), None)
            };
            self.plans.iter().map(run).collect::<Result<_>>()?
        };
        Ok(self.records.entry(commit.id.clone()).or_insert(records.into()).clone())
    }

    /// Runs a commit's variant on one suite under other seeds. No hashes stand for all instances.
    fn run_seeds(
        &self,
        commit: &Commit,
        place: usize,
        draw: (&str, &[String], Seeds),
    ) -> Result<Record> {
        let Self { context, project, .. } = *self;
        if !project.is_own_source() {
            let plan =
                project.plan_at(commit, &self.plans[place].1, &context.registry, &context.build)?;
            return run_seeds(context, &plan, draw);
        }
        let ((variant, hashes, seeds), mut flags) = (draw, self.flags.clone());
        (flags.suites, flags.cases.variants) = (vec![self.argument(place)], vec![variant.into()]);
        (flags.cases.seed, flags.cases.seeds) = (Some(seeds.first), Some(seeds.count));
        if !hashes.is_empty() {
            flags.cases.instances = hashes.to_vec();
        }
        let mut records =
            project.binary(commit, &context.build)?.measure(&run_arguments(context, &flags))?;
        records.pop().context("it recorded nothing")
    }
}
