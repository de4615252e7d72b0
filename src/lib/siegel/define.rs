//! Points, lines and circles, by the memo's conventions.
//!
//! A line's positive direction is that of increasing X, or of increasing Y if it is parallel to Y. A circle's is clockwise.

use super::syntax::{Crossing, Definition, LARGEST, Symbol, Tangency};
use crate::diag::{Diagnostic, Failed, Span};
use crate::geom::flat::{Circle, Line, left_of};
use crate::geom::{PARALLEL, Vec2, shown};
use crate::text::Rounded;
use std::collections::HashMap;

/// The least radius of a circle, in inches.
const LEAST_RADIUS: f64 = 1e-7;
/// An intersection within this angle, in radians, of a circle's leftmost point is at it. That allows for the rounding
/// of numbers typed to seven digits.
const AT_START: f64 = 1e-6;
/// A point within this fraction of a radius from a circle is on it.
const ON_CIRCLE: f64 = 1e-6;

/// A line's normal points to the left of its positive direction.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Point(Vec2),
    Line(Line),
    Circle(Circle),
}

#[derive(Default)]
pub struct Symbols {
    /// A symbol whose definition failed is poisoned: it has no shape.
    entries: HashMap<String, (Span, Option<Shape>)>,
    /// Those that have a shape, in the order of their definitions.
    defined: Vec<(Symbol, Shape)>,
}

fn directed(line: Line) -> Line {
    let along = -left_of(line.normal);
    let forwards = if along.x.abs() > PARALLEL { along.x > 0.0 } else { along.y > 0.0 };
    if forwards { line } else { line.flipped() }
}

/// How a directed line that touches a circle does so. Clockwise motion has the centre on its right.
fn tangency(line: &Line, circle: &Circle) -> Tangency {
    if line.distance(circle.centre) < 0.0 { Tangency::Tangent } else { Tangency::Antitangent }
}

fn word(touch: Tangency) -> &'static str {
    if touch == Tangency::Tangent { "tangent" } else { "antitangent" }
}

/// The distinct lines that touch two circles, of which the first may be a point.
fn common_tangents(first: Circle, second: Circle) -> Vec<Line> {
    let mut lines: Vec<Line> = vec![];
    for (one, other) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
        let signed = |circle: Circle, sign: f64| Circle { radius: circle.radius * sign, ..circle };
        let Some(line) = Line::tangent(&signed(first, one), &signed(second, other)).map(directed) else { continue };
        let same = |known: &Line| {
            (known.normal - line.normal).norm() < 1e-6 && tangency(known, &second) == tangency(&line, &second)
        };
        if !lines.iter().any(same) {
            lines.push(line);
        }
    }
    lines
}

/// The one line that the definition `wanted` describes.
fn only(lines: &[Line], fits: impl Fn(&Line) -> bool, wanted: &str, circle: Circle) -> Result<Shape, Diagnostic> {
    let meaning = "a line that runs towards +X is tangent to the top of a circle, and antitangent to the bottom";
    match lines.iter().filter(|line| fits(line)).collect::<Vec<_>>()[..] {
        [line] => Ok(Shape::Line(*line)),
        [] => Err(Diagnostic::error(format!("no line is {wanted}")).help(meaning)),
        ref both => {
            let at = |line: &Line| shown((circle.centre - line.normal * line.distance(circle.centre)).push(0.0));
            Err(Diagnostic::error(format!("two lines are {wanted}")).help(meaning).help(format!(
                "they touch at {} and {}; define the one that you mean by two points",
                at(both[0]),
                at(both[1])
            )))
        }
    }
}

impl Symbols {
    pub fn defined(&self) -> &[(Symbol, Shape)] {
        &self.defined
    }

    /// Fails without a message if the symbol's own definition has had one.
    fn shape(&self, symbol: Symbol) -> Result<Shape, Failed> {
        let entry = self.entries.get(&symbol.to_string()).ok_or_else(|| {
            Diagnostic::error(format!("{symbol} has not been defined"))
                .at(symbol.span)
                .help("a symbol is defined on a line before the first that uses it")
        })?;
        entry.1.ok_or(Failed::Logged)
    }

    // A symbol's letter fixes its kind, so only a failed definition leaves these without one.
    pub fn point(&self, symbol: Symbol) -> Result<Vec2, Failed> {
        if let Shape::Point(point) = self.shape(symbol)? { Ok(point) } else { Err(Failed::Logged) }
    }

    fn line(&self, symbol: Symbol) -> Result<Line, Failed> {
        if let Shape::Line(line) = self.shape(symbol)? { Ok(line) } else { Err(Failed::Logged) }
    }

    pub fn circle(&self, symbol: Symbol) -> Result<Circle, Failed> {
        if let Shape::Circle(circle) = self.shape(symbol)? { Ok(circle) } else { Err(Failed::Logged) }
    }

    /// Notes a symbol whose definition cannot be read, so that its uses cause no more messages.
    pub fn poison(&mut self, symbol: Symbol) {
        self.entries.entry(symbol.to_string()).or_insert((symbol.span, None));
    }

