//! Proof trees. The proof is run from its goal, left to right, with the stated clause at each node,
//! so a built-in sees its arguments as they were. At the end each stated atom must be an instance
//! of the one that the run produced.

use s_res_builtin::{
    Builtin, Construct, Context, Control, Meaning, Namespace, branches, callee, is_guarded,
};
use s_res_report::{Answer, By, ProofNode};
use s_res_term::{Bindings, Budget, ClauseId, Map, Molecule, Term, Terms, subsumes, sym};

use crate::leaf::{Leaf, Leaves};
use crate::{Checked, Objection, require, short, undecided, wrong};

/// How cycles are judged.
#[derive(Clone, Copy)]
pub struct Cycles {
    pub accepts_unguarded: bool,
    pub claims_unguarded: bool,
    /// In a lemma, a cycle ends in an instance of this, and nothing else is assumed or evaluated.
    pub hypothesis: Option<Term>,
}

/// A literal that the next nodes must prove.
#[derive(Clone, Copy)]
struct Expected {
    literal: Molecule,
    parent: Option<usize>,
    /// The clause in whose text it stands, if it does.
    clause: Option<ClauseId>,
    in_text: bool,
    /// The highest ancestor from which only coinductive clauses lead here, and the guarded steps so far.
    top: Option<usize>,
    guards: usize,
}

struct Visited {
    atom: Molecule,
    guards: usize,
    /// The highest node that a cycle below it goes back to.
    assumes: usize,
    /// The variables that its clause's head has bound.
    bound: Vec<Molecule>,
}

pub struct Walk<'w, 's> {
    bindings: &'w mut Bindings<'s>,
    context: Context<'w>,
    budget: &'w mut Budget,
    leaves: &'w mut Leaves,
    /// The slots below this are the variables of the stated terms, which nothing may bind.
    rigid: u32,
    cycles: Cycles,
    expected: Vec<Expected>,
    visited: Vec<Visited>,
    /// The ancestors of the current node, ascending.
    path: Vec<usize>,
    pairs: Vec<(Molecule, Molecule)>,
    filters: Vec<usize>,
    guarded: Map<(ClauseId, Term), bool>,
    /// The first thing that could not be checked.
    pub doubt: Option<Objection>,
    /// A library call was given a solution more general than stated, and the search may have taken another.
    may_be_less_bound: bool,
}

impl<'w, 's> Walk<'w, 's> {
    pub fn new(
        bindings: &'w mut Bindings<'s>,
        context: Context<'w>,
        budget: &'w mut Budget,
        leaves: &'w mut Leaves,
        rigid: u32,
        cycles: Cycles,
    ) -> Self {
        // The stated atoms are known to be finite, so matching them in the end is the occurs check.
        bindings.occurs_check = false;
        let (expected, visited, path, pairs, filters, guarded) = Default::default();
        Self {
            bindings,
            context,
            budget,
            leaves,
            rigid,
            cycles,
            expected,
            visited,
            path,
            pairs,
            filters,
            guarded,
            doubt: None,
            may_be_less_bound: false,
        }
    }

    pub fn run(&mut self, nodes: &[ProofNode], atoms: &[Term], goal: Vec<Molecule>) -> Checked {
        self.expect(
            goal,
            Expected {
                literal: Molecule::slot(0),
                parent: None,
                clause: None,
                in_text: true,
                top: None,
                guards: 0,
            },
        );
        for (id, node) in nodes.iter().enumerate() {
            self.budget.spend(1, || self.bindings.bytes())?;
            let expected = self
                .expected
                .pop()
                .filter(|expected| node.id == id && node.parent == expected.parent);
            let expected = expected.ok_or_else(|| {
                wrong(format!("node {id} is not where the clauses put a literal"))
            })?;
            while let Some(done) = self.path.pop_if(|last| Some(*last) != node.parent) {
                let assumes = self.visited[done].assumes;
                self.path.last().into_iter().for_each(|&above| {
                    self.visited[above].assumes = self.visited[above].assumes.min(assumes)
                });
            }
            let expected = self.with_guard(expected);
            self.visited.push(Visited {
                atom: expected.literal,
                guards: expected.guards,
                assumes: id,
                bound: Vec::new(),
            });
            self.pairs.push((expected.literal, Molecule { term: atoms[id], base: 0 }));
            self.node(node, atoms, expected).map_err(|objection| at_node(node, objection))?;
            self.path.push(id);
        }
        require(self.expected.is_empty(), || "a literal has no proof".into())
    }

