//! Random cutters and surfaces, each as APT defines it and as an equation. They are a few units in size.

use super::gauge::{Distance, Mill, implicit};
use cltape::geom::Vec3;
use std::rc::Rc;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    /// To four decimals of the range, so that a failing program can be read.
    pub fn within(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((z ^ (z >> 31)) % 10_000) as f64 / 1e4
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.within(0.0, choices.len() as f64) as usize]
    }
}

pub fn list(numbers: &[f64]) -> String {
    let text = |number: &f64| format!("{number:.14}").trim_end_matches('0').trim_end_matches('.').to_owned();
    numbers.iter().map(text).collect::<Vec<_>>().join(",")
}

#[derive(Clone)]
pub struct Shape {
    pub definition: String,
    pub distance: Distance,
}

fn exact(word: &str, numbers: &[f64], distance: impl Fn(Vec3) -> f64 + 'static) -> Shape {
    Shape { definition: format!("{word}{}", list(numbers)), distance: Rc::new(distance) }
}

fn height_field(definition: String, height: impl Fn(f64, f64) -> f64 + 'static) -> Shape {
    Shape { definition, distance: implicit(move |p| p.z - height(p.x, p.y)) }
}

impl Shape {
    /// With the cutter on its other side.
    pub fn hollow(self) -> Shape {
        Shape { distance: Rc::new(move |point| -(self.distance)(point)), definition: self.definition }
    }
}

pub fn plane(normal: Vec3, offset: f64) -> Shape {
    let normal = normal.normalize();
    exact("PLANE/", &[normal.x, normal.y, normal.z, offset], move |p| normal.dot(&p) - offset)
}

pub fn sphere(centre: Vec3, radius: f64) -> Shape {
    exact("SPHERE/", &[centre.x, centre.y, centre.z, radius], move |p| (p - centre).norm() - radius)
}

pub fn cylinder(on: Vec3, axis: Vec3, radius: f64) -> Shape {
    let numbers = [on.x, on.y, on.z, axis.x, axis.y, axis.z, radius];
    exact("CYLNDR/", &numbers, move |p| (p - on).cross(&axis).norm() / axis.norm() - radius)
}

pub fn cone(vertex: Vec3, axis: Vec3, degrees: f64) -> Shape {
    exact("CONE/", &[vertex.x, vertex.y, vertex.z, axis.x, axis.y, axis.z, degrees], move |p| {
        let off = (p - vertex).cross(&axis).norm().atan2((p - vertex).dot(&axis)) - degrees.to_radians();
        (p - vertex).norm() * off.min(std::f64::consts::FRAC_PI_2).sin()
    })
}

fn torus(z: f64, ring: f64, tube: f64) -> Shape {
    exact("TORUS/", &[0.0, 0.0, z, ring, tube], move |p| (p.xy().norm() - ring).hypot(p.z - z) - tube)
}

fn quadric(c: [f64; 10]) -> Shape {
    let terms = |p: Vec3| [p.x * p.x, p.y * p.y, p.z * p.z, p.y * p.z, p.z * p.x, p.x * p.y, p.x, p.y, p.z, 1.0];
    let distance = implicit(move |p| terms(p).iter().zip(c).map(|(term, c)| term * c).sum());
    Shape { definition: format!("QADRIC/{}", list(&c)), distance }
}

/// A TABCYL's points, with their slopes, and its height. They lie in a line, so that the spans' cubics add up to a graph.
fn waves(random: &mut Random) -> (String, impl Fn(f64) -> f64 + use<>) {
    let slopes: Vec<f64> = (0..9).map(|_| random.within(-0.35, 0.35)).collect();
    let points: Vec<f64> = (0..9).flat_map(|n| [1.5 * n as f64 - 6.0, 0.0, slopes[n]]).collect();
    let height = move |u: f64| {
        let n = ((u / 1.5 + 4.0) as usize).min(7);
        let t = u / 1.5 + 4.0 - n as f64;
        1.5 * (slopes[n] * (t.powi(3) - 2.0 * t * t + t) + slopes[n + 1] * (t.powi(3) - t * t))
    };
    (list(&points), height)
}

pub const FLOORS: u64 = 14;

