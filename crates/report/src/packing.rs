//! Drawings of a packing. Their size follows the patterns shown, not the number of items.

pub(crate) mod data;
mod totals;

use cutbench_instances::{Bars, Pieces, Problem};
use cutbench_solver::Packing;

use crate::chart::svg::{CHARACTER, END, GRID, MIDDLE, MUTED};
use crate::chart::{Svg, wrap};
use crate::escape::plain;
use crate::number::counted;
use totals::Totals;

/// What is drawn unless all is asked for.
const MOST_PATTERNS: usize = 200;
const MOST_LENGTHS: usize = 24;
const BAR_CHARACTERS: usize = 40;
const LINE_WIDTH: usize = 100;

/// A valid packing, with equal bins drawn once.
pub struct Drawing<'a> {
    bins: Vec<Bars<'a>>,
    capacity: u64,
    show: Box<dyn Fn(u64) -> String + 'a>,
    problem: Option<&'a Problem>,
    is_whole: bool,
    /// Why the plan may be wrong.
    doubts: Vec<String>,
}

impl<'a> Drawing<'a> {
    /// `show` writes a length in the user's units. Unless `is_whole`, a large packing is cut short.
    pub fn new(
        packing: &Packing,
        capacity: u64,
        show: &'a dyn Fn(u64) -> String,
        is_whole: bool,
    ) -> Self {
        let bins = Bars::of(packing, capacity);
        Self { bins, capacity, show: Box::new(show), problem: None, is_whole, doubts: Vec::new() }
    }

    /// The same with a problem's units, kerf and part names.
    pub fn of(problem: &'a Problem, packing: &Packing, is_whole: bool) -> Self {
        let (bins, capacity) = (problem.cutting_plan(packing), problem.instance.capacity());
        let show = Box::new(|length| problem.in_file_units(length).to_string());
        Self {
            bins,
            capacity,
            show,
            problem: Some(problem),
            is_whole,
            doubts: problem.doubts(Some(packing)),
        }
    }

    /// The bars, pieces, length and waste of a cut list's plan, in a line.
    #[doc(hidden)]
    pub fn totals(&self) -> Option<String> {
        let bars = self.bins.iter().map(|bin| bin.count).sum();
        Some(Totals::of(self.problem?, bars)?.to_string())
    }

    fn warnings(&self) -> impl Iterator<Item = String> {
        self.doubts.iter().map(|doubt| format!("warning: {}", plain(doubt)))
    }

