use lotsize_core::{Instance, Order, Plan};

/// A fingerprint of a plan, whatever the order of its lines. A workbook keeps it, to tell later which sheet was edited.
/// Quantities are rounded, since a spreadsheet may save fewer digits.
pub fn plan_stamp(instance: &Instance, plan: &Plan) -> String {
    let hash = |order: &Order| {
        let (supplier, item) = (instance.suppliers()[order.supplier()].name(), instance.items()[order.item()].name());
        let packaging = "\0".repeat(order.packaging());
        fnv_1a(&format!("{}\0{supplier}\0{item}\0{}{packaging}", order.period(), (order.quantity() as f32).to_bits()))
    };
    let orders = plan.orders().iter().filter(|order| order.quantity() > 0.0);
    format!("plan-{:016x}", orders.map(hash).fold(0, u64::wrapping_add))
}

/// The standard library's hash may change between releases, and stamps are stored.
fn fnv_1a(text: &str) -> u64 {
    text.bytes().fold(0xCBF2_9CE4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3))
}
