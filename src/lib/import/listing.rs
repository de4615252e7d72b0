//! CL text: its statements in order, and whether the file is whole. All its dialects share this.

use super::course::{Course, MOVES};
use super::dialects::{Closing, Dialect, Habits, Rules};
use super::path::Path;
use super::statement::{Point, Statement, free_text, gather, numbers_of, parameters, split_major};
use super::units::{self, Basis};
use super::{Form, Outcome, refuse, unreadable, vetting};
use crate::cl::{Body, Command, Parameter, TextKind, numbers};
use crate::geom::Vec3;
use crate::text::{Lines, parse_number};

/// Lines that are read at once.
const BATCH: usize = 32;

pub struct Listing<'a> {
    lines: Lines<'a>,
    /// The first line of the statement in hand, and the whole of it.
    first_line: String,
    whole: String,
    reader: Reader,
}

/// What the statements so far have left in force.
struct Reader {
    rules: Rules,
    habits: Box<dyn Habits>,
    course: Course,
    /// If the last statement was a GOTO, which bare numbers may continue: whether it was a rapid.
    in_goto: Option<bool>,
    named: bool,
    closed: bool,
    finished: bool,
}

impl<'a> Listing<'a> {
    pub fn new(lines: Lines<'a>, dialect: Dialect) -> Self {
        let (rules, habits) = dialect.of_text();
        let reader = Reader {
            rules,
            habits,
            course: Course::new(rules),
            in_goto: None,
            named: false,
            closed: false,
            finished: false,
        };
        Listing { lines, first_line: String::new(), whole: String::new(), reader }
    }
}

impl Listing<'_> {
    /// Takes plain GOTOs from the lines that have been read ahead, up to any that draws a message. True if there were any.
    fn points(&mut self, path: &mut Path) -> Outcome<bool> {
        let (text, first) = (self.lines.ahead(), self.lines.number());
        // All are read before any is used, so that the divisions in reading them overlap.
        let (mut points, mut ends) = ([Point::default(); BATCH], [0; BATCH + 1]);
        let mut count = 0;
        while count < BATCH
            && let Some([b'\n', rest @ ..]) = points[count].read(&text.as_bytes()[ends[count]..])
        {
            count += 1;
            ends[count] = text.len() - rest.len();
        }
        let (mut taken, mut outcome) = (0, Ok(()));
        while taken < count && outcome.is_ok() && !path.has_warnings() {
            path.here.line = first.saturating_add(taken as u32 + 1);
            outcome = self.reader.goto(points[taken].numbers(), path);
            taken += 1;
        }
        if taken > 0 {
            text[ends[taken - 1]..ends[taken] - 1].clone_into(&mut self.first_line);
            self.lines.pass(ends[taken], path.here.line);
        }
        outcome.map(|()| taken > 0)
    }
}

impl Form for Listing<'_> {
    #[inline]
    fn step(&mut self, path: &mut Path) -> Outcome<bool> {
        if self.lines.ahead().starts_with("GOTO") && self.points(path)? {
            return Ok(true);
        }
        let number = self.lines.number().saturating_add(1);
        let Some(line) = self.lines.next_line().map_err(unreadable)? else {
            return self.reader.finish(path).map(|()| false);
        };
        if line.trim_start().is_empty() {
            return Ok(true);
        }
        path.here.line = number;
        line.clone_into(&mut self.first_line);
        let mut point = Point::default();
        if point.read(line.as_bytes()).is_some() {
            return self.reader.goto(point.numbers(), path).map(|()| true);
        }
        self.reader.habits.without_chatter(line).clone_into(&mut self.whole);
        match gather(&mut self.whole, &mut self.lines, self.reader.rules.cutting)? {
            Statement::Comment(comment) => self.reader.habits.comment(comment, path)?,
            Statement::Text(word, text) => self.reader.text(word, text, path)?,
            Statement::Code(code) => self.reader.code(code, path)?,
        }
        Ok(true)
    }

    fn quote(&self) -> &str {
        &self.first_line
    }
}

impl Reader {
    fn text(&mut self, word: &str, text: &str, path: &mut Path) -> Outcome {
        self.in_goto = None;
        self.course.interrupt(path)?;
        self.named |= word == "PARTNO";
        let kind = match word {
            "REMARK" => return Ok(()),
            "PARTNO" => TextKind::PartName,
            "INSERT" => TextKind::Insert,
            _ => TextKind::Note,
        };
        if path.origin.is_some() {
            return path.text(kind, text.strip_prefix(' ').unwrap_or(text));
        }
        let text = free_text(text);
        let text = if kind == TextKind::Insert { text.trim_end_matches('$').trim_end() } else { &text };
        self.habits.text(kind, text).map_or(Ok(()), |kind| path.text(kind, text))
    }

    fn code(&mut self, mut code: &str, path: &mut Path) -> Outcome {
        if vetting::is_definition(code) {
            return vetting::not_in_a_cl_file("a definition");
        }
        if let Some(rapid) = self.in_goto
            && let Some(numbers) = numbers(&parameters(code)).filter(|numbers| !numbers.is_empty())
        {
            path.rapid = rapid;
            return self.goto(&numbers, path);
        }
        while !code.trim().is_empty() {
            let (major, rest) = split_major(code);
            let leads = matches!(&*major, "RAPID" | "TLON") && code[..code.len() - rest.len()].ends_with(',');
            let (arguments, next) = if leads { ("", rest) } else { (rest, "") };
            let command = Command { major, parameters: parameters(arguments) };
            if let Some(command) = self.habits.statement(command, arguments, path)? {
                self.command(command, arguments, path)?;
            }
            code = next;
        }
        Ok(())
    }

