//! The proof of a fact as a term, with one line for each step.

use s_res_lemma::{FLEXIBLE, Mismatch, descends, flexible};
use s_res_term::{Substitution, Term, Var, matcher, sym};

use crate::closure::Closure;
use crate::facts::{Fact, Node, Rule};
use crate::predicates::numbered;
use crate::writer::{Formula, Refusal, Writer, Written, beyond};

/// What a term is to prove of its atom.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Holds,
    /// That it is in the closure.
    Within,
    /// That it holds, by a clause whose body is in the closure.
    Step,
}

pub struct Proof<'p, 'a> {
    pub writer: &'p mut Writer<'a>,
    pub facts: &'p [Fact],
    pub closure: Option<&'p Closure>,
    own: usize,
    /// What the fact's variables are in the current case.
    case: Substitution,
    /// The variables that are smaller wherever the fact itself is used.
    pub decreasing: Vec<usize>,
}

fn lines(head: String, args: &[String]) -> String {
    match args {
        [] if !head.contains(' ') => head,
        _ => format!(
            "({head}{})",
            args.iter().map(|arg| format!("\n{arg}").replace('\n', "\n  ")).collect::<String>()
        ),
    }
}

impl<'p, 'a> Proof<'p, 'a> {
    /// Brings the fact's variables into scope.
    pub fn new(
        writer: &'p mut Writer<'a>,
        facts: &'p [Fact],
        own: usize,
        closure: Option<&'p Closure>,
    ) -> Self {
        writer.scope.clear();
        facts[own]
            .variables
            .iter()
            .for_each(|(var, name, sort)| _ = writer.bind(*var, name, *sort));
        let decreasing = (0..facts[own].variables.len()).collect();
        Self { writer, facts, closure, own, case: Substitution::default(), decreasing }
    }

    pub fn variables(&self) -> Vec<Var> {
        self.facts[self.own].variables.iter().map(|it| it.0).collect()
    }

    /// That the premises imply the conclusion, in the current case.
    pub fn implication(&mut self, aim: Aim) -> Written {
        let fact = &self.facts[self.own];
        let premise_aim = if aim == Aim::Holds { aim } else { Aim::Within };
        let parts =
            fact.premises.iter().map(|&it| (it, premise_aim)).chain([(fact.conclusion, aim)]);
        let part = |(atom, aim)| {
            let atom = self.case.apply(self.writer.store, atom);
            self.aiming(aim, |writer| writer.formula(atom))
        };
        Ok(parts.map(part).collect::<Written<Vec<_>>>()?.join(" -> "))
    }

    /// A proof of that implication, from a node that is the root of a case.
    pub fn case(&mut self, id: usize, aim: Aim) -> Written {
        let fact = &self.facts[self.own];
        let Node { atom, by, children } = &fact.proof[id];
        if *by != Rule::Cases {
            let conclusion = self.case.apply(self.writer.store, fact.conclusion);
            let body = self.node(id, conclusion, aim)?;
            let premises = numbered("h", fact.premises.len()).join(" ");
            return Ok(if premises.is_empty() {
                body
            } else {
                lines(format!("fun {premises} =>"), &[body])
            });
        }
        let (whole, implication, mut subject, mut arms) =
            (self.case.clone(), self.implication(aim)?, String::new(), String::new());
        for &child in children {
            let theta =
                matcher(self.writer.store, *atom, fact.proof[child].atom).unwrap_or_default();
            let Some(((name, sort), value)) = theta
                .iter()
                .find_map(|(var, value)| Some((self.writer.scope.get(&var)?.clone(), value)))
            else {
                return beyond("cases that are not those of a variable");
            };
            let fields = self
                .writer
                .signature
                .constructor(self.writer.store, sort, value)
                .map(|it| it.1.fields.clone());
            for (var, sort) in
                self.writer.store.variables(&[value]).into_iter().zip(fields.unwrap_or_default())
            {
                self.writer.bind_numbered(var, sort);
            }
            (subject, self.case) = (name, theta.after(self.writer.store, &whole));
            let (pattern, body) = (self.writer.term(value, sort)?, self.case(child, aim)?);
            arms += &format!("\n| {pattern} =>{}", format!("\n{body}").replace('\n', "\n  "));
        }
        Ok(format!("match {subject} return {implication} with{arms}\nend"))
    }

    fn aiming<T>(&mut self, aim: Aim, write: impl FnOnce(&mut Writer) -> T) -> T {
        if let Some(closure) = self.closure.filter(|_| aim == Aim::Within) {
            self.writer.spellings = closure.spellings();
        }
        let written = write(self.writer);
        self.writer.spellings.clear();
        written
    }

    /// `wanted` is the node's atom, as the step above it has it.
    fn node(&mut self, id: usize, wanted: Term, aim: Aim) -> Written {
        let node = &self.facts[self.own].proof[id];
        let closure = self
            .closure
            .filter(|it| aim != Aim::Holds && it.name(self.writer.store, wanted).is_some());
        let Some(closure) = closure else { return self.step(node, wanted, Aim::Holds) };
        if matches!(node.by, Rule::Fact(used) if !closure.facts.contains(&used)) {
            return Ok(lines(
                closure.applied(self.writer.store, wanted, "known"),
                &[self.step(node, wanted, Aim::Holds)?],
            ));
        }
        self.step(node, wanted, aim)
    }

