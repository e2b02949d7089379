//! The gate and the history, through the command line, in small repositories.

mod baseline;
mod changed_speed;
mod checkouts;
mod commits;
mod first_day;
mod history;
mod own_source;
mod project;
mod reading;
mod reproducing;
mod search;
mod seeds;
mod speed;
#[path = "../support/mod.rs"]
mod support;
mod usage;