    fn command(&mut self, command: Command, arguments: &str, path: &mut Path) -> Outcome {
        let major = &*command.major;
        if self.finished && !matches!(major, "FINI" | "END") {
            return after_fini();
        }
        if major == "GOTO" {
            return self.goto(&numbers_of(&command)?, path);
        }
        self.in_goto = None;
        self.closed &= !MOVES.contains(&major) || major == "GOHOME";
        match major {
            _ if self.course.follow(&command, arguments, path)? => {}
            "UNITS" | "UNIT" => state_units(arguments, path)?,
            "CUTTER" => path.put(Body::Cutter(cutter(command)?))?,
            "FINI" => (self.closed, self.finished) = (true, true),
            _ => self.postprocessor_word(command, path)?,
        }
        Ok(())
    }

    fn postprocessor_word(&mut self, mut command: Command, path: &mut Path) -> Outcome {
        if matches!(&*command.major, "FEDRAT" | "SPINDL") && path.origin.is_none() {
            command.parameters = as_meant(command.parameters, path);
        }
        self.closed |= command.major == "END" && self.rules.closing != Closing::Fini;
        let feed_unit = command.parameters.iter().filter_map(Parameter::word).find_map(units::of_feed_word);
        if let Some((word, _)) = feed_unit.filter(|unit| command.major == "FEDRAT" && unit.1 != path.units)
            && path.basis == Basis::Assumed
        {
            return refuse(
                format!("this feed is in {word}, but the file was taken to be in {}", units::plural(path.units)),
                "say which with cl-import --units mm or --units inch",
            );
        }
        for body in path.typed(command)? {
            match &body {
                // In our own text, a command is as the stream had it.
                Body::Command(command) if path.origin.is_none() || vetting::is_never_printed(&command.major) => {
                    vetting::vet(command)?
                }
                Body::Shift(shift)
                    if !self.rules.shifts && (shift.vector != Vec3::zeros() || shift.angles != [0.0; 3]) =>
                {
                    return refuse(
                        "this shift of the origin means what the shop's own postprocessor makes of it",
                        "take it out, and set the work offset on the machine or use cl-transform --translate",
                    );
                }
                _ => {}
            }
            path.put(body)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn goto(&mut self, numbers: &[f64], path: &mut Path) -> Outcome {
        if self.finished {
            return after_fini();
        }
        let pose = self.course.pose(numbers, path)?;
        (self.closed, self.in_goto) = (false, Some(path.rapid));
        if self.course.goes_on_curve(pose, path)? {
            return Ok(());
        }
        if path.rapid && path.is_drilling() {
            self.habits.rapid_in_cycle(path);
        }
        path.goto(pose)?;
        self.habits.after_point(path)
    }

    fn finish(&mut self, path: &mut Path) -> Outcome {
        self.course.interrupt(path)?;
        self.course.no_open_arc()?;
        let lacking = match self.rules.closing {
            _ if self.course.has_tangent() && !self.closed => Some("the arc that its last INDIRV begins"),
            Closing::Own if !self.finished => self.habits.lacking(path),
            Closing::Own => None,
            _ if self.closed => None,
            Closing::IfNamed if !self.named => {
                path.warn("the file does not end with FINI, so it may have been cut short", "check its last move");
                None
            }
            Closing::Fini | Closing::IfNamed => Some("FINI"),
            Closing::EndOrFini => Some("END or FINI"),
        };
        lacking.map_or(Ok(()), |what| {
            refuse(format!("the file stops here, without {what}"), "it was cut short; get it again")
        })
    }
}

fn after_fini() -> Outcome {
    refuse("there is more after FINI", "files cannot be joined with cat; give one at a time")
}

/// One, two or seven dimensions. Where a shop's table leaves some out, those before the gap are good.
fn cutter(mut command: Command) -> Outcome<Vec<f64>> {
    let gap = command.parameters.iter().position(|field| field.word() == Some(""));
    command.parameters.truncate(gap.unwrap_or(usize::MAX));
    let mut dimensions = numbers_of(&command)?;
    dimensions.truncate(if dimensions.len() < 7 { 2 } else { 7 });
    Ok(dimensions)
}

/// The fields of a feed or a speed, which people type into the CAM system: `900CCLW` is two, and an empty one is none.
fn as_meant(fields: Vec<Parameter>, path: &mut Path) -> Vec<Parameter> {
    const WORDS: [&str; 9] = ["CCLW", "CLW", "RPM", "SFM", "SMM", "IPM", "IPR", "MMPM", "MMPR"];
    let mut meant = vec![];
    for field in fields {
        let text = if let Parameter::Word(text) | Parameter::Text(text) = &field { text } else { "?" };
        match WORDS.into_iter().find_map(|word| Some((parse_number(text.strip_suffix(word)?)?, word))) {
            Some((number, word)) => meant.extend([number.into(), word.into()]),
            None if text.is_empty() => {}
            None => {
                if text.starts_with(|c: char| c.is_ascii_digit()) {
                    path.warn("a field of this statement is neither a number nor a word", "it sets no speed or feed");
                }
                meant.push(field);
            }
        }
    }
    meant
}

fn state_units(word: &str, path: &mut Path) -> Outcome {
    match units::named(word) {
        None => refuse("these units are not known", "the units are MM or INCHES"),
        Some(units) if units == path.units => path.origin.map_or(Ok(()), |_| path.put(Body::Units(units))),
        Some(_) => refuse(
            format!("the file has been in {} up to here", units::plural(path.units)),
            "its units cannot change: split it, or say what they are with cl-import --units",
        ),
    }
}
