//! The wing and the fuselage as surfaces, extended until they meet, scaled and turned.

use super::loft::Loft;
use super::model::{Deck, Interpolation, Section, Skin};
use super::rib::{Part, Rib};
use crate::geom::{Affine, Vec3, roots};

/// Stringers that are tried, and steps that an extension grows by.
const TRIES: usize = 32;

/// One side of the right half.
pub struct Airframe {
    pub fuselage: Option<Loft>,
    /// The fuselage's side, carried on down to a wing that is below the end of its bulkheads.
    pub apron: Option<Loft>,
    pub wing: Option<Loft>,
}

impl Airframe {
    /// As the cards give it, in their coordinates.
    pub fn new(skin: &Skin, deck: &Deck) -> Airframe {
        let ribs = |sections: &[Section], part, kind| -> Vec<Rib> {
            sections.iter().map(|section| Rib::new(section, part, kind)).collect()
        };
        let fuselage = skin.bulkheads.len().checked_sub(1).map(|last| {
            let ribs = ribs(&skin.bulkheads, Part::Fuselage, deck.along_bulkheads);
            Loft::new(Part::Fuselage, ribs, &[(last, deck.along_streamlines)])
        });
        let wing = skin.chords.len().checked_sub(1).map(|last| {
            let mut ribs = ribs(&skin.chords, Part::Wing, deck.along_chords);
            if let Some(pattern) =
                ribs.iter().max_by_key(|rib| rib.given.len()).filter(|_| deck.chords_as_given).cloned()
            {
                ribs.iter_mut().for_each(|rib| rib.follow(&pattern));
            }
            let mut ends: Vec<_> = deck.stretches.iter().map(|stretch| (stretch.last, stretch.interpolation)).collect();
            if ends.last().is_none_or(|end| end.0 != last) {
                ends = vec![(last, deck.along_span)];
            }
            Loft::new(Part::Wing, ribs, &ends)
        });
        Airframe { fuselage, apron: None, wing }
    }

    /// Extends whichever surface stops short of the other.
    pub fn joined(mut self) -> Airframe {
        if let (Some(fuselage), Some(wing)) = (&self.fuselage, &mut self.wing) {
            wing.range[0] = root(wing, fuselage);
            self.apron = apron(fuselage, wing);
        }
        self
    }

    pub fn mapped(mut self, map: Affine) -> Airframe {
        [&mut self.fuselage, &mut self.apron, &mut self.wing].into_iter().flatten().for_each(|loft| loft.map = map);
        self
    }
}

/// SCALE, then XYANGL about Z, YZANGL about X and ZXANGL about Y.
pub fn placement(deck: &Deck) -> Affine {
    let turns = [Vec3::z(), Vec3::x(), Vec3::y()].into_iter().zip(deck.angles);
    turns.fold(Affine::scaling(deck.scale), |map, (axis, angle)| Affine {
        linear: Affine::rotation(axis, angle).linear * map.linear,
        ..map
    })
}

fn shares() -> impl Iterator<Item = f64> + Clone {
    (0..=TRIES).map(|n| n as f64 / TRIES as f64)
}

/// The wing's first place: as far inboard as it must go to be hidden in the fuselage, or else at the centre line.
/// A wing that would never come over the fuselage stays as it is.
fn root(wing: &Loft, fuselage: &Loft) -> f64 {
    let (given, stringers) = (wing.range[0], shares().map(|lane| wing.stringer(lane)).collect::<Vec<_>>());
    let centre = wing.place_finder()(0.0);
    if !centre.is_finite() || centre >= given {
        return given;
    }
    let (edge, place_of) = (fuselage.stringer(1.0), fuselage.place_finder());
    let [nose, tail] = fuselage.range.map(|place| edge.at(place).x);
    let height_over = |point: Vec3| {
        let place = Some(point.x).filter(|x| (nose..=tail).contains(x)).map(&place_of)?;
        let out = |lane: f64| fuselage.stringer(lane).at(place).y - point.y;
        let lane = match (out(0.0), edge.at(place).y - point.y) {
            (_, last) if last < 0.0 => return None,
            (first, _) if first >= 0.0 => 0.0,
            (first, last) => roots::bracketed((0.0, first), (1.0, last), 1e-4, |lane| Some(out(lane)))?,
        };
        Some(point.z - fuselage.stringer(lane).at(place).z)
    };
    let mut places = shares().map(|share| given + (centre - given) * share);
    let heights = |place: f64| stringers.iter().map(move |stringer| stringer.at(place)).map(&height_over);
    let is_hidden = |&place: &f64| heights(place).all(|height| height.is_some_and(|height| height <= 0.0));
    let hidden = places.clone().find(is_hidden);
    hidden.unwrap_or_else(|| {
        if places.any(|place| heights(place).any(|height| height.is_some())) { centre } else { given }
    })
}

/// Beside the wing's root, the bulkheads' last tangents, down to the wing's lowest level. A side that ends upright
/// needs none: the cutter's flank makes it.
fn apron(fuselage: &Loft, wing: &Loft) -> Option<Loft> {
    /// The sine of 3°. A side within that of upright, or of level, is taken to be so.
    const SLIGHT: f64 = 0.05;
    let root: Vec<Vec3> = shares().map(|lane| wing.stringer(lane).at(wing.knots()[0])).collect();
    let (lowest, tip) =
        (root.iter().map(|point| point.z).fold(f64::MAX, f64::min), wing.stringer(0.5).at(wing.range[1]).y);
    let (edge, place_of) = (fuselage.strip(1.0), fuselage.place_finder());
    let [nose, tail] = fuselage.range.map(|place| edge.point(place).x);
    let (first, last) = (root[0].x.max(nose), root[TRIES].x.min(tail));
    let rib = |share: f64| {
        let place = place_of(first + (last - first) * share);
        let (top, onwards) = (edge.point(place), edge.tangents(place)[1].try_normalize(0.0).unwrap_or_default());
        let length = ((lowest - top.z) / onwards.z).min((tip - top.y) / onwards.y);
        let reaches = onwards.y > SLIGHT && onwards.z < -SLIGHT && length > 1e-3 * (last - first);
        let points = if reaches { vec![top, top + onwards * length] } else { vec![top] };
        Rib::through(points, Part::Fuselage, Interpolation::Linear, false)
    };
    let ribs: Vec<Rib> = shares().filter(|_| first < last).map(rib).collect();
    (!ribs.iter().all(Rib::is_a_point)).then(|| Loft::new(Part::Fuselage, ribs, &[(TRIES, Interpolation::Linear)]))
}
