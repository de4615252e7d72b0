//! Walks two paths together, forwards only, keeping them as close as it can. This bounds their Fréchet distance.
//!
//! At each step one walker goes to the end of its leg, and the other as far along its own as brings it nearest. Both
//! move straight, so they are farthest apart at a step's end, and the largest gap found is never less than the true
//! one. When a step would widen that gap, the recent choices of who goes first are tried the other way.

use super::legs::{Leg, Legs};
use super::{Deviation, Mismatch, Options, Spot};
use crate::diag::Failed;
use crate::geom::{Pose, angle_between, fraction_along};
use foldhash::HashMap;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// How many steps the search may backtrack.
const MEMORY: usize = 512;
/// A gap under this fraction of the tolerance is not worth a search for a better walk.
const UNSEEN: f64 = 1e-3;
/// Bisections between the point of a leg that is nearest for the tip and the one that is nearest for the tool axis.
const HALVINGS: u32 = 12;

#[derive(Clone, Default)]
pub struct Walk {
    /// The leg that each walker is on, and the fraction of it that is behind.
    legs: [usize; 2],
    along: [f64; 2],
    /// Who took the last step.
    leader: usize,
    /// The gap after the last step, as a length.
    gap: f64,
    pub tip: Deviation,
    pub axis: Deviation,
    /// How far both have come while their feeds, tools or other modes differ.
    differing_for: f64,
    pub mismatch: Option<Rc<Mismatch>>,
}

impl Walk {
    fn steps(&self) -> usize {
        self.legs[0] + self.legs[1]
    }
}

/// The heap gives the narrowest gap first.
struct Waiting(Walk);

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.gap.total_cmp(&self.0.gap).then(self.0.steps().cmp(&other.0.steps()))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}

/// A leg with its start. Past the end of a path, the walker stands at its last point.
#[derive(Clone, Copy)]
struct WholeLeg {
    start: Pose,
    leg: Leg,
    is_past_end: bool,
}

/// Measures the tip and the tool axis on one scale.
struct Metric {
    tolerance: f64,
    /// The length that a radian of the tool axis counts as.
    lever: f64,
    options: Options,
}

impl Metric {
    fn length(&self, from: Pose, to: Pose) -> f64 {
        (to.tip - from.tip).norm().max(angle_between(from.axis, to.axis) * self.lever)
    }

    /// How far along a leg it is nearest to `target`. Where the tip and the axis disagree on that, each gives way until their
    /// gaps are equal; if even that is beyond the tolerance, it is the tip's gap that is worth reporting.
    fn nearest(&self, target: Pose, start: Pose, end: Pose) -> f64 {
        let by_tip = fraction_along(target.tip, start.tip, end.tip);
        if start.axis == end.axis {
            return by_tip;
        }
        let (swing, halfway) = (angle_between(start.axis, end.axis), start.slerp(&end, 0.5).axis);
        let onwards = (end.axis - start.axis).normalize();
        let by_axis = (0.5 + target.axis.dot(&onwards).atan2(target.axis.dot(&halfway)) / swing).clamp(0.0, 1.0);
        let gaps = |along: f64| {
            let partner = start.slerp(&end, along);
            ((partner.tip - target.tip).norm(), angle_between(partner.axis, target.axis) * self.lever)
        };
        if (end.tip - start.tip).norm() <= self.tolerance * UNSEEN {
            return by_axis;
        }
        if matches!(gaps(by_tip), (tip, axis) if axis <= tip.max(self.tolerance * UNSEEN)) {
            return by_tip;
        }
        let (mut near_tip, mut near_axis) = (by_tip, by_axis);
        for _ in 0..HALVINGS {
            let middle = near_tip.midpoint(near_axis);
            let (tip, axis) = gaps(middle);
            *if tip < axis { &mut near_tip } else { &mut near_axis } = middle;
        }
        let (tip, axis) = gaps(near_axis);
        if tip.max(axis) <= self.tolerance { near_axis } else { by_tip }
    }

