//! Chooses among a machine's ways to reach each pose, by the cheapest way through many poses at once (Viterbi's method).
//!
//! The cost is the degrees turned. Changing to another solution costs more between cuts than any turning, and in the
//! middle of a cut, where the tool must be taken out and put back, more again.

use super::subdivision::{RotaryPose, axis_error};
use crate::diag::Diagnostic;
use crate::geom::{Pose, shown};
use crate::machine::{Angles, Kinematics, Solutions};
use crate::text::Rounded;

/// Items that are held. When it is full, the first half is decided.
const WINDOW: usize = 50_000;
/// The cheapest ways to a pose that are kept.
const MOST_WAYS: usize = 16;
/// Costs, in degrees turned: of a rapid to another solution, and of leaving a cut to rewind.
const UNWINDING_RAPID: f64 = 1e3;
const REWIND: f64 = 1e7;
/// Such a way is taken only if there is no other, for the travel check to report.
const OUT_OF_TRAVEL: f64 = 1e11;

/// How the tool gets to a pose. The least is the freest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    /// From well clear of the work.
    Clear,
    Rapid,
    Cut,
}

/// A pose that the machine must reach.
#[derive(Clone, Copy)]
pub struct Request {
    pub pose: Pose,
    pub link: Link,
    /// The angles that ROTATE holds the axes at.
    pub fixed: Option<Angles>,
    pub tool_length: f64,
}

/// The angles that are taken for a move.
#[derive(Clone, Copy)]
pub struct Choice {
    pub end: RotaryPose,
    pub link: Link,
    /// Whether turning the axes evenly from the last pose is the way that the tool is meant to go.
    pub continuous: bool,
    /// The last pose at other angles, from which this cut must start.
    pub rewound: Option<RotaryPose>,
}

/// One solution for a pose, with the cheapest way to it.
#[derive(Clone, Copy)]
struct Candidate {
    /// An endless axis's whole turns mean nothing here.
    angles: Angles,
    side: i8,
    cost: f64,
    /// The way to the last pose that the move sets out from, and the one that the tool arrived by.
    from: u8,
    arrived_by: u8,
    continuous: bool,
}

type Planned = (Request, Vec<Candidate>);

/// Holds items of any kind in order, and gives them back with a choice for each move.
pub struct Lookahead<T> {
    kinematics: Kinematics,
    name: String,
    items: Vec<(T, Option<Planned>)>,
    /// The last move's pose and ways.
    front: (Pose, Vec<Candidate>),
    /// The last that has been given back.
    settled: RotaryPose,
    /// Another way to that pose, which the next cut may need a rewind to.
    spare: Option<Candidate>,
}

impl<T> Lookahead<T> {
    pub fn new(kinematics: Kinematics, name: &str) -> Self {
        let rest = |n: usize| {
            kinematics.rotaries.get(n).and_then(|rotary| rotary.travel).map_or(0.0, |[low, high]| 0f64.clamp(low, high))
        };
        let angles = [rest(0), rest(1)];
        let settled =
            RotaryPose { pose: Pose { tip: Default::default(), axis: kinematics.tool_axis(angles) }, angles, side: 0 };
        Lookahead { kinematics, name: name.to_owned(), items: vec![], front: only_way(settled), settled, spare: None }
    }

    pub fn kinematics(&self) -> &Kinematics {
        &self.kinematics
    }

    pub fn push(&mut self, item: T) {
        self.items.push((item, None));
    }

    pub fn push_move(&mut self, item: T, request: Request) -> Result<(), Diagnostic> {
        let ways = self.ways_to(&request)?;
        self.front = (request.pose, ways.clone());
        self.items.push((item, Some((request, ways))));
        Ok(())
    }

    /// `to`, with each endless axis at the equal angle that is nearest to `from`.
    fn unwound(&self, from: Angles, mut to: Angles) -> Angles {
        for (n, _) in self.kinematics.rotaries.iter().enumerate().filter(|(_, rotary)| rotary.travel.is_none()) {
            to[n] -= 360.0 * ((to[n] - from[n]) / 360.0).round();
        }
        to
    }

