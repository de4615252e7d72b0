//! How messages name the statements that have conditions of their own.

use std::fmt;

#[derive(Clone, Copy)]
pub enum StatementName {
    Pocket,
    Region,
    /// A start-up or a cut whose part surface is an STL mesh.
    MeshMotion,
    Vtlaxs,
}

impl fmt::Display for StatementName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            StatementName::Pocket => "POCKET",
            StatementName::Region => "REGION",
            StatementName::MeshMotion => "a motion on an STL mesh",
            StatementName::Vtlaxs => "the tilt of VTLAXS",
        })
    }
}
