//! `term_expansion/2`.

use s_res_solver::Halt;
use s_res_syntax::{Scope, Sentence};
use s_res_term::{Span, Term, Var, sym};

use crate::loader::Loader;

impl Loader<'_> {
    pub fn expand(&mut self, sentence: Sentence) {
        match self.expansion(&sentence) {
            Some(all) => all.into_iter().for_each(|sentence| self.sentence(sentence)),
            None => self.sentence(sentence),
        }
    }

    pub fn expand_end(&mut self, span: Span) {
        let end = Sentence { term: self.store.atom("end_of_file"), scope: Scope::default(), span };
        self.expansion(&end).into_iter().flatten().for_each(|sentence| self.sentence(sentence));
    }

    /// `None` if the sentence stays as it is.
    fn expansion(
        &mut self,
        &Sentence { term, ref scope, span }: &Sentence,
    ) -> Option<Vec<Sentence>> {
        self.image.program.modules.lookup(self.names.module, sym::TERM_EXPANSION)?;
        let goal = self
            .store
            .compound(sym::TERM_EXPANSION, &[term, Term::var(Var(scope.names().len() as u32))]);
        let result = match self.solve(goal, span) {
            Ok(found) => self.store.args(found?)[1],
            Err(Halt::Error(ball)) => {
                self.warn(span, self.raised(ball), "term_expansion/2 does, so it is left out");
                Term::NIL
            }
            Err(halt) => {
                self.pass_over(goal, span);
                let hint = "to reach a predicate without clauses is an error";
                self.warn(span, format!("this is not expanded: {}", self.reason(halt)), hint);
                return None;
            }
        };
        let (mut terms, end) = (self.store.items(result), self.store.atom("end_of_file"));
        terms.0.extend((terms.1 != Term::NIL).then_some(result));
        let sentence = |term| {
            let (term, variables) = self.store.canonical(term);
            let (mut own, new) = (Scope::default(), self.store.symbol("V", 0));
            variables.iter().for_each(|var| {
                _ = own.unnamed(scope.names().get(var.index()).copied().unwrap_or(new))
            });
            Sentence { term, scope: own, span }
        };
        Some(terms.0.into_iter().filter(|&term| term != end).map(sentence).collect())
    }
}
