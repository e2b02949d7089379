//! Heat maps: of the grid, and of where cuts pay.

use super::{Figure, Gallery};
use crate::ablation::{Contrast, SMALL_CHANGE, Study};
use crate::chart::{HeatMap, Svg, Tile, blend};
use crate::classes::{FfdClass, Hardness, natural_order};
use crate::matrix::{ResultMatrix, VariantRuns};
use crate::metric::Measure;
use crate::number::{count, counted, mean_count, ratio};
use crate::pair::Factor;
use crate::provenance::{self, capitalised};

const PALE: [u8; 3] = [240, 243, 246];
const BLUE: [u8; 3] = [8, 69, 128];
const GREY: [u8; 3] = [170, 176, 184];
const ORANGE: [u8; 3] = [190, 80, 0];
/// For each of [`Hardness::ALL`].
const HARDNESS_COLOURS: [[u8; 3]; 4] = [PALE, [240, 180, 80], [140, 45, 4], GREY];
const FACTOR_COLOURS: [(&str, [u8; 3]); 3] =
    [("pays (10)", BLUE), ("no effect (1)", PALE), ("costs (0.1)", ORANGE)];
/// A map with more tiles than this could not be read.
const MOST_TILES: usize = 5000;

/// Classes laid out with a row for each range of lengths and a column for each number of items.
struct Grid {
    classes: Vec<(usize, usize, FfdClass)>,
    rows: Vec<String>,
    columns: Vec<String>,
}

impl Grid {
    fn new(matrix: &ResultMatrix) -> Option<Self> {
        let classes = FfdClass::all(matrix);
        let has_one_capacity =
            classes.windows(2).all(|w| w[0].group.values[3] == w[1].group.values[3]);
        let row_label = |class: &FfdClass| match class.group.values.as_slice() {
            [low, high, _, capacity] if !has_one_capacity => format!("{low}–{high}, L {capacity}"),
            values => values[..2].join("–"),
        };
        let mut columns: Vec<String> = classes.iter().map(|c| c.group.values[2].clone()).collect();
        columns.sort_by(|a, b| natural_order(a, b));
        columns.dedup();
        let mut rows: Vec<String> = Vec::new();
        let mut place = |class: FfdClass| {
            let label = row_label(&class);
            let row = rows.iter().position(|known| *known == label).unwrap_or_else(|| {
                rows.push(label);
                rows.len() - 1
            });
            (row, columns.iter().take_while(|m| **m != class.group.values[2]).count(), class)
        };
        let is_readable = (2..=MOST_TILES).contains(&classes.len());
        let classes = is_readable.then(|| classes.into_iter().map(&mut place).collect())?;
        Some(Self { classes, rows, columns })
    }

    fn draw(
        &self,
        title: String,
        legend: Vec<(&str, [u8; 3])>,
        note: String,
        tile: impl Fn(&FfdClass) -> Tile,
    ) -> Svg {
        let tiles = self.classes.iter().map(|(row, column, class)| (*row, *column, tile(class)));
        let rows = ("Lengths as shares of the capacity, v1–v2", self.rows.clone());
        let rows = if self.rows.len() < 14 { ("v1–v2", rows.1) } else { rows };
        let columns = ("Items, m", self.columns.clone());
        HeatMap { title, columns, rows, tiles: tiles.collect(), legend, note }.to_svg()
    }
}

fn whole_percent(part: f64, class: &FfdClass) -> f64 {
    (100.0 * part / class.group.rows.len() as f64 + 1e-9).floor()
}

/// How first fit decreasing fares on each class, and each variant's solved share of it.
pub(crate) fn grid(matrix: &ResultMatrix) -> Vec<Gallery> {
    let Some(grid) = Grid::new(matrix) else { return Vec::new() };
    let suite = matrix.suite();
    let legend = Hardness::ALL.iter().map(|kind| kind.name()).zip(HARDNESS_COLOURS).collect();
    let note = "The percentage of each class on which first fit decreasing is proved optimal. \
                With +, some instances are open.";
    let hardness =
        grid.draw(format!("First fit decreasing: {suite}"), legend, note.into(), |class| Tile {
            text: format!(
                "{}{}",
                whole_percent(class.optimal as f64, class),
                if class.open > 0 { "+" } else { "" }
            ),
            colour: HARDNESS_COLOURS[class.hardness as usize],
            tip: format!(
                "optimal on {} of {}, {} open",
                class.optimal,
                class.group.rows.len(),
                class.open
            ),
        });
    let solved = |variant: &VariantRuns| {
        let legend = vec![("all solved", PALE), ("half", blend(BLUE, PALE, 0.5)), ("none", BLUE)];
        let limits = capitalised(&provenance::limits(variant.header));
        let note = format!("The percentage of each class proved optimal. {limits}.");
        let svg =
            grid.draw(format!("Solved by {}: {suite}", variant.legend()), legend, note, |class| {
                let (solved, size) =
                    (variant.subset(&class.group.rows).mean_solved(), class.group.rows.len());
                let colour = blend(BLUE, PALE, solved / size as f64);
                Tile {
                    text: whole_percent(solved, class).to_string(),
                    colour,
                    tip: format!("{} of {size}", mean_count(solved)),
                }
            });
        Figure::new(&[suite, "heat", variant.name], variant.name, svg)
    };
    let hardness = Figure::new(&[suite, "ffd"], "FFD", hardness);
    vec![Gallery::new("ffd", [hardness]), Gallery::new("heat", matrix.sound().map(solved))]
}

