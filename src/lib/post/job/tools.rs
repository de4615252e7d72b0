//! Tool changes and length registers.

use super::{Job, Outcome};
use crate::cl::print::Statement;
use crate::cl::{Axis, Body, Command, Landmark, LandmarkKind, Side, Tool, Tracker};
use crate::diag::{Diagnostic, Place};
use crate::geom::{Pose, Vec3};
use crate::machine::{Field, Syntax};
use crate::post::Role;
use crate::post::step::{Action, Audience, Pace, Value};
use crate::text::Rounded;
use std::collections::BTreeMap;

/// Entries of TOOLNO that are kept.
const MOST_DESCRIBED: usize = 10_000;

#[derive(Default)]
pub struct Tools {
    /// Whether there has been a cut since the tool, or anything that is checked with it, last changed.
    pub is_vetted: bool,
    /// Whether its change is under OPSKIP.
    skippable: bool,
    /// Whether CUTCOM/ON is waiting for its side.
    pub sideless: bool,
    /// Whether another length register has been called up for it.
    pub length_changed: bool,
    /// SET/TLCHG
    pub change_point: Option<Landmark>,
    /// By TOOLNO: each tool's set length, and where it was described if it has not been loaded since.
    described: BTreeMap<u32, (Option<f64>, Option<Place>)>,
    pub side: Option<Side>,
    pub register: Option<u32>,
    pub normal: Option<Axis>,
    pub compensating: bool,
}

impl Tools {
    pub fn may_be_skipped(&mut self) {
        (self.skippable, self.is_vetted) = (true, false);
    }
}

fn tool_values(number: u32, register: u32) -> [(Field, Value); 2] {
    [(Field::Tool, Value::Whole(number.into())), (Field::Offset, Value::Whole(register.into()))]
}

