//! A progress bar for long work.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::sync::Once;
use std::time::Duration;

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(500);

/// A bar that is drawn on standard error if that is a terminal, and erased when dropped. Threads may share it.
pub struct ProgressMeter {
    bar: ProgressBar,
    shown: Once,
}

impl ProgressMeter {
    pub fn new(label: &str, total: u64) -> ProgressMeter {
        let style = ProgressStyle::with_template("{msg} [{wide_bar}] {percent:>3}% {elapsed}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden());
        ProgressMeter { bar: bar.with_style(style).with_message(label.to_owned()), shown: Once::new() }
    }

    pub fn advance(&self, steps: u64) {
        if self.bar.elapsed() > DELAY {
            self.shown.call_once(|| self.bar.set_draw_target(ProgressDrawTarget::stderr()));
        }
        self.bar.inc(steps);
    }
}

impl Drop for ProgressMeter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
