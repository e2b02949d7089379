//! What the columns of a cut list mean.

use cutbench_input::ReadOptions;
use cutbench_input::Unit;
use cutbench_input::internal::lengths::{guess, looks_like_length};

use crate::counts;
use crate::names::{
    LengthClaim, length_claim, name_words, names_stock_length, names_total_length, rivals_length,
};
use crate::sections::section_in;
use crate::words::*;

/// The meaning of each column that has one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Columns {
    pub length: usize,
    pub quantity: Option<usize>,
    /// Whether the quantities' column has a name such as `Number`, which may mean anything.
    pub is_quantity_vague: bool,
    /// A column that the quantities are multiplied by.
    pub factor: Option<usize>,
    /// A number of members, which may or may not be part of the quantities.
    pub members: Option<usize>,
    /// Columns named like the length of all of a row's pieces.
    pub total_lengths: Vec<usize>,
    pub name: Option<usize>,
    pub materials: Vec<usize>,
    pub unit: Option<usize>,
    /// A column that turns rows on or off, and whether a yes turns them on.
    pub switch: Option<(usize, bool)>,
    pub stock_length: Option<usize>,
    /// Columns that could as well hold the lengths.
    pub length_rivals: Vec<usize>,
    /// Columns that could as well hold the quantities.
    pub quantity_rivals: Vec<usize>,
    /// Columns of free text, in which the word `total` means nothing.
    pub remarks: Vec<usize>,
    /// All columns that are not read.
    pub spare: Vec<usize>,
    /// Those of them that are neither labels nor remarks.
    pub unused: Vec<usize>,
    /// Columns with an empty header, as a merged cell leaves them. The first may number the rows.
    pub unnamed: Vec<usize>,
    /// Whether a column was taken for a name that could mean something else.
    pub is_guess: bool,
    /// A column that the user names and the list lacks.
    pub missing: Option<String>,
}

impl Columns {
    /// Takes the quantities from the product of these one or two columns, as the list shows them to be.
    pub fn count_by(&mut self, factors: &[usize]) {
        for list in [&mut self.spare, &mut self.unused] {
            list.extend(self.quantity.into_iter().chain(self.factor));
            list.retain(|column| !factors.contains(column));
        }
        self.unnamed.retain(|column| !factors.contains(column));
        self.name.take_if(|column| factors.contains(column));
        (self.quantity, self.factor) = (factors.first().copied(), factors.get(1).copied());
        (self.members, self.quantity_rivals, self.is_quantity_vague) = Default::default();
    }
}

/// A header whose columns are given their meanings one after another.
pub(crate) struct Header<'a> {
    pub names: &'a [String],
    pub words: Vec<Vec<String>>,
    is_taken: Vec<bool>,
    missing: Option<String>,
}

impl Header<'_> {
    pub fn free(&self, test: impl Fn(usize, &[String]) -> bool) -> Vec<usize> {
        let columns = 0..self.names.len();
        columns.filter(|&at| !self.is_taken[at] && test(at, &self.words[at])).collect()
    }

    pub fn take(&mut self, test: impl Fn(usize, &[String]) -> bool) -> Option<usize> {
        self.free(test).first().copied().inspect(|&column| self.is_taken[column] = true)
    }

    /// Takes the column with the best claim.
    pub fn take_best<C: Ord>(
        &mut self,
        claim: impl Fn(usize, &[String]) -> Option<C>,
    ) -> Option<(C, usize)> {
        let claims = self.free(|_, _| true).into_iter();
        let best = claims.filter_map(|at| Some((claim(at, &self.words[at])?, at))).min();
        best.inspect(|&(_, column)| self.is_taken[column] = true)
    }

    /// Takes the column that the user names, in full, without its unit or by its number.
    fn take_named(&mut self, wanted: &str) -> Option<usize> {
        let is_called = |at: usize| comparable(&self.names[at]) == comparable(wanted);
        let alike = self.free(|_, words| !words.is_empty() && words == name_words(wanted));
        let column = (self.free(|at, _| is_called(at)).first().copied())
            .or(alike.first().copied().filter(|_| alike.len() == 1))
            .or(wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1)));
        let column = self.take(|at, _| Some(at) == column);
        if column.is_none() && wanted != "none" {
            self.missing.get_or_insert_with(|| wanted.to_owned());
        }
        column
    }
}

