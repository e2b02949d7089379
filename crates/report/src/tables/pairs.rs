//! Pairs of variants, runs or commits, with tests.

use cutbench_harness::statistics::{FEWEST_FOR_INTERVAL, holm};

use super::cells::{
    CHARGES, MEANS, Show, add_interval, add_unverified, explained, instances_cell, mean_cell,
    solved_cell,
};
use crate::grouping::Class;
use crate::matrix::{ResultMatrix, VariantRuns, are_interleaved, best_shares, clock_mismatch};
use crate::metric::Measure;
use crate::number::{counted, p_value, ratio};
use crate::pair::{Factor, Measured, Pair, SIGNIFICANCE, Score};
use crate::provenance;
use crate::table::{Cell, Row, Table};

/// Which of a pair's names its rows show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Names {
    /// The title says it.
    Neither,
    /// Both sides are the same variant.
    One,
    Both,
}

impl Names {
    pub fn add(self, row: &mut Row, pair: &Pair) {
        let (a, b) = match self {
            Self::Neither => ("", ""),
            Self::One => ("Variant", ""),
            Self::Both => ("A", "B"),
        };
        row.section("Suite", "suite", &pair.b.header.suite);
        row.section(a, "a_variant", pair.a.name).section(b, "b_variant", pair.b.name);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Better,
    Worse,
    Same,
    Unclear,
    Mixed,
    TradeOff,
    NoData,
    NotInterleaved,
    LimitsDiffer,
}

impl Verdict {
    /// Its words in the table, and what they mean where that needs saying.
    fn text(self) -> (&'static str, &'static str) {
        match self {
            Self::Better => ("B better", ""),
            Self::Worse => ("B worse", ""),
            Self::Same => ("same", ""),
            Self::Unclear => ("unclear", ""),
            Self::Mixed => (
                "mixed",
                " Mixed: the test favours one side, but the other side's wins are so large that \
                 the ratio does not.",
            ),
            Self::TradeOff => ("trade-off", " Trade-off: the side that costs less solves fewer."),
            Self::NoData => ("no data", " No data: neither side solved an instance."),
            Self::NotInterleaved => ("not interleaved", ""),
            Self::LimitsDiffer => ("limits differ", ""),
        }
    }
}

/// One row, before its p-value is corrected.
struct Test<'a> {
    pair: Pair<'a>,
    /// Nothing stands for the instances solved.
    measure: Option<Measure<'a>>,
    /// A, B and the virtual best.
    values: [Cell; 3],
    factor: Option<Factor>,
    score: Option<Score>,
    /// Why the two sides cannot be tested, if that is so.
    obstacle: Option<Verdict>,
}

