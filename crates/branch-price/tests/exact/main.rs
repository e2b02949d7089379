//! Holds the solver to brute force, to known optima and to its limits.

mod kinds;
mod limits;
mod oracle;
mod precision;
mod side;
mod small;
mod switches;
