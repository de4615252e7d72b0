//! Klartext's moves: L, and C, CR and CP about the pole of a CC.

use super::{Klartext, misplaced, number};
use crate::cl::{Motion, Sense, Side};
use crate::geom::{Affine, Vec3, across};
use crate::nc::control::{Centre, Circle, Control, Frame, Go, Target};
use crate::nc::vocabulary::unknown;
use crate::nc::words::Number;
use crate::nc::{Outcome, refuse};

/// The words of a move, but for its M words.
#[derive(Default)]
struct Path {
    target: Target,
    is_rapid: bool,
    feed: Option<Number>,
    /// R0 is `Some(None)`.
    side: Option<Option<Side>>,
    sense: Option<Sense>,
    radius: Option<f64>,
    /// PA or IPA, in degrees.
    angle: Option<Go>,
}

impl Path {
    fn read(words: &[&str], control: &mut Control) -> Outcome<Path> {
        let mut path = Path::default();
        let mut words = words.iter().copied().peekable();
        while let Some(word) = words.next() {
            let (name, digits) = word.split_at(word.bytes().take_while(u8::is_ascii_uppercase).count());
            let (bare, go): (_, fn(f64) -> Go) = name.strip_prefix('I').map_or((name, Go::To), |bare| (bare, Go::By));
            let axis = bare.parse().ok().and_then(|letter| control.axis(letter));
            let is_twice = match (word, number(digits), axis) {
                ("FMAX", ..) => std::mem::replace(&mut path.is_rapid, true),
                ("F", ..) if words.next_if_eq(&"MAX").is_some() => std::mem::replace(&mut path.is_rapid, true),
                ("R0", ..) => path.side.replace(None).is_some(),
                ("RL", ..) => path.side.replace(Some(Side::Left)).is_some(),
                ("RR", ..) => path.side.replace(Some(Side::Right)).is_some(),
                ("DR+", ..) => path.sense.replace(Sense::Anticlockwise).is_some(),
                ("DR-", ..) => path.sense.replace(Sense::Clockwise).is_some(),
                (_, Some(value), Some(axis)) => {
                    path.target[axis].replace(go(control.coordinate(axis, value)?)).is_some()
                }
                (_, Some(value), _) if name == "F" => path.feed.replace(value).is_some(),
                (_, Some(value), _) if name == "R" => path.radius.replace(control.length(value)?).is_some(),
                (_, Some(value), _) if bare == "PA" => path.angle.replace(go(value.value)).is_some(),
                _ if control.is_in_template() => false,
                (_, Some(_), _) if matches!(bare, "A" | "B" | "C") => {
                    return refuse(format!("{} has no {bare} axis", control.profile.name()), "check --machine");
                }
                _ => return misplaced(word),
            };
            if is_twice || path.is_rapid && path.feed.is_some() {
                return refuse(format!("`{word}` and another word of its kind are in one block"), "keep one of them");
            }
        }
        Ok(path)
    }

    /// The axis that is square to the plane of the axes named: Z, unless they are Z and one other.
    fn normal(&self) -> usize {
        match self.target.map(|go| go.is_some()) {
            [false, true, true, ..] => 0,
            [true, false, true, ..] => 1,
            _ => 2,
        }
    }
}

impl Klartext {
    pub(super) fn set_pole(&mut self, words: &[&str], control: &mut Control) -> Outcome {
        let path = Path::read(words, control)?;
        let named = path.target[..3].iter().flatten().count();
        if named != words.len() || !matches!(named, 0 | 2) {
            return refuse("CC takes the two coordinates of a plane, or none", "write it as CC X+10 Y+20");
        }
        let is_absolute = path.target.iter().filter(|go| matches!(go, Some(Go::To(_)))).count() == 2;
        let here = if is_absolute { Vec3::zeros() } else { control.here("this CC")?.linear };
        let pole =
            Vec3::from_fn(|axis, _| path.target[axis].and_then(|go| go.from(Some(here[axis]))).unwrap_or(here[axis]));
        self.pole = Some((pole, path.normal()));
        Ok(())
    }

