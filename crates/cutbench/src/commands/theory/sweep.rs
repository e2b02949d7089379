//! Measured effort against F(m, n), for instances with the same items and different bins.

use std::collections::BTreeMap;
use std::f64::consts::LN_10;
use std::path::Path;

use anyhow::{Result, ensure};
use cutbench_harness::{Case, Record};
use cutbench_report::chart::{Axis, Plot, Series, Svg};
use cutbench_report::internal::text_table;
use cutbench_theory::{ln_f, phi};
use serde::Serialize;

use super::{power_of_ten, write_figure};
use crate::execute::{Context, execute};
use crate::exit::Exit;
use crate::flags::{Format, SuiteFlags};
use crate::output::{print, print_json, warn};

/// The median effort of one variant on the instances of one shape.
#[derive(Serialize)]
struct Point<'a> {
    family: &'a str,
    items: u64,
    bins: u64,
    variant: &'a str,
    ln_f: f64,
    nodes: Option<u64>,
    work: u64,
    /// Whether half of the cases or more were stopped, so that the medians are too low.
    at_limit: bool,
}

impl Point<'_> {
    fn per_bin(&self) -> f64 {
        self.items as f64 / self.bins as f64
    }
}

pub fn run(context: &Context, suite: &str, out: Option<&Path>, format: Format) -> Result<Exit> {
    let flags = SuiteFlags { suites: vec![suite.to_owned()], ..SuiteFlags::default() };
    let mut code = Exit::Done;
    for (_, plan) in context.plans(&flags)? {
        let record = execute(&plan, &context.run_options(), None)?;
        code = code.max(Exit::of([&record]));
        let points = points(&record);
        ensure!(
            code != Exit::Done || !points.is_empty(),
            "no case has both a known optimum and its work"
        );
        for curves in points.chunk_by(|a, b| (a.family, a.items) == (b.family, b.items)) {
            match format {
                Format::Json => curves.iter().try_for_each(print_json)?,
                Format::Table => print(text(curves))?,
            }
            if let Some(folder) = out {
                let name = format!("sweep-{}-{}", curves[0].family, curves[0].items);
                write_figure(folder, &name, &figure(curves))?;
            }
        }
    }
    Ok(code)
}

/// By family, then items, rising items per bin, and variant.
fn points(record: &Record) -> Vec<Point<'_>> {
    let solved = record.cases.iter().filter(|case| case.is_solved());
    let optima: BTreeMap<usize, Option<u64>> = solved.map(|case| (case.index, case.bins)).collect();
    let (mut groups, mut left_out) = (BTreeMap::<_, Vec<&Case>>::new(), 0);
    for case in &record.cases {
        let optimum = case.optimum.or_else(|| *optima.get(&case.index)?);
        let Some(bins @ 1..) = optimum.filter(|_| case.work.is_some()) else {
            left_out += 1;
            continue;
        };
        let family = case.params.get("family").map_or("files", String::as_str);
        let place = record.header.variants.iter().position(|it| it.name == case.variant);
        groups.entry((family, case.items, std::cmp::Reverse(bins), place)).or_default().push(case);
    }
    if left_out > 0 {
        warn(format!(
            "{left_out} cases are left out: they lack a known optimum or a count of work"
        ));
    }
    let mut points = Vec::new();
    for ((family, items, bins, _), cases) in groups {
        let median = |counter: fn(&Case) -> Option<u64>| {
            let mut values: Vec<u64> = cases.iter().filter_map(|case| counter(case)).collect();
            values.sort_unstable();
            values.get(values.len() / 2).copied()
        };
        points.push(Point {
            family,
            items,
            bins: bins.0,
            variant: &cases[0].variant,
            ln_f: ln_f(items, bins.0 as f64),
            nodes: median(|case| case.nodes),
            work: median(|case| case.work).unwrap_or_default(),
            at_limit: 2 * cases.iter().filter(|case| !case.is_solved()).count() >= cases.len(),
        });
    }
    points
}

fn variants<'a>(points: &[Point<'a>]) -> Vec<&'a str> {
    points.iter().fold(Vec::new(), |mut names, point| {
        names.extend((!names.contains(&point.variant)).then_some(point.variant));
        names
    })
}

fn text(points: &[Point]) -> String {
    let (Point { family, items, .. }, variants) = (&points[0], variants(points));
    let header = ["n", "m/n", "F"].iter().chain(&variants).map(ToString::to_string).collect();
    let rows = points.chunk_by(|a, b| a.bins == b.bins).map(|shape| {
        let cell = |variant: &&str| {
            let point = shape.iter().find(|point| point.variant == *variant);
            point.map_or("-".into(), |point| {
                format!("{}{:.1e}", if point.at_limit { ">" } else { "" }, point.work)
            })
        };
        let (bins, per_bin) = (shape[0].bins.to_string(), format!("{:.2}", shape[0].per_bin()));
        let start = [bins, per_bin, power_of_ten(shape[0].ln_f / LN_10)];
        start.into_iter().chain(variants.iter().map(cell)).collect()
    });
    let table = text_table(&Vec::from_iter(std::iter::once(header).chain(rows)), 0);
    format!("{family}, m = {items}, Φ = {:.2}: median work\n{table}\n", phi(*items))
}

fn ends(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

fn figure(points: &[Point]) -> Svg {
    let Point { family, items, .. } = points[0];
    let (first, last) = (points[0].per_bin(), points[points.len() - 1].per_bin());
    let panel = |title: &str, y| {
        Plot::new(title, Axis::linear("items per bin, m / n"), y)
            .mark(phi(items), &format!("Φ = {:.2}", phi(items)))
    };
    let curve = (0..=100).map(|step| {
        let per_bin = first + (last - first) * f64::from(step) / 100.0;
        (per_bin, ln_f(items, items as f64 / per_bin) / LN_10)
    });
    // The room above the curves is for the label of Φ.
    let (low, high) = ends(curve.clone().map(|(_, log10)| log10));
    let y = Axis::linear("log₁₀ F(m, n)").range(low.floor(), (high + (high - low) / 8.0).ceil());
    let bound = panel(&format!("The paper's bound, m = {items}"), y);
    let (low, high) = ends(points.iter().map(|point| point.work.max(1) as f64));
    let y = Axis::log("median work").range(low / 1.5, 4.0 * high);
    let mut effort = panel(&format!("Measured effort on {family}"), y);
    let (variants, at) = (variants(points), |point: &Point| (point.per_bin(), point.work as f64));
    let of = |variant| points.iter().filter(move |point| point.variant == variant);
    for &variant in &variants {
        effort = effort.series(Series::line(variant, of(variant).map(at)));
    }
    for (place, &variant) in variants.iter().enumerate() {
        let marks = |at_limit| {
            let chosen = of(variant).filter(|point| point.at_limit == at_limit);
            Series::points("", chosen.map(at)).look(place)
        };
        effort = effort.series(marks(false)).series(marks(true).hollow());
    }
    if points.iter().any(|point| point.at_limit) {
        effort = effort.note("Hollow: stopped at the limit.");
    }
    let panels = [bound.series(Series::line("F(m, n)", curve)).to_svg(), effort.to_svg()];
    Svg::side_by_side(&format!("{family}, m = {items}"), panels)
}
