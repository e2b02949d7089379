//! Warnings about how a file was read.

use std::path::Path;
use std::sync::Arc;

use crate::{InputError, Problem};

const LINES_NAMED: usize = 8;

struct Note {
    topic: Option<&'static str>,
    text: String,
    /// The first few lines that it holds for.
    lines: Vec<usize>,
    count: usize,
    is_doubt: bool,
}

#[derive(Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    pub fn add(&mut self, line: usize, text: impl Into<String>) {
        self.0.push(Note {
            topic: None,
            text: text.into(),
            lines: vec![line],
            count: 1,
            is_doubt: false,
        });
    }

    /// For what may make the plan wrong, and is therefore shown beside it.
    pub fn doubt(&mut self, line: usize, text: impl Into<String>) {
        let (text, lines) = (text.into(), vec![line]);
        self.0.push(Note { topic: None, text, lines, count: 1, is_doubt: true });
    }

    /// For what may hold of any number of rows: the first is told, and the others are counted.
    pub fn add_for_row(&mut self, line: usize, topic: &'static str, text: impl Fn() -> String) {
        match self.0.iter_mut().find(|note| note.topic == Some(topic)) {
            Some(note) => {
                note.count += 1;
                note.lines.extend((note.count <= LINES_NAMED).then_some(line));
            }
            None => self.0.push(Note {
                topic: Some(topic),
                text: text(),
                lines: vec![line],
                count: 1,
                is_doubt: false,
            }),
        }
    }

    pub fn passed_over(&mut self, line: usize, what: &'static str) {
        self.add_for_row(line, what, || format!("passed over {what}"));
    }

    /// The notes as sentences, with any others about the whole file. Each problem keeps them too.
    pub fn in_file(
        mut self,
        path: &Path,
        others: Option<String>,
        problems: &mut [Problem],
    ) -> Vec<String> {
        self.0.sort_by_key(|note| note.lines[0]);
        let sentence = |&Note { ref text, ref lines, count, .. }: &Note| {
            let others = lines[1..].iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
            let text = match (count, count - lines.len()) {
                (1, _) => text.clone(),
                (2, _) => format!("{text} (likewise on line {others})"),
                (_, 0) => format!("{text} (likewise on lines {others})"),
                (_, more) => format!("{text} (likewise on lines {others} and {more} more)"),
            };
            InputError::new(path, Some(lines[0]), text).to_string()
        };
        let notes: Arc<[String]> = self.0.iter().map(sentence).chain(others).collect();
        let doubts: Arc<[String]> =
            self.0.iter().filter(|note| note.is_doubt).map(sentence).collect();
        for caveats in problems.iter_mut().map(|problem| &mut problem.caveats) {
            (caveats.notes, caveats.doubts) = (notes.clone(), doubts.clone());
            if !caveats.differences.is_empty() {
                caveats.file = path.display().to_string();
            }
        }
        notes.to_vec()
    }
}
