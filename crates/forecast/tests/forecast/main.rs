//! Forecasts and cushions, on made-up sales.

mod common;
mod cushion;
mod history;
