//! The program's named points, lines and circles, as records for `cl-plot` to draw.

use super::scope::Symbol;
use crate::apt::value::Value;
use crate::cl::{Figure, Record};
use crate::diag::Place;
use crate::geom::Affine;

/// A symbol as it was last defined.
pub struct Definition<'a> {
    pub symbol: &'a Symbol,
    pub value: &'a Value,
    pub place: Place,
    /// From the reference system that it was defined in to the basic one.
    pub system: Option<&'a Affine>,
}

/// In the basic system, and in the order of the source. If there are too many, plain names and low subscripts are kept.
pub fn figures<'a>(definitions: impl Iterator<Item = Definition<'a>>) -> Vec<Record> {
    let mut drawn: Vec<_> =
        definitions.filter(|it| matches!(it.value.type_word(), "POINT" | "LINE" | "CIRCLE")).collect();
    let left_out = drawn.len().saturating_sub(Figure::MOST_NAMED);
    if left_out > 0 {
        drawn.select_nth_unstable_by_key(Figure::MOST_NAMED, |it| (it.symbol.index, it.place, it.symbol));
        drawn.truncate(Figure::MOST_NAMED);
    }
    drawn.sort_by_key(|it| (it.place, it.symbol));
    let note = (left_out > 0).then(|| Figure::left_out(left_out).at(Place::default()));
    drawn.into_iter().filter_map(figure).chain(note).collect()
}

fn figure(Definition { symbol, value, place, system }: Definition) -> Option<Record> {
    let name = symbol.to_string();
    let figure = (value.point().map(|point| Figure::point(&name, point)))
        .or_else(|| value.line().map(|line| Figure::line(&name, line)))
        .or_else(|| value.circle().map(|circle| Figure::circle(&name, circle)))?;
    let figure = figure.mapped(system.unwrap_or(&Affine::identity()));
    figure.is_sound().then(|| figure.at(place))
}
