//! The text that `cl-print` writes. Its comments carry source lines, figures and records that CL text has no words for.

use super::file_start::FileStart;
use super::quirks::{MissingAxis, Quirks, RapidInCycle, Rules};
use crate::cl::print::HEADING;
use crate::cl::{Body, Figure, FigureRole, FigureShape, Source, TextKind, Units};
use crate::diag::{Outcome, Place, refuse};
use crate::import::builder::Builder;
use crate::text::parse_number;

pub fn has_marks(head: &FileStart) -> bool {
    head.starts_with(HEADING.trim_end_matches(char::is_numeric))
}

#[derive(Default)]
pub struct Cltape {
    /// The number of source lines from one point to the next.
    step: u32,
}

impl Quirks for Cltape {
    fn rules(&self) -> Rules {
        Rules {
            missing_axis: MissingAxis::Upright,
            rapid_in_cycle: RapidInCycle::Rapid,
            is_printed: true,
            has_apt_shifts: true,
            default_units: Units::Inch,
            ..Rules::DEFAULT
        }
    }

    fn comment(&mut self, comment: &str, out: &mut Builder) -> Outcome {
        let (word, rest) = comment.trim_start().split_once(' ').unwrap_or((comment.trim_start(), ""));
        let (first, after) = rest.split_once(' ').unwrap_or((rest, ""));
        match (word, u32::from_str_radix(first, 16)) {
            ("CLTAPE", _) if format!("$${comment}") != HEADING => {
                refuse("this text is in a later form than this cltape reads", "use a newer cltape")
            }
            ("ABORTED:", _) => refuse("this path stops at a failure", "fix the error that apt-calc reported"),
            ("OPERATION", _) => out.text(TextKind::Operation, rest),
            ("SOURCE", Ok(checksum)) if first.len() == 8 => {
                out.put(Body::Source(Source { name: after.into(), checksum }))
            }
            ("RECORD", Ok(kind)) if first.len() == 4 => match unknown_record(kind as u16, after) {
                Some(body) => out.put(body),
                None => refuse("this record is damaged", "print the stream again"),
            },
            ("FIGURE", _) => match figure(rest) {
                Some(figure) => out.put(Body::Figure(figure)),
                None => refuse("this figure is damaged", "print the stream again, or take the line out"),
            },
            ("LINE", _) => line_mark(rest).map_or(Ok(()), |(place, step)| {
                out.lines().set_original(place);
                self.step = step;
                out.end_run()
            }),
            _ => Ok(()),
        }
    }

    fn after_point(&mut self, out: &mut Builder) -> Outcome {
        out.lines().advance_original(self.step);
        Ok(())
    }
}

/// `line [OF source] [STEP lines]`
fn line_mark(text: &str) -> Option<(Place, u32)> {
    let (text, step) = text.split_once(" STEP ").unwrap_or((text, "0"));
    let (line, source) = text.split_once(" OF ").unwrap_or((text, "0"));
    Some((Place { source: source.parse().ok()?, line: line.parse().ok()? }, step.parse().ok()?))
}

/// `role shape x,y,z … : label`
fn figure(text: &str) -> Option<Figure> {
    let (fields, label) = text.split_once(':')?;
    let mut fields = fields.split_whitespace();
    let (role, shape) = (fields.next()?, fields.next()?);
    let point = |field: &str| {
        let numbers: Vec<f64> = field.split(',').map(parse_number).collect::<Option<_>>()?;
        <[f64; 3]>::try_from(numbers).ok().map(Into::into)
    };
    let figure = Figure {
        role: FigureRole::WORDS.iter().find(|known| known.1 == role)?.0,
        shape: FigureShape::WORDS.iter().find(|known| known.1 == shape)?.0,
        points: fields.map(point).collect::<Option<_>>()?,
        label: label.strip_prefix(' ').unwrap_or(label).to_owned(),
    };
    Some(figure).filter(Figure::is_sound)
}

fn unknown_record(kind: u16, hex: &str) -> Option<Body> {
    let byte = |at: usize| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok();
    Body::passable(kind, (0..hex.len()).step_by(2).map(byte).collect::<Option<_>>()?)
}