pub(crate) fn ablation(study: &Study, group_by: &[String], measure: Measure) -> Gallery {
    let (suite, full) = (study.matrix.suite(), study.full.name);
    let effects = study.by_class(group_by, measure);
    let mut tiles = Vec::new();
    for (row, effect) in effects.iter().enumerate() {
        let tile = |(column, &factor)| (row, column, factor_tile(factor, effect.rows.len()));
        tiles.extend(effect.factors.iter().enumerate().map(tile));
    }
    let mut legend = FACTOR_COLOURS.to_vec();
    if effects.iter().flat_map(|effect| &effect.factors).any(Option::is_none) {
        legend.push(("no data", GREY));
    }
    let is_readable = (1..=MOST_TILES).contains(&tiles.len());
    let map = HeatMap {
        title: format!("Where the cuts of {full} pay: {suite}"),
        columns: ("Cut left out", study.cuts.iter().map(|cut| cut.name.to_owned()).collect()),
        rows: ("Class", effects.into_iter().map(|effect| effect.label).collect()),
        tiles,
        legend,
        note: format!(
            "The {} without the cut, as a multiple of {full}'s. A factor with ? may be chance. \
             Where nothing was solved with or without the cut, there is no data.",
            measure.word()
        ),
    };
    let classes = is_readable.then(|| Figure::new(&[suite, "ablation", full], full, map.to_svg()));
    Gallery::new("ablation", classes.into_iter().chain(cut_pairs(study, measure)))
}

fn cut_pairs(study: &Study, measure: Measure) -> Option<Figure> {
    let (suite, full, pairs) = (study.matrix.suite(), study.full.name, study.pairs(measure));
    let tile = |factor| factor_tile(factor, study.full.instances());
    let mut tiles = Vec::new();
    for (place, cut) in study.cuts.iter().enumerate() {
        tiles.push((place, place, tile(Contrast::new(study.full, cut.without).factor(measure))));
    }
    for pair in &pairs {
        let mut tile = tile(pair.both);
        if pair.covers() {
            tile.text = format!("{}*", tile.text.trim_end_matches('?'));
        }
        tiles.push((pair.cuts[1], pair.cuts[0], tile));
    }
    let names = Vec::from_iter(study.cuts.iter().map(|cut| cut.name.to_owned()));
    let map = HeatMap {
        title: format!("Two cuts of {full} left out: {suite}"),
        columns: ("First cut", names.clone()),
        rows: ("Second cut", names),
        tiles,
        legend: FACTOR_COLOURS.to_vec(),
        note: format!(
            "The {} without both cuts, as a multiple of {full}'s. The diagonal leaves out one. A \
             factor with ? may be chance, and * marks cuts that cover for each other.",
            measure.word()
        ),
    };
    let figure =
        || Figure::new(&[suite, "ablation-pairs", full], format!("{full}, pairs"), map.to_svg());
    (!pairs.is_empty()).then(figure)
}

fn factor_tile(factor: Option<Factor>, instances: usize) -> Tile {
    let mut tip = counted(instances, "instance");
    let Some(Factor { value, interval }) = factor else {
        return Tile { text: "–".into(), colour: GREY, tip: tip + ", none solved: no data" };
    };
    let mut text = if value < 9.995 { format!("{value:.2}") } else { count(value) };
    if let Some((low, high)) = interval {
        tip += &format!(", 95% interval {}–{}", ratio(low), ratio(high));
    }
    let is_sure = factor.is_some_and(|f| f.is_surely_above_one() || f.is_surely_below_one());
    text += if is_sure || (value - 1.0).abs() < SMALL_CHANGE { "" } else { "?" };
    let colour = blend(PALE, if value > 1.0 { BLUE } else { ORANGE }, value.log10().abs().sqrt());
    Tile { text, colour, tip }
}
