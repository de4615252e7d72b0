//! `aircl`, which machines a wing and a fuselage from their sections.

mod cards;
mod deck_variables;
mod gouges_and_scallops;
mod models;

use crate::support::{Outcome, Row, pipe_in, rows};

/// Runs `aircl` on a deck with these variables, and then the `later` stages.
fn aircl(variables: &str, tape4: &str, later: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let deck =
        if variables.contains('$') { variables.to_owned() } else { format!(" $PRMTRS SETPT=0,0,5, {variables} $\n") };
    std::fs::write(folder.path().join("deck"), deck).unwrap();
    pipe_in(folder.path(), &format!("aircl deck {later}"), tape4)
}

#[track_caller]
fn path(variables: &str, tape4: &str) -> Vec<Row> {
    rows(&aircl(variables, tape4, "| cl-print --format csv").text())
}
