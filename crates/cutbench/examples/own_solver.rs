//! A program with every cutbench command, and a cut and a solver of its own.
//!
//! `cargo run --release --example own_solver -- run triplets -v mbv -v mbv+halves -v greedy:tries=5`

use cutbench::solver::{
    Budget, Cut, CutSpec, Hook, Instance, Limits, Node, Outcome, Packing, Parameter, Random,
    Request, Solver, SolverSpec,
};

/// No two items above half the capacity share a bin.
struct Halves;

impl Cut for Halves {
    fn hooks(&self) -> &'static [Hook] {
        &[Hook::Bound]
    }

    fn bound(&mut self, node: &Node, budget: &mut Budget) -> u64 {
        let items = node.items();
        let large = items.iter().take_while(|kind| 2 * kind.length > items.capacity());
        large.inspect(|_| budget.spend(1)).map(|kind| kind.demand).sum()
    }
}

const TRIES: Parameter = Parameter::whole("tries", 10, 0..=10_000, "Random orders to try");

/// First fit, which is proven optimal only where it meets the continuous bound.
struct Greedy {
    sorts: bool,
    tries: u64,
}

impl Solver for Greedy {
    fn solve(&self, instance: &Instance, limits: &Limits) -> Outcome {
        self.solve_with(instance, &Request::new(*limits))
    }

    fn solve_with(&self, instance: &Instance, request: &Request) -> Outcome {
        let (mut budget, mut random) = (request.budget(), Random::new(request.seed));
        let mut lengths: Vec<u64> = instance.lengths().collect();
        if !self.sorts {
            random.shuffle(&mut lengths);
        }
        let mut best = first_fit(instance.capacity(), &lengths, &mut budget);
        for _ in 0..self.tries {
            if best.bins() == instance.continuous_bound() || budget.exhausted() {
                break;
            }
            random.shuffle(&mut lengths);
            let packing = first_fit(instance.capacity(), &lengths, &mut budget);
            best = std::cmp::min_by_key(best, packing, Packing::bins);
        }
        let mut outcome = Outcome::new(best, instance.continuous_bound());
        outcome.work = budget.work();
        outcome
    }

    fn is_randomised(&self) -> bool {
        true
    }
}

fn first_fit(capacity: u64, lengths: &[u64], budget: &mut Budget) -> Packing {
    let mut bins: Vec<Vec<u64>> = Vec::new();
    for &length in lengths {
        budget.spend(1 + bins.len() as u64);
        match bins.iter_mut().find(|bin| bin.iter().sum::<u64>() + length <= capacity) {
            Some(bin) => bin.push(length),
            None => bins.push(vec![length]),
        }
    }
    let mut packing = Packing::default();
    bins.iter().for_each(|bin| packing.push(1, bin.iter().map(|&length| (length, 1))));
    packing
}

fn main() -> std::process::ExitCode {
    let switches = [("sort", "Try the longest items first")];
    let greedy = SolverSpec::new("greedy", "First fit", &switches, &[TRIES], |on, values| {
        Box::new(Greedy { sorts: on.contains(&"sort"), tries: values.whole(&TRIES) })
    });
    // `stamp!` needs a build script that calls `cutbench_stamp::emit()`.
    cutbench::Cli::new(cutbench::stamp!())
        .cut(CutSpec::new("halves", "One bin for each item above half the capacity", |_| Halves))
        .variant("mine", "The plain search with my cut", &["l1", "halves"])
        .solver_spec(greedy)
        .main()
}
