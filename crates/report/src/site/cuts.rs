//! What the page of a variant's cuts opens with: what each cut does, and which matters most.

use maud::{Markup, html};

use super::overview::base_of;
use crate::ablation::{Contrast, Study, Verdict};
use crate::document::Options;
use crate::metric::Measure;
use crate::number::ratio;
use crate::table::plain;
use crate::text::{distinct, listed};

/// One cut over all suites.
struct Worth<'a> {
    name: &'a str,
    /// The geometric mean over the suites of the factor without it.
    factor: Option<f64>,
    pays_on: Vec<&'a str>,
    costs_on: Vec<&'a str>,
}

impl<'a> Worth<'a> {
    fn new(name: &'a str, studies: &[&Study<'_, 'a>], measure: Measure) -> Self {
        let (mut logs, mut pays_on, mut costs_on) = (Vec::new(), Vec::new(), Vec::new());
        for study in studies {
            let Some(cut) = study.cuts.iter().find(|cut| cut.name == name) else { continue };
            logs.extend(
                Contrast::new(study.full, cut.without).factor(measure).map(|f| f.value.ln()),
            );
            match study.verdict(cut, measure) {
                Verdict::Pays | Verdict::SolvesMore => pays_on.push(study.matrix.suite()),
                Verdict::Costs | Verdict::SolvesFewer => costs_on.push(study.matrix.suite()),
                _ => {}
            }
        }
        let factor =
            (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
        Self { name, factor, pays_on, costs_on }
    }

    fn verdicts(&self) -> String {
        let on = |(verb, suites): (&str, &Vec<&str>)| {
            (!suites.is_empty()).then(|| format!("{verb} on {}", listed(suites.iter().copied())))
        };
        match Vec::from_iter(
            [("pays", &self.pays_on), ("costs", &self.costs_on)].into_iter().filter_map(on),
        ) {
            none if none.is_empty() => "No suite shows a clear gain or loss from it.".into(),
            clauses => format!("It {}.", clauses.join(", but ")),
        }
    }
}

/// The studies are of one variant.
pub(super) fn introduction(studies: &[&Study], measure: Measure, options: &Options) -> Markup {
    let (full, word) = (studies[0].full, measure.word());
    let names = distinct(studies.iter().flat_map(|study| &study.cuts).map(|cut| cut.name));
    let mut cuts = Vec::from_iter(names.into_iter().map(|name| Worth::new(name, studies, measure)));
    cuts.sort_by(|a, b| b.factor.unwrap_or(0.0).total_cmp(&a.factor.unwrap_or(0.0)));
    let best = cuts
        .iter()
        .filter(|cut| !cut.pays_on.is_empty())
        .find_map(|cut| Some((cut.name, cut.factor?)));
    let scope = match studies {
        [only] => format!("on {}", only.matrix.suite()),
        _ => format!("in the geometric mean over {} suites", studies.len()),
    };
    let is_built_in = full.info().is_some_and(|info| info.command.is_none());
    let summary = |cut: &str| {
        let own = format!("{} {cut}", base_of(full.recorded_name));
        [own.as_str(), cut]
            .into_iter()
            .find_map(|key| options.cut_summaries.get(key))
            .filter(|_| is_built_in)
    };
    html! {
        p.prose #findings {
            @if let Some((name, factor)) = best {
                b { (plain(name)) } " matters most: without it, " (plain(full.name)) " needs "
                (ratio(factor)) " times the " (plain(word)) " " (plain(&scope)) "."
            } @else {
                "Leaving out any one cut of " (plain(full.name)) " does no clear harm."
            }
        }
        h2 { "What each cut does" }
        dl.prose { @for cut in &cuts {
            dt { (plain(cut.name)) }
            dd {
                @if let Some(summary) = summary(cut.name) { (plain(summary)) ". " }
                span.muted {
                    (plain(&cut.verdicts()))
                    @if let Some(factor) = cut.factor { " Without it: ×" (ratio(factor)) " the " (plain(word)) "." }
                }
            }
        } }
    }
}