    pub fn define(&mut self, symbol: Symbol, definition: Definition) -> Result<(), Failed> {
        if let Some(&(before, _)) = self.entries.get(&symbol.to_string()) {
            let error = Diagnostic::error(format!("{symbol} is defined already")).at(symbol.span);
            return Err(error.also(before, "here").help("give this one another number").into());
        }
        let shape = self.construct(definition).and_then(|shape| match shape {
            Shape::Circle(circle) if circle.radius < LEAST_RADIUS => {
                Err(Diagnostic::error(format!("the radius of {symbol} must be more than 0")).into())
            }
            Shape::Point(point) if point.amax() > LARGEST => {
                Err(Diagnostic::error(format!("{symbol} is more than {LARGEST} inches from the origin")).into())
            }
            shape => Ok(shape),
        });
        self.entries.insert(symbol.to_string(), (symbol.span, shape.as_ref().ok().copied()));
        self.defined.push((symbol, shape?));
        Ok(())
    }

    fn construct(&self, definition: Definition) -> Result<Shape, Failed> {
        let error = |message: String| Diagnostic::error(message);
        Ok(match definition {
            Definition::Coordinates(x, y) => Shape::Point(Vec2::new(x, y)),
            Definition::LinesMeet(first, second) => {
                let point = self.line(first)?.meet(&self.line(second)?);
                Shape::Point(point.ok_or_else(|| error(format!("{first} and {second} are parallel")))?)
            }
            Definition::CurvesMeet(crossing, first, second) => {
                let points = in_order(self.shape(first)?, self.shape(second)?);
                let [near, far] = points.ok_or_else(|| error(format!("{first} and {second} do not cross or touch")))?;
                Shape::Point(if crossing == Crossing::Near { near } else { far })
            }
            Definition::Centre(circle) => Shape::Point(self.circle(circle)?.centre),
            Definition::OnCircle(circle, degrees) => Shape::Point(self.circle(circle)?.point(degrees)),
            Definition::Joining(first, second) => {
                let line = Line::joining(self.point(first)?, self.point(second)?);
                Shape::Line(directed(line.ok_or_else(|| error(format!("{first} and {second} are the same point")))?))
            }
            Definition::TangentThrough(through, how, to) => {
                let (point, circle) = (Circle { centre: self.point(through)?, radius: 0.0 }, self.circle(to)?);
                let radial = point.centre - circle.centre;
                let lines = match radial.norm() / circle.radius - 1.0 {
                    beyond if beyond < -ON_CIRCLE => return Err(error(format!("{through} is inside {to}")).into()),
                    beyond if beyond < ON_CIRCLE => vec![directed(Line::through(point.centre, radial.normalize()))],
                    _ => common_tangents(point, circle),
                };
                only(
                    &lines,
                    |line| tangency(line, &circle) == how,
                    &format!("{} to {to} through {through}", word(how)),
                    circle,
                )?
            }
            Definition::TangentToBoth([(one, first), (other, second)]) => {
                let circles = [self.circle(first)?, self.circle(second)?];
                let fits = |line: &Line| circles.map(|circle| tangency(line, &circle)) == [one, other];
                let wanted = format!("{} to {first} and {} to {second}", word(one), word(other));
                only(&common_tangents(circles[0], circles[1]), fits, &wanted, circles[0])?
            }
            Definition::Radius(centre, radius) => Shape::Circle(Circle { centre: self.point(centre)?, radius }),
            Definition::TouchingCircle(centre, how, other) => Shape::Circle(self.touching(centre, how, other)?),
            Definition::TouchingLine(centre, line) => {
                let centre = self.point(centre)?;
                Shape::Circle(Circle { centre, radius: self.line(line)?.distance(centre).abs() })
            }
        })
    }

    /// Two clockwise circles run the same way where one holds the other, and opposite ways where they are apart.
    fn touching(&self, about: Symbol, how: Tangency, to: Symbol) -> Result<Circle, Failed> {
        let (centre, other) = (self.point(about)?, self.circle(to)?);
        let apart = (centre - other.centre).norm();
        let inside = apart < other.radius * (1.0 - ON_CIRCLE);
        let error = match how {
            Tangency::Tangent if !inside => return Ok(Circle { centre, radius: apart + other.radius }),
            Tangency::Antitangent if !inside => return Ok(Circle { centre, radius: apart - other.radius }),
            _ if apart < LEAST_RADIUS => {
                Diagnostic::error(format!("{about} is the centre of {to}, so no circle touches it once"))
            }
            Tangency::Antitangent => {
                Diagnostic::error(format!("{about} is inside {to}, so no circle about it is antitangent"))
                    .help("antitangent circles lie outside each other")
            }
            Tangency::Tangent => {
                let [small, large] = [other.radius - apart, other.radius + apart].map(|radius| Rounded(radius, 8));
                Diagnostic::error(format!("{about} is inside {to}, so two circles about it are tangent")).help(format!(
                    "write `{about}, {small}` for the one within {to}, or `{about}, {large}` for the one round it"
                ))
            }
        };
        Err(error.into())
    }
}

/// Where two curves meet, in the order that the first comes to them from its least X.
fn in_order(first: Shape, second: Shape) -> Option<[Vec2; 2]> {
    let [a, b] = match (first, second) {
        (Shape::Line(line), Shape::Circle(circle)) | (Shape::Circle(circle), Shape::Line(line)) => {
            line.meet_circle(&circle)
        }
        (Shape::Circle(one), Shape::Circle(other)) => one.meet(&other),
        _ => None,
    }?;
    let along = |point: Vec2| match first {
        Shape::Circle(Circle { centre, .. }) => {
            ((point.y - centre.y).atan2(centre.x - point.x) + AT_START).rem_euclid(std::f64::consts::TAU)
        }
        Shape::Line(line) => -left_of(line.normal).dot(&point),
        Shape::Point(_) => 0.0,
    };
    Some(if along(a) <= along(b) { [a, b] } else { [b, a] })
}
