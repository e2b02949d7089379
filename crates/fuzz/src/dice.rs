//! Seeded draws.

use cutbench_solver::Random;

pub struct Dice(Random);

impl Dice {
    /// A stream of its own for each list of numbers.
    pub fn new(numbers: &[u64]) -> Self {
        Self(Random::new(numbers.iter().fold(0, |seed, number| Random::new(seed ^ number).bits())))
    }

    /// From `low` to `high`, or `low` if that is the greater.
    pub fn between(&mut self, low: u64, high: u64) -> u64 {
        low + self.0.below(high.saturating_sub(low) + 1)
    }

    /// The same, with each number of digits about equally likely.
    pub fn spread(&mut self, low: u64, high: u64) -> u64 {
        let width = high.saturating_sub(low);
        let bits = self.between(0, (width + 1).ilog2().into());
        low + self.between((1 << bits) - 1, width.min((2 << bits) - 2))
    }

    /// True `eighths` times in eight.
    pub fn eighths(&mut self, eighths: u64) -> bool {
        self.0.below(8) < eighths
    }

    pub fn index(&mut self, count: usize) -> usize {
        self.0.below(count as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.index(choices.len())]
    }
}