    /// Pictures one below another, as the materials of one cut list are shown.
    pub fn stacked(title: &str, pictures: &[Svg]) -> Svg {
        let mut whole = Svg::titled(title, pictures.iter().map(|p| p.width).fold(0.0, f64::max));
        for picture in pictures {
            let top = whole.height.ceil() + 8.0;
            whole.add(format_args!(r#"<g transform="translate(0 {top})">{picture}</g>"#));
            whole.height = top + picture.height;
        }
        whole
    }

    /// Such as `Capacity 2400 mm, kerf 3`.
    fn stock(&self) -> String {
        let unit = self.problem.and_then(|problem| problem.unit).map(|unit| format!(" {unit}"));
        let kerf = self.problem.and_then(Problem::kerf_width).map(|kerf| format!(", kerf {kerf}"));
        let rest: String = unit.into_iter().chain(kerf).collect();
        format!("Capacity {}{rest}", (self.show)(self.capacity))
    }

    /// The length of a piece, and its name if it has one.
    fn label(&self, pieces: &Pieces) -> String {
        match pieces.name {
            "" => (self.show)(pieces.length),
            name => format!("{} ({})", (self.show)(pieces.length), plain(name)),
        }
    }

    /// The bins to draw, and a sentence about any others.
    fn shown(&self) -> (&[Bars<'a>], Option<String>) {
        let most = if self.is_whole { usize::MAX } else { MOST_PATTERNS };
        let (shown, rest) = self.bins.split_at(most.min(self.bins.len()));
        let (bins, patterns) =
            (rest.iter().map(|bin| bin.count).sum::<u64>(), counted(rest.len(), "pattern"));
        (shown, (bins > 0).then(|| format!("and {bins} more bins in {patterns}; --all draws them")))
    }

    /// Where a load ends on a scale from 0 to `width`.
    fn scaled(&self, load: u64, width: f64) -> f64 {
        load as f64 / self.capacity as f64 * width
    }

    /// The left and right ends of a bin's pieces, with what those are that are one item.
    /// Items narrower than `least` are joined.
    fn pieces(
        &self,
        bin: &Bars<'a>,
        width: f64,
        least: f64,
    ) -> Vec<(f64, f64, Option<Pieces<'a>>)> {
        let mut pieces = Vec::new();
        let mut left = 0.0;
        for kind in &bin.pieces {
            let size = self.scaled(kind.length, width);
            if size < least {
                pieces.push((left, self.scaled(self.capacity - bin.free, width), None));
                break;
            }
            for _ in 0..kind.copies.min((width / least) as u64) {
                pieces.push((left, left + size, Some(*kind)));
                left += size;
            }
        }
        pieces
    }

    fn lengths(&self, bin: &Bars) -> String {
        let most = if self.is_whole { usize::MAX } else { MOST_LENGTHS };
        let word = |kind: &Pieces| match kind.copies {
            1 => self.label(kind),
            copies => format!("{copies}×{}", self.label(kind)),
        };
        let text = bin.pieces.iter().take(most).map(word).collect::<Vec<_>>().join(" ");
        match bin.pieces.iter().skip(most).map(|kind| kind.copies).sum::<u64>() {
            0 => text,
            more => format!("{text} and {more} more items"),
        }
    }

    /// A line for each pattern: how many bins, a bar to scale, the free room and the lengths.
    pub fn to_text(&self) -> String {
        let (bins, rest) = self.shown();
        let widest =
            |text: &dyn Fn(&Bars) -> String| bins.iter().map(|b| text(b).len()).fold(4, usize::max);
        let (counts, frees) =
            (widest(&|bin| bin.count.to_string()), widest(&|bin| (self.show)(bin.free)));
        let start = |count: &str, bar: &str, free: &str| {
            format!("{count:>counts$}  {bar:<BAR_CHARACTERS$}  {free:>frees$}  ")
        };
        let heading = start("Bins", &self.stock(), "Free");
        let indent = heading.chars().count();
        let mut lines = vec![heading + "Lengths"];
        for bin in bins {
            let mut bar = ['·'; BAR_CHARACTERS];
            let pieces = self.pieces(bin, BAR_CHARACTERS as f64, 1.0);
            for (&(left, right, length), shade) in pieces.iter().zip(['█', '▒'].into_iter().cycle())
            {
                let cells = bar.iter_mut().take(right.round() as usize).skip(left.round() as usize);
                cells.for_each(|cell| *cell = if length.is_some() { shade } else { '≡' });
            }
            let lengths = wrap(&self.lengths(bin), LINE_WIDTH.saturating_sub(indent).max(20));
            let start =
                start(&bin.count.to_string(), &String::from_iter(bar), &(self.show)(bin.free));
            lines.push(start + &lengths.join(&format!("\n{:indent$}", "")));
        }
        lines.extend(rest.into_iter().chain(self.warnings()));
        lines.join("\n")
    }

    /// The same as a picture.
    pub fn to_svg(&self, title: &str) -> Svg {
        const WIDTH: f64 = 640.0;
        const ROW: f64 = 24.0;
        const NARROWEST: f64 = 3.0;
        let (bins, rest) = self.shown();
        let margin = |text: String| 24.0 + CHARACTER * text.len().max(4) as f64;
        let left = margin(bins.iter().map(|bin| bin.count).max().unwrap_or(0).to_string());
        let right = bins.iter().map(|bin| margin((self.show)(bin.free))).fold(0.0, f64::max);
        let mut svg = Svg::titled(title, left + WIDTH + right);
        let (muted, end) = (format!(r#"fill="{MUTED}""#), svg.width - 10.0);
        let heading = svg.height + 22.0;
        svg.text((left - 10.0, heading), "Bins", &format!("{muted} {END}"));
        svg.text((left, heading), &self.stock(), &muted);
        svg.text((end, heading), "Free", &format!("{muted} {END}"));
        svg.height = heading + 8.0;
        for bin in bins {
            let (top, baseline) = (svg.height, svg.height + 15.0);
            svg.text((left - 10.0, baseline), &bin.count.to_string(), END);
            svg.text((end, baseline), &(self.show)(bin.free), END);
            svg.rectangle([left, top, WIDTH, ROW - 3.0], GRID, "");
            let fills = ["#0072b2", "#9ccfee"].into_iter().zip([r##"fill="#fff""##, ""]).cycle();
            let mut is_name_hidden = bin
                .pieces
                .iter()
                .any(|kind| !kind.name.is_empty() && self.scaled(kind.length, WIDTH) < NARROWEST);
            for ((from, to, piece), (fill, ink)) in
                self.pieces(bin, WIDTH, NARROWEST).into_iter().zip(fills)
            {
                let label = piece.map_or("small items".into(), |piece| self.label(&piece));
                let (fill, ink) = if piece.is_some() { (fill, ink) } else { ("#e69f00", "") };
                svg.rectangle([left + from, top, to - from, ROW - 3.0], fill, &label);
                let fits =
                    |text: &String| CHARACTER * text.chars().count() as f64 + 2.0 < to - from;
                is_name_hidden |= !fits(&label) && piece.is_some_and(|p| !p.name.is_empty());
                let length = piece.map(|piece| (self.show)(piece.length));
                if let Some(label) = [label].into_iter().chain(length).find(fits) {
                    let style = format!(r#"{MIDDLE} font-size="12" {ink}"#);
                    svg.text((left + (from + to) / 2.0, baseline), &label, &style);
                }
            }
            svg.height += ROW;
            // Paper has no tooltips.
            if is_name_hidden {
                for line in wrap(&self.lengths(bin), (WIDTH / CHARACTER) as usize) {
                    svg.text(
                        (left, svg.height + 10.0),
                        &line,
                        &format!(r#"font-size="12" {muted}"#),
                    );
                    svg.height += 17.0;
                }
            }
        }
        svg.note(&rest.unwrap_or_default());
        let totals = self.totals().map(|totals| format!("Total: {totals}"));
        self.warnings().chain(totals).for_each(|line| svg.note(&line));
        svg
    }
}
