//! Running the statements, to collect the program's cuts and symbols.

use super::curve::{Curve, angle_round};
use super::define::Symbols;
use super::program::{Cut, Program, Step, coincidence};
use super::syntax::{self, Statement, Symbol, SyntaxError, ToolSide};
use crate::diag::{Diagnostic, Failed, Log, Span};
use crate::geom::{Vec2, shown};
use crate::text::Rounded;

/// Inches, as in the memo's example.
const DEFAULT_TOLERANCE: f64 = 0.0005;
const FINEST_TOLERANCE: f64 = 0.000_001;
const MOST_CUTS: usize = 50_000;

/// Whatever is wrong goes to the log.
pub fn interpret(text: &str, log: &mut Log) -> (Program, Symbols) {
    let mut interpreter = Interpreter { at: Some(Vec2::zeros()), tolerance: DEFAULT_TOLERANCE, ..Default::default() };
    interpreter.read(text, log);
    (interpreter.program, interpreter.symbols)
}

#[derive(Default)]
struct Interpreter {
    program: Program,
    symbols: Symbols,
    /// Where the last cut was programmed to, unless that could not be worked out.
    at: Option<Vec2>,
    height: f64,
    side: Option<ToolSide>,
    radius: Option<f64>,
    tolerance: f64,
}

impl Interpreter {
    fn read(&mut self, text: &str, log: &mut Log) {
        let (mut lines, mut last) = (syntax::lines(text), Span::default());
        while let Some((line, span)) = lines.next() {
            last = span;
            match syntax::statement(line, span) {
                Ok(Statement::End) => {
                    if let Some((_, unread)) = lines.next() {
                        log.report(Diagnostic::warning("nothing after END is read").at(unread));
                    }
                    self.program.after.push((span, Step::End));
                    return;
                }
                Ok(statement) => {
                    if let Err(Failed::With(error)) = self.run(statement, span) {
                        log.report(error.at(span));
                    }
                }
                Err(SyntaxError(error, defined)) => {
                    log.report(error);
                    self.skip_line(defined);
                }
            }
            if self.program.cuts.len() > MOST_CUTS {
                log.report(Diagnostic::error(format!("a program has at most {MOST_CUTS} cuts")).at(span));
                return;
            }
        }
        log.report(Diagnostic::error("the program has no END").at(last).help("if none of it is missing, put END last"));
    }

    /// Keeps a line that could not be read from causing errors on later ones.
    fn skip_line(&mut self, defined: Option<Symbol>) {
        match defined {
            Some(symbol) => self.symbols.poison(symbol),
            None => {
                (self.at, self.radius, self.side) =
                    (None, self.radius.or(Some(0.0)), self.side.or(Some(ToolSide::Left)))
            }
        }
    }

    fn run(&mut self, statement: Statement, span: Span) -> Result<(), Failed> {
        let refuse = |message: &str, help: &str| Err(Diagnostic::error(message).help(help).into());
        match statement {
            Statement::Define(symbol, definition) => self.symbols.define(symbol, definition)?,
            Statement::Side(side) => self.side = Some(side),
            Statement::ToolRadius(radius) => {
                self.radius = Some(radius.abs());
                if radius < 0.0 {
                    return refuse("the tool's radius cannot be negative", "RIGHT and LEFT give its side");
                }
            }
            Statement::Tolerance(tolerance) if tolerance < FINEST_TOLERANCE => {
                return refuse(&format!("the tolerance must be at least {FINEST_TOLERANCE}"), "0.0005 is usual");
            }
            Statement::Tolerance(tolerance) => self.tolerance = tolerance,
            Statement::Plunge(distance) | Statement::Raise(distance) if distance < 0.0 => {
                return refuse("this distance cannot be negative", "PLUNGE goes down by it, and RAISE goes up");
            }
            Statement::Plunge(distance) if distance > 0.0 => {
                let height = self.move_z(-distance);
                self.program.after.push((span, Step::Plunge(height)));
            }
            Statement::Raise(distance) if distance > 0.0 => {
                let height = self.move_z(distance);
                self.program.after.push((span, Step::Raise(height)));
            }
            Statement::Plunge(_) | Statement::Raise(_) | Statement::End => {}
            Statement::Stop => self.program.after.push((span, Step::Stop)),
            Statement::Straight { feed, to } => self.cut(feed, None, to, span)?,
            Statement::Arc { feed, circle, clockwise, to } => self.cut(feed, Some((circle, clockwise)), to, span)?,
        }
        Ok(())
    }

