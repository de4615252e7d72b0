//! A path on rotary axes: which angles to take, and the points that keep the tool on its way between them.

mod fill;
mod lookahead;

pub use fill::{Fill, Stance};
pub use lookahead::{Choice, Demand, Link, Lookahead};

use super::errands::Errands;
use crate::cl::{Body, Motion, Record, Runs, SettingKind, Sink, Units};
use crate::diag::{Diagnostic, Failed, Place};
use crate::geom::{Affine, Pose};
use crate::machine::{Kinematics, Profile};

enum Item {
    /// A cut's end, the map to the machine's frame, the tool's length, and LINTOL.
    Cut(Place, Pose, Box<(Affine, f64, Option<f64>)>),
    Point(Motion, Place, Pose),
    Other(Record),
}

/// `cl-linearize --machine`: takes straight moves, and adds points to the cuts.
pub(super) struct Filler<'a> {
    profile: &'a Profile,
    /// Overrides LINTOL.
    tolerance: Option<f64>,
    lintol: Option<f64>,
    switched_off: bool,
    tool_length: Option<f64>,
    link: Link,
    errands: Errands,
    lookahead: Lookahead<Item>,
    at: Option<Stance>,
    out: Runs<&'a mut dyn Sink>,
}

/// The length that a machine's kinematics need for the tool.
pub fn tool_length(kinematics: &Kinematics, set_length: Option<f64>) -> Result<f64, Diagnostic> {
    let needed = kinematics.has_head() && !kinematics.has_tcp;
    set_length.or(kinematics.tool_length).or((!needed).then_some(0.0)).ok_or_else(|| {
        Diagnostic::error("this machine turns its head, so where the tip goes depends on the tool's length")
            .help("give it with LOAD/TOOL,n,TLSET,length, or as `kinematics.tool_length` in the profile")
    })
}

impl<'a> Filler<'a> {
    pub fn new(profile: &'a Profile, tolerance: Option<f64>, out: &'a mut dyn Sink) -> Self {
        Filler {
            profile,
            tolerance,
            lintol: None,
            switched_off: false,
            tool_length: None,
            link: Link::Free,
            errands: Errands::default(),
            lookahead: Lookahead::new(profile.kinematics(Units::Inch), profile.name()),
            at: None,
            out: Runs::new(out),
        }
    }

    pub fn finish(&mut self) -> Result<(), Failed> {
        self.send(true).and_then(|()| self.out.flush())
    }

    fn push(&mut self, item: Item, pose: Pose, cuts: bool) -> Result<(), Diagnostic> {
        let link = std::mem::replace(&mut self.link, Link::Cut).min(if cuts { Link::Cut } else { Link::Rapid });
        let tool_length = tool_length(self.lookahead.kinematics(), self.tool_length)?;
        self.lookahead
            .push_move(item, Demand { pose: self.errands.placement().pose(pose), link, fixed: None, tool_length })
    }

    fn send(&mut self, all: bool) -> Result<(), Failed> {
        for (item, choice) in self.lookahead.settle(all)? {
            let from = choice.and_then(|choice| choice.rewound.or(self.at).filter(|_| choice.link == Link::Cut));
            self.at = choice.map(|choice| choice.stance).or(self.at);
            match item {
                Item::Cut(place, end, setup) => {
                    let (placement, tool_length, tolerance) = *setup;
                    if let (Some(from), Some(to), Some(back)) = (from, self.at, placement.inverse()) {
                        let kinematics = self.lookahead.kinematics();
                        let fill = Fill { kinematics, tool_length, tolerance, keeps_tip: kinematics.has_tcp };
                        let mut add = |stance: Stance| self.out.point(Motion::Feed, place, back.pose(stance.pose));
                        fill.between(from, to, &mut add).map_err(|failed| failed.at(place))?;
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

impl Sink for Filler<'_> {
    fn put(&mut self, record: Record) -> Result<(), Failed> {
        let shifted = self.errands.note(&record.body).is_some();
        match &record.body {
            Body::Goto(run) => {
                let tolerance = self.tolerance.or(self.lintol).unwrap_or(self.lookahead.kinematics().tolerance);
                let tolerance = Some(tolerance).filter(|&tolerance| tolerance > 0.0 && !self.switched_off);
                for (place, pose) in run.placed(record.place) {
                    let item = match run.motion {
                        Motion::Feed => {
                            let length = tool_length(self.lookahead.kinematics(), self.tool_length).unwrap_or(0.0);
                            Item::Cut(place, pose, Box::new((self.errands.placement(), length, tolerance)))
                        }
                        motion => Item::Point(motion, place, pose),
                    };
                    self.push(item, pose, run.motion == Motion::Feed).map_err(|error| error.at(place))?;
                    self.link = if run.motion == Motion::Hole { Link::Free } else { Link::Cut };
                }
                return self.send(false);
            }
            &Body::From(pose) => return Ok(self.push(Item::Other(record), pose, false)?),
            Body::Units(units) => {
                self.send(true)?;
                self.lookahead = Lookahead::new(self.profile.kinematics(*units), self.profile.name());
            }
            Body::LoadTool(tool) => (self.tool_length, self.link) = (tool.length, Link::Free),
            Body::Setting(setting) if setting.kind == SettingKind::Linearization => {
                (self.lintol, self.switched_off) = (Some(setting.value), false)
            }
            Body::Command(command) if command.major == "LINTOL" => self.switched_off = command.is("LINTOL", &["OFF"]),
            Body::Command(command) if command.turns_the_work() => {
                return Err(Diagnostic::error("the points after this are in another frame")
                    .help("apt-post adds the points itself")
                    .into());
            }
            Body::Command(command) if command.lifts_the_tool() => self.link = Link::Free,
            _ if shifted => self.link = Link::Free,
            _ => {}
        }
        self.lookahead.push(Item::Other(record));
        self.send(false)
    }
}
