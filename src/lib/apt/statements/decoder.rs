//! What a row of a statement table is given, and what it returns.

use crate::apt::define::Context;
use crate::apt::form::Match;
use crate::apt::value::{Argument, Value};
use crate::cl::instruction::{Named, Order, Round};
use crate::cl::{Command, Parameter, Units};
use crate::diag::{Diagnostic, Sources, Span};
use crate::geom::surface::{Cloud, Plane};
use crate::geom::{Affine, Vec3, unit};
use std::sync::Arc;

/// A major word, one of its forms, and how to decode the arguments that matched it.
pub type Row = (&'static str, &'static str, fn(&Match, &mut Decoder) -> Decoded);

pub type Decoded = Result<Effect, Diagnostic>;

/// What a statement asks for.
#[derive(Debug, PartialEq)]
pub enum Effect {
    Nothing,
    /// An instruction for `apt-calc`.
    Order(Order),
    /// A statement for the postprocessor.
    Command(Command),
    /// In this order.
    Several(Vec<Effect>),
    /// MOVARC. The next GOTO gives the arc its end point.
    BeginArc(Round),
    /// CUTTER's dimensions.
    Cutter(Vec<f64>),
    Multax(Multax),
    Units(Units),
    /// ZSURF.
    ZSurface(Plane),
    /// REFSYS: the matrix to the basic system, or none to return to it.
    ReferenceSystem(Option<Affine>),
    /// CANON or REDEF, ON or OFF.
    AllowRedefinition(bool),
    /// FINI.
    Finish,
}

/// The three forms of MULTAX.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Multax {
    Plain,
    On,
    Off,
}

pub fn order(order: Order) -> Decoded {
    Ok(Effect::Order(order))
}

/// FEDRAT. An empty `unit` is left out.
pub fn feed(rate: f64, unit: &str) -> Effect {
    let unit = (!unit.is_empty()).then(|| unit.into());
    Effect::Command(Command::new("FEDRAT", [Parameter::Number(rate)].into_iter().chain(unit).collect()))
}

/// A motion statement that may end with its feed, which takes effect first.
pub fn with_feed(rate: Option<f64>, motion: Order) -> Decoded {
    let motion = Effect::Order(motion);
    Ok(if let Some(rate) = rate { Effect::Several(vec![feed(rate, ""), motion]) } else { motion })
}

/// The unit vector along item `n`.
pub fn direction(found: &Match, n: usize) -> Result<Vec3, Diagnostic> {
    unit(found.xyz(n)).ok_or_else(|| "the vector has no length, so it gives no direction".into())
}

/// What a statement needs besides its effect.
#[derive(Default)]
pub struct Needs {
    /// Its size, in statements, to count against `--max-statements`.
    pub work: usize,
    /// The points of the meshes that it names, which must be in the stream.
    pub meshes: Vec<(Span, Arc<Cloud>)>,
    pub warnings: Vec<Diagnostic>,
}

/// Helps a row to decode one statement, and collects its [`Needs`].
pub struct Decoder<'a> {
    context: Context,
    sources: &'a Sources,
    needs: Needs,
}

impl<'a> Decoder<'a> {
    pub fn new(context: Context, sources: &'a Sources) -> Self {
        Decoder { context, sources, needs: Needs::default() }
    }

    pub fn into_needs(self) -> Needs {
        self.needs
    }

    /// The point whose X and Y are the first two items, with its Z from ZSURF.
    pub fn point_in_plan(&self, found: &Match) -> Vec3 {
        self.context.on_z_surface(found.numbers(0).into())
    }

    pub fn count_work(&mut self, statements: usize) {
        self.needs.work += statements;
    }

    pub fn warn(&mut self, warning: Diagnostic) {
        self.needs.warnings.push(warning);
    }

    /// A surface for `apt-calc`, under the name or the text that the program gives it.
    pub fn surface(&mut self, argument: &Argument) -> Result<Named, Diagnostic> {
        /// A nested definition of up to so many bytes serves as its own name.
        const LONGEST_NAME: usize = 48;
        let span = argument.span;
        let Some(Value::Surface(type_word, surface)) = &argument.value else {
            return Err(Diagnostic::error("expected a surface").at(span));
        };
        let nested = || {
            let text = self.sources.text(span.place.source)?.get(span.start as usize..span.end as usize)?;
            let text = text.trim_start_matches('(').split_once('=').map_or(text, |(name, _)| name.trim());
            (text.len() <= LONGEST_NAME && !text.contains('\n')).then_some(text)
        };
        let name = (argument.word.as_deref().or_else(nested))
            .map_or_else(|| format!("the {type_word} on line {}", span.place.line), |name| ["`", name, "`"].concat());
        self.needs.meshes.extend(surface.clouds().into_iter().map(|points| (span, points)));
        let canon = surface.canon();
        self.count_work(canon.numbers.len() / 32);
        Ok(Named { name, span, canon })
    }

    /// As [`Decoder::surface`], for item `n`.
    pub fn surface_at(&mut self, found: &Match, n: usize) -> Result<Named, Diagnostic> {
        self.surface(found.argument(n).ok_or("expected a surface")?)
    }
}
