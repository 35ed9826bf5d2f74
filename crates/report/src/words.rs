//! Numbers and names as people read them.

pub(crate) use lotsize_io::printable;

/// An amount to the cent, such as `1,234.50`. One below a cent keeps its digits rather than pass for nothing.
pub fn money(amount: f64) -> String {
    if amount != 0.0 && amount.abs() < 0.005 { number(amount) } else { with_thousands(&format!("{:.2}", amount + 0.0)) }
}

/// A share as a percentage, such as `3.85%`. Only zero shows as zero.
pub fn percent(share: f64) -> String {
    if share > 0.0 && share < 0.00005 { "<0.01%".into() } else { format!("{:.2}%", 100.0 * share + 0.0) }
}

/// A quantity or a price, without the rounding noise of sums.
pub(crate) fn number(value: f64) -> String {
    if value != 0.0 && value.abs() < 1e-6 {
        return format!("{value:.2e}");
    }
    // Most quantities are whole, and a catalogue has millions of them.
    if value.abs() < 1e15 && value.fract() == 0.0 {
        return with_thousands(&(value as i64).to_string());
    }
    let decimals = if value.abs() < 1e8 { 6 } else { 2 };
    with_thousands(format!("{:.decimals$}", value + 0.0).trim_end_matches('0').trim_end_matches('.'))
}

/// A quantity that comes from a forecast, to the few digits that mean anything.
pub(crate) fn rough(value: f64) -> String {
    let scale = match value.abs() {
        100.0.. => 1.0,
        10.0.. => 10.0,
        0.1.. => 100.0,
        _ => return number(format!("{value:.1e}").parse().unwrap_or(value)),
    };
    number((value * scale).round() / scale)
}

/// A unit price: to the cent, or finer where it is quoted so.
pub(crate) fn price(value: f64) -> String {
    let (exact, to_the_cent) = (number(value), money(value));
    if exact.len() > to_the_cent.len() { exact } else { to_the_cent }
}

/// `1,234.50 EUR` or `Total EUR`, if the currency is known.
pub(crate) fn with_currency(text: String, currency: Option<&str>) -> String {
    currency.into_iter().fold(text, |text, currency| text + " " + currency)
}

/// A heading over amounts, with their currency if that is known.
pub(crate) fn in_currency(heading: &str, currency: Option<&str>) -> String {
    currency.map_or_else(|| heading.into(), |currency| format!("{heading} ({currency})"))
}

/// `1 order`, or `2,500 orders`.
pub(crate) fn count(how_many: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(how_many as f64), if how_many == 1 { "" } else { "s" })
}

/// `a, b, c and 40 more`.
pub(crate) fn first_of(names: &[impl AsRef<str>], most: usize) -> String {
    const LONGEST_NAME: usize = 80;
    let shown: Vec<String> = names.iter().take(most).map(|name| shortened(name.as_ref(), LONGEST_NAME)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        others => format!("{} and {} more", shown.join(", "), number(others as f64)),
    }
}

/// Whether only rounding keeps a quantity from being a whole number, and not zero.
pub(crate) fn is_whole(quantity: f64) -> bool {
    (quantity - quantity.round()).abs() < 1e-6 * quantity.abs().min(0.5)
}

/// The figure to 12 digits, so that converting a price there and back gives what was quoted.
pub(crate) fn without_noise(value: f64) -> f64 {
    // From a billion on, 12 digits would not hold the cents.
    if value.fract() == 0.0 || value.abs() >= 1e9 { value } else { format!("{value:.11e}").parse().unwrap_or(value) }
}

fn with_thousands(plain: &str) -> String {
    let first_digit = usize::from(plain.starts_with('-'));
    let mut position = plain.find('.').unwrap_or(plain.len());
    let mut grouped = plain.to_owned();
    while position > first_digit + 3 {
        position -= 3;
        grouped.insert(position, ',');
    }
    grouped
}

/// The text in at most `most` characters. The middle goes, since long names often differ only at the end.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.into();
    }
    let letters: Vec<char> = text.chars().collect();
    let tail = most / 3;
    letters[..most - tail - 1].iter().chain(&['…']).chain(&letters[letters.len() - tail..]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_grouped_and_never_pass_for_zero() {
        assert_eq!(
            [1234567.891, -123456.0, -0.0, 0.0004].map(money),
            ["1,234,567.89", "-123,456.00", "0.00", "0.0004"]
        );
        assert_eq!([0.1 + 0.2, 1000.0, 0.0, 2.5e-9].map(number), ["0.3", "1,000", "0", "2.50e-9"]);
        assert_eq!([1234.56, 12.34, 1.234, 0.01234, 0.0].map(rough), ["1,235", "12.3", "1.23", "0.012", "0"]);
        assert_eq!([2.0, 2.5, 0.125].map(price), ["2.00", "2.50", "0.125"]);
        assert_eq!([0.0, 1e-7, 0.03846].map(percent), ["0.00%", "<0.01%", "3.85%"]);
    }

    #[test]
    fn names_lose_their_controls_and_keep_their_ends() {
        assert_eq!(printable("Müller\u{1b}[2J\n\u{202e}"), r"Müller\u{1b}[2J\n\u{202e}");
        assert_eq!(shortened("Überseehandel 12", 9), "Übers… 12");
    }
}
