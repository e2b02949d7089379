//! What is proven of an instance. It can only rise, and no aim or guess ever enters it.

use cutbench_solver::{Certificate, Instance};

pub struct Proven {
    bound: u64,
    /// The best certificate, and the bins that it proves. They may be fewer than the bound.
    certificate: Certificate,
    certified: u64,
    /// The steps of a proof of the bound, if the search that found it wrote them down.
    steps: Option<String>,
}

impl Proven {
    /// The continuous bound, with the lengths as its certificate.
    pub fn new(instance: &Instance) -> Self {
        let lengths = instance.types().iter().map(|kind| kind.length).collect();
        let certificate = Certificate::new(lengths, instance.capacity());
        let bound = instance.continuous_bound();
        Self { bound, certificate, certified: bound, steps: None }
    }

    /// No packing has fewer bins.
    pub fn bound(&self) -> u64 {
        self.bound
    }

    /// The part of the bound that has a certificate.
    pub fn certified(&self) -> u64 {
        self.certified
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn steps(&self) -> Option<&str> {
        self.steps.as_deref()
    }

    /// Keeps a valid certificate if it proves more than the last.
    pub(super) fn certify(&mut self, instance: &Instance, certificate: Certificate) {
        let bins = proven_bins(instance, &certificate);
        if bins > self.certified {
            (self.certificate, self.certified) = (certificate, bins);
            self.refute(bins - 1, None);
        }
    }

    /// Takes an exact search's word that no packing has so few bins.
    pub(super) fn refute(&mut self, bins: u64, steps: Option<String>) {
        if bins >= self.bound {
            (self.bound, self.steps) = (bins + 1, steps);
        }
    }
}

/// The number of bins that a certificate proves to be needed.
pub fn proven_bins(instance: &Instance, certificate: &Certificate) -> u64 {
    let values = instance.types().iter().zip(&certificate.values);
    let total: u128 =
        values.map(|(kind, &value)| u128::from(kind.demand) * u128::from(value)).sum();
    total.div_ceil(certificate.bin_value.max(1).into()) as u64
}
