//! Makes a problem of each material's rows.

use cutbench_input::internal::error::Fault;
use cutbench_input::internal::notes::Notes;
use cutbench_input::internal::rows::{Rows, Stock};
use cutbench_input::{Part, Problem};

use crate::entries::{Entries, Entry};
use crate::kinds::Kinds;

pub(crate) fn problems(
    name: &str,
    entries: Entries,
    stock: Stock,
    kinds: Option<&Kinds>,
    line: usize,
    notes: &mut Notes,
) -> Result<Vec<Problem>, Fault> {
    let mut groups: Vec<(String, Vec<Entry>)> =
        entries.materials.into_iter().map(|material| (material, Vec::new())).collect();
    entries.rows.into_iter().for_each(|row| groups[row.material].1.push(row));
    let is_wanted = |(_, rows): &(String, Vec<Entry>)| rows.iter().any(|row| row.quantity > 0);
    if groups.iter().any(is_wanted) {
        groups.retain(is_wanted);
    } else {
        groups.truncate(1);
    }
    let is_alone = groups.len() == 1;
    let problem = |(material, rows): (String, Vec<Entry>)| {
        let name = match &*material {
            _ if is_alone => name.to_owned(),
            "" => {
                notes.add(rows[0].line, "rows with no material are cut from bars of their own");
                format!("{name}/no material")
            }
            material => format!("{name}/{material}"),
        };
        let mut problem = one_problem(&name, rows, stock, kinds, line)?;
        if !material.is_empty() {
            problem = problem.with_param("material", &material);
            problem.material = Some(material);
        }
        Ok(problem)
    };
    groups.into_iter().map(problem).collect()
}

fn one_problem(
    name: &str,
    entries: Vec<Entry>,
    stock: Stock,
    kinds: Option<&Kinds>,
    line: usize,
) -> Result<Problem, Fault> {
    // The unit was chosen so that every length is exact in it.
    let value = |entry: &Entry| entry.length.value_in(stock.unit).unwrap_or(entry.length.value);
    let mut rows = Rows::new(line, stock)?;
    entries.iter().try_for_each(|entry| rows.push(entry.line, value(entry), entry.quantity))?;
    let mut problem = rows.finish(name)?;
    problem.is_cut_list = true;
    let is_named = entries.iter().any(|entry| !entry.name.is_empty());
    let kinds = kinds.filter(|kinds| !kinds.is_empty());
    if is_named || kinds.is_some() {
        let part = |entry: &Entry| {
            let length = problem.in_instance_units(value(entry))?;
            Some(Part::new(&*entry.name, length, entry.quantity))
        };
        let parts = Vec::from_iter(entries.iter().filter_map(part));
        kinds.iter().for_each(|kinds| kinds.tell(&entries, &parts, &mut problem));
        problem.parts = if is_named { parts } else { Vec::new() };
    }
    Ok(problem)
}
