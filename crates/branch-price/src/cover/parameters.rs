//! The rows that the searches over a pool add to the table of parameters.

use cutbench_solver::Parameter;

pub const POOL_COLUMNS: Parameter =
    Parameter::whole("pool_columns", 200_000, 0..=2_000_000, "The most columns in a pool");
