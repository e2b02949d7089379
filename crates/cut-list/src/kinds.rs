//! Columns that were not used, but in which rows seem to ask for different stock.

use std::collections::HashMap;

use cutbench_input::internal::caveats::Difference;
use cutbench_input::internal::lengths::guess;
use cutbench_input::{Part, Problem};

use crate::counts::is_bore;
use crate::entries::Entry;
use crate::grid::Grid;
use crate::layout::Layout;
use crate::names::{name_words, unit_in_name};
use crate::sections::{Section, is_bar_size, section_in};
use crate::words::*;

/// How a column shows a row's kind of stock.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    /// The whole cell is the kind.
    Cell,
    /// The cell is a name that holds a section.
    Section,
    /// The same, but only with its shape: a concrete `Beam 300x450` says nothing of its bars.
    Shape,
}

pub(crate) struct Kinds<'a> {
    grid: &'a Grid,
    layout: &'a Layout,
    columns: Vec<(usize, Sign)>,
}

impl<'a> Kinds<'a> {
    /// With `is_off`, the user has said that all rows are of one material.
    pub fn of(grid: &'a Grid, layout: &'a Layout, is_off: bool) -> Self {
        let open = layout.columns.spare.iter().chain(&layout.columns.name).filter(|_| !is_off);
        let columns = open.filter_map(|&at| Some((at, sign(grid, layout, at)?))).collect();
        Self { grid, layout, columns }
    }

    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// Tells the problem of these rows, whose lengths in it are those of `parts`, how they differ.
    pub fn tell(&self, rows: &[Entry], parts: &[Part], problem: &mut Problem) {
        let mut separating = self.layout.columns.materials.clone();
        for &(column, sign) in &self.columns {
            let cells = rows.iter().map(|entry| {
                let cell = self.grid.row_at(entry.line).map(|row| self.grid.text(row, column));
                (cell.unwrap_or_default(), entry.length.value.roughly())
            });
            let kinds = if sign == Sign::Cell { by_cell(cells) } else { by_section(cells, sign) };
            let named = kinds.iter().filter(|kind| !kind.is_empty());
            if named.clone().min() == named.max() {
                continue;
            }
            let row = |(kind, part): (&str, &Part)| Part::new(kind, part.length, part.quantity);
            let rows = kinds.into_iter().zip(parts).map(row).collect();
            let subject = self.layout.name_of(column);
            problem.caveats.differences.push(Difference { subject, rows });
            separating.push(column);
        }
        if !problem.caveats.differences.is_empty() {
            let flag =
                |&at: &usize| format!("--material-column {}", self.layout.argument_for(&[at]));
            problem.caveats.separating_flags =
                Vec::from_iter(separating.iter().map(flag)).join(" ");
        }
    }
}

