//! CL text: what all its dialects share.

use super::circle::Circle;
use super::dialects::{Closing, Dialect, Habits, Rules, ShortGoto};
use super::path::{Path, unit_vector};
use super::spline::Spline;
use super::statement::{Point, Statement, free_text, gather, parameters, split_major};
use super::traced::Traced;
use super::units::{self, Basis};
use super::{Form, Outcome, contour, refuse, unreadable, vetting};
use crate::cl::{Body, Command, Parameter, TextKind, numbers};
use crate::diag::Diagnostic;
use crate::geom::{Pose, Vec3};
use crate::text::Lines;

/// A curve whose statements are not all read.
enum Curve {
    Circle(Circle),
    Traced(Traced),
    Spline(Spline),
}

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
    curve: Option<Curve>,
    /// For a point with none of its own; `None` where the dialect leaves that in doubt.
    axis: Option<Vec3>,
    /// INDIRV
    tangent: Option<Vec3>,
    /// INTOL and OUTTOL
    tolerances: [f64; 2],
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
            curve: None,
            axis: Some(Vec3::z()),
            tangent: None,
            tolerances: [0.0; 2],
            in_goto: None,
            named: false,
            closed: false,
            finished: false,
        };
        Listing { lines, first_line: String::new(), whole: String::new(), reader }
    }
}

