//! The arithmetic element.