    /// Checks the filters, and that the stated atoms and the further `pairs` are what was proved.
    pub fn conclude(&mut self, nodes: &[ProofNode], pairs: Vec<(Molecule, Molecule)>) -> Checked {
        for id in std::mem::take(&mut self.filters) {
            let mark = self.bindings.mark();
            self.evaluate(&nodes[id], self.visited[id].atom, None)
                .map_err(|objection| at_node(&nodes[id], objection))?;
            self.bindings.undo(mark);
        }
        let atoms = std::mem::take(&mut self.pairs);
        if !self.agree(&atoms) {
            let culprit = (0..atoms.len().min(2_000)).find(|&i| !self.agree(&atoms[i..=i]));
            return Err(culprit.map_or_else(
                || wrong("its atoms are not those that its clauses give"),
                |i| at_node(&nodes[i], wrong("its clauses give another atom")),
            ));
        }
        require(self.agree(&pairs), || "the proof does not prove the answer stated".into())
    }

    /// A step is a transition exactly if its head does not match, and its resolvent is on the way to the answer.
    pub fn transitions(&mut self, answer: &Answer, resolvents: &[Vec<Term>]) -> Checked {
        let stated: Map<_, _> =
            answer.transitions.iter().map(|transition| transition.node).zip(resolvents).collect();
        let is_exact = self.doubt.is_none() && answer.equations.is_empty();
        for (id, node) in
            answer.proof.iter().enumerate().filter(|(_, node)| node.by == By::Clause && is_exact)
        {
            let bound = std::mem::take(&mut self.visited[id].bound);
            let mut fits = |&term: &Term| {
                let term = self.bindings.fresh(term);
                bound.len() > 16
                    || bound.iter().any(|&variable| self.bindings.unifiable(term, variable))
            };
            let agrees =
                stated.get(&id).map_or(bound.is_empty() || answer.transitions_omitted, |terms| {
                    terms.len() == bound.len() && terms.iter().all(&mut fits)
                });
            require(agrees, || format!("the S-derivation is wrong at {}", short(&node.atom)))?;
        }
        Ok(())
    }

    /// Unifies, unless that binds a stated variable.
    fn agree(&mut self, pairs: &[(Molecule, Molecule)]) -> bool {
        agree(self.bindings, pairs, self.rigid)
    }

    fn expect(&mut self, literals: Vec<Molecule>, template: Expected) {
        self.expected
            .extend(literals.into_iter().rev().map(|literal| Expected { literal, ..template }));
    }

    fn with_guard(&mut self, mut expected: Expected) -> Expected {
        expected.in_text &= expected.literal.as_slot().is_none();
        let is_atom =
            self.context.meaning_of(self.bindings.store, expected.literal.term) == Meaning::Defined;
        if let Some(id) =
            expected.clause.filter(|_| expected.top.is_some() && expected.in_text && is_atom)
        {
            let (store, context, literal) =
                (&mut *self.bindings.store, self.context, expected.literal.term);
            expected.guards +=
                usize::from(*self.guarded.entry((id, literal)).or_insert_with(|| {
                    is_guarded(store, context, context.program.clause(id), literal)
                }));
        }
        expected
    }

