//! What the tables say. How they look is the business of [`crate::table`].

pub(crate) mod ablation;
pub(crate) mod cases;
pub(crate) mod cells;
pub(crate) mod cut_pairs;
pub(crate) mod groups;
pub(crate) mod growth;
pub(crate) mod history;
pub(crate) mod pairs;
pub(crate) mod seeds;
pub(crate) mod sets;
pub(crate) mod summary;
pub(crate) mod sweeps;
