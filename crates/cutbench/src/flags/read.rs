//! The flags that say how to read instance files.

use anyhow::{Result, anyhow};
use clap::Args;
use cutbench_instances::{Decimal, ReadOptions};
use serde::Serialize;

use super::forward::as_text;

#[derive(Args, Clone, Debug, Default, Serialize)]
#[command(next_help_heading = "Reading files")]
pub struct ReadFlags {
    /// The capacity, for cut lists, which have none
    #[arg(long, value_name = "L", value_parser = parse_capacity)]
    #[serde(serialize_with = "as_text")]
    pub capacity: Option<Decimal>,
    /// The decimal mark, where numbers such as 1,200 leave it open
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    pub decimal: Option<String>,
    /// The field separator of cut lists: one character, or `tab`
    #[arg(long, value_name = "CHAR")]
    pub delimiter: Option<String>,
    /// The encoding of files that are not Unicode, such as windows-1251
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

fn parse_capacity(text: &str) -> Result<Decimal, String> {
    let capacity: Decimal = text.parse()?;
    if capacity == Decimal::new(0, 0) { Err("it must be above zero".into()) } else { Ok(capacity) }
}

impl ReadFlags {
    pub fn options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        options.capacity = self.capacity;
        options.decimal =
            self.decimal.as_deref().map(str::parse).transpose().map_err(anyhow::Error::msg)?;
        options.encoding =
            self.encoding.as_deref().map(str::parse).transpose().map_err(anyhow::Error::msg)?;
        options.delimiter = match self.delimiter.as_deref().map(str::as_bytes) {
            None => None,
            Some(b"tab" | b"\\t") => Some(b'\t'),
            Some(&[byte]) => Some(byte),
            Some(_) => return Err(anyhow!("--delimiter takes one ASCII character, or `tab`")),
        };
        Ok(options)
    }
}
