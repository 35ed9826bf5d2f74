//! Model (1)–(5), for product i, supplier u and period t:
//!
//! ```text
//! (1) minimise  Σ s_ut·Y_ut + Σ p_iut·X_iut + Σ h_it·I_it
//! (2) I_it = I_i(t−1) + Σ_u X_iu(t − lead time) − d_it
//! (3) X_iut ≤ Y_ut · min(need from the order's arrival to T, capacity)
//! (4) Y_ut ∈ {0, 1}
//! (5) X_iut, I_it ≥ 0
//! (6) Σ_i space_i·I_it ≤ storage_t, where there is a limit
//! ```
//!
//! On the paper's instances it is that and nothing more. Terms add what `line`, `orders` and `stock` describe.

use super::draft::Draft;
use super::line::add_line;
use super::needs::Needs;
use super::stock::{Balance, Role, add_lost_sales};
use super::survey::Unbuilt;

pub(super) fn add_item(draft: &mut Draft, needs: &Needs) -> Result<(), Unbuilt> {
    let (instance, mut balance) = (draft.scope.instance, Balance::new(needs));
    for placed in 0..instance.periods() {
        draft.keep_going()?;
        for quote in instance.quotes_for(needs.index) {
            for delivery in add_line(draft, needs, quote, placed) {
                balance.receive(placed + quote.lead_time(), &delivery);
            }
        }
    }
    let lost = add_lost_sales(&mut draft.model, needs);
    balance.add_rows(draft, needs, Role::Stock, &lost);
    Ok(())
}
