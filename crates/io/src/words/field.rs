//! What a column can hold, and the headings that say so.

use std::collections::HashMap;
use std::sync::LazyLock;

use lotsize_core::{Dimension, Term};

use super::heading::Heading;
use super::vocabulary::{LINKS, bare, index, section};
use crate::error::quoted;
use crate::names::fold;

macro_rules! fields {
    ($($(#[$doc:meta])* $field:ident: $name:literal, $owner:ident, $dimension:expr;)*) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Field {
            $($(#[$doc])* $field,)*
            /// Any term of the model that is a number or a series.
            Term(Term),
        }

        impl Field {
            const PLAIN: &[Self] = &[$(Self::$field),*];

            #[inline]
            fn facts(self) -> (&'static str, Owner, Option<Dimension>) {
                use Dimension::{Money, MoneyPerUnit, Periods, Quantity, Space};
                match self {
                    $(Self::$field => ($name, Owner::$owner, $dimension),)*
                    Self::Term(term) => (term.key(), owner_of(term), Some(term.dimension())),
                }
            }
        }
    };
}

// Each with its name, whom it is about, and what it measures.
fields! {
    #[default]
    Ignored: "ignore", Record, None;
    Period: "period", Record, None;
    PeriodLabel: "period_label", Record, None;
    /// When goods are needed or arrive, but not when an order is placed.
    DueDate: "due_date", Record, None;
    /// A period of demand, or the first day of a quote.
    StartDate: "start_date", Record, None;
    Year: "year", Record, None;
    ValidFrom: "valid_from", Record, None;
    ValidTo: "valid_to", Record, None;
    Item: "item", Record, None;
    /// The item, or its description where another column is the item.
    ItemName: "item_name", Record, None;
    /// A second way to name the item or the supplier, such as a code.
    ItemAlias: "item_alias", Record, None;
    SupplierAlias: "supplier_alias", Record, None;
    /// Of whatever the table lists.
    Name: "name", Record, None;
    Description: "description", Record, None;
    Supplier: "supplier", Record, None;
    /// The supplier's own code for an item, and the key of the pair in the buyer's system.
    SupplierItemCode: "supplier_item_code", Record, None;
    SupplierItemId: "supplier_item_id", Record, None;
    Packaging: "packaging", Record, None;
    Company: "company", Record, None;
    Address: "address", Record, None;
    Site: "site", Record, None;
    /// A batch or a bin within a site.
    Lot: "lot", Record, None;
    OrderNumber: "order_number", Record, None;
    Status: "status", Record, None;
    /// Says which field its line holds.
    Measure: "measure", Record, None;
    Demand: "demand", Record, Some(Quantity);
    /// Past demand, in other rows than the demand.
    History: "history", Record, Some(Quantity);
    NetDemand: "net_demand", Record, Some(Quantity);
    /// Demand, stock, an order or a minimum, by the table that it is in.
    Quantity: "quantity", Record, Some(Quantity);
    Received: "received", Record, Some(Quantity);
    /// How many multiples a plan's line holds.
    Packs: "packs", Record, Some(Quantity);
    /// Marks a plan's line.
    Firm: "firm", Record, None;
    /// These three are of the whole instance, in whichever table they stand.
    End: "end", Record, None;
    Horizon: "horizon", Record, None;
    Season: "season", Record, None;
    DemandSd: "demand_sd", Item, Some(Quantity);
    Distribution: "distribution", Item, None;
    ServiceLevel: "service_level", Item, None;
    LostSaleCost: "lost_sale_cost", Item, Some(MoneyPerUnit);
    SellingPrice: "selling_price", Item, Some(MoneyPerUnit);
    HoldingCost: "holding_cost", Item, Some(MoneyPerUnit);
    HoldingRate: "holding_rate", Item, None;
    UnitCost: "unit_cost", Item, Some(MoneyPerUnit);
    InitialInventory: "initial_inventory", Item, Some(Quantity);
    Space: "space", Item, Some(Space);
    OrderCost: "order_cost", Order, Some(Money);
    Price: "price", Line, Some(MoneyPerUnit);
    PricePer: "price_per", Line, None;
    Unit: "unit", Line, None;
    /// What a price is for, and never what the item is counted in.
    PurchaseUnit: "purchase_unit", Line, None;
    /// How many of the item's units make one of the row's.
    UnitSize: "unit_size", Record, None;
    Currency: "currency", Order, None;
    /// A percentage, or the kind of the price breaks.
    Discount: "discount", Line, None;
    DiscountPercent: "discount_percent", Line, None;
    DiscountKind: "discount_kind", Order, None;
    FreightPerUnit: "freight_per_unit", Line, Some(MoneyPerUnit);
    LeadTime: "lead_time", Line, Some(Periods);
    LeadTimeUnit: "lead_time_unit", Line, None;
    /// A capacity, or the end of a price band.
    MaxQuantity: "max_quantity", Line, Some(Quantity);
    BreakFrom: "break_from", Line, Some(Quantity);
}

pub(crate) const RECEIPTS: Field = Field::Term(Term::Receipts);
pub(crate) const STORAGE: Field = Field::Term(Term::Storage);
pub(crate) const CAPACITY: Field = Field::Term(Term::Capacity);
pub(crate) const MIN_QUANTITY: Field = Field::Term(Term::MinQuantity);
pub(crate) const MULTIPLE: Field = Field::Term(Term::Multiple);

/// Whom a field is about.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    /// It says what a record is for.
    Record,
    Item,
    Line,
    Order,
}

fn owner_of(term: Term) -> Owner {
    match term {
        _ if Term::item_series().contains(&term) || term == Term::Storage => Owner::Item,
        _ if Term::ORDER_SERIES.contains(&term) => Owner::Order,
        _ => Owner::Line,
    }
}

impl Field {
    pub fn all() -> impl Iterator<Item = Self> {
        let terms = [Term::item_series(), &Term::LINE_SERIES, &Term::ORDER_SERIES, &[Term::Storage, Term::Multiple]];
        Self::PLAIN.iter().copied().chain(terms.concat().into_iter().map(Self::Term))
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|field| field.name() == name)
    }

    /// The error for a name that is no field's.
    pub fn no_such(name: &str) -> String {
        let fields: Vec<&str> = Self::all().map(Self::name).collect();
        format!("there is no field {}; the fields are {}", quoted(name), fields.join(", "))
    }

    /// Whether an option's word is this field, or the title of its column.
    pub fn is_called(self, title: &str, word: &str) -> bool {
        fold(word) == fold(title)
            || Heading::parse(word).is_some_and(|named| named.supplier.is_none() && named.field == self)
    }

    /// Whether it is only what a heading says, which a guess turns into another field.
    pub fn is_vague(self) -> bool {
        matches!(
            self,
            Self::Name | Self::ItemName | Self::StartDate | Self::Quantity | Self::PurchaseUnit | Self::Discount
        )
    }

    /// Whether an item's own row may state it for all of its suppliers.
    pub fn is_default_for_quotes(self) -> bool {
        matches!(self, Self::LeadTime | Self::LeadTimeUnit | MIN_QUANTITY | MULTIPLE)
    }

    pub fn is_date(self) -> bool {
        matches!(self, Self::Period | Self::PeriodLabel | Self::DueDate | Self::ValidFrom | Self::ValidTo)
    }

    pub fn is_setting(self) -> bool {
        matches!(self, Self::End | Self::Horizon | Self::Season)
    }

    /// The field of a heading that could as well be a name or mean something else, and counts only over cells that fit.
    pub fn suggested_by(title: &str) -> Option<Self> {
        static FIELDS: LazyLock<HashMap<String, Option<Field>>> = LazyLock::new(|| index("hints", Field::named));
        *FIELDS.get(&bare(title))?
    }

    /// Whether a table may have several such columns.
    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Status | Self::Lot)
    }

    /// The heading that the documentation uses.
    pub fn name(self) -> &'static str {
        self.facts().0
    }

    pub fn owner(self) -> Owner {
        self.facts().1
    }

    pub fn dimension(self) -> Option<Dimension> {
        self.facts().2
    }

    pub fn is_supplier_term(self) -> bool {
        matches!(self.owner(), Owner::Line | Owner::Order)
    }

    pub fn is_money(self) -> bool {
        matches!(self.dimension(), Some(Dimension::Money | Dimension::MoneyPerUnit))
    }

    pub fn is_numeric(self) -> bool {
        self.dimension().is_some()
            || matches!(self, Self::HoldingRate | Self::DiscountPercent | Self::UnitSize | Self::ServiceLevel)
    }

    /// Whether a supplier's name may stand beside it in a heading.
    pub fn takes_name(self) -> bool {
        self.is_supplier_term() || self == Self::UnitCost
    }
}

