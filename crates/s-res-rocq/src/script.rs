//! The parts of a script, in their order.

use s_res_builtin::Context;
use s_res_report::Answer;
use s_res_term::{Budget, Goal, Store, graph};

use crate::closure::is_nested;
use crate::facts::Fact;
use crate::names::comment;
use crate::predicates::{Blocks, arrows, numbered};
use crate::proof::{Aim, Proof};
use crate::writer::{Writer, Written, applied};

const CASTS: &str = "\
(* A proof about a term is one about any equal term. *)
Definition unfolding' {A : Type} (P : A -> Prop) {x y : A} (e : x = y) (h : P y) : P x :=
  match Logic.eq_sym e in _ = z return P z with eq_refl => h end.
Definition folding' {A : Type} (P : A -> Prop) {x y : A} (e : x = y) (h : P x) : P y :=
  match e in _ = z return P z with eq_refl => h end.
";

const ALIKE: &str = "\
Lemma rooted' (t' : term) : root' t' = t'.
Proof. destruct t'; reflexivity. Qed.
Lemma alike' (a' b' : term) : root' a' = root' b' -> a' = b'.
Proof. rewrite (rooted' a'), (rooted' b'). trivial. Qed.
";

/// The clauses that the goal reaches, and a theorem for each answer.
pub fn script<'a>(
    store: &'a mut Store,
    context: Context<'a>,
    (goal, answers): (&Goal, &[Answer]),
    budget: &'a mut Budget,
) -> Written {
    let (names, out, signature, scope, spellings, constructors) = Default::default();
    let mut writer =
        Writer { store, context, budget, names, out, signature, scope, spellings, constructors };
    let (blocks, mut has_functions) = (writer.predicates(&goal.body)?, false);
    for (number, answer) in (1..).zip(answers) {
        writer.line(format!("{}\nModule answer'{number}.\n", comment(&answer.goal)))?;
        writer.answer(answer, &blocks)?;
        writer.line(format!("End answer'{number}.\n"))?;
        has_functions |= !writer.signature.functions.is_empty();
    }
    if answers.is_empty() {
        writer.line("(* No answer was found, so there is no theorem. *)")?;
    }
    // Only now are all the symbols known.
    let rest = std::mem::take(&mut writer.out);
    writer.prelude(has_functions)?;
    Ok(writer.out + rest.trim_end() + "\n")
}

impl Writer<'_> {
    fn prelude(&mut self, has_functions: bool) -> Written<()> {
        let (is_rational, constructors) =
            (self.context.program.is_rational(), self.constructors.clone());
        self.line("(* Written by s-res. Check it with coqc, or with rocq compile. *)\n")?;
        if has_functions {
            self.line(CASTS)?;
        }
        self.line(format!(
            "{} term : Type :=",
            if is_rational { "CoInductive" } else { "Inductive" }
        ))?;
        for (name, text, arity) in &constructors {
            let remark = if name == text { String::new() } else { format!(" {}", comment(text)) };
            self.line(format!("| {name} : {}{remark}", arrows(*arity, "term")))?;
        }
        self.line("| other' : term (* a symbol that the program does not have *)\n.\n")?;
        if is_rational && has_functions {
            self.line("(* Rocq unfolds an infinite term only to look at its root. *)")?;
            self.line("Definition root' (t' : term) : term :=\n  match t' with")?;
            for (name, _, arity) in &constructors {
                let same = applied(name, &numbered("x", *arity));
                self.line(format!("  | {same} => {same}"))?;
            }
            self.line(format!("  | other' => other'\n  end.\n{ALIKE}"))?;
        }
        Ok(())
    }

    fn answer(&mut self, answer: &Answer, blocks: &Blocks) -> Written<()> {
        let facts = self.facts(answer)?;
        self.types()?;
        self.functions()?;
        let uses =
            facts.iter().enumerate().flat_map(|(i, fact)| fact.uses().map(move |used| (i, used)));
        for group in graph::components(facts.len(), uses) {
            let is_coinductive =
                self.context.program.is_coinductive(self.store, facts[group[0]].conclusion);
            match group[..] {
                _ if is_coinductive && is_nested(&facts, &group) => {
                    self.by_closure(&facts, &group, blocks)?
                }
                [only] => self.single(&facts, only, is_coinductive)?,
                _ => {
                    let all = group.iter().map(|&member| self.proved(&facts, member));
                    let all =
                        all.map(|it| it.map(|(claim, proof, _)| format!("{claim} :={proof}")));
                    let all = all.collect::<Written<Vec<_>>>()?;
                    self.line(format!("CoFixpoint {}.\n", all.join("\nwith ")))?;
                }
            }
        }
        Ok(())
    }

    fn single(&mut self, facts: &[Fact], own: usize, is_coinductive: bool) -> Written<()> {
        let ((claim, proof, decreasing), name) = (self.proved(facts, own)?, &facts[own].name);
        let recursion = match facts[own].uses().any(|used| used == own) {
            true if is_coinductive => format!(" cofix {name}."),
            true => format!(" fix {name} {}.", decreasing + 1),
            false => String::new(),
        };
        let keyword = if own + 1 == facts.len() { "Theorem" } else { "Lemma" };
        self.line(format!("{keyword} {claim}.\nProof.{recursion} exact ({proof}).\nQed.\n"))
    }

    /// Its name with its statement, its proof on lines of its own, and the variable of its induction.
    fn proved(&mut self, facts: &[Fact], own: usize) -> Written<(String, String, usize)> {
        let (fact, mut proof) = (&facts[own], Proof::new(self, facts, own, None));
        let (variables, body) = (proof.variables(), proof.case(0, Aim::Holds)?);
        let decreasing = proof.decreasing.first().copied().unwrap_or(0);
        let claim =
            format!("{} : {}", fact.name, self.rule(&variables, &fact.premises, fact.conclusion)?);
        let body = match self.binders(&variables) {
            binders if binders.is_empty() => format!("\n{body}"),
            binders => format!("\nfun{binders} =>\n{body}"),
        };
        Ok((claim, body.replace('\n', "\n  "), decreasing))
    }
}
