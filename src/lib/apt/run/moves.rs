//! Motion statements that are completed by the next one: MOVARC, and a cut with no check surface.

use crate::cl::instruction::{Check, CheckStop, Cut, DriveSide, Order, Round};
use crate::diag::{Diagnostic, Span};

/// A cut whose check surface will be the next cut's drive surface, as in `GOFWD/L1` and then `GOLFT/C1,…`.
struct OpenCut {
    /// Its index in the output.
    index: usize,
    span: Span,
    /// TLLFT, TLRGT or TLON, if one has come since.
    next_side: Option<DriveSide>,
}

/// The check surface that an earlier cut turns out to have.
pub struct ImpliedCheck {
    /// The cut's index in the output.
    pub index: usize,
    pub check: Check,
}

/// Follows the motion statements in their order.
#[derive(Default)]
pub struct MoveSequence {
    open_cut: Option<OpenCut>,
    /// A MOVARC that waits for the GOTO that ends it.
    open_arc: Option<(Span, Round)>,
    first_move: Option<Span>,
}

impl MoveSequence {
    /// The first point-to-point move, pocket or region.
    pub fn first_move(&self) -> Option<Span> {
        self.first_move
    }

    /// MOVARC.
    pub fn begin_arc(&mut self, arc: Round, span: Span) -> Result<(), Diagnostic> {
        match self.open_arc.replace((span, arc)) {
            Some(_) => Err("the MOVARC before this one has had no GOTO".into()),
            None => Ok(()),
        }
    }

    /// Takes in the order that is to be record `index` of the output. A GOTO that ends a MOVARC is changed into the arc.
    pub fn admit(&mut self, order: &mut Order, span: Span, index: usize) -> Result<Option<ImpliedCheck>, Diagnostic> {
        use Order::*;
        if let GoTo(target) = *order
            && let Some((_, arc)) = self.open_arc.take()
        {
            *order = GoRound(Round { target, ..arc });
        }
        match order {
            Cut(cut) => return self.cut(cut, span, index),
            DriveSide(side) => self.open_cut.iter_mut().for_each(|open| open.next_side = Some(*side)),
            From(_) | GoTo(_) | GoDelta(_) | GoAlongAxis(_) | Pattern(_) | ConvexPocket(_) | Pocket(_) | Region(_) => {
                self.check_complete()?;
                self.first_move.get_or_insert(span);
            }
            GoRound(_) | StartUp(_) | Transfer(_) => self.check_complete()?,
            Rapid | Direction(_) | DirectionTowards(_) | Directions(_) | DirectionsTowards(_) | SurfaceVectors(_) => {}
            PartSurface(_) | LevelPartSurface | NoPartSurface | TipOnPart(_) | Limit(_) | MeshPoints(..) => {}
            Intol(_) | Outtol(_) | Thick(_) | Ring(..) | ToolAxis(_) | Multax(_) | Swarf(_) | LongestStep(_) => {}
            SlowDown(_) | Output(_) | Tracut(_) | Index(_) | IndexEnd(_) | Copy(_) | Label(_) => {}
        }
        Ok(None)
    }

    fn cut(&mut self, cut: &Cut, span: Span, index: usize) -> Result<Option<ImpliedCheck>, Diagnostic> {
        let implied = self.open_cut.take().map(|open| {
            let stop = CheckStop::Implied(cut.turn, open.next_side);
            ImpliedCheck {
                index: open.index,
                check: Check { surface: cut.drive.clone(), stop, count: 1, transfer: None },
            }
        });
        if cut.checks.is_empty() {
            self.check_complete()?;
            self.open_cut = Some(OpenCut { index, span, next_side: None });
        }
        Ok(implied)
    }

    /// Fails if a statement is still waiting to be completed.
    pub fn check_complete(&mut self) -> Result<(), Diagnostic> {
        if let Some((span, _)) = self.open_arc.take() {
            return Err(Diagnostic::error("MOVARC must be followed by the GOTO that ends the arc").at(span));
        }
        self.open_cut.take().map_or(Ok(()), |open| {
            let error = Diagnostic::error("this cut has no check surface, and no cut follows it to imply one");
            Err(error.at(open.span).help("say where it stops, as in GOFWD/L1,PAST,L2"))
        })
    }

    /// After an error: the statement that failed may be the one that would have completed these.
    pub fn forget_incomplete(&mut self) {
        (self.open_cut, self.open_arc) = (None, None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cl::instruction::{Named, Target, Turn};
    use crate::geom::Vec3;
    use crate::geom::surface::{Plane, Surface};

    fn cut_without_check(turn: Turn, name: &str) -> Order {
        let drive = Named { name: name.into(), span: Span::default(), canon: Plane::level(0.0).canon() };
        Order::Cut(Cut { turn, drive, checks: vec![] })
    }

    #[test]
    fn the_next_cut_and_its_side_give_the_check_surface() {
        let (mut moves, span) = (MoveSequence::default(), Span::default());
        assert!(moves.admit(&mut cut_without_check(Turn::Forward, "L1"), span, 7).unwrap().is_none());
        assert!(moves.admit(&mut Order::DriveSide(DriveSide::Right), span, 8).unwrap().is_none());
        let ImpliedCheck { index, check } =
            moves.admit(&mut cut_without_check(Turn::Left, "L2"), span, 9).unwrap().unwrap();
        assert_eq!((index, &*check.surface.name), (7, "L2"));
        assert_eq!(check.stop, CheckStop::Implied(Turn::Left, Some(DriveSide::Right)));
        assert!(moves.check_complete().is_err());
    }

    #[test]
    fn only_a_goto_ends_an_arc() {
        let (mut moves, span, at) = (MoveSequence::default(), Span::default(), |tip| Target { tip, axis: None });
        let arc = Round { centre: Vec3::zeros(), normal: Vec3::z(), radius: 1.0, sweep: 90.0, target: at(Vec3::x()) };
        let mut order = Order::GoTo(at(Vec3::y()));
        moves.begin_arc(arc, span).unwrap();
        moves.admit(&mut order, span, 0).unwrap();
        assert_eq!(order, Order::GoRound(Round { target: at(Vec3::y()), ..arc }));
        moves.begin_arc(arc, span).unwrap();
        assert!(moves.admit(&mut Order::GoDelta(Vec3::x()), span, 1).is_err());
    }
}
