//! Instances and plans in JSON.

mod instance;
mod node;
mod plan;

pub(crate) use instance::read_instance;
pub(crate) use plan::{read_firm_orders, read_plan};

/// The version of the instance format that is written, and the newest that is read.
pub(crate) const VERSION: u32 = 1;

/// Whether a text is meant as JSON. A table's title may start with a bracket too, but goes on with a word.
pub(crate) fn is_json(text: &str) -> bool {
    // Comments and Markdown fences are not JSON, but the JSON parser is the one to say so.
    let mut lines = text.lines().map(str::trim_start);
    let is_content =
        |line: &&str| !line.is_empty() && !["//", "/*", "#", "```"].iter().any(|mark| line.starts_with(mark));
    let text = lines.find(is_content).unwrap_or_default();
    let is_title = |rest: &str| rest.starts_with(char::is_alphabetic);
    text.starts_with('{') || text.strip_prefix('[').is_some_and(|rest| !is_title(rest))
}
