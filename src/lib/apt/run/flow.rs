//! The order in which statements run: jumps, macro calls, and the labels that `apt-calc` transfers to.

use super::fault::{Fault, Outcome};
use super::symbols::Scope;
use crate::apt::syntax::{Action, Expr, Routine, Statement, Word};
use crate::diag::Diagnostic;
use std::collections::HashMap;
use std::rc::Rc;

/// IF treats a smaller magnitude than this as zero, as IBM APT does.
const ZERO: f64 = 5e-6;

/// The main program, or one call of a macro.
struct Frame {
    routine: Rc<Routine>,
    scope: Scope,
    /// The index of the statement that is running.
    current: usize,
    next: usize,
    /// For each labelled statement, the label number that its last run had.
    last_label: HashMap<usize, u32>,
    /// For each labelled statement that a transfer is waiting for, the label number that its next run must have.
    next_label: HashMap<usize, u32>,
}

impl Frame {
    fn new(routine: Rc<Routine>) -> Frame {
        let (last_label, next_label) = (HashMap::new(), HashMap::new());
        Frame { routine, scope: Scope::default(), current: 0, next: 0, last_label, next_label }
    }
}

/// What comes next.
pub enum Step {
    /// The statement at this index.
    Run(Rc<Routine>, usize),
    /// A macro has ended, and its caller goes on.
    Return,
    /// The program has met FINI or a fatal error.
    Finished,
    /// The main program has run out of statements.
    End,
}

/// The program counter and the call stack.
pub struct ControlFlow {
    main: Frame,
    /// Outermost first.
    calls: Vec<Frame>,
    deepest_call: usize,
    /// Label numbers given out so far. A statement in a loop or macro has a new one each time that it runs.
    labels: u32,
    /// Whether statements were skipped after an error.
    has_skipped: bool,
    is_finished: bool,
}

impl ControlFlow {
    pub fn new(main: Routine, deepest_call: usize) -> ControlFlow {
        ControlFlow {
            main: Frame::new(Rc::new(main)),
            calls: vec![],
            deepest_call,
            labels: 0,
            has_skipped: false,
            is_finished: false,
        }
    }

    fn frame(&self) -> &Frame {
        self.calls.last().unwrap_or(&self.main)
    }

    fn frame_mut(&mut self) -> &mut Frame {
        self.calls.last_mut().unwrap_or(&mut self.main)
    }

    /// The variables of the macro call that is running.
    pub fn scope(&self) -> &Scope {
        &self.frame().scope
    }

    pub fn scope_mut(&mut self) -> &mut Scope {
        &mut self.frame_mut().scope
    }

    /// Ends the program after the statement that is running.
    pub fn finish(&mut self) {
        self.is_finished = true;
    }

    pub fn step(&mut self) -> Step {
        if self.is_finished {
            return Step::Finished;
        }
        let frame = self.frame_mut();
        (frame.current, frame.next) = (frame.next, frame.next + 1);
        if frame.current < frame.routine.statements.len() {
            return Step::Run(frame.routine.clone(), frame.current);
        }
        if self.calls.pop().is_some() { Step::Return } else { Step::End }
    }

    /// The error for reaching [`Step::End`], unless an earlier error explains it.
    pub fn missing_fini(&self) -> Option<Diagnostic> {
        match self.main.routine.statements.last() {
            Some(Statement { action: Action::Broken(_), .. }) => None,
            _ if self.has_skipped => None,
            Some(last) => {
                let error = Diagnostic::error("the program ends without FINI").at(last.span.place);
                Some(error.help("if the file is complete, put FINI on its last line"))
            }
            None => Some(Diagnostic::error("the part program is empty")),
        }
    }

    /// IF: jumps to the first label if `value` is negative, the second if it is zero, and otherwise the third.
    pub fn branch(&mut self, value: f64, [negative, zero, positive]: &[Word; 3]) -> Outcome {
        let unless_zero = if value < 0.0 { negative } else { positive };
        self.jump(if value.abs() < ZERO { zero } else { unless_zero })
    }

    /// JUMPTO. A missing label was reported when the program was read.
    pub fn jump(&mut self, label: &Word) -> Outcome {
        let frame = self.frame_mut();
        frame.next = frame.routine.find(&label.name, frame.current).ok_or(Fault::AlreadyReported)?;
        Ok(())
    }

