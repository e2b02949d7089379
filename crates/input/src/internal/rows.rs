//! Collects lengths as they are read, and scales them to a whole-number instance.

use cutbench_solver::{Instance, InstanceError, MAX_CAPACITY, MAX_ITEMS, MAX_VOLUME};

use super::error::Fault;
use crate::{Decimal, Length, Problem, Unit};

/// The bars that are cut and the saw that cuts them, in the unit of the lengths.
#[derive(Clone, Copy)]
pub struct Stock {
    pub capacity: Decimal,
    pub kerf: Decimal,
    pub unit: Option<Unit>,
}

impl Stock {
    fn show(self, value: Decimal) -> Length {
        Length { value, unit: self.unit }
    }
}

/// The fault of a file that lists too many items, or too many different lengths.
pub fn too_many_rows(line: usize) -> Fault {
    let cause = format!(
        "more than {MAX_ITEMS} items on lines of their own, which is the limit; give each length \
         once, with its demand"
    );
    Fault::at(line, cause)
}

pub struct Rows {
    stock: Stock,
    places: u32,
    items: u64,
    demands: Vec<(Decimal, u64)>,
    last_line: usize,
}

impl Rows {
    pub fn new(line: usize, stock: Stock) -> Result<Self, Fault> {
        if stock.kerf.fixed() >= stock.capacity.fixed().max(1) {
            let (kerf, capacity) = (stock.show(stock.kerf), stock.show(stock.capacity));
            let cause = format!("the kerf {kerf} is no narrower than the capacity {capacity}");
            return Err(Fault::at(line, cause));
        }
        let places = stock.capacity.places().max(stock.kerf.places());
        let rows = Self { stock, places, items: 0, demands: Vec::new(), last_line: line };
        rows.scaled_capacity().map(|_| rows)
    }

    /// Checks each row at once, so that an error names the line that caused it.
    pub fn push(&mut self, line: usize, length: Decimal, demand: u64) -> Result<(), Fault> {
        self.last_line = line;
        if length.fixed() > self.stock.capacity.fixed() {
            let (length, capacity) =
                (self.stock.show(length), self.stock.show(self.stock.capacity));
            let cause = format!("the length {length} is longer than the capacity {capacity}");
            return Err(Fault::at(line, cause));
        }
        self.places = self.places.max(length.places());
        self.items = self.items.saturating_add(demand);
        if self.items > Instance::MAX_GROUPED_ITEMS {
            return Err(Fault::at(line, InstanceError::TooManyItems.to_string()));
        }
        if self.scaled_capacity()?.saturating_mul(self.items) > MAX_VOLUME {
            return Err(Fault::at(line, InstanceError::Overflow.to_string()));
        }
        self.demands.push((length, demand));
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.demands.len()
    }

    pub fn finish(self, name: &str) -> Result<Problem, Fault> {
        // No length is above the capacity, which scales without overflow.
        let scaled = |length| self.with_kerf(length).unwrap_or(u64::MAX);
        let demands = self.demands.iter().map(|&(length, demand)| (scaled(length), demand));
        let instance = Instance::new(self.scaled_capacity()?, demands)
            .map_err(|error| Fault::at(self.last_line, error.to_string()))?;
        let (places, kerf, unit) = (self.places, scaled(Decimal::new(0, 0)), self.stock.unit);
        Ok(Problem { places, kerf, unit, ..Problem::new(name, instance) })
    }

    /// `n` pieces and the `n - 1` kerfs between them fit a bar just if, with a kerf added to each
    /// piece, they fit a bar that is one kerf longer.
    fn with_kerf(&self, length: Decimal) -> Option<u64> {
        length.scaled(self.places)?.checked_add(self.stock.kerf.scaled(self.places)?)
    }

    fn scaled_capacity(&self) -> Result<u64, Fault> {
        let scaled = self.with_kerf(self.stock.capacity).filter(|&scaled| scaled <= MAX_CAPACITY);
        scaled.ok_or_else(|| {
            let advice = if self.places > 0 { "; round the lengths to fewer places" } else { "" };
            let cause = format!(
                "overflow: the capacity {}, scaled for {} decimal places, is above the limit of \
                 {MAX_CAPACITY}{advice}",
                self.stock.capacity, self.places
            );
            Fault::at(self.last_line, cause)
        })
    }
}
