//! The listings that IPRNT asks for, each headed by the name of the original program's routine. A value of 1 gives a
//! summary, and a higher one adds coordinates.

use super::cards::{list_deck, list_model};
use super::input::{Component, Deck, Model};
use super::plan::{Operation, OperationKind};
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
    let mut list = |element: usize, summary: String, details: &mut dyn Iterator<Item = String>| {
        if level(deck, element) > 0 {
            let details = details.take_while(|_| level(deck, element) > 1).map(|line| format!("\n  {line}"));
            log.report(Diagnostic::listing(details.fold(summary, |text, line| text + &line)));
        }
    };
    for Panel { loft, tessellation } in &solid.panels {
        let (element, routine) = if loft.component == Component::Wing { (3, "WINGCL") } else { (4, "FSLGCL") };
        let summary = format!(
            "{routine}: the {} is held as {} by {} points",
            loft.component.name(),
            tessellation.u_values.len(),
            tessellation.v_values.len()
        );
        let edges = [0.0, 1.0].map(|u| loft.stringer(u));
        let section = |v: f64| format!("section from {} to {}", shown(edges[0].at(v)), shown(edges[1].at(v)));
        list(element, summary, &mut loft.section_v_values().into_iter().map(section));
    }
    let points = |operation: &Operation| operation.cuts.iter().map(Vec::len).sum::<usize>();
    for operation in operations {
        let (element, routine) = match operation.kind {
            OperationKind::Intersection => (5, "INTRSC"),
            OperationKind::Fuselage => (6, "FCLPTS"),
            OperationKind::Wing => (7, "WCLPTS"),
            OperationKind::Trim => (9, "TRIMCL"),
        };
        let (name, passes) = (operation.kind.name().to_lowercase(), operation.passes);
        let summary = format!(
            "{routine}: {passes} {name} pass{}, {} points",
            if passes == 1 { "" } else { "es" },
            points(operation)
        );
        list(element, summary, &mut operation.cuts.iter().flatten().map(|&tip| shown(tip)));
    }
    let summary = format!("WRITCL: {} points for PARTNO {}", operations.iter().map(points).sum::<usize>(), model.title);
    let cuts = operations.iter().flat_map(|operation| &operation.cuts);
    list(8, summary, &mut cuts.map(|tips| format!("cut from {} to {}", shown(tips[0]), shown(tips[tips.len() - 1]))));
}
