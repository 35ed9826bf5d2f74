//! The flags that complete a file, or settle what it leaves open. The library knows what each means.

use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use lotsize_lib::{Files, ReadOptions};

/// Each flag's name, what its value is called if it has one, and its help.
const FLAGS: &[(&str, &str, &str)] = &[
    ("holding-cost", "H", "The cost of keeping a unit for a period, in place of any in the file"),
    (
        "holding-rate",
        "24%",
        "A year's holding cost as a share of an item's unit cost or lowest price, where the files have none",
    ),
    ("order-cost", "S", "The cost of an order, where the files have none"),
    ("initial-inventory", "QUANTITY", "The opening stock of the only product, in place of any in the file"),
    ("storage", "SPACE", "The warehouse space in every period, in place of any in the file"),
    ("lead-time", "N", "The periods from order to arrival, in place of any in the files"),
    ("end", "open|closed", "Whether demand goes on after the last period [default: closed, and open with a history]"),
    ("as-of", "DATE", "Today, as 2027-01-04 or `today`: period 1 holds it, and earlier demand is history"),
    ("horizon", "N", "The periods to plan [default: 13 from a history, 91 if they are days; else all of the demand]"),
    ("season", "N", "The periods in a year, where dates do not give it"),
    ("service-level", "95%", "The share of uncertain demand to serve from stock, in place of any in the files"),
    ("unmet", "lost", "Demand that is not met is lost, at the item's selling_price where it has no lost_sale_cost"),
    ("lost-sale-cost", "C", "The cost of a unit of demand that is lost, where the files have none"),
    ("backlog-cost", "C", "The cost of a unit of demand that waits for a period, where the files have none"),
    ("safety-stock-cost", "C", "The cost of closing a unit below safety stock, where the files have none"),
    ("column", "FIELD=HEADING", "Say what a column means, as in price=NETPR; may be repeated"),
    ("fill-down", "FIELD", "An empty cell of this field repeats the one above; may be repeated"),
    ("lead-time-unit", "days|weeks|months|periods", "The unit of lead times that state none"),
    ("bucket", "day|week|month", "Add dated lines up into such periods; for undated periods, their length"),
    ("currency", "EUR", "The plan's currency, and that of money that names none"),
    ("rate", "USD=0.9", "What one unit of another currency is worth in the plan's; may be repeated"),
    ("decimal", "point|comma", "The decimal mark: with comma, 1,234 is a little over one"),
    ("date-order", "dmy|mdy|ymd", "How to read a date such as 03/04/27"),
    ("duplicates", "sum|first|last", "What to do with a period or a quote that appears twice"),
    ("period-dates", "start|end", "Whether a period's date is its first day or its last"),
    ("gaps", "zero|ignore", "Add missing periods with no demand, or take those listed as consecutive"),
    ("allow-blanks", "", "Take an empty demand as zero, and an empty price or order cost as \"takes no order\""),
    ("encoding", "NAME", "The encoding of a text file, such as windows-1250"),
    ("delimiter", "CHARACTER", "What separates cells: the character, or comma, semicolon, tab, pipe or space"),
    ("sheet", "NAME", "The sheet to read; repeat it to name one for each table"),
    ("ignore-column", "HEADING", "Leave out this column; may be repeated"),
    ("ignore-sheet", "NAME", "Leave out this sheet; may be repeated"),
];

#[derive(Clone, Debug)]
pub struct ReadArgs(Files);

impl ReadArgs {
    pub fn options(&self) -> ReadOptions {
        self.0.read_options()
    }

    /// These settings, with no file yet.
    pub fn files(&self) -> Files {
        self.0.clone()
    }
}

impl Args for ReadArgs {
    fn augment_args(command: Command) -> Command {
        command.next_help_heading("Reading files").args(FLAGS.iter().map(|&(name, value_name, help)| {
            let valid = move |value: &str| Files::new().with_setting(name, value).map(|_| value.to_owned());
            let flag = Arg::new(name).long(name).help(help).value_parser(valid);
            match value_name {
                "" => flag.action(ArgAction::Set).num_args(0).default_missing_value("true"),
                _ => flag.action(ArgAction::Append).value_name(value_name).allow_negative_numbers(true),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for ReadArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut files = Files::new();
        for (name, ..) in FLAGS {
            for value in matches.get_many::<String>(name).into_iter().flatten() {
                files = files.with_setting(name, value).map_err(|cause| {
                    clap::Error::raw(
                        ErrorKind::ValueValidation,
                        format!("invalid value {value:?} for '--{name}': {cause}"),
                    )
                })?;
            }
        }
        Ok(Self(files))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|read| *self = read)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_reading_option_is_a_flag() {
        let flags: BTreeSet<&str> = FLAGS.iter().map(|&(name, ..)| name).collect();
        assert_eq!(flags, ReadOptions::NAMES.iter().copied().collect());
    }
}
