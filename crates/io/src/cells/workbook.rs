//! Tells a workbook's format, and hands it to its reader.

use std::io::{Cursor, Read};

use lotsize_core::quietly;
use zip::ZipArchive;

use super::collector::{Archive, Collector, Fallible, too_large};
use super::{Sheet, Sift, ods, xls, xlsx, xml2003};
use crate::ReadError;
use crate::limits::MAX_UNPACKED_BYTES;

const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

const MARKS_OF_HIDING: [&str; 3] = ["hidden=\"1", "hidden=\"t", "idden\""];

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(COMPOUND_FILE) || xml2003::is_xml2003(bytes)
}

/// Every sheet that holds anything. `sift` may take names off the list of an xlsx file, whose sheets are then not parsed.
pub(crate) fn read(file: &str, bytes: &[u8], sift: Sift) -> Result<Vec<Sheet>, ReadError> {
    let mut collector = Collector::default();
    // calamine trusts some lengths in a damaged file. What it was filling is dropped with the error.
    quietly(|| collect(bytes, sift, &mut collector))
        .unwrap_or_else(|| Err("it is damaged; open it in a spreadsheet and save it again".into()))
        .and_then(|()| collector.into_sheets())
        .map_err(|cause| ReadError::new(file, format!("cannot read the workbook: {cause}")))
}

fn collect(bytes: &[u8], sift: Sift, collector: &mut Collector) -> Fallible<()> {
    if bytes.starts_with(COMPOUND_FILE) {
        return xls::read(bytes, collector);
    } else if xml2003::is_xml2003(bytes) {
        return xml2003::read(bytes, collector);
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let hiding = check_unpacked_size(&mut archive)?;
    if archive.index_for_name("content.xml").is_some() {
        ods::read(&mut archive, collector)
    } else if archive.index_for_name("[Content_Types].xml").is_some() {
        xlsx::read(bytes, &mut archive, &hiding, sift, collector)
    } else {
        Err("this zip archive is neither xlsx nor ods".into())
    }
}

/// Checks the declared sizes, which is instant, and then that they are true, which stores nothing. On the way,
/// it finds the parts that may hide something.
fn check_unpacked_size(archive: &mut Archive) -> Fallible<Vec<String>> {
    let mut declared = 0_u64;
    for index in 0..archive.len() {
        declared = declared.saturating_add(archive.by_index_raw(index)?.size());
    }
    if declared > MAX_UNPACKED_BYTES {
        return Err(too_large());
    }
    let (mut hiding, mut buffer) = (Vec::new(), vec![0; 1 << 16]);
    for index in 0..archive.len() {
        let mut part = archive.by_index(index)?;
        let (mut left, mut kept, mut hides) = (part.size(), 0, false);
        while let length @ 1.. = part.read(&mut buffer[kept..])? {
            left = left.checked_sub(length as u64).ok_or("a part unpacks to more than its declared size")?;
            let end = kept + length;
            let has = |mark: &&str| memchr::memmem::find(&buffer[..end], mark.as_bytes()).is_some();
            hides = hides || has(&"idden") && MARKS_OF_HIDING.iter().any(has);
            // A mark may lie across two reads.
            kept = end.min(16);
            buffer.copy_within(end - kept..end, 0);
        }
        if hides {
            hiding.push(part.name()?.into());
        }
    }
    Ok(hiding)
}
