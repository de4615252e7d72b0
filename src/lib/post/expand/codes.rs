//! The user's own codes and block numbers: INSERT, AUXFUN, PREFUN and SEQNO.

use crate::cl::Numbering;
use crate::diag::Outcome;
use crate::post::emit::syntax_of;
use crate::post::output::Output;
use crate::post::proof::Role;
use crate::post::step::Action;
use crate::text::Rounded;

fn send(code: String, out: &mut Output) -> Outcome {
    out.send_as(Role::Inserted, Action::Insert(code))
}

pub fn insert(text: &str, out: &mut Output) -> Outcome {
    if out.target.is_incremental() && text.split('(').next().is_some_and(|code| code.contains(['X', 'Y', 'Z'])) {
        out.warn("if this INSERT moves the tool, every later move is out by as much");
    }
    // The NBS manual ends the text with a dollar sign.
    send(text.trim_end().strip_suffix('$').map_or(text, str::trim_end).to_owned(), out)
}

/// AUXFUN.
pub fn m_codes(codes: &[u32], out: &mut Output) -> Outcome {
    codes.iter().try_for_each(|code| send(format!("M{code:02}"), out))
}

/// PREFUN.
pub fn g_codes(codes: &[f64], out: &mut Output) -> Outcome {
    codes.iter().try_for_each(|&code| send(format!("G{}{}", if code < 10.0 { "0" } else { "" }, Rounded(code, 1)), out))
}

/// SEQNO.
pub fn number_blocks(numbering: Numbering, out: &mut Output) -> Outcome {
    let profile = &out.target.profile;
    let largest = profile.format.largest_sequence.map_or(u64::MAX, u64::from);
    if syntax_of(profile).numbers_every_block() {
        out.warn(&format!("{} numbers every block in order, so SEQNO has no effect", profile.name));
    } else if matches!(numbering, Numbering::Once(first) | Numbering::From { first: Some(first), .. } if first > largest)
    {
        out.warn_of_lack(&format!("block numbers over {largest}"), "this SEQNO has no effect");
    } else {
        out.send(Action::Numbering(numbering))?;
    }
    Ok(())
}
