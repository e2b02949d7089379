//! What the user says about how to read a file.

use crate::{Decimal, DecimalMark, Encoding, Length, Unit};

/// What the user can say about files that don't say it themselves.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The capacity, for cut lists.
    pub capacity: Option<Decimal>,
    /// The unit of that capacity.
    pub capacity_unit: Option<Unit>,
    /// The width that the saw takes between two neighbouring pieces.
    pub kerf: Option<Length>,
    /// The decimal mark, where the numbers leave it open.
    pub decimal: Option<DecimalMark>,
    /// The field separator of cut lists.
    pub delimiter: Option<u8>,
    /// The encoding of files that are not Unicode.
    pub encoding: Option<Encoding>,
    /// The column of lengths, by its name or its number from 1.
    pub length_column: Option<String>,
    /// The column of quantities, or `none`.
    pub quantity_column: Option<String>,
    /// The column of part names, or `none`.
    pub name_column: Option<String>,
    /// The columns that together tell materials apart, or `none`.
    pub material_columns: Vec<String>,
    /// The only material to read.
    pub material: Option<String>,
    /// The sheet of a workbook.
    pub sheet: Option<String>,
}

impl ReadOptions {
    /// Sets the capacity together with its unit.
    pub fn set_capacity(&mut self, capacity: Length) {
        (self.capacity, self.capacity_unit) = (Some(capacity.value), capacity.unit);
    }

    #[doc(hidden)]
    pub fn stock_length(&self) -> Option<Length> {
        self.capacity.map(|value| Length { value, unit: self.capacity_unit })
    }
}
