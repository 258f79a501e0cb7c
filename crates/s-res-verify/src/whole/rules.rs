//! A set of atoms is the least model of the rules, with their negations decided by another set:
//! each instance with a true body has its head in the set, and those instances give every atom.

use s_res_body::{Form, lower_stored};
use s_res_builtin::{Context, Control, Meaning, Namespace};
use s_res_solver::{Halt, Solver};
use s_res_term::{Bindings, Budget, Clause, Molecule, OrderedSet, Set, Store, Term, subsumes, sym};

use super::Atoms;
use crate::objection::{Checked, Objection, short, wrong};
use crate::verifier::Verifier;

const MAX_BODIES: usize = 1_000;

/// A body without a disjunction at its top.
struct Body {
    atoms: Vec<Term>,
    /// The atoms and the tests, each test after the atoms that bind its variables.
    to_run: Vec<Term>,
    negated: Vec<Term>,
    /// Something else in it calls the program.
    has_construct: bool,
}

/// Which atoms follow from which, by their positions in the set.
struct Support {
    is_derived: Vec<bool>,
    /// Each instance's head, and how many of its premises are not yet derived.
    instances: Vec<(usize, usize)>,
    waiting: Vec<Vec<usize>>,
}

impl Verifier<'_> {
    /// Without `other`, the set itself decides the negations.
    pub(super) fn is_least(
        &mut self,
        atoms: &Atoms,
        other: Option<&Atoms>,
        given: &OrderedSet<Term>,
    ) -> Checked {
        let (count, context) = (atoms.all.len(), self.context);
        let mut support = Support {
            is_derived: vec![false; count],
            instances: Vec::new(),
            waiting: vec![Vec::new(); count],
        };
        given
            .iter()
            .filter_map(|it| atoms.all.get_index_of(it))
            .for_each(|it| support.add(it, &[]));
        // A template may hide an instance from a test, and a list may come in another order.
        let (mut is_sure, mut missing) =
            (atoms.all.iter().all(|&it| self.store.is_ground(it)), None);
        for (_, clause) in context.program.active() {
            let all = bodies(self.store, context, clause)
                .ok_or_else(|| unchecked("a clause has too many branches"))?;
            for body in all.iter().map(|it| Body::new(self.store, context, it)).collect::<Vec<_>>()
            {
                if body.has_construct && other.is_some() {
                    return Err(unchecked("a construct may look at an undefined atom"));
                }
                is_sure &= !body.has_construct;
                let lacking =
                    self.apply((clause, &body), (atoms, other.unwrap_or(atoms)), &mut support);
                missing = missing.or(lacking?);
            }
        }
        let unfounded = support.is_derived.iter().position(|it| !it).map(|it| atoms.all[it]);
        let fault = missing
            .map(|it| (it, "follows from it, and is missing"))
            .or(unfounded.map(|it| (it, "has no support")));
        let Some((atom, fault)) = fault else { return Ok(()) };
        let name =
            |var: s_res_term::Var| context.dialect.invented_name(&format!("G{}", var.0)).into();
        let style = s_res_syntax::Style { max_bytes: 200, ..s_res_syntax::Style::READABLE };
        let reason =
            format!("{} {fault}", short(&context.dialect.write(self.store, atom, style, &name)));
        Err(if is_sure {
            wrong(reason)
        } else {
            unchecked(&format!("as far as plain evaluation shows, {reason}"))
        })
    }

    /// Notes each instance of a body that holds. Gives a head that the set lacks.
    fn apply(
        &mut self,
        (clause, body): (&Clause, &Body),
        (atoms, other): (&Atoms, &Atoms),
        support: &mut Support,
    ) -> Checked<Option<Term>> {
        let [inside, outside] =
            [atoms, other].map(|it| Context { program: &it.facts, ..self.context });
        let goal = self.store.chain(sym::AND, &body.to_run).unwrap_or(Term::TRUE);
        let mut bindings = Bindings::new(self.store);
        let at = bindings.open(goal, clause.width());
        let mut solver = Solver::new(inside, &mut bindings, at);
        'instances: while solver.solve(&mut bindings, self.budget).map_err(halted)? {
            for &goal in &body.negated {
                if is_solved(outside, &mut bindings, at.with(goal), self.budget)? {
                    continue 'instances;
                }
            }
            let head = bindings.resolve(&[at.with(clause.head)])[0];
            let premise = |&it: &Term| atoms.all.get_index_of(&bindings.resolve(&[at.with(it)])[0]);
            let premises: Vec<_> = body.atoms.iter().filter_map(premise).collect();
            match atoms.all.get_index_of(&head) {
                Some(head) => support.add(head, &premises),
                None if atoms.covers(bindings.store, head) => {}
                None => return Ok(Some(head)),
            }
        }
        Ok(None)
    }
}

