//! The APT language.
