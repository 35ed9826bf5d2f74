//! The purchase orders. Where there are many they are folded, which also spares the browser laying them out.

use maud::{Markup, html};

use super::grid::{grid, notes, section};
use crate::captions::Captions;
use crate::model::Purchases;
use crate::table::{OrderForm, Table};
use crate::tables::{line, orders};
use crate::words::printable;

const MOST_LINES_NOW: usize = 20_000;
const MOST_LINES_LATER: usize = 10_000;
/// With one product, the later orders are one open table.
const MOST_ROWS_LATER: usize = 3_000;
const MOST_ROWS_UNFOLDED: usize = 150;
const MOST_PERIODS_LISTED: usize = 8;

pub(super) fn now(captions: &Captions, purchases: &Purchases) -> Markup {
    let table = orders::now(captions, purchases, MOST_LINES_NOW);
    let is_open = table.row_count() <= MOST_ROWS_UNFOLDED;
    html! {
        @if !table.forms.is_empty() { section #now {
            h2 { (printable(&table.title)) }
            p .note .screen-only { "Each order that is unfolded prints on a page of its own, without your notes." }
            @if let Some(advice) = orders::before_sending(captions) { p .note .screen-only { (advice) } }
            @for form in &table.forms { (purchase_order(captions, &table, form, is_open)) }
            (notes(&table.notes))
            (next_best_method(&table))
        } }
    }
}

pub(super) fn later(captions: &Captions, purchases: &Purchases) -> Markup {
    let most_lines = if orders::has_one_line_orders(purchases) { MOST_ROWS_LATER } else { MOST_LINES_LATER };
    let Some(table) = orders::later(captions, purchases, most_lines) else { return html! {} };
    if table.forms.is_empty() {
        return html! { div #later { (section(&table)) (next_best_method(&table)) } };
    }
    let periods: Vec<&[OrderForm]> = table.forms.chunk_by(|first, second| first.period == second.period).collect();
    let is_short = table.row_count() <= MOST_ROWS_UNFOLDED;
    let (near, far) = periods.split_at(if is_short { periods.len() } else { periods.len().min(MOST_PERIODS_LISTED) });
    // With nothing to order now, the first orders take that place.
    let is_open = |rank: usize| is_short || rank == 0 && purchases.now_and_later().0.is_empty();
    html! {
        section #later {
            h2 { (printable(&table.title)) }
            @for (rank, forms) in near.iter().enumerate() { (period(captions, &table, forms, is_open(rank))) }
            @if !far.is_empty() {
                details .period {
                    (summary(captions, "Later still", far.iter().copied().flatten()))
                    @for forms in far { (period(captions, &table, forms, false)) }
                }
            }
            (notes(&table.notes))
            (next_best_method(&table))
        }
    }
}

fn next_best_method(table: &Table) -> Markup {
    html! { @if let Some(method) = line::next_best_method([table]) { p .note .screen-only { (method) } } }
}

/// The orders of one period.
fn period(captions: &Captions, table: &Table, forms: &[OrderForm], is_open: bool) -> Markup {
    let rows: usize = forms.iter().map(|form| form.rows.len()).sum();
    html! {
        details .period open[is_open] {
            (summary(captions, &format!("Order {}", captions.when(forms[0].period)), forms.iter()))
            @for form in forms { (purchase_order(captions, table, form, rows <= MOST_ROWS_UNFOLDED)) }
        }
    }
}

fn summary<'a>(captions: &Captions, name: &str, forms: impl Iterator<Item = &'a OrderForm>) -> Markup {
    let tally = orders::count_and_total(captions, forms.map(|form| form.total));
    html! { summary { b { (printable(name)) } " " span .tally { (printable(&tally)) } } }
}

fn purchase_order(captions: &Captions, table: &Table, form: &OrderForm, is_open: bool) -> Markup {
    // Only the orders to place now are sent.
    let addresses = if form.period == 0 { orders::addresses(captions, form) } else { Vec::new() };
    html! {
        details .order open[is_open] {
            summary {
                span .supplier { (printable(captions.supplier(form.supplier))) }
                span .note { "Purchase order " (printable(&form.number)) ", " (printable(&captions.when(form.period))) }
                span .total { (printable(&form.quoted_total)) }
            }
            @if !addresses.is_empty() { address { @for line in addresses { (printable(&line)) br; } } }
            @if let Some(trigger) = &form.trigger { p .trigger { (printable(trigger)) } }
            div .scroll { (grid(table, form.rows.clone())) }
        }
    }
}
