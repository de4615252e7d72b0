//! Running a parsed program: its arithmetic, loops and macros leave a list of records.
//!
//! `dispatch` hands each statement to the parts below. Each owns its own state and rules, and none knows the dispatcher.
//!
//! | part | owns |
//! |---|---|
//! | `flow` | the next statement to run: jumps, the stack of macro calls, and labels for `apt-calc` |
//! | `symbols` | what names stand for: values, arrays, macros, a call's variables, and REFSYS |
//! | `evaluate` | expressions, nested definitions and assignments |
//! | `settings` | ZSURF and MULTAX |
//! | `passthrough` | statements for the postprocessor |
//! | `output` | the records and their units, with `moves` for those that wait on the next statement |
//! | `listing` | PRINT |
//! | `reporter`, `budget` | where the program is, for messages; the limit that stops an endless loop |

mod budget;
mod compound;
mod declare;
mod dispatch;
mod evaluate;
mod fault;
mod flow;
mod listing;
mod macro_call;
mod meshes;
mod moves;
mod output;
mod passthrough;
mod reporter;
mod settings;
mod subscripts;
mod symbols;

pub use dispatch::run;
