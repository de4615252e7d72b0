//! Cards that could be read in more than one way, and files that do not fit their counts.

use super::*;

const PUNCHED: &str = "       0.0\n       0.0       1.0\n       1.0       0.0";
const IMPLIED: &str = "         0\n         0   1000000\n   1000000         0";
const TYPED: &str = "0\n0 1\n1 0";

/// Two bulkheads in format 1: the second one's station and last point.
fn read(first: &str, station: &str, point: &str) -> (Option<[f64; 3]>, String) {
    let (read, messages) = try_both(UPPER, &format!("1\n2 2 0 0\n{first}\n{station}\n       0.0       9.0\n{point}\n"));
    let last = |section: &Section| [section.station, section.points[1].x, section.points[1].y];
    (read.map(|(_, model)| last(&model.near.bulkheads[1])), messages)
}

#[test]
fn a_number_without_a_point_is_read_rightly_or_draws_a_message() {
    let point = "       1.0       0.0";
    assert_eq!(quiet(read(TYPED, "2", point))[0], 2.0);
    assert_eq!(quiet(read(TYPED, "   2", point))[0], 2.0);
    assert_eq!(quiet(read(PUNCHED, "2", point))[0], 2.0);
    assert_eq!(quiet(read(PUNCHED, "   2500000", point))[0], 2.5);
    assert_eq!(quiet(read(IMPLIED, "         2", point))[0], 0.000002);
    assert_eq!(warned(read(PUNCHED, "         2", point), "6:10 this number has no point")[0], 0.000002);
    assert_eq!(warned(read(IMPLIED, "   25", point), "6:4 this number has no point")[0], 2.5);
    refused(read(TYPED, "2", "1.0                 2.0"), "8:1 the gap on this card");
    refused(read(IMPLIED, "2", point), "6:1 this number has no point");
    refused(read(TYPED, "         2", point), "4:3 this number has no point");
    refused(read(IMPLIED, "   2000000", "    1000000    500000"), "8:5 this is read as 1000000");
}

#[test]
fn fields_may_touch_but_a_long_number_is_not_cut_in_two() {
    for (point, y, z) in [
        ("100.123456-10.123456", 100.123456, -10.123456),
        ("1.234567892.5", 1.23456789, 2.5),
        ("0.012345678901234567 2", 0.012345678901234567, 2.0),
        ("0.123456789 2", 0.123456789, 2.0),
        ("  0.15E 02-   1.5-1", 15.0, -0.15),
        ("1.5D0,,", 1.5, 0.0),
        ("3.0", 3.0, 0.0),
        ("1 2 the side", 1.0, 2.0),
        ("1.0                           9.0", 1.0, 0.0),
    ] {
        assert_eq!(quiet(read(PUNCHED, "2.0", point)), [2.0, y, z], "{point}");
    }
}

#[test]
fn what_is_not_a_number_is_refused_at_its_column() {
    for (point, message) in [
        ("       1.0       O.5", "8:18 `O.5`, in columns 11 to 20, is not a number"),
        ("1 2.5.1", "8:3 `2.5.1` is not a number"),
        ("1 nan", "8:3 `nan` is not a number"),
        ("1 1e999", "8:3 `1e999` is not a number"),
        ("1,5 2,5", "8:1 the commas on this card may be decimal commas"),
        ("0 1 2", "8:1 this card has 3 numbers"),
    ] {
        refused(read(PUNCHED, "2.0", point), message);
    }
}

#[test]
fn a_typed_list_goes_on_from_card_to_card_and_a_punched_one_ends_in_zeros() {
    let chords = |z: &str| {
        let chord = |y| format!("{y:10.4}    3\n    0.0000    1.0000    2.0000\n{z}\n");
        let (read, messages) = try_both(UPPER, &format!("5\n0 2\n{}{}", chord(0.0), chord(1.0)));
        (read.map(|(_, model)| model.near.chords[0].points.iter().map(|point| point.y).collect::<Vec<_>>()), messages)
    };
    assert_eq!(quiet(chords("4 5\n6")), [4.0, 5.0, 6.0]);
    assert_eq!(quiet(chords("    4.0000    5.0000")), [4.0, 5.0, 0.0]);
    assert_eq!(quiet(chords("4,,6")), [4.0, 0.0, 6.0]);
    assert_eq!(warned(chords(""), "7:1 the blank line after this card is taken as zeros"), [0.0; 3]);
    warned(chords("    4.0000    5.0000    6.0000    7.0000"), "5:35 this number is not read");
    refused(chords("4 5 6 7"), "5:1 this card has 4 numbers");
}

#[test]
fn cards_must_fit_their_counts() {
    let point = "       1.0       0.0";
    warned(read(PUNCHED, "2.0", &format!("{point}\n3.0")), "9:1 cards are left over");
    refused(read(TYPED, "2.0", &format!("{point}\n3.0")), "9:1 cards are left over");
    warned(read(TYPED, "2.0", &format!("{point}\nEND")), "9:1 the model is complete");
    assert_eq!(warned(read(PUNCHED, "\n2.0", point), "6:1 blank cards are skipped"), [2.0, 1.0, 0.0]);
    for (text, message) in [
        ("1\n2 2 0 0\n0\n0 1", "4:1 the cards end here, without upper Y"),
        ("8", "1:1 TAPE4 must start with the number of its format"),
        ("1\n2 1 0 0", "2:3 NFSC is 1"),
        ("1\n0 0 0 0", "2:1 the model has no bulkheads and no chords"),
        ("1\n2 -2 0 0", "2:3 NFSC must be a whole number"),
        ("4\n         2", "2:1 NFPT is 0"),
        ("4\n99999 99999", "2:1 the bulkheads have more than"),
        ("5\n2 0\n       1.0", "3:1 bulkhead 1 has no points"),
    ] {
        refused(try_both(UPPER, text), message);
    }
}
