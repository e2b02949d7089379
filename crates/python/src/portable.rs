//! A problem as JSON. Python holds it as text, so an instance can be pickled for another process.

use std::collections::BTreeMap;

use anyhow::Result;
use cutbench_instances::internal::caveats::{Caveats, Difference};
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
    parts: Parts,
    optimum: Option<u64>,
    upper_bound: Option<u64>,
    params: BTreeMap<String, String>,
    #[serde(default)]
    is_cut_list: bool,
    #[serde(default)]
    caveats: PortableCaveats,
}

type Parts = Vec<(String, u64, u64)>;

/// The fields of [`Caveats`].
#[derive(Default, Serialize, Deserialize)]
struct PortableCaveats {
    notes: Vec<String>,
    doubts: Vec<String>,
    file: String,
    differences: Vec<(String, Parts)>,
    separating_flags: String,
}

fn to_tuples(parts: Vec<Part>) -> Parts {
    parts.into_iter().map(|part| (part.name, part.length, part.quantity)).collect()
}

fn to_parts(parts: Parts) -> Vec<Part> {
    parts.into_iter().map(|(name, length, count)| Part::new(name, length, count)).collect()
}

pub fn to_json(problem: Problem) -> Result<String> {
    let Problem { name, instance, places, kerf, material, optimum, upper_bound, params, .. } =
        problem;
    let Caveats { notes, doubts, file, differences, separating_flags } = problem.caveats;
    let differences = differences.into_iter().map(|it| (it.subject, to_tuples(it.rows))).collect();
    let (notes, doubts) = (notes.to_vec(), doubts.to_vec());
    Ok(serde_json::to_string(&Portable {
        is_cut_list: problem.is_cut_list,
        caveats: PortableCaveats { notes, doubts, file, differences, separating_flags },
        name,
        capacity: instance.capacity(),
        demands: instance.types().iter().map(|kind| (kind.length, kind.demand)).collect(),
        places,
        kerf,
        unit: problem.unit.map(|unit| unit.to_string()),
        material,
        parts: to_tuples(problem.parts),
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
    (problem.parts, problem.is_cut_list) = (to_parts(portable.parts), portable.is_cut_list);
    let PortableCaveats { notes, doubts, file, differences, separating_flags } = portable.caveats;
    let difference = |(subject, rows)| Difference { subject, rows: to_parts(rows) };
    let differences = differences.into_iter().map(difference).collect();
    let (notes, doubts) = (notes.into(), doubts.into());
    problem.caveats = Caveats { notes, doubts, file, differences, separating_flags };
    (problem.optimum, problem.upper_bound) = (portable.optimum, portable.upper_bound);
    problem.params = portable.params;
    Ok(problem)
}
