//! The wing and the fuselage as surfaces, extended until they meet, scaled and turned.

use super::input::{Component, Deck, Interpolation, Section, Skin};
use super::loft::Loft;
use super::rib::Rib;
use crate::geom::{Affine, Vec3, roots};

/// The number of stringers that are tested, and of steps by which the wing is extended.
const TRIES: usize = 32;

/// The upper or lower side of the model's right half.
pub struct Airframe {
    pub fuselage: Option<Loft>,
    /// The fuselage's side, extended down to a wing that is below the end of its bulkheads.
    pub skirt: Option<Loft>,
    pub wing: Option<Loft>,
}

impl Airframe {
    /// The airframe as the cards give it, in their coordinates.
    pub fn new(skin: &Skin, deck: &Deck) -> Airframe {
        let ribs = |sections: &[Section], component, kind| -> Vec<Rib> {
            sections.iter().map(|section| Rib::new(section, component, kind)).collect()
        };
        let fuselage = skin.bulkheads.len().checked_sub(1).map(|last| {
            let ribs = ribs(&skin.bulkheads, Component::Fuselage, deck.along_bulkheads);
            Loft::new(Component::Fuselage, ribs, &[(last, deck.along_streamlines)])
        });
        let wing = skin.chords.len().checked_sub(1).map(|last| {
            let mut ribs = ribs(&skin.chords, Component::Wing, deck.along_chords);
            if let Some(pattern) =
                ribs.iter().max_by_key(|rib| rib.given.len()).filter(|_| deck.chords_as_given).cloned()
            {
                ribs.iter_mut().for_each(|rib| rib.follow(&pattern));
            }
            let mut ends: Vec<_> =
                deck.wing_segments.iter().map(|segment| (segment.last, segment.interpolation)).collect();
            if ends.last().is_none_or(|end| end.0 != last) {
                ends = vec![(last, deck.along_span)];
            }
            Loft::new(Component::Wing, ribs, &ends)
        });
        Airframe { fuselage, skirt: None, wing }
    }

    /// Extends whichever surface stops short of the other.
    pub fn joined(mut self) -> Airframe {
        if let (Some(fuselage), Some(wing)) = (&self.fuselage, &mut self.wing) {
            wing.range[0] = root(wing, fuselage);
            self.skirt = skirt(fuselage, wing);
        }
        self
    }

    pub fn mapped(mut self, map: Affine) -> Airframe {
        [&mut self.fuselage, &mut self.skirt, &mut self.wing].into_iter().flatten().for_each(|loft| loft.map = map);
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

/// The wing's first `v`: as far inboard as it must go to be hidden in the fuselage, or else at the centre line. A wing
/// that would never come over the fuselage stays as it is.
fn root(wing: &Loft, fuselage: &Loft) -> f64 {
    let (given, stringers) = (wing.range[0], shares().map(|u| wing.stringer(u)).collect::<Vec<_>>());
    let centre = wing.v_finder()(0.0);
    if !centre.is_finite() || centre >= given {
        return given;
    }
    let (edge, v_of) = (fuselage.stringer(1.0), fuselage.v_finder());
    let [nose, tail] = fuselage.range.map(|v| edge.at(v).x);
    let height_over = |point: Vec3| {
        let v = Some(point.x).filter(|x| (nose..=tail).contains(x)).map(&v_of)?;
        let out = |u: f64| fuselage.stringer(u).at(v).y - point.y;
        let u = match (out(0.0), edge.at(v).y - point.y) {
            (_, last) if last < 0.0 => return None,
            (first, _) if first >= 0.0 => 0.0,
            (first, last) => roots::bracketed((0.0, first), (1.0, last), 1e-4, |u| Some(out(u)))?,
        };
        Some(point.z - fuselage.stringer(u).at(v).z)
    };
    let mut v_values = shares().map(|share| given + (centre - given) * share);
    let heights = |v: f64| stringers.iter().map(move |stringer| stringer.at(v)).map(&height_over);
    let is_hidden = |&v: &f64| heights(v).all(|height| height.is_some_and(|height| height <= 0.0));
    let hidden = v_values.clone().find(is_hidden);
    hidden.unwrap_or_else(|| if v_values.any(|v| heights(v).any(|height| height.is_some())) { centre } else { given })
}

/// The skirt beside the wing's root, which follows the bulkheads' last tangents down to the wing's lowest level. A side
/// that ends vertically needs none, because the cutter's flank cuts it.
fn skirt(fuselage: &Loft, wing: &Loft) -> Option<Loft> {
    /// The sine of 3°. A side within that of upright, or of level, is taken to be so.
    const SLIGHT: f64 = 0.05;
    let root: Vec<Vec3> = shares().map(|u| wing.stringer(u).at(wing.knots()[0])).collect();
    let (lowest, tip) =
        (root.iter().map(|point| point.z).fold(f64::MAX, f64::min), wing.stringer(0.5).at(wing.range[1]).y);
    let (edge, v_of) = (fuselage.strip(1.0), fuselage.v_finder());
    let [nose, tail] = fuselage.range.map(|v| edge.point(v).x);
    let (first, last) = (root[0].x.max(nose), root[TRIES].x.min(tail));
    let rib = |share: f64| {
        let v = v_of(first + (last - first) * share);
        let (top, onwards) = (edge.point(v), edge.tangents(v)[1].try_normalize(0.0).unwrap_or_default());
        let length = ((lowest - top.z) / onwards.z).min((tip - top.y) / onwards.y);
        let reaches = onwards.y > SLIGHT && onwards.z < -SLIGHT && length > 1e-3 * (last - first);
        let points = if reaches { vec![top, top + onwards * length] } else { vec![top] };
        Rib::through(points, Component::Fuselage, Interpolation::Linear, false)
    };
    let ribs: Vec<Rib> = shares().filter(|_| first < last).map(rib).collect();
    (!ribs.iter().all(Rib::is_a_point)).then(|| Loft::new(Component::Fuselage, ribs, &[(TRIES, Interpolation::Linear)]))
}