/// The meanings of a header's columns, if one holds lengths. `sample` is the row below it.
pub(crate) fn choose(
    names: &[String],
    sample: &[String],
    options: &ReadOptions,
) -> Option<Columns> {
    let words = names.iter().map(|name| name_words(name)).collect();
    let mut header = Header { names, words, is_taken: vec![false; names.len()], missing: None };
    let mut named = |wanted: &Option<String>| header.take_named(wanted.as_ref()?);
    let length = named(&options.length_column);
    let name = named(&options.name_column);
    let (quantity, factor) = match options.quantity_column.as_deref() {
        Some(wanted) => {
            match wanted.split_once('*').filter(|_| !names.iter().any(|name| name == wanted)) {
                Some((a, b)) => (header.take_named(a.trim()), header.take_named(b.trim())),
                None => (header.take_named(wanted), None),
            }
        }
        None => (None, None),
    };
    let materials = options.material_columns.iter().filter_map(|name| header.take_named(name));
    let mut columns =
        Columns { quantity, factor, name, materials: materials.collect(), ..Columns::default() };
    let is_text = |at: usize| {
        sample.get(at).is_some_and(|cell| cell.contains(char::is_alphabetic))
            && !looks_like_length(&sample[at])
    };
    if options.quantity_column.is_none() {
        counts::choose(&mut header, &mut columns, sample, is_text);
    }
    let claim;
    (claim, columns.length) = match options.length_column {
        Some(_) => (None, length?),
        None => header.take_best(|_, words| length_claim(words)).map(|(c, at)| (Some(c), at))?,
    };
    // `Stock` alone may be a material, a length, or how many there are in store.
    let number = |at: usize| Some(guess(sample.get(at)?)?.roughly());
    let holds_bar =
        |at| number(at).zip(number(columns.length)).is_some_and(|(bar, part)| bar > part);
    columns.stock_length =
        header.take(|at, words| names_stock_length(words) || words == ["stock"] && holds_bar(at));
    let is_unit_cell = |at: usize| sample.get(at).is_some_and(|cell| Unit::named(cell).is_some());
    columns.unit = header
        .take(|_, words| UNIT.names(words, |w| OF_MEASURE.has(w) || LENGTH.has(w)))
        .or_else(|| header.take(|at, _| names[at].is_empty() && is_unit_cell(at)));
    let mut switch = |list: &Words| header.take(|_, words| list.names(words, |word| word == "is"));
    columns.switch =
        switch(&ENABLED).map(|at| (at, true)).or_else(|| Some((switch(&DISABLED)?, false)));
    if options.material_columns.is_empty() {
        // A specification that holds the part's own length is no stock.
        let length = sample.get(columns.length).and_then(|cell| guess(cell));
        let holds_section = |at: usize| {
            let section = |length| section_in(sample.get(at)?, length);
            section(0.0).is_some()
                && section(0.0) == section(length.map_or(0.0, |l| l.value.roughly()))
        };
        let is_material = |at: usize, words: &[String]| {
            MATERIAL.names(words, |word| KIND.has(word) || Unit::named(word).is_some())
                || words == ["cross", "section"]
                || SPECIFICATION.names(words, |word| KIND.has(word)) && holds_section(at)
                || words.contains(&"size".into())
                    && words.iter().any(|word| ["bar", "rebar", "type"].contains(&&**word))
                    && words.iter().all(|word| KIND.has(word))
                || words == ["stock"] && is_text(at) && yes_or_no(&sample[at]).is_none()
        };
        columns.materials = std::iter::from_fn(|| header.take(is_material)).collect();
    }
    if options.name_column.is_none() {
        choose_name(&mut header, &mut columns, is_text);
    }
    let is_harmless = |words: &[String]| {
        let is_label = |word: &String| [&IDENTIFIER, &NAME, &PART].iter().any(|l| l.has(word));
        words.iter().all(is_label) || REMARK.has_any(words)
    };
    columns.spare = header.free(|_, _| true);
    columns.total_lengths = header.free(|at, _| names_total_length(&names[at]));
    columns.remarks = header.free(|_, words| REMARK.has_any(words));
    columns.unused = header.free(|_, words| !is_harmless(words));
    columns.unnamed = header.free(|at, _| at > 0 && names[at].is_empty());
    if let Some(claim) = claim {
        columns.is_guess |= claim != LengthClaim::Plain;
        // Beside the length of a bar, a small `Size` is its diameter and `Mass` its weight.
        let is_slight = |at: usize| {
            names[at].eq_ignore_ascii_case("mass")
                || header.words[at] == ["size"]
                    && number(at)
                        .zip(number(columns.length))
                        .is_some_and(|(size, l)| 20.0 * size < l)
        };
        let is_rival = |&at: &usize| rivals_length(claim, &header.words[at]) && !is_slight(at);
        columns.length_rivals = columns.unused.iter().copied().filter(is_rival).collect();
    }
    Some(Columns { missing: header.missing, ..columns })
}

fn choose_name(header: &mut Header, columns: &mut Columns, is_text: impl Fn(usize) -> bool) {
    let is_label = |word: &str| PART.has(word) || IDENTIFIER.has(word);
    let rank = |at: usize, words: &[String]| {
        let is_description = words.iter().any(|word| word.starts_with("descr"));
        let ranks = [
            NAME.names(words, is_label) && !is_description,
            PART.names(words, |_| false) && is_text(at),
            NAME.names(words, is_label),
            PART.names(words, is_label),
            IDENTIFIER.names(words, |_| false),
        ];
        ranks.iter().position(|&holds| holds)
    };
    columns.name = header.take_best(rank).map(|(_, column)| column);
    if columns.name.is_none() {
        columns.name = header.take(|at, words| at == 0 && is_text(at) && !REMARK.has_any(words));
        columns.is_guess |= columns.name.is_some();
    }
}
