//! Keeps a fault as a file, and tells the user of it.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use cutbench_fuzz::internal::{Campaign, Event, Finding, Kind, Lab, Layout, Tally};
use cutbench_harness::Plan;
use cutbench_harness::internal::replay;
use cutbench_instances::content_hash;
use cutbench_report::number::counted;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use super::instance_files::{file_stem, instance_text};
use crate::built_in::{DEFAULT_SOLVER, registry};
use crate::execute::Context;
use crate::exit::Exit;
use crate::files::write_file;
use crate::output::{plain, shell_words};

/// A packing of more items than this is left out of the text.
const ITEMS_SHOWN: u64 = 60;

pub fn lab(context: &Context) -> Result<Lab> {
    Lab::new(&context.registry, registry(), DEFAULT_SOLVER)
}

/// The plan with its outside solvers built.
pub fn built(context: &Context, plan: &Plan) -> Result<Plan> {
    plan.built(&context.build, Some(&context.results))
}

/// A fault of the variant that the user named, with its file.
pub struct Kept {
    pub variant: String,
    pub finding: Finding,
    pub file: PathBuf,
    /// The command that runs the solver alone on the file.
    pub command: String,
}

/// It has no steady tick, whose thread would be at work while the search forks.
pub fn progress_line(variant: &str) -> Result<ProgressBar> {
    let style = ProgressStyle::with_template("{elapsed:>3} {prefix}: {wide_msg}")?;
    Ok(ProgressBar::new_spinner().with_style(style).with_prefix(plain(variant)))
}

/// Runs a campaign under a line of progress. `show` gets each fault once it is kept in `folder`.
pub fn watch(
    context: &Context,
    (variant, campaign): (&str, Campaign),
    folder: &Path,
    show: &mut dyn FnMut(Kept) -> Result<()>,
) -> Result<Tally> {
    let line = progress_line(variant)?;
    let tally = campaign.run(context.jobs, &mut |event| {
        match event {
            Event::Tried(tally) => line.set_message(counted(tally.instances, "instance")),
            Event::Shrinking => line.set_message("shrinking a fault"),
            Event::Found(found) => line.suspend(|| show(Kept::new(variant, *found, folder)?))?,
        }
        Ok(())
    });
    line.finish_and_clear();
    tally
}

impl Kept {
    pub fn new(variant: &str, finding: Finding, folder: &Path) -> Result<Self> {
        let Finding { instance, limits, seed, .. } = &finding;
        let hash = content_hash(instance);
        let file = folder.join(format!("{}-{hash:.8}.txt", file_stem(variant)));
        let whole = std::path::absolute(&file)?;
        let command = match replay(&finding.variant, (instance, &whole), limits, *seed) {
            Some(case) => {
                write_file(&file, &case.text)?;
                let quoted = |path: &Path| shell_words([&*path.to_string_lossy()]);
                let input = case.reads_stdin.then(|| quoted(&whole)).transpose()?;
                let input = input.map_or(String::new(), |file| format!(" < {file}"));
                let words = shell_words(case.words.iter().map(String::as_str))?;
                format!("cd {} && {words}{input}", quoted(&case.folder)?)
            }
            None => {
                write_file(&file, &instance_text(instance))?;
                own_command("solve", &file, &finding)?
            }
        };
        Ok(Self { variant: variant.to_owned(), finding, file, command })
    }

    pub fn exit(&self) -> Exit {
        match self.finding.kind {
            kind if kind.is_wrong_answer() => Exit::WrongAnswer,
            Kind::Unrepeatable => Exit::Done,
            _ => Exit::Error,
        }
    }

    pub fn json(&self) -> Value {
        let Finding { kind, instance, cuts, message, optimum, seed, .. } = &self.finding;
        let misstep = self.finding.misstep.as_ref();
        json!({
            "variant": self.variant,
            "kind": kind,
            "file": self.file.to_string_lossy(),
            "items": instance.items(),
            "cuts": cuts,
            "command": self.command,
            "message": message,
            "setting": self.finding.variant.name(),
            "seed": seed,
            "capacity": instance.capacity(),
            "optimum": optimum,
            "packing": self.finding.refutation.as_ref().map(|packing| &packing.bins),
            "misstep": misstep.map(|(message, packing)| json!({"message": message, "packing": packing.bins})),
        })
    }

