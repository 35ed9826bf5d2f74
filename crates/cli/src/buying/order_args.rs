//! The flags of `solve` for sending its orders: to a supplier, or back to a planning system.

use std::ffi::OsString;

use anyhow::{Result, anyhow};
use clap::Args;
use lotsize_lib::{Buyer, Erp, OrderNumber, Request};

#[derive(Args)]
pub struct OrderArgs {
    /// Also write the orders to place now into a folder, as odoo, erpnext, inventree or frepple imports them
    #[arg(long, num_args = 2, value_names = ["SYSTEM", "DIR"], action = clap::ArgAction::Set)]
    #[arg(help_heading = HEADING)]
    orders_for: Vec<OsString>,
    /// Your company's name [default: the one that the files name]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    company: Option<String>,
    /// Your address, on each purchase order; repeat it for each line
    #[arg(long, value_name = "LINE", help_heading = HEADING)]
    address: Vec<String>,
    /// Where the goods are delivered [default: the warehouse that the files name]
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    warehouse: Option<String>,
    /// Number the orders from this one, such as PO-0042 [default: by date and supplier, or else from 1]
    #[arg(long, value_name = "NUMBER", help_heading = HEADING)]
    first_order_number: Option<OrderNumber>,
}

const HEADING: &str = "Sending the orders";

impl OrderArgs {
    pub fn apply(&self, request: Request) -> Result<Request> {
        let mut buyer = Buyer::default().with_address(self.address.join("\n"));
        buyer = self.company.iter().fold(buyer, Buyer::with_name);
        buyer = self.warehouse.iter().fold(buyer, Buyer::with_warehouse);
        buyer = self.first_order_number.iter().cloned().fold(buyer, Buyer::with_first_order_number);
        let request = request.with_buyer(buyer);
        let [system, folder] = &self.orders_for[..] else { return Ok(request) };
        let name = system.to_string_lossy();
        let system: Erp = name.parse().map_err(|cause| anyhow!("invalid system {name:?} for --orders-for: {cause}"))?;
        Ok(request.with_orders_for(system, folder))
    }
}
