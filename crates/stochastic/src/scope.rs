//! Which instances have an exact policy.

use lotsize_core::{Instance, Quote, Term};

use crate::horizon::Outline;
use crate::refusal::Refusal;

/// The most positions of one period.
const MOST_POSITIONS: f64 = 4e6;
/// The most positions × quotes of one period, for each of which a quantity is kept.
const MOST_CHOICES: f64 = 1e8;
/// The most positions × (offers + [`OVERHEAD`]) of all periods together.
const MOST_WORK: f64 = 2e9;
/// The rest of the work on a position, counted in offers.
const OVERHEAD: f64 = 20.0;
/// The most chances that are kept for the demands of all periods together.
const MOST_CHANCES: f64 = 2e7;
/// The most chances of one demand, where no FFT may be used.
const MOST_CHANCES_WITHOUT_FFT: f64 = 1e4;
const MOST_PERIODS: usize = 100_000;

/// Whether [`StochasticDp`](crate::StochasticDp) takes this instance. It may still find, as it solves, that the
/// positions which matter pass its limits.
pub fn is_exact_for(instance: &Instance) -> bool {
    outline(instance).is_ok()
}

/// The sentence that says why [`StochasticDp`](crate::StochasticDp) does not take this instance, if it does not.
pub fn why_not_exact(instance: &Instance) -> Option<String> {
    outline(instance).err().map(|refusal| refusal.to_string())
}

pub fn outline(instance: &Instance) -> Result<Outline<'_>, Refusal> {
    let refuse_if = |is_so: bool, refusal| if is_so { Err(refusal) } else { Ok(()) };
    let [item] = instance.items() else { return Err(Refusal::SeveralProducts) };
    refuse_if(!item.has_demand(), Refusal::NoDemand)?;
    refuse_if(item.distribution().is_none(), Refusal::Certain)?;
    refuse_if(item.service_level().is_some(), Refusal::ServiceLevel)?;
    refuse_if(instance.periods() > MOST_PERIODS, Refusal::TooLarge)?;
    let may_wait = (0..instance.periods()).all(|period| item.term(Term::BacklogCost, period).is_finite());
    refuse_if(!may_wait && item.lost_sale_cost().is_none(), Refusal::NoShortageCost)?;
    instance.terms().try_for_each(|term| honour(instance, term))?;

    let is_firm =
        |quote: &Quote| instance.firm_orders().orders().iter().any(|line| line.supplier() == quote.supplier());
    let sells = |quote: &&Quote| (0..instance.periods()).any(|period| quote.price(period).is_some()) || is_firm(quote);
    let mut lead_times = instance.quotes().iter().filter(sells).map(Quote::lead_time);
    let lead_time = lead_times.next().unwrap_or(0);
    refuse_if(lead_times.any(|other| other != lead_time), Refusal::LeadTimesDiffer)?;
    refuse_if(lead_time > 0 && item.lost_sale_cost().is_some(), Refusal::LostSalesWithLeadTime)?;
    refuse_if(lead_time.max(item.later_receipts().len()) > MOST_PERIODS, Refusal::TooLarge)?;

    let outline = Outline::new(instance, lead_time);
    let arrivals = outline.arrivals();
    refuse_if(arrivals.iter().any(|units| (units - units.round()).abs() > 1e-9), Refusal::Fractions)?;
    check_demands(&outline, arrivals.iter().sum())?;
    Ok(outline)
}

fn honour(instance: &Instance, term: Term) -> Result<(), Refusal> {
    match term {
        Term::Storage => Err(Refusal::Storage),
        Term::ChangeCost => Err(Refusal::ChangeCost),
        Term::Packagings => {
            let has_order_terms = |quote: &Quote| instance.suppliers()[quote.supplier()].terms().next().is_some();
            let is_shared = instance.quotes().iter().any(|quote| quote.packaging() > 0 && has_order_terms(quote));
            if is_shared { Err(Refusal::PackagingsWithOrderTerms) } else { Ok(()) }
        }
        // Beside backlog or lost sales, a safety stock always has its cost.
        Term::Receipts | Term::SafetyStock | Term::SafetyStockCost | Term::BacklogCost | Term::LostSaleCost => Ok(()),
        // These are in the offers of a line.
        Term::ItemLeadTime
        | Term::Capacity
        | Term::MinQuantity
        | Term::Multiple
        | Term::LineCost
        | Term::AllUnitsBreaks
        | Term::IncrementalBreaks
        | Term::MinOrderValue
        | Term::FreeFrom
        | Term::TotalCapacity => Ok(()),
    }
}

/// Estimates the size from the means and spreads, before any distribution is written out.
fn check_demands(outline: &Outline, arriving: f64) -> Result<(), Refusal> {
    let (mut largest, mut mean, mut spread, mut chances) = (0.0_f64, 0.0_f64, 0.0_f64, 0.0);
    let span = (outline.lead_time + 1).min(outline.periods) as f64;
    for period in 0..outline.periods {
        let (middle, reach) = outline.demand(period).ok_or(Refusal::Distribution)?.extent(outline.precision);
        let target = outline.rates(period).target;
        (largest, mean, spread) = (largest.max(middle + reach + target), mean.max(middle), spread.max(reach));
        chances += (reach + reach.min(middle)) * span.sqrt();
    }
    let is_too_slow = !outline.precision.allows_fft() && 2.0 * spread * span.sqrt() > MOST_CHANCES_WITHOUT_FFT;
    if chances > MOST_CHANCES || is_too_slow {
        return Err(Refusal::TooLarge);
    }
    let offers = outline.instance.quotes().iter().map(|quote| 1 + quote.price_breaks().len()).sum();
    check_positions(outline, largest + mean * span + spread * span.sqrt() + outline.lot + arriving, offers)
}

/// Refuses this many positions in each period, with this many offers each, if that passes a limit.
pub fn check_positions(outline: &Outline, positions: f64, offers: usize) -> Result<(), Refusal> {
    let work = positions * (offers as f64 + OVERHEAD) * outline.periods as f64;
    let choices = positions * outline.instance.quotes().len() as f64;
    let fits = positions <= MOST_POSITIONS && choices <= MOST_CHOICES && work <= MOST_WORK;
    if fits { Ok(()) } else { Err(Refusal::TooLarge) }
}

/// Refuses a level that no window of positions could hold.
pub fn check_level(level: f64) -> Result<(), Refusal> {
    if level <= MOST_POSITIONS { Ok(()) } else { Err(Refusal::TooLarge) }
}
