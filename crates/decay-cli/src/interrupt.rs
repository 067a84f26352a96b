//! What Ctrl-C, `kill` or a closed terminal must not leave behind: hidden files, and spectrum programs.
//!
//! The process still dies of the signal, so that a shell or a batch system sees why it ended.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError, RwLock};

use decay_scan::parts::SpectrumProgram;

struct Leftovers {
    files: BTreeSet<PathBuf>,
    programs: Vec<SpectrumProgram>,
}

static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers { files: BTreeSet::new(), programs: Vec::new() });
/// The thread that hears a signal closes it for good.
static GATE: RwLock<()> = RwLock::new(());

fn leftovers() -> MutexGuard<'static, Leftovers> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does `work` wholly before the clearing up. After a signal it never returns.
pub fn unless_interrupted<T>(work: impl FnOnce() -> T) -> T {
    let _open = GATE.read();
    work()
}

/// Has a signal remove this file, which need not exist yet.
pub fn watch_file(path: &Path) {
    listen();
    leftovers().files.insert(path.to_owned());
}

pub fn forget_file(path: &Path) {
    leftovers().files.remove(path);
}

/// Has a signal end every copy of this program. Each has a process group of its own, which the terminal does not reach.
pub fn watch_program(program: &SpectrumProgram) {
    listen();
    leftovers().programs.push(program.clone());
}

/// Not at the start of the process, since most runs have nothing to clear up.
fn listen() {
    static STARTED: Once = Once::new();
    #[cfg(unix)]
    STARTED.call_once(|| {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
        let heard = [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = signal_hook::iterator::Signals::new(heard) else { return };
        std::thread::spawn(move || {
            let Some(signal) = signals.forever().next() else { return };
            let _closed = GATE.write();
            let leftovers = leftovers();
            for file in &leftovers.files {
                let _ = std::fs::remove_file(file);
            }
            leftovers.programs.iter().for_each(SpectrumProgram::stop);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        });
    });
}

/// Whether the process was started with the signal ignored, as by `nohup`. Where the system does not say, a hang-up is
/// left alone.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    match mask {
        Some(mask) => (mask >> (signal - 1)) & 1 == 1,
        None => signal == signal_hook::consts::SIGHUP,
    }
}