    pub(super) fn travel(&mut self, kind: &str, words: &[&str], control: &mut Control) -> Outcome {
        let mut words = words.to_vec();
        let extras = self.extras(&mut words, control)?;
        let path = Path::read(&words, control)?;
        let is_straight = kind == "L";
        let strays = [
            (path.sense.is_some() && is_straight, "DR"),
            (path.radius.is_some() && kind != "CR", "R"),
            (path.angle.is_some() && kind != "CP", "PA"),
            (path.is_rapid && !is_straight, "FMAX"),
            (extras.on_machine && !is_straight, "M91"),
        ];
        if let Some((_, word)) = strays.iter().find(|stray| stray.0) {
            return misplaced(word);
        }
        path.feed.map_or(Ok(()), |feed| control.set_feed(feed))?;
        extras.obey_around(control, |control| {
            if let Some(side) = path.side.filter(|&side| side != self.side) {
                self.change_side(side, is_straight, control)?;
            }
            if !is_straight {
                let (circle, target) = self.circle(kind, &path, control)?;
                control.arc(circle, target)
            } else if extras.on_machine && control.frame() == Frame::Tip {
                refuse("M91 and M92 cannot be used with tip control on", "put M129 first")
            } else if extras.on_machine {
                control.leave_for(path.target.map(|go| go.is_some()))
            } else if path.target.iter().any(Option::is_some) {
                control.go(if path.is_rapid { Motion::Rapid } else { Motion::Feed }, path.target)
            } else {
                Ok(())
            }
        })
    }

    fn change_side(&mut self, side: Option<Side>, is_straight: bool, control: &mut Control) -> Outcome {
        if control.profile.compensation.is_none() {
            return unknown("cutter compensation", control.profile);
        }
        if !is_straight {
            return refuse("cutter compensation cannot start or end on an arc", "put RL, RR and R0 in L blocks");
        }
        if std::mem::replace(&mut self.side, side).is_some() && side.is_some() {
            return refuse("cutter compensation changes sides at once", "put a move with R0 between RL and RR");
        }
        control.compensate(side, None, 2)
    }

    fn circle(&self, kind: &str, path: &Path, control: &Control) -> Outcome<(Circle, Target)> {
        let Some(sense) = path.sense else { return refuse("this arc has no sense", "give DR+ or DR-") };
        if kind == "CR" {
            let Some(radius) = path.radius else { return refuse("CR has no radius", "give R") };
            return Ok((
                Circle { normal: path.normal(), sense, centre: Centre::Radius(radius), turns: 0 },
                path.target,
            ));
        }
        let Some((pole, normal)) = self.pole else { return refuse("this arc has no centre", "put a CC before it") };
        let (mut circle, mut target) = (Circle { normal, sense, centre: Centre::At(pole), turns: 0 }, path.target);
        let (first, second) = ((normal + 1) % 3, (normal + 2) % 3);
        let start = control.here("this arc")?.linear;
        if kind == "C" {
            if target[normal].and_then(|go| go.from(Some(start[normal]))).is_some_and(|end| end != start[normal]) {
                return refuse("C cannot leave its plane", "write a helix with CP IPA");
            }
            return Ok((circle, target));
        }
        let spoke = across(start - pole, Vec3::ith(normal, 1.0));
        let degrees = match path.angle {
            _ if target[first].or(target[second]).is_some() => {
                return refuse("CP takes an angle, and no coordinates in its plane", "use C for an end point");
            }
            Some(Go::To(degrees)) => degrees - spoke[second].atan2(spoke[first]).to_degrees(),
            Some(Go::By(degrees)) if degrees != 0.0 && (degrees > 0.0) == (sense == Sense::Anticlockwise) => {
                circle.turns = ((degrees.abs() / 360.0).ceil() as u32).saturating_sub(1);
                degrees
            }
            Some(Go::By(_)) => return refuse("IPA and DR do not have the same sign", "give both + or both -"),
            None => return refuse("CP has no angle", "give PA or IPA"),
        };
        let end = pole + Affine::rotation(Vec3::ith(normal, 1.0), degrees % 360.0).vector(spoke);
        (target[first], target[second]) = (Some(Go::To(end[first])), Some(Go::To(end[second])));
        Ok((circle, target))
    }
}
