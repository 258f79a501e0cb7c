//! Which goals a library predicate calls, read off its source.
//!
//! Its clauses are unfolded through their helpers until a closure is called, or the predicate calls
//! itself on less. Each way there gives a rule `head → goal`. Rewriting only matches, so each rule
//! also stands with some of its head's patterns left open: `maplist(G, [A], Out)` shows `call(G, A, _)`
//! before anything has bound `Out`.

use s_res_builtin::{Builtin, Context, Control, Meaning, Namespace};
use s_res_term::{Map, OrderedSet, Set, Store, Symbol, Term, Var, mgu, sym};

use crate::form::Form;
use crate::stored::lower_stored;

/// Invariant: no variable stands twice in `head`, and all are below `width`.
#[derive(Clone, Copy)]
pub struct Template {
    pub head: Term,
    pub goal: Term,
    pub width: u32,
}

/// Whether a library predicate calls goals that it is given.
pub fn calls_goals(store: &Store, context: Context, predicate: Symbol) -> bool {
    context.library.higher_order.get_or_init(|| higher_order(store, context)).contains(&predicate)
}

fn higher_order(store: &Store, context: Context) -> Set<Symbol> {
    let (mut stack, mut callers) = (Vec::new(), Map::<_, Vec<_>>::default());
    for (caller, _) in context.predefined() {
        let clauses = context.library_clauses(caller).iter();
        let mut goals: Vec<_> =
            clauses.flat_map(|&id| &context.clause(id, Namespace::Library).body).collect();
        while let Some(&goal) = goals.pop() {
            let (root, args) = (store.functor(goal), store.args(goal));
            match root.map_or(Meaning::Defined, |it| context.meaning(store, it, Namespace::Library))
            {
                Meaning::Defined | Meaning::Control(Control::Call) => stack.push(caller),
                Meaning::Control(Control::Findall) => goals.push(&args[1]),
                Meaning::Control(Control::Catch) => goals.extend([&args[0], &args[2]]),
                Meaning::Control(Control::Filter) | Meaning::Builtin(_) | Meaning::Lacking => {}
                Meaning::Control(_) => goals.extend(args),
                Meaning::Library => callers.entry(root).or_default().push(caller),
            }
        }
    }
    let mut found = Set::default();
    while let Some(predicate) = stack.pop() {
        found.insert(predicate);
        stack.extend(callers.remove(&Some(predicate)).unwrap_or_default());
    }
    found
}

#[derive(Clone, Copy, PartialEq)]
enum Leaf {
    Closure,
    Library,
    Copy,
}

/// The literals of a library clause that may lead to a goal, in order.
fn leaves(store: &mut Store, context: Context, body: &[Term]) -> Vec<(Term, Leaf)> {
    let (mut stack, mut found): (Vec<_>, _) = (body.iter().rev().copied().collect(), Vec::new());
    while let Some(literal) = stack.pop() {
        match lower_stored(store, context, (literal, Namespace::Library), &mut 0) {
            Form::And(first, second) | Form::Or(first, second) => stack.extend([second, first]),
            Form::If { condition, then, otherwise, .. } => {
                stack.extend([otherwise.goal(), then, Some(condition)].into_iter().flatten())
            }
            Form::Not(goal) | Form::Findall { goal, .. } => stack.push(goal),
            Form::Catch { goal, recovery, .. } => stack.extend([recovery, goal]),
            Form::Library => found.push((literal, Leaf::Library)),
            Form::Builtin(Builtin::CopyTerm) => found.push((literal, Leaf::Copy)),
            Form::Atom | Form::Call(_) | Form::Uncallable(_) => {
                let bare = store.args_of(literal, sym::CALL).map_or(literal, |[goal]| goal);
                found.push((bare, Leaf::Closure));
            }
            _ => {}
        }
    }
    found
}

/// The rules of a library predicate, those with fewer open patterns first.
pub fn templates(store: &mut Store, context: Context, predicate: Symbol) -> Vec<Template> {
    if !calls_goals(store, context, predicate) {
        return Vec::new();
    }
    let args: Vec<_> = (0..store.arity(predicate) as u32).map(|i| Term::var(Var(i))).collect();
    let head = store.compound(predicate, &args);
    let mut unfolding =
        Unfolding { store, context, predicate, fresh: args.len() as u32, found: Vec::new() };
    unfolding.unfold(head, head, &mut Vec::new());
    let found = std::mem::take(&mut unfolding.found);
    let mut rules: Vec<_> = found.into_iter().flat_map(|rule| unfolding.opened(rule)).collect();
    rules.sort_by_key(|&(open, _)| open);
    let distinct: OrderedSet<_> = rules.into_iter().map(|(_, rule)| rule).collect();
    let template = |rule| {
        let (head, goal) = (store.args(rule)[0], store.args(rule)[1]);
        Template { head, goal, width: store.width(rule) }
    };
    distinct.into_iter().map(template).collect()
}

