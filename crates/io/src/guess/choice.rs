//! What a sheet is most likely for, where its headings would fit several roles.

use super::header::Header;
use super::page::Page;
use crate::error::{ReadError, listed, quoted};
use crate::mapping::Role;
use crate::names::Names;
use crate::words::field::{Field, Owner, RECEIPTS};
use crate::words::heading::words;
use crate::words::subject::Subject;
use crate::words::vocabulary::PAST;

/// The header with the highest merit, where `--sheet` counts most. Two that tie are an error.
pub(super) fn choose<'a>(
    mut headers: Vec<Header<'a>>,
    merit: fn(&Header) -> i32,
) -> Result<Option<Header<'a>>, ReadError> {
    let merit = |header: &Header| (header.page.is_named(), merit(header));
    let best = headers.iter().map(merit).max();
    headers.retain(|header| Some(merit(header)) == best);
    if headers.len() > 1 {
        let names = listed(headers.iter().map(|header| quoted(header.page.sheet.name().unwrap_or(header.page.file))));
        let or_all = if headers[0].role == Role::Quotes { ", or repeat it to read several" } else { "" };
        let cause = format!("several sheets hold such a table: {names}; choose one with --sheet{or_all}");
        return Err(ReadError::new(headers[0].page.file, cause));
    }
    Ok(headers.pop())
}

pub(super) fn is_one_product(header: &Header) -> bool {
    !header.has(Field::Supplier) && header.items().all().len() <= 1
}

/// A sheet of open orders has items, dates and quantities, but must not stand in for a demand that was not understood.
pub(super) fn is_rather_orders(header: &Header) -> bool {
    let page = header.page;
    page.subject() == Some(Subject::Orders) && !header.has_titled(Field::Demand) && !page.is_named()
}

/// Open orders, dated counts and price lists have dates and quantities too.
pub(super) fn merit_as_demand(header: &Header) -> i32 {
    let is_plainly_demand = header.has_titled(Field::Demand) || header.is_crossed();
    let by_name = match header.page.subject() {
        Some(Subject::Demand) => 1,
        None => 0,
        Some(_) => -1,
    };
    let is_of_suppliers = Header::find(header.page, Role::Flat, None).is_some_and(|flat| flat.has(Field::Supplier));
    2 * (i32::from(is_plainly_demand) - i32::from(is_of_suppliers))
        + 3 * by_name.min(0)
        + i32::from(!is_plainly_demand) * by_name
}

pub(super) fn merit_as_history(header: &Header) -> i32 {
    let is_past = words(header.page.sheet.name().unwrap_or_default()).iter().any(|word| PAST.has(word));
    merit_as_demand(header) + 10 * i32::from(is_past)
}

/// Beside a history, only what is plainly demand is taken for that. Prices and open orders have dates and figures too.
pub(super) fn is_plainly_demand(header: &Header) -> bool {
    let has_quotes = || Header::find(header.page, Role::Flat, None).is_some_and(|flat| flat.has(Field::Price));
    header.has_titled(Field::Demand) || merit_as_demand(header) > 0 || header.is_crossed() && has_quotes()
}

pub(super) fn merit_as_quotes(header: &Header) -> i32 {
    let is_master = matches!(header.page.subject(), Some(Subject::Items | Subject::Stock));
    let is_bare_matrix = header.is_crossed() && header.page.subject() != Some(Subject::Quotes);
    -i32::from(is_master) - 2 * i32::from(is_bare_matrix)
}

/// Orders have suppliers and prices too, and any table of items has figures under unknown headings.
pub(super) fn is_price_list(header: &Header) -> bool {
    match header.page.subject() {
        _ if header.page.is_named() || header.page.known.is_some() => true,
        Some(Subject::Quotes) => true,
        Some(Subject::Orders | Subject::History) => header.has(Field::OrderCost),
        Some(_) if header.is_crossed() => header.has_any(|field| field == Field::OrderCost),
        _ if header.is_crossed() => !header.has(Field::Period) && !header.has_any(|field| field.owner() == Owner::Item),
        _ => header.has(Field::OrderCost) || !lists_orders(header.page),
    }
}

fn lists_orders(page: Page) -> bool {
    Header::find(page, Role::Orders, None)
        .is_some_and(|orders| orders.is_complete() && (orders.has(Field::OrderNumber) || orders.has(Field::DueDate)))
}

/// A table of open orders, items or suppliers.
pub(super) fn side_header<'a>(page: Page<'a>, is_extra: bool, items: &Names) -> Option<Header<'a>> {
    if let Some(role) = page.known.map(|known| known.mapping.role()) {
        return Header::find(page, role, None)
            .filter(|header| header.is_complete() && !role.holds_demand() && role != Role::Quotes);
    }
    let is_asked_for = is_extra || page.is_named();
    let subject = page.subject().filter(|subject| !is_asked_for || *subject != Subject::History);
    let is_like = |role| {
        Header::find(page, role, None).is_some_and(|header| header.is_complete() && header.has_titled(Field::Demand))
    };
    if subject == Some(Subject::History) || is_like(Role::Demand) || is_like(Role::OneTable) {
        return None;
    }
    let items = Some(items).filter(|items| !items.all().is_empty());
    let find = |role| Header::find(page, role, items).filter(Header::is_complete);
    let is_of_sole_item = items.is_none_or(|items| items.all().len() == 1);
    let are_orders = |orders: &Header| {
        let is_dated = orders.has(Field::DueDate) || orders.has(Field::Period);
        let is_told = orders.has(Field::OrderNumber)
            || orders.has_titled(RECEIPTS) && is_dated
            || is_asked_for && (orders.has(Field::DueDate) || find(Role::Plan).is_some());
        let has_stock = find(Role::Items).is_some_and(|items| items.has(Field::InitialInventory));
        (orders.has(Field::Item) || is_of_sole_item)
            && !has_stock
            && (subject == Some(Subject::Orders) || subject.is_none() && is_told)
    };
    if let Some(orders) = find(Role::Orders).filter(are_orders) {
        return Some(orders);
    }
    let is_stock = |stock: &Header| {
        subject == Some(Subject::Stock)
            || subject.is_none()
                && !stock.has(Field::Period)
                && !stock.has(Field::Supplier)
                && (is_asked_for || stock.has(Field::Site))
    };
    let is_other_price_list =
        Header::find(page, Role::Quotes, items).is_some_and(|quotes| quotes.is_complete() && !quotes.is_crossed());
    let is_about_items = |header: &Header| {
        let has_own_facts = header.has_any(|field| field.owner() == Owner::Item && field != Field::UnitCost);
        let is_a_listing = is_other_price_list || subject == Some(Subject::Demand) || header.has(Field::Period);
        has_own_facts || subject == Some(Subject::Items) || !is_a_listing
    };
    let is_about_suppliers = |header: &Header| {
        !is_other_price_list
            && find(Role::Plan).is_none()
            && header.has_any(|field| {
                field.is_supplier_term() || matches!(field, Field::SupplierAlias | Field::Status | Field::Address)
            })
    };
    match find(Role::Stock).filter(is_stock).or_else(|| find(Role::Items)) {
        Some(header) => Some(header).filter(is_about_items),
        None => find(Role::Suppliers).filter(is_about_suppliers),
    }
}
