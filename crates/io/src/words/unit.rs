//! What stands beside a number, in a heading, a number format or the cell itself.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::calendar::TimeUnit;
use super::currency::is_currency;
use super::vocabulary::{HOURS, PACKAGING, PER, PERCENT, UNIT_FILLERS, WORKING, WORKING_DAYS, bare, index};

static SCALES: LazyLock<HashMap<String, f64>> =
    LazyLock::new(|| index("scales", |key| key.parse().expect("a scale is a number")));
static MEASURES: LazyLock<HashMap<String, Measure>> = LazyLock::new(|| {
    index("measures", |key| {
        let (base, size) = key.split_once(' ').expect("a measure has a base and a size");
        Measure { base, size: size.parse().expect("a size is a number") }
    })
});

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Unit {
    pub currency: Option<String>,
    pub time: Option<TimeUnit>,
    pub is_working_time: bool,
    /// It says "periods".
    pub counts_periods: bool,
    pub is_percentage: bool,
    /// The 100 of `per 100`.
    pub per: Option<f64>,
    /// The word after `per`, such as `box` or `kg`.
    pub per_what: Option<String>,
    /// The same with no `per`, as in `MOQ (boxes)`. Pieces and dozens are no such word.
    pub in_what: Option<String>,
    /// The 1000 of `(000s)`.
    pub scale: Option<f64>,
    /// A count with no `per`, as in `(dozen)` or `(100)`.
    pub count: Option<f64>,
    pub has_strange_words: bool,
}

impl Unit {
    pub fn parse(text: &str) -> Self {
        if text.is_empty() { Self::default() } else { Self::take_apart(text, |_, _| ()) }
    }

    /// The words of a text that make its unit, and those that mean nothing here.
    pub fn known_and_strange(text: &str) -> (String, Vec<&str>) {
        let (mut known, mut strange) = (Vec::new(), Vec::new());
        let unit =
            Self::take_apart(text, |token, is_known| if is_known { known.push(token) } else { strange.push(token) });
        let says_nothing = Self { has_strange_words: false, ..unit } == Self::default();
        (if says_nothing { String::new() } else { known.join(" ") }, strange)
    }

    fn take_apart<'a>(text: &'a str, mut visit: impl FnMut(&'a str, bool)) -> Self {
        let (mut unit, mut is_after_per, tokens) = (Self::default(), false, tokens(text));
        // A bare figure is a count in `(1000)` and `(box of 50)`, but not in `(2027)`.
        let counts_goods = || tokens.iter().any(|token| PACKAGING.has(token) || MEASURES.contains_key(&bare(token)));
        for &token in &tokens {
            let (word, mut is_known) = (bare(token), true);
            // By itself, `gross` is the opposite of net.
            let measure = MEASURES.get(&word).filter(|_| is_after_per || word != "gross");
            let count = figure(token).filter(|count| is_after_per || count.log10().fract() == 0.0 || counts_goods());
            let count = count.or(measure.filter(|measure| measure.is_several()).map(|measure| measure.size));
            if token == "/" || PER.has(token) {
                is_after_per = true;
            } else if token == "%" || PERCENT.has(token) {
                unit.is_percentage = true;
            } else if is_currency(token) {
                unit.currency = Some(token.into());
            } else if let Some(count) = count.filter(|_| is_after_per) {
                unit.per = Some(count);
            } else if let Some(&scale) = SCALES.get(&word).or((word == "000").then_some(&1000.0)) {
                unit.scale = Some(scale);
            } else if let Some(count) = count {
                unit.count = Some(count);
            } else if let Some(time) = TimeUnit::named(&word) {
                unit.time = Some(time);
            } else if HOURS.has(token) && !is_after_per {
                (unit.time, unit.scale) = (Some(TimeUnit::Day), Some(1.0 / 24.0));
            } else if WORKING.has(token) || WORKING_DAYS.has(token) {
                (unit.time, unit.is_working_time) = (unit.time.or(Some(TimeUnit::Day)), true);
            } else if measure.is_some() || PACKAGING.has(token) {
                if is_after_per {
                    // A bag of 25 kg is counted in kilograms.
                    let is_weight = measure.is_some_and(|measure| !measure.is_count());
                    unit.per_what = unit.per_what.take().filter(|_| !is_weight).or(Some(word));
                } else if measure.is_none_or(|measure| !measure.is_count()) {
                    unit.in_what.get_or_insert(word);
                }
            } else {
                unit.counts_periods |= word.starts_with("period");
                is_known = UNIT_FILLERS.has(token);
            }
            unit.has_strange_words |= !is_known;
            visit(token, is_known);
        }
        unit
    }

    /// What a figure is for, unless that is a piece or has been divided out, as in `per 100 pcs` and `per box of 50`.
    pub fn basis(&self) -> Option<&str> {
        self.per_what
            .as_deref()
            .filter(|what| Measure::parse(what).map_or(self.per.is_none(), |measure| !measure.is_count()))
    }

    /// Right after a figure, one letter is enough for a time.
    pub fn beside_figure(text: &str) -> Self {
        Self::parse(match text {
            "d" | "D" | "j" => "days",
            "w" | "W" => "weeks",
            _ => text,
        })
    }

    /// What this says, and otherwise what the other does.
    pub fn or(self, other: &Self) -> Self {
        let time = if self.time.is_some() || self.counts_periods { &self } else { other };
        Self {
            time: time.time,
            is_working_time: time.is_working_time,
            counts_periods: time.counts_periods,
            currency: self.currency.or_else(|| other.currency.clone()),
            per: self.per.or(other.per),
            per_what: self.per_what.or_else(|| other.per_what.clone()),
            in_what: self.in_what.or_else(|| other.in_what.clone()),
            scale: self.scale.or(other.scale),
            count: self.count.or(other.count),
            ..self
        }
    }
}

