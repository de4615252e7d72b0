//! Siemens NX cutter location source files.

use super::{Circles, Closing, Habits, Head, Rules, ShortGoto};
use crate::cl::{Body, Command, Parameter, TextKind};
use crate::geom::{Affine, Vec3, sin_cos};
use crate::import::listing::numbers_of;
use crate::import::path::Path;
use crate::import::{Outcome, refuse};

pub const RULES: Rules = Rules {
    circles: Circles::LeftHanded,
    short_goto: ShortGoto::KeepsAxis,
    closing: Closing::Own,
    splines: true,
    ..Rules::USUAL
};

pub fn wrote(head: &Head) -> bool {
    head.has(&["TOOLPATH", "TLDATA", "MSYS", "PAINT", "END-OF-PATH"])
}

#[derive(Default)]
pub struct Nx {
    begun: bool,
    in_operation: bool,
}

impl Habits for Nx {
    /// A file saved from the listing window has a table of who and when above, and a count of lines below.
    fn without_chatter<'a>(&mut self, line: &'a str) -> &'a str {
        if line.starts_with("Tool Path Listing has") {
            self.begun = false;
            return line.split_once('.').map_or("", |(_, rest)| rest);
        }
        let label = line.split('/').next().unwrap_or("").trim();
        let heading = label.contains([':', '\t', '=']) || label.split_whitespace().count() > 2;
        if !self.begun && heading && !label.starts_with("$$") && !label.starts_with("PARTNO") { "" } else { line }
    }

    fn statement(&mut self, command: Command, arguments: &str, path: &mut Path) -> Outcome<Option<Command>> {
        self.begun = true;
        match &*command.major {
            "TOOLPATH" => {
                self.in_operation = true;
                let (operation, tool) = arguments.split_once(",TOOL,").unwrap_or((arguments, ""));
                path.text(TextKind::Operation, operation.trim())?;
                if !tool.trim().is_empty() {
                    path.want_tool(tool.trim());
                }
            }
            "END-OF-PATH" => {
                self.in_operation = false;
                path.end_cycle("the end of the operation ends the drilling cycle that was left on")?;
            }
            "TLDATA" => match cutter(&command.parameters) {
                Some(dimensions) => path.put(Body::Cutter(dimensions))?,
                None => return Ok(Some(command)),
            },
            "MSYS" => {
                let numbers = numbers_of(&command)?;
                if numbers.len() != 9 {
                    return refuse("MSYS takes nine numbers", "the line may be cut short");
                }
                let [origin, x, y] = [0, 3, 6].map(|at| Vec3::from_column_slice(&numbers[at..at + 3]));
                path.put(Body::Frame(Affine::frame([x, y, x.cross(&y).add_scalar(0.0)], origin)))?;
            }
            "PAINT" => {}
            _ => return Ok(Some(command)),
        }
        Ok(None)
    }

    fn lacking(&self) -> Option<&'static str> {
        self.in_operation.then_some("END-OF-PATH")
    }
}

/// APT's seven dimensions, from a diameter, a corner radius, a length, and a mill's taper and tip angle or a drill's point.
fn cutter(parameters: &[Parameter]) -> Option<Vec<f64>> {
    let numbers: Vec<f64> = parameters.iter().filter_map(Parameter::number).collect();
    let (diameter, radius, length, flank, end) = match (parameters.first()?.word()?, &numbers[..]) {
        ("MILL", &[diameter, radius, length, taper, tip, ..]) => (diameter, radius, length, taper, tip),
        ("DRILL", &[diameter, radius, length, point, ..]) => {
            (diameter, radius, length, 0.0, if point > 0.0 { 90.0 - point / 2.0 } else { 0.0 })
        }
        _ => return None,
    };
    let ((sin_end, cos_end), (sin_flank, cos_flank)) = (sin_cos(end), sin_cos(flank));
    // The corner's centre is a radius inside both the end and the flank.
    let inset = radius / sin_cos(end + flank).1;
    let out = diameter / 2.0 - inset * (cos_end - sin_flank);
    let up = diameter / 2.0 * sin_end / cos_end + inset * (cos_flank - sin_end);
    (out.is_finite() && up.is_finite()).then(|| vec![diameter, radius, out, up, end, flank, length])
}
