//! The unit that a workbook's number format shows beside a cell's value.

use cutbench_input::Unit;

/// A format's sections for numbers above zero: each has a condition, and perhaps a unit.
pub(crate) struct NumberFormat(Vec<Section>);

#[derive(Default)]
struct Section {
    /// Such as `>=1000`.
    condition: String,
    /// The text before the digits, and that after them.
    before: String,
    after: String,
    has_digits: bool,
    /// Text between digits, as in `0" m "00" cm"`, leaves no one unit.
    is_broken: bool,
    /// Each comma after the last digit shows thousands.
    commas: usize,
}

impl NumberFormat {
    pub fn parse(code: &str) -> Self {
        let (mut sections, mut section) = (Vec::new(), Section::default());
        let mut signs = code.chars();
        loop {
            let rest = signs.as_str();
            if rest.get(..7).is_some_and(|word| word.eq_ignore_ascii_case("general")) {
                signs = rest[7..].chars();
                section.add_digit();
                continue;
            }
            let Some(sign) = signs.next() else { break };
            let mut up_to = |end: char| String::from_iter(signs.by_ref().take_while(|&c| c != end));
            match sign {
                ';' => sections.push(std::mem::take(&mut section)),
                '"' => section.add_text(&up_to('"')),
                '[' => match up_to(']') {
                    // A currency and its locale, as in `[$cm-407]`.
                    tag if tag.starts_with('$') => {
                        section.add_text(tag[1..].split('-').next().unwrap_or_default())
                    }
                    tag if tag.starts_with(['<', '>', '=']) => section.condition = tag,
                    _ => {}
                },
                '\\' => section.add_text(&String::from_iter(signs.next())),
                // Room as wide as the next sign, and a filling of it.
                '_' | '*' => drop(signs.next()),
                '0'..='9' | '#' | '?' | '@' => section.add_digit(),
                ',' => section.commas += 1,
                '.' | '/' if section.after.trim().is_empty() => {}
                other => section.add_text(&other.to_string()),
            }
        }
        sections.push(section);
        Self(sections)
    }

    pub fn has_unit(&self) -> bool {
        self.0.iter().any(|section| section.unit().is_some())
    }

    /// The unit of this value, which is that of the first section whose condition it meets.
    pub fn unit_of(&self, value: f64) -> Option<Unit> {
        self.0.iter().find(|section| section.applies_to(value))?.unit()
    }
}

impl Section {
    fn add_digit(&mut self) {
        self.is_broken |= self.after.contains(|c: char| !c.is_whitespace() && c != '-');
        (self.has_digits, self.commas) = (true, 0);
        self.after.clear();
    }

    fn add_text(&mut self, text: &str) {
        (if self.has_digits { &mut self.after } else { &mut self.before }).push_str(text);
    }

    fn applies_to(&self, value: f64) -> bool {
        let limit = self.condition.trim_start_matches(['<', '>', '=']);
        let signs = &self.condition[..self.condition.len() - limit.len()];
        limit.trim().parse().ok().is_none_or(|limit: f64| {
            let sign = if value < limit {
                '<'
            } else if value > limit {
                '>'
            } else {
                '='
            };
            signs.contains(sign)
        })
    }

    fn unit(&self) -> Option<Unit> {
        let unit_in = |text: &str| {
            let words = text.split(|c: char| c.is_whitespace() || "()[]:=".contains(c));
            words.filter(|word| !word.is_empty()).find_map(Unit::named)
        };
        let shown = unit_in(&self.after).or_else(|| unit_in(&self.before));
        match (shown.filter(|_| self.has_digits && !self.is_broken)?, self.commas) {
            (unit, 0) => Some(unit),
            (Unit::Metre, 1) => Some(Unit::Millimetre),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_gives_the_unit_of_the_value_that_the_cell_holds() {
        for (code, unit) in [
            (r#"0.0" m""#, "m"),
            (r"#,##0\ \m\m;[Red]-0", "mm"),
            (r#"# ?/?\""#, "in"),
            (r#"# ??/16" in""#, "in"),
            (r#"General" cm""#, "cm"),
            (r#"0" cm"_)"#, "cm"),
            (r"#,##0.00\ [$cm-407]", "cm"),
            (r#"_-* #,##0.0\ "cm"_-;\-* 0\ "cm"_-;_-* "-"??_-;_-@_-"#, "cm"),
            (r#"[Blue]"L = "0" cm lang""#, "cm"),
            (r#""cm "0"#, "cm"),
            (r#"0" a;b "\c\m"#, "cm"),
            (r#"[<100]0" cm";0" mm""#, "mm"),
            (r#"0.0," m""#, "mm"),
            (r#"0" m "00" cm""#, ""),
            (r#"0.0" m²""#, ""),
            (r#"0.0" kg/m""#, ""),
            (r#"0" pcs""#, ""),
            ("General", ""),
        ] {
            let found = NumberFormat::parse(code).unit_of(800.0);
            assert_eq!(found.map_or("", Unit::symbol), unit, "{code}");
        }
    }
}
