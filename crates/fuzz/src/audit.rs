//! Checks the single answers of cuts against the exact optimum of the node's items.
//!
//! A wrong prune is usually hidden by another optimal packing, but each answer has a rule of its
//! own. A bound may not pass the optimum. Fixed bins may not raise it. And a cut may discard a
//! column only in favour of a greater one, so the greatest column with which the node can still
//! beat the incumbent must be spared. The audit spends no ticks, so it does not change the search.

use std::cell::RefCell;

use cutbench_solver::internal::Exact;
use cutbench_solver::{Bins, Budget, Column, Cut, Hook, Instance, Node, Packing, Pick, Standing};

use crate::fault::Misstep;
use crate::layout::{Layout, list};

/// The effort for one run: steps of the exact search, nodes that it is asked about, and answers.
const STEPS: u64 = 600_000;
const QUESTIONS: u64 = 60;
const ANSWERS: u64 = 3000;
/// Nodes with more slots are passed over, to leave the effort for those below them.
const MAX_SLOTS: usize = 32;

thread_local! {
    static AUDIT: RefCell<Option<Audit>> = const { RefCell::new(None) };
}

struct Audit {
    exact: Exact,
    questions: u64,
    answers: u64,
    checked: u64,
    /// The node and cutoff that `spared` is about.
    node: Option<(u64, u64)>,
    spared: Spared,
    misstep: Option<Misstep>,
}

enum Spared {
    Unknown,
    /// The node cannot beat the incumbent.
    Nothing,
    /// The first column of the greatest packing that can.
    Column(Vec<Pick>, Packing),
}

/// Calls `solve`, and returns also the number of answers checked and the first wrong one.
pub fn during<T>(instance: &Instance, solve: impl FnOnce() -> T) -> (T, u64, Option<Misstep>) {
    AUDIT.set(Some(Audit {
        exact: Exact::new(instance, STEPS),
        questions: 0,
        answers: 0,
        checked: 0,
        node: None,
        spared: Spared::Unknown,
        misstep: None,
    }));
    let result = solve();
    let audit = AUDIT.take().expect("it was set above");
    (result, audit.checked, audit.misstep)
}

/// The cut under audit, if one is going on.
pub fn wrap(name: &'static str, cut: Box<dyn Cut>) -> Box<dyn Cut> {
    match AUDIT.with_borrow(Option::is_some) {
        true => Box::new(Audited { name, cut, is_over: false }),
        false => cut,
    }
}

struct Audited {
    name: &'static str,
    cut: Box<dyn Cut>,
    is_over: bool,
}

/// What a cut did wrong, and the packing that shows it.
type Objection = Option<(String, Packing)>;

impl Audited {
    fn check(&mut self, node: &Node, test: impl FnOnce(&mut Audit) -> Objection) {
        AUDIT.with_borrow_mut(|audit| {
            let Some(audit) = audit.as_mut().filter(|audit| audit.goes_on()) else {
                self.is_over = true;
                return;
            };
            audit.answers += 1;
            audit.misstep = test(audit).map(|(what, packing)| Misstep {
                cut: self.name.into(),
                message: format!("`{}` {what}", self.name),
                packing: Layout::of(node.items().capacity(), &packing),
            });
        });
    }
}

impl Cut for Audited {
    fn hooks(&self) -> &'static [Hook] {
        self.cut.hooks()
    }

    fn rank(&self) -> u32 {
        self.cut.rank()
    }

    fn fix(&mut self, node: &Node, fixed: &mut Bins, budget: &mut Budget) {
        self.cut.fix(node, fixed, budget);
        if !self.is_over && fixed.iter().next().is_some() {
            self.check(node, |audit| audit.fixed(node, fixed));
        }
    }

    fn bound(&mut self, node: &Node, budget: &mut Budget) -> u64 {
        let bins = self.cut.bound(node, budget);
        if !self.is_over && bins > node.unpacked_length().div_ceil(node.items().capacity()) {
            self.check(node, |audit| audit.bound(node, bins));
        }
        bins
    }

    fn waste_below(&mut self, node: &Node, column: &Column, budget: &mut Budget) -> u64 {
        let below = self.cut.waste_below(node, column, budget);
        if !self.is_over && below <= column.room && below < column.waste_below {
            self.check(node, |audit| audit.discard(node, column, below));
        }
        below
    }

    fn drops(&mut self, node: &Node, column: &Column, budget: &mut Budget) -> bool {
        let drops = self.cut.drops(node, column, budget);
        if !self.is_over && drops {
            self.check(node, |audit| audit.discard(node, column, 0));
        }
        drops
    }

    fn failed(&mut self, node: &Node, budget: &mut Budget) {
        self.cut.failed(node, budget);
    }

    /// What it finds goes straight into the answer, which is judged.
    fn assist(&mut self, standing: &mut Standing, budget: &mut Budget) {
        self.cut.assist(standing, budget);
    }
}

