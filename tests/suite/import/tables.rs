//! Tables of points.

use super::*;
use crate::support::cl_text;

#[test]
fn columns_are_found_by_name() {
    for table in [
        "x,y,z\n1.5,-2,3\n",
        "Probe run 7\n\n\"Z (mm)\",\"X (mm)\",\"Y (mm)\"\n\n\"3\",\"1,5\",\"-2\"\n,,\n",
        "The x y z of run 7\n  x    y   z\n  1.5  -2  3\n",
        "type,x,y,z,Feed Rate (mm/min)\nG1,1.5,-2,3,100\n",
        "x,y,z\n# ONE, TWO, THREE\n#9,9,9\n#TODO\n1.5,-2,3\n",
        "X;Y;Z;Note\n1,5;-2;3;first\n",
        "x\ty\tz\tf\n1.5\t-2\t3\t100\n",
    ] {
        assert_eq!(path(table), ["feed 1.5,-2,3"], "{table}");
    }
    for table in ["x;y;z\n1,250;2;0,5", "x;y;z\n1.250;2;0.5", "x\ty\tz\n1,250\t2\t0,500", "x,y,z\n\"1,250\",2,\"0,5\""]
    {
        assert_eq!(path(table), ["feed 1.25,2,0.5"], "{table}");
    }
    assert_eq!(only("UNITS", "x_in,y_in,z_in\n1,2,3"), ["UNITS/INCHES"]);
    assert_eq!(only("UNITS", "# units inch\nx,y,z\n1,2,3"), ["UNITS/INCHES"]);
    warns("x,y,z\n1,2,3", "millimetres are assumed");
}

#[test]
fn cl_prints_table_reads_back_to_itself() {
    let text = cl_text(
        "FROM/0,0,9; RAPID; GOTO/10,0,0; FEDRAT/80; MOVARC/0,0,0,0,0,1,10,ANGLE,450; GOTO/0,10,-1; GOTO/1,1,1,0,0.6,0.8;
         CYCLE/DRILL,RAPTO,2,FEDTO,-7,MMPM,30; GOTO/5,5,0,0,0,1; CYCLE/OFF; GOTO/5,5,9",
    );
    let table = pipe("cl-print --format csv", text).text();
    assert_eq!(pipe("cl-import --units mm | cl-print --format csv", &table).text(), table);
}

#[test]
fn ambiguous_or_incomplete_tables_are_refused() {
    for (table, words) in [
        ("x,y,z\n1,5,2,5,3", "decimal commas"),
        ("x,y,z\n\"1,250\",2,3", "thousands"),
        ("x\ty\tz\n1,250\t2\t3", "`1,250` may have a decimal comma or a comma for thousands"),
        ("x\ty\tz\tf\n0.5\t2\t3\t1,200", "`1,200` may"),
        ("x;y;z;f\n0,5;2;3;1.200", "`1.200` may have a decimal point or a point for thousands"),
        ("x;y;z;f\n1;2;3;1.200\n0,5;2;3;", "`1.200` may"),
        ("x;y;z\n1.250,5;2;3", "no mark for thousands"),
        ("x,y,z\n#DIV/0!,2,3", "`#DIV/0!` is not a number"),
        ("x;y;z\n#NV;2;3", "`#NV` is not a number"),
        ("x,y,z\n#####,2,3", "is not a number"),
        ("x,y,z\n1,2", "has no z"),
        ("x,y,z\n1,2,3mm", "not a number"),
        ("x,y,z,a\n1,2,3,90", "may move the tool"),
        ("x,y,z,x\n1,2,3,4", "may move the tool"),
        ("X (cm),Y (cm),Z (cm)\n1,2,3", "`x (cm)`"),
        ("move,x,y,z,sweep\nfeed,1,2,3,90", "is no arc"),
        ("x,y,z,i\n1,2,3,1", "has no j"),
        ("x,y,z,feed\n1,2,3,0", "more than zero"),
        ("move,x,y,z\njump,1,2,3", "not a kind of move"),
    ] {
        let outcome = pipe("cl-import --units mm", table);
        outcome.refused(words);
        assert!(outcome.messages.contains("standard input:"), "{}", outcome.messages);
    }
}

#[test]
fn an_ignored_cell_gives_a_warning() {
    assert_eq!(path("x,y,z,cx,cy,cz,nx,ny,nz,sweep\n10,0,0,,,,,,,\n0,10,0,0,0,0,0,0,1,90")[1], ANTICLOCKWISE);
    warns("x,y,z,nx,ny,nz\n1,2,3,0,1,0", "a tool axis is i, j and k");
    warns("x,y,z,depth\n1,2,3,5", "write `hole`");
    warns("x,y,z,i,j,k\n1,2,3,0,1,0\n1,2,3", "cut short");
}
