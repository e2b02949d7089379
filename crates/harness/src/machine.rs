//! Describes the machine without naming it.

use std::collections::BTreeMap;
use std::env::consts::{ARCH, OS};

use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

use crate::Machine;
use crate::plan::digest;

impl Machine {
    /// The machine that this process runs on.
    pub fn current() -> Self {
        let wanted = RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing());
        let facts =
            System::new_with_specifics(wanted.with_memory(MemoryRefreshKind::nothing().with_ram()));
        // Many ARM processors mix kinds of cores.
        let mut kinds: Vec<&str> = facts.cpus().iter().map(|core| core.brand().trim()).collect();
        kinds.retain(|kind| !kind.is_empty());
        kinds.sort_unstable();
        kinds.dedup();
        let cpu = if kinds.is_empty() { ARCH.to_owned() } else { kinds.join(" and ") };
        // Not the cores that this process may use: a job scheduler's share is the same machine.
        let cores = facts.cpus().len().max(1);
        let memory_gib = (facts.total_memory() + (1 << 29)) >> 30;
        let system = format!("{OS} {ARCH}");
        // Virtual machines give one name to many models, and Linux tells the numbers behind it. Its
        // own name goes with them, so that the fingerprints of stored records still match.
        let cpuinfo = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let model =
            ["cpu family", "model", "cache size", "CPU part"].map(|key| field(&cpuinfo, key));
        let name =
            if cpuinfo.is_empty() { &cpu } else { field(&cpuinfo, "model name").unwrap_or(ARCH) };
        let fingerprint = digest(&(name, model, cores, memory_gib, &system));
        Self { fingerprint, cpu, cores, memory_gib, system }
    }

    /// The machine of a record whose cases ran on these: a mix has a fingerprint of its own.
    pub(crate) fn joined<'a>(machines: impl IntoIterator<Item = &'a Self>) -> Self {
        let kinds: BTreeMap<_, _> = machines.into_iter().map(|m| (&m.fingerprint, m)).collect();
        let first = kinds.values().next().map(|&machine| machine.clone()).unwrap_or_default();
        if kinds.len() <= 1 {
            return first;
        }
        let cpus: Vec<&str> = kinds.values().map(|machine| machine.cpu.as_str()).collect();
        let fingerprint = format!("mixed-{}", digest(&kinds));
        Self { fingerprint, cpu: format!("mixed: {}", cpus.join(", ")), ..first }
    }
}

fn field<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    let mut pairs = text.lines().filter_map(|line| line.split_once(':'));
    pairs.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim())
}
