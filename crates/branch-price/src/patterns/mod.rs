//! Ways to find patterns: the most valuable ones, all that are good enough, and those that dominate.

pub mod dominance;
pub mod halves;
pub mod pricing;
pub mod walk;