    fn node(&mut self, node: &ProofNode, atoms: &[Term], expected: Expected) -> Checked {
        let (atom, stated) = (expected.literal, Molecule { term: atoms[node.id], base: 0 });
        let symbol = self.bindings.functor(atom);
        let meaning = symbol
            .map_or(Meaning::Defined, |symbol| self.context.meaning(symbol, Namespace::Program));
        let is_coinductive =
            symbol.is_some_and(|symbol| self.context.program.coinductive.contains(&symbol));
        let below = Expected { parent: Some(node.id), ..expected };
        require(node.clause.is_some() == (node.by == By::Clause), || {
            "it names a clause and does not use it, or the other way round".into()
        })?;
        match (node.by, meaning, self.cycles.hypothesis) {
            (By::Clause, Meaning::Defined, _) => {
                let top = is_coinductive.then(|| expected.top.unwrap_or(node.id));
                self.clause(node, Expected { top, clause: node.clause, in_text: true, ..below })
            }
            (By::Cycle, Meaning::Defined, _) if is_coinductive => {
                self.cycle(node, expected, stated)
            }
            (By::Builtin, Meaning::Builtin(Builtin::True), _) => Ok(()),
            (By::Builtin, Meaning::Builtin(Builtin::Unify), _) => self.same(
                self.bindings.arg(atom, 0),
                self.bindings.arg(atom, 1),
                "its sides differ",
            ),
            (_, _, Some(_)) => Err(wrong("a lemma may use only clauses, `=` and its hypothesis")),
            (By::Open | By::Lemma, Meaning::Defined, _) if is_coinductive => Ok(()),
            (By::Same, Meaning::Defined, _) => {
                let is_proved = |&target: &usize| {
                    target < node.id
                        && self.path.binary_search(&target).is_err()
                        && self.visited[target].assumes == target
                };
                let earlier =
                    node.target.filter(is_proved).filter(|&target| atoms[target] == stated.term);
                self.same(
                    atom,
                    earlier
                        .map(|_| stated)
                        .ok_or_else(|| wrong("no earlier node has proved it"))?,
                    "it is another atom",
                )
            }
            (By::Branch, Meaning::Control(control), _) => self.branch(node, control, below),
            (By::Builtin, Meaning::Control(Control::Filter), _) => {
                self.filters.push(node.id);
                Ok(())
            }
            (By::Builtin, Meaning::Builtin(_), _) => self.leaf(node, atom, stated, None),
            (By::Builtin, Meaning::Control(_), _) => self.leaf(node, atom, stated, Some(stated)),
            (By::Builtin, Meaning::Library, _) => {
                self.leaf(node, atom, stated, Some(stated))?;
                let mark = self.bindings.mark();
                self.agree(&[(atom, stated)]);
                self.may_be_less_bound |= self.bindings.bound_since(mark).next().is_some();
                self.bindings.undo(mark);
                Ok(())
            }
            _ => Err(wrong("it cannot be proved in the way stated")),
        }
    }

    fn same(&mut self, a: Molecule, b: Molecule, otherwise: &str) -> Checked {
        require(self.agree(&[(a, b)]), || otherwise.into())
    }

    fn clause(&mut self, node: &ProofNode, below: Expected) -> Checked {
        let program = self.context.program;
        let clause = node
            .clause
            .and_then(|id| program.clauses().get(id as usize))
            .ok_or_else(|| wrong("the program has no such clause"))?;
        let mark = self.bindings.mark();
        let head = self.bindings.open(clause.head, clause.width());
        self.same(head, below.literal, "the head of its clause does not unify with it")?;
        self.visited[node.id].bound = self.bindings.bound_since(mark).map(Molecule::slot).collect();
        self.expect(clause.body.iter().map(|&literal| head.with(literal)).collect(), below);
        Ok(())
    }

    fn cycle(&mut self, node: &ProofNode, expected: Expected, stated: Molecule) -> Checked {
        let reachable = |target: &usize| {
            self.path.binary_search(target).is_ok()
                && expected.top.is_some_and(|top| top <= *target)
        };
        let target = node.target.filter(reachable).ok_or_else(|| {
            wrong("its cycle does not lead to an ancestor through coinductive predicates alone")
        })?;
        self.visited[node.id].assumes = target;
        if self.visited[target].guards == expected.guards && !self.cycles.accepts_unguarded {
            require(self.cycles.claims_unguarded, || "its cycle is not guarded".into())?;
            self.doubt.get_or_insert(Objection::Unchecked(
                "it has a cycle that is not guarded; --unguarded accepts those".into(),
            ));
        }
        match self.cycles.hypothesis {
            Some(hypothesis) => require(
                target == 0 && subsumes(self.bindings.store, hypothesis, stated.term),
                || "it is no instance of the hypothesis".into(),
            ),
            None => self.same(
                expected.literal,
                self.visited[target].atom,
                "it is not its ancestor's atom",
            ),
        }
    }

