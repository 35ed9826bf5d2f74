//! Lengths of time as clocks, databases and spreadsheets write them.

pub(crate) const SECONDS_IN_A_DAY: f64 = 86_400.0;

/// The days in `168:00:00`, `7 00:00:00`, `7 days, 0:00:00`, `P7D` or `PT168H`.
pub(crate) fn in_days(text: &str) -> Option<f64> {
    let figure = |digits: &str| digits.parse::<f64>().ok().filter(|figure| (0.0..1e15).contains(figure));
    if let Some(parts) = text.strip_prefix('P').filter(|parts| parts.len() > 1) {
        let (date, time) = parts.split_once('T').unwrap_or((parts, ""));
        let seconds = |parts: &str, units: &[(char, f64)]| -> Option<f64> {
            let part =
                |part: &str| units.iter().find_map(|&(mark, size)| Some(figure(part.strip_suffix(mark)?)? * size));
            parts.split_inclusive(char::is_alphabetic).map(part).sum()
        };
        let days = seconds(date, &[('W', 7.0), ('D', 1.0)])?;
        return Some(days + seconds(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])? / SECONDS_IN_A_DAY);
    }
    let (days, clock) = text.rsplit_once(' ').unwrap_or(("0", text));
    let days = ["days", "day", "d"].iter().fold(days.trim_end_matches(','), |days, word| days.trim_end_matches(word));
    let parts = clock.contains(':').then(|| clock.splitn(3, ':'))?.zip([3600.0, 60.0, 1.0]);
    let seconds: f64 = parts.map(|(part, size)| Some(figure(part)? * size)).sum::<Option<f64>>()?;
    Some(figure(days.trim())? + seconds / SECONDS_IN_A_DAY)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_are_told_from_other_text() {
        for text in ["180:00:00", "180:00", "7 12:00:00", "7 days, 12:00:00", "P7DT12H", "PT180H00M00S", "PT648000S"] {
            assert_eq!(in_days(text), Some(7.5), "{text}");
        }
        for text in ["7", "7 days", "POA", "P", "P1M", "2027-01-04 10:00:00"] {
            assert_eq!(in_days(text), None, "{text}");
        }
    }
}
