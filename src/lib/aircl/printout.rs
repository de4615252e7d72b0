//! What IPRNT asks for. Each element has the name of the original's routine: 1 says what was done, and more says where.

use super::cards::{list_deck, list_model};
use super::model::{Deck, Model};
use super::plan::{Operation, Stage};
use super::rib::Part;
use super::solid::{Panel, Solid};
use crate::diag::{Diagnostic, Log};
use crate::geom::shown;

fn level(deck: &Deck, element: usize) -> i64 {
    deck.print[element - 1]
}

pub fn input(deck: &Deck, model: &Model, log: &mut Log) {
    if level(deck, 2) != 0 {
        log.report(Diagnostic::listing(format!("READFW\n{}\n{}", list_deck(deck), list_model(model))));
    }
}

pub fn work(deck: &Deck, model: &Model, solid: &Solid, operations: &[Operation], log: &mut Log) {
    let mut say = |element: usize, summary: String, details: &mut dyn Iterator<Item = String>| {
        if level(deck, element) > 0 {
            let details = details.take_while(|_| level(deck, element) > 1).map(|line| format!("\n  {line}"));
            log.report(Diagnostic::listing(details.fold(summary, |text, line| text + &line)));
        }
    };
    for Panel { loft, net } in &solid.panels {
        let (element, routine) = if loft.part == Part::Wing { (3, "WINGCL") } else { (4, "FSLGCL") };
        let summary = format!(
            "{routine}: the {} is held as {} by {} points",
            loft.part.name(),
            net.lanes.len(),
            net.places.len()
        );
        let edges = [0.0, 1.0].map(|lane| loft.stringer(lane));
        let section =
            |place: f64| format!("section from {} to {}", shown(edges[0].at(place)), shown(edges[1].at(place)));
        say(element, summary, &mut loft.section_places().into_iter().map(section));
    }
    let points = |operation: &Operation| operation.strokes.iter().map(Vec::len).sum::<usize>();
    for operation in operations {
        let (element, routine) = match operation.stage {
            Stage::Intersection => (5, "INTRSC"),
            Stage::Fuselage => (6, "FCLPTS"),
            Stage::Wing => (7, "WCLPTS"),
            Stage::Trim => (9, "TRIMCL"),
        };
        let (name, passes) = (operation.stage.name().to_lowercase(), operation.passes);
        let summary = format!(
            "{routine}: {passes} {name} pass{}, {} points",
            if passes == 1 { "" } else { "es" },
            points(operation)
        );
        say(element, summary, &mut operation.strokes.iter().flatten().map(|&tip| shown(tip)));
    }
    let summary = format!("WRITCL: {} points for PARTNO {}", operations.iter().map(points).sum::<usize>(), model.title);
    let cuts = operations.iter().flat_map(|operation| &operation.strokes);
    say(8, summary, &mut cuts.map(|tips| format!("cut from {} to {}", shown(tips[0]), shown(tips[tips.len() - 1]))));
}
