//! POINT

use super::{Context, Made, Row, pick, polar, tabcyl};
use crate::apt::form::{Found, whole};
use crate::apt::value::Value;
use crate::geom::Vec2;
use crate::geom::surface::{Plane, Quadric};
use crate::text::Rounded;

pub const FORMS: &[Row] = &[
    ("x,y,z", |f, _| Ok(Value::Point(f.numbers(0).into()))),
    ("x,y", |f, c| lifted(c, f.numbers(0).into())),
    ("INTOF,line,line", |f, c| lifted(c, f.line(0).meet(&f.line(1)).ok_or("the lines are parallel, and never meet")?)),
    ("side,INTOF,line,circle", |f, c| line_and_circle(f, c, 1, 2)),
    ("side,INTOF,circle,line", |f, c| line_and_circle(f, c, 2, 1)),
    ("side,INTOF,circle,circle", |f, c| {
        lifted(c, pick(f, 0, f.circle(1).meet(&f.circle(2)).ok_or("the circles do not meet")?)?)
    }),
    ("side,INTOF,line,conic", |f, c| {
        let meetings = f.surface(2).as_a::<Quadric>().and_then(|conic| conic.meet_line(&f.line(1)));
        lifted(c, pick(f, 0, meetings.ok_or("the line misses the conic")?)?)
    }),
    ("INTOF,line,tabcyl,point", |f, c| {
        let line = f.line(0);
        lifted(
            c,
            tabcyl::nearest_place(f, 1, f.xy(2), |point, _| line.distance(point))?
                .ok_or("the line misses the TABCYL")?
                .0,
        )
    }),
    ("INTOF,plane,plane,plane", |f, _| {
        Ok(Value::Point(Plane::meet([0, 1, 2].map(|n| f.plane(n))).ok_or("the planes have no one point in common")?))
    }),
    ("circle,ATANGL,angle", |f, c| lifted(c, f.circle(0).point(f.number(1)))),
    ("CENTER,circle", |f, c| lifted(c, f.circle(0).centre)),
    ("RTHETA,view,radius,angle", |f, _| Ok(Value::Point(polar(f.word(0), f.number(1), f.number(2))))),
    ("THETAR,view,angle,radius", |f, _| Ok(Value::Point(polar(f.word(0), f.number(2), f.number(1))))),
    ("pattern,n", |f, _| {
        let points = f.pattern(0);
        Ok(Value::Point(points[whole(f.number(1), "the point's number", 1..=points.len() as u32)? as usize - 1]))
    }),
    ("point", |f, _| Ok(Value::Point(f.xyz(0)))),
];

fn lifted(context: &Context, point: Vec2) -> Made {
    Ok(Value::Point(context.lift(point)))
}

fn line_and_circle(found: &Found, context: &Context, line: usize, circle: usize) -> Made {
    let (line, circle) = (found.line(line), found.circle(circle));
    let miss =
        || format!("the line misses the circle by {}", Rounded(line.distance(circle.centre).abs() - circle.radius, 6));
    lifted(context, pick(found, 0, line.meet_circle(&circle).ok_or_else(miss)?)?)
}
