//! Finding where a function of one variable is zero.

/// Bisection narrows any bracket of doubles within this many steps, and the search falls back on it when it is slow.
const MOST_STEPS: usize = 200;

/// A root of `f` to within `tolerance`, between two (x, f(x)) pairs whose values differ in sign.
/// At a jump it returns the jump. It gives up, with `None`, when `f` does.
pub fn bracketed(
    mut a: (f64, f64),
    mut b: (f64, f64),
    tolerance: f64,
    mut f: impl FnMut(f64) -> Option<f64>,
) -> Option<f64> {
    // Anderson and Björck's false position: `weight` scales the value at the end that has stood still.
    let mut weight = 1.0;
    let mut width = (b.0 - a.0).abs();
    for step in 1..=MOST_STEPS {
        if a.1 == 0.0 || b.1 == 0.0 || (b.0 - a.0).abs() <= tolerance {
            break;
        }
        let mut x = b.0 - b.1 * (b.0 - a.0) / (b.1 - weight * a.1);
        if step % 3 == 0 {
            if (b.0 - a.0).abs() > width / 2.0 && (x - b.0).abs() > 0.01 * width {
                x = f64::NAN;
            }
            width = (b.0 - a.0).abs();
        }
        if (x - b.0).abs() < tolerance / 2.0 {
            x = b.0 + (tolerance / 2.0).copysign(a.0 - b.0);
        }
        if step > MOST_STEPS / 3 || !(x > a.0.min(b.0) && x < a.0.max(b.0)) {
            x = (a.0 + b.0) / 2.0;
            if x == a.0 || x == b.0 {
                break;
            }
        }
        let value = f(x)?;
        if (value < 0.0) == (b.1 < 0.0) {
            let fall = 1.0 - value / b.1;
            weight *= if fall > 0.0 { fall } else { 0.5 };
        } else {
            (a, weight) = (b, 1.0);
        }
        b = (x, value);
    }
    Some(if a.1.abs() < b.1.abs() { a.0 } else { b.0 })
}

/// Every x in `start..=end` where `f` is zero or changes sign between `samples` even steps.
pub fn all(start: f64, end: f64, samples: usize, f: impl Fn(f64) -> f64) -> Vec<f64> {
    let sample = |n: usize| {
        let x = start + (end - start) * n as f64 / samples as f64;
        (x, f(x))
    };
    let mut found = vec![];
    let mut last = sample(0);
    if last.1 == 0.0 {
        found.push(start);
    }
    for next in (1..=samples).map(sample) {
        if next.1 == 0.0 || last.1 * next.1 < 0.0 {
            found.extend(bracketed(next, last, 1e-14 * (end - start).abs(), |x| Some(f(x))));
        }
        last = next;
    }
    found
}

/// Golden-section search: where `f`, which has one minimum between `low` and `high`, is least, to a part in 10⁹ of that
/// range.
pub fn least(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    const INNER: f64 = 0.381_966_011_250_105;
    let mut best = low + INNER * (high - low);
    let mut value = f(best);
    for _ in 0..44 {
        if (best - low).abs() > (high - best).abs() {
            std::mem::swap(&mut low, &mut high);
        }
        let other = best + INNER * (high - best);
        match f(other) {
            lower if lower < value => (low, best, value) = (best, other, lower),
            _ => high = other,
        }
    }
    best
}

/// The real roots of `a x² + b x + c`, without cancellation. A linear equation gives its root twice.
pub fn quadratic(a: f64, b: f64, c: f64) -> Option<[f64; 2]> {
    let discriminant = b * b - 4.0 * a * c;
    // A tangency must not be lost to rounding.
    if discriminant < -1e-11 * (b * b).max((4.0 * a * c).abs()) {
        return None;
    }
    let q = -(b + discriminant.max(0.0).sqrt().copysign(b)) / 2.0;
    match (q / a, c / q) {
        (x, y) if x.is_finite() && y.is_finite() && (a * y).abs() > 1e-14 * q.abs() => Some([x, y]),
        (x, y) if x.is_finite() && c == 0.0 => Some([x, if y.is_finite() { y } else { x }]),
        (_, y) if y.is_finite() => Some([y, y]),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn smooth_roots_take_few_steps_and_jumps_are_found() {
        let mut calls = 0;
        let root = bracketed((0.0, -2.0), (2.0, 2.0), 1e-14, |x| {
            calls += 1;
            Some(x * x - 2.0)
        });
        assert!((root.unwrap() - 2f64.sqrt()).abs() < 1e-14 && calls < 14, "{calls} calls");
        let jump = bracketed((0.0, -1.0), (1.0, 100.0), 1e-12, |x| Some(if x < 0.3 { -1.0 } else { 100.0 }));
        assert!((jump.unwrap() - 0.3).abs() < 1e-11);
    }

    #[test]
    fn the_bottom_of_a_notch_is_found() {
        assert!((least(0.0, 2.0, |x| (x - 1.3).abs()) - 1.3).abs() < 2e-9);
    }

    #[test]
    fn quadratics_that_are_barely_so() {
        assert_eq!(quadratic(1.0, -3.0, 2.0), Some([2.0, 1.0]));
        assert_eq!(quadratic(0.0, 2.0, -4.0), Some([2.0, 2.0]));
        assert_eq!(quadratic(1.0, -2.0, 0.0), Some([2.0, 0.0]));
        assert_eq!(quadratic(1.0, 0.0, 1.0), None);
    }
}
