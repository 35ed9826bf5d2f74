use lotsize_core::{Instance, Order, Plan};

/// A fingerprint of a plan, whatever the order of its lines. A workbook keeps it, to tell later which sheet was edited.
/// Quantities are rounded, since a spreadsheet may save fewer digits.
pub fn plan_stamp(instance: &Instance, plan: &Plan) -> String {
    let stamps = plan.orders().iter().map(|order| order_stamp(instance, order, 0));
    format!("plan-{:016x}", stamps.fold(0, u64::wrapping_add))
}

/// An order's part of the stamp of a plan that started `shift` periods before the instance.
pub(super) fn order_stamp(instance: &Instance, order: &Order, shift: i64) -> u64 {
    let names = [instance.suppliers()[order.supplier()].name(), instance.items()[order.item()].name()];
    line_stamp(order.period() as i64 + shift, names, order.packaging(), order.quantity())
}

pub(crate) fn line_stamp(period: i64, [supplier, item]: [&str; 2], packaging: usize, quantity: f64) -> u64 {
    let (packaging, bits) = ("\0".repeat(packaging), (quantity as f32).to_bits());
    if quantity > 0.0 { fnv_1a(&format!("{period}\0{supplier}\0{item}\0{bits}{packaging}")) } else { 0 }
}

/// The standard library's hash may change between releases, and stamps are stored.
fn fnv_1a(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}
