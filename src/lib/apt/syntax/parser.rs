//! One statement's tokens to its syntax tree, by recursive descent.

use super::names::KnownNames;
use super::tokens::{COMPARING, Token};
use super::tree::{Action, Command, Expr, ExprKind, Word};
use crate::apt::arithmetic::Operator;
use crate::apt::reserved;
use crate::apt::value::Name;
use crate::diag::{Diagnostic, Span};

/// How deeply brackets and definitions may be nested.
const DEEPEST: usize = 100;

type Parsed<T> = Result<T, Diagnostic>;

pub struct Parser<'a> {
    tokens: &'a [(Token, Span)],
    next: usize,
    depth: usize,
    /// A name that has been assigned to starts no command.
    names: &'a KnownNames,
    warnings: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    /// `tokens` is not empty.
    pub fn new(tokens: &'a [(Token, Span)], names: &'a KnownNames) -> Self {
        Parser { tokens, next: 0, depth: 0, names, warnings: vec![] }
    }

    pub fn into_warnings(self) -> Vec<Diagnostic> {
        self.warnings
    }

    fn peek(&self, ahead: usize) -> Option<&'a Token> {
        self.tokens.get(self.next + ahead).map(|token| &token.0)
    }

    fn is(&self, ahead: usize, sign: char) -> bool {
        self.peek(ahead) == Some(&Token::Sign(sign))
    }

    fn take(&mut self, sign: char) -> bool {
        let found = self.is(0, sign);
        self.next += usize::from(found);
        found
    }

    /// The span of the next token, or of the last if there are no more.
    fn here(&self) -> Span {
        self.tokens[self.next.min(self.tokens.len() - 1)].1
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.next.max(1) - 1].1)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let error = match self.peek(0) {
            Some(_) => Diagnostic::error(format!("expected {what} here")),
            None => Diagnostic::error(format!("the statement ends where {what} should follow"))
                .help("a statement that goes on to the next line ends with $"),
        };
        error.at(self.here())
    }

    fn word(&mut self, what: &str) -> Parsed<Word> {
        let Some(Token::Word(name)) = self.peek(0) else { return Err(self.expected(what)) };
        self.next += 1;
        Ok(Word { name: name.clone(), span: self.tokens[self.next - 1].1 })
    }

    fn close(&mut self, open: Span) -> Parsed<()> {
        match self.take(')') {
            true => Ok(()),
            false if self.peek(0).is_none() => Err(Diagnostic::error("this bracket is never closed").at(open)),
            false => Err(self.expected("a comma or a closing bracket")),
        }
    }

    pub fn statement(&mut self) -> Parsed<Action> {
        let action = match self.peek(0) {
            _ if self.at_assignment() => Action::Evaluate(self.value()?),
            Some(Token::Word(word)) if &**word == "IF" && self.is(1, '(') => self.branch()?,
            Some(Token::Sign('/' | '*' | '(' | '-')) => {
                let error = Diagnostic::error("a statement cannot start with this").at(self.here());
                return Err(error.help("comments start with $$, and a statement that goes on ends its line with $"));
            }
            _ => Action::Commands(self.commands()?),
        };
        match self.peek(0) {
            None => Ok(action),
            Some(Token::Sign(')')) => Err(Diagnostic::error("this bracket was never opened").at(self.here())),
            Some(Token::Sign('(')) => Err(self.expected("an operator, such as *,").help("comments start with $$")),
            Some(Token::Sign(',')) => Err(Diagnostic::error("a name stands for one number, and here comes a second")
                .at(self.here())
                .help("decimals follow a point, and geometry starts with its type, as in P1 = POINT/1.5,2")),
            Some(_) => Err(self.expected("a comma, or the end of the statement,")),
        }
    }

    fn branch(&mut self) -> Parsed<Action> {
        self.next += 1;
        let test = self.primary().map_err(|error| error.help(COMPARING))?;
        if matches!(test.kind, ExprKind::Assignment(..)) {
            return Err(Diagnostic::error("APT has no comparisons").at(test.span).help(COMPARING));
        }
        self.take(',');
        let labels: Option<Vec<Word>> = self.list(false)?.iter().map(Expr::as_label).collect();
        let labels = labels.and_then(|labels| labels.try_into().ok()).ok_or_else(|| {
            Diagnostic::error("IF takes three labels")
                .at(self.since(test.span))
                .help("IF (value) if negative, if zero, if positive")
        })?;
        Ok(Action::If(test, labels))
    }

    fn commands(&mut self) -> Parsed<Vec<Command>> {
        let mut commands = vec![];
        loop {
            let word = self.word("a word such as GOTO, or a name to define,")?;
            let mut arguments = vec![];
            // OBTAIN,POINT/P1,X,Y
            if &*word.name == "OBTAIN" && (self.take(',') || self.take('/')) {
                let kind = self.word("a type such as POINT")?;
                arguments.push(Expr { span: kind.span, kind: ExprKind::Word(kind.name) });
                if self.take('/') || self.take(',') {
                    arguments.extend(self.list(false)?);
                }
            } else if self.take('/') {
                arguments = self.list(true)?;
            }
            commands.push(Command { span: self.since(word.span), word, arguments });
            if !self.take(',') {
                return Ok(commands);
            }
        }
    }

    /// Arguments, up to a closing bracket, the end or, if `outermost`, the comma before another command.
    fn list(&mut self, outermost: bool) -> Parsed<Vec<Expr>> {
        let mut items = vec![];
        while !(items.is_empty() && (self.peek(0).is_none() || self.is(0, ')'))) {
            items.push(match self.peek(0) {
                None if self.tokens.len() < 2 || self.tokens[self.next - 2].0 != Token::Sign(',') => {
                    return Err(self.expected("another argument"));
                }
                None | Some(Token::Sign(',' | ')')) => Expr { span: self.here(), kind: ExprKind::Empty },
                _ if self.at_assignment() => self.assignment(Self::sum)?,
                _ if self.at_definition() => self.definition()?,
                _ => self.sum()?,
            });
            let is_command = |word: &Name| reserved::is_command(word) && !self.names.is_assigned(word);
            let starts_command = self.is(2, '/') && self.peek(1).and_then(Token::word).is_some_and(is_command);
            // IBM APT needs no comma after a nested definition.
            let implied_comma =
                self.tokens[self.next - 1].0 == Token::Sign(')') && matches!(self.peek(0), Some(Token::Word(_)));
            if outermost && starts_command || !(self.take(',') || implied_comma) {
                break;
            }
        }
        Ok(items)
    }

    /// How far ahead the bracket is that closes the level in force `from` tokens ahead, and whether a comma comes first.
    fn scan_level(&self, from: usize) -> (usize, bool) {
        let (mut depth, mut comma) = (0, false);
        for ahead in from.. {
            match self.peek(ahead) {
                Some(Token::Sign('(')) => depth += 1,
                Some(Token::Sign(')')) if depth > 0 => depth -= 1,
                Some(Token::Sign(')')) | None => return (ahead, comma),
                Some(Token::Sign(',')) => comma |= depth == 0,
                _ => {}
            }
        }
        (from, comma)
    }

    fn at_assignment(&self) -> bool {
        matches!(self.peek(0), Some(Token::Word(_)))
            && self.is(if self.is(1, '(') { self.scan_level(2).0 + 1 } else { 1 }, '=')
    }

    fn at_definition(&self) -> bool {
        matches!(self.peek(0), Some(Token::Word(word)) if self.is(1, '/') && reserved::is_type(word))
    }

    fn assignment(&mut self, value: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let target = self.primary()?;
        self.take('=');
        let value = self.deeper(value)?;
        Ok(Expr { span: self.since(target.span), kind: ExprKind::Assignment(Box::new(target), Box::new(value)) })
    }

    fn definition(&mut self) -> Parsed<Expr> {
        let word = self.word("a type such as POINT")?;
        self.take('/');
        let arguments = self.deeper(|parser| parser.list(false))?;
        Ok(Expr { span: self.since(word.span), kind: ExprKind::Definition(word, arguments) })
    }

    /// All that stands after `=` or within brackets.
    fn value(&mut self) -> Parsed<Expr> {
        match self.peek(0) {
            _ if self.at_assignment() => self.assignment(Self::value),
            _ if self.at_definition() => self.definition(),
            Some(Token::Word(word)) if &**word == "MACRO" => self.definition(),
            // A type that is not reserved, a misspelt one, or a macro's variable that stands for one.
            Some(Token::Word(word))
                if self.is(1, '/')
                    && self.scan_level(2).1
                    && (self.depth == 1 && self.is_statement_level() || !self.names.is_assigned(word)) =>
            {
                self.definition()
            }
            _ => self.sum(),
        }
    }

    fn is_statement_level(&self) -> bool {
        self.next > 0 && self.tokens[self.next - 1].0 == Token::Sign('=')
    }

    fn deeper<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return Err(Diagnostic::error(format!("this is nested more than {DEEPEST} deep"))
                .at(self.here())
                .help("name some of its parts"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn chain(
        &mut self,
        operator: fn(&Token) -> Option<Operator>,
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let (first, mut rest) = (operand(self)?, vec![]);
        while let Some(operator) = self.peek(0).and_then(operator) {
            self.next += 1;
            rest.push((operator, operand(self)?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            Expr { span: self.since(first.span), kind: ExprKind::Chain(Box::new(first), rest) }
        })
    }

    fn sum(&mut self) -> Parsed<Expr> {
        self.chain(
            |token| {
                [('+', Operator::Add), ('-', Operator::Subtract)]
                    .into_iter()
                    .find(|pair| *token == Token::Sign(pair.0))
                    .map(|pair| pair.1)
            },
            Self::product,
        )
    }

    fn product(&mut self) -> Parsed<Expr> {
        let operator = |token: &Token| {
            [('*', Operator::Multiply), ('/', Operator::Divide)]
                .into_iter()
                .find(|pair| *token == Token::Sign(pair.0))
                .map(|pair| pair.1)
        };
        self.chain(operator, |parser| parser.signed(Self::power))
    }

    fn signed(&mut self, operand: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let (start, negative) = (self.here(), self.take('-'));
        if !negative {
            self.take('+');
            return operand(self);
        }
        let starts_expression =
            self.next < 2 || matches!(self.tokens[self.next - 2].0, Token::Sign('=' | '(' | ',' | '/'));
        let (bracketed, operand) =
            (self.is(0, '(') && self.peek(self.scan_level(1).0 + 1) != Some(&Token::Power), operand(self)?);
        if starts_expression
            && !bracketed
            && matches!(&operand.kind, ExprKind::Chain(_, rest) if rest[0].0 == Operator::Power)
        {
            let warning =
                Diagnostic::warning("the power is taken before the minus sign; IBM APT does it the other way round");
            self.warnings.push(warning.at(self.since(start)).help("write -(A**2) or (-A)**2 to say which is meant"));
        }
        Ok(Expr { span: self.since(start), kind: ExprKind::Negated(Box::new(operand)) })
    }

    fn power(&mut self) -> Parsed<Expr> {
        let bracketed = self.is(0, '(') && self.peek(self.scan_level(1).0 + 1) != Some(&Token::Power);
        let power = self.chain(
            |token| (*token == Token::Power).then_some(Operator::Power),
            |parser| parser.signed(Self::primary),
        )?;
        if !bracketed
            && matches!(&power.kind, ExprKind::Chain(_, rest) if rest.len() > 1 && rest[0].0 == Operator::Power)
        {
            let warning =
                Diagnostic::warning("these powers are taken from left to right; IBM APT takes them from right to left");
            self.warnings.push(warning.at(power.span).help("write (A**B)**C or A**(B**C) to say which is meant"));
        }
        Ok(power)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.here();
        let token = self
            .peek(0)
            .filter(|token| matches!(token, Token::Word(_) | Token::Number(_) | Token::Text(_) | Token::Sign('(')));
        let token = token.ok_or_else(|| self.expected("a number or a name"))?;
        self.next += 1;
        let kind = match token {
            Token::Number(number) => ExprKind::Number(*number),
            Token::Text(text) => ExprKind::Text(text.clone()),
            Token::Word(name) if self.is(0, '(') => {
                let open = self.here();
                self.next += 1;
                let subscripts = self.deeper(|parser| {
                    if parser.at_definition() { Ok(vec![parser.definition()?]) } else { parser.list(false) }
                })?;
                self.close(open)?;
                ExprKind::Subscripted(name.clone(), subscripts)
            }
            Token::Word(name) => ExprKind::Word(name.clone()),
            _ => {
                let mut items = vec![self.deeper(Self::value)?];
                while self.take(',') {
                    items.push(self.deeper(Self::sum)?);
                }
                self.close(start)?;
                match items[..] {
                    [Expr { kind: ExprKind::Word(_), .. }] => ExprKind::Bracketed(Box::new(items.remove(0))),
                    [_] => items.remove(0).kind,
                    _ => ExprKind::Tuple(items),
                }
            }
        };
        Ok(Expr { span: self.since(start), kind })
    }
}
