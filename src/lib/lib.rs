//! cltape: from APT part programs to tapes for numerically controlled machines.
//!
//! The modules are laid out as the pipeline is. [`cl`] is the stream of records between the stages, and [`diag`] is how
//! they speak.
//!
//! | to | call |
//! |---|---|
//! | make a path | [`apt::translate`] or [`siegel::translate`], then [`calc::calculate`]; [`aircl::machine`] |
//! | read one | [`cl::Reader`], [`import::Importer`], [`nc::Reader`] |
//! | change or compare it | the functions in [`filter`] |
//! | write or show it | [`cl::Writer`], [`cl::print::print`], [`plot::plot`] |
//! | make a tape | [`machine::load`], [`post::post`], [`verify::verify`], [`tape::punch`] |
//!
//! # A part program to a tape
//!
//! ```
//! use cltape::diag::Log;
//! use cltape::{apt, calc, machine, post};
//!
//! let program = "UNITS/MM\nFROM/0,0,9\nSPINDL/900,CLW\nFEDRAT/200\nGOTO/(POINT/3*4,5,0)\nFINI\n";
//! let (mut log, mut instructions, mut path, mut tape) = (Log::default(), vec![], vec![], vec![]);
//! apt::translate(program, None, &Default::default(), &mut instructions, &mut log)?;
//! calc::calculate(&mut instructions.into_iter(), &mut path, Default::default(), &mut log)?;
//!
//! let mut options = post::Options::default();
//! options.machine = Some(machine::load("grbl", &mut log)?);
//! post::post(&mut path.into_iter(), &options, &mut tape, &mut log)?;
//!
//! eprint!("{}", cltape::diag::render(&mut log, false));
//! assert!(String::from_utf8(tape)?.contains("X12"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # A whole filter
//!
//! This one halves every FEDRAT. As a program, it would be given `stdin().lock()` and `stdout().lock()`.
//!
//! ```
//! use cltape::cl::{Body, Ending, Feed, Reader, Records, Sink, Writer};
//! use cltape::diag::{Failed, Log};
//! use std::io::{Read, Write};
//!
//! fn slow_down(input: impl Read, output: impl Write, log: &mut Log) -> Result<(), Failed> {
//!     let mut reader = Reader::new(input)?;
//!     let mut writer = Writer::new(output, reader.content());
//!     let mut copy = || {
//!         while let Some(mut record) = reader.read(log)? {
//!             if let Body::Feed(Feed::PerMinute(rate) | Feed::PerRevolution(rate)) = &mut record.body {
//!                 *rate /= 2.0;
//!             }
//!             writer.put(record)?;
//!         }
//!         Ok(())
//!     };
//!     let outcome = copy();
//!     // A stream that is marked aborted gives no tape.
//!     writer.finish(if outcome.is_ok() { Ending::Whole } else { Ending::Aborted })?;
//!     outcome
//! }
//! # let feed = |rate| cltape::cl::Record { place: Default::default(), body: Body::Feed(Feed::PerMinute(rate)) };
//! # let (mut fast, mut slow) = (Writer::new(vec![], cltape::cl::Content::CutterLocations), vec![]);
//! # fast.put(feed(200.0))?;
//! # slow_down(&fast.finish(Ending::Whole)?[..], &mut slow, &mut Log::default())?;
//! # assert_eq!(Reader::new(&slow[..])?.read(&mut Log::default())?, Some(feed(100.0)));
//! # Ok::<(), Failed>(())
//! ```
//!
//! # What is promised
//!
//! Whatever these pages show keeps working. Items that are hidden from them, such as the `cli` module, are there for
//! cltape's own tools and are no part of the promise. Nor are the traits of clap and serde that some types have, or the
//! wording of messages. `docs/library.md` has the details.

pub mod aircl;
pub mod apt;
pub mod calc;
pub mod cl;
#[doc(hidden)]
pub mod cli;
pub mod diag;
mod files;
pub mod filter;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod gcode;
pub mod geom;
pub mod import;
pub mod machine;
mod model;
pub mod nc;
mod path;
pub mod plot;
pub mod post;
pub mod siegel;
mod spool;
mod surfacing;
pub mod tape;
pub mod text;
pub mod verify;
