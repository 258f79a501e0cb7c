//! Turns clauses into rules: one for each way through the body, with its equations solved.

use s_res_body::{Form, Otherwise, lower_stored};
use s_res_builtin::{Builtin, Context, Meaning, Namespace};
use s_res_term::{ClauseId, OrderedSet, Store, Symbol, Term, mgu, sym};

use crate::theory::Rule;

/// Larger programs are not read.
const MAX_RULES: usize = 20_000;
const MAX_LITERALS: usize = 200_000;
const MAX_BODY: usize = 200;
const MAX_SYMBOLS: usize = 20_000;
/// Library predicates without effects whose source is all tests of modes. They are left out.
const COUNTING: [(&str, usize); 4] = [("length", 2), ("between", 3), ("succ", 2), ("plus", 3)];

/// One way through a body, so far.
#[derive(Clone, Default)]
struct Way {
    /// Next last.
    to_read: Vec<(Term, Namespace)>,
    literals: Vec<Term>,
    left: Vec<Term>,
    right: Vec<Term>,
    /// It is inside a negation, and is read only to see what it reaches.
    is_aside: bool,
}

pub struct Reader<'a> {
    store: &'a mut Store,
    context: Context<'a>,
    is_struck: &'a dyn Fn(ClauseId, usize) -> bool,
    reached: OrderedSet<(Symbol, Namespace)>,
    ways: Vec<Way>,
    fresh: u32,
    literals_read: usize,
    is_exact: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        store: &'a mut Store,
        context: Context<'a>,
        is_struck: &'a dyn Fn(ClauseId, usize) -> bool,
    ) -> Self {
        let (reached, ways, fresh, literals_read) = Default::default();
        Self { store, context, is_struck, reached, ways, fresh, literals_read, is_exact: true }
    }

    pub fn goal(&mut self, head: Term, goal: Term) -> Option<Vec<Rule>> {
        self.fresh = self.store.width(goal);
        self.rules(head, vec![(goal, Namespace::Program)], None)
    }

    /// The rules of all that the goal reaches, their predicates, and whether nothing was left out.
    pub fn finish(mut self) -> Option<(Vec<Rule>, OrderedSet<Symbol>, bool)> {
        let (mut rules, mut predicates, context) =
            (Vec::new(), OrderedSet::default(), self.context);
        while let Some(&(symbol, namespace)) = self.reached.get_index(predicates.len()) {
            let is_own = namespace == Namespace::Program;
            let ids = match is_own {
                true => context.program.clauses_of(symbol),
                false => context.library_clauses(symbol),
            };
            // The program and the library may each have a predicate of one name.
            (predicates.insert(symbol) && rules.len() + ids.len() <= MAX_RULES).then_some(())?;
            for &id in ids {
                let clause = context.clause(id, namespace);
                let kept = (0..clause.body.len()).filter(|&i| !(is_own && (self.is_struck)(id, i)));
                let body = kept.rev().map(|i| (clause.body[i], namespace)).collect();
                self.fresh = clause.width();
                rules.extend(self.rules(clause.head, body, is_own.then_some(id))?);
            }
        }
        Some((rules, predicates, self.is_exact))
    }

    fn rules(
        &mut self,
        head: Term,
        to_read: Vec<(Term, Namespace)>,
        clause: Option<ClauseId>,
    ) -> Option<Vec<Rule>> {
        let mut rules: Vec<Rule> = Vec::new();
        self.ways.push(Way { to_read, ..Way::default() });
        while let Some(mut way) = self.ways.pop() {
            while let Some(literal) = way.to_read.pop() {
                self.literals_read += 1;
                let length = way.to_read.len() + way.literals.len() + way.left.len();
                (self.literals_read <= MAX_LITERALS && length <= MAX_BODY).then_some(())?;
                self.literal(&mut way, literal)?;
            }
            rules.extend(self.rule(head, way, clause));
        }
        let is_small = |&it: &Term| self.store.is_within(it, MAX_SYMBOLS);
        rules.iter().all(|it| is_small(&it.head) && it.body.iter().all(is_small)).then_some(rules)
    }

    fn rule(&mut self, head: Term, way: Way, clause: Option<ClauseId>) -> Option<Rule> {
        (!way.is_aside).then_some(())?;
        if way.left.is_empty() {
            return Some(Rule { head, body: way.literals, width: self.fresh, clause });
        }
        let [left, right] = [&way.left, &way.right].map(|side| self.store.list(side, Term::NIL));
        let solution = mgu(self.store, left, right).ok()?;
        let body = way.literals.iter().map(|&it| solution.apply(self.store, it)).collect();
        Some(Rule { head: solution.apply(self.store, head), body, width: self.fresh, clause })
    }

    fn literal(&mut self, way: &mut Way, (literal, namespace): (Term, Namespace)) -> Option<()> {
        let part = |term| (term, namespace);
        let form = lower_stored(self.store, self.context, (literal, namespace), &mut self.fresh);
        self.is_exact &= matches!(form, Form::Atom | Form::And(..) | Form::Builtin(Builtin::Unify));
        match form {
            Form::Atom if namespace == Namespace::Program => self.call(way, literal, namespace)?,
            Form::Library if self.only_counts(literal) => {}
            Form::Library => self.call(way, literal, Namespace::Library)?,
            Form::Builtin(builtin) => self.builtin(way, builtin, literal)?,
            Form::Cut => {}
            Form::And(first, second) => way.to_read.extend([part(second), part(first)]),
            Form::Or(first, second) => {
                self.branch(way, Some(part(second)));
                way.to_read.push(part(first));
            }
            Form::If { condition, then, otherwise, .. } => {
                if !matches!(otherwise, Otherwise::Fail) {
                    self.branch(way, otherwise.goal().map(part));
                }
                way.to_read.extend(then.into_iter().chain([condition]).map(part));
            }
            Form::Not(goal) => self.negation(way, part(goal)),
            Form::Findall { goal, .. } => self.aside(part(goal)),
            Form::Call(goal) => way.to_read.push((goal, Namespace::Program)),
            _ => return None,
        }
        Some(())
    }

    fn call(&mut self, way: &mut Way, literal: Term, namespace: Namespace) -> Option<()> {
        self.reached.insert((self.store.functor(literal)?, namespace));
        way.literals.push(literal);
        Some(())
    }

    fn only_counts(&self, literal: Term) -> bool {
        let signature = |symbol| (self.store.name(symbol), self.store.arity(symbol));
        self.store.functor(literal).is_some_and(|symbol| COUNTING.contains(&signature(symbol)))
    }

    fn branch(&mut self, way: &Way, goal: Option<(Term, Namespace)>) {
        let mut other = way.clone();
        other.to_read.extend(goal);
        self.ways.push(other);
    }

    fn aside(&mut self, goal: (Term, Namespace)) {
        self.ways.push(Way { to_read: vec![goal], is_aside: true, ..Way::default() });
    }

    fn negation(&mut self, way: &mut Way, (goal, namespace): (Term, Namespace)) {
        self.aside((goal, namespace));
        match self.context.meaning_of(self.store, goal) {
            Meaning::Defined if namespace == Namespace::Program => {
                way.literals.push(self.store.compound(sym::NOT, &[goal]));
            }
            Meaning::Builtin(Builtin::Unify) => self.different(way, goal),
            _ => {}
        }
    }

    fn different(&mut self, way: &mut Way, pair: Term) {
        let sides = self.store.args(pair).to_vec();
        way.literals.push(self.store.compound(sym::DIF, &sides));
    }

    fn builtin(&mut self, way: &mut Way, builtin: Builtin, literal: Term) -> Option<()> {
        let name = self.store.name(self.store.functor(literal)?);
        let is_plain = self.context.meaning_of(self.store, literal) == Meaning::Builtin(builtin);
        match (builtin, name) {
            (Builtin::Unify | Builtin::UnifyFinite, _) | (Builtin::Standard(_), "==") => {
                way.left.push(self.store.args(literal)[0]);
                way.right.push(self.store.args(literal)[1]);
            }
            (Builtin::Dif | Builtin::NotUnifiable, _) | (Builtin::Standard(_), "\\==") => {
                self.different(way, literal);
            }
            // The library's arithmetic must not be taken for a program's predicate of that name.
            (Builtin::Is | Builtin::Numeric(_), _) => {
                way.literals.extend(is_plain.then_some(literal))
            }
            (Builtin::Fail, _) => way.is_aside = true,
            (Builtin::True, "true") | (Builtin::Standard(_), _) => {}
            _ if builtin.is_type_test() => {}
            _ => return None,
        }
        Some(())
    }
}
