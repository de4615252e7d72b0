//! The options of `nc-read`.

use crate::cl::Units;
use crate::geom::Vec3;
use std::collections::BTreeMap;

/// What the program itself does not say.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where an incremental machine's tool starts, in the program's units. The default is the origin.
    pub start: Option<Vec3>,
    /// The units of a program that states none, on a profile that fixes none.
    pub units: Option<Units>,
    /// Tool lengths by tool number, in the program's units, for a machine with a tilting head.
    pub tool_lengths: BTreeMap<u32, f64>,
    /// Whether to add no points inside blocks that turn a rotary axis.
    pub block_ends_only: bool,
    /// Whether the block-delete switch is on, so that blocks marked `/` are skipped.
    pub block_delete: bool,
}
