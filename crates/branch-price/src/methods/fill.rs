//! The greedy packing of the whole instance.

use crate::node::MAX_TYPES;
use crate::portfolio::{MethodSpec, once};
use crate::searches::greedy::{FILL, FILL_STEPS, fill};
use crate::state::SolveState;

pub const METHOD: MethodSpec = MethodSpec {
    title: "greedy packing",
    switch: Some(FILL),
    switches: &[FILL],
    parameters: &[FILL_STEPS],
    serves_proofs: true,
    start: |_| once(pack),
    ..MethodSpec::USUAL
};

fn pack(run: &mut SolveState) {
    let (instance, aim) = (run.instance.clone(), run.aim());
    let Some(packing) = fill(run, &instance, aim) else { return };
    if instance.types().len() <= MAX_TYPES && packing.bins() > aim {
        run.board.greedy = vec![run.best.clone(), packing.clone()];
    }
    run.offer(packing);
}