/// Surfaces that can be cut from above, within 2 of the Z axis, where they are below Z = 1.5.
pub fn floor(kind: u64, random: &mut Random) -> Shape {
    let (radius, level) = (random.within(3.5, 6.0), Vec3::new(1.0, random.within(-2.0, 2.0), random.within(-0.1, 0.1)));
    let (a, b) = (random.within(0.03, 0.15), random.within(0.03, 0.15));
    match kind % FLOORS {
        0 => sphere(-Vec3::z() * radius, radius),
        1 => sphere(Vec3::z() * radius, radius).hollow(),
        2 => cylinder(-Vec3::z() * radius, level, radius),
        3 => cylinder(Vec3::z() * radius, level, radius).hollow(),
        4 => cone(Vec3::zeros(), Vec3::new(a, b, -1.0), random.within(50.0, 80.0)),
        5 => cone(Vec3::zeros(), Vec3::new(a / 2.0, b / 2.0, 1.0), random.within(65.0, 80.0)).hollow(),
        6 => torus(-3.0, random.within(0.5, 2.0), 3.2),
        7 => quadric([a, b, 0.3, 0.0, 0.02, 0.03, 0.0, 0.0, 1.5, 0.0]),
        8 => quadric([a, -b, 0.0, 0.0, 0.0, 0.1, 0.0, 0.0, 1.0, 0.0]),
        9 => quadric([-a, -b, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0]),
        10 => {
            let (points, height) = waves(random);
            height_field(format!("TABCYL/NOX,PTSLOP,{points}"), move |_, y| height(y))
        }
        // Rulings join an arc at Y = -4 to a sloping line at Y = 4.
        11 => height_field(
            format!(
                "RLDSRF/(CYLNDR/0,0,-7,0,1,0,7.5),(POINT/-4,-4,-2),(POINT/4,-4,-2),(VECTOR/0,0,1),\
                 (PLANE/{},0,1,0),(POINT/-4,4,-2),(POINT/4,4,-2),(VECTOR/0,0,1)",
                list(&[a])
            ),
            move |x, y| ((56.25 - x * x).sqrt() - 7.0) * (4.0 - y) / 8.0 - a * x * (4.0 + y) / 8.0,
        ),
        // With a last row of 0.75 each section is a parabola, half as high as its tangents' meeting.
        12 => {
            let row = |terms: [f64; 3]| list(&terms) + ",0,0,0,0,0";
            let (half, peak) = ([3.5, 10.0 * a, 0.0], [1.5, 20.0 * b, -15.0 * b]);
            let rows = [half, peak, half, peak.map(|t| -t), half.map(|t| -t), [0.0; 3], [0.75, 0.0, 0.0]].map(row);
            height_field(format!("POLCON/CANON,1,{}0,-4,8,{}", "0,".repeat(12), rows.join(",")), move |x, y| {
                let at = |terms: [f64; 3]| terms[0] + (x + 4.0) / 8.0 * (terms[1] + (x + 4.0) / 8.0 * terms[2]);
                at(peak) / 2.0 * (1.0 - (y / at(half)).powi(2))
            })
        }
        _ => plane(Vec3::new(2.0 * a, -2.0 * b, 1.0), 0.0),
    }
}

pub const WALLS: u64 = 11;

/// Surfaces that cross the floors near the X axis, from X = -1.2 to 1.2. The cutter is on the side towards -Y.
pub fn wall(kind: u64, random: &mut Random) -> Shape {
    let (radius, a, b) = (random.within(2.8, 5.0), random.within(-0.2, 0.2), random.within(-0.2, 0.2));
    let (behind, leaning) = (Vec3::y() * radius, Vec3::new(a, b, 1.0));
    match kind % WALLS {
        0 => cylinder(behind, Vec3::z(), radius),
        1 => cylinder(behind, leaning, radius),
        2 => cylinder(-behind, leaning, radius).hollow(),
        3 => sphere(behind + Vec3::z() * (5.0 * a), radius),
        4 => cone(behind + Vec3::z() * (radius * 3.0), -Vec3::z(), 18.4),
        5 => cone(-behind - Vec3::z() * (radius * 3.0), Vec3::z(), 18.4).hollow(),
        6 => {
            let (sin, cos) = (100.0 * a).to_radians().sin_cos();
            let inside = move |x: f64, y: f64| ((x * cos + y * sin) / radius).hypot((y * cos - x * sin) / 2.0);
            Shape {
                definition: format!("ELLIPS/CENTER,0,2,0,{}", list(&[radius, 2.0, 100.0 * a])),
                distance: implicit(move |p| inside(p.x, p.y - 2.0) - 1.0),
            }
        }
        7 => quadric([0.2, 0.2, -0.1 + a / 4.0, b / 4.0, 0.0, 0.0, 0.0, -1.2, 0.0, 0.0]),
        8 => {
            let (points, height) = waves(random);
            Shape { definition: format!("TABCYL/NOZ,PTSLOP,{points}"), distance: implicit(move |p| height(p.x) - p.y) }
        }
        // Rulings join an arc at Z = -2 to a line at Z = 3.
        9 => Shape {
            definition: format!(
                "RLDSRF/(CIRCLE/0,6,6),(POINT/-4,2,-2),(POINT/4,2,-2),(VECTOR/0,-1,0),\
                 (PLANE/{},1,0,0.4),(POINT/-4,2,3),(POINT/4,2,3),(VECTOR/0,-1,0)",
                list(&[a])
            ),
            distance: implicit(move |p| {
                ((6.0 - (36.0 - p.x * p.x).sqrt()) * (3.0 - p.z) + (0.4 - a * p.x) * (p.z + 2.0)) / 5.0 - p.y
            }),
        },
        _ => plane(Vec3::new(a, -1.0, b), 0.0),
    }
}

pub const MILLS: u64 = 6;

/// Flat, ball, bull, tapered ball, pointed, and with all seven dimensions.
pub fn mill(kind: u64, random: &mut Random) -> Mill {
    let (radius, share) = (random.within(0.1, 0.4), random.within(0.1, 0.8));
    let flat = Mill { corner: 0.0, out: radius, end_angle: 0.0, flank_angle: 0.0, height: random.within(0.8, 1.5) };
    let (ball, bull) = (
        Mill { corner: radius, out: 0.0, ..flat },
        Mill { corner: radius * share, out: radius * (1.0 - share), ..flat },
    );
    match kind % MILLS {
        0 => flat,
        1 => ball,
        2 => bull,
        3 => Mill { flank_angle: random.within(2.0, 12.0), ..ball },
        4 => Mill { end_angle: random.within(10.0, 45.0), ..flat },
        _ => Mill { end_angle: random.within(3.0, 25.0), flank_angle: random.within(2.0, 12.0), ..bull },
    }
}
