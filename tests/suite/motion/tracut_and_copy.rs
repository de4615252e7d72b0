//! TRACUT, INDEX and COPY.

use super::{end, ends_at, goes_through, path, run, same, warned};

#[test]
fn tracut_moves_the_output_but_not_the_cutter() {
    goes_through(
        "FROM/0,0,0; TRACUT/(MATRIX/TRANSL,10,0,0); GOTO/1,0,0; TRACUT/(MATRIX/XYROT,90); GODLTA/1,0,0; TRACUT/NOMORE; GODLTA/1,0,0",
        &[[11., 0., 0.], [0., 2., 0.], [3., 0., 0.]],
    );
}

#[test]
fn each_copy_uses_the_matrix_once_more() {
    let copy = |how: &str, tips| goes_through(&format!("FROM/0,0,0; INDEX/1; GOTO/1,0,0; COPY/1,{how},2"), tips);
    copy("SAME", &[[1., 0., 0.]; 3]);
    copy("TRANSL,0,2,1", &[[1., 0., 0.], [1., 2., 1.], [1., 4., 2.]]);
    copy("XYROT,90", &[[1., 0., 0.], [0., 1., 0.], [-1., 0., 0.]]);
    copy("MODIFY,(MATRIX/SCALE,3)", &[[1., 0., 0.], [3., 0., 0.], [9., 0., 0.]]);
}

#[test]
fn nomore_ends_what_is_copied_and_copy_leaves_the_cutter_where_it_was() {
    goes_through(
        "FROM/0,0,0; INDEX/1; GOTO/1,0,0; INDEX/1,NOMORE; GOTO/2,0,0; COPY/1,TRANSL,0,5,0,1; GODLTA/1",
        &[[1., 0., 0.], [2., 0., 0.], [1., 5., 0.], [2., 0., 1.]],
    );
}

#[test]
fn a_copy_acts_after_tracut() {
    ends_at("FROM/0,0,0; TRACUT/(MATRIX/TRANSL,1,0,0); INDEX/1; GOTO/1,0,0; COPY/1,XYROT,90,1", [0., 2., 0.]);
}

#[test]
fn an_outer_copy_moves_the_inner_ones_as_a_whole() {
    let nested = "FROM/0,0,0; INDEX/1; INDEX/2; GOTO/1,0,0; COPY/2,TRANSL,1,0,0,1; COPY/1,XYROT,90,1";
    same(warned(nested, "IBM APT applies the two matrices in the other order").tip, [0., 2., 0.]);
}

#[test]
fn axes_are_turned_and_not_shifted() {
    let end = end("MULTAX; FROM/0,0,0; TRACUT/(MATRIX/YZROT,90,TRANSL,5,0,0); GOTO/0,0,1");
    same(end.tip, [5., -1., 0.]);
    same(end.axis, [0., -1., 0.]);
}

#[test]
fn a_mirrored_arc_turns_the_other_way_and_a_stretched_one_becomes_chords() {
    let arc = |rows: &str| {
        let matrix = format!("TRACUT/(MATRIX/{rows},0,0,1,0)");
        path(&format!("C=CIRCLE/0,0,2; CUTTER/0; {matrix}; FROM/3,0,0; GO/ON,C; GORGT/C,ON,X0"))
    };
    let mirrored = arc("-1,0,0,0,0,1,0,0");
    same(mirrored[1].arc.unwrap().1, [0., 0., -1.]);
    let stretched = arc("2,0,0,0,0,1,0,0");
    assert!(stretched.len() > 20);
    assert!(stretched.iter().all(|row| row.arc.is_none() && ((row.tip.x / 2.0).hypot(row.tip.y) - 2.0).abs() < 0.0005));
}

#[test]
fn copies_have_limits() {
    run("FROM/0,0,0; COPY/7,SAME,1").refused("there has been no INDEX/7");
    run("FROM/0,0,0; INDEX/1; GOTO/1,0,0; COPY/1,SAME,9; COPY/1,SAME,1000000").refused("over 5000000 moves");
}
