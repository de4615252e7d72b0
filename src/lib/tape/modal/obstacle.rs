//! The reasons why a reel cannot end at some block.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    /// The program has a jump or a subprogram call on this line.
    Jump(u32),
    /// The effect of this line is not known.
    UnknownCode(u32),
    CutterComp,
    Cycle,
    Tcp,
    UnknownZ,
    BlockDelete,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Obstacle::Jump(line) => write!(out, "line {line} jumps to another part of the program"),
            Obstacle::UnknownCode(line) => {
                write!(out, "line {line} has code whose effect cannot be carried to another reel")
            }
            Obstacle::CutterComp => out.write_str("cutter compensation is on"),
            Obstacle::Cycle => out.write_str("a canned cycle is on"),
            Obstacle::Tcp => out.write_str("TCP (G43.4 or G234) is on"),
            Obstacle::UnknownZ => {
                out.write_str("Z is not known, and the length offset (G43) cannot be restated without it")
            }
            Obstacle::BlockDelete => out.write_str("the feed depends on blocks that block delete may skip"),
        }
    }
}
