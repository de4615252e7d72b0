//! All along every move, the cutter gouges by no more than INTOL and leaves no more than OUTTOL.
//!
//! The cases are the same on every run. `CLTAPE_TRIALS=20 cargo test motion::tolerance` tries twenty times as many.

mod gauge;
mod shapes;

use crate::support::{Row, pipe, rows};
use cltape::geom::Vec3;
use gauge::Mill;
use nalgebra::Rotation3;
use shapes::{FLOORS, MILLS, Random, Shape, WALLS, cone, cylinder, floor, list, mill, plane, sphere, wall};

/// The gauge's own error, as a share of the band.
const GAUGE_ERROR: f64 = 0.002;
/// A longer cut is measured on this many moves evenly spread, and on as many round its sharpest turn.
const MOST_MOVES: usize = 8;

/// A surface, and how the cutter is to keep to it.
struct Guide {
    shape: Shape,
    tip_on: bool,
    thick: f64,
    intol: f64,
    outtol: f64,
}

impl Guide {
    fn new(shape: Shape, random: &mut Random) -> Guide {
        let (band, share) = (random.pick(&[0.0005, 0.001, 0.004]), random.pick(&[0.0, 0.5, 0.5, 0.8, 1.0]));
        Guide { shape, tip_on: false, thick: 0.0, intol: band * share, outtol: band * (1.0 - share) }
    }

    /// Where in the band the cutter is: from -0.5 at its deepest, to 0.5.
    fn place_in_band(&self, mill: &Mill, tip: Vec3, axis: Vec3, rings: usize) -> f64 {
        let width = self.intol + self.outtol;
        let off_middle = if self.tip_on {
            (self.shape.distance)(tip)
        } else {
            mill.gap(tip, axis, &self.shape.distance, rings) - self.thick - (self.outtol - self.intol) / 2.0
        };
        off_middle / width
    }
}

/// One cut, from the plane `along · p = -reach` to `along · p = reach`.
struct Case {
    mill: Mill,
    part: Guide,
    drive: Guide,
    from: Vec3,
    along: Vec3,
    reach: f64,
    tool_axis: String,
    /// The program has all this scaled, and then shifted.
    scale: f64,
    shift: Vec3,
}

impl Case {
    /// Along a wall, on a floor.
    fn beside(wall: Shape, floor: Shape, mill: Mill, random: &mut Random) -> Case {
        Case {
            mill,
            part: Guide::new(floor, random),
            drive: Guide::new(wall, random),
            from: Vec3::new(-1.2, -1.2, 1.3),
            along: Vec3::x(),
            reach: 1.2,
            tool_axis: "0,0,1".into(),
            scale: 1.0,
            shift: Vec3::zeros(),
        }
    }

    /// Over a floor, with the tip on an upright plane that passes `aside` from the origin.
    fn over(floor: Shape, aside: f64, mill: Mill, random: &mut Random) -> Case {
        let (sin, cos) = random.within(-2.0, 6.3).max(0.0).sin_cos();
        let (along, normal) = (Vec3::new(cos, sin, 0.0), Vec3::new(sin, -cos, 0.0));
        let mut case = Case::beside(plane(normal, aside), floor, mill, random);
        (case.along, case.from, case.drive.tip_on) = (along, normal * aside - along * 1.2 + Vec3::z() * 1.5, true);
        case
    }

    /// Each wall, floor and cutter comes up in turn.
    fn any(n: u64, random: &mut Random) -> Case {
        let (mill, floor) = (mill(n + n / MILLS, random), floor(n / 2, random));
        if n.is_multiple_of(2) {
            Case::over(floor, random.within(-0.8, 0.8), mill, random)
        } else {
            Case::beside(wall(n / 2, random), floor, mill, random)
        }
    }

