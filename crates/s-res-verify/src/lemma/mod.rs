//! Lemmas. Their functions must be well defined, and each hypothesis must follow from its premises,
//! the clauses and the lemmas. Lemmas may rest on each other in two ways only: one on itself for a
//! smaller input, or coinductive ones on each other past a guard.

mod proof;

use s_res_lemma::{Lemmas, Mismatch};
use s_res_report::Answer;
use s_res_term::{Set, Term, graph};

use self::proof::{Check, Use};
use crate::objection::{Checked, Objection, require, wrong};
use crate::proof::Cycles;
use crate::verifier::Verifier;

impl Verifier<'_> {
    pub(crate) fn lemmas(
        &mut self,
        answer: &Answer,
        goal: Term,
        cycles: Cycles,
    ) -> Checked<Lemmas> {
        let lemmas = Lemmas::read(self.store, self.context.dialect, answer).map_err(wrong)?;
        if lemmas.is_empty() {
            return Ok(lemmas);
        }
        let clauses = self.context.program.clauses().iter();
        let atoms = clauses.flat_map(|clause| clause.body.iter().chain([&clause.head]));
        let known: Vec<_> = atoms.copied().chain([goal]).collect();
        require(lemmas.signature.calls(self.store, &known).is_empty(), || {
            "a defined function has the name of one of the program's symbols".into()
        })?;
        lemmas.signature.check(self.store).map_err(wrong)?;
        let mut uses = Vec::new();
        for index in 0..lemmas.all.len() {
            let checked = Check::new(self, &lemmas, index).run();
            uses.extend(
                checked.map_err(|objection| objection.at(&format!("lemma {}", index + 1)))?,
            );
        }
        self.dependencies(lemmas.all.len(), uses, cycles)?;
        Ok(lemmas)
    }

    /// A lemma without premises proves its instances.
    pub(crate) fn covers(&mut self, lemmas: &Lemmas, index: Option<usize>, atom: Term) -> Checked {
        let lemma =
            index.and_then(|index| lemmas.all.get(index)).filter(|it| it.premises.is_empty());
        let lemma = lemma.ok_or_else(|| wrong("no such lemma holds without premises"))?;
        require(!lemmas.signature.is_call(self.store, atom), || {
            "it is a call of a function".into()
        })?;
        let (signature, pattern) =
            (&lemmas.signature, (&[lemma.hypothesis][..], lemma.sorts.len() as u32));
        let inputs = signature.instance(self.store, pattern, &[atom], self.budget);
        let inputs = inputs.map_err(|it| mismatch(it, "it is no instance of its lemma"))?;
        let mut typed = inputs.into_iter().zip(lemma.sorts.iter().copied()).chain([(atom, None)]);
        require(typed.all(|(term, sort)| signature.has_sort(self.store, term, sort, &[])), || {
            "it is not of the types that its lemma is about".into()
        })
    }

    fn dependencies(&mut self, count: usize, mut uses: Vec<Use>, cycles: Cycles) -> Checked {
        let components = graph::components(count, uses.iter().map(|it| (it.from, it.to)));
        let component = graph::membership(count, &components);
        uses.retain(|it| component[it.from] == component[it.to]);
        require(uses.iter().all(|it| it.is_open), || {
            "its lemmas rest on each other, and not through coinductive clauses alone".into()
        })?;
        let unguarded: Set<_> =
            uses.iter().filter(|it| !it.is_guarded).map(|it| (it.from, it.to)).collect();
        match graph::has_cycle(count, &Vec::from_iter(unguarded)) {
            true => cycles.without_guard(&mut self.leaves),
            false => Ok(()),
        }
    }
}

fn mismatch(mismatch: Mismatch, reason: &str) -> Objection {
    match mismatch {
        Mismatch::Limit => {
            Objection::Unchecked("a limit came before two terms were compared".into())
        }
        _ => wrong(reason),
    }
}