/// The node's items with those of its open column, unless there are too many.
fn items_of(node: &Node, open: &[Pick]) -> Option<Vec<(u64, u64)>> {
    let items = node.items();
    let mut all: Vec<_> = items.iter().take(MAX_SLOTS + 1).map(|k| (k.length, k.demand)).collect();
    all.extend(open.iter().map(|pick| (items.length(pick.slot), pick.copies)));
    (all.len() <= MAX_SLOTS).then_some(all)
}

fn lengths_of(node: &Node, picks: &[Pick]) -> String {
    let copies = |pick: &Pick| vec![node.items().length(pick.slot); pick.copies as usize];
    list(&picks.iter().flat_map(copies).collect::<Vec<_>>())
}

impl Audit {
    fn goes_on(&self) -> bool {
        self.misstep.is_none() && self.questions < QUESTIONS && self.answers < ANSWERS
    }

    /// Nothing if the exact search gave up.
    fn pack(&mut self, items: &[(u64, u64)], bins: u64) -> Option<Option<Packing>> {
        self.questions += 1;
        self.exact.pack(items, bins).ok()
    }

    fn bound(&mut self, node: &Node, bins: u64) -> Objection {
        // Any number from the cutoff up only means that the node is pruned.
        let bins = bins.min(node.cutoff());
        let found = self.pack(&items_of(node, &[])?, bins.checked_sub(1)?)?;
        self.checked += 1;
        Some((format!("says that a node's items need {bins} bins"), found?))
    }

    fn fixed(&mut self, node: &Node, fixed: &Bins) -> Objection {
        let (all, slots) = (items_of(node, &[])?, node.items().slots().collect::<Vec<_>>());
        let mut best = self.pack(&all, node.cutoff().checked_sub(1)?)??;
        while let Some(better) = self.pack(&all, best.bins().checked_sub(1)?)? {
            best = better;
        }
        let (mut rest, mut closed) = (all, 0);
        for (count, picks) in fixed.iter() {
            closed += count;
            // Bins that the node does not have make an invalid packing, which is judged.
            for pick in picks {
                let left = &mut rest[slots.binary_search(&pick.slot).ok()?].1;
                *left = left.checked_sub(count.checked_mul(pick.copies)?)?;
            }
        }
        let still_fits = closed <= best.bins() && self.pack(&rest, best.bins() - closed)?.is_some();
        self.checked += 1;
        (!still_fits).then(|| {
            let bins: Vec<_> = fixed.iter().map(|(_, picks)| lengths_of(node, picks)).collect();
            let bins = bins.join(" | ");
            (format!("fixes {bins}, which no optimal packing of a node's items has"), best)
        })
    }

    /// The cut discards the completions of the column that leave `below` or more room.
    fn discard(&mut self, node: &Node, column: &Column, below: u64) -> Objection {
        if self.node.replace((node.id(), node.cutoff())) != Some((node.id(), node.cutoff())) {
            self.spared = self.greatest_column(node, column.picks).unwrap_or(Spared::Unknown);
        }
        self.checked += u64::from(!matches!(self.spared, Spared::Unknown));
        let Spared::Column(picks, packing) = &self.spared else { return None };
        let added = picks.strip_prefix(column.picks)?;
        if added.first().is_some_and(|pick| pick.slot < column.next) {
            return None;
        }
        let load: u64 = added.iter().map(|pick| pick.copies * node.items().length(pick.slot)).sum();
        (below..column.waste_below).contains(&(column.room - load)).then(|| {
            let bin = lengths_of(node, picks);
            let what = format!("discards the bin {bin}, and no greater one beats the incumbent");
            (what, packing.clone())
        })
    }

    fn greatest_column(&mut self, node: &Node, open: &[Pick]) -> Option<Spared> {
        let found = self.pack(&items_of(node, open)?, node.cutoff().checked_sub(1)?)?;
        let Some(packing) = found else { return Some(Spared::Nothing) };
        let (items, mut picks) = (node.items(), Vec::new());
        // Of equal lengths in slots of their own, the greatest column has the earliest.
        for kind in &packing.patterns().first()?.items {
            let (mut slot, mut wanted) = (items.boundary(kind.length), kind.demand);
            while wanted > 0 {
                let held = open.iter().find(|pick| pick.slot == slot).map_or(0, |pick| pick.copies);
                let copies = wanted.min(items.left(slot) + held);
                picks.extend((copies > 0).then_some(Pick { slot, copies }));
                (slot, wanted) = (slot + 1, wanted - copies);
            }
        }
        Some(Spared::Column(picks, packing))
    }
}
