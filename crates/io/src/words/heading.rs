//! Tells what a heading means.

use std::borrow::Cow;
use std::ops::Range;

use lotsize_core::Dimension;

use super::currency::is_currency;
use super::field::{Field, Synonym, look_up};
use super::tier;
use super::unit::{Measure, is_unit_word};
use super::vocabulary::{EXCLUDED, INCLUDED, LINKS, PACKAGING, PATHS, PER, SUMS, TAXES, TOTALS, bare};

/// No synonym has more words than this.
const LONGEST_PHRASE: usize = 5;
const LONGEST_HEADING: usize = 1000;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    pub field: Field,
    /// The lower, the more it is preferred to others for the field.
    pub rank: usize,
    /// Whose term this is, as in `Acme price` or `Price (Acme)`.
    pub supplier: Option<String>,
    /// What follows the name of the field, as in `Lead time (weeks)`.
    pub unit: String,
    /// The unit that this heading has in the system that exports it.
    pub implied_unit: &'static str,
    /// The quantity of a price break, as in `Price 500+`.
    pub from: Option<f64>,
    pub includes_tax: bool,
}

struct Word {
    span: Range<usize>,
    lower: String,
    /// Whether it can be part of a unit that follows a heading.
    is_unit: bool,
}

impl Heading {
    /// The rank of a column that an option names.
    pub const GIVEN: usize = 0;
    /// The rank of a column that is known by its cells, and not by its heading.
    pub const INFERRED: usize = usize::MAX;

    pub fn inferred(field: Field) -> Self {
        Self {
            field,
            rank: Self::INFERRED,
            supplier: None,
            unit: String::new(),
            implied_unit: "",
            from: None,
            includes_tax: false,
        }
    }

    /// The field that an option names.
    pub fn of_option(text: &str) -> Option<Self> {
        Self::parse(text).or_else(|| Field::suggested_by(text).map(Self::inferred))
    }

    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST_HEADING || !text.contains(|c: char| c.is_alphabetic() || "+≥>".contains(c)) {
            return None;
        }
        if let Some((rest, includes_tax)) = without_tax(text) {
            let heading = Self::parse(&rest).filter(|heading| heading.field.is_money())?;
            return Some(Self { rank: heading.rank + 500 * usize::from(includes_tax), includes_tax, ..heading });
        }
        let in_path = || {
            let (path, field) = text.split_once(['/', ':'])?;
            Self::parse_words(field.trim()).filter(|heading| PATHS.has(path) && heading.supplier.is_none())
        };
        // A pivot table or a saved search heads its figures as `Sum of Qty`.
        let summed = || {
            let (at, _) = text.match_indices(' ').nth(1).filter(|&(at, _)| SUMS.has(&text[..at]))?;
            Self::parse_words(&text[at + 1..]).filter(|heading| heading.field.is_numeric() && !heading.field.is_money())
        };
        Self::parse_break(text).or_else(in_path).or_else(summed).or_else(|| Self::parse_words(text))
    }

    /// `Price 500+`, `Price 500+ (EUR)`, or just `500+`.
    pub fn parse_break(text: &str) -> Option<Self> {
        let with_unit = || text.rfind(['(', '[']).and_then(|at| Some((tier::split(&text[..at])?, &text[at..])));
        let ((before, from), unit) = tier::split(text).map(|split| (split, "")).or_else(with_unit)?;
        let heading = Self::parse_words(if before.is_empty() { "price" } else { before })?;
        let heading =
            Self { field: Field::Price, from: Some(from), unit: format!("{}{unit}", heading.unit), ..heading };
        Self::parse_words(before)
            .is_none_or(|own| matches!(own.field, Field::Price | Field::UnitCost))
            .then_some(heading)
    }

    fn parse_words(text: &str) -> Option<Self> {
        let mut words = split(text);
        mark_units(text, &mut words);
        let ends = possible_ends(text, &words);
        let is_symbol = ["(t)", "(g)", "(l)", "(m)"].iter().any(|symbol| text.ends_with(symbol));
        let heading = |Synonym { field, rank, implied_unit, .. }, supplier, end: usize| {
            let unit = format!("{}{}", if text.starts_with('%') { "%" } else { "" }, &text[words[end - 1].span.end..]);
            Some(Self { field, rank, supplier, unit, implied_unit, from: None, includes_tax: false })
        };
        let term =
            |range: Range<usize>| phrase(&words[range]).filter(|found| found.field.takes_name() && !found.stands_alone);

        for &end in &ends {
            if let Some(found) = phrase(&words[..end]) {
                // `Price per 100` is a price, and `Price per` is its basis.
                let is_cut_unit = found.field == Field::PricePer && end < words.len();
                // `Sales order` and `Vendor item` are other things than sales and vendors.
                let takes_unit = found.field.is_numeric() || found.field.takes_name() || found.field == Field::Period;
                let is_other = words.get(end).is_some_and(|next| {
                    !text[..next.span.start].ends_with(['(', '[']) && (!takes_unit || next.lower == "order")
                });
                let is_unit = |word: &Word| {
                    word.is_unit
                        || found.field.dimension() == Some(Dimension::Quantity) && end + 1 == words.len() && is_symbol
                };
                if !is_cut_unit && !is_other && (!found.field.takes_name() || words[end..].iter().all(is_unit)) {
                    return heading(found, None, end);
                }
            }
        }
        if let [first, last] = &words[..]
            && phrase(std::slice::from_ref(first)).is_some_and(|found| found.field == Field::Quantity)
            && last.lower.parse::<u8>().is_ok()
        {
            return heading(look_up(&["breakfrom"])?, Some(last.lower.clone()), 2);
        }
        let is_whole = |start: usize, end: usize| end == words.len() && end - start > 1;
        // `Acme price per unit` ends in a unit, though `unit` is a field too.
        for is_wanted in [|field| !matches!(field, Field::Unit | Field::PurchaseUnit | Field::PricePer), |_| true] {
            for &end in &ends {
                for start in end.saturating_sub(LONGEST_PHRASE).max(1)..end {
                    if let Some(found) = term(start..end).filter(|found| is_wanted(found.field) || is_whole(start, end))
                    {
                        return heading(found, Some(name_before(&text[..words[start].span.start])), end);
                    }
                }
            }
            let lengths = (1..words.len().min(LONGEST_PHRASE + 1)).rev();
            let mut firsts = lengths.filter_map(|end| Some((end, term(0..end)?)));
            let Some((length, found)) = firsts.find(|(_, found)| is_wanted(found.field)) else { continue };
            let has_link = length + 1 < words.len() && ["from", "at", "for", "of"].contains(&&*words[length].lower);
            let start = length + usize::from(has_link);
            let Some(&end) = ends.iter().rfind(|&&end| end > start) else { continue };
            let name_end = words.get(end).map_or(text.len(), |unit| unit.span.start);
            return heading(found, Some(name_after(&text[words[start].span.start..name_end])), end);
        }
        None
    }
}

