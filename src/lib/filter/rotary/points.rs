//! `cl-linearize --machine`: takes straight moves, and adds to the cuts the points that the postprocessor would.

use super::lookahead::{Link, Lookahead, Request};
use super::subdivision::{RotaryPose, Subdivision, tool_length};
use crate::cl::{Body, Meaning, Motion, Record, Runs, Setting, SettingKind, Sink, Units};
use crate::diag::{Diagnostic, Outcome, Place};
use crate::geom::{Affine, Pose};
use crate::machine::Profile;
use crate::path::{Event, Follower};

/// What a cut needs once its angles have been chosen.
struct CutSetup {
    to_machine: Affine,
    tool_length: f64,
    /// LINTOL, unless it is off.
    tolerance: Option<f64>,
}

/// Waits in the look-ahead.
enum Item {
    Cut(Place, Pose, Box<CutSetup>),
    Point(Motion, Place, Pose),
    Other(Record),
}

pub struct RotaryPoints<'a> {
    follower: Follower,
    planner: Planner<'a>,
}

struct Planner<'a> {
    profile: &'a Profile,
    /// `--tolerance`, which overrides LINTOL.
    tolerance: Option<f64>,
    lintol: Option<f64>,
    is_lintol_on: bool,
    set_length: Option<f64>,
    /// The freest way in which the tool can come to its next point.
    link: Link,
    lookahead: Lookahead<Item>,
    at: Option<RotaryPose>,
    out: Runs<&'a mut dyn Sink>,
}

impl<'a> RotaryPoints<'a> {
    pub fn new(profile: &'a Profile, tolerance: Option<f64>, out: &'a mut dyn Sink) -> Self {
        let planner = Planner {
            profile,
            tolerance,
            lintol: None,
            is_lintol_on: true,
            set_length: None,
            link: Link::Clear,
            lookahead: Lookahead::new(profile.kinematics(Units::Inch), profile.name()),
            at: None,
            out: Runs::new(out),
        };
        RotaryPoints { follower: Follower::default(), planner }
    }

    pub fn finish(&mut self) -> Outcome {
        self.planner.send(true).and_then(|()| self.planner.out.flush())
    }
}

impl Sink for RotaryPoints<'_> {
    fn put(&mut self, record: Record) -> Outcome {
        let planner = &mut self.planner;
        self.follower.follow(&record, |path, event| planner.event(event, &record, path))?;
        if !matches!(record.body, Body::Goto(_) | Body::From(_)) {
            planner.note(&record.body)?;
            planner.lookahead.push(Item::Other(record));
        }
        planner.send(false)
    }
}

impl Planner<'_> {
    fn event(&mut self, event: Event, record: &Record, path: &Follower) -> Outcome {
        let place = path.place();
        match event {
            Event::From(segment) => self.push(Item::Other(record.clone()), segment.end, Link::Rapid, path)?,
            Event::Rapid(segment) => {
                self.push(Item::Point(Motion::Rapid, place, segment.end), segment.end, Link::Rapid, path)?
            }
            Event::Cut(segment) => {
                let kinematics = self.lookahead.kinematics();
                let tolerance = self.tolerance.or(self.lintol).unwrap_or(kinematics.tolerance);
                let setup = CutSetup {
                    to_machine: path.work_shift(),
                    tool_length: tool_length(kinematics, self.set_length)?,
                    tolerance: Some(tolerance).filter(|&tolerance| tolerance > 0.0 && self.is_lintol_on),
                };
                self.push(Item::Cut(place, segment.end, Box::new(setup)), segment.end, Link::Cut, path)?
            }
            Event::Hole(hole) => {
                self.push(Item::Point(Motion::Hole, place, hole.top), hole.top, Link::Rapid, path)?;
                self.link = Link::Clear;
            }
            Event::Lift(_) | Event::LiftToUnknown { .. } | Event::Shift(_) => self.link = Link::Clear,
            Event::Index { .. } => {
                let error = Diagnostic::error("the points after this are in another frame");
                return Err(error.help("apt-post adds the points itself").into());
            }
            // Arcs have been made chords, and the other two leave the rotary axes where they are.
            Event::Arc(..) | Event::LeaveCycle(_) | Event::NewFrame { .. } => {}
        }
        Ok(())
    }

    /// The units, the tool's length and LINTOL.
    fn note(&mut self, body: &Body) -> Outcome {
        if let Body::Units(units) = *body {
            self.send(true)?;
            self.lookahead = Lookahead::new(self.profile.kinematics(units), self.profile.name());
        } else if let Body::LoadTool(tool) = body {
            (self.set_length, self.link) = (tool.length, Link::Clear);
        } else if let Body::Setting(Setting { kind: SettingKind::Linearization, value }) = *body {
            (self.lintol, self.is_lintol_on) = (Some(value), true);
        } else if let Some(Meaning::Linearization(on)) = body.meaning() {
            self.is_lintol_on = on;
        }
        Ok(())
    }

    fn push(&mut self, item: Item, pose: Pose, link: Link, path: &Follower) -> Result<(), Diagnostic> {
        let link = std::mem::replace(&mut self.link, Link::Cut).min(link);
        let tool_length = tool_length(self.lookahead.kinematics(), self.set_length)?;
        self.lookahead.push_move(item, Request { pose: path.work_shift().pose(pose), link, fixed: None, tool_length })
    }

    /// Sends on `all` the items, or those whose angles are decided.
    fn send(&mut self, all: bool) -> Outcome {
        for (item, choice) in self.lookahead.settle(all)? {
            let from = choice.and_then(|choice| choice.rewound.or(self.at).filter(|_| choice.link == Link::Cut));
            self.at = choice.map(|choice| choice.end).or(self.at);
            match item {
                Item::Cut(place, end, setup) => {
                    let CutSetup { to_machine, tool_length, tolerance } = *setup;
                    if let (Some(from), Some(to), Some(back)) = (from, self.at, to_machine.inverse()) {
                        let kinematics = self.lookahead.kinematics();
                        let subdivision =
                            Subdivision { kinematics, tool_length, tolerance, has_tcp: kinematics.has_tcp };
                        let mut add = |point: RotaryPose| self.out.point(Motion::Feed, place, back.pose(point.pose));
                        subdivision.between(from, to, &mut add).map_err(|failed| failed.at(place))?;
                    }
                    self.out.point(Motion::Feed, place, end)?;
                }
                Item::Point(motion, place, pose) => self.out.point(motion, place, pose)?,
                Item::Other(record) => self.out.put(record)?,
            }
        }
        Ok(())
    }
}