struct Unfolding<'a> {
    store: &'a mut Store,
    context: Context<'a>,
    predicate: Symbol,
    fresh: u32,
    /// Heads and goals.
    found: Vec<[Term; 2]>,
}

impl Unfolding<'_> {
    /// `path` holds the calls being unfolded. Only the library's own text is, so this ends soon.
    fn unfold(&mut self, head: Term, call: Term, path: &mut Vec<Term>) {
        let Some(symbol) = self.store.functor(call) else { return };
        path.push(call);
        for &id in self.context.library_clauses(symbol) {
            let clause = self.context.clause(id, Namespace::Library);
            let (base, text) = (self.fresh, clause.term(self.store));
            self.fresh += clause.width();
            let text = self.store.map_variables(text, |var| Term::var(Var(base + var.0)));
            if let Some([own, body]) = self.store.args_of(text, sym::NECK) {
                self.clause([own, call], head, body, path);
            }
        }
        path.pop();
    }

    fn clause(&mut self, [a, b]: [Term; 2], head: Term, body: Term, path: &mut Vec<Term>) {
        let Ok(mut theta) = mgu(self.store, a, b) else { return };
        for (leaf, kind) in leaves(self.store, self.context, &[body]) {
            let [head, leaf] = [head, leaf].map(|term| theta.apply(self.store, term));
            match kind {
                Leaf::Closure => self.found.push([head, leaf]),
                Leaf::Library => self.library_call(head, leaf, path),
                // A copy of a goal calls what the goal does.
                Leaf::Copy => {
                    let (term, copy) = (self.store.args(leaf)[0], self.store.args(leaf)[1]);
                    if let Ok(same) = mgu(self.store, term, copy) {
                        theta = same.after(self.store, &theta);
                    }
                }
            }
        }
    }

    fn library_call(&mut self, head: Term, call: Term, path: &mut Vec<Term>) {
        let symbol = self
            .store
            .functor(call)
            .filter(|&symbol| calls_goals(self.store, self.context, symbol));
        let Some(symbol) = symbol else { return };
        let earlier = path.iter().rev().find(|&&other| self.store.functor(other) == Some(symbol));
        let is_visible = self.context.meaning_of(self.store, call) == Meaning::Library;
        if is_visible && (symbol != self.predicate || self.consumes(head, call)) {
            self.found.push([head, call]);
        } else if earlier.is_none_or(|&earlier| self.consumes(earlier, call)) {
            self.unfold(head, call, path);
        }
    }

    /// Whether some argument of `after` is a direct part of that argument of `before`.
    fn consumes(&self, before: Term, after: Term) -> bool {
        let mut pairs = self.store.args(before).iter().zip(self.store.args(after));
        pairs.any(|(&whole, part)| self.store.args(whole).contains(part))
    }

    /// The rule with each choice of patterns left open, and how many are. The goal's closure stays,
    /// and so does one pattern; a call of the predicate itself must still consume one.
    fn opened(&mut self, [head, goal]: [Term; 2]) -> Vec<(u32, Term)> {
        let (head, args) = self.linear(head);
        let patterns: Vec<_> = (0..args.len()).filter(|&i| args[i].as_var().is_none()).collect();
        let mut rules = Vec::new();
        for choice in 0..((1u32 << patterns.len()) - 1).max(1) {
            let mut kept = args.clone();
            for (bit, &i) in patterns.iter().enumerate() {
                if choice >> bit & 1 == 1 {
                    kept[i] = self.variable();
                }
            }
            let opened = self.store.compound(self.predicate, &kept);
            let is_recursive = self.store.functor(goal) == self.store.functor(head);
            if !is_recursive || self.consumes(opened, goal) {
                let rule = self.store.compound(sym::MINUS, &[opened, goal]);
                rules.push((choice.count_ones(), self.store.canonical(rule).0));
            }
        }
        rules
    }

    /// The head with a new variable for each repeat of one, and its arguments.
    fn linear(&mut self, head: Term) -> (Term, Vec<Term>) {
        fn copy(unfolding: &mut Unfolding, term: Term, seen: &mut Set<Term>) -> Term {
            match unfolding.store.functor(term) {
                None if term.as_var().is_some() && !seen.insert(term) => unfolding.variable(),
                None => term,
                Some(symbol) => {
                    let args = unfolding.store.args(term).to_vec();
                    let args: Vec<_> =
                        args.into_iter().map(|it| copy(unfolding, it, seen)).collect();
                    unfolding.store.compound(symbol, &args)
                }
            }
        }
        let head = copy(self, head, &mut Set::default());
        (head, self.store.args(head).to_vec())
    }

    fn variable(&mut self) -> Term {
        self.fresh += 1;
        Term::var(Var(self.fresh - 1))
    }
}
