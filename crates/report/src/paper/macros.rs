//! LaTeX macros for the numbers that a paper's text quotes.

use anyhow::{Result, bail, ensure};

use super::spec::MacroSpec;
use crate::escape;
use crate::table::{Style, Table, Value, latex::MISSING_GLYPH};

pub(super) fn file(definitions: &[String]) -> String {
    let opening = "% Made by cutbench from a paper file. \\input it in the preamble.\n";
    [opening, MISSING_GLYPH, &definitions.concat()].concat()
}

/// The line that defines a macro as a cell of this table.
pub(super) fn definition(name: &str, spec: &MacroSpec, table: &Table) -> Result<String> {
    let name = name.strip_prefix('\\').unwrap_or(name);
    ensure!(
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphabetic()),
        "LaTeX allows only the letters A to Z in a macro's name"
    );
    Ok(format!("\\newcommand{{\\{name}}}{{{}}}\n", escape::latex(&value(spec, table)?)))
}

/// The text of that cell.
pub(super) fn value(spec: &MacroSpec, table: &Table) -> Result<String> {
    let cell = table.find(&spec.row, &spec.column)?;
    ensure!(cell.style != Style::Alarm, "that cell reads `{}`, which is no result", cell.text);
    Ok(match (cell.value, cell.number().zip(spec.decimals)) {
        (Value::Nothing, _) => bail!("that cell is empty"),
        (_, Some((number, decimals))) => format!("{number:.*}", usize::from(decimals)),
        // The table may show a count as `40/100` or `1.23k`.
        (Value::Whole(whole), _) => whole.to_string(),
        (Value::Real(_), _) => {
            cell.text.split('/').next().unwrap_or_default().trim_matches('†').to_owned()
        }
        (Value::Text, _) => cell.text.clone(),
    })
}
