//! CATIA's APT source. Its motion statements are always the same; tools, feeds and cycles come from a table that each shop edits.

use super::file_start::FileStart;
use super::quirks::{EndMarker, Quirks, Rules};
use crate::cl::Parameter::{Number, Word};
use crate::cl::{Body, Command, Parameter, TextKind, Units};
use crate::diag::Outcome;
use crate::geom::Affine;
use crate::import::builder::Builder;
use crate::import::builder::units::of_feed_word;
use crate::import::statement::{Continuation, text_word};
use crate::text::parse_number;

pub fn has_marks(head: &FileStart) -> bool {
    ["CATIA APT VERSION", "*CATIA0", "TOOLCHANGEBEGINNING"].iter().any(|mark| head.has_comment(mark))
}

/// Other processors pad GOTO to six letters too, so a second sign is needed.
pub fn has_style(head: &FileStart) -> bool {
    head.has_line(|line| line.starts_with("GOTO  /"))
        && !head.has(&["CIRCLE"])
        && (head.has(&["AUTOPS", "INDIRV", "HELICAL", "TPRINT", "TLAXIS"])
            || head.has_comment("OPERATION NAME")
            || head.has_statement("CYCLE", |fields| matches!(fields, [Word(_), Number(_), Number(_)])))
}

#[derive(Default)]
pub struct Catia {
    /// Whether the last comment ended in a `$` before the column at which CATIA wraps lines.
    comment_is_open: bool,
    /// The numbers of the comments just read, if each held a row of a matrix.
    rows: Vec<f64>,
    /// Whether this is between TOOLCHANGEBEGINNING and TOOLCHANGEEND.
    changing_tool: bool,
    /// The number in the last LOADTL.
    tool: Option<f64>,
}

impl Quirks for Catia {
    fn rules(&self) -> Rules {
        Rules { end_marker: EndMarker::EndOrFini, continuation: Continuation::Anywhere, ..Rules::DEFAULT }
    }

    /// An editor may have shortened a wrapped comment. The next line is then prose, whereas a statement has capitals or a slash.
    fn cl_data<'a>(&mut self, line: &'a str) -> &'a str {
        let prose = |line: &str| {
            line.contains(char::is_lowercase) && !line.contains(['/', '$']) && text_word(line.trim_start()).is_none()
        };
        if std::mem::take(&mut self.comment_is_open) && prose(line) { "" } else { line }
    }

    fn after_point(&mut self, _out: &mut Builder) -> Outcome {
        self.comment_is_open = false;
        Ok(())
    }

    fn comment(&mut self, comment: &str, out: &mut Builder) -> Outcome {
        self.comment_is_open = comment.ends_with('$') && !comment.ends_with("$$");
        match comment.split_whitespace().map(parse_number).collect::<Option<Vec<f64>>>() {
            Some(row) if row.len() == 4 => self.rows.extend(row.iter().map(|number| number + 0.0)),
            _ => self.rows.clear(),
        }
        if let Ok(rows) = <[f64; 12]>::try_from(&self.rows[..]) {
            self.rows.clear();
            return out.put(Body::Frame(Affine::from_rows(&rows)));
        }
        match comment.trim() {
            "TOOLCHANGEBEGINNING" => self.changing_tool = true,
            "TOOLCHANGEEND" => self.changing_tool = false,
            comment => {
                if let Some(name) = comment.strip_prefix("OPERATION NAME") {
                    out.text(TextKind::Operation, name.trim_start_matches([' ', ':']))?;
                }
            }
        }
        Ok(())
    }

    fn statement(&mut self, mut command: Command, _arguments: &str, out: &mut Builder) -> Outcome<Option<Command>> {
        if matches!(&*command.major, "FEDRAT" | "CYCLE") && out.units().are_from_flag() {
            command.parameters.iter_mut().for_each(|parameter| use_file_units(parameter, out));
        }
        match (&*command.major, &mut command.parameters[..]) {
            ("LOADTL", [Number(tool), rest @ ..]) => {
                let (tool, rest) = (*tool, rest.to_vec());
                if let [Number(register), ..] = rest[..] {
                    let words = rest.iter().skip_while(|field| field.number().is_some()).cloned();
                    command.parameters =
                        [tool.into(), "ADJUST".into(), register.into()].into_iter().chain(words).collect();
                }
                // At the start of an operation, the same tool again only selects its length offset.
                if self.tool.replace(tool) == Some(tool) && !self.changing_tool {
                    command.major = "TLCOMP".into();
                }
            }
            ("CYCLE", [Word(kind), Number(depth), Number(clear)]) if matches!(&**kind, "DRILL" | "TAP") => {
                if kind == "TAP" {
                    out.warn(
                        "this tapping cycle gives no pitch, so it takes the feed in force",
                        "check that feed against the spindle's speed",
                    );
                }
                command.parameters =
                    vec![Word(kind.clone()), "DEPTH".into(), (*depth).into(), "CLEAR".into(), (*clear).into()];
            }
            ("SPINDL", fields) if out.units().get() == Units::Millimetre => {
                if let Some(word) = fields.iter_mut().find(|field| field.word() == Some("SFM")) {
                    *word = "SMM".into();
                    out.warn(
                        "in a millimetre file from CATIA, SFM is taken as metres per minute",
                        "check the spindle's speed",
                    );
                }
            }
            ("COOLNT", []) => return Ok(None),
            _ => {}
        }
        Ok(Some(command))
    }
}

/// The feed's word is fixed text in the shop's table, and its number is in the model's units whatever the word says.
fn use_file_units(parameter: &mut Parameter, out: &mut Builder) {
    if let Some((word, _)) = parameter.word().and_then(of_feed_word).filter(|unit| unit.1 != out.units().get()) {
        *parameter = if word.ends_with('M') { "PERMIN" } else { "PERREV" }.into();
        out.warn(
            "this feed's word is not in the units that --units gives, and CATIA's number is taken to be in those",
            "check the feeds: a table that does convert them makes them wrong by a factor of 25.4",
        );
    }
}
