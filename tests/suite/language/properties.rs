//! Property tests: what is true of every program.

use super::{check, translate};
use crate::support::seeded;
use cltape::apt::Options;
use cltape::diag::Severity;
use proptest::prelude::*;

/// An expression of small whole numbers, its value, and how tightly it binds. It has no brackets that it does not need.
fn expression() -> impl Strategy<Value = (String, f64, u8)> {
    let number = (1..10).prop_map(|n: i32| (n.to_string(), f64::from(n), 2));
    number.prop_recursive(4, 12, 2, |inner| {
        (inner.clone(), 0..4usize, inner).prop_map(|((left, a, left_binding), operator, (right, b, right_binding))| {
            let operator = if b.abs() < 1e-3 { operator.min(2) } else { operator };
            let binding = operator as u8 / 2;
            let wrapped = |text: String, loose: bool| if loose { format!("({text})") } else { text };
            let (left, right) = (wrapped(left, left_binding < binding), wrapped(right, right_binding <= binding));
            (
                format!("{left}{}{right}", ["+", "-", "*", "/"][operator]),
                [a + b, a - b, a * b, a / b][operator],
                binding,
            )
        })
    })
}

const VALID: &str = "RESERV/P,3;SYN/LN,LINE
    M=MACRO/N,S=XLARGE
    I=0
    1)I=I+1;P(I)=POINT/S,INTOF,(LN/0,I,1,I),(C=CIRCLE/CANON,0,0,0,0,0,1,5);IF(I-N)1,2,2
    2)TERMAC
    CALL/M,N=3
    PARTNO TRIAL
    A=PATERN/RANDOM,P(ALL);OBTAIN,POINT/P(2),X,,Z
    FROM/X,-2**2,SQRTF(Z),$
    10
    GOTO/A,OMIT,2;SPINDL/500,CLW;GO/TO,C;TLLFT,GOLFT/C,ON,2,INTOF,(LINE/XAXIS);PRINT/3,'X',X
    FINI";

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn arithmetic_is_as_in_rust((text, value, _) in expression()) {
        check(&format!("A = {text} $$ = {value}"));
    }

    #[test]
    fn a_fillet_is_its_radius_from_both_lines(first in 0.0..180.0, between in 5.0..175.0, radius in 0.1..9.0) {
        let side = |angle: f64| if angle.to_radians().cos().abs() > 0.5 { "YLARGE" } else { "XSMALL" };
        check(&format!(
            "A = LINE/(1, 2), ATANGL, {first}; B = LINE/(-3, 1), ATANGL, {between}, A
             P = POINT/CENTER, (CIRCLE/{}, A, {}, B, RADIUS, {radius})
             D = POINT/DISTF(P, A), DISTF(P, B)     $$ = {radius}, {radius}, 0",
            side(first),
            side(first + between),
        ));
    }

    #[test]
    fn refsys_keeps_distances(turn in -360.0..360.0, shift in -50.0..50.0) {
        check(&format!(
            "REFSYS/(MATRIX/ZXROT, {turn}, TRANSL, {shift}, 1, 2); P = POINT/2, 3, 7; F = PLANE/0, 3, 4, 2
             REFSYS/(MATRIX/XYROT, {shift})
             D = DISTF(P, F)    $$ = 7"
        ));
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_program_is_translated_or_refused_at_a_place(
        edits in prop::collection::vec((0..VALID.len() - 20, 0..4usize, "[,/=()$;'*. \n:é0-9A-Z-]{0,2}"), 1..4),
    ) {
        let mut letters: Vec<char> = VALID.chars().collect();
        edits.iter().for_each(|(at, lost, typed)| drop(letters.splice(*at..at + lost, typed.chars())));
        let mut options = Options::default();
        options.most_statements = 500;
        let mut log = translate(&letters.into_iter().collect::<String>(), &options);
        let report = cltape::diag::render(&mut log, false);
        let mut errors = log.diagnostics().iter().filter(|said| said.severity() == Severity::Error);
        prop_assert!(errors.all(|error| error.span().is_some_and(|span| span.place.line > 0)), "{report}");
    }
}

#[test]
fn the_program_that_is_damaged_starts_valid() {
    assert_eq!(translate(VALID, &Options::default()).count(Severity::Error), 0);
}
