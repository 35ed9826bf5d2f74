use serde::{Deserialize, Serialize};
use sysinfo::{CpuRefreshKind, MemoryRefreshKind, RefreshKind, System};

/// What measurements were taken on. It holds nothing that identifies a computer or its user.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Machine {
    pub cpu: String,
    architecture: String,
    cores: usize,
    memory_gib: u64,
    system: String,
}

impl Machine {
    pub fn current() -> Self {
        let wanted =
            RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing()).with_memory(MemoryRefreshKind::everything());
        let system = System::new_with_specifics(wanted).ok();
        let cpu = system.as_ref().and_then(|system| system.cpus().first()).map(|cpu| cpu.brand().trim());
        Self {
            cpu: cpu.filter(|brand| !brand.is_empty()).unwrap_or("unknown CPU").to_owned(),
            architecture: std::env::consts::ARCH.to_owned(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            memory_gib: system.as_ref().map_or(0, |system| system.total_memory().div_ceil(1 << 30)),
            system: System::long_os_version().unwrap_or_else(|_| std::env::consts::OS.to_owned()),
        }
    }
}
