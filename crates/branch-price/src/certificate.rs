//! Certificates: item values, and the most of them that a bin can hold.

use cutbench_solver::{Certificate, Instance};

use crate::master::MAX_TYPES;
use crate::node::Node;
use crate::pricing::Knapsack;
use crate::run::SolveState;

/// The number of bins that a certificate proves to be needed.
pub fn proven_bins(instance: &Instance, certificate: &Certificate) -> u64 {
    let values = instance.types().iter().zip(&certificate.values);
    let total: u128 =
        values.map(|(kind, &value)| u128::from(kind.demand) * u128::from(value)).sum();
    total.div_ceil(certificate.bin_value.max(1).into()) as u64
}

impl SolveState<'_> {
    /// Raises the lower bound to what a valid certificate proves. Says whether that is higher.
    pub fn certify(&mut self, certificate: Certificate) -> bool {
        let bins = proven_bins(self.instance, &certificate);
        let higher = bins > self.lower_bound;
        if higher {
            (self.lower_bound, self.certificate) = (bins, Some(certificate));
            self.report();
        }
        higher
    }

    /// The certificate, if it proves the lower bound: with small numbers and, where that is cheap
    /// to find, the exact most that a bin holds.
    pub fn final_certificate(&mut self) -> Option<Certificate> {
        let bound = self.bound();
        let proves = |certificate: &Certificate| proven_bins(self.instance, certificate) >= bound;
        let mut certificate = self.certificate.take().filter(proves)?;
        if certificate.bin_value > 1 << 20 && !self.is_continuous(&certificate) {
            // Dividing every number and rounding down keeps a certificate valid.
            let shifted = |shift: u32| {
                let values = certificate.values.iter().map(|value| value >> shift).collect();
                Certificate::new(values, certificate.bin_value >> shift)
            };
            let shifts = (0..=certificate.bin_value.ilog2() - 10).rev().step_by(2);
            certificate = shifts.map(shifted).find(proves).unwrap_or(certificate);
        }
        certificate.bin_value = self.exact_bin_value(&certificate).unwrap_or(certificate.bin_value);
        self.lower_bound = proven_bins(self.instance, &certificate);
        Some(certificate)
    }

    /// Whether each item is worth its length, which a checker sees through at once.
    fn is_continuous(&self, certificate: &Certificate) -> bool {
        self.instance.types().iter().map(|kind| &kind.length).eq(&certificate.values)
    }

    fn exact_bin_value(&mut self, certificate: &Certificate) -> Option<u64> {
        if self.instance.types().len() > MAX_TYPES {
            return None;
        }
        let root = Node::root(self.instance);
        let values: Vec<i64> = certificate.values.iter().map(|&value| value as i64).collect();
        let copies = (0..values.len()).map(|index| i128::from(root.most_copies(index)));
        let size: i128 =
            copies.zip(&values).map(|(copies, &value)| copies * i128::from(value)).sum();
        if size >= 1 << 60 || self.budget.exhausted() {
            return None;
        }
        let knapsack = Knapsack::new(&root, root.capacity, &values, &[]);
        let most =
            self.pricer.maximum(&knapsack, certificate.bin_value as i64, &mut self.budget)?;
        Some(most.max(1) as u64)
    }
}
