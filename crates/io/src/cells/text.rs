//! Turns bytes into text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::DiagnosticKind::Recognised;
use crate::notes::Notes;
use crate::{ReadError, ReadOptions};

/// Formats that people try by mistake, by their first bytes.
const OTHER_FORMATS: [(&[u8], &str); 4] = [
    (b"%PDF-", "this is a PDF; save the table as .xlsx or CSV"),
    (b"\x1F\x8B", "this is a gzip archive; unpack it first"),
    (b"\xFF\xFE\0\0", "this is UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "this is UTF-32; save it as UTF-8"),
];

/// The text of a file that is not a workbook. UTF-8 is not copied.
pub(crate) fn decode<'a>(
    file: &str,
    bytes: &'a [u8],
    options: &ReadOptions,
    notes: &Notes,
) -> Result<Cow<'a, str>, ReadError> {
    let fail = |cause: &str| ReadError::new(file, cause);
    if let Some((_, cause)) = OTHER_FORMATS.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(fail(cause));
    }
    // Old DOS programs end a file with Ctrl-Z.
    let bytes = bytes.strip_suffix(b"\n\x1A").unwrap_or(bytes);
    let (known, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (Some(encoding), &bytes[mark..]),
        None => (options.encoding.map(|encoding| encoding.0).or_else(|| unmarked_utf16(bytes)), bytes),
    };
    let text = match (known.unwrap_or(UTF_8).decode_without_bom_handling_and_without_replacement(bytes), known) {
        (Some(text), _) => text,
        (None, Some(encoding)) => {
            return Err(fail(&format!("the text is not valid {}; save it again as UTF-8", encoding.name())));
        }
        (None, None) if let Some(line) = stray_byte_line(bytes) => {
            return Err(fail(&format!("line {line} is not UTF-8, though the rest is; correct it, or give --encoding")));
        }
        (None, None) => {
            notes.add(Recognised, file, "not UTF-8, so read as Windows-1252; if names look wrong, give --encoding");
            WINDOWS_1252.decode_without_bom_handling(bytes).0
        }
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(fail("this is not JSON, CSV or a workbook: it holds binary data"));
    }
    let start = text.trim_start().chars().take(20).collect::<String>().to_lowercase();
    if ["<html", "<!doctype html", "<table", "mime-version:"].iter().any(|mark| start.starts_with(mark)) {
        return Err(fail(
            "this is a web page, whatever its name; open it in a spreadsheet and save it as .xlsx or CSV",
        ));
    }
    if text.trim().is_empty() {
        return Err(fail("the file is empty"));
    }
    Ok(text)
}

/// The line of the first invalid byte, in a text whose other bytes beyond ASCII are mostly valid UTF-8.
fn stray_byte_line(bytes: &[u8]) -> Option<usize> {
    let valid: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    let invalid: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    let before = bytes.utf8_chunks().next()?.valid();
    (valid > invalid).then(|| before.matches('\n').count() + 1)
}

/// Tables are mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.chunks_exact(2).take(512);
    let is_mostly_zero = |side: usize| pairs.clone().filter(|pair| pair[side] == 0).count() * 2 > pairs.len();
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (true, false) => Some(UTF_16BE),
        (false, true) => Some(UTF_16LE),
        _ => None,
    }
}
