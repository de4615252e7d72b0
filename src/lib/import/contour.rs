//! Arcs whose sense is given by the direction that they set off in: CATIA's and Creo's GOFWD, and CATIA's HELICAL.

use super::circle::{CLOSED, NEARLY_CLOSED, doubt_the_turn, gap, stated};
use super::path::Path;
use super::{Outcome, refuse};
use crate::cl::{Command, Parameter};
use crate::geom::{Arc, Vec3, across, square_to, unit};
use crate::text::parse_number;

/// `GOFWD/(CIRCLE/c,r),ON,[2,INTOF,](LINE/c,e)`, or the same with a CYLNDR and a PLANE through c and e.
pub fn go_forward(arguments: &str, tangent: Option<Vec3>, path: &mut Path) -> Outcome {
    let (shape, numbers) = shape_of(arguments);
    let vector = |at: usize| Vec3::from_column_slice(&numbers[at..at + 3]);
    let check = shape.replacen(",ON,#,INTOF,", ",ON,", 1);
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
    let (start, centre, end) = (path.start()?, vector(0), vector(numbers.len() - 3));
    if (vector(numbers.len() - 6) - centre).norm() > path.units.arc_slack(0.0) {
        return refuse("the line that ends this arc does not start at its centre", "so where it ends cannot be told");
    }
    let Some(tangent) = tangent else {
        return refuse("which way this arc turns cannot be told", "an INDIRV must come before it");
    };
    let normal = normal(start.tip - centre, tangent, axis, start.axis)?;
    let arc = Arc::between(start.tip, end, centre, normal, CLOSED);
    if arc.rise(start.tip).abs() > path.units.arc_slack(radius) {
        return refuse("this arc's end is out of the plane that it starts in", "check its INDIRV");
    }
    // Only an arc that stops at the second crossing is known to be a long one.
    if gap(&arc, start.tip) < NEARLY_CLOSED && (check == shape) == (arc.sweep > 180.0) {
        doubt_the_turn(path);
    }
    path.arc(arc, start.axis, Some(radius))
}

/// `HELICAL/CENTER,c,INDIRV,t,AXIS,n,PITCH,p,RADIUS,r,ANGLE,degrees,HEIGHT,h,ROUND,turns,END,e`
pub fn helical(command: &Command, path: &mut Path) -> Outcome {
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
    let start = path.start()?;
    let arc =
        Arc::between(start.tip, end, centre, normal(start.tip - centre, tangent, Some(axis), start.axis)?, CLOSED);
    path.arc(stated(arc, degrees.abs(), path), start.axis, after("RADIUS").first().copied())
}

/// The normal about which the tangent is right-handed. Worked out from rounded numbers it is a little askew, so where
/// the file gives no axis, the tool's or a principal one is taken if it is as good.
fn normal(spoke: Vec3, tangent: Vec3, axis: Option<Vec3>, tool: Vec3) -> Outcome<Vec3> {
    let along = axis.map_or(tangent, |axis| across(tangent, axis));
    let square = unit(spoke).zip(unit(along)).is_some_and(|(spoke, along)| spoke.dot(&along).abs() < 0.5);
    let Some(rough) = square_to(spoke, along).filter(|_| square) else {
        return refuse("this arc's INDIRV is not along it", "so which way it turns cannot be told");
    };
    let near = |known: &Vec3| known.cross(&rough).norm() < 2e-3;
    let exact = axis.or([tool, Vec3::z(), Vec3::y(), Vec3::x()].into_iter().find(near)).unwrap_or(rough);
    Ok((exact * exact.dot(&rough).signum()).map(|part| part + 0.0))
}

/// The text with `#` for each number, and the numbers.
fn shape_of(arguments: &str) -> (String, Vec<f64>) {
    const SIGNS: [char; 4] = ['(', ')', '/', ','];
    let (mut shape, mut numbers) = (String::new(), vec![]);
    for piece in arguments.split_inclusive(SIGNS) {
        let field = piece.trim_end_matches(SIGNS);
        match parse_number(field) {
            Some(number) => {
                numbers.push(number);
                shape.push('#');
            }
            None => shape += &field.trim().to_ascii_uppercase().replace('#', "?"),
        }
        shape += &piece[field.len()..];
    }
    (shape, numbers)
}
