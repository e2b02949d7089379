//! A verdict for a pull request.

use cutbench_report::internal::escape::markdown as text;
use cutbench_report::internal::markdown_table;

use super::blocks::{Block, FIRST_NUMBER, blocks, headline};
use crate::Verdict;

/// The verdict as GitHub's Markdown.
pub fn markdown(verdict: &Verdict) -> String {
    let heading = format!("### cutbench: {}", text(&headline(verdict)));
    blocks(verdict).iter().fold(heading, |page, next| page + "\n\n" + &block(next))
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(paragraph) => text(paragraph),
        Block::List(title, items) => {
            let items: String = items.iter().map(|item| format!("\n- {}", text(item))).collect();
            format!("**{title}**\n{items}")
        }
        Block::Table(rows) => markdown_table(rows, FIRST_NUMBER).trim_end().into(),
        Block::Commands(title, commands) => {
            let commands = commands.join("\n");
            let ticks = commands.split(|c| c != '`').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(3.max(ticks + 1));
            format!("**{title}**\n\n{fence}sh\n{commands}\n{fence}")
        }
    }
}
