//! What only the crate can vary: the vector instructions and the LP.

use cutbench_solver::{Budget, Instance, Limits, Solver};

use crate::kernel::Isa;
use crate::lp::{Entry, Lp};
use crate::random::Random;
use crate::{BranchPrice, SWITCHES};

fn full_solver() -> BranchPrice {
    BranchPrice::new(&SWITCHES.iter().map(|&(name, _)| name).collect::<Vec<_>>())
}

/// `bins` full bins, each cut into three pieces.
fn triplets(random: &mut Random, bins: u64, capacity: u64) -> Instance {
    let lengths = (0..bins).flat_map(|_| {
        let [first, second] = [(); 2].map(|()| capacity / 4 + random.bits() % (capacity / 6));
        [first, second, capacity - first - second]
    });
    Instance::from_lengths(capacity, &lengths.collect::<Vec<_>>()).unwrap()
}

#[test]
fn every_instruction_set_gives_the_same_outcome() {
    let mut random = Random::default();
    for (bins, capacity) in [(20, 1000), (40, 1000), (60, 20_000), (50, 3000)] {
        let instance = triplets(&mut random, bins, capacity);
        // Without pools, the LP has to do the work.
        let mut by_lp = full_solver();
        by_lp.on.retain(|&name| name != "enumerate");
        for (solver, least_nodes) in [(full_solver(), 0), (by_lp, 1)] {
            let solve =
                |isa| BranchPrice { isa, ..solver.clone() }.solve(&instance, &Limits::default());
            let portable = solve(Isa::default());
            assert!(portable.nodes >= least_nodes && portable.packing.bins() == bins);
            Isa::available().skip(1).for_each(|isa| assert_eq!(solve(isa), portable, "{isa:?}"));
        }
    }
}

/// An LP solver that fails, or answers with nonsense.
#[derive(Default)]
struct Broken {
    random: Random,
    duals: Vec<f64>,
    values: Vec<Option<f64>>,
}

impl Broken {
    fn nonsense(&mut self) -> f64 {
        let odd = [f64::NAN, f64::INFINITY, -1e300, 1e300, -0.5, 1.0];
        odd.get(self.random.bits() as usize % 80).copied().unwrap_or(self.random.unit())
    }
}

impl Lp for Broken {
    fn reset(&mut self, rhs: &[f64]) {
        (self.duals, self.values) = (vec![0.0; rhs.len()], Vec::new());
    }

    fn add_column(&mut self, _: f64, _: &[Entry]) {
        let value = (self.random.unit() < 0.3).then(|| self.nonsense());
        self.values.push(value);
    }

    fn suggest_basis(&mut self, _: &[usize], _: &mut Budget) {}

    fn retain(&mut self, _: &[bool]) {}

    fn solve(&mut self, _: f64, _: &mut Budget) -> bool {
        self.duals = (0..self.duals.len()).map(|_| (self.nonsense() - 0.3) / 4.0).collect();
        self.random.unit() < 0.8
    }

    fn duals(&self) -> &[f64] {
        &self.duals
    }

    fn value(&self, column: usize) -> Option<f64> {
        self.values[column]
    }

    fn reduced_cost(&self, _: usize) -> f64 {
        0.0
    }
}

#[test]
fn a_broken_lp_costs_time_but_not_correctness() {
    let mut random = Random::default();
    let mut cases: Vec<_> = (0..30).map(|_| (triplets(&mut random, 3, 200), 3)).collect();
    cases.push((Instance::new(30, [(15, 1), (10, 2), (6, 4)]).unwrap(), 3));
    let mut nodes = 0;
    for (instance, optimum) in cases {
        for solver in
            [full_solver(), BranchPrice::new(&[]), BranchPrice::new(&["waste", "subsetrow"])]
        {
            let solver = BranchPrice { new_lp: |_| Box::new(Broken::default()), ..solver };
            let outcome = solver.solve(&instance, &Limits::default());
            assert_eq!(
                (outcome.lower_bound, outcome.packing.bins()),
                (optimum, optimum),
                "{instance:?}"
            );
            nodes += outcome.nodes;
        }
    }
    assert!(nodes > 1000, "only {nodes} nodes met the broken LP");
}
