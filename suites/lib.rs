//! The built-in suites. They are a crate so that packages and installed binaries hold them.

macro_rules! suites {
    ($($name:literal,)*) => { &[$(($name, include_str!(concat!($name, ".yaml")))),*] };
}

/// Each suite's name and YAML text.
pub const SUITES: &[(&str, &str)] = suites![
    "schwerin-1",
    "schwerin-2",
    "dense",
    "triplets",
    "grid-quick",
    "hard",
    "switches",
    "grid",
    "dense-hard",
    "sweep",
    "frontier",
    "bpplib",
    "classic",
    "ai",
    "ani",
    "gi",
    "random",
    "sstriples",
];

/// The suites that commands use when they are given none.
pub const DEFAULT: &[&str] =
    &["schwerin-1", "schwerin-2", "dense", "triplets", "grid-quick", "hard", "switches"];

/// The optima of the suites' instances by content hash. Only the judge reads them, no solver.
pub const OPTIMA: &str = include_str!("optima.tsv");

/// The published optima of BPPLIB's instances, in the same form and as hidden from solvers.
pub const PUBLISHED_OPTIMA: &str = include_str!("published-optima.tsv");
