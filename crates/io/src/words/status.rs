//! What the words for a status say.

use super::heading::words;
use super::vocabulary::{NO, UNUSABLE, UNUSABLE_SITES, YES};

/// Whether a site's name says that its stock meets no demand, as `Quarantine - North` does.
pub(crate) fn is_unusable_site(name: &str) -> bool {
    words(name).iter().any(|word| UNUSABLE.has(word) || UNUSABLE_SITES.has(word))
}

/// What a cell under a heading such as `Active` answers.
pub(crate) fn answer(text: &str) -> Option<bool> {
    match text.parse::<f64>() {
        Ok(number) => [0.0, 1.0].contains(&number).then_some(number == 1.0),
        Err(_) => YES.has(text).then_some(true).or(NO.has(text).then_some(false)),
    }
}
