//! General hypotheses. The definitions must denote infinite terms, and the hypothesis with each call
//! unfolded once must follow from the clauses and, past a guard, from its own instances.

use s_res_report::{Answer, Lemma};
use s_res_syntax::Scope;
use s_res_term::{Bindings, Map, Set, Symbol, Term, matcher};

use crate::objection::{Checked, require, short, wrong};
use crate::proof::{Cycles, Evidence, Walk};
use crate::transition::Transitions;
use crate::verifier::Verifier;

/// The functions of all an answer's lemmas: each with its call and its body.
pub type Definitions = Map<Symbol, (Term, Term)>;

impl Verifier<'_> {
    /// Gives the hypothesis.
    pub(crate) fn lemma(
        &mut self,
        lemma: &Lemma,
        definitions: &Definitions,
        cycles: Cycles,
    ) -> Checked<Term> {
        let scope = &mut Scope::default();
        let hypothesis = self.literal(&lemma.hypothesis, scope)?;
        let atoms: Vec<_> = lemma
            .proof
            .iter()
            .map(|node| self.literal(&node.atom, scope))
            .collect::<Checked<_>>()?;
        let unfolded = self.store.rebuild(hypothesis, |store, part| {
            let &(call, body) = definitions.get(&store.functor(part)?)?;
            Some(matcher(store, call, part).ok()?.apply(store, body))
        });
        let (width, mut bindings) = (scope.names().len() as u32, Bindings::new(self.store));
        let root = bindings.open(unfolded, width);
        let (cycles, transitions) =
            (Cycles { hypothesis: Some(hypothesis), ..cycles }, &Transitions::default());
        let evidence =
            Evidence { nodes: &lemma.proof, atoms: &atoms, rigid: width, transitions, cycles };
        let mut walk =
            Walk::new(&mut bindings, self.context, self.budget, &mut self.leaves, evidence);
        walk.run(&[root])?;
        walk.conclude(&[])?;
        walk.doubt.map_or(Ok(hypothesis), Err)
    }

    pub(crate) fn definitions(&mut self, answer: &Answer, goal: Term) -> Checked<Definitions> {
        let mut definitions = Map::default();
        if answer.lemmas.is_empty() {
            return Ok(definitions);
        }
        for (call_text, body) in answer.lemmas.iter().flat_map(|lemma| &lemma.definitions) {
            let scope = &mut Scope::default();
            let (call, body) = (self.term(call_text, scope)?, self.term(body, scope)?);
            let parameters: Set<_> =
                self.store.args(call).iter().filter_map(|arg| arg.as_var()).collect();
            let is_plain = parameters.len() == self.store.args(call).len()
                && parameters.len() == scope.names().len();
            let function = self
                .store
                .functor(call)
                .filter(|_| is_plain)
                .ok_or_else(|| wrong(format!("{} defines no function", short(call_text))))?;
            require(definitions.insert(function, (call, body)).is_none(), || {
                format!("{} is defined twice", short(call_text))
            })?;
        }
        let clauses = self
            .context
            .program
            .clauses()
            .iter()
            .flat_map(|clause| clause.body.iter().chain([&clause.head]));
        let known =
            self.store.post_order(&clauses.copied().chain([goal]).collect::<Vec<_>>(), |_| true);
        let is_call = |&term: &Term| {
            self.store.functor(term).is_some_and(|symbol| definitions.contains_key(&symbol))
        };
        require(!known.iter().any(is_call), || {
            "a defined function has the name of one of the program's symbols".into()
        })?;
        require(!definitions.values().any(|(_, body)| is_call(body)), || {
            "a definition is not guarded by a constructor".into()
        })?;
        Ok(definitions)
    }
}
