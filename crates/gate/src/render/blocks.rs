//! What is said of a verdict, apart from how a terminal or a web page shows it.

use crate::speed::CONFIDENCE;
use crate::verdict::{Conclusion, CutMove, Group, OverSeeds, Rise, Speed, change};
use crate::{Finding, Kind, Outcome, Verdict};

/// Findings of one kind that are shown. JSON has them all.
const SHOWN: usize = 5;
const CUTS_SHOWN: usize = 4;
/// The first column of a table that holds numbers.
pub(super) const FIRST_NUMBER: usize = 2;

/// A piece of a verdict's text. Any of it may hold users' names.
#[derive(Clone, Debug)]
pub enum Block {
    /// A paragraph.
    Text(String),
    /// A title and its items.
    List(String, Vec<String>),
    /// Rows under a header, with numbers from the third column on.
    Table(Vec<Vec<String>>),
    /// A title and commands for a shell.
    Commands(String, Vec<String>),
}

/// The verdict in one line, with the layer that failed.
pub fn headline(verdict: &Verdict) -> String {
    let layer = verdict.failed_layer().unwrap_or(0);
    let layer = format!("layer {layer} ({})", layer_name(layer));
    match verdict.outcome() {
        Outcome::WrongAnswer => format!("FAILED at {layer}: a wrong answer"),
        Outcome::Regression => format!("FAILED at {layer}: a regression"),
        Outcome::Unmeasured => format!("NOT PASSED at {layer}: something could not be measured"),
        Outcome::Pass => {
            let findings = |kind| verdict.findings.iter().filter(|f| f.kind == kind).count();
            let speeds = |end| verdict.speed.iter().filter(|s| s.conclusion == end).count();
            let untimed = speeds(Conclusion::SearchChanged) + speeds(Conclusion::New);
            let unlucky = verdict.speed.iter().filter(|speed| speed.is_unlucky()).count();
            let parts = [
                ("cases compared", verdict.compared()),
                ("changed", findings(Kind::Changed)),
                ("new", findings(Kind::New)),
                ("stopped by a clock and not compared", findings(Kind::Clock)),
                ("variants not slower", speeds(Conclusion::Pass) - unlucky),
                ("variants slower within luck", unlucky),
                ("variants whose speed is inconclusive", speeds(Conclusion::Inconclusive)),
                ("variants not timed", untimed),
            ];
            let parts = parts.iter().filter(|(_, count)| *count > 0);
            let parts: Vec<String> = parts.map(|(name, n)| format!("{name}: {n}")).collect();
            format!("PASSED ({})", parts.join("; "))
        }
    }
}

pub(super) fn layer_name(layer: u8) -> &'static str {
    match layer {
        1 => "answers",
        2 => "search",
        _ => "speed",
    }
}

/// A finding in one line, with what it is about.
pub fn describe(finding: &Finding) -> String {
    let names = [&finding.suite, &finding.variant, &finding.instance];
    let seed = finding.seed.map(|seed| format!("seed {seed}"));
    let names: Vec<&str> = names.into_iter().chain([&seed]).flatten().map(String::as_str).collect();
    match names.is_empty() {
        true => finding.message.clone(),
        false => format!("{}: {}", names.join(", "), finding.message),
    }
}

fn title(kind: Kind) -> &'static str {
    match kind {
        Kind::WrongAnswer => "Wrong answers",
        Kind::MeanUp => "Means that rose",
        Kind::LostSolve => "Lost solves",
        Kind::WorseAtLimit => "Worse at the limit",
        Kind::CaseUp => "Cases that rose by far",
        Kind::MemoryUp => "More memory",
        Kind::Slower => "Slower",
        Kind::Crash => "No answer",
        Kind::NoBaseline => "No baseline",
        Kind::Vanished => "Vanished",
        Kind::Incomparable => "Could not be compared",
        Kind::Untimed => "Could not be timed",
        Kind::Changed => "Other changes in the search",
        Kind::New => "New, so not compared",
        Kind::Clock => "Stopped by a clock",
    }
}

/// All but the headline.
pub fn blocks(verdict: &Verdict) -> Vec<Block> {
    let mut blocks = Vec::new();
    if !verdict.groups.is_empty() {
        let header = ["suite", "variant", "compared", "changed", "solved", "nodes", "work"];
        blocks.push(table(&header, verdict.groups.iter().map(group_row)));
    }
    if verdict.groups.iter().any(|group| group.unverified) {
        let note = "An unverified solver prints no packing, so its bins rest on its own word.";
        blocks.push(Block::Text(note.into()));
    }
    blocks.extend(over_seeds(verdict));
    if let Some(base) = &verdict.base {
        let against = format!("Speed against {} ({})", base.short(), base.subject);
        if verdict.speed.is_empty() {
            blocks.push(Block::Text(format!("{against} was not measured.")));
        } else {
            blocks.push(Block::Text(format!("{against}:")));
            let interval = format!("{:.0}% interval", CONFIDENCE * 100.0);
            let header =
                ["variant", "result", "change", &interval, "could see", "cases", "pairs", "of"];
            blocks
                .push(table(&header, verdict.speed.iter().map(|speed| speed_row(verdict, speed))));
        }
    }
    let mut commands = Vec::new();
    for findings in verdict.findings.chunk_by(|a, b| a.kind == b.kind) {
        let mut items: Vec<String> = findings.iter().take(SHOWN).map(describe).collect();
        items.extend(
            (findings.len() > SHOWN).then(|| format!("and {} more", findings.len() - SHOWN)),
        );
        blocks.push(Block::List(title(findings[0].kind).into(), items));
        commands.extend(findings[0].reproduce.clone().filter(|new| !commands.contains(new)));
    }
    let failed = verdict.groups.iter().filter(|group| failures(verdict, group).next().is_some());
    let cuts: Vec<String> = failed.flat_map(cut_lines).take(SHOWN * CUTS_SHOWN).collect();
    if !cuts.is_empty() {
        blocks.push(Block::List("Cuts whose counters moved, over the changed cases".into(), cuts));
    }
    if !commands.is_empty() {
        blocks.push(Block::Commands("To reproduce".into(), commands));
    }
    let shrink = verdict.findings.iter().find_map(|finding| finding.shrink.clone());
    blocks.extend(shrink.map(|command| Block::Commands("To shrink it".into(), vec![command])));
    let accept = |command| Block::Commands("To make this run the baseline".into(), vec![command]);
    blocks.extend(verdict.accept.clone().map(accept));
    blocks.extend(verdict.hints.iter().cloned().map(Block::Text));
    blocks
}

