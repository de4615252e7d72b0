//! One model, written in every format and every manner.

use super::*;

/// Each section's station, and each point's abscissa, upper Z and lower Z.
type Body = Vec<(f64, Vec<[f64; 3]>)>;

/// An odd count of points that fills more than a card, numbers that fill their fields, and many zeros.
fn model() -> [Body; 2] {
    let section = |start: f64, size: f64| {
        let point = |n: f64| [start + size * n, size * (8.0 - n) / 8.0, -size * (8.0 - n) / 16.0];
        (0..9).map(|n| point(f64::from(n))).collect()
    };
    [
        vec![(-120.5, section(0.0, 1.0)), (0.0, section(0.0, 15.0)), (3.0, section(0.0, 2.0))],
        vec![(0.0, section(-104.0, 3.0)), (200.0, section(0.0, 1.0))],
    ]
}

type Pen = fn(f64, i32) -> String;

/// A way to write a field with so many implied decimals, and what goes between fields.
const MANNERS: [(Pen, &str); 10] = [
    (|value, _| format!("{value:10.5}"), ""),
    (|value, decimals| format!("{:10.0}", value * 10f64.powi(decimals)), ""),
    (|value, decimals| format!("{:010.0}", value * 10f64.powi(decimals)), ""),
    (|value, _| if value == 0.0 { " ".repeat(10) } else { format!("{value:10.4}") }, ""),
    (|value, _| format!("{:<10}", value + 0.0), ""),
    (|value, _| format!("{value}"), " "),
    (|value, _| format!("{value:?}"), ","),
    (|value, _| format!("{value:e}"), "\t"),
    (|value, _| format!("{value:14.9}"), " "),
    (|value, _| format!("{value:<14}"), " "),
];

fn write(format: usize, side: usize, (pen, gap): (Pen, &str)) -> String {
    let decimals = [6, 5, 5, 5, 4, 4, 4][format - 1];
    let cards = |values: Vec<f64>, to_a_card: usize| -> String {
        let card = |values: &[f64]| values.iter().map(|&v| pen(v, decimals)).collect::<Vec<_>>().join(gap);
        values.chunks(to_a_card).map(|values| card(values).trim_end().to_owned() + "\n").collect()
    };
    let points = if format < 5 { "9" } else { "" };
    let mut text = format!("{format:5}     A MODEL\n{points:>5}    3{points:>5}    2\n");
    for (wing, body) in model().iter().enumerate() {
        let row = |points: &[[f64; 3]], n: usize| points.iter().map(|point| point[n]).collect::<Vec<_>>();
        let fours = |points: &[[f64; 3]]| points.iter().flat_map(|&[a, up, down]| [a, up, a, down]).collect();
        if matches!(format, 2 | 3) {
            text += &cards(body.iter().map(|section| section.0).collect(), 8);
        }
        for (station, points) in body {
            text += &match format {
                1 => cards(vec![*station], 1) + &cards(fours(points), 4),
                2 => cards(row(points, 0), 8) + &cards(row(points, 1), 8),
                3 => cards(fours(points), 8),
                _ => {
                    let reference = if wing == 1 { format!("{gap}{}", pen(-4.0, 4)) } else { String::new() };
                    let relative: Vec<_> = points.iter().map(|&[a, u, d]| [a + 4.0 * wing as f64, u, d]).collect();
                    let rows = &[vec![0, side], vec![0, 1, 2], vec![0, 1, 0, 2]][format - 5];
                    let rows: String = rows.iter().map(|&n| cards(row(&relative, n), 7)).collect();
                    format!(
                        "{}{gap}{}{reference}\n{rows}",
                        pen(*station, 4),
                        if gap.is_empty() { "    9" } else { "9" }
                    )
                }
            };
        }
        if format == 2 {
            text.extend(body.iter().map(|(_, points)| cards(row(points, 0), 8) + &cards(row(points, 2), 8)));
        }
    }
    text
}

