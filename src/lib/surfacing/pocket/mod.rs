//! Clearing a pocket of any outline.
