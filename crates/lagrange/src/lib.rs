//! Lagrangian solver for several products, capacities and warehouse space.