#[test]
fn every_format_and_manner_gives_the_model() {
    let expected = |side: usize, up: f64| {
        model().map(|body| -> Vec<Outline> {
            body.iter().map(|(at, points)| (*at, points.iter().map(|p| [p[0], up * p[side]]).collect())).collect()
        })
    };
    for format in [1, 2, 3, 5, 6, 7] {
        for (number, manner) in MANNERS.into_iter().enumerate() {
            for (deck, side, up) in [(UPPER, 1, 1.0), (LOWER, 2, -1.0)] {
                let text = write(format, side, manner);
                let mut texts = vec![text.clone()];
                let width = if matches!(format, 2 | 3) { 80 } else { 72 };
                if number < 5 || width == 72 && number < 8 {
                    let (header, cards) = text.split_once('\n').unwrap();
                    let numbered = cards.lines().zip(2..).map(|(card, n)| format!("{card:width$}{n:08}\n"));
                    texts.push(format!("{header:72}00000001\n") + &numbered.collect::<String>());
                }
                if number > 4 {
                    texts.push(text.replace('\n', "\n\n"));
                }
                for text in texts {
                    let (read, messages) = try_both(deck, &text);
                    // The last card of the lower surface is a zero, which this manner leaves blank.
                    let excused = number == 3 && messages.lines().all(|line| line.contains("is taken as zeros"));
                    assert!(messages.is_empty() || excused, "{deck}\n{text}{messages}");
                    let Model { title, near, far } = read.unwrap().1;
                    assert_eq!(title, "A MODEL");
                    assert_eq!([outlines(&near.bulkheads), outlines(&near.chords)], expected(side, up), "{text}");
                    let other = if format == 5 { [vec![], vec![]] } else { expected(3 - side, up) };
                    assert_eq!([outlines(&far.bulkheads), outlines(&far.chords)], other, "{text}");
                }
            }
        }
    }
}

#[test]
fn format_4_takes_semi_axes_and_format_3s_wing() {
    let wing = "0 5\n1 0 1 0 2 .5 2 -.25\n1 0 1 0 2 .5 2 -.25\n";
    let text =
        format!("4\n3 2 2 2\n0 0 0 1\n   4000000   2000000   3000000   1000000\n{wing}").replace("000000", ".00000");
    let half = 0.5f64.sqrt();
    for (deck, offset, camber) in [(UPPER, 1.0, 0.5), (LOWER, -1.0, 0.25)] {
        let Model { near, far, .. } = quiet(try_both(deck, &text)).1;
        assert_eq!(outlines(&near.bulkheads)[0], (0.0, vec![[0.0, offset]]));
        for (section, up) in [(&near.bulkheads[1], 3.0), (&far.bulkheads[1], -3.0)] {
            let exact = [[0.0, offset + up], [2.0 * half, offset + up * half], [2.0, offset]];
            assert!(section.elliptic && section.points.len() == 3);
            assert!(section.points.iter().zip(exact).all(|(p, [y, z])| (p.x - y).hypot(p.y - z) < 1e-12));
        }
        assert_eq!(outlines(&near.chords)[1], (5.0, vec![[1.0, 0.0], [2.0, camber]]));
    }
}

#[test]
fn format_3_may_run_on_from_an_odd_section() {
    let card =
        |values: &[f64]| values.iter().map(|v| format!("{v:10.5}{:10.5}{:20}", 1.0, "")).collect::<String>() + "\n";
    for cards in [&[&[1.0, 2.0][..], &[3.0], &[4.0, 5.0], &[6.0]][..], &[&[1.0, 2.0], &[3.0, 4.0], &[5.0, 6.0]]] {
        let text = "3\n0 0 3 2\n       0.0       1.0\n".to_owned() + &cards.iter().map(|c| card(c)).collect::<String>();
        let model = quiet(try_both(UPPER, &text)).1;
        assert_eq!(outlines(&model.near.chords)[1].1, [[4.0, 1.0], [5.0, 1.0], [6.0, 1.0]]);
        assert_eq!(model.far.chords, []);
        let (read, messages) = try_both(LOWER, &text);
        assert!(read.is_none() && messages.contains("unless the DECK has UPRSRF=T"), "{messages}");
    }
}

