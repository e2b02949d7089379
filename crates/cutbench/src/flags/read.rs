//! The flags that say how to read instance files.

use anyhow::{Result, anyhow, bail};
use clap::Args;
use cutbench_harness::internal::parse_delimiter;
use cutbench_instances::{Length, ReadOptions};
use serde::{Serialize, Serializer};

use super::forward::as_text;

#[derive(Args, Clone, Debug, Default, Serialize)]
#[command(next_help_heading = "Reading files")]
pub struct ReadFlags {
    /// The length of the stock, for cut lists: 2400, 2.4m, 8ft
    #[arg(long, value_name = "L", value_parser = Length::parse_capacity)]
    #[serde(serialize_with = "as_texts")]
    pub capacity: Vec<Length>,
    /// The width that the saw takes between two neighbouring pieces: 3, 3mm, 1/8in
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    #[serde(serialize_with = "as_text")]
    pub kerf: Option<Length>,
    /// The column of lengths, by its name or its number
    #[arg(long, value_name = "COLUMN")]
    pub length_column: Option<String>,
    /// The column of quantities, or `none`
    #[arg(long, value_name = "COLUMN")]
    pub quantity_column: Option<String>,
    /// The column of part names, or `none`
    #[arg(long, value_name = "COLUMN")]
    pub name_column: Option<String>,
    /// The column of materials, or `none`; repeat it if several together tell them apart
    #[arg(long, value_name = "COLUMN")]
    pub material_column: Vec<String>,
    /// Only the parts of this material
    #[arg(long, value_name = "NAME")]
    pub material: Option<String>,
    /// The sheet of a workbook that holds the list
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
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

fn as_texts<S: Serializer>(lengths: &[Length], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(lengths.iter().map(Length::to_string))
}

impl ReadFlags {
    pub fn options(&self) -> Result<ReadOptions> {
        let mut options = ReadOptions::default();
        match self.capacity[..] {
            [] => {}
            [capacity] => options.set_capacity(capacity),
            _ => bail!("several stock lengths are not supported; give --capacity once"),
        }
        options.kerf = self.kerf;
        options.length_column = self.length_column.clone();
        options.quantity_column = self.quantity_column.clone();
        options.name_column = self.name_column.clone();
        options.material_columns = self.material_column.clone();
        options.material = self.material.clone();
        options.sheet = self.sheet.clone();
        options.decimal =
            self.decimal.as_deref().map(str::parse).transpose().map_err(anyhow::Error::msg)?;
        options.encoding =
            self.encoding.as_deref().map(str::parse).transpose().map_err(anyhow::Error::msg)?;
        let delimiter = self.delimiter.as_deref().map(parse_delimiter).transpose();
        options.delimiter = delimiter.map_err(|cause| anyhow!("--{cause}"))?;
        Ok(options)
    }
}
