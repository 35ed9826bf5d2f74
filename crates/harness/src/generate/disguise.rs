//! The same problem, written as spreadsheets write it.

use std::cell::RefCell;

use lotsize_core::limits::MAX_VALUE;
use lotsize_core::{Dimension, Instance, InstanceError, Item, ItemSpec, Quote, SupplierSpec, Term, UNAVAILABLE};

use super::dice::Dice;

/// Changes that leave a small instance's optimum as it is, but for the unit of money and for `nudge`. A placeholder can give a plan to
/// an instance that had none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disguise {
    /// Multiplies every quantity.
    pub goods: f64,
    /// Multiplies every sum of money.
    pub money: f64,
    /// Written for "not sold", "closed" and "may not wait", and asked by an added supplier. It is in the old units.
    pub placeholder: Option<f64>,
    /// Written for "no limit" and "never free", and as an added break and an added supplier's minimum. In the old units.
    pub no_limit: Option<f64>,
    /// Whether suppliers and items come in the opposite order.
    pub is_reversed: bool,
    /// Multiplies the space of a unit, and the storage.
    pub space: f64,
    /// Every number is rounded to this many digits, as a spreadsheet saves it.
    pub digits: Option<usize>,
    /// The seed by which numbers move to either side of what they were. That can change the optimum.
    pub nudge: Option<u64>,
}

impl Disguise {
    /// Changes nothing.
    pub const NONE: Self = Self {
        goods: 1.0,
        money: 1.0,
        placeholder: None,
        no_limit: None,
        is_reversed: false,
        space: 1.0,
        digits: None,
        nudge: None,
    };
    /// Factors of goods and of money.
    pub const UNITS: [(f64, f64); 10] = [
        (1e3, 1.0),
        (0.1, 1.0),
        (1e8, 1.0),
        (1.0 / 3.0, 100.0),
        (1e6, 1e-3),
        (0.453_592_37, 0.9),
        (1e-5, 1e6),
        (1.0, 1e7),
        (1e9, 1e7),
        (1e-4, 1e-3),
    ];
    /// What people write for "no limit".
    pub const HUGE: [f64; 5] = [9_999_999.0, 1e9, 999_999_999_999.0, 1e14, MAX_VALUE];

    /// Extreme units, placeholders or huge limits: one of them, or both of the last.
    pub(crate) fn draw(seed: u64) -> Self {
        let mut dice = Dice::new(!seed);
        let (goods, money) = dice.pick(&Self::UNITS);
        let [placeholder, no_limit] = [(); 2].map(|()| Some(dice.pick(&Self::HUGE)));
        let base = Self { is_reversed: dice.one_in(2), ..Self::NONE };
        dice.pick(&[
            Self { goods, money, ..base },
            Self { placeholder, ..base },
            Self { no_limit, ..base },
            Self { placeholder, no_limit, ..base },
        ])
    }

    /// Units in which every field is a fraction, saved with a few more digits than rounding needs.
    pub fn typed(seed: u64) -> Self {
        let mut dice = Dice::new(!seed);
        let goods = dice.pick(&[1.0, 1.0 / 3.0, 100.0 / 3.0, 200.0 / 7.0, 1000.0 / 13.0, 1e4 / 12.0]);
        let [money, space] = [(); 2].map(|()| dice.pick(&[1.0, 1.0 / 3.0, 50.0 / 7.0]));
        Self { goods, money, space, digits: Some(dice.pick(&[11, 12, 13])), ..Self::NONE }
    }

    /// The same units, with numbers at and beside their thresholds: some within rounding, and some just past it.
    pub fn beside(seed: u64) -> Self {
        Self { nudge: Some(seed), ..Self::NONE }
    }

    /// The instance as it is then written.
    pub fn apply(&self, instance: &Instance) -> Result<Instance, InstanceError> {
        Rewriter { disguise: self, instance, dice: self.nudge.map(|seed| RefCell::new(Dice::new(!seed))) }.instance()
    }
}

struct Rewriter<'a> {
    disguise: &'a Disguise,
    instance: &'a Instance,
    dice: Option<RefCell<Dice>>,
}

