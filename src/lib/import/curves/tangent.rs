//! Arcs whose direction is given by their starting tangent (INDIRV): CATIA's and Creo's GOFWD, and CATIA's HELICAL.

use super::circle::{FULL_CIRCLE_GAP, ROUNDING_GAP, gap, warn_of_rounded_ends, with_sweep};
use crate::cl::{Command, Parameter};
use crate::diag::{Outcome, refuse};
use crate::geom::{Arc, Vec3, across, square_to, unit};
use crate::import::builder::Builder;
use crate::text::parse_number;

/// `GOFWD/(CIRCLE/c,r),ON,[2,INTOF,](LINE/c,e)`, or the same with a CYLNDR and a PLANE through c and e.
pub fn go_forward(arguments: &str, tangent: Option<Vec3>, out: &mut Builder) -> Outcome {
    let (pattern, numbers) = pattern_of(arguments);
    let vector = |at: usize| Vec3::from_column_slice(&numbers[at..at + 3]);
    let check = pattern.replacen(",ON,#,INTOF,", ",ON,", 1);
    let (axis, radius) = match &*check {
        "(CIRCLE/#,#,#,#),ON,(LINE/#,#,#,#,#,#)" => (None, numbers[3]),
        "(CYLNDR/#,#,#,#,#,#,#),ON,(PLANE/PERPTO,(PLANE/(POINT/#,#,#),PERPTO,(VECTOR/#,#,#)),(POINT/#,#,#),(POINT/#,#,#))" => {
            (unit(vector(3)), numbers[6])
        }
        _ => {
            return refuse(
                "this GOFWD is not an arc as CATIA or Creo writes one",
                "if this is a part program, run it through apt-translate and apt-calc first",
            );
        }
    };
    let (start, centre, end) = (out.curve_start()?, vector(0), vector(numbers.len() - 3));
    if (vector(numbers.len() - 6) - centre).norm() > out.units().get().arc_slack(0.0) {
        return refuse("the line that ends this arc does not start at its centre", "so where it ends is not known");
    }
    let Some(tangent) = tangent else {
        return refuse("which way this arc turns is not known", "an INDIRV must come before it");
    };
    let normal = normal(start.tip - centre, tangent, axis, start.axis)?;
    let arc = Arc::between(start.tip, end, centre, normal, FULL_CIRCLE_GAP);
    if arc.rise(start.tip).abs() > out.units().get().arc_slack(radius) {
        return refuse("this arc's end is out of the plane that it starts in", "check its INDIRV");
    }
    // Only an arc that stops at the second crossing is known to be a long one.
    if gap(&arc, start.tip) < ROUNDING_GAP && (check == pattern) == (arc.sweep > 180.0) {
        warn_of_rounded_ends(out);
    }
    out.arc(arc, start.axis, Some(radius))
}

/// `HELICAL/CENTER,c,INDIRV,t,AXIS,n,PITCH,p,RADIUS,r,ANGLE,degrees,HEIGHT,h,ROUND,turns,END,e`
pub fn helical(command: &Command, out: &mut Builder) -> Outcome {
    let after = |word: &str| -> Vec<f64> {
        let from = command.parameters.iter().skip_while(|parameter| parameter.word() != Some(word));
        from.skip(1).map_while(Parameter::number).collect()
    };
    let vector = |word: &str| <[f64; 3]>::try_from(after(word)).ok().map(Vec3::from);
    let degrees = after("ANGLE").first().copied().or(after("ROUND").first().map(|turns| turns * 360.0));
    let (Some(centre), Some(tangent), Some(axis), Some(end), Some(degrees)) =
        (vector("CENTER"), vector("INDIRV"), vector("AXIS").and_then(unit), vector("END"), degrees)
    else {
        return refuse("this HELICAL is not understood", "it needs CENTER, INDIRV, AXIS, ANGLE and END");
    };
    let start = out.curve_start()?;
    let arc = Arc::between(
        start.tip,
        end,
        centre,
        normal(start.tip - centre, tangent, Some(axis), start.axis)?,
        FULL_CIRCLE_GAP,
    );
    out.arc(with_sweep(arc, degrees.abs(), out), start.axis, after("RADIUS").first().copied())
}

/// The normal about which the tangent is right-handed. Rounded numbers tilt it slightly, so where the file gives no
/// axis, the tool axis or X, Y or Z is used if that is within 0.002 radians.
fn normal(radial: Vec3, tangent: Vec3, axis: Option<Vec3>, tool: Vec3) -> Outcome<Vec3> {
    let along = axis.map_or(tangent, |axis| across(tangent, axis));
    let square = unit(radial).zip(unit(along)).is_some_and(|(radial, along)| radial.dot(&along).abs() < 0.5);
    let Some(rough) = square_to(radial, along).filter(|_| square) else {
        return refuse("this arc's INDIRV is not along it", "so which way it turns is not known");
    };
    let near = |known: &Vec3| known.cross(&rough).norm() < 2e-3;
    let exact = axis.or([tool, Vec3::z(), Vec3::y(), Vec3::x()].into_iter().find(near)).unwrap_or(rough);
    Ok((exact * exact.dot(&rough).signum()).map(|part| part + 0.0))
}

/// The text with `#` in place of each number, and the numbers.
fn pattern_of(arguments: &str) -> (String, Vec<f64>) {
    const PUNCTUATION: [char; 4] = ['(', ')', '/', ','];
    let (mut pattern, mut numbers) = (String::new(), vec![]);
    for piece in arguments.split_inclusive(PUNCTUATION) {
        let field = piece.trim_end_matches(PUNCTUATION);
        match parse_number(field) {
            Some(number) => {
                numbers.push(number);
                pattern.push('#');
            }
            None => pattern += &field.trim().to_ascii_uppercase().replace('#', "?"),
        }
        pattern += &piece[field.len()..];
    }
    (pattern, numbers)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tangent_gives_the_direction_and_a_rounded_one_is_squared_up() {
        let normal = |tangent| normal(Vec3::x() * 10.0, tangent, None, Vec3::z()).ok();
        assert_eq!(normal(Vec3::new(0.0, 1.0, 0.001)), Some(Vec3::z()));
        assert_eq!(normal(-Vec3::y()), Some(-Vec3::z()));
        assert_eq!(normal(Vec3::new(1.0, 1.0, 0.0)), None);
    }
}