fn is_solved(
    context: Context,
    bindings: &mut Bindings,
    goal: Molecule,
    budget: &mut Budget,
) -> Checked<bool> {
    let mark = bindings.mark();
    let is_solved = Solver::new(context, bindings, goal).solve(bindings, budget).map_err(halted);
    bindings.undo(mark);
    is_solved
}

fn unchecked(reason: &str) -> Objection {
    Objection::Unchecked(reason.into())
}

fn halted(halt: Halt) -> Objection {
    match halt {
        Halt::Limit(stop) => stop.into(),
        _ => unchecked("plain evaluation cannot run the body of some clause"),
    }
}

/// The ways through the disjunctions of a body.
pub fn bodies(store: &mut Store, context: Context, clause: &Clause) -> Option<Vec<Vec<Term>>> {
    let (mut done, mut ways) =
        (Vec::new(), vec![(Vec::new(), Vec::from_iter(clause.body.iter().rev().copied()))]);
    while let Some((mut read, mut left)) = ways.pop() {
        while let Some(literal) = left.pop() {
            match lower_stored(store, context, (literal, Namespace::Program), &mut clause.width()) {
                Form::And(first, second) => left.extend([second, first]),
                Form::Or(first, second) => {
                    (done.len() + ways.len() < MAX_BODIES).then_some(())?;
                    ways.push((read.clone(), [&left[..], &[second]].concat()));
                    left.push(first);
                }
                _ => read.push(literal),
            }
        }
        done.push(read);
    }
    Some(done)
}

impl Body {
    fn new(store: &Store, context: Context, literals: &[Term]) -> Self {
        let (atoms, to_run, negated, has_construct) = Default::default();
        let (mut body, mut bound, mut later) =
            (Self { atoms, to_run, negated, has_construct }, Set::default(), Vec::new());
        for &literal in literals {
            let meaning = context.meaning_of(store, literal);
            // The result of `is` and either side of `=` need not be bound.
            let inputs = match store.functor(literal).map(|it| store.name(it)) {
                Some("is") => &store.args(literal)[1..],
                Some("=") => &[],
                _ if meaning == Meaning::Defined && literal.as_var().is_none() => &[],
                _ => std::slice::from_ref(&literal),
            };
            body.has_construct |= matches!(meaning, Meaning::Control(it) if it != Control::Not)
                || meaning == Meaning::Library;
            if meaning == Meaning::Control(Control::Not)
                || store.functor(literal) == Some(sym::UNLESS)
            {
                let inner = store.args(literal)[0];
                body.has_construct |= !store
                    .operands(inner, sym::AND)
                    .into_iter()
                    .all(|it| is_simple(store, context, it));
                body.negated.push(inner);
            } else if store.variables(inputs).iter().all(|var| bound.contains(var)) {
                bound.extend(store.variables(&[literal]));
                body.to_run.push(literal);
            } else {
                later.push(literal);
            }
            body.atoms.extend((meaning == Meaning::Defined).then_some(literal));
        }
        body.to_run.extend(later);
        body
    }
}

fn is_simple(store: &Store, context: Context, literal: Term) -> bool {
    literal.as_var().is_none()
        && matches!(context.meaning_of(store, literal), Meaning::Defined | Meaning::Builtin(_))
}

impl Atoms {
    pub fn covers(&self, store: &Store, atom: Term) -> bool {
        self.facts
            .candidates(store, atom)
            .into_iter()
            .any(|id| subsumes(store, self.facts.clause(id).head, atom))
    }
}

impl Support {
    fn add(&mut self, head: usize, premises: &[usize]) {
        if self.is_derived[head] {
            return;
        }
        let open = premises.iter().filter(|&&it| !self.is_derived[it]);
        let count = open.map(|&it| self.waiting[it].push(self.instances.len())).count();
        self.instances.push((head, count));
        let mut derived = Vec::from_iter((count == 0).then_some(head));
        while let Some(atom) = derived.pop() {
            self.is_derived[atom] = true;
            for instance in std::mem::take(&mut self.waiting[atom]) {
                let (head, left) = &mut self.instances[instance];
                *left -= 1;
                derived.extend((*left == 0).then_some(*head));
            }
        }
    }
}