impl Rewriter<'_> {
    fn instance(&self) -> Result<Instance, InstanceError> {
        let Self { instance, disguise, .. } = *self;
        let storage = self.series(Dimension::Space, |period| instance.storage(period).or(disguise.no_limit));
        let mut builder = Instance::builder(instance.periods()).storage(storage);
        let items = self.order(instance.items().len());
        for &item in &items {
            builder = builder.item(self.item(&instance.items()[item]));
        }
        for index in self.order(instance.suppliers().len()) {
            let quotes = items.iter().map(|&item| instance.quote(item, index)).enumerate();
            let supplier =
                quotes.fold(self.supplier(index), |spec, (item, quote)| self.quote(spec, index, item, quote));
            builder = builder.supplier(supplier);
        }
        for (name, price, least) in [("dear", disguise.placeholder, Some(0.0)), ("bulk", Some(1.0), disguise.no_limit)]
        {
            let Some((price, least)) = price.zip(least) else { continue };
            let (price, least) = (self.scaled(Dimension::MoneyPerUnit, price), self.scaled(Dimension::Quantity, least));
            let sell = |spec: SupplierSpec, item| spec.price(item, price).min_quantity(item, least);
            builder = builder.supplier((0..items.len()).fold(SupplierSpec::new(name, 0.0), sell));
        }
        builder.build()
    }

    fn item(&self, item: &Item) -> ItemSpec {
        let may_wait = item.terms().any(|term| term == Term::BacklogCost);
        let value = |term, period| match term {
            // As it is required here, since an added supplier may deliver sooner.
            Term::SafetyStock => Some(item.safety_stock(period)),
            Term::BacklogCost => item.backlog_cost(period).or(self.disguise.placeholder.filter(|_| may_wait)),
            _ => Some(item.term(term, period)),
        };
        let spec = ItemSpec::new(item.name(), self.series(Dimension::Quantity, |period| Some(item.demand()[period])))
            .holding_cost(self.series(Dimension::MoneyPerUnit, |period| Some(item.holding_cost()[period])))
            .initial_inventory(self.scaled(Dimension::Quantity, item.initial_inventory()))
            .space(self.written(item.space() * self.disguise.space));
        let lost_sale_cost = item.lost_sale_cost().map(|cost| self.scaled(Dimension::MoneyPerUnit, cost));
        let spec = lost_sale_cost.into_iter().fold(spec, ItemSpec::lost_sale_cost);
        Term::item_series()
            .iter()
            .copied()
            .fold(spec, |spec, term| spec.term(term, self.term(term, |t| value(term, t))))
    }

    fn supplier(&self, index: usize) -> SupplierSpec {
        let supplier = &self.instance.suppliers()[index];
        let order_cost = |period| self.instance.order_cost(index, period).or(self.placeholder_of(index));
        let spec = SupplierSpec::new(supplier.name(), self.series(Dimension::Money, order_cost))
            .lead_time(supplier.lead_time())
            .discount(supplier.discount());
        let add = |spec: SupplierSpec, term| spec.term(term, self.limit(term, |period| supplier.term(term, period)));
        Term::ORDER_SERIES.into_iter().fold(spec, add)
    }

    fn quote(&self, mut spec: SupplierSpec, supplier: usize, item: usize, quote: Option<&Quote>) -> SupplierSpec {
        let price = |period| quote.and_then(|quote| quote.price(period));
        // With a break, a placeholder would put the item on offer at the break's price.
        let has_breaks = quote.is_some_and(|quote| !quote.price_breaks().is_empty());
        let placeholder = self.placeholder_of(supplier).filter(|_| !has_breaks);
        spec = spec.price(item, self.series(Dimension::MoneyPerUnit, |period| price(period).or(placeholder)));
        let Some(quote) = quote else { return spec };

        for next in quote.price_breaks() {
            let from = self.scaled(Dimension::Quantity, next.from());
            spec = spec.price_break(item, from, self.series(Dimension::MoneyPerUnit, |period| next.price(period)));
        }
        if let Some(from) = self.disguise.no_limit.filter(|_| !has_breaks) {
            let lower = self.series(Dimension::MoneyPerUnit, |period| Some(0.9 * price(period)?));
            spec = spec.price_break(item, self.scaled(Dimension::Quantity, from), lower);
        }
        if let Some(multiple) = quote.multiple() {
            spec = spec.multiple(item, self.scaled(Dimension::Quantity, multiple));
        }
        let add = |spec: SupplierSpec, term| spec.line_term(term, item, self.limit(term, |t| quote.term(term, t)));
        Term::LINE_SERIES.into_iter().fold(spec.item_lead_time(item, quote.lead_time()), add)
    }

    /// None where an order's value counts: a crumb at a huge price reaches any value, and a huge order cost is waived.
    fn placeholder_of(&self, supplier: usize) -> Option<f64> {
        let mut terms = self.instance.suppliers()[supplier].terms();
        self.disguise.placeholder.filter(|_| !terms.any(|term| matches!(term, Term::MinOrderValue | Term::FreeFrom)))
    }

    fn order(&self, count: usize) -> Vec<usize> {
        (0..count).map(|index| if self.disguise.is_reversed { count - 1 - index } else { index }).collect()
    }

    fn limit(&self, term: Term, value: impl Fn(usize) -> f64) -> Vec<f64> {
        // A placeholder's goods could reach a huge value.
        let no_limit = self.disguise.no_limit.filter(|_| term != Term::FreeFrom || self.disguise.placeholder.is_none());
        self.term(term, |period| Some(value(period)).filter(|value| value.is_finite()).or(no_limit))
    }

    fn term(&self, term: Term, value: impl Fn(usize) -> Option<f64>) -> Vec<f64> {
        self.series(term.dimension(), value)
    }

    fn series(&self, dimension: Dimension, value: impl Fn(usize) -> Option<f64>) -> Vec<f64> {
        (0..self.instance.periods())
            .map(|t| value(t).map_or(UNAVAILABLE, |value| self.scaled(dimension, value)))
            .collect()
    }

    fn scaled(&self, dimension: Dimension, value: f64) -> f64 {
        let Disguise { goods, money, space, .. } = *self.disguise;
        let factor = match dimension {
            Dimension::Quantity => goods,
            Dimension::Space => goods * space,
            Dimension::Money => money,
            Dimension::MoneyPerUnit => money / goods,
            Dimension::Periods => return value,
        };
        self.written(value * factor)
    }

    fn written(&self, mut value: f64) -> f64 {
        if let Some(mut dice) = self.dice.as_ref().map(RefCell::borrow_mut).filter(|_| value.is_finite()) {
            let distance = dice.pick(&[0.0, 0.0, 0.0, 0.0, 1e-11, 4e-10, 9e-10, 1.3e-9, 2.1e-9, 1e-8, 1e-6]);
            value *= 1.0 + dice.pick(&[-distance, distance]);
        }
        let rounded = |digits: usize| format!("{value:.*e}", digits - 1).parse().ok();
        self.disguise.digits.and_then(rounded).unwrap_or(value)
    }
}
