//! Guards on a statement of several commands, such as `TLLFT, GOFWD/L1, PAST, L2`.

use super::symbols::{Scope, Symbols};
use crate::apt::reserved;
use crate::apt::syntax::{Command, Expr, ExprKind};
use crate::diag::Diagnostic;

/// Refuses a command that could never run, or that could as well be a division in the arguments of the one before.
pub fn check(commands: &[Command], scope: &Scope, symbols: &Symbols) -> Result<(), Diagnostic> {
    let pairs = || commands.iter().zip(commands.iter().skip(1));
    // The parser cannot know of a name that gets its value from OBTAIN, -D or a later line.
    for (before, command) in pairs() {
        let name = &command.word.name;
        let both_have_arguments = !before.arguments.is_empty() && !command.arguments.is_empty();
        if both_have_arguments && reserved::is_command(name) && symbols.has(name) {
            let error = Diagnostic::error(format!("`{name}` is both a command and a name, so this could be either"));
            return Err(error.at(command.span).help("put a division in brackets, or use another name"));
        }
    }
    for (before, command) in pairs() {
        let word = scope.resolve_word(&before.word.name);
        if matches!(&*word, "CALL" | "FINI") {
            return Err(Diagnostic::error(format!("nothing can follow {word} in the same statement")).at(command.span));
        }
        // GOTO/X,Y,CUTTER/2 reads well as a point, and as two commands.
        if matches!(&*word, "GOTO" | "FROM" | "GODLTA")
            && before.arguments.len() == 2
            && matches!(&command.arguments[..], [Expr { kind: ExprKind::Number(_), .. }])
            && !matches!(&*command.word.name, "FEDRAT" | "SPINDL")
        {
            let error = Diagnostic::error(format!("`{}` has no value, so this is no third number", command.word.name));
            return Err(error.at(command.span).help("if it is meant as a command, give it a line of its own"));
        }
    }
    Ok(())
}
