//! Every lot-sizing solver by name, and what a plan is worth.
