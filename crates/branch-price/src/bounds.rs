//! Lower bounds that need no LP. Each values the items so that no bin can pass a known total.

use cutbench_solver::{Budget, Certificate, Instance};

use crate::run::Run;

/// Tries each bound, and says whether one is higher than the run's.
pub fn dual_feasible(run: &mut Run) -> bool {
    let instance = run.instance;
    let mut higher = run.certify(without_short_items(instance));
    run.budget.spend(10 * instance.types().len() as u64);
    if let Some(certificate) = by_count(instance, &mut run.budget) {
        higher |= run.certify(certificate);
    }
    higher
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
fn by_count(instance: &Instance, budget: &mut Budget) -> Option<Certificate> {
    let items = instance.types();
    // The number and the length of the items before each type.
    let mut before = vec![(0, 0)];
    for (index, item) in items.iter().enumerate() {
        before.push((before[index].0 + item.demand, before[index].1 + item.demand * item.length));
    }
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
