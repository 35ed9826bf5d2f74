//! Reading options as they were typed, so that they can be saved, or laid over others.

use lotsize_io::ReadOptions;

const REPEATABLE: [&str; 6] = ["column", "fill-down", "rate", "sheet", "ignore-column", "ignore-sheet"];
/// In a file of options these stand without a value.
pub(super) const SWITCHES: [&str; 1] = ["allow-blanks"];

/// Names and values as they were typed, each known to be valid.
#[derive(Clone, Debug, Default)]
pub(super) struct ReadSettings(pub Vec<(String, String)>);

impl ReadSettings {
    pub fn add(&mut self, name: &str, value: &str) -> Result<(), String> {
        let name = &*name.replace('_', "-");
        drop(ReadOptions::default().set(name, value).map_err(|cause| cause.to_string())?);
        for (earlier, _) in &self.0 {
            match (earlier.as_str(), name) {
                ("holding-cost", "holding-rate") | ("holding-rate", "holding-cost") => {
                    return Err(format!("it cannot be used with --{earlier}"));
                }
                _ if earlier == name && !REPEATABLE.contains(&name) => return Err("it is given twice".into()),
                _ => {}
            }
        }
        self.0.push((name.into(), value.into()));
        Ok(())
    }

    /// These settings, and where they say nothing, the `options`.
    pub fn over(&self, options: ReadOptions) -> ReadOptions {
        self.0.iter().fold(options, |options, (name, value)| options.set(name, value).expect("checked when added"))
    }
}
