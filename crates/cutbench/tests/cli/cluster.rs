//! `run --slurm` against scripts that misbehave as Slurm can. `ci/slurm.sh` uses a real one.

use std::os::unix::fs::PermissionsExt;

use crate::{Desk, Ran, counters};

/// Logs its arguments, and leaves `TASK SCRIPT` in the file `queue` for each task of the array.
const SBATCH: &str = r#"
[ "$1" = --version ] && exit
if [ -s failures ]; then sed -i 1d failures; echo "Socket timed out" >&2; exit 1; fi
echo "$@" >>submitted
job=$(wc -l <submitted)
for word; do case $word in --array=*) array=${word#*=};; esac; done
for range in $(echo "${array%\%*}" | tr , ' '); do
  [ "${range#*-}" -le 2 ] || exit 1
  for task in $(seq "${range%-*}" "${range#*-}"); do echo "$job $task $word" >>queue; done
done
echo "$job;far"
"#;

/// Shows the jobs only to a full view of their cluster. At the 16th look it runs each of them twice.
const SQUEUE: &str = r#"
echo >>looks
if [ $(($(wc -l <looks) % 16)) = 0 ]; then
  while read -r job task script; do
    sed 's/ --resume//' "$script" >twice.sh
    for copy in 1 2; do SLURM_ARRAY_TASK_ID=$task sh twice.sh >/dev/null 2>&1; done
  done <queue
  : >queue
fi
case "$SQUEUE_PARTITION $*" in ' '*--all*--clusters=far) echo "CLUSTER: far"; cut -d' ' -f1,2 queue;; esac
"#;

fn on_cluster(desk: &Desk, arguments: &str) -> Ran {
    let scripts = [("sbatch", SBATCH), ("squeue", SQUEUE), ("scontrol", "echo 'MaxArraySize = 3'")];
    for (name, script) in scripts {
        let name = format!("bin/{name}");
        desk.write(&name, &format!("#!/bin/sh\n{script}"));
        std::fs::set_permissions(desk.path(&name), PermissionsExt::from_mode(0o755)).unwrap();
    }
    let mut command = desk.cutbench(&format!("{arguments} --slurm --poll 0.1"));
    let path = format!("{}:{}", desk.path("bin").display(), std::env::var("PATH").unwrap());
    command.env("PATH", path).env("SQUEUE_PARTITION", "other");
    Ran::from(command)
}

const RUN: &str = "run triplets --sample 1 -v mk,modern --work-limit 100k --seeds 2 --seed 9";

#[test]
fn hidden_doubled_and_refused_jobs_still_give_the_local_result() {
    let desk = Desk::new();
    desk.write("failures", "once\n");
    on_cluster(&desk, &format!("{RUN} --shards 3 -j 2 --sbatch='--array=1-3%5 -p short'"))
        .exits(0)
        .says("Socket timed out; trying again");
    let submitted = desk.read("submitted");
    let arrays: Vec<&str> = submitted.split(' ').filter(|word| word.contains("--array")).collect();
    assert_eq!(arrays, ["--array=1-2%5", "--array=1-1%5"]);
    assert!(submitted.contains("--cpus-per-task=2 ") && submitted.contains(" -p short "));
    // The second array waited for the first, which keeps the throttle.
    assert_eq!(desk.read("looks").len(), 32);
    desk.run(RUN).exits(0);
    let records = desk.records();
    assert_eq!(counters(&records[0]), counters(&records[1]));
}

#[test]
fn a_run_that_was_never_submitted_leaves_nothing_to_resume() {
    let desk = Desk::new();
    desk.write("failures", &"again\n".repeat(9));
    let refused = on_cluster(&desk, RUN).exits(2).says("sbatch failed: Socket timed out");
    assert!(!refused.err.contains("--resume"), "{}", refused.err);
    on_cluster(&desk, &format!("{RUN} --sbatch='-a 1-4'")).exits(2).says("--shards sets");
}
