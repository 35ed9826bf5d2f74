//! Dynamic programs and rules of thumb for lot sizing with supplier selection.
