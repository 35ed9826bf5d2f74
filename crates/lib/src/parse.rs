//! Values as a person types them. Each error says what was expected, and leaves the caller to say where.

use std::time::Duration;

use lotsize_core::limits::MAX_VALUE;

/// A time above zero, in seconds.
pub fn seconds(text: &str) -> Result<Duration, String> {
    // Thirty years: as good as no limit, and a clock can still add it.
    const LONGEST: f64 = 1e9;
    match text.trim().parse::<f64>() {
        Ok(seconds) if seconds.is_finite() && seconds > 0.0 => {
            Ok(Duration::from_secs_f64(seconds.clamp(1e-9, LONGEST)))
        }
        _ => Err("expected a number of seconds above zero, such as 30 or 0.5".into()),
    }
}

/// A limit on work: a number above zero.
pub fn work(text: &str) -> Result<f64, String> {
    let units = text.trim().parse().ok().filter(|units: &f64| units.is_finite() && *units > 0.0);
    units.ok_or_else(|| "expected units of work above zero, such as 30; a unit takes roughly a second".into())
}

/// An amount of money that is not negative.
pub fn cost(text: &str) -> Result<f64, String> {
    let cost = text.trim().parse().ok().filter(|cost| (0.0..=MAX_VALUE).contains(cost));
    cost.ok_or_else(|| format!("expected a cost from 0 to {MAX_VALUE:e}, such as 25"))
}

/// A share of up to all, as `1%` or `0.01`. A bare `1` could be either, and is refused.
pub fn share(text: &str) -> Result<f64, String> {
    let share = match text.trim().strip_suffix('%') {
        Some(percent) => percent.trim().parse::<f64>().ok().map(|percent| percent / 100.0),
        None => text.trim().parse().ok().filter(|&share| share < 1.0),
    };
    let share = share.filter(|share| (0.0..=1.0).contains(share));
    share.ok_or_else(|| "expected a percentage up to 100%, such as 1%, or a share below 1, such as 0.01".into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_a_percentage_or_below_one() {
        assert_eq!(["1%", "0.01", "0", "100 %"].map(share), [0.01, 0.01, 0.0, 1.0].map(Ok));
        for bad in ["1", "5", "101%", "-1%", "nan%", "%", ""] {
            assert!(share(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn seconds_are_finite_and_above_zero() {
        assert_eq!(seconds("0.5"), Ok(Duration::from_millis(500)));
        assert_eq!(seconds("1e300"), Ok(Duration::from_secs(1_000_000_000)));
        assert_eq!(seconds("1e-300"), Ok(Duration::from_nanos(1)));
        for bad in ["0", "-1", "nan", "inf", "soon", ""] {
            assert!(seconds(bad).is_err(), "{bad}");
        }
    }
}
