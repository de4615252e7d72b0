//! CATIA's APT source. Its motion is fixed; tools, feeds and cycles come from a table that each shop edits.

use super::{Closing, Cutting, Habits, Head, Rules};
use crate::cl::Parameter::{Number, Word};
use crate::cl::{Body, Command, Parameter, TextKind, Units};
use crate::geom::Affine;
use crate::import::Outcome;
use crate::import::path::Path;
use crate::import::statement::text_word;
use crate::import::units::{Basis, of_feed_word};
use crate::text::parse_number;

pub const RULES: Rules = Rules { closing: Closing::EndOrFini, cutting: Cutting::Anywhere, ..Rules::USUAL };

pub fn wrote(head: &Head) -> bool {
    ["CATIA APT VERSION", "*CATIA0", "TOOLCHANGEBEGINNING"].iter().any(|mark| head.has_comment(mark))
}

/// Other processors pad GOTO to six letters too, so a second habit must show.
pub fn has_the_manner(head: &Head) -> bool {
    head.has_line(|line| line.starts_with("GOTO  /"))
        && !head.has(&["CIRCLE"])
        && (head.has(&["AUTOPS", "INDIRV", "HELICAL", "TPRINT", "TLAXIS"])
            || head.has_comment("OPERATION NAME")
            || head.has_statement("CYCLE", |fields| matches!(fields, [Word(_), Number(_), Number(_)])))
}

#[derive(Default)]
pub struct Catia {
    /// Whether the last comment ended in a `$` short of the column that CATIA cuts at.
    comment_is_open: bool,
    /// The numbers of the comments just read, if each held a row of a matrix.
    rows: Vec<f64>,
    changing_tool: bool,
    tool: Option<f64>,
}

impl Habits for Catia {
    /// An editor may have shortened a comment that was cut. Its rest is prose, where a statement has capitals or a slash.
    fn without_chatter<'a>(&mut self, line: &'a str) -> &'a str {
        let prose = |line: &str| {
            line.contains(char::is_lowercase) && !line.contains(['/', '$']) && text_word(line.trim_start()).is_none()
        };
        if std::mem::take(&mut self.comment_is_open) && prose(line) { "" } else { line }
    }

    fn after_point(&mut self, _path: &mut Path) -> Outcome {
        self.comment_is_open = false;
        Ok(())
    }

    fn comment(&mut self, comment: &str, path: &mut Path) -> Outcome {
        self.comment_is_open = comment.ends_with('$') && !comment.ends_with("$$");
        match comment.split_whitespace().map(parse_number).collect::<Option<Vec<f64>>>() {
            Some(row) if row.len() == 4 => self.rows.extend(row.iter().map(|number| number + 0.0)),
            _ => self.rows.clear(),
        }
        if let Ok(rows) = <[f64; 12]>::try_from(&self.rows[..]) {
            self.rows.clear();
            return path.put(Body::Frame(Affine::from_rows(&rows)));
        }
        match comment.trim() {
            "TOOLCHANGEBEGINNING" => self.changing_tool = true,
            "TOOLCHANGEEND" => self.changing_tool = false,
            comment => {
                if let Some(name) = comment.strip_prefix("OPERATION NAME") {
                    path.text(TextKind::Operation, name.trim_start_matches([' ', ':']))?;
                }
            }
        }
        Ok(())
    }

    fn statement(&mut self, mut command: Command, _arguments: &str, path: &mut Path) -> Outcome<Option<Command>> {
        if matches!(&*command.major, "FEDRAT" | "CYCLE") && path.basis == Basis::Flag {
            command.parameters.iter_mut().for_each(|parameter| in_the_units_of_the_file(parameter, path));
        }
        match (&*command.major, &mut command.parameters[..]) {
            ("LOADTL", [Number(tool), rest @ ..]) => {
                let (tool, rest) = (*tool, rest.to_vec());
                if let [Number(corrector), ..] = rest[..] {
                    let words = rest.iter().skip_while(|field| field.number().is_some()).cloned();
                    command.parameters =
                        [tool.into(), "ADJUST".into(), corrector.into()].into_iter().chain(words).collect();
                }
                // At the start of an operation, the same tool again only chooses its corrector.
                if self.tool.replace(tool) == Some(tool) && !self.changing_tool {
                    command.major = "TLCOMP".into();
                }
            }
            ("CYCLE", [Word(kind), Number(depth), Number(clear)]) if matches!(&**kind, "DRILL" | "TAP") => {
                if kind == "TAP" {
                    path.warn(
                        "this tapping cycle gives no pitch, so it takes the feed in force",
                        "check that feed against the spindle's speed",
                    );
                }
                command.parameters =
                    vec![Word(kind.clone()), "DEPTH".into(), (*depth).into(), "CLEAR".into(), (*clear).into()];
            }
            ("SPINDL", fields) if path.units == Units::Millimetre => {
                if let Some(word) = fields.iter_mut().find(|field| field.word() == Some("SFM")) {
                    *word = "SMM".into();
                    path.warn(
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
fn in_the_units_of_the_file(parameter: &mut Parameter, path: &mut Path) {
    if let Some((word, _)) = parameter.word().and_then(of_feed_word).filter(|unit| unit.1 != path.units) {
        *parameter = if word.ends_with('M') { "PERMIN" } else { "PERREV" }.into();
        path.warn(
            "this feed's word is not in the units that --units gives, and CATIA's number is taken to be in those",
            "check the feeds: a table that does convert them makes them wrong by a factor of 25.4",
        );
    }
}
