use super::{planted, with_run};
use crate::kernel::Isa;
use crate::pool::residual::{Graph, Residual};
use crate::pool::{Filter, Pool, PoolColumn, enumerate};
use crate::random::Random;
use crate::searches::beam::belief::{Batch, Beliefs};
use crate::searches::beam::lanes::{exp, ln};
use crate::searches::beam::{Beam, Settings};
use crate::searches::exact_cover::Covered;

#[test]
fn logarithm_and_exponential_are_close_to_the_system_s() {
    for step in -7900..=7900 {
        let power = step as f32 / 100.0;
        assert!((exp(power) / power.exp() - 1.0).abs() < 2e-5, "exp {power}");
        assert!((ln(power.exp()) - power).abs() < 2e-5, "ln {power}");
    }
    assert_eq!((ln(1.0), exp(0.0)), (0.0, 1.0));
}

/// A row of `n` items, each alone or with a neighbour, has Fibonacci's number of covers.
#[test]
fn beliefs_are_exact_on_a_graph_without_cycles() {
    let alone = (0..10).map(|item| vec![(item, 1)]);
    let patterns = alone.chain((1..10).map(|item| vec![(item - 1, 1), (item, 1)]));
    let columns = patterns.map(|pattern| PoolColumn { pattern, waste: 0, cost: 0 }).collect();
    let pool = Pool { demands: vec![1; 10], bins: 10, spare: 0, gap: 0, columns, complete: true };
    let graph = Graph::new(pool);
    let root = Residual::root(&graph, &mut 0).unwrap();
    let mut child = root.clone();
    assert!(child.take(&graph, 10, &mut 0));
    let (flat, mut batch) = (Beliefs::flat(&root), Batch::default());
    let starts = [&root, &child].map(|state| (state, &root.live[..], &flat));
    batch.propagate(Isa::detect(), (&graph, &[1.0; 19]), &starts, (50, 0.2));
    for (found, wanted) in [
        (batch.log_covers(0), 89f32.ln()),
        (batch.log_covers(1), 34f32.ln()),
        (batch.bins(0, 0), 55.0 / 89.0),
        (batch.bins(1, 2), 21.0 / 34.0),
    ] {
        assert!((found - wanted).abs() < 1e-3, "{found} for {wanted}");
    }
}

#[test]
fn the_beam_finds_planted_covers_alike_on_every_instruction_set() {
    let mut random = Random::new(4);
    // With distinct lengths, with demands, with waste, and with more items in a bin.
    for (bins, pieces, capacity, waste) in
        [(30, 3, 5000, 0), (40, 3, 100, 0), (12, 3, 2000, 1), (10, 4, 5000, 0), (5, 5, 900, 0)]
    {
        let instance = planted(&mut random, bins, pieces, capacity, waste);
        let search = |isa| {
            with_run(&instance, bins, |run, node| {
                let pool =
                    enumerate(run, &node, (&Filter::lengths(&node), u64::MAX), 99_999, 1 << 24);
                let graph = Graph::new(pool.unwrap());
                let root = Residual::root(&graph, &mut 0).unwrap();
                let how = (isa, Settings { sweeps: 5, damping: 0.15, noise: 0.05 });
                let (random, budget) = (&mut run.random, &mut run.budget);
                let mut beam = Beam::new((&graph, &root), how, random, budget).unwrap();
                let mut descent = beam.descent(&graph, 64);
                let mut levels =
                    std::iter::repeat_with(|| beam.step(&graph, &mut descent, random, budget));
                let Some(Covered::Found(cover)) = levels.find_map(|end| end) else {
                    panic!("no cover of {instance:?}");
                };
                assert_eq!(graph.pool.packing(&node, &cover).bins(), bins);
                (cover, run.budget.work())
            })
        };
        let portable = search(Isa::default());
        Isa::available().skip(1).for_each(|isa| assert_eq!(search(isa), portable, "{isa:?}"));
    }
}