    /// Leaves the loop of a jump that failed. Any way on through it would be a guess, and might never end.
    pub fn skip_jumps(&mut self) {
        let frame = self.frame_mut();
        frame.next = frame.routine.beyond_jumps(frame.current);
        self.has_skipped = true;
    }

    /// Fails if one more call would be nested too deeply.
    pub fn check_depth(&self) -> Outcome {
        if self.calls.len() < self.deepest_call {
            return Ok(());
        }
        let error = Diagnostic::error(format!("macro calls are nested {} deep", self.deepest_call));
        let help = "look for a macro that always calls itself; if there is none, raise the limit with --max-depth";
        Err(Fault::Fatal(error.help(help)))
    }

    /// Starts a macro's body, with no variables yet.
    pub fn enter(&mut self, body: Rc<Routine>) {
        self.calls.push(Frame::new(body));
    }

    /// Makes the macro that was just entered return at the next step.
    pub fn abandon_call(&mut self) {
        let frame = self.frame_mut();
        frame.next = frame.routine.statements.len();
    }

    pub fn has_label(&self, name: &str) -> bool {
        self.frame().routine.labels.contains_key(name)
    }

    fn new_label(&mut self) -> u32 {
        self.labels += 1;
        self.labels
    }

    /// The label number for this run of the current statement, if `apt-calc` may transfer to it.
    pub fn label_here(&mut self) -> Option<u32> {
        let Frame { routine, current, .. } = self.frame();
        routine.statements[*current].label.as_ref().filter(|label| routine.transfer_targets.contains(&label.name))?;
        let (fresh, frame) = (self.new_label(), self.frame_mut());
        let number = frame.next_label.remove(&frame.current).unwrap_or(fresh);
        frame.last_label.insert(frame.current, number);
        Some(number)
    }

    /// The number by which `apt-calc` knows a label: that of its next run if it is ahead, else that of its last.
    pub fn transfer_label(&mut self, expr: &Expr) -> Result<u32, Diagnostic> {
        let label = expr.as_label().ok_or_else(|| Diagnostic::error("expected a label here").at(expr.span))?;
        let (fresh, frame) = (self.new_label(), self.frame_mut());
        let target =
            frame.routine.find(&label.name, frame.current).ok_or_else(|| frame.routine.no_such_label(&label))?;
        let behind = frame.last_label.get(&target).copied().filter(|_| target <= frame.current);
        Ok(behind.unwrap_or_else(|| *frame.next_label.entry(target).or_insert(fresh)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::apt::syntax::{ExprKind, parsed};
    use crate::diag::Span;

    const THREE_LABELS: &str = "TRANTO/B\nA) CONTIN\nB) CONTIN\nC) FINI";

    fn index(step: Step) -> Option<usize> {
        if let Step::Run(_, index) = step { Some(index) } else { None }
    }

    #[test]
    fn a_branch_takes_the_label_for_the_sign_and_a_tiny_value_is_zero() {
        let labels = ["A", "B", "C"].map(|name| Word { name: name.into(), span: Span::default() });
        for (value, target) in [(-6e-6, 1), (-4e-6, 2), (4e-6, 2), (6e-6, 3)] {
            let mut flow = ControlFlow::new(parsed(THREE_LABELS), 0);
            flow.step();
            flow.branch(value, &labels).unwrap();
            assert_eq!(index(flow.step()), Some(target));
        }
    }

    #[test]
    fn a_transfer_ahead_or_back_has_the_number_of_its_label() {
        let mut flow = ControlFlow::new(parsed(THREE_LABELS), 0);
        let label = Expr { span: Span::default(), kind: ExprKind::Word("B".into()) };
        flow.step();
        let ahead = flow.transfer_label(&label).unwrap();
        let numbers = [(); 3].map(|()| index(flow.step()).and_then(|_| flow.label_here()));
        assert_eq!(numbers, [None, Some(ahead), None]);
        assert_eq!(flow.transfer_label(&label), Ok(ahead));
    }

    #[test]
    fn a_call_returns_to_the_statement_after_it() {
        let mut flow = ControlFlow::new(parsed(THREE_LABELS), 1);
        flow.step();
        assert_eq!(flow.check_depth(), Ok(()));
        flow.enter(Rc::new(parsed("CONTIN")));
        assert!(flow.check_depth().is_err());
        assert_eq!([(); 3].map(|()| index(flow.step())), [Some(0), None, Some(1)]);
    }
}
