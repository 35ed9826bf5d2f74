//! Turns uncertain demand into a plan that the deterministic solvers can make: a forecast as the demand, and a cushion
//! as a safety stock with its cost. `docs/forecast.md` gives the methods.
//!
//! ```
//! use lotsize_core::{Instance, ItemSpec, SupplierSpec};
//!
//! let sales = [12.0, 7.0, 9.0, 14.0, 8.0, 10.0, 11.0, 9.0].map(Some).to_vec();
//! let instance = Instance::builder(6)
//!     .item(ItemSpec::from_history("nut", sales).holding_cost(0.02).lost_sale_cost(4.0).initial_inventory(30.0))
//!     .supplier(SupplierSpec::new("Acme", 5.0).price(0, 3.0).lead_time(2))
//!     .build()?;
//!
//! let (certain, forecast) = lotsize_forecast::forecast(&instance)?;
//! assert_eq!(forecast.items()[0].forecast()[0].round(), 10.0);
//! assert!(!certain.is_uncertain() && certain.items()[0].safety_stock(2) > 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certain;
mod cushion;
mod demand;
mod history;
mod loss;
mod result;
mod sizing;
mod supply;
mod warnings;

pub use certain::forecast;
pub use result::{Forecast, ForecastError, ItemForecast, Method};

/// The share of outcomes that the band of a forecast should hold.
pub const BAND: f64 = 0.8;
/// The fewest known periods from which the error of a forecast can be measured.
pub const MIN_HISTORY: usize = 3;
