use super::line::OrderLine;

/// All that is ordered from one supplier in one period.
#[derive(Clone, Copy)]
pub(crate) struct PurchaseOrder<'a> {
    /// Never empty.
    pub lines: &'a [OrderLine],
}

impl<'a> PurchaseOrder<'a> {
    pub fn all(lines: &'a [OrderLine]) -> impl Iterator<Item = Self> {
        lines.chunk_by(OrderLine::is_same_order).map(|lines| Self { lines })
    }

    pub fn number(&self) -> usize {
        self.lines[0].order
    }

    pub fn period(&self) -> usize {
        self.lines[0].period
    }

    pub fn supplier(&self) -> usize {
        self.lines[0].supplier
    }

    pub fn goods(&self) -> f64 {
        self.lines.iter().map(|line| line.goods).sum()
    }

    pub fn line_costs(&self) -> f64 {
        self.lines.iter().map(|line| line.line_cost).sum()
    }

    /// What is charged of the order cost.
    pub fn order_cost(&self) -> f64 {
        self.lines[0].order_cost
    }

    /// What is not charged of the order cost, because the goods cost enough.
    pub fn waived(&self) -> f64 {
        self.lines[0].waived
    }

    pub fn total(&self) -> f64 {
        self.goods() + self.line_costs() + self.order_cost()
    }
}
