//! The LP of an instance with very many lengths, on a grid of a few hundred.
//!
//! The capacity is cut into equal cells, and each item's demand is split between the two nearest
//! grid points so that its mean length stays. Unlike rounding, that has no bias.
//!
//! The duals, interpolated between the points, are a certificate for the true lengths. For the
//! items of any bin can be rounded at random, each to one of its two points with its own length as
//! the mean, so that their sum is always at most the true sum rounded up. Every outcome then fits
//! on the grid and is worth at most a bin, and the mean over the outcomes is the interpolated value.

use cutbench_solver::{Certificate, Instance, MAX_ITEMS, Packing};

use crate::methods::common::Part;
use crate::methods::{bounds, fill, root};
use crate::portfolio::MethodSpec;
use crate::state::SolveState;

/// The methods up to the root LP.
const ROOT_METHODS: &[MethodSpec] = &[bounds::METHOD, fill::METHOD, root::METHOD];

/// The number of cells is a multiple of this, since duals tend to bend at simple fractions.
const CELL_MULTIPLE: u64 = 60;
const MOST_CELLS: u64 = 1000 * CELL_MULTIPLE;
/// Demands on the grid are whole, so they count items in up to this many parts.
const MOST_PARTS: f64 = 256.0;
/// The ticks that a grid's LP may take, for each pair of points.
const TICKS_PER_PAIR: u64 = 4000;
/// A bin is worth about this much, so that interpolation loses next to nothing by rounding down.
const BIN_VALUE: u64 = 1 << 40;

/// The solution of the LP on a grid.
pub struct GridSolution {
    pub cells: u64,
    /// Bins of grid points. Each stands for `1 / parts` of a bin.
    pub packing: Packing,
    pub parts: f64,
    /// Valid for the instance itself.
    pub certificate: Certificate,
}

/// Solves the LP on a grid with about `points` points between the shortest and the longest item.
pub fn solve_on_grid(
    run: &mut SolveState,
    instance: &Instance,
    points: u64,
) -> Option<GridSolution> {
    let (types, capacity) = (instance.types(), instance.capacity());
    let range = types.first()?.length - types.last()?.length + 1;
    let cells = (points as f64 * capacity as f64 / range as f64).min(MOST_CELLS as f64) as u64;
    let cells = cells.max(1).next_multiple_of(CELL_MULTIPLE).min(capacity);
    // The point below a length, and how far it lies towards the next, in units of the capacity.
    let place = |length: u64| {
        let scaled = u128::from(length) * u128::from(cells);
        ((scaled / u128::from(capacity)) as usize, (scaled % u128::from(capacity)) as u64)
    };

    let mut masses = vec![0.0; cells as usize + 2];
    for kind in types {
        let (below, beyond) = place(kind.length);
        let share = |part: u64| kind.demand as f64 * (part as f64 / capacity as f64);
        masses[below] += share(capacity - beyond);
        masses[below + 1] += share(beyond);
    }
    run.budget.spend(50 * types.len() as u64 + 4 * cells);
    let parts = MOST_PARTS.min((MAX_ITEMS / 2) as f64 / instance.items() as f64);
    // The proof needs each point in as many copies as fit in a bin.
    let demand = |point: u64| ((masses[point as usize] * parts + 0.5) as u64).max(cells / point);
    let occupied = (1..=cells).filter(|&point| masses[point as usize] > 0.0);
    let grid = Instance::new(cells, occupied.map(|point| (point, demand(point)))).ok()?;

    let ticks = TICKS_PER_PAIR * (grid.types().len() as u64 + 50).pow(2);
    let mut part = Part::with(ROOT_METHODS, run, grid);
    part.resume(run, ticks);
    let SolveState { instance: grid, best: packing, proven, .. } = part.run;
    let duals = proven.certificate();
    let scale = (BIN_VALUE / duals.bin_value).max(1);
    let mut worth = vec![0; masses.len()];
    for (point, &value) in grid.types().iter().zip(&duals.values) {
        worth[point.length as usize] = u128::from(value * scale);
    }
    let values = types.iter().map(|kind| {
        let (below, beyond) = place(kind.length);
        let sum =
            worth[below] * u128::from(capacity - beyond) + worth[below + 1] * u128::from(beyond);
        (sum / u128::from(capacity)) as u64
    });
    let certificate = Certificate::new(values.collect(), duals.bin_value * scale);
    Some(GridSolution { cells, packing, parts, certificate })
}
