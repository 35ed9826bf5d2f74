//! Looks words up in `vocabulary.txt`.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// A line of the vocabulary, with those that continue it.
pub(super) struct Entry {
    pub key: &'static str,
    pub phrases: Vec<&'static str>,
}

pub(super) fn section(name: &str) -> Vec<Entry> {
    let title = format!("[{name}]");
    let lines = include_str!("vocabulary.txt").lines().skip_while(|line| *line != title).skip(1);
    let mut entries: Vec<Entry> = Vec::new();
    for line in lines.take_while(|line| !line.starts_with('[')).filter(|line| !line.starts_with('#')) {
        let phrases = line.split_once(':').map_or(line, |(key, phrases)| {
            entries.push(Entry { key, phrases: Vec::new() });
            phrases
        });
        if let Some(entry) = entries.last_mut() {
            entry.phrases.extend(phrases.split(',').map(str::trim).filter(|phrase| !phrase.is_empty()));
        }
    }
    entries
}

/// The phrases of a section, each with what its key means.
pub(super) fn index<T: Copy>(name: &str, meaning: impl Fn(&'static str) -> T) -> HashMap<String, T> {
    let entries = section(name).into_iter().map(|entry| (meaning(entry.key), entry.phrases));
    entries.flat_map(|(meaning, phrases)| phrases.into_iter().map(move |phrase| (bare(phrase), meaning))).collect()
}

/// The letters and digits of a text, in lower case and without accents.
pub(crate) fn bare(text: &str) -> String {
    if text.is_ascii() {
        return text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect();
    }
    let letters = text.nfd().filter(|&c| c.is_alphanumeric() && !is_combining_mark(c)).flat_map(char::to_lowercase);
    letters.collect::<String>().replace('ß', "ss")
}

/// One of the vocabulary's `[lists]`.
pub(crate) struct List(LazyLock<HashSet<String>>);

impl List {
    pub fn has(&self, text: &str) -> bool {
        self.0.contains(&bare(text))
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }
}

fn list(name: &str) -> HashSet<String> {
    static LISTS: LazyLock<Vec<Entry>> = LazyLock::new(|| section("lists"));
    let entry = LISTS.iter().find(|entry| name.eq_ignore_ascii_case(entry.key));
    entry.expect("the vocabulary has every list").phrases.iter().copied().map(bare).collect()
}

macro_rules! lists {
    ($($name:ident)*) => {
        $(pub(crate) static $name: List = List(LazyLock::new(|| list(stringify!($name))));)*

        #[test]
        fn every_list_is_in_the_vocabulary() {
            assert_eq!([$(&$name),*].iter().filter(|list| list.iter().count() > 0).count(), section("lists").len());
        }
    };
}

lists! {
    QUALIFIERS PATHS DERIVED TOTALS BESIDE_TOTALS REMARKS HARMLESS GROUPS
    CLOSED UNLIMITED NEVER FINISHED CANCELLED UNPLACED NO_DATE EVERY_PERIOD
    BREAK_FROM BREAK_ABOVE BREAK_BELOW PER UNIT_FILLERS WORKING WORKING_DAYS PERCENT PACKAGING DATE_FILLERS ENDING WEEKDAYS
    CODES NET BREAK_PRICES SELLING RANGE LINKS SUMS FREE AT_ONCE WORTH LEVELS OPEN USABLE UNUSABLE UNUSABLE_SITES YES NO
    HOURS CHILDREN ORDER_KEYS TAXES INCLUDED EXCLUDED
    FIRM PAST NOT_KNOWN
}
