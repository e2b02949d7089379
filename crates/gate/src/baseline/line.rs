//! One case of a baseline, and its line of text.

use cutbench_harness::summary::{Cost, Metric};
use cutbench_harness::{Case, CutCounters, Header, RunLimits};

use super::spread::{Moments, Spread};
use super::usage::Usage;

/// Format 2 lacks the last two, and format 1 the last three.
pub(super) const COLUMNS: [&str; 14] = [
    "variant", "limits", "instance", "hash", "from", "status", "bins", "bound", "nodes", "work",
    "cuts", "seeds", "memory", "numbers",
];

/// How a case ended, as far as the gate can rely on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    Optimal,
    /// Stopped at a point where it will stop every time.
    Limit,
    /// Stopped at a point that another run need not reach.
    Clock,
}

const ENDS: [(End, &str); 3] =
    [(End::Optimal, "optimal"), (End::Limit, "limit"), (End::Clock, "clock")];

/// What repeats of a case. What does not is left out, so that accepting twice changes nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line {
    pub variant: String,
    pub limits: String,
    pub instance: String,
    pub hash: String,
    /// Whether flags asked for this variant or these limits, where the suite does not.
    pub by_flags: bool,
    pub end: End,
    pub bins: Option<u64>,
    /// Whether the bins rest on the word of a solver that shows no packing.
    pub unverified: bool,
    pub bound: u64,
    pub nodes: Option<u64>,
    pub work: Option<u64>,
    pub cuts: Vec<CutCounters>,
    /// All the seeds of a randomised variant. The other fields are then those of its first seed.
    pub spread: Option<Spread>,
    pub usage: Usage,
}

pub(crate) fn limits_key(limits: &RunLimits) -> String {
    let parts = [
        limits.work.map(|work| format!("work={work}")),
        limits.seconds.map(|seconds| format!("time={seconds}")),
        limits.memory.map(|bytes| format!("memory={bytes}")),
    ];
    let key = parts.into_iter().flatten().collect::<Vec<_>>().join(",");
    if key.is_empty() { "none".into() } else { key }
}

/// The runs of each variant on each instance, which differ in their seeds alone.
pub(crate) fn by_case(runs: &[Case]) -> impl Iterator<Item = &[Case]> {
    runs.chunk_by(|a, b| a.instance == b.instance && a.variant == b.variant)
}

impl Line {
    /// `runs` is one of the groups that [`by_case`] gives.
    pub fn new(runs: &[Case], header: &Header) -> Self {
        let case = &runs[0];
        let is_randomised = header.variants.iter().any(|v| v.name == case.variant && v.randomised);
        let mut line = Self {
            variant: case.variant.clone(),
            limits: limits_key(&header.limits),
            instance: case.instance.clone(),
            hash: case.hash.clone(),
            by_flags: false,
            end: if case.is_solved() { End::Optimal } else { End::Limit },
            bins: case.bins,
            unverified: case.unverified && case.bins.is_some(),
            bound: case.lower_bound,
            nodes: case.nodes,
            work: case.work,
            cuts: case.cuts.clone(),
            spread: is_randomised.then(|| Spread::of(runs, header)),
            usage: Usage::of(runs, header),
        };
        match (case.is_repeatable(header), line.end) {
            (true, _) => {}
            (false, End::Optimal) => (line.nodes, line.work, line.cuts) = Default::default(),
            (false, _) => line.forget_counters(),
        }
        line
    }

    pub fn forget_counters(&mut self) {
        (self.end, self.unverified) = (End::Clock, false);
        (self.bins, self.bound, self.nodes, self.work, self.cuts) = Default::default();
    }

    pub fn key(&self) -> [&str; 4] {
        [&self.variant, &self.limits, &self.instance, &self.hash]
    }

    pub fn counter(&self, metric: Metric) -> Option<u64> {
        match metric {
            Metric::Nodes => self.nodes,
            Metric::Work => self.work,
            Metric::Seconds => None,
        }
    }

    /// Its count and that of a later line, if the direction of the change is certain.
    pub fn conclusive_pair(&self, later: &Self, metric: Metric) -> Option<(f64, f64)> {
        let cost =
            |line: &Self| Some(Cost::new(line.counter(metric)? as f64, line.end == End::Optimal));
        Cost::conclusive_pair(cost(self)?, cost(later)?)
    }

    pub fn has_same_search(&self, other: &Self) -> bool {
        let search = |line: &Self| (line.end, line.bins, line.bound, line.nodes, line.work);
        search(self) == search(other)
    }

    /// Its spread, or else its one run as a spread over seed 0.
    pub fn over_seeds(&self) -> Spread {
        let once = |count: u64| Moments { mean: count as f64, deviation: 1.0 };
        let gap = self.bins.map(|bins| bins.saturating_sub(self.bound) as f64);
        self.spread.clone().unwrap_or(Spread {
            first: 0,
            seeds: 1,
            solved: u64::from(self.end == End::Optimal),
            counted: u64::from(self.end != End::Clock && gap.is_some()),
            gap: Moments { mean: gap.unwrap_or(0.0), deviation: 0.0 },
            nodes: self.nodes.map(once),
            work: self.work.map(once),
        })
    }

    /// Whether a clock stopped all its runs, so that it gives nothing to compare with.
    pub fn is_clocked(&self) -> bool {
        let says_nothing = |spread: &Spread| spread.solved == 0 && spread.counted == 0;
        self.end == End::Clock && self.spread.as_ref().is_none_or(says_nothing)
    }

