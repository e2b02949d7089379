//! Chooses the column of quantities by the header's words.

use cutbench_input::Unit;

use crate::columns::{Columns, Header};
use crate::names::is_filler;
use crate::words::*;

/// How well a name claims the quantities, from the surest down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    Plain,
    Qualified,
    /// Such as `Total no.`
    Total,
    Pieces,
    /// Such as `No. of bars`.
    Bars,
    /// Such as `No. in each`.
    Each,
    Amount,
    Number,
    /// Such as `No. of members`.
    Members,
    Letter,
}

pub(crate) fn is_count(word: &str) -> bool {
    QUANTITY.has(word) || PIECES.has(word) || COUNT.has(word)
}

/// Whether a number of something is meant. `Bar no.` and `Member no.` are labels.
fn counts(words: &[String]) -> bool {
    QUANTITY.has_any(words) || PIECES.has_any(words) || words.first().is_some_and(|w| COUNT.has(w))
}

fn is_counted(word: &str) -> bool {
    is_count(word) || COUNTED.has(word) || FILLERS.has(word)
}

pub(crate) fn is_total(words: &[String]) -> bool {
    let is_all = |word: &str| TOTAL.has(word) || OVERALL.has(word);
    words.iter().any(|word| is_all(word))
        && words.iter().any(|word| is_count(word))
        && words.iter().all(|word| is_all(word) || is_counted(word))
}

fn is_each(words: &[String]) -> bool {
    let is_part = |word: &String| {
        is_counted(word) || [&PER, &MEMBER, &MEMBERS].iter().any(|list| list.has(word))
    };
    let is_divided =
        words.iter().skip(1).any(|word| PER.has(word)) || words.contains(&"单件".into());
    counts(words) && is_divided && words.iter().all(|word| is_part(word) || word == "in")
}

fn is_members(words: &[String]) -> bool {
    counts(words)
        && MEMBERS
            .names(words, |word| is_count(word) || ["of", "d", "de", "di", "во"].contains(&word))
}

fn claim(words: &[String], is_one_of_two: bool) -> Option<Claim> {
    let is_short = words.len() <= 3 && !STOCK.has_any(words) && !NOT_A_PART.has_any(words);
    let has_of = words.iter().any(|word| word == "of" || word == "de");
    // `Part number` is a label.
    let is_number = words.len() == 1 || has_of;
    let is_bars = words == ["nos"]
        || (counts(words) && COUNTED.has_any(words)
            || has_of && COUNT.has(&words[0]) && words.len() > 2)
            && words.iter().all(|word| is_counted(word))
            && words != ["no", "bar"]
        || TOTAL.names(words, |word| word == "bars") && words.len() == 2;
    let claims = [
        (QUANTITY.names(words, is_filler), Claim::Plain),
        (QUANTITY.has_any(words) && is_short && !LENGTH.has_any(words), Claim::Qualified),
        (is_total(words), Claim::Total),
        (PIECES.names(words, is_filler), Claim::Pieces),
        (AMOUNT.names(words, is_filler), Claim::Amount),
        (NUMBER.names(words, is_filler) && is_number, Claim::Number),
        (is_each(words), Claim::Each),
        (is_bars && !words.iter().any(|word| Unit::named(word).is_some()), Claim::Bars),
        (is_members(words), Claim::Members),
        (DEMAND_LETTERS.names(words, is_filler) && is_one_of_two, Claim::Letter),
    ];
    claims.into_iter().find_map(|(holds, claim)| holds.then_some(claim))
}

/// `NB` is a pipe's nominal bore if it holds one, and otherwise a French number.
pub(crate) fn is_bore(name: &str, cell: Option<impl AsRef<str>>) -> bool {
    const BORES: [&str; 12] =
        ["15", "20", "25", "32", "40", "50", "65", "80", "100", "150", "200", "250"];
    name == "NB" && cell.is_some_and(|cell| BORES.contains(&cell.as_ref()))
}

pub(crate) fn choose(
    header: &mut Header,
    columns: &mut Columns,
    sample: &[String],
    is_text: impl Fn(usize) -> bool,
) {
    let is_one_of_two = header.words.iter().filter(|words| !words.is_empty()).count() == 2;
    let names = header.names;
    let is_english = header.words.iter().flatten().any(|word| word == "length");
    // `Units` and the Spanish `Nombre` count things only if they hold numbers.
    let claim = |at: usize, words: &[String]| {
        let has_other_meaning = UNIT.has_any(words) || NAME.has_any(words);
        let is_other =
            has_other_meaning && is_text(at) || is_english && is_bore(&names[at], sample.get(at));
        claim(words, is_one_of_two).filter(|_| !is_other)
    };
    let has_total = !header.free(|_, words| is_total(words)).is_empty();
    // A schedule counts the members, the pieces in each, and those in all.
    let is_factor = |words: &[String]| is_members(words) || has_total && is_each(words);
    let best = header.take_best(|at, words| Some((is_factor(words), claim(at, words)?)));
    let Some(((_, chosen), column)) = best else { return };
    columns.quantity = Some(column);
    columns.is_guess |= chosen != Claim::Plain;
    columns.is_quantity_vague = matches!(chosen, Claim::Amount | Claim::Number | Claim::Members);
    columns.quantity_rivals = header.free(|at, words| match claim(at, words) {
        _ if is_factor(words) => false,
        Some(Claim::Qualified | Claim::Total) if TOTAL.has_any(words) || is_total(words) => true,
        other => other == Some(chosen) || other == Some(Claim::Pieces),
    });
    if is_each(&header.words[column]) {
        columns.factor = header.take(|_, words| is_members(words));
        columns.is_guess |= columns.factor.is_some();
    } else if !has_total {
        columns.members = header.free(|_, words| is_members(words)).first().copied();
    }
}