    /// Every set of angles in travel that gives the pose, with its side of the pole.
    fn solutions_in_travel(&self, request: &Request) -> Result<Vec<(Angles, i8)>, Diagnostic> {
        let axis = request.pose.axis;
        let (solutions, held): (Vec<(Angles, i8)>, bool) = match (request.fixed, self.kinematics.solve(axis)) {
            (Some(angles), _) => return Ok(vec![(angles, 0)]),
            (_, Solutions::One(angles)) => (vec![(angles, 1)], false),
            (_, Solutions::Two([one, other])) => (vec![(one, 1), (other, -1)], false),
            (_, Solutions::Singular(tilt)) => {
                (self.front.1.iter().map(|way| ([way.angles[0], tilt], 0)).collect(), true)
            }
            (_, Solutions::None) => {
                let error =
                    format!("the tool axis is {}, and {} cannot tilt its tool that way", shown(axis), self.name);
                return Err(Diagnostic::error(error).help("this path needs a machine with other rotary axes"));
            }
        };
        let mut in_travel = solutions.clone();
        for (n, rotary) in self.kinematics.rotaries.iter().enumerate().skip(usize::from(held)) {
            let Some([low, high]) = rotary.travel else { continue };
            let turns = (low / 360.0).floor() as i32 - 1..=(high / 360.0).ceil() as i32 + 1;
            let wound = |(mut angles, side): (Angles, i8), turns: i32| {
                angles[n] += 360.0 * f64::from(turns);
                rotary.reaches(angles[n]).then_some((angles, side))
            };
            in_travel = in_travel
                .iter()
                .flat_map(|&solution| turns.clone().filter_map(move |turns| wound(solution, turns)))
                .collect();
        }
        if in_travel.is_empty() {
            let words = |&(angles, _): &(Angles, i8)| {
                let words = self
                    .kinematics
                    .rotaries
                    .iter()
                    .zip(angles)
                    .map(|(rotary, angle)| format!("{}{}", rotary.letter.text(), Rounded(angle, 3)));
                words.collect::<Vec<_>>().join(" ")
            };
            let needs = solutions.iter().take(if held { 1 } else { 2 }).map(words).collect::<Vec<_>>().join(" or ");
            let error =
                format!("the tool axis {} needs {needs}, which is beyond the travel of {}", shown(axis), self.name);
            return Err(Diagnostic::error(error).help("set the part up another way, or tilt the tool less"));
        }
        Ok(in_travel)
    }

    fn is_continuous(&self, from: RotaryPose, to: RotaryPose) -> bool {
        // At the pole, the first axis may turn as far as it likes with the tool still.
        let short = (usize::from(from.side == 0)..2).all(|n| (to.angles[n] - from.angles[n]).abs() <= 180.0 + 1e-9);
        short && (from.side * to.side >= 0 || axis_error(&self.kinematics, from, to) <= self.kinematics.axis_tolerance)
    }

