//! Commands that are a few blocks of the profile, and what is done where the machine has none: stops, dwells, the air
//! blast, clamps, heads, and the corner tolerance.

use super::cutting::Cutting;
use crate::diag::{Diagnostic, Outcome};
use crate::machine::{Field, Letter};
use crate::post::output::Output;
use crate::post::state::Coolant;
use crate::post::step::{Action, Effect, Value};

/// OPSTOP: M1.
pub fn optional_stop(cutting: &mut Cutting, out: &mut Output) -> Outcome {
    let Some(blocks) = &out.target.profile.blocks.optional_stop else {
        out.warn_of_lack("optional stop", "OPSTOP has no effect");
        return Ok(());
    };
    cutting.pause(out)?;
    out.write(blocks, &[], Effect::OptionalStop)
}

/// G4.
pub fn dwell(seconds: f64, out: &mut Output) -> Outcome {
    let Some(blocks) = &out.target.profile.blocks.dwell else {
        out.warn_of_lack("dwell", "this delay is left out");
        return Ok(());
    };
    if seconds > 1e6 {
        return Err(Diagnostic::error("this delay is over a million seconds").help("a delay is in seconds").into());
    }
    let milliseconds = (seconds * 1000.0).round();
    let fields =
        [(Field::Seconds, Value::Decimal(seconds, 3)), (Field::Milliseconds, Value::Whole(milliseconds as u64))];
    out.write(blocks, &fields, Effect::Dwell(milliseconds / 1000.0))
}

/// AIR/ON or OFF.
pub fn air(on: bool, cutting: &mut Cutting, out: &mut Output) -> Outcome {
    if Coolant::switch_air(on, out)? {
        return Ok(());
    }
    let blocks = &out.target.profile.blocks;
    out.warn_of_lack("air jets", "it stops for the operator to work them");
    out.tell(if on { "TURN THE AIR ON" } else { "TURN THE AIR OFF" })?;
    cutting.pause(out)?;
    out.write(blocks.optional_stop.as_ref().unwrap_or(&blocks.stop), &[], Effect::OptionalStop)
}

/// CLAMP. Where the machine has no such clamp, the operator is told; the NBS manual wants no warning.
pub fn clamp(name: &str, on: bool, out: &mut Output) -> Outcome {
    let clamps = &out.target.profile.clamps;
    let is_all = (name.is_empty() || name == "all") && !clamps.contains_key(name);
    let mut named = clamps.iter().filter(|(key, _)| is_all || *key == name).peekable();
    if named.peek().is_none() {
        return out.tell(format!("{} {}", if on { "CLAMP" } else { "UNCLAMP" }, name.to_uppercase()).trim_end());
    }
    named.try_for_each(|(key, clamp)| match Letter::ALL.into_iter().find(|letter| letter.clamp_key() == *key) {
        Some(axis) => out.send(Action::Clamp(axis, on)),
        None => out.write(if on { &clamp.on } else { &clamp.off }, &[], Effect::None),
    })
}

/// SELECT/HEAD.
pub fn select_head(name: Option<&str>, out: &mut Output) -> Outcome {
    let heads = &out.target.profile.blocks.heads;
    if heads.is_empty() {
        out.warn_of_lack("other head", "this has no effect");
        return Ok(());
    }
    let blocks = name.and_then(|name| heads.get(name)).ok_or_else(|| {
        Diagnostic::error(format!("{} has no such head", out.target.name()))
            .help("its profile lists them under `blocks.heads`")
    })?;
    out.write(blocks, &[], Effect::None)
}

/// MCHTOL, in the tape's units. The feed limiter slows into corners for a control that does not look ahead, and any
/// other is given its own code, such as G64 P.
pub fn corner_tolerance(tolerance: f64, out: &mut Output) -> Outcome {
    let profile = &out.target.profile;
    if profile.dynamics.as_ref().is_some_and(|dynamics| dynamics.acceleration.is_some()) {
        return out.change_setup(|setup| setup.overshoot = Some(tolerance));
    }
    let Some(blocks) = profile.blocks.corner_tolerance.as_ref().filter(|_| tolerance > 0.0) else {
        out.warn(&format!("MCHTOL has no effect on {}, whose control looks ahead for itself", profile.name));
        return Ok(());
    };
    out.write(blocks, &[(Field::Length, Value::Decimal(tolerance.max(1e-5), 5))], Effect::None)
}