    /// The walk after walker `lead` has gone to the end of its leg.
    fn step(&self, walk: &Walk, lead: usize, legs_in_hand: [WholeLeg; 2]) -> Walk {
        let (target, WholeLeg { start, leg, .. }) = (legs_in_hand[lead].leg.end, legs_in_hand[1 - lead]);
        let nearest = self.nearest(target, start, leg.end);
        let along = nearest.clamp(walk.along[1 - lead], 1.0);
        let partner = start.slerp(&leg.end, along);
        let mut next = Walk { gap: self.length(target, partner), leader: lead, ..walk.clone() };
        (next.legs[lead], next.along[lead], next.along[1 - lead]) = (walk.legs[lead] + 1, 0.0, along);
        let tips = if lead == 0 { [target.tip, partner.tip] } else { [partner.tip, target.tip] };
        let spot = Spot { places: legs_in_hand.map(|whole_leg| whole_leg.leg.place), tips };
        let sizes = [(tips[0] - tips[1]).norm(), angle_between(target.axis, partner.axis).to_degrees()];
        for (largest, size) in [&mut next.tip, &mut next.axis].into_iter().zip(sizes) {
            if size > largest.size {
                *largest = Deviation { size, spot };
            }
        }
        let own = self.length(legs_in_hand[lead].start, target) * (1.0 - walk.along[lead]);
        let shared = own.min(self.length(start, leg.end) * (along - walk.along[1 - lead]));
        if shared > 0.0 && next.mismatch.is_none() && !self.options.path_only {
            // Where a state changes, each path may be a tolerance early or late.
            match legs_in_hand[0].leg.state.difference(&legs_in_hand[1].leg.state, &self.options) {
                Some((what, values)) if walk.differing_for + shared > 2.0 * self.tolerance => {
                    next.mismatch = Some(Rc::new(Mismatch { what, values, spot }))
                }
                Some(_) => next.differing_for += shared,
                None => next.differing_for = 0.0,
            }
        }
        next
    }
}

fn whole_leg(path: &mut Legs, n: usize) -> Result<Option<WholeLeg>, Failed> {
    let (before, this) = (path.get(n.saturating_sub(1))?, path.get(n)?);
    Ok(before.map(|before| WholeLeg { start: before.end, leg: this.unwrap_or(before), is_past_end: this.is_none() }))
}

/// The walk that reaches both ends.
pub fn closest(mut paths: [Legs; 2], tolerance: f64, options: &Options) -> Result<Walk, (usize, Failed)> {
    let metric = Metric { tolerance, lever: tolerance / options.angle.to_radians(), options: options.clone() };
    // Walks whose last gap is within `level` are followed depth first; the others wait until there are none of those.
    let (mut open, mut waiting) = (vec![Walk::default()], BinaryHeap::<Waiting>::new());
    let mut level = tolerance * UNSEEN;
    let (mut seen, mut lead, mut tidied) = (HashMap::<([usize; 2], usize), f64>::default(), 0, 0);
    while let Some(walk) = open.pop().or_else(|| waiting.pop().map(|walk| walk.0)) {
        (level, lead) = (level.max(walk.gap), lead.max(walk.steps()));
        let mut find = |side: usize| whole_leg(&mut paths[side], walk.legs[side]).map_err(|failed| (side, failed));
        let legs_in_hand = match [find(0)?, find(1)?] {
            [Some(first), Some(second)] if !(first.is_past_end && second.is_past_end) => [first, second],
            [first, second] if first.is_some() == second.is_some() => return Ok(walk),
            found => {
                let values = found.map(|whole_leg| if whole_leg.is_some() { "some" } else { "none" }.into());
                let mismatch = Mismatch { what: "the number of moves", values, spot: Spot::default() };
                return Ok(Walk { mismatch: Some(Rc::new(mismatch)), ..walk });
            }
        };
        // Of two walks on the same legs, the one that is less far along has every choice that the other has.
        let (least, along) =
            (seen.entry((walk.legs, walk.leader)).or_insert(f64::INFINITY), walk.along[1 - walk.leader]);
        if along >= *least {
            continue;
        }
        *least = along;
        let mut next =
            [0, 1].map(|side| (!legs_in_hand[side].is_past_end).then(|| metric.step(&walk, side, legs_in_hand)));
        if matches!(&next, [Some(first), Some(second)] if first.gap < second.gap) {
            next.reverse();
        }
        for walk in next.into_iter().flatten() {
            if walk.gap <= level { open.push(walk) } else { waiting.push(Waiting(walk)) }
        }
        if lead >= tidied + MEMORY || seen.len() > 64 * MEMORY {
            // When the paths are far apart almost any walk is within the level, and trying them all would gain nothing.
            let oldest = if seen.len() > 64 * MEMORY { lead } else { lead - MEMORY };
            tidied = lead;
            open.retain(|walk| walk.steps() >= oldest);
            waiting.retain(|walk| walk.0.steps() >= oldest);
            seen.retain(|(legs, _), _| legs[0] + legs[1] >= oldest);
            for (side, path) in paths.iter_mut().enumerate() {
                let needed = open.iter().chain(waiting.iter().map(|walk| &walk.0)).map(|walk| walk.legs[side]).min();
                path.forget_before(needed.unwrap_or(0).saturating_sub(1));
            }
        }
    }
    unreachable!("a step of the leading walk is always open or waiting")
}