    fn branch(&mut self, node: &ProofNode, control: Control, below: Expected) -> Checked {
        let (bindings, atom) = (&*self.bindings, self.bindings.walk(below.literal));
        let arg = |term, i| bindings.arg(term, i);
        let functor = |term: Molecule| {
            bindings.functor(term).filter(|_| !below.in_text || term.as_slot().is_none())
        };
        let called = Expected { in_text: false, ..below };
        match (
            control.construct(atom, arg, functor),
            branches(control, atom, arg, functor),
            node.target.unwrap_or(usize::MAX),
        ) {
            (Construct::Catch { goal, .. }, _, 0) => self.expect(vec![goal], called),
            (Construct::Call, _, 0) => {
                let (symbol, args) =
                    (bindings.functor(atom).unwrap_or(sym::CALL), bindings.arguments(atom));
                let goal = callee(self.bindings, symbol, &args)
                    .map_err(|_| wrong("it has no goal to call"))?;
                self.expect(vec![goal], called);
            }
            (_, Some(mut all), branch) if branch < all.len() => {
                let (failed, literals) = all.swap_remove(branch);
                self.expect(literals, below);
                let negation =
                    failed.map(|condition| self.bindings.new_compound(sym::NOT, &[condition]));
                self.expect(negation.into_iter().collect(), called);
            }
            _ => return Err(wrong("it has no such branch")),
        }
        Ok(())
    }

    fn leaf(
        &mut self,
        node: &ProofNode,
        atom: Molecule,
        stated: Molecule,
        wanted: Option<Molecule>,
    ) -> Checked {
        match self.evaluate(node, atom, wanted) {
            Err(Objection::Wrong(_)) if self.may_be_less_bound => {
                self.evaluate(node, stated, None)?;
                let reason = "turns on which solution an earlier library call gave";
                self.doubt
                    .get_or_insert(Objection::Unchecked(format!("{} {reason}", short(&node.atom))));
                self.same(atom, stated, "it is another atom")
            }
            outcome => outcome,
        }
    }

    /// Leaves the bindings of the first solution of `atom`, or of the first that `stated` is an instance of.
    fn evaluate(&mut self, node: &ProofNode, atom: Molecule, stated: Option<Molecule>) -> Checked {
        let (start, rigid) = (self.bindings.mark(), self.rigid);
        let fits = |bindings: &mut Bindings| {
            let (mark, checks) = (bindings.mark(), std::mem::take(&mut bindings.occurs_check));
            let fits = stated.is_none_or(|stated| agree(bindings, &[(atom, stated)], rigid));
            bindings.undo(mark);
            bindings.occurs_check = checks;
            fits
        };
        self.bindings.occurs_check = !self.context.program.is_rational();
        let leaf = Leaf { context: self.context, atom, fits: &fits };
        let outcome = self.leaves.solve(&leaf, self.bindings, self.budget);
        self.bindings.occurs_check = false;
        match outcome.map_err(|halt| undecided(halt, &node.atom)) {
            Ok(holds) => require(
                holds && self.bindings.bound_since(start).all(|slot| slot >= self.rigid),
                || "it does not hold".into(),
            ),
            Err(doubt @ Objection::Unchecked(_)) => {
                self.bindings.undo(start);
                self.doubt.get_or_insert(doubt);
                // Go on as if it held, so that the rest is checked.
                stated.map_or(Ok(()), |stated| self.same(atom, stated, "it is another atom"))
            }
            Err(objection) => Err(objection),
        }
    }
}

fn at_node(node: &ProofNode, objection: Objection) -> Objection {
    match objection {
        Objection::Wrong(reason) => {
            wrong(format!("node {}, {}: {reason}", node.id, short(&node.atom)))
        }
        unchecked => unchecked,
    }
}

/// Unifies the pairs, unless that fails or binds a slot below `rigid`.
fn agree(bindings: &mut Bindings, pairs: &[(Molecule, Molecule)], rigid: u32) -> bool {
    let mark = bindings.mark();
    let agrees =
        bindings.unify_all(pairs).is_ok() && bindings.bound_since(mark).all(|slot| slot >= rigid);
    if !agrees {
        bindings.undo(mark);
    }
    agrees
}
