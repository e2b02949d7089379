//! A problem as JSON. Python holds it as text, so an instance can be pickled for another process.

use std::collections::BTreeMap;

use anyhow::Result;
use cutbench_instances::{Length, Part, Problem};
use cutbench_solver::Instance;
use serde::{Deserialize, Serialize};

/// The fields of [`Problem`], whose lengths are scaled and hold the kerf.
#[derive(Serialize, Deserialize)]
struct Portable {
    name: String,
    capacity: u64,
    demands: Vec<(u64, u64)>,
    places: u32,
    kerf: u64,
    unit: Option<String>,
    material: Option<String>,
    parts: Vec<(String, u64, u64)>,
    optimum: Option<u64>,
    upper_bound: Option<u64>,
    params: BTreeMap<String, String>,
}

pub fn to_json(problem: Problem) -> Result<String> {
    let Problem { name, instance, places, kerf, material, optimum, upper_bound, params, .. } =
        problem;
    Ok(serde_json::to_string(&Portable {
        name,
        capacity: instance.capacity(),
        demands: instance.types().iter().map(|kind| (kind.length, kind.demand)).collect(),
        places,
        kerf,
        unit: problem.unit.map(|unit| unit.to_string()),
        material,
        parts: problem.parts.into_iter().map(|p| (p.name, p.length, p.quantity)).collect(),
        optimum,
        upper_bound,
        params,
    })?)
}

pub fn from_json(text: &str) -> Result<Problem> {
    let portable: Portable = serde_json::from_str(text)?;
    let instance = Instance::new(portable.capacity, portable.demands)?;
    let mut problem = Problem::new(portable.name, instance);
    (problem.places, problem.kerf) = (portable.places, portable.kerf);
    problem.unit = portable.unit.and_then(|unit| format!("1 {unit}").parse::<Length>().ok()?.unit);
    problem.material = portable.material;
    let parts = portable.parts.into_iter();
    problem.parts = parts.map(|(name, length, count)| Part::new(name, length, count)).collect();
    (problem.optimum, problem.upper_bound) = (portable.optimum, portable.upper_bound);
    problem.params = portable.params;
    Ok(problem)
}
