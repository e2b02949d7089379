//! Which look each variant has, so that it keeps its colour from chart to chart.

/// Names in the order of their looks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Palette(Vec<String>);

impl Palette {
    /// The look of this name. A new name gets the next one.
    pub fn look(&mut self, name: &str) -> usize {
        self.0.iter().position(|known| known == name).unwrap_or_else(|| {
            self.0.push(name.to_owned());
            self.0.len() - 1
        })
    }
}
