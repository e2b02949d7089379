//! The steps of a proof, and their text as `docs/proof-format.md` defines it.

use std::fmt::{Display, Write};

use crate::node::{Cut, Node, Pattern};

/// A longer text is not kept, since the checker would refuse it.
const MOST_BYTES: usize = 200 << 20;

/// The whole text of a proof with these steps.
pub fn proof_text(bound: u64, steps: &str) -> String {
    format!("cutbench-proof 1\nneeds {bound}\n{steps}end\n")
}

/// What a proof calls the items of a run, and the first number that is free.
#[derive(Clone)]
pub struct Numbering {
    pub items: Vec<usize>,
    pub next: usize,
}

impl Numbering {
    /// The numbers of a proof about an instance of so many lengths.
    pub fn plain(types: usize) -> Self {
        Self { items: (1..=types).collect(), next: types + 1 }
    }
}

impl Node {
    /// Gives the items of a root these numbers.
    pub fn number(&mut self, numbering: &Numbering) {
        self.items.iter_mut().zip(&numbering.items).for_each(|(item, &at)| item.number = at);
        self.next_number = numbering.next;
    }
}

/// The steps of a search, or nothing if they are not written down.
#[derive(Default)]
pub struct Transcript(pub Option<String>);

impl Transcript {
    /// Appends a step that speaks of the node's items.
    pub fn write(&mut self, node: &Node, step: impl FnOnce() -> Step) {
        if let Some(text) = &mut self.0 {
            step().write(&Vec::from_iter(node.items.iter().map(|item| item.number)), text);
        }
        self.0.take_if(|text| text.len() > MOST_BYTES);
    }

    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, String::len)
    }

    pub fn truncate(&mut self, len: usize) {
        self.0.iter_mut().for_each(|text| text.truncate(len));
    }
}

/// Whole numbers that give each bin a worth.
#[derive(Clone, Debug, Default)]
pub struct Prices {
    /// One for each item.
    pub values: Vec<i64>,
    /// Cuts, each after its penalty.
    pub cuts: Vec<(i64, Cut)>,
    /// A multiplier for each `Count` above, from the root down.
    pub counts: Vec<i64>,
}

impl Prices {
    pub fn of_items(values: Vec<i64>) -> Self {
        Self { values, ..Self::default() }
    }
}

#[derive(Clone, Debug)]
pub enum Step {
    /// The most that a bin holds, and the items' values.
    Certificate(u64, Vec<u64>),
    /// A number of bins and their items, which dominate every other bin of the first.
    Fix(u64, Vec<usize>),
    Bound(Prices),
    /// The most that a bin is worth, and the prices.
    Keep(i64, Prices),
    /// Two items, and the number in the proof of the item that they become.
    Pair(usize, usize, usize),
    /// At most so many bins hold the set, or more do.
    Count(u64, Pattern),
}

impl Step {
    /// Appends its line. `numbers` has the number of each item in the proof.
    pub fn write(&self, numbers: &[usize], text: &mut String) {
        let mut line = Line { numbers, text };
        match self {
            Self::Certificate(most, values) => line
                .put(format_args!("certificate {most}"))
                .list(values.iter().copied().enumerate()),
            Self::Fix(count, items) => (items.iter())
                .fold(line.put(format_args!("fix {count}")), |line, &item| line.item(item)),
            Self::Bound(prices) => line.put("bound").prices(prices),
            Self::Keep(most, prices) => line.put(format_args!("keep {most}")).prices(prices),
            &Self::Pair(first, second, glued) => {
                line.put("pair").item(first).item(second).put(format_args!(" {glued}"))
            }
            Self::Count(most, set) => line.put(format_args!("count {most}")).list(set.clone()),
        };
        text.push('\n');
    }
}

struct Line<'a> {
    numbers: &'a [usize],
    text: &'a mut String,
}

impl Line<'_> {
    fn put(&mut self, words: impl Display) -> &mut Self {
        write!(self.text, "{words}").expect("a string takes any text");
        self
    }

    fn item(&mut self, index: usize) -> &mut Self {
        let number = self.numbers[index];
        self.put(format_args!(" {number}"))
    }

    fn list<T: Display + Default + PartialEq>(
        &mut self,
        entries: impl IntoIterator<Item = (usize, T)>,
    ) -> &mut Self {
        let entries = entries.into_iter().filter(|entry| entry.1 != T::default());
        let mut entries: Vec<_> =
            entries.map(|(item, value)| (self.numbers[item], value)).collect();
        entries.sort_by_key(|entry| entry.0);
        entries.iter().fold(self, |line, (item, value)| line.put(format_args!(" {item}:{value}")))
    }

    fn prices(&mut self, prices: &Prices) -> &mut Self {
        self.list(prices.values.iter().copied().enumerate());
        for (penalty, cut) in prices.cuts.iter().filter(|entry| entry.0 > 0) {
            self.put(format_args!(" ; cut {penalty} {}", cut.divisor)).list(cut.weights.clone());
        }
        let counts = (1..).zip(&prices.counts).filter(|entry| *entry.1 > 0);
        for (place, (depth, multiplier)) in counts.enumerate() {
            self.put(if place == 0 { " ; counts" } else { "" });
            self.put(format_args!(" {depth}:{multiplier}"));
        }
        self
    }
}
