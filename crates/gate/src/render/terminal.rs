//! A verdict for a terminal.

use cutbench_report::internal::escape::plain;
use cutbench_report::internal::text_table;

use super::blocks::{Block, FIRST_NUMBER, blocks, headline};
use crate::Verdict;

/// The verdict as plain text, with its headline last, where the eye falls.
pub fn terminal(verdict: &Verdict) -> String {
    let blocks = blocks(verdict).into_iter().map(|block| match block {
        Block::Text(text) => plain(&text),
        Block::Table(rows) => text_table(&rows, FIRST_NUMBER),
        Block::List(title, items) | Block::Commands(title, items) => {
            let lines = items.iter().flat_map(|item| item.lines());
            lines.fold(title + ":", |text, line| text + "\n  " + &plain(line))
        }
    });
    blocks.chain([headline(verdict)]).collect::<Vec<_>>().join("\n\n")
}
