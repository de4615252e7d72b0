//! How messages name the statements that have conditions of their own.

use std::fmt;

#[derive(Clone, Copy)]
pub enum Operation {
    Pocket,
    Region,
    /// A start-up or a cut whose part surface is an STL mesh.
    MeshMotion,
    Vtlaxs,
}

impl fmt::Display for Operation {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Operation::Pocket => "POCKET",
            Operation::Region => "REGION",
            Operation::MeshMotion => "a motion on an STL mesh",
            Operation::Vtlaxs => "the tilt of VTLAXS",
        })
    }
}
