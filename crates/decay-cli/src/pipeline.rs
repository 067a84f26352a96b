//! Many points on all cores, recorded in their order and in bounded memory.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::{Context, Result, anyhow};
use clap::Args;
use decay_scan::parts::ProgramError;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::prelude::*;

use crate::numbers::parse_positive;

/// Points are computed a round at a time, and two rounds are in memory at once.
const ROUND_PER_THREAD: usize = 32;
/// On many cores a round stays this small, as long as it has a few points for each thread.
const LARGEST_ROUND: usize = 512;

#[derive(Args)]
pub struct Threads {
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = parse_positive)]
    threads: Option<NonZeroUsize>,
}

impl Threads {
    /// While a round is computed, one thread records the last round and lists the next. An error of `record` ends it.
    pub fn in_order<Item: Send, Done: Send>(
        &self,
        mut items: impl Iterator<Item = Item> + Send,
        compute: impl Fn(&mut Item) -> Result<Done> + Sync,
        mut record: impl FnMut(Item, Result<Done>) -> Result<()> + Send,
    ) -> Result<()> {
        let threads = self.threads.map_or(0, NonZeroUsize::get);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().context("cannot start the threads")?;
        let threads = pool.current_num_threads();
        let size = (ROUND_PER_THREAD * threads).min(LARGEST_ROUND).max(8 * threads);
        // A bug that one point meets must not cost the rest.
        let attempt = |mut item: Item| {
            let outcome = catch_unwind(AssertUnwindSafe(|| compute(&mut item)));
            (item, outcome.unwrap_or_else(|_| Err(anyhow!("internal error: please report this point"))))
        };
        let (mut round, mut finished): (Vec<Item>, Vec<(Item, Result<Done>)>) = Default::default();
        loop {
            let record_and_list = || -> Result<Vec<Item>> {
                finished.into_iter().try_for_each(|(item, outcome)| record(item, outcome))?;
                Ok(items.by_ref().take(size).collect())
            };
            let next;
            (next, finished) =
                pool.join(record_and_list, || round.into_par_iter().with_max_len(1).map(attempt).collect());
            round = next?;
            if round.is_empty() && finished.is_empty() {
                return Ok(());
            }
        }
    }
}

/// It is hidden without a number of points, and where standard error is no terminal.
pub fn progress_bar(points: Option<u64>) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} points, {eta} left");
    let progress = points.map_or_else(ProgressBar::hidden, ProgressBar::new);
    progress.with_style(style.expect("the template is valid")).with_finish(ProgressFinish::AndClear)
}

/// Whether the fault is the disk's or the spectrum program's, so that every later point would meet it too.
pub fn stops_all(error: &anyhow::Error) -> bool {
    use std::io::ErrorKind::{QuotaExceeded, ReadOnlyFilesystem, StorageFull};
    let kind = error.downcast_ref::<std::io::Error>().map(std::io::Error::kind);
    matches!(kind, Some(StorageFull | QuotaExceeded | ReadOnlyFilesystem))
        || matches!(error.downcast_ref(), Some(ProgramError::NotStarted(..) | ProgramError::Interrupted))
}
