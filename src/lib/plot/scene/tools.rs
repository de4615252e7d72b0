//! The tools of a path: their names, colours and shapes.

use super::vertex::{MoveEnd, Vertex, VertexGroup};
use crate::cl::{self, Units, cutter_shape};
use crate::geom::cutter::Cutter;
use crate::geom::{Vec2, sin_cos};
use crate::text::Rounded;
use std::collections::HashMap;

/// Colours that are easy to tell apart on white. Red is kept for failures.
const COLOURS: [&str; 10] =
    ["#1763c6", "#e07800", "#16914f", "#8e4ad0", "#0099ad", "#8b5a2b", "#d9479f", "#8a9100", "#27337d", "#5f7d8c"];

pub struct Tool {
    pub label: String,
    /// `None` if it makes no move, as when FROM comes before the first tool.
    pub colour: Option<String>,
    /// The cutter shape that it last cut with.
    cutter: Option<usize>,
    /// Whether the label already gives its diameter.
    sized: bool,
}

impl Tool {
    pub fn line_colour(&self) -> &str {
        self.colour.as_deref().unwrap_or("#5f7d8c")
    }
}

pub struct CutterShape {
    pub label: String,
    pub radius: f64,
    /// Its profile as (radius, height), from the tip to the top of the axis.
    pub profile: Vec<Vec2>,
}

#[derive(Default)]
pub struct Tools {
    pub list: Vec<Tool>,
    pub shapes: Vec<CutterShape>,
    by_label: HashMap<String, usize>,
    by_dimensions: HashMap<Vec<u64>, Option<usize>>,
    loaded: Option<cl::Tool>,
    dimensions: Vec<f64>,
    /// Whether the CUTTER in force has cut, and whether that was with an earlier tool.
    used: bool,
    inherited: bool,
    current: Option<(usize, Option<usize>)>,
}

impl Tools {
    pub fn load(&mut self, tool: &cl::Tool) {
        self.inherited |= self.used && self.loaded.is_some();
        (self.loaded, self.current) = (Some(tool.clone()), None);
    }

    pub fn set_cutter(&mut self, dimensions: &[f64]) {
        (self.dimensions, self.used, self.inherited, self.current) = (dimensions.to_vec(), false, false, None);
    }

    /// Call this before a hole. Programs seldom give a drill a CUTTER, so an earlier tool's is not taken for it.
    pub fn drill(&mut self) {
        if self.inherited {
            self.set_cutter(&[]);
        }
    }

    /// The tool and the shape for a move. Where no tool is loaded, each cutter counts as one.
    pub fn in_use(&mut self, cutting: bool, units: Units) -> (usize, Option<usize>) {
        let (tool, cutter) = self.current.unwrap_or_else(|| self.look_up(units));
        self.current = Some((tool, cutter));
        if cutting && !std::mem::replace(&mut self.used, true) {
            let tool = &mut self.list[tool];
            tool.cutter = cutter;
            if let Some(cutter) = cutter.filter(|_| !std::mem::replace(&mut tool.sized, true)) {
                tool.label += &format!(" {}", self.shapes[cutter].label);
            }
        }
        (tool, cutter)
    }

    /// Gives colours to the tools, in the order that they first move.
    pub fn give_colours(&mut self, groups: &[VertexGroup], vertices: &[Vertex]) {
        let mut colours = (0..).map(colour);
        let moves = |vertex: &Vertex| vertex.ends != Some(MoveEnd::From);
        for group in groups.iter().filter(|group| vertices[group.vertices.clone()].iter().any(moves)) {
            let colour = &mut self.list[group.tool].colour;
            *colour = colour.take().or_else(|| colours.next());
        }
    }

    fn look_up(&mut self, units: Units) -> (usize, Option<usize>) {
        let point = self.loaded.as_ref().and_then(|tool| tool.tip_angle);
        let key = self.dimensions.iter().chain([&point.unwrap_or(0.0)]).map(|number| number.to_bits()).collect();
        let cutter = *self.by_dimensions.entry(key).or_insert_with(|| {
            self.shapes.push(shape(&self.dimensions, point, units)?);
            Some(self.shapes.len() - 1)
        });
        let label = match (&self.loaded, cutter) {
            (Some(tool), _) => format!("T{} {}", tool.number, tool.name).trim_end().to_owned(),
            (None, Some(cutter)) => format!("cutter {}", self.shapes[cutter].label),
            (None, None) => "no tool named".into(),
        };
        let tool = *self.by_label.entry(label).or_insert_with_key(|label| {
            self.list.push(Tool { label: label.clone(), colour: None, cutter: None, sized: self.loaded.is_none() });
            self.list.len() - 1
        });
        (tool, self.list[tool].cutter.filter(|_| self.inherited).or(cutter))
    }
}

/// The colour of the nth tool. After the fixed ones, hues are a golden angle apart.
fn colour(n: usize) -> String {
    COLOURS.get(n).map(|&colour| colour.into()).unwrap_or_else(|| {
        let hue = 25.0 + (n as f64 * 0.618_034).fract() * 305.0;
        let [r, g, b] =
            [0.0, 120.0, 240.0].map(|peak| (105.0 + 20.0 * (n % 3) as f64 + 85.0 * sin_cos(hue - peak).1) as u8);
        format!("#{r:02x}{g:02x}{b:02x}")
    })
}

/// `point` is a drill's point angle, in degrees. A cutter with no stated height is drawn three diameters high.
fn shape(dimensions: &[f64], point: Option<f64>, units: Units) -> Option<CutterShape> {
    let mut size = cutter_shape(dimensions, units).ok()?;
    if dimensions.get(6).is_none_or(|&height| height == 0.0) {
        size.height = 3.0 * size.diameter;
    }
    if let Some(point) = point.filter(|&point| dimensions.len() < 7 && size.corner_radius == 0.0 && point > 0.0) {
        size.end_angle = (90.0 - point / 2.0).max(0.0);
    }
    let cutter =
        Cutter::new(size).ok().filter(|cutter| cutter.radius() > 0.0 && cutter.radius() + cutter.height() < 1e9)?;
    let farthest = |step: i32| {
        let (sin, cos) = sin_cos(2.5 + 5.0 * f64::from(step));
        cutter.profile_support(Vec2::new(sin, -cos))
    };
    let mut profile = vec![Vec2::zeros()];
    profile.extend((0..36).map(farthest).chain([Vec2::new(0.0, cutter.height())]));
    profile.dedup();
    let mut label = format!("Ø{}", Rounded(size.diameter, 4));
    label.extend((size.corner_radius > 0.0).then(|| format!(" R{}", Rounded(size.corner_radius, 4))));
    Some(CutterShape {
        label,
        radius: if size.diameter > 0.0 { size.diameter / 2.0 } else { cutter.radius() },
        profile,
    })
}
