//! The arc-flow model: each bin is a path, and a variable counts the bins on an arc.
//!
//! A state is a place in the list of items and the room left. An arc takes some copies of the item
//! at that place, or none. States of one room that follow each other are one node unless a step of
//! the proof tells them apart, which can only add paths. The first arc of a bin takes as many items
//! at once as the proof needs to see together.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{Move, Weighing};
use crate::Meter;
use crate::proof::branch::Branch;
use crate::proof::prices::{MAX_WORTH, Prices};
use crate::proof::rejection::Fault::TooLarge;
use crate::proof::rejection::{Result, spend};
use crate::proof::syntax::Terms;
use crate::proof::table::Table;

/// The most states, the most cells in the tables of all steps (1 GiB), and the most arcs.
const MAX_STATES: u64 = 1 << 24;
const MAX_CELLS: u64 = 1 << 27;
const MAX_ARCS: usize = 1 << 22;
const MAX_DEPTH: usize = 1000;

/// A place in the list of items, and the room left.
pub type State = (usize, u64);

pub struct Arc {
    /// The node that it leaves, unless it starts a bin.
    pub tail: Option<State>,
    pub head: State,
    pub items: Vec<(usize, u64)>,
    /// The binary digits of its variable.
    pub digits: u32,
}

pub struct Model {
    /// The items that are left, longest first.
    order: Vec<usize>,
    /// For each step that speaks of all bins, the most that the rest of a bin can be worth.
    tables: Vec<Table>,
    /// Says which states can end in a bin that is full enough.
    fillable: Table,
    capacity: u64,
    pub arcs: Vec<Arc>,
    /// Each node, with the number of its first constraint.
    pub nodes: BTreeMap<State, usize>,
    pub constraints: usize,
    pub text: String,
}

impl Model {
    pub fn new(root: &Branch, moves: &mut [Move], meter: Meter) -> Result<Self> {
        let order: Vec<_> = (0..root.items.len()).filter(|&i| root.items[i].demand > 0).collect();
        let mut steps: Vec<&mut Weighing> = (moves.iter_mut())
            .filter_map(|step| if let Move::Weigh(step) = step { Some(&mut **step) } else { None })
            .filter(|step| step.is_of_all)
            .collect();
        let spare = u64::try_from(root.spare().min(root.capacity.into())).ok();
        let states = (order.len() as u64).saturating_mul(root.capacity);
        let fits = states <= MAX_STATES && states * steps.len() as u64 <= MAX_CELLS;
        TooLarge
            .unless(fits || spare.is_none(), "lengths times capacity is too large for the model")?;
        let (tables, fillable, arcs, nodes, text) = Default::default();
        let capacity = root.capacity;
        let mut model =
            Self { order, tables, fillable, capacity, arcs, nodes, constraints: 0, text };
        if let Some(spare) = spare {
            let mut table = |prices: &Prices| {
                let mut table = Table::default();
                table.build(root, &model.order, prices, spare, MAX_STATES, meter).map(|()| table)
            };
            let no_terms = Terms { values: Vec::new(), cuts: Vec::new(), counts: Vec::new() };
            model.fillable = table(&Prices::new(root, &no_terms)?)?;
            model.tables = steps.iter().map(|step| table(&step.prices)).collect::<Result<_>>()?;
            let watching = Vec::from_iter(0..steps.len());
            model.start(root, &mut steps, watching, &mut Vec::new(), (0, capacity), meter)?;
            model.join(root)?;
        }
        model.write(root);
        Ok(model)
    }

    /// The most that the items from a node on are worth in the step with this table.
    pub fn potential(&self, table: usize, (place, room): State) -> i64 {
        if self.is_end((place, room)) { 0 } else { self.tables[table].most(place, room) }
    }

    fn is_end(&self, (place, _): State) -> bool {
        place == self.order.len()
    }

    /// Whether a state after some item lies on a path.
    fn is_live(&self, (place, room): State) -> bool {
        self.fillable.most(place, room) > -MAX_WORTH
    }

    /// The node of a state: the last state with its room that no step tells from it.
    fn node(&self, (mut place, room): State) -> State {
        let is_same = |place: usize| {
            let same = |table: &Table| table.most(place, room) == table.most(place + 1, room);
            self.is_live((place + 1, room)) && self.tables.iter().all(same)
        };
        while place < self.order.len() && is_same(place) {
            place += 1;
        }
        (place, room)
    }

    /// The ways to take the item of a state, each with its copies and the state that follows.
    fn takes(&self, root: &Branch, (place, room): State) -> Vec<(u64, State)> {
        let (index, length) = (self.order[place], root.items[self.order[place]].length);
        let copies = 1..=root.most_copies(index).min(room / length);
        let takes = copies.map(|copies| (copies, (place + 1, room - copies * length)));
        takes.filter(|take| self.is_live(take.1)).collect()
    }

    fn add(
        &mut self,
        root: &Branch,
        tail: Option<State>,
        head: State,
        items: Vec<(usize, u64)>,
    ) -> Result<()> {
        let most = items.iter().map(|&(index, copies)| root.items[index].demand / copies);
        let digits = most.fold(root.bins.max(1), u64::min).ilog2() + 1;
        self.arcs.push(Arc { tail, head, items, digits });
        TooLarge.unless(self.arcs.len() <= MAX_ARCS, "the model has too many arcs")
    }

