//! The predicates that a goal reaches, with one constructor for each clause.

use s_res_term::{ClauseId, Map, OrderedSet, Symbol, Term, Var, graph};

use crate::names::comment;
use crate::writer::{Formula, Refusal, Writer, Written, beyond};

/// For each predicate, the number of its block of mutual definitions.
pub type Blocks = Map<Symbol, usize>;

pub fn arrows(arity: usize, result: &str) -> String {
    "term -> ".repeat(arity) + result
}

/// `x'0`, `x'1`, and so on.
pub fn numbered(stem: &str, count: usize) -> Vec<String> {
    (0..count).map(|i| format!("{stem}'{i}")).collect()
}

fn in_clause(id: ClauseId) -> impl Fn(Refusal) -> Refusal {
    move |refusal| match refusal {
        Refusal::Beyond(what, _) => Refusal::Beyond(what, Some(id)),
        limit => limit,
    }
}

impl Writer<'_> {
    pub fn predicates(&mut self, goal: &[Term]) -> Written<Blocks> {
        let program = self.context.program;
        if let Some((id, _)) =
            program.active().find(|(_, it)| self.store.functor(it.head).is_none())
        {
            return beyond("a variable as a head").map_err(in_clause(id));
        }
        let (mut reached, mut calls, mut next) =
            (OrderedSet::from_iter(self.called(goal)?), Vec::new(), 0);
        while let Some(&predicate) = reached.get_index(next) {
            self.predicate(predicate);
            for &id in program.clauses_of(predicate) {
                let callees = self.called(&program.clause(id).body).map_err(in_clause(id))?;
                calls.extend(
                    callees.into_iter().map(|callee| (next, reached.insert_full(callee).0)),
                );
            }
            next += 1;
        }
        let mut blocks = Blocks::default();
        for (number, members) in graph::components(reached.len(), calls).into_iter().enumerate() {
            let members: Vec<_> = members.into_iter().map(|i| reached[i]).collect();
            blocks.extend(members.iter().map(|&member| (member, number)));
            let (greatest, least): (Vec<_>, Vec<_>) =
                members.iter().partition(|&member| program.coinductive.contains(member));
            match (greatest.is_empty(), least.is_empty()) {
                (true, _) => self.block("Inductive", &least)?,
                (_, true) => self.block("CoInductive", &greatest)?,
                _ => self.mixed_block(number, &greatest, &least)?,
            }
        }
        Ok(blocks)
    }

    fn called(&mut self, body: &[Term]) -> Written<Vec<Symbol>> {
        let (mut stack, mut called): (Vec<_>, _) =
            (body.iter().rev().copied().collect(), Vec::new());
        while let Some(literal) = stack.pop() {
            self.spend(0)?;
            match self.lower(literal)? {
                Formula::Atom(symbol) => called.push(symbol),
                Formula::Branches(all) => stack.extend(all.into_iter().flatten().rev()),
                Formula::Equal(..) | Formula::Constant(_) => {}
            }
        }
        Ok(called)
    }

    fn block(&mut self, keyword: &str, members: &[Symbol]) -> Written<()> {
        for (i, &member) in members.iter().enumerate() {
            let (name, sort) = (self.predicate(member), arrows(self.store.arity(member), "Prop"));
            let own = self.store.name(member);
            let remark = if name == own { String::new() } else { format!(" {}", comment(own)) };
            self.line(format!(
                "{} {name} : {sort} :={remark}",
                if i == 0 { keyword } else { "with" }
            ))?;
            self.clauses(member, "")?;
        }
        self.line(".\n")
    }

    fn clauses(&mut self, predicate: Symbol, suffix: &str) -> Written<()> {
        self.context
            .program
            .clauses_of(predicate)
            .iter()
            .try_for_each(|&id| self.clause(id, suffix))
    }

    pub fn clause(&mut self, id: ClauseId, suffix: &str) -> Written<()> {
        let clause = self.context.program.clause(id);
        let variables: Vec<_> = (0..clause.width()).map(Var).collect();
        for (&var, &name) in variables.iter().zip(&clause.names) {
            let name = self.store.name(name).to_owned();
            self.bind(var, &name, None);
        }
        let rule = self.rule(&variables, &clause.body, clause.head).map_err(in_clause(id))?;
        self.line(format!("| clause'{id}{suffix} : {rule}"))
    }

    /// No cycle passes an inductive predicate, so those are the least that hold when the
    /// coinductive ones are the greatest that hold over them.
    fn mixed_block(&mut self, number: usize, greatest: &[Symbol], least: &[Symbol]) -> Written<()> {
        let (atoms, holds) = (format!("atom'{number}"), format!("holds'{number}"));
        let given: Vec<_> = least.iter().map(|&member| self.predicate(member)).collect();
        let parameter =
            |(name, &it)| format!("({name} : {})", arrows(self.store.arity(it), "Prop"));
        let parameters: Vec<_> = given.iter().zip(least).map(parameter).collect();
        let given = given.join(" ");
        self.line(
            "(* These call each other, and only a cycle of coinductive calls is a proof. *)",
        )?;
        self.line(format!("Inductive {atoms} : Type :="))?;
        for &member in greatest {
            let name = self.predicate(member);
            self.line(format!("| {name}'atom : {}", arrows(self.store.arity(member), &atoms)))?;
            self.spellings.insert(member, (format!("{holds} {given} ({name}'atom"), ")"));
        }
        self.line(format!(".\nCoInductive {holds} {} : {atoms} -> Prop :=", parameters.join(" ")))?;
        greatest.iter().try_for_each(|&member| self.clauses(member, "'over"))?;
        self.line(".")?;
        self.block("Inductive", least)?;
        for &member in greatest {
            let (name, args) =
                (self.predicate(member), numbered("x", self.store.arity(member)).join(" "));
            self.line(format!(
                "Definition {name} {args} := {holds} {given} ({name}'atom {args})."
            ))?;
            for id in self.context.program.clauses_of(member) {
                self.line(format!("Definition clause'{id} := clause'{id}'over {given}."))?;
            }
        }
        self.spellings.clear();
        self.line("")
    }
}
