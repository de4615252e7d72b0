//! SPHERE, CYLNDR, CONE, TORUS, QADRIC, the conics, RLDSRF and MESH.

use super::row::{Context, Defined, Row, surface};
use crate::apt::form::{Match, match_form, whole_number};
use crate::diag::Diagnostic;
use crate::geom::surface::{Cone, Cylinder, FarEdge, Grid, Plane, Quadric, Rail, Ruled, Sphere, Torus};
use crate::geom::{Vec2, Vec3, across, sin_cos, unit};

pub const SPHERE: &[Row] = &[
    ("xyz,radius", |f, _| surface(Sphere::new(f.xyz(0), f.number(1)))),
    ("CENTER,xyz,RADIUS,radius", |f, _| surface(Sphere::new(f.xyz(0), f.number(1)))),
    ("CENTER,point,point", |f, _| surface(Sphere::new(f.xyz(0), (f.xyz(1) - f.xyz(0)).norm()))),
    ("CENTER,point,TANTO,plane", |f, _| surface(Sphere::new(f.xyz(0), f.plane(1).distance(f.xyz(0)).abs()))),
    ("point,point,point,point", |f, _| {
        let bisector =
            |n: usize| Plane::through((f.xyz(n) - f.xyz(0)) / 2.0, unit(f.xyz(n) - f.xyz(0)).unwrap_or_default());
        let radial =
            Plane::meet([1, 2, 3].map(bisector)).ok_or("the four points lie in a plane, so they fix no sphere")?;
        surface(Sphere::new(f.xyz(0) + radial, radial.norm()))
    }),
];

pub const CYLNDR: &[Row] = &[("xyz,ijk,radius", |f, _| surface(Cylinder::new(f.xyz(0), f.xyz(1), f.number(2))))];

pub const CONE: &[Row] = &[("xyz,ijk,half angle", |f, _| {
    let angle = f.number(2);
    surface(Cone::new(f.xyz(0), f.xyz(1), if (0.0..90.0).contains(&angle) { sin_cos(angle).1 } else { 0.0 }))
})];

pub const TORUS: &[Row] = &[
    ("xyz,ijk,ring radius,tube radius", |f, _| surface(Torus::new(f.xyz(0), f.xyz(1), f.number(2), f.number(3)))),
    ("xyz,ring radius,tube radius", |f, _| surface(Torus::new(f.xyz(0), Vec3::z(), f.number(1), f.number(2)))),
];

pub const QADRIC: &[Row] =
    &[("xx,yy,zz,yz,zx,xy,x,y,z,constant", |f, _| surface(Quadric::new(Vec3::zeros(), f.numbers(0))))];

pub const ELLIPS: &[Row] = &[("CENTER,xyz,semi-major,semi-minor,angle", |f, _| central_conic(f, 1.0))];

pub const HYPERB: &[Row] = &[("CENTER,xyz,half transverse,half conjugate,angle", |f, _| central_conic(f, -1.0))];

pub const GCONIC: &[Row] = &[
    ("xx,xy,yy,x,y,constant", |f, _| surface(Quadric::conic(Vec2::zeros(), f.numbers(0)))),
    // y = p x + q ± √(r x² + s x + t), or the same with x and y exchanged.
    ("p,q,r,s,t,FUNOFY?", |f, _| {
        let [p, q, r, s, t] = f.numbers(0);
        let [xx, xy, yy, x, y, constant] = [p * p - r, -2.0 * p, 1.0, 2.0 * p * q - s, -2.0 * q, q * q - t];
        surface(Quadric::conic(
            Vec2::zeros(),
            if f.argument(5).is_some() { [yy, xy, xx, y, x, constant] } else { [xx, xy, yy, x, y, constant] },
        ))
    }),
];

pub const LCONIC: &[Row] = &[
    ("5PT,five points…", |f, _| lofted(f, 5, 0)),
    ("4PT1SL,a point and its slope then three points…", |f, _| lofted(f, 4, 1)),
    ("3PT2SL,two points each with its slope then a point…", |f, _| lofted(f, 3, 2)),
];

pub const RLDSRF: &[Row] = &[
    ("surface,point,point,point,surface,point,point,point", |f, _| between_rails(f)),
    ("surface,point,point,vector,surface,point,point,vector", |f, _| between_rails(f)),
    ("surface,point,point,point,surface,point,point,vector", |f, _| between_rails(f)),
    ("surface,point,point,vector,surface,point,point,point", |f, _| between_rails(f)),
    ("surface,point,point,point,point", |f, _| surface(Ruled::new(rail(f, 0)?, FarEdge::Apex(f.xyz(4))))),
    ("surface,point,point,vector,point", |f, _| surface(Ruled::new(rail(f, 0)?, FarEdge::Apex(f.xyz(4))))),
];

