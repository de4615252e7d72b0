//! IBM APT's POCKET, on a convex polygon.

use super::{path, run, same, warned};

const OBLONG: &str = "0,0,-1,12,0,-1,12,7,-1,0,7,-1";

/// How far each ring is from the side Y = 0, in the order of cutting.
fn rings(numbers: &str, points: &str, corners: usize) -> Vec<f64> {
    let path = path(&format!("CUTTER/2; FROM/0,0,1; POCKET/{numbers},{points}"));
    path.chunks(corners + 1).map(|ring| (ring[0].tip.y * 1e4).round() / 1e4).collect()
}

#[test]
fn rings_go_outwards_each_closed_at_its_own_feed() {
    let path = path(&format!("CUTTER/2; FROM/0,0,1; POCKET/1,1.5,0.25,3,20,8,0,1,{OBLONG}"));
    let expected =
        [2.75, 1.25, 1.].into_iter().flat_map(|d| [[d, d], [12. - d, d], [12. - d, 7. - d], [d, 7. - d], [d, d]]);
    assert_eq!(path.len(), 15);
    path.iter().zip(expected).for_each(|(row, [x, y])| same(row.tip, [x, y, -1.]));
    let feeds: Vec<f64> = path.iter().map(|row| row.feed.unwrap()).collect();
    assert_eq!(feeds, [&[3.][..], &[20.; 10], &[8.; 4]].concat());
}

#[test]
fn with_point_type_0_the_points_are_the_outer_ring() {
    assert_eq!(rings("1,1.4,1.4,3,20,8,0,0", OBLONG, 4), [2.8, 1.4, 0.]);
}

#[test]
fn a_stepover_that_would_leave_stock_in_a_corner_is_shortened() {
    let most = 1.0 + 0.5f64.sqrt();
    assert!((rings("1,2,2,3,20,8,0,0", OBLONG, 4)[1] - most).abs() < 1e-4);
    warned(&format!("CUTTER/2; FROM/0,0,1; POCKET/1,2,2,3,20,8,1,0,{OBLONG}"), "steps of more than 1.7071");
}

#[test]
fn half_a_stepover_is_taken_where_that_is_enough() {
    assert_eq!(rings("1,1.1,1.1,3,20,8,0,0", OBLONG, 4), [2.75, 2.2, 1.1, 0.]);
}

/// The ring 2.4 in leaves a strip from (3.4, 3.4) to (8.6, 3.6), which a cut along its length clears, and one across it does not.
#[test]
fn a_last_sliver_is_one_cut_if_that_clears_it() {
    let pocket = |points: &str| path(&format!("CUTTER/2; FROM/0,0,1; POCKET/1,1.2,1.2,3,20,8,0,0,{points}"));
    let along = pocket("0,0,0,12,0,0,12,7,0,0,7,0");
    assert_eq!(along.len(), 2 + 3 * 5);
    along.iter().zip([[9., 3., 0.], [3., 3., 0.], [2.4, 2.4, 0.]]).for_each(|(row, tip)| same(row.tip, tip));
    assert_eq!(pocket("12,0,0,12,7,0,0,7,0,0,0,0").len(), 4 * 5);
}

/// The triangle holds a circle of radius 1.4. The ring 0.5 in holds 0.9, but is 2.16 wide.
#[test]
fn rings_stop_at_one_that_is_no_wider_than_the_cutter() {
    assert_eq!(rings("1,0.8,0.5,3,20,8,0,0", "0,0,0,5.6,0,0,0,4.2,0", 3), [0.9, 0.5, 0.]);
}

#[test]
fn walls_stand_along_the_tool_axis_on_a_sloping_floor() {
    for points in ["1,0,0,0,8,0,6,8,3,6,0,3,0", "3,0,0,9,8,0,9,8,3,9,0,3,9"] {
        let path = path(&format!("CUTTER/2; PSIS/(PLANE/-3,0,4,0); FROM/0,0,9; POCKET/1,1,1,3,20,8,0,{points}"));
        same(path[0].tip, [1., 1., 0.75]);
        same(path[2].tip, [7., 2., 5.25]);
    }
}

#[test]
fn impossible_pockets_are_refused() {
    let pocket = |points: &str| run(&format!("CUTTER/2; FROM/0,0,1; POCKET/1,1,1,3,20,8,0,1,{points}"));
    pocket("0,0,0,9,0,0,3,3,0,0,9,0").refused("hollow, doubles back or repeats a point at point 3");
    pocket("0,0,0,9,0,0,9,1,0,0,1,0").refused("radius 1, does not fit in the pocket, which holds radius 0.5");
    pocket("0,0,0,9,0,0,9,9,1,0,9,0").refused("do not lie in one plane");
}
