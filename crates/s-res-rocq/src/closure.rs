//! Coinduction up to lemmas. `cofix` rejects a hypothesis that is used to prove the premise of another,
//! as nested types need. So the lemmas become rules of an inductive *closure* of their predicates,
//! and one `CoFixpoint` shows that whatever is in the closure holds.

use s_res_term::{ClauseId, Map, OrderedSet, Store, Symbol, Term};

use crate::facts::{Fact, Rule};
use crate::predicates::{Blocks, arrows, numbered};
use crate::proof::{Aim, Proof};
use crate::writer::{Writer, Written, applied};

pub struct Closure {
    /// That of its first lemma, which sets its names apart.
    number: usize,
    /// With their names in the script.
    predicates: Vec<(Symbol, String)>,
    pub facts: OrderedSet<usize>,
    clauses: OrderedSet<ClauseId>,
}

/// Whether one of these facts is used below a use of any fact.
pub fn is_nested(facts: &[Fact], group: &[usize]) -> bool {
    group.iter().any(|&member| {
        let proof = &facts[member].proof;
        let mut is_below = vec![false; proof.len()];
        proof.iter().enumerate().any(|(id, node)| {
            let is_inside = is_below[id] || matches!(node.by, Rule::Fact(_));
            node.children.iter().for_each(|&child| is_below[child] = is_inside);
            is_below[id] && matches!(node.by, Rule::Fact(used) if group.contains(&used))
        })
    })
}

impl Closure {
    pub fn suffix(&self) -> String {
        format!("'within{}", self.number)
    }

    /// That of the atom's predicate, if the closure has it.
    pub fn name(&self, store: &Store, atom: Term) -> Option<&str> {
        self.predicates.iter().find(|it| Some(it.0) == store.functor(atom)).map(|it| it.1.as_str())
    }

    pub fn spellings(&self) -> Map<Symbol, (String, &'static str)> {
        self.predicates
            .iter()
            .map(|(symbol, name)| (*symbol, (format!("{name}{}", self.suffix()), "")))
            .collect()
    }

    /// `known` leads into the closure, and `sound` out of it.
    pub fn applied(&self, store: &Store, atom: Term, way: &str) -> String {
        let name = self.name(store, atom).unwrap_or_default();
        format!("{name}'{way}{}{}", self.number, " _".repeat(store.args(atom).len()))
    }
}

