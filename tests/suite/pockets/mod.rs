//! CONTUR, and POCKET with an outline.

mod outlines;