/// Two bulkheads or chords in format 5, of which the second has these cards.
fn second(counts: &str, cards: &str) -> (Option<Outline>, String) {
    let (read, messages) = try_both(UPPER, &format!("5\n{counts}\n0 2\n0 1\n1 0\n{cards}"));
    (read.map(|(_, model)| outlines(&[model.near.bulkheads, model.near.chords].concat()).remove(1)), messages)
}

#[test]
fn the_rules_for_bulkheads_are_applied_or_reported() {
    let read = |cards| second("2 0", cards);
    assert_eq!(quiet(read("1 4\n0 1 1 1\n2 1 1 0")).1, [[0.0, 2.0], [1.0, 1.0], [1.0, 0.0]]);
    assert_eq!(quiet(read("1 3\n0 0 0\n2 2 2")).1, [[0.0, 2.0]]);
    assert_eq!(warned(read("1 2\n0 -1\n1 0"), "7:3 this Y").1, [[0.0, 1.0], [1.0, 0.0]]);
    refused(read("1 3\n0 2 1\n2 1 0"), "7:5 bulkhead 2 has an undercut: Y falls from 2 to 1");
    refused(read("1 3\n2 1 0\n0 1 2"), "7:3 bulkhead 2 is out of order");
    refused(read("0 2\n0 1\n1 0"), "6:1 bulkhead 2, at X = 0, is out of order");
    warned(second("3 0", "1 1\n0\n0\n2 2\n0 1\n1 0"), "6:1 this bulkhead is a point");
    warned(
        try_both(LOWER, "5\n2 0\n0 2\n0 1\n1 0\n1 2\n0 1\n1 0"),
        "3:1 seen as the lower surface, the fuselage is hollow",
    );
}

#[test]
fn the_rules_for_chords_are_applied_or_reported() {
    let read = |cards| second("0 2", cards);
    let cut = warned(read("1 4 10\n2 1 0 3\n-2 -1 0 1"), "7:5 chord 2 has its leading edge here");
    assert_eq!(cut.1, [[10.0, 0.0], [13.0, 1.0]]);
    assert_eq!(quiet(read("1 3\n0 0 1\n0 1 0")).1.len(), 3);
    assert_eq!(warned(read("-4 2\n0 1\n0 0"), "6:1 this Y").0, 4.0);
    refused(read("1 3\n2 1 0\n0 1 0"), "7:3 chord 2 is out of order: X falls from 2 to 1");
    refused(read("1 4\n1 2 3 0\n0 1 0 0"), "7:7 chord 2 is out of order");
}

#[test]
fn faults_in_the_other_side_only_leave_it_out() {
    for lower in ["       0.0      -1.0\n       1.0       0.0", "       1.0      -1.0\n       0.0", "NONE\n**********"]
    {
        let points: String = ["       0.0       1.0", "       1.0       0.0"]
            .iter()
            .zip(lower.lines())
            .map(|(a, b)| format!("{a}{b}\n"))
            .collect();
        let model = quiet(try_both(UPPER, &format!("1\n    2    2\n0.0\n{points}1.0\n{points}"))).1;
        assert_eq!((model.near.bulkheads.len(), model.far.bulkheads.is_empty()), (2, !lower.starts_with("       0")));
    }
}

#[test]
fn the_listing_has_slopes() {
    let model = quiet(try_both(UPPER, "5 T\n2 0\n0 1\n0\n0\n1 3\n0 2 2\n2 1 0")).1;
    let listing = crate::aircl::cards::list_model(&model);
    let slopes: Vec<_> = listing.lines().rev().take(3).map(|line| line.split(' ').next_back().unwrap()).collect();
    assert_eq!(slopes, ["VERTICAL", "-1.000000", "-0.500000"]);
}