    /// Adds first arcs for the bins that begin with `bin`. An arc ends where no step needs to see
    /// more of the bin; `watching` has those that still do.
    fn start(
        &mut self,
        root: &Branch,
        steps: &mut [&mut Weighing],
        mut watching: Vec<usize>,
        bin: &mut Vec<(usize, u64)>,
        (from, room): State,
        meter: Meter,
    ) -> Result<()> {
        TooLarge.unless(bin.len() <= MAX_DEPTH, "a bin has too many items for the model")?;
        let mut hopes = BTreeMap::new();
        for &step in &watching {
            let prices = &mut steps[step].prices;
            hopes.insert(step, prices.worth(bin) + prices.bonus(root, bin, room).1);
        }
        for place in from..=self.order.len() {
            spend(meter, 1 + 20 * watching.len())?;
            if bin.is_empty() && self.is_end((place, room)) {
                let may_be_empty = root.spare() >= self.capacity.into();
                return if may_be_empty {
                    self.add(root, None, (place, room), vec![])
                } else {
                    Ok(())
                };
            } else if !bin.is_empty() {
                if !self.is_live((place, room)) {
                    break;
                }
                watching.retain(|&step| {
                    let best = hopes[&step] + self.potential(step, (place, room));
                    i128::from(best) >= steps[step].least
                });
                if watching.is_empty() || self.is_end((place, room)) {
                    return self.add(root, None, (place, room), bin.clone());
                }
            }
            for (copies, next) in self.takes(root, (place, room)) {
                bin.push((self.order[place], copies));
                self.start(root, steps, watching.clone(), bin, next, meter)?;
                bin.pop();
            }
        }
        Ok(())
    }

    /// Adds the arcs of every state that a first arc leads to, and gives each arc its nodes.
    fn join(&mut self, root: &Branch) -> Result<()> {
        // The node of each state that is reached, for each place in turn.
        let mut reached = vec![BTreeMap::new(); self.order.len() + 1];
        let reach = |model: &Self, reached: &mut [BTreeMap<u64, State>], state: State| {
            let is_empty_bin = state.1 == model.capacity;
            let node = || if is_empty_bin { state } else { model.node(state) };
            *reached[state.0].entry(state.1).or_insert_with(node)
        };
        for index in 0..self.arcs.len() {
            self.arcs[index].head = reach(self, &mut reached, self.arcs[index].head);
        }
        for place in 0..self.order.len() {
            for (room, tail) in std::mem::take(&mut reached[place]) {
                if tail.0 > place {
                    reached[place + 1].insert(room, tail);
                } else if self.is_live((place + 1, room)) {
                    let head = reach(self, &mut reached, (place + 1, room));
                    self.add(root, Some(tail), head, Vec::new())?;
                }
                for (copies, next) in self.takes(root, (place, room)) {
                    let head = reach(self, &mut reached, next);
                    self.add(root, Some(tail), head, vec![(self.order[place], copies)])?;
                }
            }
        }
        Ok(())
    }

    /// Writes the constraints. An equation is two: constraints 1 and 2 say that the bins are at
    /// least, and at most, so many, and the next two say the same of each item.
    fn write(&mut self, root: &Branch) {
        let (mut bins, mut items) = (String::new(), vec![String::new(); root.items.len()]);
        let mut flows: BTreeMap<State, String> = BTreeMap::new();
        let mut legend = String::new();
        for (index, arc) in self.arcs.iter().enumerate() {
            arc.term(index, 1, flows.entry(arc.head).or_default());
            match arc.tail {
                Some(tail) => arc.term(index, -1, flows.entry(tail).or_default()),
                None => arc.term(index, 1, &mut bins),
            }
            let name = |(place, room): State| format!("{place}/{room}");
            let tail = arc.tail.map_or("start".into(), name);
            legend += &format!("* a{index} {tail} {}", name(arc.head));
            for &(item, copies) in &arc.items {
                arc.term(index, copies.into(), &mut items[item]);
                legend += &format!(" {}:{copies}", item + 1);
            }
            legend.push('\n');
        }
        let mut text = format!("{bins}= {} ;\n", root.bins);
        for (terms, item) in items.iter().zip(&root.items) {
            text += &format!("{terms}= {} ;\n", item.demand);
        }
        self.constraints = 2 + 2 * items.len();
        for (node, terms) in flows {
            // Bins may end in a node that has no item left to take.
            let (relation, count) = if self.is_end(node) { (">=", 1) } else { ("=", 2) };
            text += &format!("{terms}{relation} 0 ;\n");
            self.nodes.insert(node, self.constraints + 1);
            self.constraints += count;
        }
        self.text = text + "* Each arc, its two nodes as PLACE/ROOM, and its items:\n" + &legend;
    }
}

impl Arc {
    /// Appends its variable, times a factor.
    pub fn term(&self, index: usize, factor: i128, text: &mut String) {
        for digit in 0..self.digits {
            write!(text, "{:+} a{index}_{digit} ", factor << digit)
                .expect("a string takes any text");
        }
    }
}
