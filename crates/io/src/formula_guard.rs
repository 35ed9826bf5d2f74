use std::borrow::Cow;

/// Makes text safe as a CSV cell: what a spreadsheet would run as a formula gets an apostrophe in front. The readers of
/// this crate take it off again. Numbers and the string cells of a workbook need no guard.
///
/// ```
/// assert_eq!(lotsize_io::spreadsheet_text("=1+1"), "'=1+1");
/// assert_eq!(lotsize_io::spreadsheet_text("Acme"), "Acme");
/// ```
pub fn spreadsheet_text(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

pub(crate) fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

/// Text that already looks guarded is guarded again, so that taking one apostrophe off always restores it.
fn needs_guard(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r', '\n']) || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
