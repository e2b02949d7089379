//! `cutbench verify`

mod proof;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::Args;
use cutbench_harness::{Answer, Proof, Verified, verify_answer};
use cutbench_instances::{InputError, Problem, read_file, read_text};
use cutbench_report::number::counted;
use serde::Serialize;

use crate::exit::Exit;
use crate::flags::{Format, ReadFlags};
use crate::output::{plain, print, print_json, warn};
use proof::{Checked, ProofFlags};

const MAX_ANSWER_BYTES: u64 = 1 << 30;

#[derive(Args)]
pub struct Verify {
    /// The instance file
    file: PathBuf,
    /// JSON as `solve --format json` prints it, or - for standard input
    answer: PathBuf,
    /// A sentence, or a JSON object, for each answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    proof: ProofFlags,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Serialize)]
struct Verdict<'a> {
    instance: &'a str,
    variant: Option<&'a str>,
    valid: bool,
    #[serde(flatten)]
    verified: &'a Verified,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof_check: Option<&'a Checked>,
}

impl Verify {
    pub fn run(self) -> Result<Exit> {
        let reading = read_file(&self.file, &self.read.options()?)?;
        reading.notes.iter().for_each(warn);
        let mut code = Exit::Done;
        let answers = self.answers()?;
        for answer in &answers {
            let problem = self.problem_for(&reading.problems, answer)?;
            let mut verified = verify_answer(problem, answer);
            let checked = self.proof.check(problem, answer, answers.len() > 1, &mut verified)?;
            let (verified, proof_check) = (&verified, checked.as_ref());
            let (sentence, own_code) = describe(verified, proof_check);
            code = code.max(own_code);
            let (instance, variant) = (&*problem.name, answer.variant());
            match self.format {
                Format::Json => {
                    let valid = own_code == Exit::Done;
                    print_json(&Verdict { instance, variant, valid, verified, proof_check })?
                }
                Format::Table => {
                    let variant = variant.map(|name| format!(", {name}")).unwrap_or_default();
                    print(plain(&format!("{instance}{variant}: {sentence}")))?;
                }
            }
        }
        // A plan is for the whole list, though one instance of a research file may stand alone.
        let is_answered = |problem: &Problem| {
            reading.problems.len() == 1
                || answers.iter().any(|a| a.instance() == Some(&problem.name))
        };
        for problem in reading.problems.iter().filter(|p| p.material.is_some() && !is_answered(p)) {
            warn(format!("there is no answer for {}; --material checks one alone", problem.name));
            code = code.max(Exit::Error);
        }
        Ok(code)
    }

    fn answers(&self) -> Result<Vec<Answer>> {
        let path =
            if self.answer == Path::new("-") { Path::new("/dev/stdin") } else { &self.answer };
        let text = read_text(path, MAX_ANSWER_BYTES, None)?.content;
        let answers = Answer::parse_all(&text).map_err(|error| {
            InputError::new(path, Some(error.line()), format!("not an answer: {error}"))
        })?;
        ensure!(!answers.is_empty(), InputError::new(path, Some(1), "the file holds no answer"));
        Ok(answers)
    }

    fn problem_for<'a>(&self, problems: &'a [Problem], answer: &Answer) -> Result<&'a Problem> {
        match (problems, problems.iter().find(|problem| Some(&*problem.name) == answer.instance()))
        {
            ([only], _) | (_, Some(only)) => Ok(only),
            _ => bail!(
                "{}: each answer's `instance` must name one of the {} instances in {}",
                self.answer.display(),
                problems.len(),
                self.file.display()
            ),
        }
    }
}

/// A sentence and an exit code.
fn describe(verified: &Verified, checked: Option<&Checked>) -> (String, Exit) {
    let (bins, bound) = match (&verified.failure, verified.bins) {
        (Some(failure), _) => return (format!("WRONG: {}", failure.message), Exit::WrongAnswer),
        (None, None) => return ("the answer holds no packing to check".into(), Exit::Error),
        (None, Some(bins)) => (bins, verified.lower_bound),
    };
    let (rest, code) = match (verified.proof, checked.and_then(|checked| checked.problem.as_ref()))
    {
        (Some(Proof::Unchecked), Some(problem)) => {
            (format!("its proof is not checked: {problem}"), Exit::Error)
        }
        (_, Some(problem)) => (format!("but its PROOF FAILS: {problem}"), Exit::WrongAnswer),
        (Some(Proof::Certified), _) => ("certified optimal".into(), Exit::Done),
        (Some(Proof::Unchecked), _) => {
            ("the check of its certificate ran out of its budget".into(), Exit::Error)
        }
        (Some(_), _) => {
            ("claimed optimal with no certificate, which is not checked".into(), Exit::Done)
        }
        (None, _) => (format!("not claimed optimal (lower bound {bound})"), Exit::Done),
    };
    (format!("valid packing in {}, {rest}", counted(bins, "bin")), code)
}
