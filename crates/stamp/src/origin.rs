//! The address from which others can fetch a checkout's commit. No remote is contacted.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::checkout::git_line;

/// Local clones of local clones are followed this far.
const MOST_HOPS: usize = 4;

/// Where a checkout comes from.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Origin {
    pub address: Option<String>,
    /// Whether the commit had reached the remote at the last push or fetch.
    pub is_pushed: bool,
}

pub(crate) fn origin(checkout: &Path, commit: &str) -> Origin {
    let mut folder = checkout.to_owned();
    for _ in 0..MOST_HOPS {
        let Ok(remote) = git_line(&folder, &["config", "remote.origin.url"]) else {
            return fetched_by_cargo(&folder).unwrap_or_default();
        };
        let local = PathBuf::from(remote.strip_prefix("file://").unwrap_or(&remote));
        if local.is_absolute() && local.is_dir() {
            folder = local;
            continue;
        }
        let holders = ["for-each-ref", "--count=1", "--contains", commit, "refs/remotes/origin"];
        // `get-url` writes out a short form that the user has defined with `insteadOf`.
        let long = || git_line(&folder, &["remote", "get-url", "origin"]).ok();
        return Origin {
            address: (public_address(&remote, ssh_host))
                .or_else(|| public_address(&long()?, ssh_host)),
            is_pushed: git_line(&folder, &holders).is_ok_and(|branch| !branch.is_empty()),
        };
    }
    Origin::default()
}

/// `cargo install --git` builds in a clone of a bare repository that has no remote. The address is
/// the last word on a line of its `FETCH_HEAD`, and whatever it holds came from there.
fn fetched_by_cargo(folder: &Path) -> Option<Origin> {
    git_line(folder, &["rev-parse", "--is-bare-repository"]).ok().filter(|bare| bare == "true")?;
    let fetched = std::fs::read_to_string(folder.join("FETCH_HEAD")).ok()?;
    let remote = fetched.lines().next()?.split_whitespace().last()?;
    Some(Origin { address: public_address(remote, ssh_host), is_pushed: true })
}

/// The host that a name stands for in the user's settings of ssh. `-G` only prints those.
fn ssh_host(name: &str) -> Option<String> {
    let mut ssh = Command::new("ssh");
    ssh.args(["-G", "-o", "CanonicalizeHostname=no", "--", name]).stdin(Stdio::null());
    let settings = String::from_utf8(ssh.output().ok()?.stdout).ok()?;
    settings.lines().find_map(|line| line.strip_prefix("hostname ")).map(str::to_owned)
}

/// A remote's address as others can fetch it. Local paths and credentials are never stamped.
fn public_address(remote: &str, resolve: impl Fn(&str) -> Option<String>) -> Option<String> {
    let address = match remote.split_once("://") {
        Some(("https" | "http" | "git", _)) => remote.to_owned(),
        Some(("ssh", rest)) => over_https(rest.split_once('/')?, resolve)?,
        Some(_) => return None,
        None => over_https(remote.split_once(':')?, resolve)?,
    };
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "./_-~:".contains(c);
    address.chars().all(is_plain).then_some(address)
}

/// The forges, whose user is `git`, serve the same paths over https. A personal login does not.
fn over_https(
    (login, path): (&str, &str),
    resolve: impl Fn(&str) -> Option<String>,
) -> Option<String> {
    let name = login.strip_prefix("git@").or(Some(login).filter(|login| !login.contains('@')))?;
    let name = name.split(':').next()?;
    let host = resolve(name).unwrap_or(name.to_owned());
    // Some forges have a second name, for ssh through a firewall.
    let host = ["ssh.", "altssh."].iter().find_map(|p| host.strip_prefix(p)).unwrap_or(&host);
    // An alias such as `work` or `github.com-work` is no domain.
    let is_domain = host.rsplit_once('.')?.1.chars().all(|c| c.is_ascii_alphabetic());
    (is_domain && !path.starts_with('/')).then(|| format!("https://{host}/{path}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    const ADDRESS: &str = "https://example.org/lab/cutbench.git";

    #[test]
    fn only_an_address_that_anyone_can_fetch_is_stamped() {
        let resolve = |name: &str| name.ends_with("home").then(|| "ssh.example.org".to_owned());
        for start in [
            "https://example.org/",
            "git@example.org:",
            "ssh://git@example.org:2222/",
            "git@example.org-home:",
            "home:",
        ] {
            let address = public_address(&format!("{start}lab/cutbench.git"), resolve);
            assert_eq!(address.as_deref(), Some(ADDRESS), "{start}");
        }
        for remote in [
            "https://me:secret@example.org/x",
            "https://example.org/x?token=1",
            "/src/x",
            "file:///src/x",
            "git@work:lab/x",
            "git@example.org-work:lab/x",
            "me@example.org:x",
            "git@example.org:/srv/x",
        ] {
            assert_eq!(public_address(remote, resolve), None, "{remote}");
        }
    }

    #[test]
    fn the_origin_is_followed_through_local_clones_and_cargos_own() {
        let home = env!("CARGO_PKG_NAME").to_owned() + &std::process::id().to_string();
        let home = std::env::temp_dir().join(home);
        std::fs::create_dir_all(&home).unwrap();
        let git = |words: &str| {
            let who =
                "-c user.name=Test -c user.email=test@example.invalid -c commit.gpgSign=false";
            git_line(&home, &Vec::from_iter(who.split(' ').chain(words.split(' ')))).unwrap()
        };
        git("init -q own");
        git("-C own commit -q --allow-empty -m pushed");
        git(&format!("-C own remote add origin {ADDRESS}"));
        git("-C own update-ref refs/remotes/origin/main HEAD");
        git("-C own commit -q --allow-empty -m local");
        git("clone -q own copy");
        git("clone -q --bare own db");
        git("-C db remote remove origin");
        let [pushed, local] = ["HEAD~", "HEAD"].map(|at| git(&format!("-C own rev-parse {at}")));
        std::fs::write(home.join("db/FETCH_HEAD"), format!("{local}\t\t'HEAD' of {ADDRESS}\n"))
            .unwrap();
        git("clone -q db installed");
        let asked = [("own", &pushed), ("own", &local), ("copy", &local), ("installed", &local)];
        let found = asked.map(|(folder, commit)| origin(&home.join(folder), commit));
        std::fs::remove_dir_all(&home).unwrap();
        let due = |is_pushed| Origin { address: Some(ADDRESS.into()), is_pushed };
        assert_eq!(found, [true, false, false, true].map(due));
    }
}
