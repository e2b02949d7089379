//! The flags that bound a search for faults, hard instances or good settings.

use clap::Args;
use cutbench_harness::internal::Allowance;
use cutbench_harness::{parse_count, parse_time};

#[derive(Args, Clone, Copy, Debug, Default)]
pub struct BudgetFlags {
    /// The wall time for the whole search, such as 30 or 5m; a bare number is seconds
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub budget: Option<f64>,
    /// At most this many runs, in place of --budget; the result then repeats exactly
    #[arg(id = "most_cases", long = "cases", value_name = "N", conflicts_with = "budget")]
    #[arg(value_parser = parse_count)]
    pub cases: Option<u64>,
}

impl BudgetFlags {
    pub fn allowance(self, default_seconds: f64) -> Allowance {
        let by_clock = Allowance::Seconds(self.budget.unwrap_or(default_seconds));
        self.cases.map_or(by_clock, Allowance::Cases)
    }
}