#[derive(Clone, Copy)]
pub(super) struct Synonym {
    pub field: Field,
    /// The lower, the more it is preferred. It starts at 1.
    pub rank: usize,
    pub stands_alone: bool,
    pub implied_unit: &'static str,
}

/// What some bare words mean as a heading, as they stand or else spelled out.
pub(super) fn look_up(words: &[&str]) -> Option<Synonym> {
    static AS_WRITTEN: LazyLock<HashMap<String, Synonym>> = LazyLock::new(|| synonyms(bare));
    static SPELLED_OUT: LazyLock<HashMap<String, Synonym>> =
        LazyLock::new(|| synonyms(|phrase| spelled_out(&phrase.split([' ', '_']).collect::<Vec<_>>())));
    let in_full = || SPELLED_OUT.get(&spelled_out(words)).filter(|_| words.len() > 1);
    AS_WRITTEN.get(&words.concat()).or_else(in_full).copied()
}

/// Every heading under its `key`. A field's own name ranks with its first line.
fn synonyms(key: fn(&str) -> String) -> HashMap<String, Synonym> {
    let (entries, mut synonyms) = (section("headings"), HashMap::new());
    let has_heading = |field: &Field| {
        !matches!(field, Field::Ignored | Field::SupplierItemId | Field::Distribution | Field::Firm | Field::History)
            && !field.is_setting()
    };
    for field in Field::all().filter(has_heading) {
        let rank = entries.iter().position(|entry| entry.key == field.name()).unwrap_or(0) + 1;
        synonyms.insert(key(field.name()), Synonym { field, rank, stands_alone: false, implied_unit: "" });
    }
    for (entry, rank) in entries.iter().zip(1..) {
        let field = Field::named(entry.key).expect("each line is of a field");
        for phrase in &entry.phrases {
            let (phrase, implied_unit) = phrase.split_once('=').unwrap_or((phrase, ""));
            let synonym = Synonym { field, rank, stands_alone: phrase.ends_with('!'), implied_unit };
            synonyms.insert(key(phrase.trim_end_matches('!')), synonym);
        }
    }
    synonyms
}

