//! The ingredients that can be switched off. None is needed for a correct answer.

/// An ingredient; its number is its place in [`SWITCHES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch {
    Bounds,
    Fill,
    Seed,
    Diverse,
    Exchange,
    Smoothing,
    Waste,
    Rounding,
    Diving,
    SubsetRow,
    Lattice,
    History,
    Recombine,
    Short,
    Grid,
    Repack,
    Search,
    Forced,
    Cover,
}

/// The name and summary of each ingredient. Variant `bp` has them all.
pub const SWITCHES: &[(&str, &str)] = &[
    ("bounds", "Try bounds from dual-feasible functions before any LP."),
    ("fill", "Pack greedily, filling each bin as fully as a short search can."),
    ("seed", "Start the root LP with each item's fullest patterns of two or three items."),
    ("diverse", "Take many patterns that share few items from each pricing pass."),
    ("exchange", "Let an item take the place of a longer one in the root LP and in dives."),
    ("smoothing", "Price between the LP's duals and those of the best bound so far."),
    ("waste", "Price only patterns that waste no more than the whole packing may."),
    ("rounding", "Round each LP solution down, and pack the rest greedily."),
    ("diving", "Fix patterns of the LP solution and solve what is left."),
    ("subsetrow", "Add subset-row cuts on up to three items."),
    ("lattice", "Add mod-k cuts where a few lengths have large demands."),
    ("history", "Branch first on pairs that have closed nodes, and restart the tree."),
    ("recombine", "Where exact pricing is slow, first join halves of the LP's patterns."),
    ("short", "Solve the long items alone, then fill in the short ones."),
    ("grid", "Bound and pack very many lengths by LPs on a grid of a few hundred."),
    ("repack", "Improve the best packing by the local searches of `modern`."),
    ("search", "Run `modern`, with its reductions and bounds, for a share of the work."),
    ("forced", "Fix full bins that dominate all others which the waste allows their item."),
    (
        "cover",
        "List the patterns that waste and reduced cost allow, and search for an exact cover.",
    ),
];
