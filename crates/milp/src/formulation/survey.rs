//! What is known before a model is built: its size, and the limits that cannot bind.

use lotsize_core::{Instance, Offer, Plan, Quote, SolveError, Term};

/// The most offers and shares. Past this, HiGHS needs more memory than most machines have, and would not finish.
pub(super) const MOST_PURCHASES: usize = 5_000_000;

/// Why a model was not built.
pub(crate) enum Unbuilt {
    Stopped,
    TooLarge,
}

impl Unbuilt {
    pub fn into_error(self) -> SolveError {
        SolveError::Unsupported(match self {
            Self::Stopped => "stopped while building the model".into(),
            Self::TooLarge => format!(
                "the model would have more than {MOST_PURCHASES} variables; \
                 `dp` or `dp-stock` (one product), or `lagrange`, can solve this instance"
            ),
        })
    }
}

/// What a model is of, the plan that it starts from, and when to give up on it.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub instance: &'a Instance,
    pub start: Option<&'a Plan>,
    pub should_stop: &'a dyn Fn() -> bool,
}

impl Scope<'_> {
    /// The item, the supplier and the period placed. A later packaging counts as a supplier past the last.
    pub(super) fn indices(&self, quote: &Quote, placed: usize) -> [usize; 3] {
        [quote.item(), quote.supplier() + quote.packaging() * self.instance.suppliers().len(), placed]
    }

    pub(super) fn keep_going(&self) -> Result<(), Unbuilt> {
        if (self.should_stop)() { Err(Unbuilt::Stopped) } else { Ok(()) }
    }
}

pub(super) struct Survey {
    /// By item, the offers that its lines have.
    pub offers: Vec<usize>,
    /// The offers and shares counted so far.
    pub size: usize,
    /// By item: whether some optimal plan serves each of its needs whole from one line.
    pub is_served_whole: Vec<bool>,
    /// By supplier: whether it has one quote at most, so that a line is a whole order.
    pub has_one_quote: Vec<bool>,
    /// By period, the storage if some optimal plan might need more.
    pub storage: Vec<Option<f64>>,
    pub has_storage: bool,
}

impl Survey {
    pub fn new(scope: Scope) -> Result<Self, Unbuilt> {
        let instance = scope.instance;
        let (mut offers, mut size, mut is_served_whole) = (Vec::new(), 0, Vec::new());
        let all_needs: f64 = instance.items().iter().flat_map(|item| item.net_demand()).sum();
        let most_bought = if instance.terms().any(rewards_surplus) { f64::INFINITY } else { all_needs };
        for item in 0..instance.items().len() {
            let (count, is_whole) = survey_lines(scope, item, most_bought, MOST_PURCHASES - size)?;
            offers.push(count);
            is_served_whole.push(is_whole);
            size += count;
        }
        let storage = binding_storage(instance);
        let has_storage = storage.iter().any(Option::is_some);
        if has_storage {
            is_served_whole.iter_mut().zip(instance.items()).for_each(|(whole, item)| *whole &= item.space() == 0.0);
        }
        let mut quotes = vec![0; instance.suppliers().len()];
        instance.quotes().iter().for_each(|quote| quotes[quote.supplier()] += 1);
        let has_one_quote = quotes.into_iter().map(|count| count <= 1).collect();
        Ok(Self { offers, size, is_served_whole, has_one_quote, storage, has_storage })
    }
}

/// Counts an item's offers, and says whether all its costs are a fixed charge and a price, without a limit.
fn survey_lines(scope: Scope, index: usize, most_bought: f64, most_offers: usize) -> Result<(usize, bool), Unbuilt> {
    let (instance, item) = (scope.instance, &scope.instance.items()[index]);
    let need: f64 = item.net_demand().iter().sum();
    let (mut count, mut offers) = (0, Vec::new());
    let mut is_whole = !instance.uses(Term::ChangeCost) && !item.terms().any(may_split_needs);
    for quote in instance.quotes_for(index) {
        scope.keep_going()?;
        let supplier = &instance.suppliers()[quote.supplier()];
        for placed in 0..instance.periods().saturating_sub(quote.lead_time()) {
            offers.clear();
            instance.offers(quote, placed, &mut offers);
            count += offers.len();
            if count > most_offers {
                return Err(Unbuilt::TooLarge);
            }
            let is_plain = |offer: &Offer| {
                // A break from 0 lowers the price of every quantity.
                offer.least == 0.0
                    && Some(offer.price) == quote.price(placed)
                    && offer.most >= need
                    && supplier.min_order_value(placed) == 0.0
                    && supplier.free_from(placed).is_none()
                    && supplier.total_capacity(placed).is_none_or(|capacity| capacity >= most_bought)
            };
            is_whole = is_whole && offers.iter().all(is_plain);
        }
    }
    Ok((count, is_whole))
}

/// Whether a term of an item lets a need wait or go, or makes stock worth having beyond it.
pub(crate) fn may_split_needs(term: Term) -> bool {
    matches!(term, Term::BacklogCost | Term::LostSaleCost | Term::SafetyStockCost)
}

/// Whether the term can make it pay, or leave no choice but, to buy more than is needed.
fn rewards_surplus(term: Term) -> bool {
    match term {
        Term::MinQuantity | Term::Multiple | Term::AllUnitsBreaks | Term::MinOrderValue | Term::FreeFrom => true,
        Term::SafetyStockCost | Term::ChangeCost => true,
        Term::Storage
        | Term::LostSaleCost
        | Term::Receipts
        | Term::SafetyStock
        | Term::BacklogCost
        | Term::ItemLeadTime
        | Term::Capacity
        | Term::LineCost
        | Term::IncrementalBreaks
        | Term::TotalCapacity
        | Term::Packagings => false,
    }
}

/// The storage of each period, unless it would hold all that is ever needed and nothing more is worth buying.
fn binding_storage(instance: &Instance) -> Vec<Option<f64>> {
    let mut fullest = vec![if instance.terms().any(rewards_surplus) { f64::INFINITY } else { 0.0 }; instance.periods()];
    for item in instance.items().iter().filter(|_| instance.uses(Term::Storage)) {
        let need: f64 = item.net_demand().iter().sum();
        fullest.iter_mut().zip(item.unavoidable_stock()).for_each(|(all, stock)| *all += item.space() * (stock + need));
    }
    let binding = |(period, fullest)| instance.storage(period).filter(|&storage| storage < fullest);
    fullest.into_iter().enumerate().map(binding).collect()
}
