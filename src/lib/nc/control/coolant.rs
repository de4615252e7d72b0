//! Coolant and the air blast. Nothing depends on whether they are on, so each code is simply recorded.

use crate::cl::{Body, Command};
use crate::nc::event::CoolantCode;

pub fn coolant_record(code: CoolantCode) -> Body {
    let word = match code {
        CoolantCode::Flood => "FLOOD",
        CoolantCode::Mist => "MIST",
        CoolantCode::Through => "THRU",
        CoolantCode::TapOil => "TAP",
        CoolantCode::Off => "OFF",
    };
    Body::Command(Command::new("COOLNT", vec![word.into()]))
}

pub fn air_record(on: bool) -> Body {
    Body::Command(Command::new("AIR", vec![if on { "ON" } else { "OFF" }.into()]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::print::Statement;

    #[test]
    fn the_records_are_apts_statements() {
        let shown = |body| if let Body::Command(command) = body { Statement(&command).to_string() } else { panic!() };
        assert_eq!([coolant_record(CoolantCode::Through), air_record(false)].map(shown), ["COOLNT/THRU", "AIR/OFF"]);
    }
}
