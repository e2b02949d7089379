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
    with_scripts(desk, &[("squeue", SQUEUE), ("sacct", "exit 1")], arguments)
}

fn with_scripts(desk: &Desk, scripts: &[(&str, &str)], arguments: &str) -> Ran {
    let common = [("sbatch", SBATCH), ("scontrol", "echo 'MaxArraySize = 3'")];
    for (name, script) in common.iter().chain(scripts) {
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

/// A queue in which each job ends at once. Where the file `pace` exists, it finishes one more case.
const SHORT_PARTITION: &str = r#"
while read -r job task script; do
  [ -e pace ] || break
  shards=$(dirname "$script")/shards
  rm -rf "$shards"
  SLURM_ARRAY_TASK_ID=$task sh "$script" >/dev/null 2>&1
  whole=$(echo "$shards"/*.jsonl)
  if [ $((job + 1)) -lt $(wc -l <"$whole") ]; then
    head -n $((job + 1)) "$whole" >"${whole%.jsonl}.partial"
    rm "$whole"
  fi
done <queue
: >queue
"#;

#[test]
fn a_shard_is_given_up_only_if_its_jobs_finish_no_case() {
    let desk = Desk::new();
    let sacct =
        r#"for word; do case $word in --jobs=*) echo "${word#*=}_[1-3]|TIMEOUT|0:0";; esac; done"#;
    let scripts = [("squeue", SHORT_PARTITION), ("sacct", sacct)];
    let run =
        "run triplets --sample 3 -v mk,mt --work-limit 1k --shards 1 -j 2 --memory-limit 1GiB";
    with_scripts(&desk, &scripts, run)
        .exits(2)
        .says("lost 4 times in a row with no case finished (sacct says TIMEOUT); ask for more");
    assert_eq!(desk.read("submitted").matches(" --mem=2764M ").count(), 4);

    let desk = Desk::new();
    desk.write("pace", "");
    with_scripts(&desk, &scripts, &format!("{run} --sbatch=--mem-per-cpu=3G")).exits(0);
    let submitted = desk.read("submitted");
    assert!(submitted.lines().count() >= 6 && !submitted.contains("--mem="), "{submitted}");
}

#[test]
fn the_order_of_the_variants_makes_no_other_run() {
    let desk = Desk::new();
    let run = "run triplets --sample 2 --work-limit 1k";
    desk.run(&format!("{run} -v mk,mt --shard 1/2")).exits(0);
    desk.run(&format!("{run} -v mt,mk --shard 2/2 --resume")).exits(0).says("starts afresh");
    desk.run(&format!("{run} -v mk,mt --shard 2/2 --resume")).exits(0).says("cases done");
    desk.run("merge").exits(0);
    desk.run(&format!("{run} -v mk,mt")).exits(0);
    let records = desk.records();
    assert_eq!(counters(&records[0]), counters(&records[1]));
}