    fn ways_to(&self, request: &Request) -> Result<Vec<Candidate>, Diagnostic> {
        let (last_pose, last_ways) = &self.front;
        let mut ways: Vec<Candidate> = vec![];
        for (angles, side) in self.solutions_in_travel(request)? {
            if ways.iter().any(|way| way.angles == angles && way.side == side) {
                continue;
            }
            let slides = self
                .kinematics
                .travels
                .iter()
                .any(Option::is_some)
                .then(|| self.kinematics.slides(request.pose.tip, angles, request.tool_length));
            let beyond = |n: usize| {
                slides
                    .zip(self.kinematics.travels[n])
                    .is_some_and(|(slides, [low, high])| !(low..=high).contains(&slides[n]))
            };
            // Other things being equal, tilt the positive way.
            let own = if (0..3).any(beyond) { OUT_OF_TRAVEL } else { 0.0 } + if angles[1] < 0.0 { 1e-7 } else { 0.0 };
            let via = |(n, last): (usize, &Candidate)| {
                let to = RotaryPose { pose: request.pose, angles: self.unwound(last.angles, angles), side };
                let continuous =
                    self.is_continuous(RotaryPose { pose: *last_pose, angles: last.angles, side: last.side }, to);
                // The ways are sorted, and the first costs nothing.
                let (before, arrived_by) =
                    if request.link == Link::Cut && last.cost > REWIND { (REWIND, 0) } else { (last.cost, n as u8) };
                let turning = (to.angles[0] - last.angles[0]).abs() + (to.angles[1] - last.angles[1]).abs();
                let holds = side != 0 || request.fixed.is_some() || angles[0] == last.angles[0];
                let jump = match request.link {
                    _ if !holds => f64::INFINITY,
                    Link::Cut if !continuous => f64::INFINITY,
                    Link::Rapid if !continuous => UNWINDING_RAPID,
                    _ => 0.0,
                };
                Candidate { angles, side, cost: before + turning + jump + own, from: n as u8, arrived_by, continuous }
            };
            ways.extend(last_ways.iter().enumerate().map(via).min_by(|a, b| a.cost.total_cmp(&b.cost)));
        }
        ways.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        ways.truncate(MOST_WAYS);
        let least = ways.first().map(|way| way.cost).filter(|cost| cost.is_finite()).ok_or_else(|| {
            Diagnostic::error(format!("{} cannot make this cut without leaving the travel of a rotary axis", self.name))
                .help("if the move is long, cl-linearize --max-length gives places to rewind at")
        })?;
        ways.iter_mut().for_each(|way| way.cost -= least);
        Ok(ways)
    }

    /// The items that are decided: all of them, or else none until the window is full.
    pub fn settle(&mut self, all: bool) -> Result<Vec<(T, Option<Choice>)>, Diagnostic> {
        if !all && self.items.len() < WINDOW {
            return Ok(vec![]);
        }
        // Backwards along the cheapest way: for each move, its way, and the one that the next move sets out from.
        let (mut arrived_by, mut left_by, mut taken) = (0, 0, vec![]);
        for (_, ways) in self.items.iter().rev().filter_map(|item| item.1.as_ref()) {
            let way = ways[usize::from(arrived_by)];
            taken.push((way, (left_by != arrived_by).then(|| ways[usize::from(left_by)])));
            (arrived_by, left_by) = (way.arrived_by, way.from);
        }
        let rest = self.items.split_off(if all { self.items.len() } else { WINDOW / 2 });
        let mut rewound = self.spare.filter(|_| left_by != arrived_by);
        let mut decided = Vec::with_capacity(self.items.len());
        for (item, planned) in std::mem::take(&mut self.items) {
            let choice =
                planned.and_then(|(request, _)| Some((request, taken.pop()?))).map(|(request, (way, next))| {
                    let last = self.settled;
                    let rewound = std::mem::replace(&mut rewound, next).map(|way| RotaryPose {
                        angles: self.unwound(last.angles, way.angles),
                        side: way.side,
                        ..last
                    });
                    let angles = request.fixed.unwrap_or(self.unwound(rewound.unwrap_or(last).angles, way.angles));
                    self.settled = RotaryPose { pose: request.pose, angles, side: way.side };
                    Choice { end: self.settled, link: request.link, continuous: way.continuous, rewound }
                });
            decided.push((item, choice));
        }
        // What is left is planned again from where the tool now is. A rewind that is due there stays open to it.
        self.front = only_way(self.settled);
        if let Some(other) = rewound {
            self.front.1.push(Candidate { cost: f64::INFINITY, ..other });
        }
        for (item, planned) in rest {
            match planned {
                Some((request, _)) => self.push_move(item, request)?,
                None => self.push(item),
            }
        }
        self.spare = rewound;
        Ok(decided)
    }
}

fn only_way(RotaryPose { pose, angles, side }: RotaryPose) -> (Pose, Vec<Candidate>) {
    (pose, vec![Candidate { angles, side, cost: 0.0, from: 0, arrived_by: 0, continuous: true }])
}
