//! The kinds of table, and what each takes a heading for.

use lotsize_core::Term;
use serde::Deserialize;

use crate::words::field::Field::{self, *};
use crate::words::field::{MIN_QUANTITY, Owner, RECEIPTS};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    /// One product, with columns for each supplier.
    OneTable,
    /// The same with no price.
    #[serde(skip)]
    Textbook,
    Demand,
    /// Demand whose rows also hold the quotes.
    #[serde(rename = "demand-and-quotes")]
    Flat,
    Quotes,
    /// What is known of each item: its stock, holding cost, minimum.
    Items,
    /// The same, where a plain quantity is the stock, and a status is a lot's.
    Stock,
    Suppliers,
    /// Orders already placed.
    #[serde(rename = "open-orders")]
    Orders,
    /// Says which item, supplier and pack each key of other tables stands for.
    SupplierItems,
    /// One record of what holds for the whole instance, such as its end.
    Settings,
    #[serde(skip)]
    Plan,
    Ignored,
}

impl Role {
    pub fn required(self) -> &'static [Field] {
        match self {
            Self::OneTable => &[Demand, Price],
            Self::Textbook => &[Demand],
            Self::Demand | Self::Flat => &[Period, Demand],
            Self::Quotes => &[Supplier, Price],
            Self::Items => &[Item],
            Self::Stock => &[Item, InitialInventory],
            Self::Suppliers => &[Supplier],
            Self::Orders => &[RECEIPTS],
            Self::SupplierItems => &[SupplierItemId, Item, Supplier],
            Self::Settings | Self::Ignored => &[],
            Self::Plan => &[Period, Supplier, Quantity],
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::OneTable | Self::Textbook => "one table",
            Self::Demand => "demand",
            Self::Flat => "demand and quotes",
            Self::Quotes => "quotes",
            Self::Items => "items",
            Self::Stock => "stock",
            Self::Suppliers => "suppliers",
            Self::Orders => "open orders",
            Self::SupplierItems => "supplier items",
            Self::Settings => "settings",
            Self::Plan => "a plan",
            Self::Ignored => "ignored",
        }
    }

    /// As a mapping spells it.
    pub fn key(self) -> String {
        self.name().replace(' ', "-")
    }

    pub fn example(self) -> &'static str {
        match self {
            Self::Demand | Self::Flat => "period, demand",
            Self::Quotes => "supplier, order_cost, price",
            Self::Plan => "period, supplier, quantity",
            _ => {
                "period, demand, holding_cost, Acme order_cost, Acme price; for separate tables of demand and quotes, \
                 give --demand and --quotes"
            }
        }
    }

    pub fn is_one_table(self) -> bool {
        matches!(self, Self::OneTable | Self::Textbook)
    }

    pub fn holds_demand(self) -> bool {
        self.is_one_table() || matches!(self, Self::Demand | Self::Flat)
    }

    /// Whether a mapping may give a column this field.
    pub fn holds(self, field: Field) -> bool {
        let is_default = self == Self::Demand && field.is_default_for_quotes();
        let is_order_value = matches!(self, Self::Items | Self::Stock) && field == Field::Term(Term::MinOrderValue);
        !field.is_vague() && (self.reads(field) == Some(field) || is_default || is_order_value)
    }

    /// Whether a line of a matrix or a pivot may hold this field.
    pub fn reads_line(self, field: Field) -> bool {
        if self == Self::Quotes {
            field.is_supplier_term()
        } else {
            matches!(field, Demand | NetDemand) || field.owner() == Owner::Item
        }
    }

    /// What a heading's field is taken for here, if anything.
    pub fn reads(self, field: Field) -> Option<Field> {
        let is_about_item = field.owner() == Owner::Item;
        let is_term = field.is_supplier_term();
        let is_read = match (self, field) {
            (Self::Plan, Period | PeriodLabel | Year | Item | ItemName | Supplier | Quantity | DueDate | Packs) => true,
            (Self::Plan, Price | Packaging | Firm) => true,
            (Self::Plan, StartDate) => return Some(Period),
            (Self::Plan | Self::Ignored, _) => false,
            (Self::Settings, _) => field.is_setting() || field == ServiceLevel,
            (_, History) => self.holds_demand(),
            (_, End | Horizon | Season) => self.holds_demand() || self == Self::Items,
            (Self::SupplierItems, _) => {
                matches!(field, SupplierItemId | SupplierItemCode | Item | Supplier | UnitSize | Packaging | Status)
            }

            (_, Status | Company) => true,
            (_, SupplierItemId) => matches!(self, Self::Quotes | Self::Orders),
            (_, UnitSize) => matches!(self, Self::Quotes | Self::Orders | Self::Demand),
            (_, SupplierItemCode) => matches!(self, Self::Quotes | Self::Flat | Self::Items),
            (_, Packaging) => matches!(self, Self::Quotes | Self::Flat),
            (_, Address) => self == Self::Suppliers,
            (_, Measure | Received) if matches!(self, Self::Demand | Self::Flat) => true,
            (Self::Flat | Self::Items | Self::Stock, SupplierAlias) => true,

            (Self::Demand | Self::Items | Self::Stock | Self::Suppliers, PurchaseUnit) => false,
            (_, PurchaseUnit) => return Some(Unit),

            (Self::Suppliers, Name) => return Some(Supplier),
            (Self::Suppliers, Supplier | SupplierAlias) => true,
            (Self::Suppliers, _) => is_term && !matches!(field, Price | BreakFrom | PricePer | Unit),
            (_, Item | ItemName | ItemAlias | Name | Description | Unit | Site) => true,

            (Self::Orders, Period | StartDate) => return Some(Period),
            (Self::Orders, Quantity) => return Some(RECEIPTS),
            (Self::Orders, _) => matches!(field, DueDate | Year | RECEIPTS | Received | OrderNumber),

            (Self::Quotes, StartDate) => return Some(ValidFrom),
            (Self::Quotes, Quantity) => return Some(MIN_QUANTITY),
            (Self::Quotes, Period | PeriodLabel | Year | ValidFrom | ValidTo | Supplier | SupplierAlias) => true,
            (Self::Quotes, _) => is_term || is_about_item,

            (Self::Stock, Quantity) => return Some(InitialInventory),
            (Self::Items | Self::Stock, Period | Lot | Supplier | Currency | PricePer) => true,
            (Self::Items | Self::Stock, _) => {
                is_about_item || field.owner() == Owner::Line && !matches!(field, Price | BreakFrom | Discount)
            }

            (_, DueDate | StartDate) => return Some(Period),
            (_, Quantity) => return Some(Demand),
            (_, Period | PeriodLabel | Year | Lot | Demand | NetDemand | Currency) => true,
            (Self::Demand, _) => is_about_item,
            (_, _) => is_about_item || is_term || field == Supplier,
        };
        is_read.then_some(field)
    }
}
