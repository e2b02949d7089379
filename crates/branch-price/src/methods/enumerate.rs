//! Making the complete pool: every pattern that the waste and the reduced costs allow.

use std::rc::Rc;

use cutbench_solver::{Certificate, Parameter};

use super::common::{
    COVER_SHARE, has_dived, has_forced, is_searching, is_tight, listing_bid, pool_root,
};
use crate::node::Node;
use crate::pool::{Filter, Listing, Pool, Unlisted, enumerate};
use crate::portfolio::{Bid, Method, MethodSpec};
use crate::state::{SolveState, Switch};

const ENUMERATE: Switch = Switch {
    name: "enumerate",
    summary: "List the patterns that waste and reduced cost allow, as a pool.",
};
pub const POOL_COLUMNS: Parameter =
    Parameter::whole("pool_columns", 200_000, 0..=1_000_000, "Most columns in a complete pool");

pub const METHOD: MethodSpec = MethodSpec {
    title: "enumeration",
    switch: Some(ENUMERATE),
    switches: &[ENUMERATE],
    parameters: &[POOL_COLUMNS, COVER_SHARE],
    is_for_one_aim: true,
    serves_proofs: true,
    start: |_| Some(Box::<Enumeration>::default()),
};

/// The ticks that a column is taken to cost, from its enumeration to its place in the graph.
const COLUMN_TICKS: u64 = 300;

/// It first tries the waste alone if that is tight, and takes the LP's duals once there are any.
#[derive(Default)]
struct Enumeration {
    /// The node whose LP it is solving.
    solving: Option<Node>,
    has_duals: bool,
    /// The ticks of the last try, and whether a pool of any size would be too small for it.
    ticks: u64,
    is_hopeless: bool,
}

/// The most columns that a pool may have after so much work.
pub fn most_columns(run: &SolveState, ticks: u64) -> usize {
    (ticks / COLUMN_TICKS).min(run.values.whole(&POOL_COLUMNS)) as usize
}

impl Enumeration {
    fn wants_duals(&self, run: &SolveState) -> bool {
        !self.has_duals && has_dived(run) && run.spare_room() > 0
    }

    /// Leaves a filter on the board, unless its LP needs another turn.
    fn make_filter(&mut self, run: &mut SolveState) {
        let wants_duals = self.wants_duals(run);
        let Some(mut node) = self.solving.take().or_else(|| pool_root(run)) else {
            (self.has_duals, self.is_hopeless) = (true, true);
            return;
        };
        let filter = if wants_duals {
            Filter::optimal(run, &mut node)
        } else {
            Some(Filter::lengths(&node))
        };
        match filter {
            Some(filter) => {
                run.board.at_aim.filter = Some(Rc::new((node, filter)));
                (self.has_duals, self.is_hopeless) = (wants_duals, false);
            }
            None => self.solving = Some(node),
        }
    }
}

impl Method for Enumeration {
    fn bid(&self, run: &SolveState) -> Option<Bid> {
        let is_ready = is_searching(run) || has_forced(run) && is_tight(run);
        let has_hope = !self.is_hopeless || self.wants_duals(run);
        (is_ready && has_hope && run.board.at_aim.complete.is_none())
            .then(|| listing_bid(run, self.ticks))
    }

    fn turn(&mut self, run: &mut SolveState) -> bool {
        let ticks = run.ticks_left();
        if run.board.at_aim.filter.is_none() || self.wants_duals(run) {
            self.make_filter(run);
        }
        let filter = run.board.at_aim.filter.clone().filter(|_| self.solving.is_none());
        let Some((node, filter)) = filter.as_deref() else { return false };
        let most = most_columns(run, ticks);
        match enumerate(run, node, (filter, u64::MAX), most, ticks) {
            Ok(pool) => {
                if !self.has_duals && node.fixed_bins == 0 {
                    certify_by_waste(run, &pool);
                }
                let listing = Listing::new(run, node.clone(), filter.clone(), pool);
                run.board.at_aim.complete = Some(Rc::new(listing));
                return true;
            }
            Err(Unlisted::TooMany) => self.is_hopeless = most == most_columns(run, u64::MAX),
            Err(Unlisted::OutOfTicks) => {}
        }
        self.ticks = ticks;
        false
    }
}

/// The pool has all of the instance's patterns within the spare room, so it shows the least that a
/// bin wastes. If all bins together waste too much even so, that is a certificate.
fn certify_by_waste(run: &mut SolveState, pool: &Pool) {
    let least = pool.columns.iter().map(|column| column.waste).min().unwrap_or(pool.spare + 1);
    let lengths = run.instance.types().iter().map(|kind| kind.length).collect();
    run.certify(Certificate::new(lengths, run.instance.capacity() - least));
}
