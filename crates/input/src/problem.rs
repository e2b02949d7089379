//! An instance with its name, its units and what is known about it.

use std::collections::BTreeMap;
use std::fmt::Write;

use cutbench_solver::{Instance, MAX_ITEMS};
use sha2::{Digest, Sha256};

use crate::internal::caveats::Caveats;
use crate::{Decimal, Unit};

/// A named instance. Solvers see only [`Problem::instance`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The name in its file, or else the file's.
    pub name: String,
    /// The instance, scaled to whole numbers.
    pub instance: Instance,
    /// The lengths in the file were multiplied by ten to this power.
    pub places: u32,
    /// The saw's kerf, scaled. It is added to each length and to the capacity of the instance,
    /// which leaves room for one kerf between each two neighbouring pieces.
    pub kerf: u64,
    /// The unit of its lengths, if the file or the user gives one.
    pub unit: Option<Unit>,
    /// What its parts are cut from, if a cut list says so.
    pub material: Option<String>,
    /// The rows of a cut list that names its parts, in their order.
    pub parts: Vec<Part>,
    /// The optimum, if it is known by construction or from a table.
    pub optimum: Option<u64>,
    /// A number of bins that the file says is enough.
    pub upper_bound: Option<u64>,
    /// What results can be grouped by: `m`, `v1`, `folder` and so on.
    pub params: BTreeMap<String, String>,
    /// Whether it comes from a cut list, and so is to be sawn.
    #[doc(hidden)]
    pub is_cut_list: bool,
    /// What [`Problem::warnings`] are made from.
    #[doc(hidden)]
    pub caveats: Caveats,
}

/// Equal pieces with one name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Its name, which may be empty.
    pub name: String,
    /// Its length in the instance.
    pub length: u64,
    /// How many are wanted.
    pub quantity: u64,
}

impl Part {
    /// `quantity` pieces of a length in the instance.
    pub fn new(name: impl Into<String>, length: u64, quantity: u64) -> Self {
        Self { name: name.into(), length, quantity }
    }
}

impl Problem {
    /// A problem in whole numbers of which nothing is known.
    pub fn new(name: impl Into<String>, instance: Instance) -> Self {
        let (places, kerf, optimum, upper_bound, params, is_cut_list, caveats) = Default::default();
        let (name, unit, material, parts) = (name.into(), None, None, Vec::new());
        Self {
            name,
            instance,
            places,
            kerf,
            unit,
            material,
            parts,
            optimum,
            upper_bound,
            params,
            is_cut_list,
            caveats,
        }
    }

    /// The problem with one more parameter.
    pub fn with_param(mut self, key: &str, value: impl ToString) -> Self {
        self.params.insert(key.to_owned(), value.to_string());
        self
    }

    /// A length or the capacity of the instance as the file gives it, without the kerf.
    /// Of a bin's free room, this is the offcut that is left after the last cut.
    pub fn in_file_units(&self, length: u64) -> Decimal {
        Decimal::new(length.saturating_sub(self.kerf), self.places)
    }

    /// The kerf in the file's own units, if there is one.
    pub fn kerf_width(&self) -> Option<Decimal> {
        (self.kerf > 0).then(|| Decimal::new(self.kerf, self.places))
    }

    /// Whether a user means this problem by `name`. Runs of spaces count as one, since files pad
    /// their names.
    pub fn is_called(&self, name: &str) -> bool {
        self.name.split_whitespace().eq(name.split_whitespace())
    }

    /// The reverse of [`Problem::in_file_units`], if the length is whole after scaling.
    pub fn in_instance_units(&self, length: Decimal) -> Option<u64> {
        length.scaled(self.places)?.checked_add(self.kerf)
    }
}

/// Sixteen hexadecimal digits that depend on the capacity and the lengths, and on nothing else.
pub fn content_hash(instance: &Instance) -> String {
    let mut hasher = Sha256::new();
    hasher.update(instance.capacity().to_le_bytes());
    for kind in instance.types() {
        hasher.update(kind.length.to_le_bytes());
        hasher.update(kind.demand.to_le_bytes());
    }
    format!("{:x}", hasher.finalize())[..16].to_owned()
}

/// The instance in BPP format, longest item first. Above [`MAX_ITEMS`] it is in CSP format.
pub fn to_bpp(instance: &Instance) -> String {
    if instance.items() > MAX_ITEMS {
        let rows = instance.types().iter().map(|kind| format!("{} {}\n", kind.length, kind.demand));
        return format!("{}\n{}\n", instance.types().len(), instance.capacity())
            + &String::from_iter(rows);
    }
    let mut text = format!("{}\n{}\n", instance.items(), instance.capacity());
    for length in instance.lengths() {
        let _ = writeln!(text, "{length}");
    }
    text
}