impl Job<'_> {
    pub(super) fn is_by_hand(&self, tool: &Tool) -> bool {
        tool.manual || self.profile.blocks.tool_change.is_none()
    }

    fn vet_tool(&mut self, tool: &Tool, major: &str) -> Result<(), Diagnostic> {
        if let Some(field) = tool.rest.first() {
            self.warn(&format!(
                "{} in {major} has no effect on {}",
                field.word().unwrap_or("a further number"),
                self.profile.name
            ));
        }
        match self.profile.format.largest_tool.filter(|&largest| tool.number > largest && !self.is_by_hand(tool)) {
            Some(largest) => Err(Diagnostic::error(format!("the tools of {} go up to {largest}", self.profile.name))
                .help("renumber this one, or add MANUAL")),
            None => Ok(()),
        }
    }

    /// With no changer there is nothing to do until the tool is loaded.
    pub(super) fn select(&mut self, tool: &Tool) -> Outcome {
        self.vet_tool(tool, "SELCTL")?;
        match &self.profile.blocks.tool_select {
            Some(template) if !self.is_by_hand(tool) => {
                self.write(template, &tool_values(tool.number, tool.register.unwrap_or(tool.number)), None)
            }
            _ => Ok(()),
        }
    }

    pub(super) fn load(&mut self, tool: &Tool) -> Outcome {
        self.vet_tool(tool, if tool.turret { "TURRET" } else { "LOADTL" })?;
        self.end_cycle()?;
        if self.cancel_compensation()? {
            self.warn("the tool change switches cutter compensation off");
        }
        let described = self.tools.described.get_mut(&tool.number).and_then(|entry| {
            entry.1 = None;
            entry.0
        });
        let (blocks, by_hand) = (&self.profile.blocks, self.is_by_hand(tool));
        let length = tool.length.or(described).map(|length| length * self.scale);
        // A tool with no number has no register of its own.
        let register = tool.register.or(Some(tool.number).filter(|&number| number > 0 || !tool.manual));
        let values = tool_values(tool.number, register.unwrap_or(0));
        let loaded = Tool {
            manual: by_hand,
            length,
            register: register
                .filter(|_| blocks.tool_length.as_ref().is_some_and(|template| template.has(Field::Offset))),
            ..tool.clone()
        };
        self.pause()?;
        let at = self.at;
        if by_hand {
            self.go_to_change_point()?;
        }
        self.withdraw()?;
        self.act(Action::Tool(Box::new(loaded.clone())))?;
        let details = describe(&loaded);
        match blocks.tool_change.as_ref().filter(|_| !by_hand) {
            Some(template) => {
                if !details.is_empty() {
                    self.act(Action::Comment(format!("TOOL {}{details}", tool.number), Audience::Reader))?;
                }
                self.write(template, &values, Some(Body::LoadTool(loaded)))?;
            }
            None => {
                self.tell(&format!("LOAD TOOL {}{details}", tool.number))?;
                self.stop()?;
            }
        }
        match (&blocks.tool_length, register) {
            (Some(template), Some(_)) if !by_hand || template.has(Field::Offset) => {
                self.act(Action::Length(template, values.into()))?
            }
            _ if length.is_some() && !by_hand && self.profile.syntax != Syntax::Klartext => {
                self.lacks("length registers", "each tool must be set to the length that the path was made for")
            }
            _ => {}
        }
        (self.tools.is_vetted, self.tools.skippable, self.tools.register) = (false, false, None);
        self.change_setup(|setup| {
            (setup.tool, setup.register, setup.tool_length) = (Some(tool.number), register, length)
        })?;
        self.place_the_work();
        self.return_from_change_point(at)
    }

    /// Up, and then across.
    fn go_to_change_point(&mut self) -> Outcome {
        let (Some(Landmark { kind, point }), Some(at)) = (self.tools.change_point, self.at) else { return Ok(()) };
        let point = if kind == LandmarkKind::ToolChangeInPlan { Vec3::new(point.x, point.y, at.tip.z) } else { point };
        if kind == LandmarkKind::ToolChangeInPlan && self.profile.blocks.retract.is_some() {
            self.withdraw()?;
            return self.act_as(Role::Added, Action::Cross(self.station(Pose::upright(point))?));
        }
        let high = point.z.max(at.tip.z);
        let way = [Vec3::new(at.tip.x, at.tip.y, high), Vec3::new(point.x, point.y, high), point];
        way.into_iter().try_for_each(|tip| self.travel(Pose { tip, ..at }, Pace::Rapid, Role::Added))?;
        // The tool is at the height that was asked for, and is not to be taken from it.
        self.raised = true;
        Ok(())
    }

    /// The stream still has the tool at `at`. An incremental machine is taken back there; another goes on from where it is.
    fn return_from_change_point(&mut self, at: Option<Pose>) -> Outcome {
        if let Some((now, back)) = self.at.zip(at).filter(|(now, back)| now != back && self.profile.format.incremental)
        {
            let high = now.tip.z.max(back.tip.z);
            let way = [Vec3::new(now.tip.x, now.tip.y, high), Vec3::new(back.tip.x, back.tip.y, high), back.tip];
            way.into_iter().try_for_each(|tip| self.travel(Pose { tip, ..back }, Pace::Rapid, Role::Added))?;
        }
        self.at = at;
        Ok(())
    }

    pub(super) fn first_cut(&mut self, state: &Tracker) -> Outcome {
        self.tools.is_vetted = true;
        if std::mem::take(&mut self.tools.skippable) {
            self.warn("the change to this tool is under OPSKIP, and this cut is not");
        }
        if std::mem::take(&mut self.tools.sideless) {
            self.warn("CUTCOM/ON has been given no side, LEFT or RIGHT, so this cut is not compensated");
        }
        state.cutter_diameter.map_or(Ok(()), |diameter| self.act(Action::Cutter(diameter * self.scale)))
    }

    /// TOOLNO describes a tool. Only a length that a word marks is sure to be one.
    pub(super) fn describe_tool(&mut self, command: &Command, number: u32) -> Outcome {
        let marked = command.parameters.windows(2).find(|pair| matches!(pair[0].word(), Some("LENGTH" | "TLSET")));
        if self.tools.described.len() < MOST_DESCRIBED {
            self.tools.described.insert(number, (marked.and_then(|pair| pair[1].number()), Some(self.place)));
        }
        self.act(Action::Comment(Statement(command).to_string().replace(['/', ','], " "), Audience::Listing))
    }

    pub(super) fn check_tools_were_loaded(&mut self) {
        for (_, &(_, unused)) in self.tools.described.iter().filter(|(number, _)| self.setup.tool != Some(**number)) {
            unused
                .into_iter()
                .for_each(|place| self.notes.warn(place, "TOOLNO only describes a tool, and no LOADTL loads this one"));
        }
    }

    /// Another length register for the tool that is in the spindle.
    pub(super) fn adjust(&mut self, register: u32) -> Outcome {
        let Some(template) = self.profile.blocks.tool_length.as_ref().filter(|template| template.has(Field::Offset))
        else {
            self.lacks("choice of length register", "the tool keeps its own");
            return Ok(());
        };
        if self.setup.register == Some(register) {
            return Ok(());
        }
        if self.kinematics.has_tcp {
            self.withdraw()?;
        }
        self.tools.length_changed = true;
        self.act(Action::Length(template, tool_values(self.setup.tool.unwrap_or(0), register).into()))?;
        self.change_setup(|setup| setup.register = Some(register))
    }
}

/// What the operator needs to know of a tool besides its number.
fn describe(tool: &Tool) -> String {
    let name = Some(&tool.name).filter(|name| !name.is_empty()).map(|name| format!(" - {name}"));
    let figures = [("SET LENGTH", tool.length), ("TIP ANGLE", tool.tip_angle)];
    name.into_iter()
        .chain(figures.into_iter().filter_map(|(what, value)| Some(format!(" - {what} {}", Rounded(value?, 4)))))
        .collect()
}
