//! One HTML file: the viewer's script and styles, and the scene as data for them.

mod sources;

use super::scene::Scene;
use super::{Options, View};
use crate::cl::FigureRole;
use crate::diag::{Failed, Log};
use crate::geom::Vec3;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use clap::ValueEnum;
use serde_json::{Value, json};
use std::io::{self, Write};

const PAGE: &str = include_str!("page.html");
const STYLES: &str = include_str!("page.css");
/// The viewer's scripts. Each may use those before it.
const SCRIPTS: [&str; 10] = [
    include_str!("model.js"),
    include_str!("camera.js"),
    include_str!("detail.js"),
    include_str!("painters.js"),
    include_str!("layer.js"),
    include_str!("cutter.js"),
    include_str!("marks.js"),
    include_str!("listing.js"),
    include_str!("pointer.js"),
    include_str!("viewer.js"),
];

pub fn write(scene: &Scene, options: &Options, out: &mut dyn Write, log: &mut Log) -> Result<(), Failed> {
    let sources = sources::read(&options.sources, log)?;
    // Only the template is searched for `@@` placeholders, so the user's text can never be taken for one.
    for (n, piece) in PAGE.split("@@").enumerate() {
        match piece {
            _ if n % 2 == 0 => out.write_all(piece.as_bytes())?,
            "styles" => out.write_all(STYLES.as_bytes())?,
            "script" => out.write_all(SCRIPTS.join("\n").as_bytes())?,
            // With `<` escaped, no text in the JSON can close its script element.
            "facts" => out.write_all(facts(scene, options, &sources).to_string().replace('<', "\\u003c").as_bytes())?,
            _ => arrays(scene, out)?,
        }
    }
    Ok(())
}

/// Points are measured from the frame's centre, where single precision serves them best.
fn local(scene: &Scene, point: Vec3) -> [f32; 3] {
    (point - scene.frame.centre()).cast().into()
}

/// The scene as JSON, but for the long lists, which [`arrays`] writes.
fn facts(scene: &Scene, options: &Options, sources: &Value) -> Value {
    let drawings = scene.drawings.iter().map(|drawing| {
        let numbers = |line: &[Vec3]| line.iter().flat_map(|&point| local(scene, point)).map(short).collect::<Value>();
        json!({
            "label": drawing.label, "shape": drawing.shape.word(), "colour": drawing.colour(),
            "named": drawing.role == FigureRole::Named, "failure": drawing.role == FigureRole::Failure,
            "source": drawing.place.source, "line": drawing.place.line,
            "lines": drawing.lines.iter().map(|line| numbers(line)).collect::<Value>(),
        })
    });
    let shapes = scene.tools.shapes.iter().map(|shape| {
        json!({"label": shape.label, "profile": shape.profile.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>()})
    });
    let tools = scene
        .tools
        .list
        .iter()
        .map(|tool| json!({"label": tool.label, "colour": tool.line_colour(), "moves": tool.colour.is_some()}));
    let groups = scene.groups.iter().map(|it| json!([it.vertices.end, it.tool, it.operation, it.cutter, it.source]));
    let hidden = options.hidden.iter().filter_map(|layer| Some(layer.to_possible_value()?.get_name().to_owned()));
    json!({
        "title": scene.title, "summary": scene.summary(), "failure": scene.failure, "notes": scene.notes,
        "units": scene.units.name(), "moves": scene.moves, "whisker": scene.whisker(),
        "centre": scene.frame.centre().as_slice(), "half": local(scene, scene.frame.high),
        "view": options.view.unwrap_or(View::Iso).name(), "hidden": hidden.collect::<Value>(),
        "tools": tools.collect::<Value>(), "shapes": shapes.collect::<Value>(), "operations": scene.operations,
        "stretches": groups.collect::<Value>(), "drawings": drawings.collect::<Value>(), "sources": sources,
    })
}

/// The shortest decimal that reads back as the same `f32`, to keep the JSON small.
fn short(number: f32) -> f64 {
    number.to_string().parse().unwrap_or_default()
}

/// Little-endian typed arrays, in base 64.
fn arrays(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    let mut array = |name: &str, bytes: Vec<u8>| {
        writeln!(out, r#"<script type="application/octet-stream" id="{name}">{}</script>"#, STANDARD.encode(bytes))
    };
    let singles = |numbers: [f32; 3]| numbers.into_iter().flat_map(f32::to_le_bytes);
    let (vertices, holes, feeds) = (|| scene.vertices.iter(), || scene.holes.iter(), || scene.feeds.iter());
    array("tips", vertices().flat_map(|vertex| singles(local(scene, vertex.tip))).collect())?;
    let axes = vertices().filter(|_| scene.tilted).flat_map(|vertex| vertex.axis);
    array("axes", axes.flat_map(|part| ((part * 32767.0).round() as i16).to_le_bytes()).collect())?;
    array(
        "kinds",
        vertices().map(|vertex| vertex.pen as u8 | vertex.ends.map_or(0, |kind| kind as u8) << 2).collect(),
    )?;
    array("lines", vertices().flat_map(|vertex| vertex.line.to_le_bytes()).collect())?;
    array("hole-tops", holes().flat_map(|hole| singles(local(scene, hole.top))).collect())?;
    array("hole-radii", holes().flat_map(|hole| (hole.radius as f32).to_le_bytes()).collect())?;
    array("hole-vertices", holes().flat_map(|hole| (hole.vertex as u32).to_le_bytes()).collect())?;
    array("feed-vertices", feeds().flat_map(|feed| feed.0.to_le_bytes()).collect())?;
    array("feed-rates", feeds().flat_map(|feed| feed.1.to_le_bytes()).collect())
}
