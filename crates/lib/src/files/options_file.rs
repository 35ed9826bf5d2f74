//! Files and reading options kept in a text file, one a line, as they would be typed.

use std::path::Path;
use std::{fs, iter};

use super::settings::SWITCHES;
use super::{File, Files};
use crate::error::{Error, Result};

const LONGEST_FILE: u64 = 1 << 20;

impl Files {
    /// Takes files and settings from a file of options, whose paths count from its own folder. Those given here win.
    pub fn with_options_file(self, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let saved = load(path).map_err(|cause| Error::Invalid(format!("--options {}: {cause}", path.display())))?;
        Ok(Self { saved: Some((path.into(), saved.into())), ..self })
    }

    /// The text of a file of options that is to be saved at `path`: the paths and settings that were given here.
    pub fn to_options_file(&self, path: impl AsRef<Path>) -> String {
        let folder = path.as_ref().parent();
        let is_here = folder.is_none_or(|folder| folder.as_os_str().is_empty() || folder == Path::new("."));
        let named = [
            ("", &self.file),
            ("--demand ", &self.demand),
            ("--quotes ", &self.quotes),
            ("--history ", &self.history),
            ("--firm ", &self.firm_orders),
            ("--mapping ", &self.mapping),
        ];
        let named = named.into_iter().filter_map(|(flag, file)| Some((flag, file.as_ref()?)));
        let files = named.chain(iter::repeat("--table ").zip(&self.tables)).filter_map(|(flag, file)| {
            let path = file.path()?;
            let absolute = std::path::absolute(path).ok().filter(|_| !is_here);
            Some(format!("{flag}{}\n", quoted(&absolute.as_deref().unwrap_or(path).to_string_lossy())))
        });
        let settings = self.settings.0.iter().map(|(name, value)| match SWITCHES.contains(&name.as_str()) {
            true if value == "true" => format!("--{name}\n"),
            _ => format!("--{name} {}\n", quoted(value)),
        });
        files.chain(settings).collect()
    }
}

fn load(path: &Path) -> std::result::Result<Files, String> {
    if fs::metadata(path).is_ok_and(|file| !file.is_file() || file.len() > LONGEST_FILE) {
        return Err("expected a text file of at most 1 MiB".into());
    }
    let text = fs::read_to_string(path).map_err(|cause| cause.to_string())?;
    let lines = (1..).zip(text.trim_start_matches('\u{FEFF}').lines().map(str::trim));
    let mut files = Files::new();
    for (number, line) in lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#')) {
        add_line(&mut files, line, path.parent().unwrap_or(Path::new(""))).map_err(|cause| {
            let rule = "Each line holds one flag for reading and its value, or the file to read";
            format!("line {number}, {line:?}: {cause}. {rule}")
        })?;
    }
    Ok(files)
}

/// A value is the rest of its line, so it needs no quotes, though it may have them.
fn add_line(files: &mut Files, line: &str, folder: &Path) -> std::result::Result<(), String> {
    let (name, value) = match line.strip_prefix("--").map(|flag| (flag, flag.split_once([' ', '\t', '=']))) {
        None => (None, unquoted(line)),
        Some((_, Some((name, value)))) => (Some(name), unquoted(value.trim())),
        Some((name, None)) if SWITCHES.contains(&name) => (Some(name), "true"),
        Some((_, None)) => return Err("it is no flag for reading, or lacks its value".into()),
    };
    let file = File::Path(folder.join(value));
    let earlier = match name {
        None => files.file.replace(file),
        Some("demand") => files.demand.replace(file),
        Some("quotes") => files.quotes.replace(file),
        Some("history") => files.history.replace(file),
        Some("firm") => files.firm_orders.replace(file),
        Some("mapping") => files.mapping.replace(file),
        Some("table") => {
            files.tables.push(file);
            None
        }
        Some(name) => return files.settings.add(name, value),
    };
    earlier.map_or(Ok(()), |_| Err("an earlier line names this file already".into()))
}

fn unquoted(text: &str) -> &str {
    ['"', '\''].into_iter().find_map(|mark| text.strip_prefix(mark)?.strip_suffix(mark)).unwrap_or(text)
}

fn quoted(value: &str) -> String {
    let is_plain = !value.is_empty() && unquoted(value.trim()) == value && !value.starts_with(['#', '-']);
    if is_plain { value.into() } else { format!("\"{value}\"") }
}