/// What was found of the randomised searches that changed.
fn over_seeds(verdict: &Verdict) -> Vec<Block> {
    let sampled = || verdict.groups.iter().filter_map(|g| Some((g, g.over_seeds.as_ref()?)));
    if sampled().next().is_none() {
        return Vec::new();
    }
    let lead = "Judged over seeds, where \"could see\" is the rise that is caught 9 times in 10:";
    let header =
        ["suite", "variant", "seeds", "runs solved", "nodes", "could see", "work", "could see"];
    let mut blocks = vec![Block::Text(lead.into()), table(&header, sampled().map(seeds_row))];
    if sampled().any(|(_, figures)| figures.baseline_seeds == 1) {
        let advice = "A baseline of one seed can't tell how much of it is luck, so only large \
                      changes show. Accept it again with more seeds.";
        blocks.push(Block::Text(advice.into()));
    }
    blocks
}

fn seeds_row((group, figures): (&Group, &OverSeeds)) -> Vec<String> {
    let OverSeeds { baseline_seeds, seeds, solved, nodes, work, .. } = *figures;
    let [before, after] = solved.map(|share| format!("{:.1}%", 100.0 * share));
    let rise = |rise: Option<Rise>| [rise.map(|r| r.ratio), rise.map(|r| r.detectable)].map(shown);
    let start = [
        group.suite.clone(),
        marked(&group.variant, group.unverified),
        format!("{baseline_seeds} → {seeds}"),
        if before == after { after } else { format!("{before} → {after}") },
    ];
    start.into_iter().chain(rise(nodes)).chain(rise(work)).collect()
}

fn marked(variant: &str, is_unverified: bool) -> String {
    if is_unverified { format!("{variant} (unverified)") } else { variant.into() }
}

pub(super) fn failures<'a>(
    verdict: &'a Verdict,
    group: &Group,
) -> impl Iterator<Item = &'a Finding> {
    verdict.failures().filter(|finding| {
        finding.suite.as_ref() == Some(&group.suite)
            && finding.variant.as_ref() == Some(&group.variant)
    })
}

pub(super) fn cut_lines(group: &Group) -> impl Iterator<Item = String> {
    group.cuts.iter().take(CUTS_SHOWN).map(|CutMove { name, before, after }| {
        let moves = match (before, after) {
            (None, _) => "is now on".into(),
            (_, None) => "is now off".into(),
            (Some(old), Some(new)) => {
                let moved = |(place, what)| format!("{what} {} → {}", old[place], new[place]);
                [(0, "asked"), (1, "pruned"), (2, "work")].map(moved).join(", ")
            }
        };
        format!("{}, {}: {name} {moves}", group.suite, group.variant)
    })
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Block {
    let header = header.iter().map(|&name| name.to_owned()).collect();
    Block::Table(std::iter::once(header).chain(rows).collect())
}

fn shown(ratio: Option<f64>) -> String {
    ratio.map_or("-".into(), |ratio| if ratio == 1.0 { "=".into() } else { change(ratio) })
}

fn group_row(group: &Group) -> Vec<String> {
    let [before, after] = group.solved;
    vec![
        group.suite.clone(),
        marked(&group.variant, group.unverified),
        format!("{}/{}", group.compared, group.cases),
        group.changed.to_string(),
        if before == after { after.to_string() } else { format!("{before} → {after}") },
        shown(group.nodes_ratio),
        shown(group.work_ratio),
    ]
}

pub(super) fn speed_result(speed: &Speed) -> &'static str {
    match speed.conclusion {
        Conclusion::Pass if speed.is_unlucky() => "pass: within luck",
        Conclusion::Pass => "pass",
        Conclusion::Slower => "SLOWER, twice",
        Conclusion::Inconclusive if speed.first_alarm.is_some() => "inconclusive: unconfirmed",
        Conclusion::Inconclusive if speed.cases == 0 => "inconclusive: too short",
        Conclusion::Inconclusive => "inconclusive",
        Conclusion::SearchChanged => "not timed: search changed",
        Conclusion::New => "not timed: new",
    }
}

fn speed_row(verdict: &Verdict, speed: &Speed) -> Vec<String> {
    let is_unverified = |group: &Group| group.variant == speed.variant && group.unverified;
    let interval = |[low, high]: [f64; 2]| format!("{} to {}", change(low), change(high));
    vec![
        marked(&speed.variant, verdict.groups.iter().any(is_unverified)),
        speed_result(speed).into(),
        shown(speed.ratio),
        speed.interval.map_or("-".into(), interval),
        shown(speed.detectable),
        match (speed.timed_changed_cases, speed.changed_cases) {
            (0, 0) => speed.cases.to_string(),
            (0, untimed) => format!("{} ({untimed} changed, not timed)", speed.cases),
            (timed, _) => format!("{} ({timed} changed)", speed.cases),
        },
        speed.pairs.to_string(),
        speed.measure.replace('-', " "),
    ]
}
