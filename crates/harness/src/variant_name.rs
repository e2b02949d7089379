//! The grammar of names such as `mk-swap`, `mbv+reserve` and `mine-bound:depth=8:gap=1e-5`.

/// A variant's name, taken apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VariantName<'a> {
    /// The solver.
    pub base: &'a str,
    /// Each cut in the order written, with whether it is added or removed.
    pub cuts: Vec<(bool, &'a str)>,
    /// Each parameter's name and value.
    pub params: Vec<(&'a str, &'a str)>,
}

const SIGNS: [char; 2] = ['+', '-'];
pub(crate) const SEPARATORS: [char; 3] = ['+', '-', ':'];

impl<'a> VariantName<'a> {
    /// The longest of the solvers' names with which `name` begins, or else its first word. The
    /// name of an outside solver may itself hold a separator.
    pub fn base_of<'s>(name: &'a str, solvers: impl IntoIterator<Item = &'s str>) -> &'a str {
        let begins = |solver: &&str| {
            name.strip_prefix(solver).is_some_and(|r| r.is_empty() || r.starts_with(SEPARATORS))
        };
        let longest = solvers.into_iter().filter(begins).map(str::len).max();
        &name[..longest.or(name.find(SEPARATORS)).unwrap_or(name.len())]
    }

    /// Reads what follows `base` in `name`. Cuts may stand after a value too, where `is_cut`
    /// tells `:gap=1e-5-bound` from `:rule=best-fit`.
    pub fn parse(
        name: &'a str,
        base: &'a str,
        is_cut: impl Fn(&str) -> bool,
    ) -> Result<Self, String> {
        let mut parts = name.strip_prefix(base).unwrap_or_default().split(':');
        let mut parsed = Self { base, cuts: Vec::new(), params: Vec::new() };
        parsed.add_cuts(parts.next().unwrap_or_default());
        for part in parts {
            let Some((key, rest)) = part.split_once('=').filter(|(_, rest)| !rest.is_empty())
            else {
                return Err(format!("in `{name}`: write a parameter as `:name=value`"));
            };
            let mut value = rest;
            while let Some((before, word)) = value.rsplit_once(SIGNS)
                && !before.is_empty()
                && is_cut(word)
            {
                value = before;
            }
            if parsed.params.iter().any(|&(other, _)| other == key) {
                return Err(format!("in `{name}`: `{key}` is set twice"));
            }
            parsed.params.push((key, value));
            parsed.add_cuts(&rest[value.len()..]);
        }
        Ok(parsed)
    }

    fn add_cuts(&mut self, text: &'a str) {
        let signs = text.matches(SIGNS).map(|sign| sign == "+");
        self.cuts.extend(signs.zip(text.split(SIGNS).skip(1)));
    }
}

#[cfg(test)]
mod tests {
    use super::VariantName;

    fn parse(name: &str) -> Result<VariantName<'_>, String> {
        let base = VariantName::base_of(name, ["my", "my-solver"]);
        VariantName::parse(name, base, |word| ["bound", "memo"].contains(&word))
    }

    #[test]
    fn cuts_may_stand_before_between_and_after_parameters() {
        let name = parse("my-solver+l2:gap=1e-5-bound+memo:rule=best-fit:shift=-3").unwrap();
        assert_eq!(name.base, "my-solver");
        assert_eq!(name.cuts, [(true, "l2"), (false, "bound"), (true, "memo")]);
        assert_eq!(name.params, [("gap", "1e-5"), ("rule", "best-fit"), ("shift", "-3")]);
        assert_eq!(parse("my-solvers").unwrap().cuts, [(false, "solvers")]);
        assert_eq!(parse("other:a=1").unwrap().base, "other");
    }

    #[test]
    fn a_parameter_has_one_value() {
        for name in ["my:", "my:a", "my:a=", "my:a=1:a=2"] {
            assert!(parse(name).is_err(), "{name}");
        }
    }
}
