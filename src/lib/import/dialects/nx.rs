//! Siemens NX cutter location source files.

use super::{Circles, Closing, Habits, Head, Rules, ShortGoto};
use crate::cl::{Body, Command, Parameter, TextKind};
use crate::geom::{Affine, Vec3, sin_cos};
use crate::import::path::Path;
use crate::import::statement::{numbers_of, text_word};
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
    /// Whether the tool has moved since the last END-OF-PATH.
    moved: bool,
}

impl Habits for Nx {
    /// A file saved from the listing window has a table of who and when above, and a count of lines below.
    fn without_chatter<'a>(&mut self, line: &'a str) -> &'a str {
        if line.starts_with("Tool Path Listing has") {
            self.begun = false;
            return line.split_once('.').map_or("", |(_, rest)| rest);
        }
        let label = line.split('/').next().unwrap_or("").trim();
        // Its labels are prose, and so no machine code or statement is taken for one.
        let prose = label.contains(char::is_lowercase) && label.split_whitespace().count() > 2;
        let heading = prose || label.contains([':', '\t']) || label.starts_with("==") || label.starts_with("Date ");
        if !self.begun && heading && !label.starts_with("$$") && text_word(label).is_none() { "" } else { line }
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
                (self.in_operation, self.moved) = (false, false);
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
            "CYCLE" => return Ok(Some(cycle(command, path))),
            "PAINT" => {}
            _ => return Ok(Some(command)),
        }
        Ok(None)
    }

    fn after_point(&mut self, _path: &mut Path) -> Outcome {
        (self.begun, self.moved) = (true, true);
        Ok(())
    }

    fn lacking(&self, path: &mut Path) -> Option<&'static str> {
        if self.moved && !self.in_operation {
            path.warn("the file does not end with END-OF-PATH, so it may have been cut short", "check its last move");
        }
        self.in_operation.then_some("END-OF-PATH")
    }
}

/// NX names a pecking cycle even when the operation has no pecks, and writes a depth of zero when it was given none.
fn cycle(mut command: Command, path: &mut Path) -> Command {
    let fields = &mut command.parameters;
    let at = |words: [&str; 2]| fields.iter().position(|field| field.word().is_some_and(|word| words.contains(&word)));
    if fields.windows(2).any(|pair| pair[0].word() == Some("FEDTO") && pair[1].number() == Some(0.0)) {
        path.warn(
            "this cycle has no depth: it feeds only as far as each point",
            "check that the points are the holes' bottoms",
        );
    }
    if let (Some(1), None) = (at(["DEEP", "BRKCHP"]), at(["STEP", "INCR"])) {
        fields.remove(1);
        path.warn(
            "this pecking cycle gives no pecks, so each hole is drilled in one stroke",
            "to peck, add STEP and a length to it",
        );
    }
    command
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
