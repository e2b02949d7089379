//! The certificate of an answer, in the form that is easiest to check.

use cutbench_solver::{Certificate, ItemType};

use super::{SolveState, proven_bins};
use crate::node::{MAX_TYPES, Node};
use crate::patterns::pricing::Knapsack;

/// Numbers up to this are small.
const SMALL: u64 = 1 << 20;

impl SolveState {
    /// The certificate, if it proves the bound: with small numbers and, where that is cheap to
    /// find, the exact most that a bin holds.
    pub fn final_certificate(&mut self) -> Option<Certificate> {
        let (bound, instance) = (self.bound(), self.instance.clone());
        let proves = |certificate: &Certificate| proven_bins(&instance, certificate) >= bound;
        let mut certificate = Some(self.proven.certificate().clone()).filter(proves)?;
        if certificate.bin_value > SMALL {
            // A checker sees through the lengths at once, but a lower `bin_value` sets it a
            // subset-sum problem.
            let is_continuous =
                instance.types().iter().map(|kind| &kind.length).eq(&certificate.values);
            let ways = |ways: u64, kind: &ItemType| ways.saturating_mul(kind.demand + 1);
            if is_continuous && instance.types().iter().fold(1, ways) > SMALL {
                return Some(certificate);
            }
            // Dividing every number and rounding down keeps a certificate valid.
            let shifted = |shift: u32| {
                let values = certificate.values.iter().map(|value| value >> shift).collect();
                Certificate::new(values, certificate.bin_value >> shift)
            };
            let shifts = (0..=certificate.bin_value.ilog2() - 10).rev().step_by(2);
            let mut smaller = shifts.map(shifted).filter(|_| !is_continuous);
            certificate = smaller.find(proves).unwrap_or(certificate);
        }
        certificate.bin_value = self.exact_bin_value(&certificate).unwrap_or(certificate.bin_value);
        self.certify(certificate.clone());
        Some(certificate)
    }

    fn exact_bin_value(&mut self, certificate: &Certificate) -> Option<u64> {
        if self.instance.types().len() > MAX_TYPES {
            return None;
        }
        let root = Node::root(&self.instance, self.aim());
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
