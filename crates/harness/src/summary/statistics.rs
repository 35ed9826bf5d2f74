/// Damps the weight of times far below it, whose differences matter to nobody.
pub(super) const SHIFT_SECONDS: f64 = 0.01;

pub(super) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    let (lower, upper) = (values.len().checked_sub(1)? / 2, values.len() / 2);
    Some(values[lower].midpoint(values[upper]))
}

pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

pub(crate) fn least(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    values.into_iter().reduce(f64::min)
}

pub(crate) fn greatest(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    values.into_iter().reduce(f64::max)
}

pub(super) fn shifted_geometric_mean(seconds: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logarithm = mean(seconds.into_iter().map(|seconds| (seconds / SHIFT_SECONDS).ln_1p()))?;
    Some(SHIFT_SECONDS * logarithm.exp_m1())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_median_of_an_even_count_lies_between_the_middle_two() {
        assert_eq!(median([9.0, 1.0, 2.0, 4.0]), Some(3.0));
        assert_eq!(median([9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median([]), None);
    }

    #[test]
    fn the_shift_is_added_and_taken_off_again() {
        // √((0.03 + 0.01) · (0.08 + 0.01)) − 0.01
        assert!((shifted_geometric_mean([0.03, 0.08]).unwrap() - 0.05).abs() < 1e-12);
    }
}
