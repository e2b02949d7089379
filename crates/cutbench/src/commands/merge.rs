//! `cutbench merge`

use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use cutbench_harness::{Loaded, Record, merge_shards};

use super::run::show_records;
use crate::execute::Context;
use crate::exit::Exit;
use crate::flags::Format;
use crate::output::warn;

#[derive(Args)]
pub struct Merge {
    /// Shard files, or folders that hold them [default: the results folder's unmerged shards]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A table, or one JSON object a case
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl Merge {
    pub fn run(self, context: &Context) -> Result<Exit> {
        let store = context.store();
        let own = Some(store.shards()).filter(|folder| folder.exists());
        let loaded =
            Loaded::from_paths(if self.paths.is_empty() { own.as_slice() } else { &self.paths });
        loaded.damaged.iter().for_each(warn);
        let earlier = store.load().records;
        let merged: HashSet<(&String, &String)> = (earlier.iter().map(|record| &record.header))
            .flat_map(|header| header.merged.iter().map(move |run| (run, &header.plan)))
            .collect();
        // A folder also holds whole records, and the shards that they were merged from.
        let is_wanted = |record: &Record| {
            let header = &record.header;
            record.path.as_ref().is_some_and(|path| self.paths.contains(path))
                || header.shard.is_some() && !merged.contains(&(&header.run, &header.plan))
        };
        let shards: Vec<Record> = loaded.records.into_iter().filter(is_wanted).collect();
        ensure!(
            !shards.is_empty(),
            "found no unmerged shards; `cutbench run --shard I/N` makes them"
        );
        let mut records = merge_shards(shards)?;
        records.iter_mut().try_for_each(|record| store.save(record))?;
        let code = show_records(&records, self.format)?;
        Ok(if loaded.damaged.is_empty() { code } else { code.max(Exit::Error) })
    }
}
