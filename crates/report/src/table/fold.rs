//! Parts a wide table into panels that stand one below the other, so that it need not shrink.

use std::ops::Range;

use super::{Column, Table};

/// A table may be this much wider than the text, and still be no smaller than its notes.
const SHRINKAGE: f64 = 1.12;
/// About the points that a character takes, and the gap between two columns.
const POINTS: (usize, usize) = (4, 9);

fn is_figure(column: &Column) -> bool {
    !column.names_rows() && !column.title.is_empty()
}

impl Table {
    /// As few panels as fit this many points, about equally wide. Each has the names of the rows.
    pub(super) fn panels(&self, points: usize) -> Vec<Self> {
        let view = self.view();
        let width = |column: &Column| {
            let shown = view.columns.iter().position(|&other| std::ptr::eq(other, column));
            shown.map_or(0, |place| POINTS.0 * view.width(place) + POINTS.1)
        };
        let names: usize = self.columns.iter().filter(|c| c.names_rows()).map(width).sum();
        let room = ((SHRINKAGE * points as f64) as usize).saturating_sub(names);
        // Columns under one heading stay together if they can.
        let mut blocks: Vec<(Range<usize>, usize)> = Vec::new();
        let figures = Vec::from_iter(self.columns.iter().enumerate().filter(|(_, c)| is_figure(c)));
        for group in figures.chunk_by(|(_, a), (_, b)| a.group == b.group) {
            let sum = |part: &[(usize, &Column)]| part.iter().map(|(_, c)| width(c)).sum::<usize>();
            let parts = group.chunks(if sum(group) <= room { group.len() } else { 1 });
            blocks.extend(parts.map(|part| (part[0].0..part[part.len() - 1].0 + 1, sum(part))));
        }
        let pack = |room: usize| {
            let mut panels: Vec<(Range<usize>, usize)> = Vec::new();
            for (columns, width) in &blocks {
                match panels.last_mut().filter(|(_, used)| used + width <= room) {
                    Some((own, used)) => (own.end, *used) = (columns.end, *used + width),
                    None => panels.push((columns.clone(), *width)),
                }
            }
            panels
        };
        let fewest = pack(room).len();
        let even = (0..=room).map(pack).find(|panels| panels.len() <= fewest).unwrap_or_default();
        let panel = |(own, _): (Range<usize>, usize)| {
            let mut panel = self.clone();
            let others = panel.columns.iter_mut().enumerate().filter(|(at, _)| !own.contains(at));
            others.filter(|(_, c)| is_figure(c)).for_each(|(_, column)| column.title.clear());
            panel
        };
        if fewest > 1 { even.into_iter().map(panel).collect() } else { vec![self.clone()] }
    }
}
