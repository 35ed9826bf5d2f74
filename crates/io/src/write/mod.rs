//! Writes instances, and any file whole.

mod json;
mod rows;
mod table;
mod tidy;
mod whole;

pub use json::write_instance_json;
pub use table::write_instance_csv;
pub use tidy::write_tidy_csv;
pub use whole::{between_writes, ensure_writable, is_standard_output, sync_file, write_whole};

use lotsize_core::{Instance, Quote};

fn quotes_by_supplier(instance: &Instance) -> Vec<Vec<&Quote>> {
    let mut quotes = vec![Vec::new(); instance.suppliers().len()];
    instance.quotes().iter().for_each(|quote| quotes[quote.supplier()].push(quote));
    quotes
}
