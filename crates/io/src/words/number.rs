//! The ways in which people write a number.

use lotsize_core::limits::MAX_VALUE;

use super::currency::is_currency;
use super::unit::{Measure, Unit};
use super::vocabulary::RANGE;
use crate::options::Decimal;

const MINUS_SIGNS: [char; 4] = ['-', '−', '–', '—'];

/// Reads digits with at most one decimal mark, and nothing else. Nearly every cell takes this path.
#[inline]
pub(crate) fn plain(text: &[u8], mark: Option<u8>) -> Option<f64> {
    // With no more digits than these, both sides of the division are exact, and so it is rounded correctly.
    const POWERS_OF_TEN: [f64; 15] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    if !text.first()?.is_ascii_digit() {
        return None;
    } else if text.len() > POWERS_OF_TEN.len() {
        return long_fraction(text, mark);
    }
    let (mut digits, mut decimals) = (0_i64, None);
    for (at, &byte) in text.iter().enumerate() {
        if byte.is_ascii_digit() {
            digits = digits * 10 + i64::from(byte - b'0');
        } else if Some(byte) == mark && decimals.is_none() {
            decimals = Some(text.len() - at - 1);
        } else {
            return None;
        }
    }
    Some(digits as f64 / POWERS_OF_TEN[decimals.unwrap_or(0)])
}

/// Programs write all 17 figures of a cost that they worked out.
#[cold]
fn long_fraction(text: &[u8], mark: Option<u8>) -> Option<f64> {
    let value: f64 = str::from_utf8(text).ok().filter(|_| mark == Some(b'.'))?.parse().ok()?;
    (value <= MAX_VALUE).then_some(value)
}

/// A number with its sign, currency and unit taken off.
pub(crate) struct Spelling<'a> {
    figures: &'a str,
    is_negative: bool,
    pub currency: Option<&'a str>,
}

impl<'a> Spelling<'a> {
    pub fn of(text: &'a str) -> Self {
        // Both are ways to make a spreadsheet keep a number as text.
        let text = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(text);
        let text = text.trim_matches(['\'', '"']);
        let mut spelling = Self { figures: text, is_negative: false, currency: None };
        spelling.strip_sign();
        spelling.strip_units();
        spelling.strip_sign();
        spelling
    }

    fn strip_sign(&mut self) {
        let figures = self.figures;
        let in_brackets = figures.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        // 50,- is a round fifty.
        if let Some(rest) = figures.strip_prefix('+').or(figures.strip_suffix(",-")).or(figures.strip_suffix(".-")) {
            self.figures = rest.trim();
        } else if let Some(rest) =
            in_brackets.or(figures.strip_prefix(MINUS_SIGNS)).or(figures.strip_suffix(MINUS_SIGNS))
            && rest.contains(|c: char| c.is_ascii_digit())
        {
            (self.figures, self.is_negative) = (rest.trim(), true);
        }
    }

    fn strip_units(&mut self) {
        let is_figure = |c: char| c.is_ascii_digit() || MINUS_SIGNS.contains(&c) || c == '(' || c == ')';
        let prefix = &self.figures[..self.figures.find(is_figure).unwrap_or(0)];
        // The full stop belongs to the currency in Fr.5, but to the number in $.5.
        if let Some(prefix) =
            [prefix.trim_end_matches(['.', ',']), prefix].into_iter().rfind(|text| is_currency(text.trim()))
        {
            (self.figures, self.currency) = (self.figures[prefix.len()..].trim(), Some(prefix.trim()));
        }
        let figures = self.figures.trim_end_matches(|c| !is_figure(c));
        let suffix = self.figures[figures.len()..].trim();
        if is_currency(suffix) {
            (self.figures, self.currency) = (figures, Some(suffix));
        } else if !suffix.contains(' ') && suffix.len() > 1 && Measure::is_piece(suffix) {
            self.figures = figures;
        }
    }

    /// Accounting formats show zero as a dash, and people write one for "nothing".
    pub fn is_dash(&self) -> bool {
        !self.figures.is_empty() && self.figures.trim_matches(MINUS_SIGNS).is_empty()
    }