    fn step(&mut self, node: &Node, wanted: Term, aim: Aim) -> Written {
        let suffix =
            self.closure.filter(|_| aim == Aim::Within).map_or_else(String::new, Closure::suffix);
        let (head, atoms) = match node.by {
            Rule::Clause(id) => {
                let clause = self.writer.context.program.clause(id);
                let variables: Vec<_> = (0..clause.width()).map(|i| (Var(i), None)).collect();
                let atoms = [&[clause.head], &clause.body[..]].concat();
                self.instance(format!("clause'{id}{suffix}"), &variables, &atoms, node)?
            }
            Rule::Fact(used) => {
                let fact = &self.facts[used];
                let variables: Vec<_> = fact.variables.iter().map(|it| (it.0, it.2)).collect();
                let atoms = [&[fact.conclusion], &fact.premises[..]].concat();
                self.instance(format!("{}{suffix}", fact.name), &variables, &atoms, node)?
            }
            Rule::Premise(number) => {
                let premise = self.facts[self.own].premises[number];
                (format!("h'{number}"), vec![self.case.apply(self.writer.store, premise)])
            }
            Rule::Formula(branch) => match self.writer.lower(wanted)? {
                Formula::Branches(all) => return self.branch(node, &all, branch),
                Formula::Equal(a, _) => {
                    let head = format!("@eq_refl term {}", self.writer.term(a, None)?);
                    (head, vec![self.writer.store.compound(sym::EQUAL, &[a, a])])
                }
                _ => return Ok("I".into()),
            },
            Rule::Cases => return beyond("cases below a step"),
        };
        let child = |(&child, &atom)| self.child(child, atom, aim);
        let children: Vec<_> =
            node.children.iter().zip(&atoms[1..]).map(child).collect::<Written<_>>()?;
        let casts = self.aiming(aim, |writer| writer.casts(wanted, atoms[0]))?;
        let text =
            casts.into_iter().rfold(lines(head, &children), |inner, cast| lines(cast, &[inner]));
        self.writer.spend(text.len()).map(|()| text)
    }

    fn child(&mut self, id: usize, wanted: Term, above: Aim) -> Written {
        let proof = self.node(id, wanted, if above == Aim::Holds { above } else { Aim::Within })?;
        let closure = self
            .closure
            .filter(|it| above == Aim::Step && it.name(self.writer.store, wanted).is_some());
        Ok(match closure {
            Some(closure) => lines(closure.applied(self.writer.store, wanted, "sound"), &[proof]),
            None => proof,
        })
    }

    /// A rule with the values of its variables, and its atoms under them.
    fn instance(
        &mut self,
        name: String,
        variables: &[(Var, Option<usize>)],
        atoms: &[Term],
        node: &Node,
    ) -> Written<(String, Vec<Term>)> {
        let (Writer { store, signature, budget, .. }, fact) =
            (&mut *self.writer, &self.facts[self.own]);
        let stated =
            [node.atom].into_iter().chain(node.children.iter().map(|&it| fact.proof[it].atom));
        let pairs: Vec<_> =
            atoms.iter().map(|&atom| flexible(store, atom, 0)).zip(stated).collect();
        let theta = signature.unify(store, &pairs, budget).map_err(|mismatch| match mismatch {
            Mismatch::Limit => Refusal::Limit,
            _ => Refusal::Beyond(format!("a step that does not follow from {name}"), None),
        })?;
        let values: Vec<_> =
            variables.iter().map(|(var, _)| theta.get(Var(FLEXIBLE + var.0))).collect();
        if node.by == Rule::Fact(self.own) {
            self.decreasing.retain(|&i| descends(store, self.case.get(variables[i].0), values[i]));
        }
        let atoms = pairs.iter().map(|pair| theta.apply(store, pair.0)).collect();
        let values = self.writer.terms(&values, variables.iter().map(|it| it.1))?;
        Ok(([vec![name], values].concat().join(" "), atoms))
    }

    fn branch(&mut self, node: &Node, all: &[Vec<Term>], number: usize) -> Written {
        let literals = all.get(number).map_or(&[][..], Vec::as_slice);
        let child = |(&child, &atom)| self.node(child, atom, Aim::Holds);
        let mut children: Vec<_> =
            node.children.iter().zip(literals).map(child).collect::<Written<_>>()?;
        let last = children.pop().unwrap_or_default();
        let chosen = (0..number)
            .map(|_| "(or_intror ")
            .chain((number + 1 < all.len()).then_some("(or_introl "));
        let opened: Vec<_> = chosen
            .map(String::from)
            .chain(children.iter().map(|it| format!("(conj {it}\n")))
            .collect();
        Ok(opened.concat() + &last + &")".repeat(opened.len()))
    }
}
