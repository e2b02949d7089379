//! Results go to standard output, and all else to standard error.

use std::fmt::Display;
use std::io::{ErrorKind, IsTerminal, Write};

use anyhow::{Context, Result};
pub use cutbench_report::internal::escape::plain;

/// Prints a line of results. A reader that has gone, such as `head`, does not end a run.
pub fn print(text: impl Display) -> Result<()> {
    match std::io::stdout().write_all(format!("{text}\n").as_bytes()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(serde_json::to_string(value)?)
}

/// Whether results go to a terminal whose user has not turned colour off.
pub fn is_in_colour() -> bool {
    std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|no| no.is_empty())
}

/// Prints `label: message` to standard error.
pub fn tell(label: &str, message: impl Display) {
    let lines: Vec<String> = message.to_string().lines().map(plain).collect();
    let _ = writeln!(std::io::stderr(), "{label}: {}", lines.join("\n"));
}

pub fn warn(message: impl Display) {
    tell("warning", message);
}

/// A command as a user can paste it into a shell.
pub fn shell_words<'a>(words: impl IntoIterator<Item = &'a str>) -> Result<String> {
    shlex::try_join(words).context("an argument holds a NUL character")
}
