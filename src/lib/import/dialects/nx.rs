//! Siemens NX cutter location source files (CLSF).

use super::file_start::FileStart;
use super::quirks::{EndMarker, MissingAxis, Quirks, Rules, Unfinished};
use crate::cl::{Body, Command, Parameter, TextKind};
use crate::diag::{Outcome, refuse};
use crate::geom::{Affine, Vec3, sin_cos};
use crate::import::builder::Builder;
use crate::import::curves::CircleSense;
use crate::import::statement::{numbers_of, text_word};

pub fn has_marks(head: &FileStart) -> bool {
    head.has(&["TOOLPATH", "TLDATA", "MSYS", "PAINT", "END-OF-PATH"])
}

#[derive(Default)]
pub struct Nx {
    /// Whether a statement has been read since the heading of the listing window.
    past_heading: bool,
    in_operation: bool,
    /// Whether the tool has moved since the last END-OF-PATH.
    moved: bool,
}

impl Quirks for Nx {
    fn rules(&self) -> Rules {
        Rules {
            circle_sense: CircleSense::LeftHanded,
            missing_axis: MissingAxis::Kept,
            end_marker: EndMarker::Own,
            has_splines: true,
            ..Rules::DEFAULT
        }
    }

    /// A file saved from NX's listing window starts with the user and the date, and ends with a count of lines.
    fn cl_data<'a>(&mut self, line: &'a str) -> &'a str {
        if line.starts_with("Tool Path Listing has") {
            self.past_heading = false;
            return line.split_once('.').map_or("", |(_, rest)| rest);
        }
        let label = line.split('/').next().unwrap_or("").trim();
        // The heading's labels are prose, so G-code and statements are not mistaken for them.
        let prose = label.contains(char::is_lowercase) && label.split_whitespace().count() > 2;
        let heading = prose || label.contains([':', '\t']) || label.starts_with("==") || label.starts_with("Date ");
        if !self.past_heading && heading && !label.starts_with("$$") && text_word(label).is_none() { "" } else { line }
    }

    fn statement(&mut self, command: Command, arguments: &str, out: &mut Builder) -> Outcome<Option<Command>> {
        self.past_heading = true;
        match &*command.major {
            "TOOLPATH" => {
                self.in_operation = true;
                let (operation, tool) = arguments.split_once(",TOOL,").unwrap_or((arguments, ""));
                out.text(TextKind::Operation, operation.trim())?;
                if !tool.trim().is_empty() {
                    out.require_tool(tool.trim());
                }
            }
            "END-OF-PATH" => {
                (self.in_operation, self.moved) = (false, false);
                out.end_operation()?;
            }
            "TLDATA" => match cutter(&command.parameters) {
                Some(dimensions) => out.put(Body::Cutter(dimensions))?,
                None => return Ok(Some(command)),
            },
            "MSYS" => {
                let numbers = numbers_of(&command)?;
                if numbers.len() != 9 {
                    return refuse("MSYS takes nine numbers", "the line may be cut short");
                }
                let [origin, x, y] = [0, 3, 6].map(|at| Vec3::from_column_slice(&numbers[at..at + 3]));
                out.put(Body::Frame(Affine::frame([x, y, x.cross(&y).add_scalar(0.0)], origin)))?;
            }
            "CYCLE" => return Ok(Some(cycle(command, out))),
            "PAINT" => {}
            _ => return Ok(Some(command)),
        }
        Ok(None)
    }

    fn after_point(&mut self, _out: &mut Builder) -> Outcome {
        (self.past_heading, self.moved) = (true, true);
        Ok(())
    }

    fn unfinished(&self) -> Option<Unfinished> {
        if self.in_operation {
            return Some(Unfinished::Certainly("END-OF-PATH"));
        }
        self.moved.then_some(Unfinished::Possibly("END-OF-PATH"))
    }
}

/// NX names a pecking cycle even when the operation has no pecks, and writes a depth of zero when it was given none.
fn cycle(mut command: Command, out: &mut Builder) -> Command {
    let fields = &mut command.parameters;
    let at = |words: [&str; 2]| fields.iter().position(|field| field.word().is_some_and(|word| words.contains(&word)));
    if fields.windows(2).any(|pair| pair[0].word() == Some("FEDTO") && pair[1].number() == Some(0.0)) {
        out.warn(
            "this cycle has no depth: it feeds only as far as each point",
            "check that the points are the holes' bottoms",
        );
    }
    if let (Some(1), None) = (at(["DEEP", "BRKCHP"]), at(["STEP", "INCR"])) {
        fields.remove(1);
        out.warn(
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::statement::parameters;

    #[test]
    fn a_drill_of_90_degrees_has_its_corner_one_radius_above_its_tip() {
        let dimensions = cutter(&parameters("DRILL,10,0,50,90")).unwrap();
        let expected = [10.0, 0.0, 5.0, 5.0, 45.0, 0.0, 50.0];
        assert!(dimensions.iter().zip(expected).all(|(got, want)| (got - want).abs() < 1e-12), "{dimensions:?}");
    }
}