    fn program(&self) -> String {
        let pair = |of: fn(&Guide) -> f64| list(&[of(&self.part) * self.scale, of(&self.drive) * self.scale]);
        let stop = |guide: &Guide| if guide.tip_on { "ON" } else { "TO" };
        let (s, [x, y, z]) = (self.scale, self.shift.into());
        let along = list(self.along.as_slice());
        let lines = [
            format!("MULTAX\nCUTTER/{}", list(&self.mill.numbers(s))),
            format!("INTOL/{}\nOUTTOL/{}", pair(|guide| guide.intol), pair(|guide| guide.outtol)),
            format!("THICK/{}", pair(|guide| guide.thick)),
            format!("REFSYS/(MATRIX/{})", list(&[s, 0.0, 0.0, x, 0.0, s, 0.0, y, 0.0, 0.0, s, z])),
            format!("PS={}\nDS={}", self.part.shape.definition, self.drive.shape.definition),
            format!("C0=PLANE/{along},-{0}\nC1=PLANE/{along},{0}", self.reach),
            format!("P0=POINT/{}\nREFSYS/NOMORE", list(self.from.as_slice())),
            format!("FROM/P0\nTLAXIS/{}\nINDIRV/{along}", self.tool_axis),
            format!("GO/{},DS,{},PS,ON,C0", stop(&self.drive), stop(&self.part)),
            format!("INDIRV/{along}\nGOFWD/DS,ON,C1\nFINI\n"),
        ];
        lines.join("\n")
    }

    /// The number of moves in the cut, or what is wrong with it.
    fn judge(&self) -> Result<usize, String> {
        let outcome = pipe("apt-translate | apt-calc --strict | cl-print --format csv", self.program());
        if outcome.status != 0 {
            return Err(outcome.messages);
        }
        let path = &rows(&outcome.text())[1..];
        let home = |tip: Vec3| (tip - self.shift) / self.scale;
        let short = self.reach - home(path[path.len() - 1].tip).dot(&self.along);
        if short.abs() > 1e-6 {
            return Err(format!("it stops {short} short"));
        }
        let turn = |n: usize| (path[n].tip - path[n - 1].tip).angle(&(path[n + 1].tip - path[n].tip));
        let sharpest = (1..path.len() - 1).max_by(|&a, &b| turn(a).total_cmp(&turn(b))).unwrap_or(0);
        let chosen = |n: usize| {
            n.is_multiple_of(path.len().div_ceil(MOST_MOVES))
                || n.abs_diff(sharpest) <= MOST_MOVES / 2
                || n + 2 == path.len()
        };
        for pair in (0..path.len() - 1).filter(|&n| chosen(n)).map(|n| &path[n..]) {
            for (tip, axis) in [0.0, 0.15, 0.35, 0.5, 0.65, 0.85, 1.0].map(|t| during(&pair[0], &pair[1], t)) {
                for (name, guide) in [("part", &self.part), ("drive", &self.drive)] {
                    let measure = |rings| guide.place_in_band(&self.mill, home(tip), axis, rings);
                    let place =
                        Some(measure(4)).filter(|&place| place < 0.5 + GAUGE_ERROR).unwrap_or_else(|| measure(40));
                    if place.abs() > 0.5 + GAUGE_ERROR || place.is_nan() {
                        let [at, from, to] = [tip, pair[0].tip, pair[1].tip].map(|tip| list(home(tip).as_slice()));
                        return Err(format!(
                            "{place:.4} bands from the middle of the {name} surface's at {at}, from {from} to {to}"
                        ));
                    }
                }
            }
        }
        Ok(path.len() - 1)
    }
}

/// The tip and the axis, `t` of the way through a move.
fn during(from: &Row, to: &Row, t: f64) -> (Vec3, Vec3) {
    let tip = to.arc.map_or(from.tip.lerp(&to.tip, t), |(centre, normal, sweep)| {
        centre + Rotation3::new(normal * (sweep * t).to_radians()) * (from.tip - centre)
    });
    (tip, from.axis.lerp(&to.axis, t).normalize())
}

