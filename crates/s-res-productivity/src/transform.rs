//! The realizability transformation of Fu and Komendantskaya. Each atom gets its proof as a last
//! argument. A literal's proof is a proper subterm of its head's, so every rewriting tree is finite.

use s_res_body::inner_goals;
use s_res_builtin::{Context, Control, Meaning, Namespace};
use s_res_term::{Clause, ClauseId, Map, Store, Symbol, Term, Var, sym};

#[derive(Clone, Copy, Debug)]
pub enum Untransformable {
    /// A goal of the clause is only known when it runs, or stands in a built-in that would see the new argument.
    MetaCall(ClauseId),
    /// With one more argument, a predicate of the clause would be this built-in.
    Clash(ClauseId, Symbol),
}

pub fn transform(store: &mut Store, context: Context) -> Result<Vec<Clause>, Untransformable> {
    let mut transformer =
        Transformer { store, context, used_builtins: Map::default(), extended: Vec::new() };
    let clauses = context
        .program
        .active()
        .map(|(id, clause)| transformer.clause(id, clause))
        .collect::<Result<_, _>>()?;
    let is_taken = |&(symbol, id): &(Symbol, ClauseId)| {
        let is_builtin =
            context.meaning(transformer.store, symbol, Namespace::Library) != Meaning::Defined;
        let lacks_clauses = !context
            .program
            .defines(transformer.store.with_arity(symbol, transformer.store.arity(symbol) - 1));
        (transformer.used_builtins.contains_key(&symbol) || (is_builtin && lacks_clauses))
            .then_some(Untransformable::Clash(id, symbol))
    };
    transformer.extended.iter().find_map(is_taken).map_or(Ok(clauses), Err)
}

struct Transformer<'a> {
    store: &'a mut Store,
    context: Context<'a>,
    used_builtins: Map<Symbol, ClauseId>,
    extended: Vec<(Symbol, ClauseId)>,
}

impl Transformer<'_> {
    fn clause(&mut self, id: ClauseId, clause: &Clause) -> Result<Clause, Untransformable> {
        let (mut names, mut proofs) = (clause.names.to_vec(), Vec::new());
        let body = clause
            .body
            .iter()
            .map(|&literal| self.literal(id, literal, &mut names, &mut proofs))
            .collect::<Result<_, _>>()?;
        let name = format!("k{id}");
        let proof = match self.store.functor(clause.head) {
            Some(sym::CONS) => {
                [self.store.atom(&name)].into_iter().chain(proofs).collect::<Vec<_>>()
            }
            _ => vec![self.store.apply(&name, &proofs)],
        };
        let proof = if proof.len() == 1 { proof[0] } else { self.store.list(&proof, Term::NIL) };
        Ok(Clause::new(self.extend(id, clause.head, proof)?, body, names.into(), clause.span))
    }

    fn literal(
        &mut self,
        id: ClauseId,
        literal: Term,
        names: &mut Vec<Symbol>,
        proofs: &mut Vec<Term>,
    ) -> Result<Term, Untransformable> {
        // Each atom is rebuilt on its own: two equal ones may have different proofs.
        let (mut stack, mut done) = (vec![(literal, false)], Vec::new());
        while let Some((term, is_ready)) = stack.pop() {
            let (meaning, symbol, args) = (
                self.context.meaning_of(self.store, term),
                self.store.functor(term),
                self.store.args(term).to_vec(),
            );
            let holds_goals = matches!(
                meaning,
                Meaning::Control(
                    Control::And
                        | Control::Or
                        | Control::If
                        | Control::SoftIf
                        | Control::Not
                        | Control::Once
                        | Control::Ignore
                        | Control::Forall
                )
            ) || symbol == Some(sym::UNLESS);
            let new = match symbol {
                Some(symbol) if is_ready => {
                    self.store.compound(symbol, &done.split_off(done.len() - args.len()))
                }
                Some(_) if holds_goals => {
                    stack.extend(
                        [(term, true)]
                            .into_iter()
                            .chain(args.into_iter().rev().map(|arg| (arg, false))),
                    );
                    continue;
                }
                Some(symbol) if meaning != Meaning::Defined => {
                    let (goals, open) =
                        inner_goals(self.store, self.context, term, &mut (names.len() as u32));
                    if open || !goals.is_empty() || self.store.name(symbol) == "clause" {
                        return Err(Untransformable::MetaCall(id));
                    }
                    self.used_builtins.insert(symbol, id);
                    term
                }
                _ => {
                    proofs.push(self.new_variable(names, symbol == Some(sym::CONS)));
                    self.extend(id, term, proofs[proofs.len() - 1])?
                }
            };
            done.push(new);
        }
        Ok(done[0])
    }

    fn new_variable(&mut self, names: &mut Vec<Symbol>, is_pattern: bool) -> Term {
        let stem = if is_pattern { "?proof-" } else { "P" };
        let first = if names.len() < 100 { 1 } else { names.len() };
        let name = (first..)
            .map(|i| self.store.symbol(&format!("{stem}{i}"), 0))
            .find(|name| !names.iter().take(1000).any(|own| own == name));
        names.extend(name);
        Term::var(Var(names.len() as u32 - 1))
    }

    fn extend(&mut self, id: ClauseId, atom: Term, proof: Term) -> Result<Term, Untransformable> {
        match (self.store.functor(atom), self.store.items(atom)) {
            (Some(sym::CONS), (items, Term::NIL)) => {
                Ok(self.store.list(&[items, vec![proof]].concat(), Term::NIL))
            }
            (Some(symbol), _) if symbol != sym::CONS => {
                let args = [self.store.args(atom), &[proof]].concat();
                let symbol = self.store.with_arity(symbol, args.len());
                self.extended.push((symbol, id));
                Ok(self.store.compound(symbol, &args))
            }
            _ => Err(Untransformable::MetaCall(id)),
        }
    }
}
