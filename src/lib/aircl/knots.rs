//! Choosing the parameter that a curve is interpolated in.
//!
//! No one choice suits all data: height as a function of X is exact for a parabolic arc, and fails at a round nose.
//! So each is tried, by leaving out one point at a time and seeing how nearly a cubic through its neighbours finds it.

use super::curve::polynomial;
use crate::geom::{Vec3, across};

/// Knots for some curves with equally many points, whose coordinate `axis` is the same and never falls.
/// They run over about the curves' length.
pub fn choose(curves: &[Vec<Vec3>], axis: usize) -> Vec<f64> {
    let (points, count) = (&curves[0], curves[0].len());
    let chord =
        |n: usize| curves.iter().map(|curve| (curve[n + 1] - curve[n]).norm()).sum::<f64>() / curves.len() as f64;
    let chords: Vec<f64> = (0..count - 1).map(chord).collect();
    let lengths = running_sums(chords.iter().copied());
    let share = |n: usize| (points[n][axis] - points[0][axis]) / (points[count - 1][axis] - points[0][axis]);
    let by = |parameter: &dyn Fn(usize) -> f64| -> Vec<f64> {
        (0..count).map(|n| parameter(n) / parameter(count - 1) * lengths[count - 1]).collect()
    };
    let along_axis = by(&share);
    let is_gentle = (0..count - 1).all(|n| chords[n] <= 2.0 * (points[n + 1][axis] - points[n][axis]));
    let others = [
        along_axis.clone(),
        lengths.clone(),
        by(&|n| n as f64),
        // Exact for an ellipse's quarter and its half, and for a NACA section.
        by(&|n| share(n).asin()),
        by(&|n| (1.0 - 2.0 * share(n)).acos()),
        by(&|n| share(n).sqrt()),
    ];
    // A parameter whose speed jumps from one interval to the next would make the curve loop.
    let is_even = |knots: &Vec<f64>| {
        let speeds: Vec<f64> = knots.windows(2).zip(&chords).map(|(pair, chord)| chord / (pair[1] - pair[0])).collect();
        speeds.windows(2).all(|pair| pair[0] > 0.0 && (0.4..2.5).contains(&(pair[1] / pair[0])))
    };
    let first = if is_gentle { along_axis } else { lengths };
    let best = others.into_iter().filter(is_even).fold((error(&first, curves), first), |best, knots| {
        // A choice must be clearly better, so that rounding in the data does not sway it.
        let error = error(&knots, curves);
        if error < 0.5 * best.0 - 1e-9 * knots[count - 1] { (error, knots) } else { best }
    });
    best.1
}

/// Zero, and the sum after each step.
pub fn running_sums(steps: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.0;
    let sums = steps.map(|step| {
        sum += step;
        sum
    });
    std::iter::once(0.0).chain(sums).collect()
}

/// The most that a point lies off the cubic through four others.
fn error(knots: &[f64], curves: &[Vec<Vec3>]) -> f64 {
    let Some(last_start) = knots.len().checked_sub(5) else { return 0.0 };
    let miss = |curve: &Vec<Vec3>, n: usize| {
        let start = n.saturating_sub(2).min(last_start);
        let (params, points): (Vec<f64>, Vec<Vec3>) =
            (start..start + 5).filter(|&other| other != n).map(|other| (knots[other], curve[other])).unzip();
        let heading = (curve[n + 1] - curve[n - 1]).try_normalize(0.0).unwrap_or_default();
        across(polynomial(&params, &points, knots[n]) - curve[n], heading).norm()
    };
    curves.iter().flat_map(|curve| (1..knots.len() - 1).map(|n| miss(curve, n))).fold(0.0, f64::max)
}
