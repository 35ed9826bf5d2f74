//! Who places the orders, and how they are numbered.

use std::str::FromStr;

/// As many as fit a `u64`, with room to count on.
const MOST_DIGITS: usize = 18;
/// InvenTree, for one, takes no longer reference.
const LONGEST_NUMBER: usize = 64;

/// What a purchase order says of the business that places it. Every part may be left out.
///
/// ```
/// let buyer = lotsize_report::Buyer::default()
///     .with_name("Oak & Ash Ltd")
///     .with_address("12 Mill Lane, Leeds")
///     .with_first_order_number("PO-0042".parse()?);
/// # Ok::<(), lotsize_report::ParseSettingError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[must_use]
pub struct Buyer {
    pub(crate) name: Option<String>,
    pub(crate) address: Option<String>,
    pub(crate) warehouse: Option<String>,
    pub(crate) first_order_number: Option<OrderNumber>,
}

impl Buyer {
    /// The company's name, in place of any that the files give.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: unless_blank(name), ..self }
    }

    /// The company's address. It may have several lines.
    pub fn with_address(self, address: impl Into<String>) -> Self {
        Self { address: unless_blank(address), ..self }
    }

    /// Where the goods are delivered, in place of any warehouse that the files give.
    pub fn with_warehouse(self, warehouse: impl Into<String>) -> Self {
        Self { warehouse: unless_blank(warehouse), ..self }
    }

    /// Numbers the orders from this one on. Without it, a number is made of the order's date and its supplier's place in
    /// the instance, such as `PO-270104003`. If the periods have no dates either, the orders count from 1.
    pub fn with_first_order_number(self, number: OrderNumber) -> Self {
        Self { first_order_number: Some(number), ..self }
    }
}

fn unless_blank(text: impl Into<String>) -> Option<String> {
    Some(text.into().trim().to_owned()).filter(|text| !text.is_empty())
}

/// The number of a purchase order, such as `PO-0042`. The digits at its end count up from one order to the next.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct OrderNumber {
    prefix: String,
    counter: u64,
    digits: usize,
}

impl OrderNumber {
    /// The number of the order that comes this many later.
    pub(crate) fn after(&self, orders: usize) -> String {
        format!("{}{:02$}", self.prefix, self.counter + orders as u64, self.digits)
    }
}

impl FromStr for OrderNumber {
    type Err = ParseSettingError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let (prefix, counter) = text.split_at(text.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
        let fits = counter.len() <= MOST_DIGITS && text.chars().count() <= LONGEST_NUMBER;
        match counter.parse() {
            Ok(value) if fits && !prefix.contains(char::is_control) => {
                Ok(Self { prefix: prefix.into(), counter: value, digits: counter.len() })
            }
            _ => Err(ParseSettingError(format!(
                "expected an order number such as PO-0042: up to {LONGEST_NUMBER} characters, ending in 1 to {MOST_DIGITS} digits"
            ))),
        }
    }
}

/// Why text is not an [`OrderNumber`] or an [`Erp`](crate::Erp).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ParseSettingError(pub(crate) String);
