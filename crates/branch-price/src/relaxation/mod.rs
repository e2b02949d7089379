//! The LP of a node: its columns, its cuts, its bound in whole numbers, and packings made from it.

pub mod cuts;
pub mod duals;
pub mod generation;
pub mod lattice;
pub mod master;
pub mod program;
pub mod recombine;
pub mod rounding;
pub mod seed;
pub mod subset_row;
