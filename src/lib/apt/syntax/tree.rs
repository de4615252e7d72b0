//! Statements as parsed. What a word means is settled when they run, since a macro variable may stand for any word.

use crate::cl::TextKind;
use crate::diag::Span;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

pub type Name = Rc<str>;

#[derive(Clone, Debug)]
pub struct Word {
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub form: Form,
}

#[derive(Debug)]
pub enum Form {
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Expr {
    /// The label that this could be.
    pub fn as_label(&self) -> Option<Word> {
        let name = match &self.form {
            Form::Word(name) => name.clone(),
            Form::Number(number) => number.to_string().into(),
            _ => return None,
        };
        Some(Word { name, span: self.span })
    }
}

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
    /// Which LOOPST it is in, counting from 1, or 0.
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
    Broken(Vec<Name>),
    /// An IF or a JUMPTO whose error has been reported.
    BrokenJump,
}

#[derive(Debug)]
pub struct Macro {
    pub name: Word,
    /// Each variable, and its default.
    pub variables: Vec<(Word, Option<Expr>)>,
    pub body: Rc<Block>,
}

/// The main program, or a macro's body.
#[derive(Debug, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    /// The statements that carry each label.
    pub labels: HashMap<Name, Vec<usize>>,
    /// Labels that TRANTO or a check surface may transfer to.
    pub transfer_targets: HashSet<Name>,
    /// In the main program: every name that some statement, here or in a macro, might define.
    pub definable: HashSet<Name>,
}

impl Block {
    /// The statement that a label means, seen from statement `from`: the one in the same loop, or else the only one.
    pub fn find(&self, label: &str, from: usize) -> Option<usize> {
        let carriers = self.labels.get(label)?;
        let in_loop = |number: usize| carriers.iter().copied().find(|&n| self.statements[n].loop_number == number);
        in_loop(self.statements[from].loop_number)
            .or(in_loop(0))
            .or(carriers.first().copied().filter(|_| carriers.len() == 1))
    }

    /// Where a run is back on known ground, when it cannot be told which way statement `from` jumps: after its loop,
    /// or else at the last jump or label of the block.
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

/// In [`Action::Broken`]: the statement might have defined any name at all.
pub const ANYTHING: &str = "*";
