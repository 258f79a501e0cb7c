//! Why an atom of a model is false or undefined: for each clause that might give it, the literal
//! that stands in the way, and then the same for that literal.

use s_res_builtin::Meaning;
use s_res_model::{Model, Options, Truth};
use s_res_report::Ground;
use s_res_term::{Bindings, Budget, ClauseId, Map, Set, Store, Term, sym};

use crate::loaded::{Loaded, relation_name};
use crate::negated::{goal_of, negated_by};
use crate::printer::{Detail, Printer};

const MAX_LINES: usize = 30;
const MAX_CLAUSES: usize = 6;

/// A literal that is still to be explained.
struct Open {
    literal: Term,
    truth: Truth,
    parent: Option<usize>,
    clause: Option<ClauseId>,
}

struct Inquiry<'a> {
    store: &'a mut Store,
    loaded: &'a Loaded,
    options: Options<'a>,
    budget: &'a mut Budget,
    known: Map<Term, Vec<(Term, Truth)>>,
}

/// In pre-order. It is cut short where the budget ends.
pub(crate) fn of(
    store: &mut Store,
    loaded: &Loaded,
    options: Options,
    (atom, truth): (Term, Truth),
    budget: &mut Budget,
) -> Vec<Ground> {
    let mut inquiry = Inquiry { store, loaded, options, budget, known: Map::default() };
    let (mut lines, mut seen) = (Vec::new(), Set::default());
    let mut stack = vec![Open { literal: atom, truth, parent: None, clause: None }];
    while let Some(open) = stack.pop().filter(|_| lines.len() < MAX_LINES) {
        let (id, literal) = (lines.len(), inquiry.store.canonical(open.literal).0);
        let (mut remark, below) =
            match seen.insert(literal) || negated_by(inquiry.store, loaded, literal).is_some() {
                true => inquiry.explain(literal, open.truth),
                false if open.truth == Truth::Undefined => {
                    ("undefined as above: nothing decides this loop".into(), Vec::new())
                }
                false => (format!("{}, as above", word(open.truth)), Vec::new()),
            };
        remark.insert_str(
            0,
            &open.clause.map_or(String::new(), |it| format!("in line {}: ", loaded.line_of(it))),
        );
        let literal = Printer::lettered(loaded.context().dialect, Detail::Brief)
            .brief(inquiry.store, literal);
        lines.push(Ground { id, parent: open.parent, literal, clause: open.clause, remark });
        stack.extend(below.into_iter().rev().map(|it| Open { parent: Some(id), ..it }));
    }
    lines
}

fn word(truth: Truth) -> &'static str {
    match truth {
        Truth::False => "false",
        Truth::True => "true",
        _ => "undefined",
    }
}

impl Inquiry<'_> {
    fn explain(&mut self, literal: Term, truth: Truth) -> (String, Vec<Open>) {
        let context = self.loaded.context();
        if let Some(inner) = negated_by(self.store, self.loaded, literal) {
            let found = self.first_instance(inner, truth == Truth::False);
            let (literal, opposite) = found.unwrap_or((inner, Truth::False));
            return (
                word(truth).into(),
                vec![Open { literal, truth: opposite, parent: None, clause: None }],
            );
        } else if context.meaning_of(self.store, literal) != Meaning::Defined {
            return (word(truth).into(), Vec::new());
        }
        let (mut below, mut fits) = (Vec::new(), 0);
        for id in context.program.candidates(self.store, literal) {
            let Some(body) = self.body(id, literal) else { continue };
            fits += 1;
            match truth {
                _ if fits > MAX_CLAUSES => break,
                Truth::False => below.extend(self.obstacle(id, body)),
                _ => match self.premises(id, &body, truth) {
                    Some(premises) if premises.is_empty() => {
                        return (format!("true by line {}", self.loaded.line_of(id)), premises);
                    }
                    Some(premises) => return (word(truth).into(), premises),
                    None => {}
                },
            }
        }
        let name = relation_name(self.store, self.loaded, literal);
        (
            if fits == 0 && truth == Truth::False {
                format!("false: no head of {name} fits it")
            } else {
                word(truth).into()
            },
            below,
        )
    }

    /// The body of a clause whose head is the atom.
    fn body(&mut self, id: ClauseId, atom: Term) -> Option<Vec<Term>> {
        let clause = self.loaded.context().program.clause(id);
        self.unified(&clause.body, clause.head, atom)
    }

    /// `literals`, once `part`, which shares their variables, is unified with `other`.
    fn unified(&mut self, literals: &[Term], part: Term, other: Term) -> Option<Vec<Term>> {
        let whole = self.store.list(literals, part);
        let mut bindings = Bindings::new(self.store);
        let (at, other) = (bindings.fresh(whole), bindings.fresh(other));
        bindings.unify(at.with(part), other).ok()?;
        Some(bindings.resolve(&Vec::from_iter(literals.iter().map(|&it| at.with(it)))))
    }

    /// The first literal for which no instance of the literals before it will do.
    fn obstacle(&mut self, id: ClauseId, body: Vec<Term>) -> Option<Open> {
        let mut best = body.clone();
        for length in 1..=body.len() {
            let start = self.store.chain(sym::AND, &body[..length])?;
            // A test may come before the literals that bind its variables.
            let Some(instances) = self.instances(start) else { continue };
            let Some(&(instance, _)) = instances.first() else {
                return Some(Open {
                    literal: best[length - 1],
                    truth: Truth::False,
                    parent: None,
                    clause: Some(id),
                });
            };
            best = self.unified(&body, start, instance)?;
        }
        None
    }

    /// The literals of an instance of the body with this truth: all, or else the undefined ones.
    fn premises(&mut self, id: ClauseId, body: &[Term], truth: Truth) -> Option<Vec<Open>> {
        let Some(whole) = self.store.chain(sym::AND, body) else { return Some(Vec::new()) };
        let instance = self.instances(whole)?.into_iter().find(|it| it.1 == truth)?.0;
        let mut literals = self.unified(body, whole, instance)?;
        literals.retain(|&it| truth == Truth::True || self.first_instance(it, true).is_none());
        let open = |literal| Open { literal, truth, parent: None, clause: Some(id) };
        Some(literals.into_iter().map(open).collect())
    }

    fn first_instance(&mut self, goal: Term, must_be_true: bool) -> Option<(Term, Truth)> {
        self.instances(goal)?.into_iter().find(|it| !must_be_true || it.1 == Truth::True)
    }

    /// `None` if they are not known.
    fn instances(&mut self, term: Term) -> Option<Vec<(Term, Truth)>> {
        let key = self.store.canonical(term).0;
        if !self.known.contains_key(&key) {
            let (goal, context) = (goal_of(self.store, key), self.loaded.context());
            let options = Options { goal: Some(&goal), ..self.options };
            let mut model = Model::compute(self.store, context, options, self.budget)
                .ok()
                .filter(|it| it.is_complete)?;
            let instances = model.instances(self.store, context, &goal, self.budget).ok()?;
            self.known.insert(key, instances);
        }
        self.known.get(&key).cloned()
    }
}
