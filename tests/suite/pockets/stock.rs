//! A block of stock as a grid of heights, cut by a path. It shares no geometry with the product.

use crate::support::{Row, pipe, rows};
use std::f64::consts::TAU;

pub type Point = [f64; 2];

/// How far the chords that stand for arcs here may deviate, and what is allowed for that.
const CHORDS: f64 = 2e-5;
const SLACK: f64 = 1e-4;

/// Corners, each with the degrees that the side after it turns through.
#[derive(Clone, Debug)]
pub struct Shape(pub Vec<(Point, f64)>);

fn apart(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn between(a: Point, b: Point, fraction: f64) -> Point {
    [a[0] + (b[0] - a[0]) * fraction, a[1] + (b[1] - a[1]) * fraction]
}

fn nearest_fraction(point: Point, a: Point, b: Point) -> f64 {
    let (x, y) = (b[0] - a[0], b[1] - a[1]);
    (((point[0] - a[0]) * x + (point[1] - a[1]) * y) / (x * x + y * y).max(1e-300)).clamp(0.0, 1.0)
}

/// The ends of the chords of an arc.
fn round(start: Point, centre: Point, degrees: f64) -> Vec<Point> {
    let (radius, first) = (apart(start, centre), (start[1] - centre[1]).atan2(start[0] - centre[0]));
    let count = (degrees.to_radians().abs() / (8.0 * CHORDS / radius).sqrt()).ceil().max(1.0);
    let angles = (1..=count as usize).map(|n| first + degrees.to_radians() * n as f64 / count);
    angles.map(|angle| [centre[0] + radius * angle.cos(), centre[1] + radius * angle.sin()]).collect()
}

impl Shape {
    pub fn polygon(corners: &[Point]) -> Shape {
        Shape(corners.iter().map(|&corner| (corner, 0.0)).collect())
    }

    pub fn rectangle([left, bottom]: Point, [right, top]: Point) -> Shape {
        Shape::polygon(&[[left, bottom], [right, bottom], [right, top], [left, top]])
    }

    pub fn circle([x, y]: Point, radius: f64) -> Shape {
        Shape(vec![([x + radius, y], 180.0), ([x - radius, y], 180.0)])
    }

    /// Turned about the origin.
    pub fn turned(&self, degrees: f64) -> Shape {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Shape(self.0.iter().map(|&([x, y], turn)| ([x * cos - y * sin, x * sin + y * cos], turn)).collect())
    }

    /// Each side's start and end, and its centre and turn if it is an arc.
    fn sides(&self) -> impl Iterator<Item = (Point, Point, Option<(Point, f64)>)> {
        self.0.iter().zip(self.0.iter().cycle().skip(1)).map(|(&(a, turn), &(b, _))| {
            let (middle, aside) = (between(a, b, 0.5), 0.5 / (turn.to_radians() / 2.0).tan());
            (
                a,
                b,
                (turn != 0.0).then(|| ([middle[0] - (b[1] - a[1]) * aside, middle[1] + (b[0] - a[0]) * aside], turn)),
            )
        })
    }

    pub fn contur(&self) -> String {
        let side = |(start @ [x, y], _, arc): (Point, Point, Option<(Point, f64)>)| match arc {
            None => format!("({x:.15}, {y:.15})"),
            Some((centre @ [a, b], turn)) => {
                let (radius, sense) = (apart(start, centre), if turn > 0.0 { "CCLW" } else { "CLW" });
                format!("({x:.15}, {y:.15}), (CIRCLE/{a:.15}, {b:.15}, {radius:.15}), {sense}")
            }
        };
        format!("(CONTUR/{})", self.sides().map(side).collect::<Vec<_>>().join(", $\n"))
    }

    fn chords(&self) -> Vec<[Point; 2]> {
        let ends: Vec<Point> =
            self.sides().flat_map(|(a, b, arc)| arc.map_or(vec![b], |(centre, turn)| round(a, centre, turn))).collect();
        ends.iter().zip(ends.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]).collect()
    }
}

