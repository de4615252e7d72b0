//! RESERV and OBTAIN, whose arguments are names to define rather than values.

use super::evaluate::Evaluator;
use super::fault::Outcome;
use super::symbols::{Array, Redefine, Symbol};
use crate::apt::define::{self, canonical_form};
use crate::apt::form::whole_number;
use crate::apt::syntax::{Expr, ExprKind};
use crate::apt::value::Value;
use crate::diag::{Diagnostic, Span};

/// The most elements in an array. Only those that are defined take memory.
const LARGEST_ARRAY: u32 = 1_000_000;

/// `RESERV/name,size,…`. Each pair may be in either order.
pub fn reserve(items: &[Expr], evaluator: &mut Evaluator) -> Outcome {
    let (pairs @ [_, ..], []) = items.as_chunks::<2>() else {
        return Err(Diagnostic::error("RESERV takes pairs of a name and a size").help("RESERV/P,10,L,4").into());
    };
    for [first, second] in pairs {
        let (name, size) = if matches!(first.kind, ExprKind::Word(_)) { (first, second) } else { (second, first) };
        let symbol = evaluator.symbol(name)?;
        let size = (evaluator.symbols().check_has_no_value(&symbol, name.span))
            .and_then(|()| evaluator.number(size))
            .and_then(|number| {
                Ok(whole_number(number, "an array's size", 1..=LARGEST_ARRAY).map_err(|error| error.at(size.span))?)
            })
            .inspect_err(|_| evaluator.symbols().poison(&symbol))?;
        evaluator.symbols().reserve(&symbol, Array { size, reserved_at: name.span })?;
    }
    Ok(())
}

/// `OBTAIN,type/geometry,names`: each name gets the number at its place in the canonical form.
pub fn obtain(items: &[Expr], evaluator: &mut Evaluator) -> Outcome {
    let (type_word, source, targets) = match items {
        [Expr { kind: ExprKind::Word(word), .. }, source, targets @ ..]
            if define::find_type(&evaluator.resolve_word(word)).is_some() =>
        {
            (evaluator.resolve_word(word), source, targets)
        }
        _ => {
            evaluator.symbols().poison_definable();
            let error = Diagnostic::error("OBTAIN needs a type and something of that type");
            return Err(error.help("OBTAIN,POINT/P1,X,Y,Z").into());
        }
    };
    // An empty field skips a number.
    let mut fields: Vec<Option<(Symbol, Span)>> = vec![];
    for target in targets {
        match target.kind {
            ExprKind::Empty => fields.push(None),
            _ => fields.extend(evaluator.symbols_named(target)?.into_iter().map(|symbol| Some((symbol, target.span)))),
        }
    }
    let numbers = evaluator.value(source).and_then(|value| {
        let numbers = numbers_of(&value, &type_word, source.span)?;
        match fields.iter().skip(numbers.len()).flatten().next() {
            Some((_, extra)) => {
                Err(Diagnostic::error(format!("a {type_word} has only {} numbers", numbers.len())).at(*extra).into())
            }
            None => Ok(numbers),
        }
    });
    let numbers =
        numbers.inspect_err(|_| fields.iter().flatten().for_each(|(symbol, _)| evaluator.symbols().poison(symbol)))?;
    for ((symbol, span), number) in fields.into_iter().zip(numbers).filter_map(|(field, number)| Some((field?, number)))
    {
        evaluator.store(symbol, Value::Scalar(number), span, Redefine::IfEnabled)?;
    }
    Ok(())
}

/// The canonical form of a value, which must be of the type `wanted` or share its form.
fn numbers_of(value: &Value, wanted: &str, span: Span) -> Result<Vec<f64>, Diagnostic> {
    let is_special_case = |special: &str, general: &str| {
        matches!(
            (special, general),
            ("LINE", "PLANE") | ("CIRCLE", "CYLNDR") | ("ELLIPS" | "HYPERB" | "GCONIC" | "LCONIC", "QADRIC")
        )
    };
    let actual = value.type_word();
    if actual != wanted && !is_special_case(actual, wanted) && !is_special_case(wanted, actual) {
        return Err(Diagnostic::error(format!("this is a {actual}, not a {wanted}")).at(span));
    }
    Ok(canonical_form(value).ok_or_else(|| format!("OBTAIN cannot take a {wanted} apart"))?)
}
