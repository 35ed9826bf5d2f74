/// A compensated sum, so that a million costs still add up to the cent.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sum {
    rounded: f64,
    lost: f64,
}

impl Sum {
    /// Adds a term.
    #[inline]
    pub fn add(&mut self, term: f64) {
        let next = self.rounded + term;
        let taken = next - self.rounded;
        self.lost += (self.rounded - (next - taken)) + (term - taken);
        self.rounded = next;
    }

    /// The sum so far.
    #[inline]
    pub fn value(self) -> f64 {
        self.rounded + self.lost
    }
}