    /// The value, if this is a well-formed number with that decimal mark.
    pub fn value(&self, decimal: Decimal) -> Option<f64> {
        let (mark, separator) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
        let (mantissa, exponent) = self.figures.split_once(['e', 'E']).unwrap_or((self.figures, "0"));
        let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
        let groups: Vec<&str> =
            whole.split(|c: char| c == separator || c.is_whitespace() || c == '\'' || c == '’').collect();
        let are_digits = groups.iter().chain([&fraction]).all(|part| part.bytes().all(|byte| byte.is_ascii_digit()));
        if !are_digits || !are_thousands(&groups) {
            return None;
        }
        let value: f64 = format!("{}.{fraction}e{exponent}", groups.concat()).parse().ok()?;
        Some(if self.is_negative { -value } else { value })
    }
}

/// Groups of three, or the Indian 12,34,567.
fn are_thousands(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return true };
    let is_even = |size: usize| (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size);
    !first.starts_with('0') && last.len() == 3 && (is_even(3) || is_even(2))
}

/// Some reading of a text as a number, to tell figures from words.
pub(crate) fn lenient_value(text: &str) -> Option<f64> {
    let spelling = Spelling::of(split_unit(text).0);
    spelling.value(Decimal::Point).or_else(|| spelling.value(Decimal::Comma))
}

/// Splits `14 days`, `5 %` or `€3.20/100` into the number and its unit. Any other text is all number.
pub(crate) fn split_unit(text: &str) -> (&str, Option<Unit>) {
    let split = || {
        let digits = text.find(|c: char| c.is_ascii_digit())?;
        let end =
            digits + text[digits..].find(|c: char| !c.is_ascii_digit() && !c.is_whitespace() && !".,'’".contains(c))?;
        let (number, rest) = text.split_at(end);
        let unit = Unit::beside_figure(rest);
        let says_something =
            unit.time.is_some() || unit.counts_periods || unit.is_percentage || unit.per_what.is_some();
        let is_basis = unit.per.is_some_and(|per| {
            per % 10.0 == 0.0 && (per >= 100.0 || !rest.starts_with('/')) || rest.contains(char::is_alphabetic)
        });
        let is_clear = !unit.has_strange_words && unit.scale.is_none() && unit.count.is_none();
        (is_clear && (says_something || is_basis)).then_some((number.trim_end(), Some(unit)))
    };
    split().unwrap_or((text, None))
}

/// The `6 weeks` of `4-6 weeks` or `4 to 6 weeks`.
pub(crate) fn end_of_range(text: &str) -> Option<&str> {
    let is_digit = |c: char| c.is_ascii_digit();
    let (first, rest) = text.split_at(text.find(|c| !is_digit(c))?);
    let (link, end) = rest.split_at(rest.find(is_digit)?);
    let is_link = matches!(link.trim(), "-" | "–") || RANGE.has(link);
    (is_link && first.parse::<f64>().ok()? < lenient_value(end)?).then_some(end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_has_a_value_under_each_mark_that_fits() {
        for (text, with_point, with_comma) in [
            ("1,234", Some(1234.0), Some(1.234)),
            ("0,125", None, Some(0.125)),
            ("1234.567", Some(1234.567), None),
            ("$1,234.50", Some(1234.5), None),
            ("1.234,5 €", None, Some(1234.5)),
            ("1\u{202F}234", Some(1234.0), Some(1234.0)),
            ("CHF 1'234.5", Some(1234.5), None),
            ("12,34,567", Some(1_234_567.0), None),
            ("$.5", Some(0.5), None),
            ("Fr. 5", Some(5.0), Some(5.0)),
            ("50,-", Some(50.0), Some(50.0)),
            ("1,5E+03", None, Some(1500.0)),
            ("($30)", Some(-30.0), Some(-30.0)),
            ("30 pcs", Some(30.0), Some(30.0)),
        ] {
            let spelling = Spelling::of(text);
            assert_eq!(
                (spelling.value(Decimal::Point), spelling.value(Decimal::Comma)),
                (with_point, with_comma),
                "{text}"
            );
        }
    }

    #[test]
    fn malformed_numbers_have_no_value() {
        for text in ["", ".", "-", "1,2,3", "1 2", "30k", "inf", "NaN", "1e", "10-20", "0x10", "2027-01-04", "1.2.3"] {
            assert_eq!(lenient_value(text), None, "{text}");
        }
    }

    #[test]
    fn the_plain_path_rounds_as_the_standard_library_does() {
        for step in 0..20_000_u64 {
            let digits = (step * 4_999_999_937).to_string();
            let (whole, fraction) = digits.split_at(1 + step as usize % digits.len());
            let text = format!("{whole}.{fraction}");
            assert_eq!(plain(text.as_bytes(), Some(b'.')), text.parse().ok(), "{text}");
        }
    }
}
