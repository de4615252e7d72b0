//! CONTUR, and POCKET with an outline.

mod floors;
mod outlines;
mod random;
mod shapes;
mod stock;