impl Writer<'_> {
    pub fn by_closure(&mut self, facts: &[Fact], group: &[usize], blocks: &Blocks) -> Written<()> {
        let closure = self.closure(facts, group, blocks);
        self.line("(* What follows from what holds, by finitely many uses of the clauses and of the lemmas. *)")?;
        for (i, (symbol, name)) in closure.predicates.iter().enumerate() {
            self.rules(
                facts,
                &closure,
                (*symbol, name),
                if i == 0 { "Inductive" } else { "with" },
            )?;
        }
        self.line(".\n")?;
        let sound = closure
            .predicates
            .iter()
            .map(|(symbol, name)| self.soundness(facts, &closure, *symbol, name));
        let sound = sound.collect::<Written<Vec<_>>>()?;
        self.line(format!("CoFixpoint {}.\n", sound.join("\nwith ")))?;
        for &member in group {
            let (fact, variables) =
                (&facts[member], Proof::new(self, facts, member, None).variables());
            let mut args: Vec<_> = variables.iter().map(|var| self.scope[var].0.clone()).collect();
            let bound = [args.clone(), numbered("h", fact.premises.len())].concat().join(" ");
            args.extend(self.wrapped(&closure, &fact.premises, "known"));
            let within = applied(&format!("{}{}", fact.name, closure.suffix()), &args);
            let (rule, sound) = (
                self.rule(&variables, &fact.premises, fact.conclusion)?,
                closure.applied(self.store, fact.conclusion, "sound"),
            );
            self.line(format!(
                "Lemma {} : {rule}.\nProof. intros {bound}. exact ({sound} {within}). Qed.\n",
                fact.name
            ))?;
        }
        Ok(())
    }

    /// It has the lemmas through whose premises a cycle may pass, and the clauses that they use.
    fn closure(&mut self, facts: &[Fact], group: &[usize], blocks: &Blocks) -> Closure {
        let (store, program) = (&*self.store, self.context.program);
        let block = |atom| store.functor(atom).and_then(|symbol| blocks.get(&symbol));
        let is_inside = |atom| {
            program.is_coinductive(store, atom) && block(atom) == block(facts[group[0]].conclusion)
        };
        let (mut members, mut next) = (OrderedSet::from_iter(group.iter().copied()), 0);
        let (mut symbols, mut clauses) = (OrderedSet::default(), OrderedSet::default());
        while let Some(&member) = members.get_index(next) {
            for node in facts[member].proof.iter().filter(|node| is_inside(node.atom)) {
                symbols.extend(store.functor(node.atom));
                match node.by {
                    Rule::Clause(id) => _ = clauses.insert(id),
                    Rule::Fact(used) if facts[used].premises.iter().any(|&it| is_inside(it)) => {
                        _ = members.insert(used)
                    }
                    _ => {}
                }
            }
            next += 1;
        }
        let predicates =
            symbols.into_iter().map(|symbol| (symbol, self.predicate(symbol))).collect();
        Closure { number: group[0] + 1, predicates, facts: members, clauses }
    }

    /// The clauses and the lemmas that conclude a predicate.
    fn about(
        &self,
        facts: &[Fact],
        closure: &Closure,
        symbol: Symbol,
    ) -> (Vec<ClauseId>, Vec<usize>) {
        let is_about = |atom| self.store.functor(atom) == Some(symbol);
        let clauses = closure
            .clauses
            .iter()
            .copied()
            .filter(|&id| is_about(self.context.program.clause(id).head));
        (
            clauses.collect(),
            closure.facts.iter().copied().filter(|&it| is_about(facts[it].conclusion)).collect(),
        )
    }

    fn rules(
        &mut self,
        facts: &[Fact],
        closure: &Closure,
        (symbol, name): (Symbol, &str),
        keyword: &str,
    ) -> Written<()> {
        let (suffix, arity) = (closure.suffix(), self.store.arity(symbol));
        let (args, (clauses, lemmas)) =
            (numbered("x", arity).join(" "), self.about(facts, closure, symbol));
        self.line(format!("{keyword} {name}{suffix} : {} :=", arrows(arity, "Prop")))?;
        self.line(format!(
            "| {name}'known{} {args} : {name} {args} -> {name}{suffix} {args}",
            closure.number
        ))?;
        self.spellings = closure.spellings();
        clauses.into_iter().try_for_each(|id| self.clause(id, &suffix))?;
        for lemma in lemmas {
            let (fact, variables) =
                (&facts[lemma], Proof::new(self, facts, lemma, None).variables());
            let rule = self.rule(&variables, &fact.premises, fact.conclusion)?;
            self.line(format!("| {}{suffix} : {rule}", fact.name))?;
        }
        self.spellings.clear();
        Ok(())
    }

    /// `h'0`, `h'1` and so on, each led into or out of the closure if its atom has a predicate of it.
    fn wrapped(&self, closure: &Closure, atoms: &[Term], way: &str) -> Vec<String> {
        let wrap = |(proof, &atom)| match closure.name(self.store, atom) {
            Some(_) => format!("({} {proof})", closure.applied(self.store, atom, way)),
            None => proof,
        };
        numbered("h", atoms.len()).into_iter().zip(atoms).map(wrap).collect()
    }

    fn soundness(
        &mut self,
        facts: &[Fact],
        closure: &Closure,
        symbol: Symbol,
        name: &str,
    ) -> Written {
        let (suffix, number, arity) = (closure.suffix(), closure.number, self.store.arity(symbol));
        let (args, (clauses, lemmas)) =
            (numbered("x", arity).join(" "), self.about(facts, closure, symbol));
        let mut text = format!(
            "{name}'sound{number} {args} (u' : {name}{suffix} {args}) : {name} {args} :=\n  \
             match u' in {name}{suffix} {args} return {name} {args} with\n  \
             | {name}'known{number}{} h' => h'",
            " _".repeat(arity)
        );
        for id in clauses {
            let clause = self.context.program.clause(id);
            let variables = numbered("y", clause.names.len());
            let bound = [variables.clone(), numbered("h", clause.body.len())].concat().join(" ");
            let args = [variables, self.wrapped(closure, &clause.body, "sound")].concat().join(" ");
            text += &format!("\n  | clause'{id}{suffix} {bound} => clause'{id} {args}");
        }
        for lemma in lemmas {
            let mut proof = Proof::new(self, facts, lemma, Some(closure));
            let (variables, claim, body) =
                (proof.variables(), proof.implication(Aim::Step)?, proof.case(0, Aim::Step)?);
            let variables: Vec<_> =
                variables.iter().map(|var| self.scope[var].0.as_str()).collect();
            let premises = numbered("h", facts[lemma].premises.len()).join(" ");
            let body = format!("\n({body}\n  : {claim}) {premises}").replace('\n', "\n    ");
            text += &format!(
                "\n  | {}{suffix} {} {premises} =>{body}",
                facts[lemma].name,
                variables.join(" ")
            );
        }
        Ok(text + "\n  end")
    }
}
