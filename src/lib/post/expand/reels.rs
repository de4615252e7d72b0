//! LEADER, TMARK and BREAK, in forms that a control passes over and `tape-punch` acts on.

use super::cutting::Cutting;
use crate::diag::Outcome;
use crate::post::output::Output;
use crate::post::step::{Action, Audience};
use crate::text::Rounded;

fn tell_the_punch(text: &str, out: &mut Output) -> Outcome {
    if out.target.profile.comments.is_none() {
        out.warn_of_lack("comments to carry it to the punch", &format!("{text} does not reach the tape"));
        return Ok(());
    }
    out.send(Action::Comment(text.to_owned(), Audience::Punch))
}

/// BREAK. A control that reads its tape as it runs ends the reel, and one that holds the program in memory only stops.
pub fn end_reel(cutting: &mut Cutting, out: &mut Output) -> Outcome {
    let profile = &out.target.profile;
    cutting.pause(out)?;
    if profile.comments.is_some() || !profile.format.reels {
        tell_the_punch("BREAK", out)?;
    }
    if profile.format.reels { out.send(Action::EndReel(&profile.blocks.end)) } else { out.stop() }
}

/// TMARK.
pub fn rewind_stop(out: &mut Output) -> Outcome {
    match &out.target.profile.blocks.rewind_stop {
        Some(code) => out.send(Action::Line(code)),
        None => tell_the_punch("TMARK", out),
    }
}

/// LEADER. A reel that cannot hold comments has a blank line for each inch.
pub fn leader(inches: f64, out: &mut Output) -> Outcome {
    let profile = &out.target.profile;
    if profile.comments.is_none() && profile.format.reels {
        out.leave_blank(inches.ceil() as u64)
    } else {
        tell_the_punch(&format!("LEADER {}", Rounded(inches, 1)), out)
    }
}