pub const MESH: &[Row] = &[
    ("rows,columns,points or patterns row by row…", grid),
    // The evaluator reads the file of a correct `MESH/'file'`, so only mistakes get here.
    ("'file.stl'…", |_, _| {
        Err(Diagnostic::error("MESH takes the name of an STL file alone, or a grid of points")
            .help("write MESH/'die.stl', with the quotes, or MESH/rows,columns,points…"))
    }),
];

/// A mesh through a grid of points. Each point is a name, x,y,z, or one of a pattern's.
fn grid(found: &Match, _: &Context) -> Defined {
    let count = |n: usize, what: &str| {
        whole_number(found.number(n), what, 2..=Grid::MOST_POINTS as u32 / 2)
            .map_err(|error| error.at(found.argument(n).map(|item| item.span).unwrap_or_default()))
    };
    let (rows, columns) = (count(0, "the number of rows")? as usize, count(1, "the number of columns")? as usize);
    let (mut rest, mut points) = (found.rest, vec![]);
    while let Some(first) = rest.first() {
        if let Some(point) = match_form("xyz,…", rest) {
            points.push(point.xyz(0));
            rest = point.rest;
        } else {
            let pattern = match_form("pattern,…", rest).ok_or_else(|| {
                let error = format!("expected point {} of the mesh here", points.len() + 1);
                Diagnostic::error(error).at(first.span).help("a point is a name, x,y,z, or one of a pattern's")
            })?;
            points.extend_from_slice(&pattern.pattern(0));
            rest = pattern.rest;
        }
        if points.len() > Grid::MOST_POINTS {
            return Err(format!("a mesh can have {} points at most", Grid::MOST_POINTS).into());
        }
    }
    if points.len() != rows * columns {
        let error = format!("{rows} rows of {columns} take {} points, and there are {}", rows * columns, points.len());
        return Err(Diagnostic::error(error).help("give the number of rows, the number in each, and then every point"));
    }
    surface(Grid::new(points, columns))
}

/// u²/a² ± v²/b² = 1, along axes rotated by the angle.
fn central_conic(found: &Match, sign: f64) -> Defined {
    let ([a, b], (sin, cos)) = (found.numbers(1), sin_cos(found.number(3)));
    if a <= 0.0 || b <= 0.0 {
        return Err("both half axes must be more than zero".into());
    }
    let (first, second) = (1.0 / (a * a), sign / (b * b));
    let square = [
        first * cos * cos + second * sin * sin,
        2.0 * (first - second) * sin * cos,
        first * sin * sin + second * cos * cos,
    ];
    surface(Quadric::conic(found.xy(0), [square[0], square[1], square[2], 0.0, 0.0, -1.0]))
}

/// A lofting conic through `points` points, each a symbol or x,y, the first `slopes` of them followed by a slope.
fn lofted(found: &Match, points: usize, slopes: usize) -> Defined {
    let wrong = || {
        Diagnostic::error(format!(
            "this form takes {points} points, each a name or x,y, and a slope after each of the first {slopes}"
        ))
    };
    let (mut rest, mut conditions) = (found.rest, vec![]);
    for n in 0..points {
        let named = match_form("point,…", rest).map(|point| (point.xy(0), point.rest));
        let (point, after) = named
            .or_else(|| match_form("x,y,…", rest).map(|point| (point.numbers(0).into(), point.rest)))
            .ok_or_else(wrong)?;
        let slope = if n < slopes { Some(match_form("slope,…", after).ok_or_else(wrong)?) } else { None };
        conditions.push((point, slope.as_ref().map(|slope| Vec2::new(1.0, slope.number(0)))));
        rest = slope.map_or(after, |slope| slope.rest);
    }
    if rest.is_empty() { surface(Quadric::conic_through(&conditions)) } else { Err(wrong()) }
}

fn between_rails(found: &Match) -> Defined {
    surface(Ruled::new(rail(found, 0)?, FarEdge::Rail(rail(found, 4)?)))
}

/// From item `n` on: a surface, two end points, and a vector or a point on the side where the rail is.
fn rail(found: &Match, n: usize) -> Result<Rail, Diagnostic> {
    let (start, end, third) = (found.xyz(n + 1), found.xyz(n + 2), found.xyz(n + 3));
    let is_point = found.argument(n + 3).and_then(|item| item.value.as_ref()?.point()).is_some();
    let direction = if is_point { across(third - start, unit(end - start).unwrap_or_default()) } else { third };
    Rail::new(found.surface(n), start, end, direction)
        .map_err(|why| Diagnostic::error(why).at(found.argument(n).map(|item| item.span).unwrap_or_default()))
}