impl<'a> Test<'a> {
    /// A row for the instances solved and for each measure that the two sides can be compared in.
    fn all<'m>(pair: Pair<'a>, measures: impl Iterator<Item = &'m Measured<'a>>) -> Vec<Self>
    where
        'a: 'm,
    {
        let (Pair { a, b, .. }, instances) = (pair, pair.instances());
        let best = best_shares([a, b]).iter().fold(0.0, |sum, share| sum + share);
        let solved = |side| solved_cell(side, Show::Count);
        let mut tests = vec![Self {
            pair,
            measure: None,
            values: [solved(a), solved(b), instances_cell(best, instances, Show::Count)],
            factor: None,
            score: (a.is_sound() && b.is_sound()).then(|| pair.solved()),
            obstacle: obstacle(&pair, None),
        }];
        for measured in measures {
            let (measure, [first, second]) = (measured.charges.measure, measured.means());
            let least = measured.charges.least([a, b]).and_then(|all| measure.scale().mean(all));
            let values = [(first, a.mean_solved()), (second, b.mean_solved()), (least, best)];
            let obstacle = obstacle(&pair, Some(measure));
            // An interval would be a verdict by other means.
            let interval = |factor: Factor| factor.interval.filter(|_| obstacle.is_none());
            tests.push(Self {
                pair,
                measure: Some(measure),
                values: values.map(|(mean, n)| mean_cell(measure, mean, n < instances as f64)),
                factor: measured.factor().map(|f| Factor { interval: interval(f), ..f }),
                score: Some(measured.score()),
                obstacle,
            });
        }
        tests
    }

    fn p(&self) -> Option<f64> {
        self.score.filter(|_| self.obstacle.is_none()).map(|score| score.p)
    }

    /// A side is better only if the corrected test and the ratio's interval both say so.
    fn verdict(&self, corrected: Option<f64>) -> Verdict {
        let Some((score, p)) = self.score.zip(corrected) else {
            return self.obstacle.unwrap_or(Verdict::Unclear);
        };
        let agrees = self.factor.is_none_or(|factor| {
            let (low, high) = factor.interval.unwrap_or((factor.value, factor.value));
            if score.favours_b { high <= 1.0 } else { low >= 1.0 }
        });
        let solves = self.pair.solved();
        match score.favours_b {
            _ if score.wins + score.losses == 0 => Verdict::Same,
            _ if p >= SIGNIFICANCE => Verdict::Unclear,
            _ if !agrees => Verdict::Mixed,
            _ if solves.p < SIGNIFICANCE && solves.favours_b != score.favours_b => {
                Verdict::TradeOff
            }
            true => Verdict::Better,
            false => Verdict::Worse,
        }
    }

    fn add_to(&self, row: &mut Row, corrected: Option<f64>) {
        let (pair, score) = (&self.pair, self.score);
        let count = |get: fn(Score) -> usize| Cell::whole(score.map(|score| get(score) as u64));
        let tally = score.map(|score| format!("{}/{}/{}", score.wins, score.ties, score.losses));
        let quotient = self.factor.map_or(Cell::empty(), |f| Cell::real(Some(f.value), ratio));
        let (verdict, fault) = (self.verdict(corrected), fault(pair));
        let is = |wanted| verdict == wanted && fault.is_none();
        let [a, b, best] = self.values.clone();
        let lead = pair.b.mean_solved() - pair.a.mean_solved();
        row.name("Measure", "measure", self.measure.map_or("solved", Measure::word))
            .field("instances", Cell::count(pair.instances()))
            .field("a_seeds", Cell::count(pair.a.seeds()))
            .field("b_seeds", Cell::count(pair.b.seeds()))
            .number(("Value", "A"), "a", a.best_if(is(Verdict::Worse) && lead <= 0.0))
            .number(("Value", "B"), "b", b.best_if(is(Verdict::Better) && lead >= 0.0))
            .number(("Value", "Best"), "virtual_best", best)
            .number(("", "B/A"), "ratio", quotient);
        add_interval(row, "", "ratio", self.factor);
        row.number(("", "W/T/L"), "", tally.map_or(Cell::missing(), Cell::text))
            .field("wins", count(|score| score.wins))
            .field("ties", count(|score| score.ties))
            .field("losses", count(|score| score.losses))
            .field("p_uncorrected", Cell::real(self.p(), p_value))
            .number(("", "p"), "p", Cell::real(corrected, p_value))
            .words("Verdict", "verdict", fault.unwrap_or_else(|| Cell::text(verdict.text().0)));
        for (prefix, side) in [("a_", pair.a), ("b_", pair.b)] {
            add_unverified(row, &format!("{prefix}unverified"), side);
            provenance::add_fields(row, prefix, side.header);
        }
    }
}

fn obstacle(pair: &Pair, measure: Option<Measure>) -> Option<Verdict> {
    let (a, b) = (pair.a.header, pair.b.header);
    let either = |holds: fn(&VariantRuns) -> bool| pair.sides().into_iter().any(holds);
    // Under a time limit, a faster machine solves more.
    let hangs_on_machine = either(|e| e.met_the_clock()) && clock_mismatch(a, b).is_some();
    if measure.is_some() && !either(|side| side.solved() > 0) {
        Some(Verdict::NoData)
    } else if a.limits != b.limits && either(|side| !side.solved_all()) {
        Some(Verdict::LimitsDiffer)
    } else if hangs_on_machine || measure.is_some_and(Measure::is_time) && !are_interleaved(a, b) {
        Some(Verdict::NotInterleaved)
    } else {
        None
    }
}

/// Whether the two sides were measured alike enough for an interval.
pub(super) fn is_testable(pair: &Pair, measure: Measure) -> bool {
    obstacle(pair, Some(measure)).is_none()
}

