//! Reads and writes lot-sizing instances and plans: JSON, CSV and spreadsheets.
