//! The instances from which a hunt starts: those of the families, with about Φ(m) items to a bin.

use cutbench_instances::Decimal;
use cutbench_instances::generate::{Family, Recipe};
use cutbench_theory::hardest_bins;

use crate::dice::Dice;
use crate::layout::Layout;

/// This family searches for each of its instances, which takes long.
const DEAR_FAMILY: &str = "dense-hard";
const DEAR_DRAWS: u64 = 1;

/// The start with this number, unless its family has none of this size.
pub fn start(
    number: u64,
    families: &[Family],
    (items, capacity): (u64, u64),
    dice: &mut Dice,
) -> Option<Layout> {
    let takes = |family: &Family, name: &str| family.parameters.contains(&name);
    let sized: Vec<_> =
        families.iter().filter(|f| takes(f, "items") && takes(f, "capacity")).collect();
    // Half are drawn from a range of lengths, since those cover the most ground.
    let ranged = sized.iter().find(|family| takes(family, "max")).filter(|_| number % 2 == 1);
    let family = ranged.or(sized.get((number / 2) as usize % sized.len().max(1)))?;
    if family.name == DEAR_FAMILY && number >= 2 * DEAR_DRAWS * sized.len() as u64 {
        return None;
    }
    let hardest = hardest_bins(items).max(1);
    let bins = match dice.eighths(4) {
        true => dice.between(hardest * 3 / 4, hardest * 5 / 4),
        false => dice.between(2, items / 2),
    };
    let bins = bins.clamp(1, items);
    // In thousandths of the capacity, around the mean length that fills those bins.
    let mean = (1000 * bins - dice.between(0, 999)) / items + 1;
    let reach = dice.spread(1, 100).max(dice.between(1, 50)) * mean / 100 + 1;
    let share = |thousandths: u64| Some(Decimal::new(thousandths.clamp(1, 1000), 3));
    let mut recipe = Recipe::default();
    (recipe.items, recipe.capacity) = (Some(items), Some(capacity));
    recipe.bins = Some(bins).filter(|_| takes(family, "bins"));
    recipe.seed = Some(dice.between(1, 1 << 30)).filter(|_| takes(family, "seed"));
    if takes(family, "max") {
        (recipe.min, recipe.max) = (share(mean.saturating_sub(reach)), share(mean + reach));
    }
    let instance = family.generate(&recipe).ok()?.pop()?.instance;
    ((instance.items(), instance.capacity()) == (items, capacity))
        .then(|| Layout::first_fit(&instance))
}
