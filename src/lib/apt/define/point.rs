//! POINT definitions.

use super::modifiers::{pick, polar};
use super::row::{Context, Defined, Row};
use super::tabcyl;
use crate::apt::form::{Match, whole_number};
use crate::apt::value::Value;
use crate::geom::Vec2;
use crate::geom::surface::{Plane, Quadric};
use crate::text::Rounded;

pub const FORMS: &[Row] = &[
    ("x,y,z", |f, _| Ok(Value::Point(f.numbers(0).into()))),
    ("x,y", |f, c| in_plan(c, f.numbers(0).into())),
    ("INTOF,line,line", |f, c| in_plan(c, f.line(0).meet(&f.line(1)).ok_or("the lines are parallel, and never meet")?)),
    ("side,INTOF,line,circle", |f, c| line_and_circle(f, c, 1, 2)),
    ("side,INTOF,circle,line", |f, c| line_and_circle(f, c, 2, 1)),
    ("side,INTOF,circle,circle", |f, c| {
        in_plan(c, pick(f, 0, f.circle(1).meet(&f.circle(2)).ok_or("the circles do not meet")?)?)
    }),
    ("side,INTOF,line,conic", |f, c| {
        let intersections = f.surface(2).as_a::<Quadric>().and_then(|conic| conic.meet_line(&f.line(1)));
        in_plan(c, pick(f, 0, intersections.ok_or("the line misses the conic")?)?)
    }),
    ("INTOF,line,tabcyl,point", |f, c| {
        let line = f.line(0);
        in_plan(
            c,
            tabcyl::nearest_place(f, 1, f.xy(2), |point, _| line.distance(point))?
                .ok_or("the line misses the TABCYL")?
                .0,
        )
    }),
    ("INTOF,plane,plane,plane", |f, _| {
        Ok(Value::Point(Plane::meet([0, 1, 2].map(|n| f.plane(n))).ok_or("the planes have no one point in common")?))
    }),
    ("circle,ATANGL,angle", |f, c| in_plan(c, f.circle(0).point(f.number(1)))),
    ("CENTER,circle", |f, c| in_plan(c, f.circle(0).centre)),
    ("RTHETA,view,radius,angle", |f, _| Ok(Value::Point(polar(f.word(0), f.number(1), f.number(2))))),
    ("THETAR,view,angle,radius", |f, _| Ok(Value::Point(polar(f.word(0), f.number(2), f.number(1))))),
    ("pattern,n", |f, _| {
        let points = f.pattern(0);
        Ok(Value::Point(points[whole_number(f.number(1), "the point's number", 1..=points.len() as u32)? as usize - 1]))
    }),
    ("point", |f, _| Ok(Value::Point(f.xyz(0)))),
];

/// A point that is constructed in X and Y takes its Z from ZSURF.
fn in_plan(context: &Context, point: Vec2) -> Defined {
    Ok(Value::Point(context.on_z_surface(point)))
}

fn line_and_circle(found: &Match, context: &Context, line: usize, circle: usize) -> Defined {
    let (line, circle) = (found.line(line), found.circle(circle));
    let miss =
        || format!("the line misses the circle by {}", Rounded(line.distance(circle.centre).abs() - circle.radius, 6));
    in_plan(context, pick(found, 0, line.meet_circle(&circle).ok_or_else(miss)?)?)
}
