//! The flags that complete a file, or settle what it leaves open.

use clap::Args;
use lotsize_io::{DateOrder, Decimal, Delimiter, Duplicates, Encoding, Gaps, ReadOptions};

use crate::values::amount;

#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Reading files")]
pub struct ReadArgs {
    /// The cost of keeping a unit for a period, in place of any in the file
    #[arg(long, value_name = "H", value_parser = amount, allow_negative_numbers = true)]
    holding_cost: Option<f64>,
    /// The opening stock of the only product, in place of any in the file
    #[arg(long, value_name = "QUANTITY", value_parser = amount, allow_negative_numbers = true)]
    initial_inventory: Option<f64>,
    /// The warehouse space in every period, in place of any in the file
    #[arg(long, value_name = "SPACE", value_parser = amount, allow_negative_numbers = true)]
    storage: Option<f64>,
    /// The decimal mark: with comma, 1,234 is a little over one
    #[arg(long, value_name = "point|comma")]
    decimal: Option<Decimal>,
    /// How to read a date such as 03/04/27
    #[arg(long, value_name = "dmy|mdy|ymd")]
    date_order: Option<DateOrder>,
    /// What to do with a period or a quote that appears twice
    #[arg(long, value_name = "sum|first|last")]
    duplicates: Option<Duplicates>,
    /// Add missing periods with no demand, or take those listed as consecutive
    #[arg(long, value_name = "zero|ignore")]
    gaps: Option<Gaps>,
    /// Take an empty demand as zero, and an empty price or order cost as "takes no order"
    #[arg(long)]
    allow_blanks: bool,
    /// The encoding of a text file, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// What separates cells: the character, or comma, semicolon, tab, pipe or space
    #[arg(long, value_name = "CHARACTER")]
    delimiter: Option<Delimiter>,
    /// The sheet to read; repeat it to name one for each table
    #[arg(long, value_name = "NAME")]
    sheet: Vec<String>,
    /// Leave out this column; may be repeated
    #[arg(long, value_name = "HEADING")]
    ignore_column: Vec<String>,
}

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default().with_allow_blanks(self.allow_blanks);
        options = self.holding_cost.into_iter().fold(options, ReadOptions::with_holding_cost);
        options = self.initial_inventory.into_iter().fold(options, ReadOptions::with_initial_inventory);
        options = self.storage.into_iter().fold(options, ReadOptions::with_storage);
        options = self.decimal.into_iter().fold(options, ReadOptions::with_decimal);
        options = self.date_order.into_iter().fold(options, ReadOptions::with_date_order);
        options = self.duplicates.into_iter().fold(options, ReadOptions::with_duplicates);
        options = self.gaps.into_iter().fold(options, ReadOptions::with_gaps);
        options = self.encoding.into_iter().fold(options, ReadOptions::with_encoding);
        options = self.delimiter.into_iter().fold(options, ReadOptions::with_delimiter);
        options = self.sheet.iter().fold(options, ReadOptions::with_sheet);
        self.ignore_column.iter().fold(options, ReadOptions::with_ignored_column)
    }
}