    /// The main facts in one line, for a verdict.
    pub fn line(&self) -> String {
        let Finding { instance, cuts, message, variant, .. } = &self.finding;
        let (file, items) = (self.file.display(), counted(instance.items(), "item"));
        let setting = if variant.name() == self.variant {
            String::new()
        } else {
            format!(" as {}", variant.name())
        };
        let cuts = if cuts.is_empty() {
            String::new()
        } else {
            format!("; it goes away without {}", cuts.join(", "))
        };
        format!(
            "in the fixed pass{setting}, on {file} ({items}): {}{cuts}",
            message.replace('\n', "; ")
        )
    }

    /// The claim in a line, and then a line for each fact.
    pub fn text(&self) -> Result<String> {
        let Finding { instance, cuts, refutation, misstep, kind, message, .. } = &self.finding;
        let shown = |packing: &Layout| match packing.items() {
            ..=ITEMS_SHOWN => packing.describe(),
            _ => format!("{}, too large to show here", counted(packing.count(), "bin")),
        };
        let (file, items) = (self.file.display(), counted(instance.items(), "item"));
        let mut facts =
            vec![("file", format!("{file} ({items}, capacity {})", instance.capacity()))];
        if let Some(packing) = refutation {
            facts.push(("packing", shown(packing)));
        } else if instance.items() <= ITEMS_SHOWN {
            let lengths: Vec<_> = instance.lengths().map(|length| length.to_string()).collect();
            facts.push(("lengths", lengths.join(" ")));
        }
        if let Some((step, packing)) = misstep {
            facts.extend((*kind != Kind::UnsoundCut).then(|| ("misstep", step.clone())));
            facts.push(("node", format!("its items fit as {}", shown(packing))));
        }
        if !cuts.is_empty() {
            facts.push(("cuts", format!("it goes away without {}", cuts.join(", "))));
        }
        facts.push(("command", self.command.clone()));
        facts.push(("keep it", self.how_to_keep()?));
        let mut lines = message.lines().map(plain);
        let mut text =
            format!("{}: {}", plain(self.finding.variant.name()), lines.next().unwrap_or_default());
        lines.for_each(|line| text += &format!("\n  {line}"));
        facts.iter().for_each(|(name, fact)| text += &format!("\n  {name:8} {}", plain(fact)));
        Ok(text)
    }

    /// A suite shows a fault again only if it needs no audit, second run or special limit.
    fn how_to_keep(&self) -> Result<String> {
        let Finding { kind, optimum, limits, variant, .. } = &self.finding;
        let is_own = variant.info().command.is_none();
        let needs_more = matches!(kind, Kind::UnsoundCut | Kind::Unrepeatable)
            || limits.work.is_some() && *kind != Kind::Crash && *kind != Kind::Hang
            || optimum.is_none() && *kind == Kind::WrongClaim;
        if is_own && needs_more {
            return Ok(format!(
                "as a test, run {}",
                own_command("shrink", &self.file, &self.finding)?
            ));
        }
        let path = json!(self.file.to_string_lossy());
        let optimum = optimum.map_or(String::new(), |optimum| format!(", optimum: {optimum}"));
        Ok(format!("add `- {{path: {path}{optimum}}}` to the `instances` of a suite"))
    }
}

/// A command of this program on the file, with all that the fault needs.
fn own_command(command: &str, file: &Path, finding: &Finding) -> Result<String> {
    let program = std::env::args_os().next().unwrap_or_default().to_string_lossy().into_owned();
    let (file, name) =
        (file.to_str().context("the folder's name is not Unicode")?, finding.variant.name());
    let mut words = vec![program, command.into(), file.into(), "-v".into(), name.into()];
    let numbers = [
        ("--seed", Some(finding.seed).filter(|&seed| seed > 0)),
        ("--work-limit", finding.limits.work),
    ];
    for (flag, number) in numbers {
        words.extend(number.into_iter().flat_map(|number| [flag.into(), number.to_string()]));
    }
    shell_words(words.iter().map(String::as_str))
}