/// A pocket from Z = 0 down, in inches.
#[derive(Clone, Debug)]
pub struct Job {
    pub outline: Shape,
    pub islands: Vec<Shape>,
    pub radius: f64,
    pub corner: f64,
    pub step: f64,
    pub depth: f64,
    pub thick: f64,
    /// As POCKET is given it.
    pub floor: String,
}

/// What a job left.
pub struct Block {
    pub moves: Vec<Row>,
    pub messages: String,
    /// Each cell's middle and height.
    pub cells: Vec<(Point, f64)>,
    columns: usize,
    pitch: f64,
    walls: Vec<Vec<[Point; 2]>>,
}

impl Job {
    pub fn new(outline: Shape, islands: &[Shape], step: f64) -> Job {
        let (islands, floor) = (islands.to_vec(), "-0.2".into());
        Job { outline, islands, radius: 0.25, corner: 0.0, step, depth: 0.1, thick: 0.0, floor }
    }

    pub fn program(&self) -> String {
        let Job { radius, corner, step, depth, thick, floor, .. } = self;
        let islands: String = self.islands.iter().map(|island| format!("ISLAND, {}, $\n", island.contur())).collect();
        format!(
            "CUTTER/2*{radius}, {corner}\nTHICK/0, {thick}\nFROM/0, 0, 2\nCLRSRF/1\nFEDRAT/20\n\
             POCKET/{}, $\n{islands}FLOOR, {floor}, TOP, 0, DEPTH, {depth}, STEP, {step}\nFINI\n",
            self.outline.contur()
        )
    }

    /// Cuts a pocket whose floor is level, and asserts that nothing is gouged or left.
    #[track_caller]
    pub fn proved(&self) -> Block {
        let floor = self.floor.parse().unwrap();
        let block = self.cut(|_| floor, 3.0);
        let flat = self.radius - self.corner;
        for &(point, height) in block.cells.iter().filter(|cell| cell.1 > floor + 0.0005 + SLACK) {
            // The cutter would fit here, or against the nearest wall, or somewhere that has this under its flat.
            let (wall, room) = block.nearest_wall(point);
            let fits = |at: Point| block.room(at) >= self.radius + self.thick - 1e-9;
            let off_wall = between(wall, point, (self.radius + self.thick) / room);
            let about = (0..24).map(|n| (f64::from(n) * TAU / 24.0).sin_cos());
            let about = about.map(|(sin, cos)| [point[0] + 0.98 * flat * cos, point[1] + 0.98 * flat * sin]);
            let reached = block.room(point) > self.thick + self.corner + 2.0 * SLACK
                && (fits(point) || fits(off_wall) || about.into_iter().any(fits));
            assert!(!reached, "stock stands at {point:?} to {height}\n{}", self.program());
        }
        block
    }

    /// Asserts that no move cuts a wall or the floor, goes into stock rapidly or more steeply than `steepest`
    /// degrees, or cuts deeper than a level.
    #[track_caller]
    pub fn cut(&self, floor: impl Fn(Point) -> f64, steepest: f64) -> Block {
        let outcome = pipe("apt-translate | apt-calc | cl-print --format csv", self.program());
        assert_eq!(outcome.status, 0, "{}{}", outcome.messages, self.program());
        let moves = rows(&outcome.text());
        let mut block = Block::new(self, moves.clone(), outcome.messages);
        let ridge = if self.corner > 0.0 { 0.1 * self.depth + 0.0005 } else { 0.0 };
        for (from, row) in moves.iter().map(|row| row.tip).zip(&moves[1..]) {
            let (start, end) = ([from.x, from.y], [row.tip.x, row.tip.y]);
            let count = (apart(start, end) / 0.02).ceil().max(1.0);
            let ends = match row.arc {
                Some((centre, normal, sweep)) => round(start, [centre.x, centre.y], sweep * normal.z),
                None => (1..=count as usize).map(|n| between(start, end, n as f64 / count)).collect(),
            };
            let (mut at, fall) = ((start, from.z), (from.z - row.tip.z) / ends.len() as f64);
            let fault = |what: &str| format!("{what}: from {from:?} {row:?}\n{}", self.program());
            assert!(apart(ends[ends.len() - 1], end) < 1e-6, "{}", fault("an arc misses its end"));
            for next in ends {
                let next = (next, at.1 - fall);
                if at.1.min(next.1) < 0.0 {
                    assert!(block.room(next.0) > self.radius + self.thick - SLACK, "{}", fault("a wall is cut"));
                    let taken = block.sweep(self, at, next, &floor);
                    let is_gentle = fall <= apart(at.0, next.0) * steepest.to_radians().tan() * 1.01 + 1e-9;
                    assert!(taken < SLACK || row.kind != "rapid" && is_gentle, "{}", fault("a plunge"));
                    assert!(taken < self.depth + ridge + SLACK || steepest > 3.0, "{}", fault("too deep"));
                }
                at = next;
            }
        }
        block
    }
}

