//! A tape drawn to scale, in SVG. Lengths are in millimetres.

use super::code::Code;
use crate::diag::{Diagnostic, Failed};
use crate::text::Rounded;
use std::io::{Read, Write};

const WIDTH: f64 = 25.4;
/// The spacing of rows, and of channels.
const PITCH: f64 = 2.54;
const HOLE: f64 = 1.83;
const SPROCKET_HOLE: f64 = 1.17;
/// From the sprocket holes to the edge of the tape, across channels 1 to 3.
const SPROCKET: f64 = 9.96;

/// Ten inches, which fit across a page.
const ROWS_IN_A_STRIP: u64 = 100;
/// From one strip to the next, with room for its characters.
const STRIP: f64 = WIDTH + 10.0;
const MARGIN: f64 = 6.0;
/// A thousand feet, which is some 25 MB of SVG.
const MOST_ROWS: u64 = 120_000;

/// Draws `rows` rows in strips, from left to right with channel 1 at the bottom, and each row's character under it.
pub fn draw(mut image: impl Read, rows: u64, code: Code, out: &mut dyn Write) -> Result<(), Failed> {
    if rows > MOST_ROWS {
        let error = Diagnostic::error(format!("the reel has {rows} rows, and a picture holds {MOST_ROWS}"));
        return Err(error.help("split the tape with --max-length 1000ft").into());
    }
    let strips = rows.div_ceil(ROWS_IN_A_STRIP);
    let width = Rounded(2.0 * MARGIN + PITCH * rows.clamp(30, ROWS_IN_A_STRIP) as f64, 2);
    let height = Rounded(MARGIN + STRIP * strips as f64 + 4.0, 2);
    let caption = format!("{code} code, {rows} rows, {} inches", Rounded(rows as f64 / 10.0, 1));
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono, monospace" font-size="2.8" fill="#222">
<title>Punched tape: {caption}</title>
<rect width="{width}" height="{height}" fill="#fff"/>"##
    )?;
    for strip in 0..strips {
        let mut holes = vec![];
        image.by_ref().take(ROWS_IN_A_STRIP).read_to_end(&mut holes)?;
        writeln!(out, r#"<g transform="translate({MARGIN} {})">"#, Rounded(MARGIN + STRIP * strip as f64, 2))?;
        writeln!(out, r##"<text y="-1" font-size="2.2" fill="#777">row {}</text>"##, strip * ROWS_IN_A_STRIP + 1)?;
        writeln!(
            out,
            r##"<rect width="{}" height="{WIDTH}" fill="#ecdcae"/>"##,
            Rounded(PITCH * holes.len() as f64, 2)
        )?;
        holes.iter().enumerate().try_for_each(|(n, &row)| draw_row(PITCH * (n as f64 + 0.5), row, code, out))?;
        writeln!(out, "</g>")?;
    }
    let foot = Rounded(MARGIN + STRIP * strips as f64, 2);
    Ok(writeln!(out, "<text x=\"{MARGIN}\" y=\"{foot}\">{caption}</text>\n</svg>")?)
}

fn draw_row(x: f64, row: u8, code: Code, out: &mut dyn Write) -> std::io::Result<()> {
    let x = Rounded(x, 2);
    let channels = [-3.0, -2.0, -1.0, 1.0, 2.0, 3.0, 4.0, 5.0].into_iter().enumerate();
    let holes = channels.filter(|(bit, _)| row >> bit & 1 == 1).map(|(_, pitches)| (pitches, HOLE));
    for (pitches, diameter) in holes.chain([(0.0, SPROCKET_HOLE)]) {
        let y = Rounded(WIDTH - SPROCKET - PITCH * pitches, 2);
        write!(out, r#"<circle cx="{x}" cy="{y}" r="{}"/>"#, diameter / 2.0)?;
    }
    let label = match code.character(row) {
        None | Some(' ') => return writeln!(out),
        Some('\n') => "¶".into(),
        Some('\t') => "→".into(),
        Some(sign @ ('<' | '>' | '&')) => format!("&#{};", sign as u32),
        Some(character) => character.to_string(),
    };
    writeln!(out, r#"<text x="{x}" y="{}" text-anchor="middle">{label}</text>"#, Rounded(WIDTH + 3.4, 2))
}
