//! Runs the statements, and gathers the cuts as they are programmed: on the work, and not yet offset.

use super::curve::{Curve, angle_round};
use super::define::Symbols;
use super::syntax::{self, Hand, Slip, Statement, Symbol};
use crate::diag::{Diagnostic, Failed, Log, Span};
use crate::geom::{Vec2, shown};
use crate::text::Rounded;

/// Inches, as in the memo's example.
const USUAL_TOLERANCE: f64 = 0.0005;
const FINEST_TOLERANCE: f64 = 0.000_001;
const MOST_CUTS: usize = 50_000;

pub struct Cut {
    pub curve: Curve,
    /// The points that it is programmed from and to, which may be off its circle by the tolerance.
    pub ends: [Vec2; 2],
    pub height: f64,
    pub feed: f64,
    /// The cutter's radius: positive if it is to the left, and negative to the right.
    pub offset: f64,
    pub tolerance: f64,
    pub span: Span,
    /// What is done between the last cut and this one.
    pub before: Vec<(Span, Action)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// To this height.
    Plunge(f64),
    Raise(f64),
    /// From a cut that goes nowhere.
    Feed(f64),
    Stop,
    End,
}

#[derive(Default)]
pub struct Program {
    pub symbols: Symbols,
    pub cuts: Vec<Cut>,
    /// What is done after the last cut.
    pub after: Vec<(Span, Action)>,
    /// Where the last cut was programmed to, unless that could not be worked out.
    at: Option<Vec2>,
    height: f64,
    hand: Option<Hand>,
    radius: Option<f64>,
    tolerance: f64,
}

/// Inches within which two points are one, under a tolerance. A coarse tolerance must not swallow a short cut.
pub fn same_within(tolerance: f64) -> f64 {
    tolerance.min(0.0001)
}

impl Program {
    /// Whatever is wrong goes to the log.
    pub fn read(text: &str, log: &mut Log) -> Program {
        let mut program = Program { at: Some(Vec2::zeros()), tolerance: USUAL_TOLERANCE, ..Program::default() };
        let (mut lines, mut last) = (syntax::lines(text), Span::default());
        while let Some((line, span)) = lines.next() {
            last = span;
            match syntax::statement(line, span) {
                Ok(Statement::End) => {
                    if let Some((_, unread)) = lines.next() {
                        log.report(Diagnostic::warning("nothing after END is read").at(unread));
                    }
                    program.after.push((span, Action::End));
                    return program;
                }
                Ok(statement) => {
                    if let Err(Failed::With(error)) = program.run(statement, span) {
                        log.report(error.at(span));
                    }
                }
                Err(Slip(error, defined)) => {
                    log.report(error);
                    program.pass_over(defined);
                }
            }
            if program.cuts.len() > MOST_CUTS {
                log.report(Diagnostic::error(format!("a program has at most {MOST_CUTS} cuts")).at(span));
                return program;
            }
        }
        log.report(Diagnostic::error("the program has no END").at(last).help("if none of it is missing, put END last"));
        program
    }

    /// Keeps a line that could not be read from drawing messages on later ones.
    fn pass_over(&mut self, defined: Option<Symbol>) {
        match defined {
            Some(symbol) => self.symbols.spoil(symbol),
            None => {
                (self.at, self.radius, self.hand) = (None, self.radius.or(Some(0.0)), self.hand.or(Some(Hand::Left)))
            }
        }
    }

    fn run(&mut self, statement: Statement, span: Span) -> Result<(), Failed> {
        let refuse = |message: &str, help: &str| Err(Diagnostic::error(message).help(help).into());
        match statement {
            Statement::Define(symbol, definition) => self.symbols.define(symbol, definition)?,
            Statement::Side(hand) => self.hand = Some(hand),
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
                let height = self.lift(-distance);
                self.after.push((span, Action::Plunge(height)));
            }
            Statement::Raise(distance) if distance > 0.0 => {
                let height = self.lift(distance);
                self.after.push((span, Action::Raise(height)));
            }
            Statement::Plunge(_) | Statement::Raise(_) | Statement::End => {}
            Statement::Stop => self.after.push((span, Action::Stop)),
            Statement::Straight { feed, to } => self.cut(feed, None, to, span)?,
            Statement::Round { feed, circle, clockwise, to } => self.cut(feed, Some((circle, clockwise)), to, span)?,
        }
        Ok(())
    }

    /// Rounded, so that plunges and raises that cancel come back to the very same height.
    fn lift(&mut self, distance: f64) -> f64 {
        self.height = ((self.height + distance) * 1e10).round() / 1e10;
        self.height
    }

    fn offset(&mut self) -> Result<f64, Diagnostic> {
        let (radius, hand) = (self.radius, self.hand);
        match (radius, hand) {
            (None, _) => {
                self.radius = Some(0.0);
                Err(Diagnostic::error("no TOOL RADIUS comes before this cut")
                    .help("give it, as in TOOL RADIUS = 0.5; with 0, the cutter's centre follows the cuts"))
            }
            (Some(0.0), _) => Ok(0.0),
            (Some(_), None) => {
                self.hand = Some(Hand::Left);
                Err(Diagnostic::error("neither RIGHT nor LEFT comes before this cut")
                    .help("say which side of the cut the tool is on, as seen along its motion"))
            }
            (Some(radius), Some(hand)) => Ok(if hand == Hand::Left { radius } else { -radius }),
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
            None if (to - from).norm() <= same_within(self.tolerance) => {
                self.at = Some(from);
                self.after.push((span, Action::Feed(feed)));
                return Ok(());
            }
            None => Curve::Straight { from: self.cuts.last().map_or(from, |last| last.curve.point(1.0)), to },
        };
        // A line gives way to the arc after it, which must keep to its circle.
        if let Some(Cut { curve: Curve::Straight { to, .. }, .. }) = self.cuts.last_mut() {
            *to = curve.point(0.0);
        }
        let (height, tolerance, before) = (self.height, self.tolerance, std::mem::take(&mut self.after));
        self.cuts.push(Cut { curve, ends: [from, to], height, feed, offset, tolerance, span, before });
        Ok(())
    }

    /// An arc that ends where it starts is a whole turn.
    fn arc(&mut self, name: Symbol, clockwise: bool, from: Vec2, target: Symbol) -> Result<Curve, Failed> {
        let (circle, to) = (self.symbols.circle(name)?, self.symbols.point(target)?);
        let spoke = |point: Vec2, what: String, help: &str| {
            let miss = ((point - circle.centre).norm() - circle.radius).abs();
            (point - circle.centre).try_normalize(0.0).filter(|_| miss <= self.tolerance).ok_or_else(|| {
                let message =
                    format!("{what} {}, which is {} off {name}", shown(point.push(self.height)), Rounded(miss, 7));
                Diagnostic::error(message).help(format!("{help}; TOLERANCE allows {}", self.tolerance))
            })
        };
        let first = spoke(from, "this cut starts at".into(), "cut to a point of the circle first")?;
        let last = spoke(to, format!("{target} is at"), "define it as a point of the circle");
        self.at = self.at.filter(|_| last.is_ok());
        let (last, sign) = (last.map_err(|error| error.at(target.span))?, if clockwise { -1.0 } else { 1.0 });
        let whole = (last - first).norm() * circle.radius <= same_within(self.tolerance);
        Ok(Curve::Round {
            circle,
            spoke: first,
            sweep: if whole { 360.0 * sign } else { angle_round(first, last, sign) },
        })
    }
}
