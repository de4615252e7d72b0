//! What `cl-print` writes. Its comments carry what ordinary CL text cannot.

use super::{Habits, Head, Rules, ShortGoto};
use crate::cl::print::HEADING;
use crate::cl::{Body, Figure, FigureRole, FigureShape, Source, TextKind};
use crate::diag::Place;
use crate::import::path::Path;
use crate::import::{Outcome, refuse};
use crate::text::parse_number;

pub const RULES: Rules = Rules { short_goto: ShortGoto::IsUpright, shifts: true, ..Rules::USUAL };

pub fn wrote(head: &Head) -> bool {
    head.text.trim_start().starts_with(HEADING.trim_end_matches(char::is_numeric))
}

#[derive(Default)]
pub struct Cltape {
    /// Lines from one point's source to the next one's.
    step: u32,
}

impl Habits for Cltape {
    fn comment(&mut self, comment: &str, path: &mut Path) -> Outcome {
        let (word, rest) = comment.trim_start().split_once(' ').unwrap_or((comment.trim_start(), ""));
        let (first, after) = rest.split_once(' ').unwrap_or((rest, ""));
        match (word, u32::from_str_radix(first, 16)) {
            ("CLTAPE", _) if format!("$${comment}") != HEADING => {
                refuse("this text is in a later form than this cltape reads", "use a newer cltape")
            }
            ("ABORTED:", _) => refuse("this path stops at a failure", "mend the error that apt-calc reported"),
            ("OPERATION", _) => path.text(TextKind::Operation, rest),
            ("SOURCE", Ok(checksum)) if first.len() == 8 => {
                path.put(Body::Source(Source { name: after.into(), checksum }))
            }
            ("RECORD", Ok(kind)) if first.len() == 4 => match unknown_record(kind as u16, after) {
                Some(body) => path.put(body),
                None => refuse("this record is damaged", "print the stream again"),
            },
            ("FIGURE", _) => match figure(rest) {
                Some(figure) => path.put(Body::Figure(figure)),
                None => refuse("this figure is damaged", "print the stream again, or take the line out"),
            },
            ("LINE", _) => mark(rest).map_or(Ok(()), |(place, step)| {
                (path.origin, self.step) = (Some(place), step);
                path.end_run()
            }),
            _ => Ok(()),
        }
    }

    fn rapid_in_cycle(&mut self, _path: &mut Path) {}

    fn after_point(&mut self, path: &mut Path) -> Outcome {
        path.origin = path.origin.map(|place| Place { line: place.line.saturating_add(self.step), ..place });
        Ok(())
    }
}

/// `line [OF source] [STEP lines]`
fn mark(text: &str) -> Option<(Place, u32)> {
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
