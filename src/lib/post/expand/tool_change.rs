//! A tool change: by the changer (M6) or by the operator, with the way there and the new tool's length (G43).

use super::moves::Mover;
use crate::cl::{Body, Landmark, LandmarkKind, Tool};
use crate::diag::Outcome;
use crate::geom::{Pose, Vec3};
use crate::machine::Field;
use crate::path::Segment;
use crate::post::emit::syntax_of;
use crate::post::output::Output;
use crate::post::proof::Role;
use crate::post::state::ToolChange;
use crate::post::step::{Action, Audience, MoveRate, tool_fields};
use crate::text::Rounded;

/// `at` is where the program has the tool, before the change and after it. The spindle must have been stopped.
pub fn change_tool(change: ToolChange, at: Option<Pose>, mover: &mut Mover, out: &mut Output) -> Outcome {
    let ToolChange { tool, register, point } = change;
    let changed_at = match at.zip(point) {
        Some((at, point)) => Some(go_to_change_point(at, point, mover, out)?),
        None => at,
    };
    mover.position.retract(out)?;
    swap(&tool, register, out)?;
    out.change_setup(|setup| {
        (setup.tool, setup.register, setup.tool_length) = (Some(tool.number), register, tool.length)
    })?;
    mover.frames.set_tool_length(tool.length);
    // Any other machine goes on from where it is, by an approach to the next point.
    match changed_at.zip(at).filter(|(now, back)| now != back && out.target.is_incremental()) {
        Some((now, back)) => go_over(now, back, mover, out),
        None => Ok(()),
    }
}

fn swap(tool: &Tool, register: Option<u32>, out: &mut Output) -> Outcome {
    let (profile, fields) = (&out.target.profile, tool_fields(tool.number, register.unwrap_or(0)));
    out.send(Action::NewTool(Box::new(tool.clone())))?;
    let details = details(tool);
    match profile.blocks.tool_change.as_ref().filter(|_| !tool.manual) {
        Some(blocks) => {
            if !details.is_empty() {
                out.send(Action::Comment(format!("TOOL {}{details}", tool.number), Audience::Reader))?;
            }
            out.write(blocks, &fields, Body::LoadTool(tool.clone()).into())?;
        }
        None => out.ask(&format!("LOAD TOOL {}{details}", tool.number))?,
    }
    // Blocks that name no register call up the length of the changer's tool, which one put in by hand is not.
    let length = profile.blocks.tool_length.as_ref().filter(|blocks| !tool.manual || blocks.has(Field::Offset));
    if let Some(blocks) = length.filter(|_| register.is_some()) {
        return out.send(Action::LengthOffset(blocks, fields));
    }
    if tool.length.is_some() && !tool.manual && !syntax_of(profile).tool_call_sets_length() {
        out.warn_of_lack("length registers", "each tool must be set to the length that the path was made for");
    }
    Ok(())
}

/// Gives where the tool is then, as far as the stream's frame can tell.
fn go_to_change_point(
    at: Pose,
    Landmark { kind, point }: Landmark,
    mover: &mut Mover,
    out: &mut Output,
) -> Outcome<Pose> {
    let has_no_z = kind == LandmarkKind::ToolChangeInPlan;
    let tip = if has_no_z { Vec3::new(point.x, point.y, at.tip.z) } else { point };
    if has_no_z && out.target.profile.blocks.retract.is_some() {
        mover.position.retract(out)?;
        out.send_as(Role::Added, Action::RapidXy(mover.frames.place(Pose::upright(tip))?))?;
        return Ok(at);
    }
    go_over(at, Pose { tip, ..at }, mover, out)?;
    mover.position.stay_at_this_height(out);
    Ok(Pose { tip, ..at })
}

/// Rapids up to the higher of the two levels, across, and down.
fn go_over(from: Pose, to: Pose, mover: &mut Mover, out: &mut Output) -> Outcome {
    let (high, mut at) = (from.tip.z.max(to.tip.z), Some(from));
    [from.tip.xy().push(high), to.tip.xy().push(high), to.tip].into_iter().try_for_each(|tip| {
        mover.travel(Segment::onward(&mut at, Pose { tip, ..to }), MoveRate::Rapid, Role::Added, out)
    })
}

/// What the operator needs to know of a tool besides its number.
fn details(tool: &Tool) -> String {
    let name = Some(&tool.name).filter(|name| !name.is_empty()).map(|name| format!(" - {name}"));
    let figures = [("SET LENGTH", tool.length), ("TIP ANGLE", tool.tip_angle)];
    name.into_iter()
        .chain(figures.into_iter().filter_map(|(what, value)| Some(format!(" - {what} {}", Rounded(value?, 4)))))
        .collect()
}
