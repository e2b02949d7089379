//! Warnings about how a file was read.

use std::path::Path;

use crate::InputError;

const LINES_NAMED: usize = 8;

struct Note {
    topic: Option<&'static str>,
    text: String,
    /// The first few lines that it holds for.
    lines: Vec<usize>,
    count: usize,
}

#[derive(Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    pub fn add(&mut self, line: usize, text: impl Into<String>) {
        self.0.push(Note { topic: None, text: text.into(), lines: vec![line], count: 1 });
    }

    /// For what may hold of any number of rows: the first is told, and the others are counted.
    pub fn add_for_row(&mut self, line: usize, topic: &'static str, text: impl Fn() -> String) {
        match self.0.iter_mut().find(|note| note.topic == Some(topic)) {
            Some(note) => {
                note.count += 1;
                note.lines.extend((note.count <= LINES_NAMED).then_some(line));
            }
            None => {
                self.0.push(Note { topic: Some(topic), text: text(), lines: vec![line], count: 1 })
            }
        }
    }

    pub fn passed_over(&mut self, line: usize, what: &'static str) {
        self.add_for_row(line, what, || format!("passed over {what}"));
    }

    pub fn in_file(mut self, path: &Path) -> Vec<String> {
        self.0.sort_by_key(|note| note.lines[0]);
        let sentence = |Note { text, lines, count, .. }| {
            let others = lines[1..].iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
            let text = match (count, count - lines.len()) {
                (1, _) => text,
                (2, _) => format!("{text} (likewise on line {others})"),
                (_, 0) => format!("{text} (likewise on lines {others})"),
                (_, more) => format!("{text} (likewise on lines {others} and {more} more)"),
            };
            InputError::new(path, Some(lines[0]), text).to_string()
        };
        self.0.into_iter().map(sentence).collect()
    }
}