    /// Changes the height and returns it. It is rounded, so that a PLUNGE and an equal RAISE cancel exactly.
    fn move_z(&mut self, distance: f64) -> f64 {
        self.height = ((self.height + distance) * 1e10).round() / 1e10;
        self.height
    }

    /// The cutter's radius, signed as in [`Cut::offset`]. A missing setting is reported once, and then assumed.
    fn offset(&mut self) -> Result<f64, Diagnostic> {
        let (radius, side) = (self.radius, self.side);
        match (radius, side) {
            (None, _) => {
                self.radius = Some(0.0);
                Err(Diagnostic::error("no TOOL RADIUS comes before this cut")
                    .help("give it, as in TOOL RADIUS = 0.5; with 0, the cutter's centre follows the cuts"))
            }
            (Some(0.0), _) => Ok(0.0),
            (Some(_), None) => {
                self.side = Some(ToolSide::Left);
                Err(Diagnostic::error("neither RIGHT nor LEFT comes before this cut")
                    .help("say which side of the cut the tool is on, as seen along its motion"))
            }
            (Some(radius), Some(side)) => Ok(if side == ToolSide::Left { radius } else { -radius }),
        }
    }

    fn cut(&mut self, feed: f64, round: Option<(Symbol, bool)>, target: Symbol, span: Span) -> Result<(), Failed> {
        let from = self.at.take();
        let to = self.symbols.point(target)?;
        self.at = Some(to);
        if feed <= 0.0 {
            return Err(Diagnostic::error("the feed must be more than 0").help("it is in inches a minute").into());
        }
        let (offset, from) = (self.offset()?, from.ok_or(Failed::Logged)?);
        let curve = match round {
            Some((circle, clockwise)) => self.arc(circle, clockwise, from, target)?,
            None if (to - from).norm() <= coincidence(self.tolerance) => {
                self.at = Some(from);
                self.program.after.push((span, Step::Feed(feed)));
                return Ok(());
            }
            None => Curve::Line { from: self.program.cuts.last().map_or(from, |last| last.curve.point(1.0)), to },
        };
        // An arc must start on its circle, so the line before it is made to end there.
        if let Some(Cut { curve: Curve::Line { to, .. }, .. }) = self.program.cuts.last_mut() {
            *to = curve.point(0.0);
        }
        let (height, tolerance, before) = (self.height, self.tolerance, std::mem::take(&mut self.program.after));
        self.program.cuts.push(Cut { curve, ends: [from, to], height, feed, offset, tolerance, span, before });
        Ok(())
    }

    /// An arc that ends where it starts is a whole turn.
    fn arc(&mut self, name: Symbol, clockwise: bool, from: Vec2, target: Symbol) -> Result<Curve, Failed> {
        let (circle, to) = (self.symbols.circle(name)?, self.symbols.point(target)?);
        let radial = |point: Vec2, what: String, help: &str| {
            let miss = ((point - circle.centre).norm() - circle.radius).abs();
            (point - circle.centre).try_normalize(0.0).filter(|_| miss <= self.tolerance).ok_or_else(|| {
                let message =
                    format!("{what} {}, which is {} off {name}", shown(point.push(self.height)), Rounded(miss, 7));
                Diagnostic::error(message).help(format!("{help}; TOLERANCE allows {}", self.tolerance))
            })
        };
        let first = radial(from, "this cut starts at".into(), "cut to a point of the circle first")?;
        let last = radial(to, format!("{target} is at"), "define it as a point of the circle");
        self.at = self.at.filter(|_| last.is_ok());
        let (last, sign) = (last.map_err(|error| error.at(target.span))?, if clockwise { -1.0 } else { 1.0 });
        let whole = (last - first).norm() * circle.radius <= coincidence(self.tolerance);
        Ok(Curve::Arc {
            circle,
            radial: first,
            sweep: if whole { 360.0 * sign } else { angle_round(first, last, sign) },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_carries_the_side_the_height_and_the_steps_before_it() {
        let mut log = Log::default();
        let (program, _) =
            interpret("p1 = 3, 4\nRIGHT\nTOOL RADIUS = 0.25\nPLUNGE 0.3\nRAISE 0.1\n7.5, p1\nEND", &mut log);
        let [cut] = &program.cuts[..] else { panic!("{:?}", log.diagnostics()) };
        assert_eq!((cut.curve.length(), cut.offset, cut.height, cut.feed), (5.0, -0.25, -0.2, 7.5));
        assert_eq!(cut.before.iter().map(|step| step.1).collect::<Vec<_>>(), [Step::Plunge(-0.3), Step::Raise(-0.2)]);
    }
}
