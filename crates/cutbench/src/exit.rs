//! How a command ends.

use cutbench_harness::Record;

/// The exit codes. Of two findings, the one with the higher code is the result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    #[default]
    Done = 0,
    Regression = 1,
    /// Bad usage or input, or something could not be measured.
    Error = 2,
    WrongAnswer = 3,
    /// What a shell reports for a program that Ctrl-C has ended.
    Interrupted = 130,
}

impl Exit {
    /// What the worst case of these records calls for.
    pub fn of<'a>(records: impl IntoIterator<Item = &'a Record>) -> Self {
        records.into_iter().map(Record::exit_code).max().unwrap_or_default().into()
    }
}

/// The libraries and other builds of this program give their codes as numbers.
impl From<u8> for Exit {
    fn from(code: u8) -> Self {
        let known = [Self::Done, Self::Regression, Self::WrongAnswer];
        known.into_iter().find(|&exit| exit as u8 == code).unwrap_or(Self::Error)
    }
}
