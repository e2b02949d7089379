//! The searches over one pool, in turns of limited work.

use super::account::Account;
use super::beam::{Beam, Settings};
use super::exact::{Covered, ExactCover};
use super::parameters::{BEAM_DAMPING, BEAM_NOISE, BEAM_SWEEPS, BEAM_WIDTH};
use super::pool::Pool;
use super::residual::{Graph, Residual};
use crate::node::Node;
use crate::run::SolveState;
use crate::switches::Switch;

pub struct Searches {
    graph: Graph,
    /// Nothing once the pool is known to hold no cover.
    root: Option<Residual>,
    exact: ExactCover,
    exact_account: Account,
    beam: Option<Beam>,
    beam_account: Account,
    /// The width of the next beam; nothing if no beam can help.
    width: Option<usize>,
}

impl Searches {
    pub fn new(run: &mut SolveState, mut pool: Pool) -> Self {
        run.log(format_args!("{} pool of {} columns", name(&pool), pool.columns.len()));
        // Neighbours that share no item let the processor overlap their messages.
        for last in 1..pool.columns.len() {
            pool.columns.swap(last, (run.random.bits() % (last as u64 + 1)) as usize);
        }
        let graph = Graph::new(pool);
        let mut work = 60 * graph.size();
        let root = Residual::root(&graph, &mut work);
        run.budget.spend(work);
        let width = run.values.whole(&BEAM_WIDTH);
        let mut beam_account = Account::default();
        beam_account.price = graph.size() * (1000 + 2 * width * graph.pool.bins);
        let (exact, exact_account) = (ExactCover::new(root.clone()), Account::default());
        let width = Some(width as usize);
        Self { graph, root, exact, exact_account, beam: None, beam_account, width }
    }

    pub fn pool(&self) -> &Pool {
        &self.graph.pool
    }

    /// Whether the pool provably holds no cover.
    pub fn is_refuted(&self) -> bool {
        self.root.is_none()
    }

    /// Whether a wider pool would be a better place to look.
    pub fn is_spent(&self) -> bool {
        self.is_refuted() || self.width.is_none()
    }

    /// Lets the depth-first search catch up with the ticks that it has earned.
    pub fn search_exactly(&mut self, run: &mut SolveState, node: &Node, earned: f64) {
        let Self { graph, root, exact, .. } = self;
        self.exact_account.spend(run, Switch::Cover, earned, |run, ticks| {
            match exact.resume(graph, ticks, &mut run.budget) {
                Covered::Found(cover) => run.offer(graph.pool.packing(node, &cover)),
                Covered::Never => root.take().is_some() && graph.pool.complete,
                Covered::Unknown => false,
            }
        });
    }

    /// Runs wider and wider beams, as far as the earned ticks go.
    pub fn search_by_beam(&mut self, run: &mut SolveState, node: &Node, earned: f64) {
        let Self { graph, root: Some(root), beam, width: next, beam_account, .. } = self else {
            return;
        };
        while let Some(width) = *next {
            let spent = beam_account.spend(run, Switch::Beam, earned, |run, _| {
                if beam.is_none() {
                    let how = (run.isa, settings(run));
                    *beam = Beam::new((graph, root), how, &mut run.random, &mut run.budget);
                }
                *next = None;
                let Some(beam) = beam else { return false };
                let width = width.min(beam.widest(graph));
                let covered = beam.search(graph, width, &mut run.random, &mut run.budget);
                *next = (covered == Covered::Unknown).then_some(2 * width);
                let found = match covered {
                    Covered::Found(cover) => run.offer(graph.pool.packing(node, &cover)),
                    Covered::Never | Covered::Unknown => false,
                };
                run.log(format_args!("beam of width {width} in the {} pool", name(&graph.pool)));
                found
            });
            let Some(spent) = spent else { return };
            beam_account.price = spent;
        }
    }
}

fn name(pool: &Pool) -> &'static str {
    if pool.complete { "complete" } else { "partial" }
}

fn settings(run: &SolveState) -> Settings {
    Settings {
        sweeps: run.values.whole(&BEAM_SWEEPS),
        damping: run.values.real(&BEAM_DAMPING) as f32,
        noise: run.values.real(&BEAM_NOISE) as f32,
    }
}
