//! Seeded instances, timed studies, validation and Table 7.