fn sign(grid: &Grid, layout: &Layout, column: usize) -> Option<Sign> {
    let name = &layout.header[column];
    let words = name_words(name);
    let is_name = layout.columns.name == Some(column) || NAME.has_any(&words);
    let cells =
        || grid.rows().take(200).map(|row| grid.text(row, column)).filter(|c| !c.is_empty());
    let is_stock =
        STOCK_KIND.occurs_in(&words) || MATERIAL.occurs_in(&words) || is_bore(name, cells().next());
    // The mark of a cable is its make, where that of a part is its label.
    let is_make =
        words.len() == 2 && GOODS.has(&words[1]) && ["марка", "marca"].contains(&&*words[0]);
    let is_stock = is_stock || is_make;
    let is_identifier =
        |word: &String| IDENTIFIER.has(word) && !["de", "du", "la"].contains(&&**word);
    let is_number = words.iter().any(|word| is_identifier(word) || NUMBERING.has(word));
    let is_other =
        [&REMARK, &NOT_STOCK, &LENGTH, &QUANTITY].iter().any(|list| list.has_any(&words));
    if is_other || (is_number || NUMBERING.occurs_in(&words)) && !is_stock {
        return None;
    }
    let has_column = |letter: &str| layout.header.iter().any(|name| name_words(name) == [letter]);
    let is_side = match &words[..] {
        // Beside `A` and `C`, these are the legs of a bent bar.
        [letter] if letter == "b" || letter == "d" => !has_column("a") && !has_column("c"),
        [letter] => ["w", "h", "t"].contains(&&**letter),
        _ => false,
    };
    // `C-101` and `P12` are labels.
    let is_label = |cell: &str| {
        let rest = cell.trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
        rest.len() < cell.len()
            && rest.chars().all(char::is_alphabetic)
            && !SECTION.has(&fold(rest))
    };
    let is_type = TYPE.names(&words, |word| BAR.has(word) || KIND.has(word) || GOODS.has(word))
        || GOODS.names(&words, |_| false) && !is_name && !cells().all(is_label);
    // `Section` may be a part of the building.
    let is_place = words == ["section"] && !cells().any(|cell| cell.contains(char::is_numeric));
    if is_stock && !is_place || is_side || is_type && !is_name {
        return Some(Sign::Cell);
    } else if MEMBER.has_any(&words) {
        return Some(Sign::Shape);
    } else if is_name || PART.has_any(&words) {
        return Some(Sign::Section);
    }
    let is_bare = unit_in_name(name).is_some() && words.len() <= 2 && !MEASURE.has_any(&words);
    let is_substance = |cell: &&str| {
        let words = self::words(cell);
        words.len() <= 3 && SUBSTANCE.has_any(&words)
    };
    let is_kind = cells().all(|cell| is_bar_size(cell, is_bare))
        || 2 * cells().filter(is_substance).count() >= cells().count();
    Some(if is_kind { Sign::Cell } else { Sign::Section })
}

/// Each row's kind as it is first spelled. A blank stands for the kind above it.
fn by_cell<'a>(cells: impl Iterator<Item = (&'a str, f64)>) -> Vec<&'a str> {
    let (mut spellings, mut seen, mut above) = (HashMap::new(), HashMap::new(), "");
    let kind = |(cell, length): (&'a str, f64)| {
        if !cell.is_empty() && !is_ditto(cell) {
            let (number, whole) =
                seen.entry(cell).or_insert_with(|| (guess(cell), section_in(cell, 0.0)));
            let section = whole.as_ref().and_then(|_| section_in(cell, length));
            let key = match number {
                Some(number) if number.value.roughly() == length => return "",
                Some(number) => number.value.to_string(),
                // `40x40x1200` is the same stock as `40x40x900`.
                None if section != *whole => format!("{section:?}"),
                None => comparable(cell).replace(['×', '*', 'х'], "x").replace(' ', ""),
            };
            above = *spellings.entry(key).or_insert(cell);
        }
        above
    };
    cells.map(kind).collect()
}

/// Each row's section, as the first name that holds it.
fn by_section<'a>(cells: impl Iterator<Item = (&'a str, f64)>, sign: Sign) -> Vec<&'a str> {
    let is_plain = |section: &Section| sign == Sign::Section || !section.shape.is_empty();
    let found = |(cell, length)| Some((section_in(cell, length).filter(is_plain)?, cell));
    let sections = Vec::from_iter(cells.map(found));
    // A name that leaves the shape out means the one that goes with its sizes elsewhere.
    let mut shapes = HashMap::new();
    for (section, _) in sections.iter().flatten().filter(|it| !it.0.shape.is_empty()) {
        shapes.entry(&section.sizes).or_insert(&section.shape);
    }
    let mut spellings = HashMap::new();
    let mut kinds = Vec::new();
    for found in &sections {
        kinds.push(found.as_ref().map_or("", |(Section { shape, sizes }, cell)| {
            let shape = shapes.get(sizes).filter(|_| shape.is_empty()).unwrap_or(&shape).as_str();
            *spellings.entry((shape, sizes)).or_insert(*cell)
        }));
    }
    kinds
}
