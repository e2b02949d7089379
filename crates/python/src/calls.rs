//! What each function of the module does, with no part of Python in sight.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::{Args, Command};
use cutbench::internal::{CaseFlags, CaseJson, RecipeFlags, registry, solve_options, verdict};
use cutbench_harness::{
    Answer, Loaded, Plan, Progress, Record, RunOptions, Seeds, Stamp, Status, Store, Suite,
    verify_answer,
};
use cutbench_instances::Problem;
use cutbench_report::Drawing;

use crate::portable;

/// Objects as JSON, and warnings for the user.
pub type Listing = (Vec<String>, Vec<String>);

/// A case as `solve` prints it: as JSON, as text, and as SVG if it has a packing.
pub type Solved = (String, String, Option<String>);

fn parse<Flags: Args>(flags: &[String]) -> Result<Flags> {
    let command = Flags::augment_args(Command::new("cutbench").no_binary_name(true));
    let parsed = command.try_get_matches_from(flags).and_then(|all| Flags::from_arg_matches(&all));
    // The lines after the first are about the command line.
    parsed.map_err(|error| {
        let message = error.to_string();
        anyhow!("{}", message.lines().next().unwrap_or_default().trim_start_matches("error: "))
    })
}

fn listing(problems: Vec<Problem>, notes: Vec<String>) -> Result<Listing> {
    Ok((problems.into_iter().map(portable::to_json).collect::<Result<_>>()?, notes))
}

pub fn read(path: &Path, flags: &[String]) -> Result<Listing> {
    let (options, mut notes) = (parse::<CaseFlags>(flags)?.options()?, Vec::new());
    let problems = Suite::of_instances(path).problems(&registry(), &options, &mut notes)?;
    listing(problems, notes)
}

pub fn from_lengths(parts: &[(String, u64)], flags: &[String]) -> Result<Listing> {
    let options = parse::<CaseFlags>(flags)?.options()?;
    let reading = cutbench_instances::from_lengths("lengths", parts, &options.read)?;
    listing(reading.problems, reading.notes)
}

pub fn generate(flags: &[String]) -> Result<Listing> {
    listing(parse::<RecipeFlags>(flags)?.generate(&registry())?, Vec::new())
}

pub fn solve(problem: &str, flags: &[String], interrupt: Arc<AtomicBool>) -> Result<Solved> {
    let options = solve_options(&parse(flags)?)?;
    let variants = Suite::of_instances(Path::new("")).variants(&registry(), &options)?;
    ensure!(variants.len() == 1, "name one variant");
    let mut plan =
        Plan::new("solve", vec![portable::from_json(problem)?], variants, options.limits);
    plan.seeds = Seeds::new(options.seed.unwrap_or(0), 1);
    plan.interrupt = Some(interrupt);
    let mut solved = None;
    cutbench_harness::run(&plan, &RunOptions::new(Stamp("").build()), &mut |progress| {
        let Progress::Finished(finished) = progress else { return Ok(()) };
        let (case, title) = (finished.case, verdict(finished.case));
        let valid =
            finished.outcome.filter(|_| case.bins.is_some() && case.status != Status::Wrong);
        let drawing = valid.map(|outcome| Drawing::of(finished.problem, &outcome.packing, false));
        let text = drawing.iter().fold(title.clone(), |text, bins| text + "\n" + &bins.to_text());
        let totals = drawing.as_ref().and_then(Drawing::totals);
        let text = totals.iter().fold(text, |text, totals| text + "\nTotal: " + totals);
        let json = serde_json::to_string(&CaseJson::with_answer(None, &finished))?;
        solved = Some((json, text, drawing.map(|bins| bins.to_svg(&title).to_string())));
        Ok(())
    })?;
    solved.context("the solver was interrupted")
}

pub fn verify(problem: &str, answer: &str) -> Result<String> {
    let [answer] = &Answer::parse_all(answer).context("not an answer")?[..] else {
        bail!("give one answer")
    };
    Ok(serde_json::to_string(&verify_answer(&portable::from_json(problem)?, answer))?)
}

/// Each record as the pair of its header and its cases.
pub fn load(path: &Path) -> Result<Listing> {
    ensure!(path.exists(), "{}: no such file or folder", path.display());
    let loaded = match path.join("runs").is_dir() {
        true => Store::new(path).load(),
        false => Loaded::from_paths(&[path.to_owned()]),
    };
    if let (true, Some(cause)) = (path.is_file(), loaded.damaged.first()) {
        bail!("{cause}");
    }
    let to_json = |record: Record| serde_json::to_string(&(record.header, record.cases));
    Ok((loaded.records.into_iter().map(to_json).collect::<Result<_, _>>()?, loaded.damaged))
}
