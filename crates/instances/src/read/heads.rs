//! Heads other than a count and then a capacity: with the optimum, or with the two swapped.

use std::collections::HashMap;

use cutbench_input::internal::lines::{Line, Lines, without_comment};
use cutbench_input::internal::numbers::looks_numeric;

use crate::Problem;

/// Which of a head's two numbers comes first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum First {
    Count,
    Capacity,
}

/// What a number of bins in a head claims to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stated {
    Optimum,
    BestKnown,
}

/// The lines that a comment above or beside them labels, as `//Optimal Solution` does.
pub(super) fn labelled_lines(text: &str) -> HashMap<usize, Stated> {
    let (mut labelled, mut above) = (HashMap::new(), None);
    if !text.contains(['/', '#', '%']) {
        return labelled;
    }
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let data = without_comment(line);
        above = label(&line[data.len()..]).or(above);
        if !data.is_empty() {
            labelled.extend(above.take().map(|stated| (number, stated)));
        }
    }
    labelled
}

fn label(comment: &str) -> Option<Stated> {
    const OTHERS: [&str; 8] = ["", "known", "solution", "value", "number", "of", "bins", "the"];
    let comment = comment.to_lowercase();
    let mut words = comment.split(|c: char| !c.is_alphanumeric()).filter(|w| !OTHERS.contains(w));
    match (words.next()?, words.next()) {
        ("optimal" | "optimum" | "opt", None) => Some(Stated::Optimum),
        ("best", None) => Some(Stated::BestKnown),
        _ => None,
    }
}

/// Whether the line after a count and a capacity is labelled so, which no list of lengths has.
pub(super) fn states_bins(text: &str) -> bool {
    let labelled = labelled_lines(text);
    Lines::new(text).take(3).skip(1).any(|line| labelled.contains_key(&line.number))
}

/// Whether the text starts with a name and then a head. `Some(true)` if nothing else starts so.
pub(super) fn starts_named(text: &str) -> Option<bool> {
    let mut lines = Lines::new(text);
    let name = lines.next().filter(|line| !looks_numeric(line.text))?;
    let width = |line: Line| if looks_numeric(line.text) { line.fields().count() } else { 0 };
    match Vec::from_iter(lines.take(3).map(width))[..] {
        [1, 1, 2] | [3, 1, ..] => Some(true),
        // A count with a stray letter in it is no name.
        [1 | 2, 1 | 2, ..] if name.text.matches(char::is_alphabetic).count() > 1 => Some(false),
        _ => None,
    }
}

/// Whether a count that was read after its capacity could not itself be the capacity.
pub(super) fn rules_out_usual_order(problems: &[Problem], count: f64) -> bool {
    problems.iter().any(|problem| {
        let longest = problem.instance.types().first().map(|it| problem.in_file_units(it.length));
        longest.is_some_and(|longest| longest.roughly() > count)
    })
}

/// The third line of a BPP file that has one line too many, if it could be the optimum of the rest.
pub(super) fn unlabelled_optimum(text: &str) -> Option<Line<'_>> {
    let number = |line: Line| line.text.parse::<f64>().ok();
    let mut lines = Lines::new(text);
    let (count, capacity, third) = (number(lines.next()?)?, number(lines.next()?)?, lines.next()?);
    let add = |(rows, sum): (f64, f64), line| Some((rows + 1.0, sum + number(line)?));
    let (rows, sum) = lines.try_fold((0.0, 0.0), add)?;
    let (bins, least) = (third.text.parse::<u32>().ok()?.into(), (sum / capacity).ceil());
    (rows == count && (least..=count.min(2.0 * least)).contains(&bins)).then_some(third)
}