/// What stands in place of a verdict where a side gave a wrong answer or none.
fn fault(pair: &Pair) -> Option<Cell> {
    let fault = |is_fine: fn(&VariantRuns) -> bool, word: &str| {
        let sides = match (is_fine(pair.a), is_fine(pair.b)) {
            (true, true) => return None,
            (false, true) => "A",
            (true, false) => "B",
            (false, false) => "both",
        };
        Some(Cell::text(format!("{word} in {sides}")).alarm_if(true))
    };
    fault(|side| side.is_sound(), "WRONG").or_else(|| fault(|side| side.is_faultless(), "ERROR"))
}

pub(crate) fn pairs<'a>(
    pairs: &[Pair<'a>],
    measures: &[Measure<'a>],
    names: Names,
    origin: &str,
) -> Table {
    tested(pairs, measures, origin, |row, place| names.add(row, &pairs[place]))
}

/// The same within each class of each pair's matrix. The correction is over all of them.
pub(crate) fn pairs_by_class(
    pairs: &[(&ResultMatrix, Pair)],
    keys: &[String],
    measures: &[Measure],
    names: Names,
    origin: &str,
) -> Table {
    let mut parts = Vec::new();
    for (matrix, pair) in pairs {
        let place = |side: &VariantRuns| pair.among.iter().position(|one| std::ptr::eq(one, side));
        let [Some(a), Some(b)] = pair.sides().map(place) else { continue };
        for class in Class::all(matrix, keys) {
            let among = Vec::from_iter(pair.among.iter().map(|variant| class.runs_of(variant)));
            parts.push((class, among, a, b));
        }
    }
    let pairs = parts.iter().map(|(_, among, a, b)| Pair { a: &among[*a], b: &among[*b], among });
    let pairs = Vec::from_iter(pairs);
    tested(&pairs, measures, origin, |row, place| {
        names.add(row, &pairs[place]);
        parts[place].0.add_to(row, true);
    })
}

/// `name` starts each row of the pair at a place.
fn tested<'a>(
    pairs: &[Pair<'a>],
    measures: &[Measure<'a>],
    origin: &str,
    name: impl Fn(&mut Row, usize),
) -> Table {
    let measured = Vec::from_iter(measures.iter().map(|&of| Pair::measure_all(pairs, of)));
    let of_pair = |place: usize| Test::all(pairs[place], measured.iter().flat_map(|m| &m[place]));
    let placed = |place| of_pair(place).into_iter().map(move |test| (place, test));
    let (places, tests): (Vec<usize>, Vec<Test>) = (0..pairs.len()).flat_map(placed).unzip();
    let mut corrected = holm(&Vec::from_iter(tests.iter().filter_map(Test::p))).into_iter();
    let with_p = |test: Test<'a>| {
        let p = test.p().and_then(|_| corrected.next());
        (test, p)
    };
    let tests = Vec::from_iter(tests.into_iter().map(with_p));
    let [notes, details] = caption(&tests);
    let sides = pairs.iter().flat_map(Pair::sides);
    let mut table = explained(sides, "pairs", "Variants in pairs", [&notes, &details]);
    table.origin = origin.to_owned();
    for ((test, p), place) in tests.iter().zip(places) {
        let mut row = table.row();
        name(&mut row, place);
        test.add_to(&mut row, *p);
    }
    table
}

fn caption(tests: &[(Test, Option<f64>)]) -> [String; 2] {
    let any = |holds: &dyn Fn(&Test) -> bool| tests.iter().any(|(test, _)| holds(test));
    let notes = format!(
        "{MEANS} W/T/L counts the instances that B wins, ties and loses, and p is Holm-corrected \
         for {}.",
        counted(tests.iter().filter(|(_, p)| p.is_some()).count(), "test")
    );
    let mut details = format!(
        "{CHARGES} Best takes the better side on each instance. A side is better if p is below \
         0.05 and the interval agrees."
    );
    if any(&|test| test.measure.is_some_and(Measure::is_time)) {
        details += " Times within 10% tie.";
    }
    if any(&|t| t.obstacle.is_none() && t.factor.is_some_and(|f| f.interval.is_none())) {
        details += &format!(" An interval needs {FEWEST_FOR_INTERVAL} instances that differ.");
    }
    for verdict in [Verdict::Mixed, Verdict::TradeOff, Verdict::NoData] {
        if tests.iter().any(|(test, p)| test.verdict(*p) == verdict) {
            details += verdict.text().1;
        }
    }
    [notes, details]
}
