//! How a cut or a solver is described to the harness: its name, its parameters and its maker.

use std::fmt;
use std::sync::Arc;

use crate::{Cut, Instance, Parameter, Random, Solver, Values};

/// What a cut is made from, for one search.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setup<'a> {
    /// The instance.
    pub instance: &'a Instance,
    /// The values of the parameters.
    pub values: &'a Values,
    seed: u64,
}

impl Setup<'_> {
    /// The cut's own random stream. Unless the cut is [randomised](CutSpec::randomised), the
    /// stream is the same for every seed.
    pub fn random(&self) -> Random {
        Random::new(self.seed)
    }
}

type CutFactory = dyn Fn(&Setup) -> Box<dyn Cut> + Send + Sync;

/// A cut's name, and the way to make one for each search.
#[derive(Clone)]
pub struct CutSpec {
    /// The name in variants and counters. It holds no `+`, `-` or `:`.
    pub name: &'static str,
    /// What the cut does, in one line.
    pub summary: &'static str,
    parameters: Vec<Parameter>,
    pub(crate) is_randomised: bool,
    factory: Arc<CutFactory>,
}

impl CutSpec {
    /// Names a cut. The factory runs once per search and should be quick.
    pub fn new<C: Cut + 'static>(
        name: &'static str,
        summary: &'static str,
        factory: impl Fn(&Instance) -> C + Send + Sync + 'static,
    ) -> Self {
        Self::with_parameters(name, summary, &[], move |setup| factory(setup.instance))
    }

    /// Names a cut that reads these parameters, or draws random numbers.
    pub fn with_parameters<C: Cut + 'static>(
        name: &'static str,
        summary: &'static str,
        parameters: &[Parameter],
        factory: impl Fn(&Setup) -> C + Send + Sync + 'static,
    ) -> Self {
        let factory: Arc<CutFactory> = Arc::new(move |setup| Box::new(factory(setup)));
        Self { name, summary, parameters: parameters.to_vec(), is_randomised: false, factory }
    }

    /// Says that the cut draws from [`Setup::random`], so that a variant with it runs once for
    /// each seed.
    pub fn randomised(self) -> Self {
        Self { is_randomised: true, ..self }
    }

    /// The parameters that it reads.
    pub fn parameters(&self) -> &[Parameter] {
        &self.parameters
    }

    /// Makes the cut for one search, with the default parameters and seed.
    pub fn build(&self, instance: &Instance) -> Box<dyn Cut> {
        self.build_with(instance, &Values::default(), 0)
    }

    pub(crate) fn build_with(
        &self,
        instance: &Instance,
        values: &Values,
        seed: u64,
    ) -> Box<dyn Cut> {
        // The name gives each cut its own stream, whichever other cuts are on.
        let mix = |seed: u64, byte: u8| Random::new(seed ^ u64::from(byte)).bits();
        let seed = self.name.bytes().fold(if self.is_randomised { seed } else { 0 }, mix);
        (self.factory)(&Setup { instance, values, seed })
    }
}

/// The same cut, put inside another one each time that it is made.
pub fn wrap_cut(spec: &CutSpec, wrap: fn(&'static str, Box<dyn Cut>) -> Box<dyn Cut>) -> CutSpec {
    let (name, inner) = (spec.name, spec.factory.clone());
    CutSpec { factory: Arc::new(move |setup| wrap(name, inner(setup))), ..spec.clone() }
}

impl fmt::Debug for CutSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("CutSpec").field(&self.name).finish()
    }
}

type SolverFactory = dyn Fn(&[&str], &Values) -> Box<dyn Solver> + Send + Sync;

/// A solver's name, its switches and parameters, and the way to make it.
#[derive(Clone)]
pub struct SolverSpec {
    /// The name of the variant. It holds no `+`, `-` or `:`.
    pub name: &'static str,
    /// What the solver is, in one line.
    pub summary: &'static str,
    /// The name and summary of each part that `NAME-PART` turns off, and `ablate` measures.
    pub switches: Vec<(&'static str, &'static str)>,
    /// Its table of parameters.
    pub parameters: Vec<Parameter>,
    /// Whether the same seed gives the same counters on every machine, as the gate expects.
    pub repeatable: bool,
    factory: Arc<SolverFactory>,
}

impl SolverSpec {
    /// Names a repeatable solver. The factory gets the switches that are on, and the values of
    /// the parameters.
    pub fn new(
        name: &'static str,
        summary: &'static str,
        switches: &[(&'static str, &'static str)],
        parameters: &[Parameter],
        factory: impl Fn(&[&str], &Values) -> Box<dyn Solver> + Send + Sync + 'static,
    ) -> Self {
        let (switches, parameters) = (switches.to_vec(), parameters.to_vec());
        Self { name, summary, switches, parameters, repeatable: true, factory: Arc::new(factory) }
    }

    /// Makes the solver.
    pub fn build(&self, switches: &[&str], values: &Values) -> Box<dyn Solver> {
        (self.factory)(switches, values)
    }
}