    /// The oldest format that can hold it.
    pub(super) fn format(&self) -> usize {
        if self.usage != Usage::default() {
            3
        } else if self.spread.is_some() || self.unverified {
            2
        } else {
            1
        }
    }

    /// The text of the first `columns` columns.
    pub(super) fn to_text(&self, columns: usize) -> String {
        let number = |value: Option<u64>| value.map_or("-".into(), |value| value.to_string());
        let cut = |CutCounters { name, asked, pruned, work, .. }: &CutCounters| match (asked, work)
        {
            (0, 0) if *pruned == 0 => escape(name, |c| c == ':' || c == ' '),
            _ => format!("{}:{asked}/{pruned}/{work}", escape(name, |c| c == ':' || c == ' ')),
        };
        let cuts = self.cuts.iter().map(cut).collect::<Vec<_>>().join(" ");
        let end = ENDS.iter().find(|(end, _)| *end == self.end).map_or("", |(_, word)| word);
        let [memory, numbers] = self.usage.to_text();
        let fields = [
            escape_name(&self.variant),
            self.limits.clone(),
            escape_name(&self.instance),
            self.hash.clone(),
            if self.by_flags { "flags" } else { "suite" }.into(),
            end.into(),
            number(self.bins) + if self.unverified { "?" } else { "" },
            self.bound.to_string(),
            number(self.nodes),
            number(self.work),
            if cuts.is_empty() { "-".into() } else { cuts },
            self.spread.as_ref().map_or("-".into(), Spread::to_text),
            memory,
            numbers,
        ];
        fields[..columns].join("\t")
    }

    pub(super) fn parse(fields: &[&str], columns: usize) -> Result<Self, String> {
        if fields.len() != columns {
            let found = fields.len();
            return Err(format!(
                "a line has {columns} fields between tabs, but this one has {found}"
            ));
        }
        let field = |place: usize| fields.get(place).copied().unwrap_or("-");
        let [variant, limits, instance, hash, from, status, bins, bound, nodes, work, cuts, seeds] =
            std::array::from_fn(field);
        let claimed = bins.strip_suffix('?').filter(|&bins| bins != "-");
        let optional = |column, text| (text != "-").then(|| whole(column, text)).transpose();
        if hash.len() != 16 || !hash.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return Err(format!("`{hash}` is no hash of an instance"));
        } else if !["suite", "flags"].contains(&from) {
            return Err(format!("`from` is `suite` or `flags`, not `{from}`"));
        }
        let end = ENDS.iter().find(|(_, word)| *word == status).map(|&(end, _)| end);
        let cuts = cuts.split_whitespace().filter(|&cut| cut != "-").map(parse_cut);
        Ok(Self {
            variant: unescape(variant)?,
            limits: limits.into(),
            instance: unescape(instance)?,
            hash: hash.to_ascii_lowercase(),
            by_flags: from == "flags",
            end: end.ok_or(format!("`status` is `optimal`, `limit` or `clock`, not `{status}`"))?,
            bins: optional("bins", claimed.unwrap_or(bins))?,
            unverified: claimed.is_some(),
            bound: whole("bound", bound)?,
            nodes: optional("nodes", nodes)?,
            work: optional("work", work)?,
            cuts: cuts.collect::<Result<_, _>>()?,
            spread: (seeds != "-").then(|| Spread::parse(seeds)).transpose()?,
            usage: Usage::parse([12, 13].map(field))?,
        })
    }
}

fn whole(column: &str, text: &str) -> Result<u64, String> {
    text.parse().map_err(|_| format!("`{text}` in the column `{column}` is no whole number"))
}

fn parse_cut(text: &str) -> Result<CutCounters, String> {
    let (name, counters) = text.split_once(':').unwrap_or((text, "0/0/0"));
    let counters = counters.split('/').map(|number| whole("cuts", number));
    let [asked, pruned, work] = counters.collect::<Result<Vec<_>, _>>()?[..] else {
        return Err(format!("`{text}` is not of the form cut:asked/pruned/work"));
    };
    let mut cut = CutCounters::default();
    (cut.name, cut.asked, cut.pruned, cut.work) = (unescape(name)?, asked, pruned, work);
    Ok(cut)
}

/// Spaces around a field are dropped on reading, so a name that has any there keeps none bare.
pub(super) fn escape_name(name: &str) -> String {
    let is_padded = name.trim() != name;
    escape(name, |c| c == '"' || is_padded && c.is_whitespace())
}

/// Writes `%`, control characters and the `special` ones as in a URL.
pub(super) fn escape(text: &str, special: impl Fn(char) -> bool) -> String {
    let escaped = |c: char| match c == '%' || c.is_control() || special(c) {
        true => c.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
        false => c.to_string(),
    };
    text.chars().map(escaped).collect()
}

pub(super) fn unescape(text: &str) -> Result<String, String> {
    let decode = || {
        let mut pieces = text.split('%');
        let mut bytes = pieces.next()?.as_bytes().to_vec();
        for piece in pieces {
            let (code, rest) = piece.split_at_checked(2)?;
            bytes.push(u8::from_str_radix(code, 16).ok()?);
            bytes.extend(rest.bytes());
        }
        String::from_utf8(bytes).ok()
    };
    decode().ok_or_else(|| format!("in `{text}`, a `%` must be written as `%25`"))
}
