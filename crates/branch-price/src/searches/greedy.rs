//! A greedy packing by minimum bin slack, after Gupta and Ho: each bin takes the longest item left
//! and the fullest completion that a short search finds.

use cutbench_solver::{Instance, Items, Packing, Parameter, Pattern};

use crate::state::{SolveState, Switch};

pub const FILL: Switch = Switch {
    name: "fill",
    summary: "Pack greedily, filling each bin as fully as a short search can.",
};
pub const FILL_STEPS: Parameter =
    Parameter::whole("fill_steps", 300, 1..=1_000_000, "Steps of the greedy search for one bin");

/// The most different lengths in one bin, which bounds the recursion.
const DEEPEST: usize = 1000;
/// Beyond this many lengths, each bin gets fewer steps, so that the other methods get their turn.
const MANY_TYPES: u64 = 50_000;

struct Filler {
    items: Items,
    /// Slots of `items`, with their copies.
    path: Vec<(usize, u64)>,
    best: Vec<(usize, u64)>,
    least_room: u64,
    /// A bin that leaves no more room than this is full enough.
    enough: u64,
    steps: u64,
    most_steps: u64,
    /// The room that the bins yet to be closed may waste, and their number.
    spare: u64,
    bins_left: u64,
    packing: Packing,
}

/// Packs the instance, content with a bin that wastes no more than half its share of what
/// `target` bins may. Returns nothing if the budget ends first.
pub fn fill(run: &mut SolveState, instance: &Instance, target: u64) -> Option<Packing> {
    top_up(run, &Packing::default(), instance, target)
}

/// The same, but first fills the room that the `started` bins leave. They count towards `target`.
pub fn top_up(
    run: &mut SolveState,
    started: &Packing,
    rest: &Instance,
    target: u64,
) -> Option<Packing> {
    let capacity = rest.capacity();
    let load =
        |bins: &Pattern| bins.items.iter().map(|kind| kind.length * kind.demand).sum::<u64>();
    let packed: u64 = started.patterns().iter().map(|bins| bins.count * load(bins)).sum();
    let types = rest.types().len() as u64;
    let mut filler = Filler {
        items: Items::new(rest, true),
        path: Vec::new(),
        best: Vec::new(),
        least_room: 0,
        enough: 0,
        steps: 0,
        most_steps: (run.values.whole(&FILL_STEPS) * MANY_TYPES / types.max(MANY_TYPES)).max(1),
        spare: (target * capacity).saturating_sub(packed + rest.total_length()),
        bins_left: target,
        packing: Packing::default(),
    };
    run.budget.spend(20 * types);
    // The smallest rooms are the hardest to fill, so they choose first.
    let mut started: Vec<&Pattern> = started.patterns().iter().collect();
    started.sort_by_cached_key(|bins| capacity - load(bins));
    for bins in started {
        let (room, mut count) = (capacity - load(bins), bins.count);
        while count > 0 {
            filler.start_bin(room);
            filler.complete(0, room);
            count -= filler.close(run, bins, count)?;
        }
    }
    let empty = Pattern { count: 0, items: Vec::new() };
    while filler.items.shortest().is_some() {
        filler.start_bin(capacity);
        filler.take(filler.items.first_from(0), capacity);
        filler.close(run, &empty, u64::MAX)?;
    }
    Some(filler.packing)
}

impl Filler {
    fn start_bin(&mut self, room: u64) {
        self.enough = self.spare / (2 * self.bins_left.max(1));
        (self.least_room, self.steps) = (room, 0);
        self.best.clear();
    }

    /// Closes up to `most` bins with the items of `started` and the best completion. Returns how
    /// many, or nothing at the end of the budget.
    fn close(&mut self, run: &mut SolveState, started: &Pattern, most: u64) -> Option<u64> {
        let Self { items, best, .. } = self;
        let count =
            best.iter().fold(most, |most, &(slot, copies)| most.min(items.left(slot) / copies));
        let held = started.items.iter().map(|kind| (kind.length, kind.demand));
        let added = best.iter().map(|&(slot, copies)| (items.length(slot), copies));
        self.packing.push(count, held.chain(added));
        best.iter().for_each(|&(slot, copies)| items.take(slot, count * copies));
        self.spare = self.spare.saturating_sub(count * self.least_room);
        self.bins_left = self.bins_left.saturating_sub(count);
        run.budget.spend(10 * self.steps + 100);
        (!run.budget.exhausted()).then_some(count)
    }

    fn done(&self) -> bool {
        self.least_room <= self.enough || self.steps >= self.most_steps
    }

    /// Tries each number of copies of an item, and each completion by shorter items.
    fn take(&mut self, slot: usize, room: u64) {
        let (length, left) = (self.items.length(slot), self.items.left(slot));
        let most = if left == 1 { 1 } else { left.min(room / length) };
        for copies in (1..=most).rev() {
            self.path.push((slot, copies));
            self.complete(slot + 1, room - copies * length);
            self.path.pop();
            if self.done() {
                return;
            }
        }
    }

    fn complete(&mut self, from: usize, room: u64) {
        let mut next = self.items.first_fitting(room, from);
        while next < self.items.end() && self.path.len() < DEEPEST {
            self.take(next, room);
            if self.done() {
                break;
            }
            next = self.items.first_from(next + 1);
        }
        self.steps += 1;
        if room < self.least_room {
            self.least_room = room;
            self.best.clone_from(&self.path);
        }
    }
}
