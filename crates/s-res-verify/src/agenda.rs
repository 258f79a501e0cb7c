//! The literals that a proof has yet to prove, and how far down among them a cut is pending.

use s_res_body::{Literal, find_cut};
use s_res_term::{Bindings, ClauseId, Molecule, Term, Terms, sym};

/// Where a literal stands in the proof.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub parent: Option<usize>,
    pub position: u32,
    /// The clause in whose text it stands, if it does.
    pub clause: Option<ClauseId>,
    /// The highest ancestor from which only coinductive clauses lead here, and the guarded steps so far.
    pub top: Option<usize>,
    pub guards: usize,
}

/// The end of a construct, which is no node of the proof.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    /// It cuts.
    Condition,
    /// An exception before it drops the choices inside.
    Catch,
    /// The order of the answers of a table or a cycle is not that of its clauses.
    Unordered,
}

#[derive(Default)]
pub struct Agenda {
    /// Next last.
    literals: Vec<Literal<Molecule>>,
    places: Vec<Option<Place>>,
    /// For each, the lowest literal that a branch must get past before it can exclude no other.
    reach: Vec<Option<usize>>,
}

impl Agenda {
    /// The literals get the positions from that of `place` on.
    pub fn expect(
        &mut self,
        bindings: &Bindings,
        terms: &[Molecule],
        like: Literal<Molecule>,
        place: Place,
    ) {
        for (i, &term) in terms.iter().enumerate().rev() {
            let (literal, own, below) = (like.part(term), Some(self.literals.len()), self.lowest());
            let reach = match literal.value(bindings) {
                None if bindings.functor(term) == Some(sym::CUT) => own,
                None if below.is_none() && find_cut(bindings, term).0 => own,
                _ => below,
            };
            self.push(literal, Some(Place { position: place.position + i as u32, ..place }), reach);
        }
    }

    pub fn mark(&mut self, end: End) {
        let (term, reach) = match end {
            End::Condition => (Term::atom(sym::CUT), Some(self.literals.len())),
            End::Catch => (Term::TRUE, self.lowest().or(Some(self.literals.len()))),
            End::Unordered => (Term::TRUE, None),
        };
        self.push(Literal::text(Molecule { term, base: 0 }), None, reach);
    }

    fn push(&mut self, literal: Literal<Molecule>, place: Option<Place>, reach: Option<usize>) {
        self.literals.push(literal);
        self.places.push(place);
        self.reach.push(reach);
    }

    pub fn take(&mut self) -> Option<(Literal<Molecule>, Place)> {
        loop {
            self.reach.pop();
            if let (literal, Some(place)) = (self.literals.pop()?, self.places.pop()?) {
                return Some((literal, place));
            }
        }
    }

    fn lowest(&self) -> Option<usize> {
        *self.reach.last()?
    }

    /// What an earlier branch would go on to, as far as it could exclude the proof's.
    pub fn governed(&self) -> &[Literal<Molecule>] {
        self.lowest().map_or(&[], |lowest| &self.literals[lowest..])
    }
}
