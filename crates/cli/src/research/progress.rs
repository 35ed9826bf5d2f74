use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar on stderr that shows only on a terminal, and is gone once dropped.
pub fn bar(total: u64, done: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed:>4} {wide_msg}").expect("a valid template");
    let bar = ProgressBar::new(total).with_style(style).with_position(done).with_finish(ProgressFinish::AndClear);
    // Seldom, so as not to disturb the timing.
    bar.enable_steady_tick(std::time::Duration::from_secs(1));
    bar
}