/// The unit that a heading of unknown words ends in, as in `ZLT days` or `Betrag (EUR)`.
pub(crate) fn unit_in(title: &str) -> &str {
    let bracket = title.find(['(', '[', '%']).unwrap_or(title.len());
    let is_unit = |unit: Unit| {
        !unit.has_strange_words
            && (unit.per.is_some() || unit.per_what.is_some() || unit.time.is_some() || unit.currency.is_some())
    };
    let mut starts = title[..bracket].match_indices([' ', '_', '/']).map(|(start, _)| start).take(20);
    &title[starts.find(|&start| is_unit(Unit::parse(&title[start..bracket]))).unwrap_or(bracket)..]
}

/// Whether a word can be part of a unit that follows a heading.
pub(super) fn is_unit_word(word: &str) -> bool {
    // A single letter is more likely a supplier, as in `Price A`, and a figure likewise unless it is round.
    let is_round = word.starts_with(['0', '1']) && word.contains("00");
    is_round || word.chars().count() > 1 && !word.contains(char::is_numeric) && !Unit::parse(word).has_strange_words
}

/// Currency marks, figures, words, `/` and `%`.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for mut rest in text.split(|c: char| c.is_whitespace() || "()[]_".contains(c)) {
        while let Some(first) = rest.chars().next() {
            let end_of = |is_part: fn(char) -> bool| rest.find(|c| !is_part(c)).unwrap_or(rest.len());
            let length = match first {
                _ if is_currency(&rest[..end_of(|c| c != '/')]) => end_of(|c| c != '/'),
                _ if rest.starts_with("p.a") => 3,
                _ if ["m2", "m3", "m²", "m³"].iter().any(|symbol| rest.starts_with(symbol)) => {
                    end_of(char::is_alphanumeric)
                }
                '0'..='9' => end_of(|c| c.is_ascii_digit() || ",.'".contains(c)),
                _ if first.is_alphabetic() => {
                    let pairs = rest.chars().zip(rest.char_indices().skip(1));
                    let mut humps =
                        pairs.filter(|(before, (_, letter))| before.is_lowercase() && letter.is_uppercase());
                    let end = end_of(char::is_alphabetic);
                    // `PerKg` is two words, but `MwSt` and `mL` are one.
                    humps.next().map(|(_, (at, _))| at).filter(|&at| at > 2 && at < end).unwrap_or(end)
                }
                _ => first.len_utf8(),
            };
            let token;
            (token, rest) = rest.split_at(length);
            if first.is_alphanumeric() || "/%".contains(first) || is_currency(token) {
                tokens.push(token);
            }
        }
    }
    tokens
}

/// A count above zero, such as `50`, `1,000` or `2.5`.
pub(super) fn figure(token: &str) -> Option<f64> {
    let mut groups = token.split([',', '.', '\'', ' ']);
    let is_grouped = groups.next().is_some_and(|first| !first.starts_with('0')) && groups.all(|group| group.len() == 3);
    let digits = if is_grouped { token.replace([',', '.', '\'', ' '], "") } else { token.replace(',', ".") };
    let is_figure = token.starts_with(|c: char| c.is_ascii_digit());
    digits.parse().ok().filter(|&count: &f64| is_figure && count > 0.0 && count.is_finite())
}

/// An amount of goods: so many pieces, kilograms, litres or metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Measure {
    pub base: &'static str,
    pub size: f64,
}

impl Measure {
    /// `Dozen`, `100`, `Box of 50` or `25 kg`, but not just `Box`.
    pub fn parse(text: &str) -> Option<Self> {
        let (count, named) = Self::parts(text);
        let named = named.or(count.map(|_| Self { base: "piece", size: 1.0 }))?;
        Some(Self { size: named.size * count.unwrap_or(1.0), ..named })
    }

    /// The figure, and the measure that it counts.
    pub fn parts(text: &str) -> (Option<f64>, Option<Self>) {
        // The s of `Box(es)` and `Unit(s)` says nothing.
        let tokens = tokens(text);
        let count = tokens.iter().filter_map(|token| figure(token)).reduce(|product, count| product * count);
        (count, tokens.iter().find_map(|token| MEASURES.get(&bare(token))).copied())
    }

    pub fn is_count(&self) -> bool {
        self.base == "piece"
    }

    /// Whether a unit is a single piece.
    pub fn is_piece(unit: &str) -> bool {
        Self::parse(unit) == Some(Self { base: "piece", size: 1.0 })
    }

    fn is_several(&self) -> bool {
        self.is_count() && self.size > 1.0
    }
}

/// How many of the second unit make one of the first.
pub(crate) fn conversion(from: &str, to: &str) -> Option<f64> {
    let singular = |unit: &str| bare(unit).trim_end_matches('s').trim_end_matches('e').to_string();
    if from == to || singular(from) == singular(to) && !to.is_empty() {
        return Some(1.0);
    }
    let (from, to) = (Measure::parse(from)?, Measure::parse(to)?);
    (from.base == to.base).then(|| from.size / to.size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_taken_apart() {
        let unit = Unit::parse("(EUR/1,000 pcs)");
        assert_eq!((unit.currency.as_deref(), unit.per, unit.has_strange_words), (Some("EUR"), Some(1000.0), false));
        assert_eq!(Unit::parse("('000s)").scale, Some(1000.0));
        assert_eq!(Unit::parse("% p.a.").time, Some(TimeUnit::Year));
        assert!(Unit::parse("jours ouvrés").is_working_time);
        for (from, to, size) in [("Box of 50", "Units", Some(50.0)), ("t", "kg", Some(1000.0)), ("Box", "pcs", None)] {
            assert_eq!(conversion(from, to), size, "{from}");
        }
    }
}