/// `Price excl. VAT` without its words about tax, and whether they say that it is included.
fn without_tax(text: &str) -> Option<(String, bool)> {
    // Its capital would split this word.
    let text = &*if text.contains("MwSt") { text.replace("MwSt", "Mwst").into() } else { Cow::from(text) };
    let words = split(text);
    let tax = words.iter().position(|word| TAXES.has(&word.lower))?;
    let says = |at: &usize| words.get(*at).is_some_and(|word| INCLUDED.has(&word.lower) || EXCLUDED.has(&word.lower));
    let link = [tax, tax.wrapping_sub(1), tax + 1, tax.wrapping_sub(2)].into_iter().find(says)?;
    let (before, after) = (&text[..words[link.min(tax)].span.start], &text[words[link.max(tax)].span.end..]);
    let rest = format!("{} {}", before.trim_end_matches([' ', ',', '_']), after.trim_start_matches(['.', ',', ' ']));
    Some((rest.replace("( )", "").replace("[ ]", "").trim().into(), INCLUDED.has(&words[link].lower)))
}

/// The lower-case words of any text.
pub(crate) fn words(text: &str) -> Vec<String> {
    split(text).into_iter().map(|word| word.lower).collect()
}

pub(crate) fn mentions_total(text: &str) -> bool {
    // Nearly every cell is a date or a code, which this passes quickly.
    let has_word =
        text.as_bytes().windows(3).any(|three| three.iter().all(|byte| !byte.is_ascii() || byte.is_ascii_alphabetic()));
    text == "Σ" || has_word && words(text).iter().any(|word| TOTALS.has(word))
}

/// Splits at anything but letters and digits, and inside `camelCase`.
fn split(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut previous = ' ';
    for (at, character) in text.char_indices().take_while(|&(at, _)| at < LONGEST_HEADING) {
        if character.is_alphanumeric() {
            if !previous.is_alphanumeric() || character.is_uppercase() && !previous.is_uppercase() {
                words.push(Word { span: at..at, lower: String::new(), is_unit: false });
            }
            let word = words.last_mut().expect("a word starts at its first letter");
            word.span.end = at + character.len_utf8();
        }
        previous = character;
    }
    words.iter_mut().for_each(|word| word.lower = bare(&text[word.span.clone()]));
    words
}

