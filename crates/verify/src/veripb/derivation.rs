//! The steps of a proof as VeriPB's rules.
//!
//! A split defines a new variable. Prices become one sum of the model's constraints, in which each
//! arc has a coefficient of at most zero, so that unit propagation rules out arcs or the branch.

use super::model::Model;
use super::{Move, Weighing};
use crate::proof::branch::Branch;
use crate::proof::prices::copies;

/// A split on the way from the root.
struct Split {
    /// The number of the first of its two constraints, which also names its variable.
    first: usize,
    at_least: bool,
}

struct Derivation<'a> {
    model: &'a Model,
    root: &'a Branch,
    text: String,
    /// The number of the last constraint.
    last: usize,
    path: Vec<Split>,
}

pub fn write(model: &Model, root: &Branch, moves: &[Move]) -> String {
    let text = format!("pseudo-Boolean proof version 3.0\nf {};\n", model.constraints);
    let mut derivation =
        Derivation { model, root, text, last: model.constraints, path: Vec::new() };
    let mut tables = 0..;
    for step in moves {
        match step {
            Move::Split(set, most) => derivation.split(set, *most),
            Move::Weigh(step) => {
                derivation.weigh(step, step.is_of_all.then(|| tables.next()).flatten())
            }
        }
    }
    let Derivation { text, last, .. } = derivation;
    format!("{text}output NONE;\nconclusion UNSAT : {last};\nend pseudo-Boolean proof;\n")
}

impl Derivation<'_> {
    fn derive(&mut self, rule: &str) {
        self.text += rule;
        self.text += ";\n";
        self.last += 1;
    }

    /// Defines a variable that says whether more than `most` bins start with the set.
    fn split(&mut self, set: &[(usize, u64)], most: u64) {
        let (mut up, mut down, mut highest) = (String::new(), String::new(), 1u128);
        for (index, arc) in self.model.arcs.iter().enumerate().filter(|(_, arc)| arc.tail.is_none())
        {
            if set.iter().all(|&(item, wanted)| copies(&arc.items, item) >= wanted) {
                arc.term(index, 1, &mut up);
                arc.term(index, -1, &mut down);
                highest += (1 << arc.digits) - 1;
            }
        }
        let (first, more) = (self.last + 1, most + 1);
        self.derive(&format!("red {up}+{more} ~more{first} >= {more} : more{first} -> 0"));
        let bound = -i128::from(most);
        self.derive(&format!("red {down}+{highest} more{first} >= {bound} : more{first} -> 1"));
        self.path.push(Split { first, at_least: false });
    }

    fn weigh(&mut self, step: &Weighing, table: Option<usize>) {
        let mut sum = Sum::default();
        sum.equation(1, -step.most);
        step.terms
            .values
            .iter()
            .for_each(|&(item, value)| sum.equation(3 + 2 * item, value.into()));
        for cut in &step.terms.cuts {
            let mut weights = Sum::default();
            for &(item, weight) in &cut.weights {
                weights.equation(3 + 2 * item, -i128::from(weight));
            }
            if !weights.0.is_empty() {
                sum.add(&format!("{} {} c", text(&weights.0), cut.divisor), cut.penalty.into());
            }
        }
        for &(depth, multiplier) in &step.terms.counts {
            let number = self.path[depth].first + usize::from(!self.path[depth].at_least);
            sum.add(&number.to_string(), multiplier.into());
        }
        for (table, (&node, &number)) in
            table.iter().flat_map(|&t| self.model.nodes.iter().map(move |n| (t, n)))
        {
            sum.equation(number, self.model.potential(table, node).into());
        }
        // Without enough room the model has no arcs, and so is false as it stands.
        if !sum.0.is_empty() && self.root.spare() >= 0 {
            self.derive(&format!("pol {}", text(&sum.0)));
        }
        if step.closes {
            self.close();
        }
    }

    /// Derives that the branch has no packing, and so on upwards for each split that this ends.
    fn close(&mut self) {
        loop {
            let literal = |split: &Split| {
                format!("+1 {}more{} ", if split.at_least { "~" } else { "" }, split.first)
            };
            let clause: String = self.path.iter().map(literal).collect();
            self.derive(&format!("rup {clause}>= 1"));
            match self.path.pop() {
                Some(Split { first, at_least: false }) => {
                    // What was derived in the branch would only slow the propagation down.
                    self.text += &format!("del range {} {};\n", first + 2, self.last);
                    return self.path.push(Split { first, at_least: true });
                }
                Some(_) => {}
                None => return,
            }
        }
    }
}

/// A sum in reverse Polish notation. An addition costs VeriPB the length of both sides, so the
/// terms are added as a balanced tree.
fn text(terms: &[String]) -> String {
    match terms.split_at(terms.len() / 2) {
        ([], rest) => rest.concat(),
        (left, right) => format!("{} {} +", text(left), text(right)),
    }
}

/// Multiples of constraints.
#[derive(Default)]
struct Sum(Vec<String>);

impl Sum {
    fn add(&mut self, constraint: &str, factor: u128) {
        self.0.extend((factor > 0).then(|| format!("{constraint} {factor} *")));
    }

    /// Adds the half of the equation with this number that the factor's sign calls for.
    fn equation(&mut self, number: usize, factor: i128) {
        self.add(&(number + usize::from(factor < 0)).to_string(), factor.unsigned_abs());
    }
}
