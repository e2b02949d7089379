//! The gate and the history, through the command line, in small repositories.

mod baseline;
mod checkouts;
mod commits;
mod history;
mod own_source;
mod project;
mod reading;
mod search;
mod seeds;
mod speed;