#[track_caller]
fn holds(cases: u64, case: impl Fn(u64, &mut Random) -> Case) {
    let trials = std::env::var("CLTAPE_TRIALS").map_or(1, |text| text.parse().unwrap());
    let judge = |n: u64| {
        let case = case(n, &mut Random(n * 1959 + cases));
        case.judge().err().map(|fault| format!("case {n}: {fault}\n{}", case.program()))
    };
    let faults: Vec<String> = (0..cases * trials).filter_map(judge).collect();
    assert!(faults.is_empty(), "{} cases fail\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn over_every_floor_with_every_cutter() {
    holds(FLOORS * MILLS, |n, random| {
        Case::over(floor(n, random), random.within(-0.8, 0.8), mill(n / FLOORS, random), random)
    });
}

#[test]
fn along_every_wall_with_every_cutter() {
    holds(WALLS * MILLS, |n, random| Case::beside(wall(n, random), floor(n, random), mill(n / WALLS, random), random));
}

#[test]
fn with_the_tip_on_a_curved_surface() {
    holds(22, |n, random| {
        let mut case = Case::any(2 * n + 1, random);
        (case.part.tip_on, case.drive.tip_on) = random.pick(&[(true, false), (false, true), (true, true)]);
        case
    });
}

#[test]
fn where_contact_jumps_from_one_side_to_the_other() {
    holds(30, |n, random| {
        let hollow = floor(random.pick(&[1, 3, 5, 9]), random);
        Case::over(hollow, random.pick(&[0.0, 0.0, 1e-7, 1e-5, 1e-3, 0.02]), mill(n, random), random)
    });
}

#[test]
fn over_the_vertex_of_a_cone() {
    holds(30, |n, random| {
        let peak = cone(Vec3::zeros(), -Vec3::z(), random.within(30.0, 80.0));
        let mut case = Case::over(peak, random.pick(&[0.0, 0.0, 1e-7, 1e-4, 0.01, 0.1]), mill(n, random), random);
        case.part.tip_on = n % 5 == 4;
        case
    });
}

/// A tilted plane slices a sliver off a ball or a bar, which it meets at 1 to 6 degrees.
#[test]
fn where_the_surfaces_are_nearly_tangent() {
    holds(18, |n, random| {
        let (radius, tilt) = (random.within(15.0, 40.0), random.within(0.02, 0.1));
        let centre = -Vec3::z() * radius;
        let round =
            if n % 2 == 0 { sphere(centre, radius) } else { cylinder(centre, Vec3::new(0.1, 0.0, 0.0), radius) };
        let slice = plane(Vec3::new(0.001, -tilt, 1.0), 0.0);
        let mut case = Case::beside(slice, round, mill(n / 2, random), random);
        (case.from, case.reach) = (Vec3::new(-0.2, 0.1, 0.5), 0.2);
        case
    });
}

#[test]
fn with_stock_left_or_taken() {
    holds(28, |n, random| {
        let mut case = Case::any(n, random);
        let least = -0.9 * case.mill.corner.min(0.05);
        (case.part.thick, case.drive.thick) = (random.within(least, 0.1), random.within(least, 0.1));
        case
    });
}

#[test]
fn on_tiny_huge_and_distant_parts() {
    holds(42, |n, random| {
        let far = Vec3::new(10_000.0, -7_000.0, 3_000.0);
        let (scale, shift) = [(0.004, Vec3::zeros()), (4000.0, Vec3::zeros()), (1.0, far)][n as usize % 3];
        Case { scale, shift, ..Case::any(n, random) }
    });
}

#[test]
fn with_a_fine_tolerance_on_a_huge_part() {
    holds(4, |n, random| {
        let mut case = Case::over(floor(n, random), 0.3, mill(n, random), random);
        (case.scale, case.part.intol, case.part.outtol) = (4000.0, 5e-6, 5e-6);
        case
    });
}

#[test]
fn with_a_fixed_tilt() {
    holds(14, |n, random| {
        let tool_axis = list(&[random.within(-0.3, 0.3), random.within(-0.3, 0.3), 1.0]);
        Case { tool_axis, ..Case::any(n * 3, random) }
    });
}

#[test]
fn with_the_axis_following_the_part_surface() {
    holds(36, |n, random| {
        let lean = random.within(8.0, 20.0).round();
        let rules = ["NORMPS".into(), format!("ATANGL,1,{lean},CUTANG,{}", lean * random.pick(&[-0.5, 0.0, 0.5, 1.0]))];
        let smooth = floor(random.pick(&[0, 1, 2, 3, 7, 8, 9, 11, 12]), random);
        let case = Case::over(smooth, random.within(-0.8, 0.8), mill(n / 2, random), random);
        Case { tool_axis: rules[n as usize % 2].clone(), ..case }
    });
}

/// The end or a tapered flank lies along a straight line of the surface, or nearly so.
#[test]
fn where_the_cutter_touches_along_a_line() {
    holds(12, |n, random| {
        let flat = mill(2 * (n % 2), random);
        let floor = match n % 3 {
            0 => cone(Vec3::new(0.0, 2.0, 0.5), -Vec3::z(), random.within(65.0, 80.0)),
            _ => floor(random.pick(&[2, 10, 11]), random),
        };
        let tool_axis = random.pick(&["NORMPS", "ATANGL,1,0", "ATANGL,1,0.01"]).into();
        let mut case = Case { tool_axis, ..Case::over(floor, random.within(-0.3, 0.3), flat, random) };
        if n % 4 == 3 {
            case = Case::beside(wall(4, random), plane(Vec3::z(), 0.0), Mill { flank_angle: 3.0, ..flat }, random);
            case.tool_axis = "ATANGL,2,87".into();
        }
        case
    });
}

/// The tilt is less than the angle that the cutter's radius makes at the centre of the floor.
#[test]
fn with_a_wide_cutter_tilted_a_little() {
    holds(12, |n, random| {
        let wide = Mill { out: 0.5, ..mill(2 * (n % 2), random) };
        let (radius, lean) = (random.within(2.5, 4.0), random.within(1.0, 8.0));
        let round = match n % 3 {
            0 => sphere(-Vec3::z() * radius, radius),
            _ => cylinder(-Vec3::z() * radius, Vec3::y(), radius),
        };
        let tool_axis = format!("ATANGL,1,{lean},CUTANG,{}", lean * random.pick(&[0.0, 1.0, -0.5]));
        Case { tool_axis, ..Case::over(round, random.within(-0.4, 0.4), wide, random) }
    });
}

/// Any rule, along any wall, on any floor that has no point.
#[test]
fn with_the_axis_tilting_between_two_curved_surfaces() {
    holds(18, |n, random| {
        let tool_axis =
            random.pick(&["NORMPS", "ATANGL,1,12", "ATANGL,1,-8", "ATANGL,1,20,CUTANG,10", "ATANGL,2,80,CUTANG,-5"]);
        let floor = floor(random.pick(&[0, 1, 2, 3, 7, 8, 9, 10, 11, 12, 13]), random);
        Case { tool_axis: tool_axis.into(), ..Case::beside(wall(n, random), floor, mill(n, random), random) }
    });
}

#[test]
fn with_the_axis_following_the_wall() {
    holds(18, |n, random| {
        let (kind, tool_axis) = match n % 3 {
            0 => (random.pick(&[1, 4, 5, 9]), "PARLEL,2".into()),
            1 => (random.pick(&[1, 3, 4, 6, 7, 9]), format!("ATANGL,2,{}", random.within(65.0, 90.0).round())),
            _ => (random.pick(&[0, 1, 2, 4, 5]), "ATANGL,1,25,(VECTOR/0,1,0)".into()),
        };
        let floor = floor(random.pick(&[0, 1, 2, 3, 8, 13]), random);
        Case { tool_axis, ..Case::beside(wall(kind, random), floor, mill(n / 3, random), random) }
    });
}

/// A chord that sags right across a band of width w, on radius R, spans the angle 2 acos((R - w) / R).
#[test]
fn the_whole_band_is_used() {
    let ball = Mill { corner: 0.25, out: 0.0, end_angle: 0.0, flank_angle: 0.0, height: 1.0 };
    for (intol, outtol) in [(0.0, 0.0001), (0.0001, 0.0), (0.0001, 0.0001)] {
        let mut case = Case::over(sphere(-Vec3::z() * 2.0, 2.0), 0.0, ball, &mut Random(0));
        (case.part.intol, case.part.outtol) = (intol, outtol);
        let fewest = (1.2f64 / 2.25).asin() / (1.0 - (intol + outtol) / 2.25).acos();
        assert!((fewest..fewest + 2.0).contains(&(case.judge().unwrap() as f64)), "{fewest}");
    }
}
