//! The tools: which can be loaded and how, their set lengths, and their length registers (G43 H).

use crate::cl::{Landmark, Tool};
use crate::diag::{Diagnostic, Outcome, Place};
use crate::machine::{Field, Profile, Template};
use crate::post::output::Output;
use crate::post::step::{Action, Effect, tool_fields};
use std::collections::BTreeMap;

/// Entries of TOOLNO that are kept.
const MOST_DESCRIBED: usize = 10_000;

/// What a TOOLNO says of a tool.
struct Description {
    length: Option<f64>,
    /// Where it is, until the tool is loaded.
    unused_at: Option<Place>,
}

/// A tool change that has been checked against the machine.
pub struct ToolChange {
    /// As the machine will have it: its length in the tape's units, `manual` if the operator puts it in, and a
    /// register only if the tape names one.
    pub tool: Tool,
    /// Its H register, whether or not the tape names it. A tool with no number has none.
    pub register: Option<u32>,
    /// SET/TLCHG, for a change by hand.
    pub point: Option<Landmark>,
}

#[derive(Default)]
pub struct Tooling {
    described: BTreeMap<u32, Description>,
    change_point: Option<Landmark>,
    /// Whether the listing has the diameter of the tool in the spindle.
    is_listed: bool,
    /// Whether block delete may skip the change to that tool.
    may_be_skipped: bool,
}

impl Tooling {
    /// Whether the operator must put this tool in.
    pub fn is_by_hand(tool: &Tool, profile: &Profile) -> bool {
        tool.manual || profile.blocks.tool_change.is_none()
    }

    /// SET/TLCHG.
    pub fn set_change_point(&mut self, point: Landmark) {
        self.change_point = Some(point);
    }

    /// TOOLNO.
    pub fn describe(&mut self, number: u32, length: Option<f64>, place: Place) {
        if self.described.len() < MOST_DESCRIBED {
            self.described.insert(number, Description { length, unused_at: Some(place) });
        }
    }

    /// SELCTL: the T word. With no changer there is nothing to do until the tool is loaded.
    pub fn select(&self, tool: &Tool, out: &mut Output) -> Outcome {
        check(tool, "SELCTL", out)?;
        let profile = &out.target.profile;
        let blocks = profile.blocks.tool_select.as_ref().filter(|_| !Tooling::is_by_hand(tool, profile));
        let fields = tool_fields(tool.number, tool.register.unwrap_or(tool.number));
        blocks.map_or(Ok(()), |blocks| out.write(blocks, &fields, Effect::None))
    }

    /// LOADTL or TURRET. The caller writes the change.
    pub fn load(&mut self, tool: &Tool, out: &mut Output) -> Outcome<ToolChange> {
        check(tool, if tool.turret { "TURRET" } else { "LOADTL" }, out)?;
        (self.is_listed, self.may_be_skipped) = (false, false);
        let described = self.described.get_mut(&tool.number).and_then(|description| {
            description.unused_at = None;
            description.length
        });
        let (profile, manual) = (&out.target.profile, Tooling::is_by_hand(tool, &out.target.profile));
        let register = tool.register.or(Some(tool.number).filter(|&number| number > 0 || !tool.manual));
        let length = tool.length.or(described).map(|length| length * out.target.scale);
        let named = register.filter(|_| register_blocks(profile).is_some());
        let point = self.change_point.filter(|_| manual);
        Ok(ToolChange { tool: Tool { manual, length, register: named, ..tool.clone() }, register, point })
    }

    /// Whether another length register for the tool in the spindle is a change, and one that the machine can make.
    pub fn is_new_register(&self, register: u32, out: &mut Output) -> bool {
        let is_possible = register_blocks(&out.target.profile).is_some();
        if !is_possible {
            out.warn_of_lack("choice of length register", "the tool keeps its own");
        }
        is_possible && out.setup().register != Some(register)
    }

    /// G43 with a register for which [`Tooling::is_new_register`] is true.
    pub fn change_register(&self, register: u32, out: &mut Output) -> Outcome {
        let Some(blocks) = register_blocks(&out.target.profile) else { return Ok(()) };
        out.send(Action::LengthOffset(blocks, tool_fields(out.setup().tool.unwrap_or(0), register)))?;
        out.change_setup(|setup| setup.register = Some(register))
    }