/// The words run together, with abbreviations in full and without the links between them.
fn spelled_out(words: &[&str]) -> String {
    static IN_FULL: LazyLock<HashMap<String, &str>> = LazyLock::new(|| index("abbreviations", |word| word));
    let is_link = |at: usize| at > 0 && at + 1 < words.len() && LINKS.has(words[at]);
    let kept = (0..words.len()).filter(|&at| !is_link(at)).map(|at| words[at]);
    kept.map(|word| IN_FULL.get(word).copied().unwrap_or(word)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_heading_has_two_meanings() {
        let mut meanings = HashMap::new();
        for entry in section("headings") {
            for phrase in entry.phrases.iter().filter_map(|phrase| phrase.split('=').next()).chain([entry.key]) {
                let words: Vec<&str> = phrase.trim_end_matches('!').split([' ', '_']).collect();
                assert_eq!(look_up(&words).map(|synonym| synonym.field.name()), Some(entry.key), "{phrase}");
                let earlier = meanings.insert(spelled_out(&words), entry.key);
                // ERPNext heads what is on order so, while `Ordered quantity` may be any order's.
                assert!(
                    earlier.is_none_or(|earlier| earlier == entry.key) || phrase == "ordered qty",
                    "{phrase}, spelled out"
                );
            }
        }
    }
}
