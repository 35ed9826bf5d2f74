//! MILP formulations of lot sizing with supplier selection.
