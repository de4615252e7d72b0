//! `cl-plot`.
