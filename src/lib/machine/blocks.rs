//! The blocks that a profile gives for everything but motion. The machine cannot do what is left out.

use super::template::Template;
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Blocks {
    pub rapid: String,
    pub line: String,
    /// Lines before the first block and after the last, which take no numbers.
    pub leader: Option<Template>,
    pub trailer: Option<Template>,
    /// The first block, before the units.
    pub heading: Option<Template>,
    pub inch: Option<Template>,
    pub mm: Option<Template>,
    pub start: Option<Template>,
    /// Takes Z to the top of its travel.
    pub retract: Option<Template>,
    pub tool_change: Option<Template>,
    pub tool_length: Option<Template>,
    pub tool_select: Option<Template>,
    pub spindle_clockwise: Option<Template>,
    pub spindle_anticlockwise: Option<Template>,
    pub spindle_off: Option<Template>,
    pub spindle_orient: Option<Template>,
    pub spindle_lock: Option<Template>,
    pub spindle_neutral: Option<Template>,
    pub mist: Option<Template>,
    pub flood: Option<Template>,
    pub through: Option<Template>,
    pub tap_oil: Option<Template>,
    pub coolant_off: Option<Template>,
    /// In place of `coolant_off`, for coolant through the spindle.
    pub through_off: Option<Template>,
    pub air: Option<Template>,
    pub air_off: Option<Template>,
    pub dwell: Option<Template>,
    /// Tells the control to stay within `{length}` of the path at corners, as G64 P does.
    pub corner_tolerance: Option<Template>,
    /// For SELECT/HEAD, by the number or the word that follows it, in lower case.
    #[serde(default)]
    pub heads: std::collections::BTreeMap<String, Template>,
    /// G54, G55 and so on. The first is in force from the start.
    #[serde(default)]
    pub work_offsets: Vec<String>,
    pub rewind_stop: Option<String>,
    pub stop: Template,
    pub optional_stop: Option<Template>,
    pub end: Template,
    pub end_and_rewind: Option<Template>,
    /// The last block.
    pub footing: Option<Template>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum CycleStyle {
    /// The cycle's words go in a block with X, Y, Z, R and F, and hold for each block of X and Y after it.
    #[default]
    Modal,
    /// The cycle's blocks are whole, and drill where the tool is: at once, or at `call`.
    Call,
}

/// The control's canned cycles, along Z. A cycle can dwell only if its template has a field for the time.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Cycles {
    pub style: CycleStyle,
    pub drill: Option<Template>,
    pub drill_dwell: Option<Template>,
    pub deep: Option<Template>,
    pub break_chip: Option<Template>,
    pub tap: Option<Template>,
    pub tap_left: Option<Template>,
    pub ream: Option<Template>,
    pub ream_dwell: Option<Template>,
    pub bore_drag: Option<Template>,
    pub bore_oriented: Option<Template>,
    /// In millimetres: how far `bore_oriented` backs off the wall.
    pub shift: f64,
    /// G98: return to the initial level.
    pub to_start: String,
    /// G99: return to the R plane.
    pub to_clearance: String,
    pub off: Option<Template>,
    pub call: Option<Template>,
}

/// Words that go in the block of the straight move on which cutter compensation starts or ends.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Compensation {
    pub left: Template,
    pub right: Template,
    pub off: Template,
    /// Given only if compensation works in fewer planes than arcs do.
    planes: Option<Vec<Plane>>,
}

impl Compensation {
    /// Whether it works in the plane whose normal is X (0), Y (1) or Z (2).
    pub fn works_square_to(&self, normal: usize) -> bool {
        self.planes.as_ref().is_none_or(|planes| planes.iter().any(|&plane| plane as usize == normal))
    }
}

/// In the order of their normals.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Plane {
    Yz,
    Zx,
    Xy,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Clamp {
    pub on: Template,
    pub off: Template,
}
