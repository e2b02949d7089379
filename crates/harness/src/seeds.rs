//! The seeds of a run, and the random stream that each gives an instance.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::parse_count;

const MAX_SEEDS: u64 = 100_000;
/// Every reader of JSON keeps whole numbers up to 2^53 exact.
const MAX_FIRST: u64 = 1_000_000_000_000_000;

/// The seeds with which a randomised variant runs each instance. Other variants run once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Seeds {
    /// The first seed.
    pub first: u64,
    /// How many seeds there are, counting up from the first.
    pub count: u64,
}

impl Default for Seeds {
    fn default() -> Self {
        Self::new(0, 1)
    }
}

impl Seeds {
    /// `count` seeds from `first` on, and at least one.
    pub fn new(first: u64, count: u64) -> Self {
        Self { first, count: count.max(1) }
    }

    /// Each of the seeds.
    pub fn all(self) -> RangeInclusive<u64> {
        self.first..=self.first.saturating_add(self.count.saturating_sub(1))
    }
}

/// The start of an instance's own random stream, from the seed and the instance's content hash.
/// Instances that shared a stream would not be independent samples.
pub fn stream(seed: u64, hash: &str) -> u64 {
    let digest = Sha256::new().chain_update(seed.to_be_bytes()).chain_update(hash).finalize();
    digest[..8].iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte))
}

/// Reads a number of seeds.
pub fn parse_seed_count(text: &str) -> Result<u64, String> {
    let count = parse_count(text).ok().filter(|count| (1..=MAX_SEEDS).contains(count));
    count.ok_or_else(|| format!("`{text}` is not a number of seeds from 1 to {MAX_SEEDS}"))
}

/// Reads a seed.
pub fn parse_seed(text: &str) -> Result<u64, String> {
    let seed = parse_count(text).ok().filter(|&seed| seed <= MAX_FIRST);
    seed.ok_or_else(|| format!("`{text}` is not a whole number from 0 to {MAX_FIRST}"))
}
