//! What the name of one column says: its words, its unit and its claim to the lengths.

use cutbench_input::Unit;

use crate::counts::is_count;
use crate::words::*;

/// How well a name claims the lengths, from the surest down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum LengthClaim {
    Plain,
    /// Among unknown words, as in `Rail length`.
    Qualified,
    Size,
    /// Such as `Общая длина`, which may be a total.
    Overall,
    Width,
    Weight,
    /// The first axis, as nesting programs call it.
    Axis,
    /// Such as `Edge length`.
    Incidental,
}

pub(crate) fn is_filler(word: &str) -> bool {
    FILLERS.has(word) || Unit::named(word).is_some()
}

/// The words of a column's name. Brackets hold a unit or a remark, which seldom changes its meaning.
pub(crate) fn name_words(name: &str) -> Vec<String> {
    // `N°` numbers the rows, where `N` may count pieces.
    let name = name.replace(['°', 'º'], "o ");
    let (main, remark) = name.split_at(name.find(['(', '[', '（']).unwrap_or(name.len()));
    let matters = |word: &String| STOCK.has(word) || TOTAL.has(word) || INCIDENTAL.has(word);
    // `Maß` is a size and `Mass (kg)` a weight, but they are one word without their accents.
    let is_weight =
        words(&name).iter().any(|word| ["kg", "lb", "lbs", "t", "g"].contains(&&**word));
    let meant = |word: String| if is_weight && word == "mass" { "weight".into() } else { word };
    // The sign of a diameter is no letter, or one that means something else.
    let main = match main.trim().strip_prefix(['Ø', 'ø', '⌀', '∅', 'Φ', 'φ', 'Ф']) {
        Some(rest) if !rest.starts_with(char::is_alphabetic) => format!("diameter {rest}"),
        _ => main.to_owned(),
    };
    words(&main).into_iter().map(meant).chain(words(remark).into_iter().filter(matters)).collect()
}

pub(crate) fn length_claim(words: &[String]) -> Option<LengthClaim> {
    let is_spoiled = [&STOCK, &TOTAL, &NOT_A_PART].iter().any(|list| list.has_any(words));
    let is_short = words.iter().filter(|word| !is_filler(word)).count() <= 3 && words.len() <= 5;
    let is_length = LENGTH.has_any(words) && is_short && !is_spoiled;
    let claims = [
        (LENGTH.names(words, is_filler), LengthClaim::Plain),
        (is_length && INCIDENTAL.has_any(words), LengthClaim::Incidental),
        (is_length && OVERALL.has_any(words), LengthClaim::Overall),
        (is_length, LengthClaim::Qualified),
        (SIZE.names(words, is_filler), LengthClaim::Size),
        (WIDTH.names(words, is_filler), LengthClaim::Width),
        (WEIGHT.names(words, is_filler), LengthClaim::Weight),
        (is_axis(words, "x"), LengthClaim::Axis),
    ];
    claims.into_iter().find_map(|(holds, claim)| holds.then_some(claim))
}

fn is_axis(words: &[String], axis: &str) -> bool {
    words.first().is_some_and(|word| word == axis) && words[1..].iter().all(|word| is_filler(word))
}

/// Whether these words name the length of the stock.
pub(crate) fn names_stock_length(words: &[String]) -> bool {
    let is_length = LENGTH.has_any(words) || words == ["capacity"];
    is_length && (STOCK.has_any(words) || BAR.has_any(words)) && !TOTAL.has_any(words)
}

pub(crate) fn names_total_length(name: &str) -> bool {
    let words = words(name);
    let is_other = |word: &String| {
        is_count(word)
            || [&STOCK, &NOT_A_PART, &INCIDENTAL].iter().any(|list| list.has(word))
            || MEASURE.has(word) && !LENGTH.has(word)
    };
    let is_length =
        LENGTH.has_any(&words) || words.contains(&"l".into()) || unit_in_name(name).is_some();
    let is_total = (TOTAL.has_any(&words) || OVERALL.has_any(&words)) && is_length;
    is_total && !words.iter().any(is_other) || words == ["lfm"] || words == ["погонаж"]
}

/// The unit in a name such as `Length (mm)`, `length_in` or `Länge in m`.
pub(crate) fn unit_in_name(name: &str) -> Option<Unit> {
    let sign = name.trim_end_matches([')', ']', ' ']).rsplit(['(', '[', ' ']).next();
    let words = words(name);
    // Under `ft-in`, a number alone could be either.
    let named = Vec::from_iter(words.iter().filter_map(|word| Unit::named(word)));
    if named == [Unit::Foot, Unit::Inch] {
        return None;
    }
    // Before another word, `in` is a preposition.
    let mut units = words.iter().rev().enumerate().filter(|(at, word)| *at == 0 || *word != "in");
    sign.and_then(Unit::named).or_else(|| units.find_map(|(_, word)| Unit::named(word)))
}

/// A list with a length and a width cuts lengths, but other pairs leave it open.
pub(crate) fn rivals_length(chosen: LengthClaim, words: &[String]) -> bool {
    match (chosen, length_claim(words)) {
        (LengthClaim::Incidental, _) => true,
        (LengthClaim::Axis, _) if is_axis(words, "y") => true,
        // Feet and inches may stand in two columns.
        (_, None) => matches!(words, [word] if Unit::named(word) == Some(Unit::Inch)),
        (LengthClaim::Qualified, Some(LengthClaim::Size)) => true,
        (_, Some(LengthClaim::Axis)) => chosen > LengthClaim::Plain,
        (_, other) => other == Some(chosen),
    }
}
