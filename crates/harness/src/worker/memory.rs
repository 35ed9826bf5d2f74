//! Resident memory, in bytes.

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

/// Watches another process.
pub(super) struct MemoryWatch {
    system: Option<System>,
    process: Pid,
    peak: Option<u64>,
}

impl MemoryWatch {
    pub fn new(process: u32) -> Self {
        Self { system: System::new().ok(), process: Pid::from_u32(process), peak: None }
    }

    pub fn sample(&mut self) {
        let Some(system) = &mut self.system else { return };
        let memory_only = ProcessRefreshKind::nothing().without_tasks().with_memory();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[self.process]), true, memory_only);
        self.peak = self.peak.max(system.process(self.process).map(sysinfo::Process::memory));
    }

    /// The most that any sample has seen.
    pub fn peak(&self) -> Option<u64> {
        self.peak
    }
}

/// The exact peak of this process, which sampling can miss. Only Linux tells it.
pub(super) fn own_peak() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: u64 = line.trim().strip_suffix("kB")?.trim().parse().ok()?;
    Some(kibibytes * 1024)
}
