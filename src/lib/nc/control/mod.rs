//! What all controls do, whatever their syntax. Lengths here are in the stream's units.

mod arcs;
mod events;
mod holes;
mod moves;
mod outbox;
mod program;
mod quantities;
mod swing;

pub use arcs::{Centre, Circle};
pub use events::{Coolant, Event};
pub use holes::{Drilling, shrinking_pecks};
pub use moves::{Frame, Go, Target};
pub use program::Stage;
pub use quantities::FeedMode;

use super::family::Family;
use super::{Options, Outcome};
use crate::cl::{Body, Cycle, Feed, Source, Units};
use crate::diag::Place;
use crate::machine::{Kinematics, Profile};
use events::{InTemplate, SpindleState, Tooling};
use outbox::Outbox;
use quantities::Measures;

pub struct Control<'a> {
    pub profile: &'a Profile,
    pub family: Family,
    pub out: Outbox,
    pub stage: Stage,
    options: Options,
    kinematics: Kinematics,
    /// Once they are known.
    measures: Option<Measures>,
    /// X, Y, Z and the rotary axes in the order of their chain, each if it is known.
    position: Target<f64>,
    frame: Frame,
    work_offset: usize,
    feed_mode: FeedMode,
    /// The F in force, in the terms of `feed_mode`.
    feed: Option<f64>,
    written_feed: Option<Feed>,
    spindle: SpindleState,
    tools: Tooling,
    compensation: moves::Offsetting,
    /// The one that the stream has in force.
    written_cycle: Option<Cycle>,
    /// The one that a call runs.
    defined_cycle: Option<Drilling>,
    template: Option<InTemplate>,
    /// A comment that asks for a tool, until it is known whether a stop follows.
    request: Option<(Place, u32, String)>,
}

impl<'a> Control<'a> {
    pub fn new(profile: &'a Profile, family: Family, options: &Options, file: Source) -> Outcome<Self> {
        let mut control = Control {
            profile,
            family,
            out: Outbox::new(),
            stage: Stage::Leader,
            options: options.clone(),
            kinematics: profile.kinematics(Units::Millimetre),
            measures: None,
            position: [None, None, None, Some(0.0), Some(0.0)],
            frame: Frame::Slides,
            work_offset: 0,
            feed_mode: FeedMode::PerMinute,
            feed: None,
            written_feed: None,
            spindle: SpindleState::default(),
            tools: Tooling::default(),
            compensation: moves::Offsetting::Off,
            written_cycle: None,
            defined_cycle: None,
            template: None,
            request: None,
        };
        control.out.put(Body::Source(file))?;
        if let Some(units) = control.fixed_units() {
            control.state_units(units, units)?;
        }
        if profile.format.incremental {
            control.start_at(options.start.unwrap_or_default())?;
        }
        Ok(control)
    }
}
