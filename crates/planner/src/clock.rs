use std::time::Instant;

use lotsize_core::Settings;

/// Settings for one of several solves that share a time limit, counted from `started`.
pub fn share_of_time_left(settings: &Settings, started: Instant, share: f64) -> Settings {
    let Some(left) = settings.time_left(started) else { return settings.clone() };
    // Multiplying the longest duration by 1 would overflow.
    settings.clone().with_time_limit(if share < 1.0 { left.mul_f64(share) } else { left })
}

/// Settings with this share of the limit on work, if there is one.
pub fn share_of_work(settings: Settings, share: f64) -> Settings {
    settings.work_limit().map(|units| share * units).into_iter().fold(settings, Settings::with_work_limit)
}
