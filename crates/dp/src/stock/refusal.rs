/// Why the engine gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// The states would pass the memory limit.
    Memory,
    /// Quantities differ so much in size that rounding could decide the plan.
    Rounding,
    /// It was told to stop.
    Stopped,
}
