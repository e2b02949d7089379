//! The variants that come with cutbench.

use cutbench_branch_price::{BranchPrice, PARAMETERS, REPEATABLE, SWITCHES};
use cutbench_harness::Registry;
use cutbench_harness::internal::Prover;
use cutbench_solver::SolverSpec;
use {cutbench_martello_toth as mt, cutbench_mbv as mbv, cutbench_mukhacheva_kartak as mk};

/// The variant of `solve` unless the user names another.
pub const DEFAULT_SOLVER: &str = "bp";

/// `bp` with all its switches, which proves the optima of other variants.
pub fn prover() -> Prover {
    let all: Vec<&str> = SWITCHES.iter().map(|&(name, _)| name).collect();
    Prover::new(BranchPrice::new(&all))
}

/// The writer whose proofs VeriPB can follow best: it fixes no bins, and seldom splits on pairs.
pub fn prover_for_veripb() -> BranchPrice {
    let names = SWITCHES.iter().map(|&(name, _)| name).filter(|&name| name != "forced");
    BranchPrice::new(&Vec::from_iter(names))
}

/// The built-in cuts, variants and families.
pub fn registry() -> Registry {
    let mut registry = Registry::default();
    for cut in [mbv::cuts(), mt::cuts(), mk::cuts(), cutbench_modern::cuts()].concat() {
        registry.add_cut(cut);
    }
    // The first three are the variants of a suite that names none.
    registry.add_search(
        "mbv",
        "The lexicographic branch-and-bound of Kartak and Kartak (2011)",
        mbv::VARIANT,
    );
    registry.add_search(
        "mt",
        "The lexicographic search with Martello and Toth's bounds, reduction and dominance",
        mt::VARIANT,
    );
    registry.add_search(
        "mk",
        "The lexicographic search with a reconstruction of Mukhacheva and Kartak's cuts",
        mk::VARIANT,
    );
    registry.add_search(
        "modern",
        "The lexicographic search with later bounds, nogoods, a memo and packing heuristics",
        cutbench_modern::VARIANT,
    );
    let summary = "Branch-and-price, the reference solver";
    let mut bp = SolverSpec::new("bp", summary, SWITCHES, PARAMETERS, |on, values| {
        Box::new(BranchPrice::new(on).with_values(values.clone()))
    });
    bp.repeatable = REPEATABLE;
    registry.add_solver_spec(bp);
    cutbench_theory::FAMILIES.iter().for_each(|&family| registry.add_family(family));
    registry
}
