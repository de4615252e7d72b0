//! One thing that the program asks for, as the several steps that this machine needs: moves, cycles and tool changes,
//! and whatever the machine lacks and the operator must do.

pub mod auxiliary;
mod block_delete;
mod canned_cycles;
pub mod codes;
mod cutting;
mod cycles;
mod moves;
pub mod reels;
mod tool_change;

pub use block_delete::BlockDelete;
pub use cutting::Cutting;
pub use cycles::Drilling;
pub use moves::Mover;
pub use tool_change::change_tool;
