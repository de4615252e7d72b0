//! Each form of definition, on triangles of 3, 4 and 5.

use super::{path, translate};

/// c1 and c2 cross at (4, ±3). s1 is the line Y = 3, given against its positive direction, and s2 is X = 4, likewise.
const GIVEN: &str = "p1 = 0, 0; p2 = 8, 0; p3 = 8, 3; p4 = 4, 3; p5 = 4, -9; c1 = p1, 5; c2 = p2, 5; \
    s1 = p3 - p4; s2 = p4 - p5; TOOL RADIUS = 0";

/// Where p9 is.
#[track_caller]
fn assert_at(definitions: &str, place: &str) {
    let moves = path(&format!("{GIVEN}; {definitions}; 1, p5; 1, p9"));
    assert_eq!(moves[1], format!("feed {place},0"), "{definitions}");
}

#[test]
fn points() {
    for (definition, place) in [
        ("-2.734, 6.2545", "-2.734,6.2545"),
        ("s1 s2", "4,3"),
        ("N s1 c1", "-4,3"),
        ("F s1 c1", "4,3"),
        ("N s2 c1", "4,-3"),
        ("F s2 c1", "4,3"),
        ("N c1 c2", "4,3"),
        ("F c1 c2", "4,-3"),
        ("N c2 c1", "4,3"),
        ("N c1 s2", "4,3"),
        ("C c2", "8,0"),
        ("c2 60°", "10.5,4.3301"),
        ("c2 -90", "8,-5"),
    ] {
        assert_at(&format!("p9 = {definition}"), place);
    }
}

#[test]
fn near_is_counted_from_the_first_circles_leftmost_point() {
    // These cross at (-5, 0) and (0, -5), which are c1's leftmost point and c3's top and right.
    let below = "p6 = -5, -5; c3 = p6, 5";
    assert_at(&format!("{below}; p9 = N c1 c3"), "-5,0");
    assert_at(&format!("{below}; p9 = F c1 c3"), "0,-5");
    assert_at("p6 = 0, -6; c3 = p6, 5; p9 = N c1 c3", "4,-3");
    assert_at("p6 = 0, -6; c3 = p6, 5; p9 = N c3 c1", "-4,-3");
}

#[test]
fn a_tangent_runs_with_its_circle_and_an_antitangent_against_it() {
    for (line, place) in [
        ("p6 = -6.25, 0; s3 = p6 Tc1", "-4,3"),
        ("p6 = -6.25, 0; s3 = p6 Ac1", "-4,-3"),
        ("p6 = 6.25, 0; s3 = p6 Tc1", "4,3"),
        ("p6 = -5, -8; s3 = p6 Tc1", "-5,0"),
        ("p6 = 5, 8; s3 = p6 Ac1", "5,0"),
        ("s3 = p4 Tc1", "4,3"),
    ] {
        assert_at(&format!("{line}; p9 = N s3 c1"), place);
    }
    for (line, on_first, on_second) in [
        ("Tc1 Tc3", "0,5", "12.5,5"),
        ("Ac1 Ac3", "0,-5", "12.5,-5"),
        ("Tc1 Ac3", "4,3", "8.5,-3"),
        ("Ac1 Tc3", "4,-3", "8.5,3"),
        ("Tc3 Ac1", "4,-3", "8.5,3"),
    ] {
        assert_at(&format!("p6 = 12.5, 0; c3 = p6, 5; s3 = {line}; p9 = N s3 c1"), on_first);
        assert_at(&format!("p6 = 12.5, 0; c3 = p6, 5; s3 = {line}; p9 = F s3 c3"), on_second);
    }
}

#[test]
fn circles() {
    for (definition, top) in [("p2, 2.7405", "8,2.7405"), ("p2 Tc1", "8,13"), ("p2 Ac1", "8,3"), ("p2 s2", "8,4")] {
        assert_at(&format!("c3 = {definition}; p9 = c3 90"), top);
    }
}

#[test]
fn any_way_of_typing_is_read() {
    for definitions in [
        "P9 = F S1 C1",
        "p9=fs1c1",
        "p₉ = F s₁ c₁ $$ a remark",
        "p09 = F, s1, c1 # another",
        "s3 = p3 – p4; s4 = p4—p5; p9 = s3 s4",
        "s3=p4 T c1;p9=s3 s2",
        "c3 = p4,1; p9 = Cc3",
        "p9 = c1 36.869898º",
        "p9 = c1, 36.869898 deg",
        "p6 = \u{2212}4 -3; s3 = p6 - p1; p9 = s3 s2",
        "p9 = +4., .3e1",
    ] {
        assert_at(definitions, "4,3");
    }
}

#[test]
fn what_is_impossible_or_ambiguous_is_refused() {
    for (definitions, words) in [
        ("p9 = s1 s1", "are parallel"),
        ("c3 = p1, 1; p9 = N s1 c3", "do not cross"),
        ("p9 = N c1 c1", "do not cross"),
        ("s3 = p1 - p1", "the same point"),
        ("s3 = p1 Tc1", "p1 is inside c1"),
        ("s3 = p4 Ac1", "no line is antitangent"),
        ("s3 = Tc1 Ac2", "no line is tangent to c1 and antitangent to c2"),
        ("p6 = 0, 6.25; s3 = p6 Tc1", "(3, 4, 0)"),
        ("p6 = 1, 0; c3 = p6 Tc1", "`p6, 4` for the one within c1, or `p6, 6`"),
        ("p6 = 1, 0; c3 = p6 Ac1", "no circle about it is antitangent"),
        ("c3 = p4 s1", "must be more than 0"),
        ("c3 = p4, -1", "must be more than 0"),
    ] {
        translate(&format!("{GIVEN}; {definitions}")).refused(words);
    }
}