    /// After blocks that block delete may skip, and that change the tool.
    pub fn allow_for_skipping(&mut self) {
        (self.may_be_skipped, self.is_listed) = (true, false);
    }

    /// The next cut gives the listing the cutter's diameter again.
    pub fn list_again(&mut self) {
        self.is_listed = false;
    }

    /// Before a cut. `diameter` is the CUTTER's, in the stream's units.
    #[inline]
    pub fn check_cut(&mut self, diameter: Option<f64>, out: &mut Output) -> Outcome {
        if std::mem::replace(&mut self.is_listed, true) {
            return Ok(());
        }
        if std::mem::take(&mut self.may_be_skipped) {
            out.warn("the change to this tool is under OPSKIP, and this cut is not");
        }
        diameter.map_or(Ok(()), |diameter| out.send(Action::CutterDiameter(diameter * out.target.scale)))
    }

    /// At the end of the program.
    pub fn check_all_were_loaded(&self, out: &mut Output) {
        let loaded = out.setup().tool;
        let others = self.described.iter().filter(|(number, _)| loaded != Some(**number));
        for place in others.filter_map(|(_, description)| description.unused_at) {
            out.messages().warn(place, "TOOLNO only describes a tool, and no LOADTL loads this one");
        }
    }
}

/// The profile's G43 blocks, if they name a register.
fn register_blocks(profile: &Profile) -> Option<&Template> {
    profile.blocks.tool_length.as_ref().filter(|blocks| blocks.has(Field::Offset))
}

fn check(tool: &Tool, major: &str, out: &mut Output) -> Result<(), Diagnostic> {
    if let Some(field) = tool.rest.first() {
        out.warn_of_no_effect(&format!("{} in {major}", field.word().unwrap_or("a further number")));
    }
    let profile = &out.target.profile;
    match profile.format.largest_tool.filter(|&largest| tool.number > largest && !Tooling::is_by_hand(tool, profile)) {
        Some(largest) => Err(Diagnostic::error(format!("the tools of {} go up to {largest}", profile.name))
            .help("renumber this one, or add MANUAL")),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::post::target::Target;

    fn tool(number: u32) -> Tool {
        Tool { number, ..Tool::default() }
    }

    #[test]
    fn a_tool_takes_its_number_as_its_register_and_its_length_from_toolno() {
        let target = Target::built_in("haas");
        let (mut tooling, mut out) = (Tooling::default(), Output::new(&target, vec![]));
        tooling.describe(4, Some(120.0), Place::default());
        let change = tooling.load(&tool(4), &mut out).unwrap();
        assert_eq!((change.register, change.tool.length, change.tool.manual), (Some(4), Some(120.0), false));
        tooling.check_all_were_loaded(&mut out);
        assert!(!out.has_warned("TOOLNO"));
        tooling.describe(5, None, Place::default());
        tooling.check_all_were_loaded(&mut out);
        assert!(out.has_warned("TOOLNO"));
    }

    #[test]
    fn a_number_beyond_the_changer_s_is_refused_unless_the_tool_goes_in_by_hand() {
        let mut target = Target::built_in("haas");
        target.profile.format.largest_tool = Some(20);
        let (mut tooling, mut out) = (Tooling::default(), Output::new(&target, vec![]));
        assert!(tooling.load(&tool(20), &mut out).is_ok() && tooling.load(&tool(21), &mut out).is_err());
        assert!(tooling.load(&Tool { manual: true, ..tool(21) }, &mut out).is_ok());
    }

    #[test]
    fn a_length_register_is_called_up_only_when_it_changes() {
        let target = Target::built_in("linuxcnc");
        let (tooling, mut out) = (Tooling::default(), Output::new(&target, vec![]));
        assert!(tooling.is_new_register(7, &mut out));
        tooling.change_register(7, &mut out).unwrap();
        assert_eq!(out.blocks(), ["G43 H7"]);
        assert!(!tooling.is_new_register(7, &mut out));
    }
}
