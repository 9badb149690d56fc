//! Work on many items, spread over threads, whose results come back in order.

use std::{num::NonZeroUsize, ops::Range, sync::mpsc, thread};

use super::{Options, Result};

/// A thread is handed this much at a time, so that handing over costs little.
const BATCH_PIXELS: u64 = 1 << 19;
/// What an item costs however small it is.
const ITEM_PIXELS: u64 = 1 << 13;
/// How many batches a thread may finish before the first of them is taken.
const AHEAD: usize = 4;
/// Each thread has buffers for the largest item, which together stay near this.
const PIXELS_AT_ONCE: u64 = 1 << 27;

/// The batches, and how many threads they are worth.
fn plan(count: usize, pixels: impl Fn(usize) -> u64, most: usize) -> (Vec<Range<usize>>, usize) {
    let (mut batches, mut start, mut filled, mut largest) = (Vec::new(), 0, 0, 1);
    for index in 0..count {
        largest = pixels(index).max(largest);
        filled += pixels(index).min(BATCH_PIXELS) + ITEM_PIXELS;
        if filled >= BATCH_PIXELS || index + 1 == count {
            batches.push(start..index + 1);
            (start, filled) = (index + 1, 0);
        }
    }
    let threads = most.min(batches.len() / 2).min((PIXELS_AT_ONCE / largest) as usize);
    (batches, threads)
}

impl Options {
    /// Threads would share one account, and then the verdict would depend on their timing.
    pub(crate) fn thread_count(&self) -> usize {
        self.threads.filter(|_| self.account.is_none()).map_or(1, NonZeroUsize::get)
    }

    /// These options, for items that can only be worked on one after another.
    pub(crate) fn on_one_thread(&self) -> Self {
        self.clone().threads(NonZeroUsize::MIN)
    }

    /// These options, for a pass that is part of one which is reported.
    #[cfg(feature = "write")]
    pub(crate) fn without_progress(&self) -> Self {
        let mut options = self.clone();
        options.progress = None;
        options
    }

    #[inline]
    pub(crate) fn report(&self, done: usize, total: usize) {
        if let Some(progress) = &self.progress {
            progress.set(done, total);
        }
    }

    /// Gives `take` what `work` makes of each index below `count`, in order and on this thread.
    /// `pixels` is about how large an item is. This thread works with `own`, and each other one with
    /// what `start` makes.
    pub(crate) fn in_order<S, T: Send>(
        &self,
        (count, pixels): (usize, impl Fn(usize) -> u64),
        (own, start): (&mut S, impl Fn() -> S + Sync),
        work: impl Fn(&mut S, usize) -> T + Sync,
        mut take: impl FnMut(usize, T) -> Result<()>,
    ) -> Result<()> {
        let mut take = |index, item| take(index, item).map(|()| self.report(index + 1, count));
        let (batches, threads) = match self.thread_count() {
            1 => (Vec::new(), 1),
            most => plan(count, pixels, most),
        };
        if threads < 2 {
            return (0..count).try_for_each(|index| take(index, work(own, index)));
        }
        let (batches, start, work) = (&batches, &start, &work);
        thread::scope(|scope| {
            let spawn = |first: usize| {
                let (sender, receiver) = mpsc::sync_channel::<Vec<T>>(AHEAD);
                // If the system has no thread to give, this one does its share.
                _ = thread::Builder::new().spawn_scoped(scope, move || {
                    let mut state = start();
                    batches[first..].iter().step_by(threads).try_for_each(|batch| {
                        sender.send(batch.clone().map(|index| work(&mut state, index)).collect())
                    })
                });
                receiver
            };
            let receivers: Vec<_> = (0..threads).map(spawn).collect();
            for (batch, receiver) in batches.iter().zip(receivers.iter().cycle()) {
                let mut items = receiver.recv().unwrap_or_default().into_iter();
                for index in batch.clone() {
                    take(index, items.next().unwrap_or_else(|| work(own, index)))?;
                }
            }
            Ok(())
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::model::{Error, Limits};

    fn run(options: &Options, failing: usize) -> (Result<()>, Vec<usize>, usize) {
        let (mut taken, mut threads) = (Vec::new(), HashSet::new());
        let result = options.clone().threads(3.try_into().unwrap()).for_file(0).in_order(
            (500, |index| (index as u64 % 7) << 16),
            (&mut (), || ()),
            |(), index| (index, thread::current().id()),
            |index, (item, thread)| {
                taken.push(item);
                threads.insert(thread);
                if index == failing { Err(Error::no_such("", index, 0)) } else { Ok(()) }
            },
        );
        (result, taken, threads.len())
    }

    #[test]
    fn results_come_in_order_until_one_is_refused() {
        let (result, taken, threads) = run(&Options::new(), usize::MAX);
        assert_eq!((result.is_ok(), taken, threads), (true, (0..500).collect(), 3));
        let (result, taken, _) = run(&Options::new(), 40);
        assert_eq!((result.is_ok(), taken), (false, (0..=40).collect()));
    }

    #[test]
    fn an_account_is_never_shared_by_threads() {
        assert_eq!(run(&Options::new().limits(Limits::upload()), usize::MAX).2, 1);
    }
}
