//! The workflow installs this very cutbench, since the baseline holds the counters of its `mk`.

use anyhow::Result;
use cutbench_harness::{Source, Stamp};

pub const FILE: &str = ".github/workflows/cutbench.yml";
const TEMPLATE: &str = include_str!("../../../templates/workflow.yml");

/// The workflow's text, and what the user must see to before it can work.
pub fn workflow(install_from: Option<&str>) -> Result<(String, Vec<String>)> {
    let source = Stamp(cutbench_stamp::stamp!()).build().source;
    let is_pushed = option_env!("CUTBENCH_PUSHED").is_some();
    filled(install_from.or(option_env!("CUTBENCH_ORIGIN")), &source, is_pushed)
}

fn filled(
    address: Option<&str>,
    source: &Source,
    is_pushed: bool,
) -> Result<(String, Vec<String>)> {
    let mut doubts = Vec::new();
    if address.is_none() {
        doubts.push(format!("fill in CUTBENCH_GIT in {FILE}: the git address of cutbench"));
    }
    let pin = source.commit.as_ref().map_or(String::new(), |commit| format!("--rev={commit}"));
    if let Some(commit) = &source.commit {
        if source.modified {
            doubts.push(format!(
                "this cutbench was built from a modified tree, but {FILE} can pin only its commit \
                 {commit:.12}, which may count differently; commit and push the changes, and pin \
                 that commit in CUTBENCH_PIN"
            ));
        }
        if !is_pushed {
            doubts.push(format!(
                "{FILE} pins commit {commit:.12} of cutbench, which was not known to be pushed \
                 when this program was built; push it, or the workflow can't install it"
            ));
        }
    } else {
        doubts.push(format!(
            "this cutbench does not know its commit, so fill in CUTBENCH_PIN in {FILE}: \
             --rev=COMMIT or --tag=TAG"
        ));
    }
    let address = serde_json::to_string(address.unwrap_or_default())?;
    Ok((TEMPLATE.replace("@PIN@", &pin).replace("\"@ADDRESS@\"", &address), doubts))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_that_may_not_install_this_program_is_never_written_in_silence() {
        for (commit, modified, is_pushed, pin, said) in [
            (Some("abc"), false, true, "--rev=abc", None),
            (Some("abc"), true, true, "--rev=abc", Some("a modified tree")),
            (Some("abc"), false, false, "--rev=abc", Some("push it")),
            (None, false, false, "", Some("fill in CUTBENCH_PIN")),
        ] {
            let mut source = Source::default();
            (source.commit, source.modified) = (commit.map(Into::into), modified);
            let (text, doubts) = filled(Some("https://example.org/x"), &source, is_pushed).unwrap();
            assert!(text.contains(&format!("CUTBENCH_PIN: \"{pin}\"")));
            assert_eq!(doubts.len(), said.iter().len());
            assert!(doubts.iter().zip(said).all(|(doubt, said)| doubt.contains(said)));
        }
    }
}
