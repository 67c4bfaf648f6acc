//! What depends on the operating system. On Unix a worker leads a process group, which the solvers that it starts are in.

use std::process::ExitStatus;

#[cfg(unix)]
mod system {
    use rustix::process::{Pid, Signal, getpgrp, getpid, kill_process_group, test_kill_process};

    /// Ctrl-C then reaches only the parent, which says what was ruled out.
    pub fn isolate(command: &mut tokio::process::Command) {
        command.process_group(0);
    }

    /// The leader must not have been waited for, or its number may be another's by now.
    pub fn kill_group(leader: u32) {
        let _ = Pid::from_raw(leader as i32).map(|leader| kill_process_group(leader, Signal::KILL));
    }

    pub fn kill_this_group() {
        if getpgrp() == getpid() {
            kill_group(std::process::id());
        }
    }

    /// Lowers this thread's priority, and that of the solvers that it starts.
    pub fn give_way() {
        let _ = rustix::process::nice(8);
    }

    /// In bytes; 0 where the system has no `/proc`.
    pub fn memory_of(process: u32) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{process}/statm")).unwrap_or_default();
        status.split(' ').nth(1).and_then(|pages| pages.parse::<u64>().ok()).unwrap_or(0)
            * rustix::param::page_size() as u64
    }

    pub fn is_running(process: u32) -> bool {
        let Some(pid) = process.try_into().ok().and_then(Pid::from_raw) else { return false };
        // A process that has ended keeps its number until its parent asks how it ended.
        let status = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
        let has_ended = status.rsplit_once(") ").is_some_and(|(_, fields)| fields.starts_with('Z'));
        !has_ended && test_kill_process(pid) != Err(rustix::io::Errno::SRCH)
    }

    pub fn was_killed(status: super::ExitStatus) -> bool {
        let signal = std::os::unix::process::ExitStatusExt::signal(&status);
        [Signal::INT, Signal::KILL, Signal::TERM].iter().any(|fatal| signal == Some(fatal.as_raw()))
    }
}

#[cfg(not(unix))]
mod system {
    pub fn isolate(_: &mut tokio::process::Command) {}

    pub fn kill_group(_: u32) {}

    pub fn kill_this_group() {}

    pub fn give_way() {}

    pub fn memory_of(_: u32) -> u64 {
        0
    }

    pub fn is_running(_: u32) -> bool {
        true
    }

    pub fn was_killed(_: super::ExitStatus) -> bool {
        false
    }
}

pub use system::{give_way, is_running, isolate, kill_group, kill_this_group, memory_of, was_killed};

/// A search reads its tables at random, and takes up to a third less time if they are on large pages. Only the GNU C
/// library reads this setting.
pub fn ask_for_huge_pages(command: &mut tokio::process::Command) {
    const SETTING: &str = "GLIBC_TUNABLES";
    if std::env::var_os(SETTING).is_none() {
        command.env(SETTING, "glibc.malloc.hugetlb=1");
    }
}

/// This program's own file, also after an upgrade has replaced it.
pub fn this_program() -> std::io::Result<std::path::PathBuf> {
    let path = std::env::current_exe()?;
    Ok(if cfg!(target_os = "linux") && !path.exists() { "/proc/self/exe".into() } else { path })
}
