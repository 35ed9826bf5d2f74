//! Presents lot-sizing answers as text, JSON, CSV, xlsx and HTML.