impl Form for Listing<'_> {
    #[inline]
    fn step(&mut self, path: &mut Path) -> Outcome<bool> {
        let number = self.lines.number().saturating_add(1);
        let Some(line) = self.lines.next_line().map_err(unreadable)? else {
            return self.reader.finish(path).map(|()| false);
        };
        if line.trim_start().is_empty() {
            return Ok(true);
        }
        path.here.line = number;
        line.clone_into(&mut self.first_line);
        if let Some(point) = Point::quickly(line) {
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
        self.interrupt(path)?;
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
        match (major, &mut self.curve) {
            ("GOTO", _) => return self.goto(&numbers_of(&command)?, path),
            ("KNOT" | "CNTRL", Some(Curve::Spline(spline))) => return spline.add(&command),
            _ => self.interrupt(path)?,
        }
        let moves = matches!(major, "FROM" | "GOHOME" | "GODLTA" | "GOFWD" | "HELICAL" | "CIRCLE" | "MOVARC" | "NURBS");
        if moves || matches!(major, "CYCLE" | "END" | "FINI" | "RETRCT") {
            self.no_open_arc()?;
        }
        self.closed &= !moves || major == "GOHOME";
        match (major, command.parameters.is_empty()) {
            ("RAPID", true) => path.rapid = true,
            ("RAPID", false) => return refuse("this RAPID is not understood", "it stands alone, before one GOTO"),
            ("FROM", _) => self.pose(&numbers_of(&command)?, path).and_then(|pose| path.set_out(pose))?,
            ("GOHOME", false) => {
                path.rapid = true;
                self.pose(&numbers_of(&command)?, path).and_then(|pose| path.goto(pose))?;
            }
            ("GODLTA", _) => go_delta(&numbers_of(&command)?, path)?,
            ("CIRCLE" | "MOVARC", _) => self.circle(&command, path)?,
            ("NURBS", _) if self.rules.splines => self.curve = Some(Curve::Spline(Spline::begin(&command, path)?)),
            ("INDIRV", _) => self.tangent = Some(vector_of(&command)?),
            ("GOFWD", _) => contour::go_forward(arguments, self.tangent.take(), path)?,
            ("HELICAL", _) => contour::helical(&command, path)?,
            ("TLAXIS", _) => self.axis = Some(unit_vector(vector_of(&command)?, "the tool axis")?),
            ("MULTAX", _) if command.is("MULTAX", &["OFF"]) => self.axis = self.axis.or(Some(Vec3::z())),
            ("INTOL" | "OUTTOL" | "TOLER", _) => {
                let tolerance = command.parameters.first().and_then(Parameter::number);
                self.tolerances[usize::from(major != "INTOL")] = tolerance.unwrap_or(0.0).abs();
            }
            ("MULTAX" | "TLON" | "AUTOPS" | "PSIS" | "CLPRNT" | "NOPOST" | "CUT", _) => {}
            ("UNITS" | "UNIT", _) => state_units(arguments, path)?,
            ("CUTTER", _) => {
                let mut dimensions = numbers_of(&command)?;
                dimensions.truncate(if dimensions.len() < 7 { 2 } else { 7 });
                path.put(Body::Cutter(dimensions))?;
            }
            ("FINI", _) => (self.closed, self.finished) = (true, true),
            _ => self.postprocessor_word(command, path)?,
        }
        Ok(())
    }

    fn postprocessor_word(&mut self, command: Command, path: &mut Path) -> Outcome {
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
                Body::Command(command) if path.origin.is_none() || command.major.starts_with("GO") => {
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

    fn circle(&mut self, command: &Command, path: &mut Path) -> Outcome {
        let circle = Circle::read(command, self.rules.circles, path.here)?;
        path.start()?;
        self.curve = Some(if circle.directed {
            Curve::Circle(circle)
        } else {
            let band = path.units.arc_slack(0.0) + 1.5 * (self.tolerances[0] + self.tolerances[1]);
            Curve::Traced(Traced::new(circle, band, false, path)?)
        });
        Ok(())
    }

    #[inline]
    fn pose(&mut self, numbers: &[f64], path: &mut Path) -> Outcome<Pose> {
        match (numbers, self.axis) {
            (&[x, y, z], Some(axis)) => Ok(Pose { tip: Vec3::new(x, y, z).add_scalar(0.0), axis }),
            (&[x, y, z, i, j, k], _) => {
                let axis = unit_vector(Vec3::new(i, j, k), "the tool axis")?;
                self.axis = match self.rules.short_goto {
                    ShortGoto::KeepsAxis => Some(axis),
                    ShortGoto::IsUpright => Some(Vec3::z()),
                    ShortGoto::Unseen | ShortGoto::Doubtful => Some(axis).filter(|_| axis == Vec3::z()),
                };
                Ok(Pose { tip: Vec3::new(x, y, z).add_scalar(0.0), axis })
            }
            (&[x, y, z], None) if self.rules.short_goto == ShortGoto::Unseen => {
                path.warn(
                    "this point has no tool axis, so the tilted one before it is kept",
                    "check that the tool is meant to stay tilted",
                );
                Ok(Pose { tip: Vec3::new(x, y, z), axis: path.last().map_or(Vec3::z(), |last| last.axis) })
            }
            ([_, _, _], None) => refuse(
                "this point has no tool axis, and the one before it is tilted",
                "name the system with cl-import --dialect: in nx the axis stays, and in solidworks it is +Z again",
            ),
            _ => refuse(
                format!("a point has 3 numbers, or 6 with its tool axis, and this has {}", numbers.len()),
                "the line may be cut short; what further numbers mean is not known",
            ),
        }
    }

    #[inline]
    fn goto(&mut self, numbers: &[f64], path: &mut Path) -> Outcome {
        if self.finished {
            return after_fini();
        }
        let pose = self.pose(numbers, path)?;
        (self.closed, self.in_goto) = (false, Some(path.rapid));
        if self.curve.is_some() && self.goes_on_curve(pose, path)? {
            return Ok(());
        }
        if path.rapid && path.is_drilling() {
            self.habits.rapid_in_cycle(path);
        }
        path.goto(pose)?;
        self.habits.after_point(path);
        Ok(())
    }

    /// Gives the point to the open curve, if it is part of it.
    fn goes_on_curve(&mut self, pose: Pose, path: &mut Path) -> Outcome<bool> {
        match self.curve.take() {
            Some(Curve::Circle(circle)) => circle.end(pose, path).map(|()| true),
            Some(Curve::Traced(mut traced)) => {
                if traced.extend(pose, path)? {
                    self.curve = Some(Curve::Traced(traced));
                    return Ok(true);
                }
                traced.close(path).map(|()| false)
            }
            Some(Curve::Spline(spline)) => spline.close(path).map(|()| false),
            None => Ok(false),
        }
    }

    /// Any other statement ends a spline or a traced arc, but may come between a CIRCLE and its first point.
    fn interrupt(&mut self, path: &mut Path) -> Outcome {
        self.in_goto = None;
        match self.curve.take() {
            Some(Curve::Spline(spline)) => spline.close(path)?,
            Some(Curve::Traced(mut traced)) if traced.is_begun() => traced.close(path)?,
            waiting => self.curve = waiting,
        }
        Ok(())
    }

    fn no_open_arc(&self) -> Outcome {
        let place = match &self.curve {
            Some(Curve::Circle(circle)) => circle.place,
            Some(Curve::Traced(traced)) => traced.place(),
            _ => return Ok(()),
        };
        Err(Diagnostic::error("this arc has no GOTO to end it").at(place).help("the file may be cut short").into())
    }

    fn finish(&mut self, path: &mut Path) -> Outcome {
        self.interrupt(path)?;
        self.no_open_arc()?;
        let lacking = match self.rules.closing {
            _ if self.tangent.is_some() && !self.closed => Some("the arc that its last INDIRV begins"),
            Closing::Own => self.habits.lacking(),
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

/// Empty fields at the end are passed over.
pub fn numbers_of(command: &Command) -> Outcome<Vec<f64>> {
    let end = command.parameters.iter().rposition(|field| field.word() != Some("")).map_or(0, |last| last + 1);
    let fields = &command.parameters[..end];
    match fields.iter().find(|field| field.number().is_none()) {
        None if end > 0 => Ok(fields.iter().filter_map(Parameter::number).collect()),
        Some(Parameter::Word(name)) if name.starts_with(|c: char| c.is_ascii_alphabetic()) && end == 1 => {
            vetting::not_in_a_cl_file(&format!("a name such as {name}"))
        }
        Some(Parameter::Word(field) | Parameter::Text(field)) if !field.is_empty() => refuse(
            format!("`{field}` is not a number"),
            format!("{} takes numbers with commas between them", command.major),
        ),
        _ => refuse(format!("a number is missing from this {}", command.major), "the line may be cut short"),
    }
}

fn vector_of(command: &Command) -> Outcome<Vec3> {
    let numbers = <[f64; 3]>::try_from(numbers_of(command)?);
    numbers.map(Vec3::from).or_else(|_| refuse(format!("{} takes three numbers", command.major), "they are i,j,k"))
}

fn go_delta(numbers: &[f64], path: &mut Path) -> Outcome {
    let Some(Pose { tip, axis }) = path.last() else {
        return refuse("GODLTA moves from where the tool is, and that is not known", "put a FROM or a GOTO before it");
    };
    match *numbers {
        [along] => path.goto(Pose { tip: tip + axis * along, axis }),
        [x, y, z] => path.goto(Pose { tip: tip + Vec3::new(x, y, z), axis }),
        _ => refuse("GODLTA takes one number or three", "they are a distance along the tool axis, or x,y,z"),
    }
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
