//! `cutbench theory`

mod sweep;

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, ensure};
use clap::Args;
use cutbench_harness::parse_count;
use cutbench_report::chart::{Axis, Plot, Series, Svg};
use cutbench_solver::MAX_ITEMS;
use cutbench_theory::{MAX_DIGITS, Shape, fitted_beta, hardest_bins, ln_f, phi};
use serde::Serialize;

use crate::execute::Context;
use crate::exit::Exit;
use crate::files::write_file;
use crate::flags::Format;
use crate::output::{print, print_json, tell};

/// The β that Kartak and Kartak (2011) read off their Figure 1, and the last m of that figure.
const PAPER_BETA: f64 = 0.98;
const FIGURE_ITEMS: u64 = 1000;

#[derive(Args)]
pub struct Theory {
    /// The number of items, m
    #[arg(long, value_name = "M", value_parser = parse_count, allow_negative_numbers = true)]
    #[arg(required_unless_present_any = ["sweep", "out"])]
    items: Option<u64>,
    /// The number of bins, n, for S(m, n) and F(m, n)
    #[arg(long, value_name = "N", value_parser = parse_count, allow_negative_numbers = true)]
    #[arg(requires = "items")]
    bins: Option<u64>,
    /// Run a suite that sweeps the items per bin, and set the effort beside F
    #[arg(long, value_name = "SUITE", num_args = 0..=1, default_missing_value = "sweep")]
    #[arg(conflicts_with = "items")]
    sweep: Option<String>,
    /// Draw Figure 1 of Kartak and Kartak (2011), or else the sweep, as SVG files in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Text, or JSON
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Serialize)]
struct Facts {
    items: u64,
    phi: f64,
    hardest_bins: u64,
    fitted_beta: f64,
    paper_beta: f64,
    #[serde(flatten)]
    bounds: Option<Bounds>,
}

#[derive(Serialize)]
struct Bounds {
    bins: u64,
    s_bound: Option<String>,
    log10_s: f64,
    ln_f: f64,
}

impl Theory {
    pub fn run(self, context: &Context) -> Result<Exit> {
        if let Some(suite) = &self.sweep {
            return sweep::run(context, suite, self.out.as_deref(), self.format);
        }
        if let Some(items) = self.items {
            let facts = Facts::new(items, self.bins)?;
            match self.format {
                Format::Json => print_json(&facts)?,
                Format::Table => print(facts.text())?,
            }
        }
        self.out
            .map_or(Ok(()), |folder| write_figure(&folder, "phi", &figure_one()))
            .map(|()| Exit::Done)
    }
}

impl Facts {
    fn new(items: u64, bins: Option<u64>) -> Result<Self> {
        ensure!((1..=MAX_ITEMS).contains(&items), "--items must be between 1 and {MAX_ITEMS}");
        let bounds = |bins| {
            let shape = Shape::new(items, bins)
                .with_context(|| format!("--bins must be between 1 and the {items} items"))?;
            let s_bound = shape.s_bound().map(|bound| bound.to_string());
            let ln_f = ln_f(items, bins as f64);
            anyhow::Ok(Bounds { bins, s_bound, log10_s: shape.log10_s(), ln_f })
        };
        Ok(Self {
            items,
            phi: phi(items),
            hardest_bins: hardest_bins(items),
            fitted_beta: fitted_beta(2..=FIGURE_ITEMS),
            paper_beta: PAPER_BETA,
            bounds: bins.map(bounds).transpose()?,
        })
    }

    fn text(&self) -> String {
        let Self { items, phi, hardest_bins, fitted_beta, .. } = self;
        let mut text = format!(
            "Φ({items}) = {phi:.5} items per bin\n\
             hardest whole number of bins: {hardest_bins}\n\
             Φ(m) ≈ β ln m: β = {fitted_beta:.3} fitted over m = 2..{FIGURE_ITEMS}, \
             {PAPER_BETA} in the paper"
        );
        if let Some(Bounds { bins, s_bound, log10_s, ln_f }) = &self.bounds {
            let s = s_bound.as_ref().map_or_else(
                || format!("≈ {} (over {MAX_DIGITS} digits)", power_of_ten(*log10_s)),
                |digits| format!("= {digits}"),
            );
            text += &format!("\nln F({items}, {bins}) = {ln_f:.5}\n⌊S({items}, {bins})⌋ {s}");
        }
        text
    }
}

/// Ten to this power, as in `1.3e49`, however large.
pub(super) fn power_of_ten(log10: f64) -> String {
    // Mantissas from 9.95 on round to the next power.
    let exponent = (log10 - 0.995f64.log10()).floor();
    format!("{:.1}e{exponent}", 10f64.powf(log10 - exponent))
}

fn figure_one() -> Svg {
    let beta = fitted_beta(2..=FIGURE_ITEMS);
    let curve = |name: &str, value: &dyn Fn(u64) -> f64| {
        Series::line(name, (1..=FIGURE_ITEMS).map(|items| (items as f64, value(items))))
    };
    let ln = |items: u64| (items as f64).ln();
    Plot::new(
        "The hardest number of items per bin",
        Axis::linear("items, m"),
        Axis::linear("m / n"),
    )
    .series(curve("Φ(m)", &phi))
    .series(curve(&format!("{beta:.3} ln m, fitted"), &|items| beta * ln(items)))
    .series(curve(&format!("{PAPER_BETA} ln m, the paper"), &|items| PAPER_BETA * ln(items)))
    .band(40.0, 200.0, "m = 40..200")
    .note("Shaded: the sizes of Schwerin and Wäscher's hard classes.")
    .to_svg()
}

fn write_figure(folder: &Path, name: &str, figure: &Svg) -> Result<()> {
    let path = folder.join(format!("{name}.svg"));
    write_file(&path, &figure.to_string())?;
    tell("wrote", path.display());
    Ok(())
}