fn phrase(words: &[Word]) -> Option<Synonym> {
    if words.len() > LONGEST_PHRASE {
        return None;
    }
    look_up(&words.iter().map(|word| word.lower.as_str()).collect::<Vec<_>>())
}

/// A letter or a figure is most likely a supplier, but not in `per t`, `EUR/m` or `per box of 50`.
fn mark_units(text: &str, words: &mut [Word]) {
    for at in 0..words.len() {
        let before = |back: usize| at.checked_sub(back).map_or("", |at| words[at].lower.as_str());
        let is_after_slash = text[..words[at].span.start]
            .strip_suffix('/')
            .is_some_and(|rest| rest.rsplit([' ', '(', '[']).next().is_some_and(is_currency));
        let is_basis = PER.has(before(1)) || is_after_slash || LINKS.has(before(1)) && PACKAGING.has(before(2));
        // No unit ends in a link, so `Price DE` is from DE.
        let is_name = at + 1 == words.len() && LINKS.has(&words[at].lower);
        words[at].is_unit =
            is_unit_word(&words[at].lower) && !is_name || is_basis && Measure::parse(&words[at].lower).is_some();
    }
}

/// How many words are left as more and more of a trailing unit is dropped.
fn possible_ends(text: &str, words: &[Word]) -> Vec<usize> {
    let mut ends = vec![words.len()];
    let mut end = words.len();
    if text.ends_with([')', ']'])
        && let Some(bracket) = text.rfind(['(', '['])
    {
        end = words.partition_point(|word| word.span.start < bracket);
        ends.push(end);
    }
    while end > 0 && words[end - 1].is_unit {
        end -= 1;
        ends.push(end);
    }
    ends.retain(|&end| end > 0);
    ends
}

/// Takes the separator off `Acme_`, `Acme: ` or `Acme - `, but leaves `Acme Inc. ` its full stop.
fn name_before(text: &str) -> String {
    let text = text.strip_suffix(['_', '.', '-', '/', '(']).unwrap_or(text).trim_end();
    let separator = [":", " -", " –", " —", " /", " |"].into_iter().find(|separator| text.ends_with(separator));
    text[..text.len() - separator.map_or(0, str::len)].trim_end().into()
}

fn name_after(text: &str) -> String {
    let text = text.trim_end_matches("(%)").trim_end_matches([' ', '_', '(', '[', '%']);
    if text.contains(['(', '[']) { text } else { text.trim_end_matches([')', ']']) }.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_give_their_field_and_supplier() {
        for (text, field, supplier) in [
            ("DEMAND (units)", Field::Demand, None),
            ("holdingCost", Field::HoldingCost, None),
            ("Holding cost per unit per period", Field::HoldingCost, None),
            ("Set-up cost", Field::OrderCost, None),
            ("Unit price [EUR]", Field::Price, None),
            ("Warehouse capacity", Field::Term(lotsize_core::Term::Storage), None),
            ("Acme_order_cost", Field::OrderCost, Some("Acme")),
            ("Acme Inc. unit price ($)", Field::Price, Some("Acme Inc.")),
            ("Acme (EU) - lead time (weeks)", Field::LeadTime, Some("Acme (EU)")),
            ("Price Bros price", Field::Price, Some("Price Bros")),
            ("Price (Acme)", Field::Price, Some("Acme")),
            ("Acme price per unit", Field::Price, Some("Acme")),
            ("Price per 100", Field::Price, None),
            ("Price per", Field::PricePer, None),
            ("Order Lines/Product", Field::Item, None),
            ("Délai (jours)", Field::LeadTime, None),
            ("Acme price 1,000+", Field::Price, Some("Acme")),
            ("Preis ab 500 Stk", Field::Price, None),
            ("Price excl. VAT", Field::Price, None),
            ("Acme price (VAT included)", Field::Price, Some("Acme")),
            ("Preis zzgl. MwSt.", Field::Price, None),
            ("Price DE", Field::Price, Some("DE")),
            ("price_S1", Field::Price, Some("S1")),
            ("Setup cost from Müller & Co (EUR)", Field::OrderCost, Some("Müller & Co")),
        ] {
            let heading = Heading::parse(text).expect(text);
            assert_eq!((heading.field, heading.supplier.as_deref()), (field, supplier), "{text}");
        }
    }

    #[test]
    fn other_text_is_no_heading() {
        for text in ["", "12", "Notes", "Total cost", "Closing stock", "Tax rate", "(", "[x]"] {
            assert_eq!(Heading::parse(text), None, "{text}");
        }
    }
}
