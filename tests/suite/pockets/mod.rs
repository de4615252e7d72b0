//! POCKET with an outline.
