//! Statements as parsed. What a word means is settled when they run, since a macro variable may stand for any word.

use crate::apt::arithmetic::Operator;
use crate::apt::value::Name;
use crate::cl::TextKind;
use crate::diag::{Diagnostic, Span, did_you_mean, nearest};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub enum ExprKind {
    /// Nothing between two commas.
    Empty,
    Number(f64),
    Text(String),
    Word(Name),
    /// A name in brackets: its value, even if it is spelt like a word of the language.
    Bracketed(Box<Expr>),
    /// A function's call, or an array's element or elements.
    Subscripted(Name, Vec<Expr>),
    Negated(Box<Expr>),
    /// Operations of one precedence, done from left to right.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// Coordinates in brackets.
    Tuple(Vec<Expr>),
    /// `POINT/…` and the like.
    Definition(Word, Vec<Expr>),
    /// The name may be subscripted.
    Assignment(Box<Expr>, Box<Expr>),
}

impl Expr {
    /// The label that this could be.
    pub fn as_label(&self) -> Option<Word> {
        let name = match &self.kind {
            ExprKind::Word(name) => name.clone(),
            ExprKind::Number(number) => number.to_string().into(),
            _ => return None,
        };
        Some(Word { name, span: self.span })
    }
}

/// A major word and its arguments. A statement may have several, as in `TLLFT, GOFWD/L1`.
#[derive(Debug)]
pub struct Command {
    pub word: Word,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub label: Option<Word>,
    pub span: Span,
    /// Which LOOPST it is in, counting from 1; 0 outside any loop.
    pub loop_number: usize,
    pub action: Action,
}

#[derive(Debug)]
pub enum Action {
    Nothing,
    Text(TextKind, String),
    Titles(String),
    /// An assignment or a definition.
    Evaluate(Expr),
    Commands(Vec<Command>),
    /// The labels for less than zero, zero and more.
    If(Expr, [Word; 3]),
    Jump(Word),
    Macro(Rc<Macro>),
    /// A statement whose error has been reported, and the names that it might have defined.
    Broken(MightDefine),
    /// An IF or a JUMPTO whose error has been reported.
    BrokenJump,
}

#[derive(Debug)]
pub enum MightDefine {
    Names(Vec<Name>),
    Anything,
}

#[derive(Debug)]
pub struct Macro {
    pub name: Word,
    /// Each variable, and its default.
    pub variables: Vec<(Word, Option<Expr>)>,
    pub body: Rc<Routine>,
}

pub struct Program {
    pub main: Routine,
    /// Every name that some statement, in the main program or in a macro, might define.
    pub definable: HashSet<Name>,
}

/// The main program, or a macro's body.
#[derive(Debug, Default)]
pub struct Routine {
    pub statements: Vec<Statement>,
    /// The indices of the statements that have each label.
    pub labels: HashMap<Name, Vec<usize>>,
    /// Labels that TRANTO or a check surface may transfer to.
    pub transfer_targets: HashSet<Name>,
}

impl Routine {
    /// The statement that a label means, seen from statement `from`: the one in the same loop, or else the only one.
    pub fn find(&self, label: &str, from: usize) -> Option<usize> {
        let labelled = self.labels.get(label)?;
        let in_loop = |number: usize| labelled.iter().copied().find(|&n| self.statements[n].loop_number == number);
        in_loop(self.statements[from].loop_number)
            .or(in_loop(0))
            .or(labelled.first().copied().filter(|_| labelled.len() == 1))
    }

    pub fn no_such_label(&self, label: &Word) -> Diagnostic {
        let guess = did_you_mean(nearest(&label.name, self.labels.keys().map(|name| &**name)));
        Diagnostic::error(format!("no statement here has the label `{}`{guess}", label.name))
            .at(label.span)
            .help("a label is written before its statement, as in A1) GOTO/P1, and belongs to its own macro or loop")
    }

    /// Where to go on when it is not known which way statement `from` jumps: after its loop, or else at the routine's
    /// last jump or label.
    pub fn beyond_jumps(&self, from: usize) -> usize {
        let number = self.statements[from].loop_number;
        let after = |(n, statement): (usize, &Statement)| match statement.action {
            _ if number > 0 => (statement.loop_number == number).then_some(n + 1),
            Action::If(..) | Action::Jump(_) | Action::BrokenJump => Some(n + 1),
            _ => statement.label.as_ref().map(|_| n),
        };
        self.statements.iter().enumerate().skip(from).rev().find_map(after).unwrap_or(0).max(from + 1)
    }
}
