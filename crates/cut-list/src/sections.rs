//! Cross-sections as they are written in names: `SHS 50x50x4`, `IPE 200`, `Ø12`.

use crate::words::{BAR, GOODS, SECTION, SECTION_LETTER, fold, words};

/// Two sides that are both longer than this are those of a window or a panel, in millimetres.
const WIDEST: f64 = 300.0;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Section {
    /// Such as `shs`, or empty.
    pub shape: String,
    /// The sizes from the smallest, as text.
    pub sizes: String,
}

/// The first section that the text names. The part's own `length` is not one of its sizes.
pub(crate) fn section_in(text: &str, length: f64) -> Option<Section> {
    if !text.contains(char::is_numeric) {
        return None;
    }
    let text = fold(&text.replace(['Ø', 'ø', '⌀', '∅', 'Φ', 'φ', 'ϕ'], " dia"));
    let mut at = 0;
    while let Some(start) = text[at..].find(|c: char| c.is_ascii_digit()).map(|found| at + found) {
        let (mut sizes, rest) = sizes_at(&text[start..]);
        at = text.len() - rest.len();
        let before = text[..start].trim_end_matches([' ', '-', '.']);
        let word = &before[before.trim_end_matches(char::is_alphabetic).len()..];
        let is_round = sizes.len() == 1 && {
            let next = rest.trim_start().split(|c: char| !c.is_alphabetic()).next();
            let has_unit = !text[start..at].ends_with(|c: char| c.is_ascii_digit());
            let is_bar = is_bar_size(&(word.to_uppercase() + &text[start..at]), false);
            matches!(next, Some("dia" | "diameter" | "od" | "nb"))
                || has_unit && sizes[0] <= WIDEST && GOODS.has_any(&words(&text))
                || (is_bar || before.ends_with('#')) && BAR.has_any(&words(&text))
        };
        let word = if is_round { "dia" } else { word };
        let is_shape = SECTION.has(word) || sizes.len() > 1 && SECTION_LETTER.has(word);
        if let Some(own) = sizes.iter().rposition(|&size| size == length) {
            sizes.remove(own);
        }
        sizes.sort_by(f64::total_cmp);
        let is_code = rest.starts_with(char::is_alphanumeric) && !is_shape;
        if sizes.len() > usize::from(!is_shape) && (is_shape || sizes[0] <= WIDEST) && !is_code {
            let shape = if is_shape { word.to_owned() } else { String::new() };
            return Some(Section { shape, sizes: format!("{sizes:?}") });
        }
    }
    None
}

/// The numbers of `40 mm x 20 x 1,5` at the start of the text, and what follows them.
fn sizes_at(mut text: &str) -> (Vec<f64>, &str) {
    let mut sizes = Vec::new();
    loop {
        let in_number = |c: char| c.is_ascii_digit() || ".,/⁄-".contains(c);
        let end = text.find(|c| !in_number(c)).unwrap_or(text.len());
        let number = text[..end].trim_end_matches(|c: char| !c.is_ascii_digit());
        let value = number.replace(',', ".").parse::<cutbench_input::Length>();
        sizes.extend(value.map(|length| length.roughly()));
        let rest = &text[number.len()..];
        let without_unit = |unit| rest.trim_start().strip_prefix(unit);
        let rest =
            ["mm", "cm", "мм", "\"", "in"].into_iter().find_map(without_unit).unwrap_or(rest);
        match rest.trim_start().strip_prefix(['x', '×', '*', 'х']).map(str::trim_start) {
            Some(next) if next.starts_with(|c: char| c.is_ascii_digit()) => text = next,
            _ => return (sizes, rest),
        }
    }
}

/// Whether it is a reinforcing bar's size: `H16` or `T12`, or with `is_bare` also `16`.
pub(crate) fn is_bar_size(text: &str, is_bare: bool) -> bool {
    const DIAMETERS: [u32; 14] = [6, 8, 10, 12, 13, 14, 16, 18, 20, 22, 25, 28, 32, 40];
    let digits = text.strip_prefix(['H', 'T', 'Y', 'R', 'N', 'D', 'd', 'M', 'Ф', 'ф']);
    let digits = digits.or(is_bare.then_some(text)).unwrap_or_default();
    digits.trim().parse().is_ok_and(|diameter| DIAMETERS.contains(&diameter))
}
