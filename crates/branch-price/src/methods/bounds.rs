//! Lower bounds that need no LP. Each values the items so that no bin can pass a known total.

use cutbench_solver::{Budget, Certificate, Instance};

use crate::portfolio::{MethodSpec, once};
use crate::state::{SolveState, Switch};

const BOUNDS: Switch =
    Switch { name: "bounds", summary: "Try bounds from dual-feasible functions before any LP." };

pub const METHOD: MethodSpec = MethodSpec {
    title: "bounds without an LP",
    switch: Some(BOUNDS),
    switches: &[BOUNDS],
    serves_proofs: true,
    start: |_| once(dual_feasible),
    ..MethodSpec::USUAL
};

fn dual_feasible(run: &mut SolveState) {
    let instance = &*run.instance.clone();
    run.certify(without_short_items(instance));
    run.budget.spend(10 * instance.types().len() as u64);
    // The number and the length of the items before each type.
    let mut before = vec![(0, 0)];
    for (index, item) in instance.types().iter().enumerate() {
        before.push((before[index].0 + item.demand, before[index].1 + item.demand * item.length));
    }
    for bound in [by_count, by_count_and_length] {
        if !run.over()
            && let Some(certificate) = bound(instance, &before, &mut run.budget)
        {
            run.certify(certificate);
        }
    }
}

/// Martello and Toth's L2: items below a cut-off are worth nothing, and an item that leaves room
/// only for such items is worth a whole bin.
fn without_short_items(instance: &Instance) -> Certificate {
    let (items, capacity) = (instance.types(), instance.capacity());
    let mut total = instance.total_length();
    let mut best = (total, 0);
    let mut long = items.iter().peekable();
    let short = items.iter().rev().take_while(|item| 2 * item.length <= capacity);
    for (cutoff, demand) in
        short.map(|item| (item.length, item.demand)).chain([(capacity.div_ceil(2), 0)])
    {
        while let Some(item) = long.next_if(|item| item.length > capacity - cutoff) {
            total += (capacity - item.length) * item.demand;
        }
        best = best.max((total, cutoff));
        total -= cutoff * demand;
    }
    let value = |length: u64| match length {
        _ if length > capacity - best.1 => capacity,
        _ if length < best.1 => 0,
        _ => length,
    };
    Certificate::new(items.iter().map(|item| value(item.length)).collect(), capacity)
}

/// The longest items are worth one each, and a bin holds as many as it can of their shortest.
fn by_count(
    instance: &Instance,
    before: &[(u64, u64)],
    budget: &mut Budget,
) -> Option<Certificate> {
    let items = instance.types();
    let mut best = (0, 0, 1);
    for end in 1..=items.len() {
        budget.spend(30);
        if budget.exhausted() {
            return None;
        }
        let (count, length) = before[end];
        let whole = before.partition_point(|&(_, skipped)| skipped + instance.capacity() < length);
        let room = instance.capacity() - (length - before[whole].1);
        let partial = whole.checked_sub(1).map_or(0, |index| room / items[index].length);
        let most = count - before[whole].0 + partial;
        best = best.max((count.div_ceil(most), end, most));
    }
    let (_, end, most) = best;
    Some(Certificate::new((0..items.len()).map(|index| u64::from(index < end)).collect(), most))
}

/// Let a bin hold `q` items of some length `cap`, with `rest` to spare. An item is worth its length
/// up to `cap`, less `rest`. Then `q` items are worth at most `q * (cap - rest)`, and so are more,
/// since they share the capacity and each loses `rest`.
fn by_count_and_length(
    instance: &Instance,
    before: &[(u64, u64)],
    budget: &mut Budget,
) -> Option<Certificate> {
    let (items, capacity) = (instance.types(), instance.capacity());
    let bin_value = |cap: u64| capacity / cap * (cap - capacity % cap);
    // The highest quotient, not only its ceiling: with room to spare, a certificate can be rounded
    // to small numbers, which are quick to check.
    let mut best = (0, capacity);
    for (index, item) in items.iter().enumerate() {
        budget.spend(20);
        if budget.exhausted() {
            return None;
        }
        let (cap, rest) = (item.length, capacity % item.length);
        let (count, length) = before[items.partition_point(|item| item.length > rest)];
        let total = before[index].0 * cap + (length - before[index].1) - count * rest;
        best = best.max(((u128::from(total) << 20) / u128::from(bin_value(cap)), cap));
    }
    let cap = best.1;
    let values = items.iter().map(|item| item.length.min(cap).saturating_sub(capacity % cap));
    Some(Certificate::new(values.collect(), bin_value(cap)))
}