impl Block {
    fn new(job: &Job, moves: Vec<Row>, messages: String) -> Block {
        let walls: Vec<_> = [&job.outline].into_iter().chain(&job.islands).map(Shape::chords).collect();
        let extreme =
            |axis: usize, pick: fn(f64, f64) -> f64| walls[0].iter().map(|chord| chord[0][axis]).reduce(pick).unwrap();
        let (low, high) = ([0, 1].map(|axis| extreme(axis, f64::min)), [0, 1].map(|axis| extreme(axis, f64::max)));
        // No round number, so that the cells do not line up with the rings.
        let pitch = 0.0237;
        let [columns, lines] = [0, 1].map(|axis| ((high[axis] - low[axis]) / pitch) as usize + 1);
        let middle =
            |n: usize| [low[0] + ((n % columns) as f64 + 0.4) * pitch, low[1] + ((n / columns) as f64 + 0.3) * pitch];
        Block {
            moves,
            messages,
            cells: (0..columns * lines).map(|n| (middle(n), 0.0)).collect(),
            columns,
            pitch,
            walls,
        }
    }

    fn nearest_wall(&self, point: Point) -> (Point, f64) {
        let feet = self.walls.iter().flatten().map(|&[a, b]| between(a, b, nearest_fraction(point, a, b)));
        feet.map(|foot| (foot, apart(foot, point))).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
    }

    /// The distance to the nearest wall, and 0 in the metal.
    pub fn room(&self, point @ [x, y]: Point) -> f64 {
        let crosses =
            |[a, b]: &&[Point; 2]| (a[1] > y) != (b[1] > y) && x < between(*a, *b, (y - a[1]) / (b[1] - a[1]))[0];
        let is_open =
            self.walls.iter().enumerate().all(|(n, wall)| (wall.iter().filter(crosses).count() % 2 == 1) == (n == 0));
        if is_open { self.nearest_wall(point).1 } else { 0.0 }
    }

    /// Cuts along a short move. Returns the most that a cell went down, of those well under the cutter.
    fn sweep(&mut self, job: &Job, from: (Point, f64), to: (Point, f64), floor: impl Fn(Point) -> f64) -> f64 {
        let (origin, reach, mut taken) = (self.cells[0].0, job.radius + apart(from.0, to.0), 0f64);
        let span = |axis: usize, count: usize| {
            let cell = |offset: f64| ((to.0[axis] + offset - origin[axis]) / self.pitch).ceil().max(0.0) as usize;
            cell(-reach)..cell(reach).min(count)
        };
        let (columns, lines) = (span(0, self.columns), span(1, self.cells.len() / self.columns));
        for line in lines {
            for column in columns.clone() {
                let (point, height) = &mut self.cells[line * self.columns + column];
                let passing = if from.0 == to.0 { 1.0 } else { nearest_fraction(*point, from.0, to.0) };
                let distance = apart(*point, between(from.0, to.0, passing));
                if distance > job.radius + 2.0 * CHORDS {
                    continue;
                }
                let out = (distance - job.radius + job.corner).clamp(0.0, job.corner);
                let under = from.1 + (to.1 - from.1) * passing + job.corner - (job.corner.powi(2) - out * out).sqrt();
                if distance < job.radius - 0.02 * job.corner - SLACK {
                    assert!(under > floor(*point) - SLACK, "the floor is cut at {point:?}\n{}", job.program());
                    taken = taken.max(*height - under);
                }
                *height = height.min(under);
            }
        }
        taken
    }
}
