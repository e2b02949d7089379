//! The `cutbench` program.

use cutbench_harness::internal::CountingAllocator;

/// It gives each case of a built-in variant its exact peak memory.
#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn main() -> std::process::ExitCode {
    cutbench::Cli::new(cutbench::stamp!()).main()
}
