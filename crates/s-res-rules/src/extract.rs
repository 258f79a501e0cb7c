//! From clauses to rules. Built-ins are leaves, and a literal inside a control construct counts
//! as a literal of the body. Where a goal is only known when the rule is used, rules for the
//! constructs themselves are added, so a meta-call is rewriting like any other step.

use s_res_term::{
    Clause, ClauseId, Node, OrderedSet, Set, Store, Symbol, Term, Var, match_into, sym,
};

use super::Rule;
use crate::meaning::PRELUDE;
use crate::{Context, Control, Meaning};

pub fn rules_of(store: &mut Store, context: Context) -> Vec<Rule> {
    let mut extraction =
        Extraction { store, context, rules: OrderedSet::default(), added: Set::default() };
    for (id, clause) in context.program.active() {
        extraction.add(clause.head, &clause.body, clause.width(), Some(id));
    }
    let mut done = 0;
    while let Some(&rule) = extraction.rules.get_index(done) {
        extraction.follow(rule);
        done += 1;
    }
    extraction.rules.into_iter().collect()
}

/// The goals that a built-in literal runs, as far as it shows them, and whether an instance of it
/// could show others. New variables are numbered from `*fresh`, which moves on.
pub fn inner_goals(
    store: &mut Store,
    context: Context,
    literal: Term,
    fresh: &mut u32,
) -> (Vec<Term>, bool) {
    let Some(symbol) = store.functor(literal) else { return (Vec::new(), false) };
    if is_call(store, context, symbol) {
        let args = store.args(literal).to_vec();
        let Some(name) = store.functor(args[0]) else {
            return (Vec::new(), args[0].as_var().is_some());
        };
        let args = [store.args(args[0]), &args[1..]].concat();
        let symbol = store.with_arity(name, args.len());
        return (vec![store.compound(symbol, &args)], false);
    }
    let (mut goals, mut open) = (Vec::new(), false);
    for template in templates(symbol) {
        let mut images = vec![None; template.names.len()];
        match match_into(store, template.head, literal, &mut images) {
            Ok(()) => {
                let first = std::mem::replace(fresh, *fresh + template.width());
                let image = |var: Var| images[var.index()].unwrap_or(Term::var(Var(first + var.0)));
                goals.extend(template.body.iter().map(|&goal| store.map_variables(goal, image)));
            }
            Err(clash) => open |= matches!(clash, s_res_term::Clash::Rigid(..)),
        }
    }
    (goals, open)
}

/// The literals that `body` may call, at any depth of control constructs, these included. The
/// body has `width` variables.
pub fn called_literals(
    store: &mut Store,
    context: Context,
    body: &[Term],
    width: u32,
) -> Vec<Term> {
    walk(store, context, body, width).into_iter().map(|(literal, _)| literal).collect()
}

/// Each literal, with whether it may rewrite in a way that the walk has not followed.
fn walk(store: &mut Store, context: Context, body: &[Term], mut fresh: u32) -> Vec<(Term, bool)> {
    let (mut stack, mut seen, mut found): (Vec<_>, Set<_>, _) =
        (body.iter().rev().copied().collect(), Set::default(), Vec::new());
    while let Some(literal) = stack.pop() {
        if !seen.insert(literal) {
            continue;
        }
        let (goals, open) = match context.meaning_of(store, literal) {
            Meaning::Defined => (Vec::new(), true),
            _ => inner_goals(store, context, literal, &mut fresh),
        };
        found.push((literal, open));
        stack.extend(goals.into_iter().rev());
    }
    found
}

fn is_call(store: &Store, context: Context, symbol: Symbol) -> bool {
    store.name(symbol) == "call"
        && context.meaning(symbol, crate::Namespace::Program) == Meaning::Control(Control::Call)
}

fn templates(symbol: Symbol) -> impl Iterator<Item = &'static Clause> {
    PRELUDE.calls.clauses_of(symbol).iter().map(|&id| &PRELUDE.calls.clauses[id as usize])
}

struct Extraction<'a> {
    store: &'a mut Store,
    context: Context<'a>,
    rules: OrderedSet<Rule>,
    /// The built-ins that have their rules, each with the closure that they are made for.
    added: Set<(Option<Symbol>, Option<Symbol>)>,
}

impl Extraction<'_> {
    fn add(&mut self, head: Term, body: &[Term], width: u32, clause: Option<ClauseId>) {
        for (literal, _) in
            walk(self.store, self.context, body, width).into_iter().filter(|(_, open)| *open)
        {
            self.rules.insert(Rule::new(self.store, head, literal, clause));
        }
    }

    /// Adds the rules of the built-ins that the right side of `rule` may turn out to be.
    fn follow(&mut self, rule: Rule) {
        let closure = self.store.args(rule.rhs).first().copied().unwrap_or(rule.rhs);
        let never_bound = closure.as_var().is_some_and(|var| var.0 >= rule.bound);
        match self.store.node(rule.rhs) {
            Node::Var(_) if !never_bound && self.added.insert((None, None)) => {
                self.meta_predicates()
                    .into_iter()
                    .for_each(|symbol| self.add_builtin(symbol, None));
            }
            Node::Compound(symbol, _)
                if self.context.meaning_of(self.store, rule.rhs) != Meaning::Defined =>
            {
                self.add_builtin(symbol, self.store.functor(closure));
            }
            _ => {}
        }
    }

    fn meta_predicates(&mut self) -> Vec<Symbol> {
        let mut symbols: OrderedSet<_> =
            PRELUDE.calls.clauses.iter().filter_map(|c| self.store.functor(c.head)).collect();
        symbols.extend((1..=8).map(|arity| self.store.with_arity(sym::CALL, arity)));
        symbols
            .into_iter()
            .filter(|&s| self.context.meaning(s, crate::Namespace::Program) != Meaning::Defined)
            .collect()
    }

    fn add_builtin(&mut self, symbol: Symbol, closure: Option<Symbol>) {
        if !self.added.insert((Some(symbol), closure)) {
            return;
        }
        if is_call(self.store, self.context, symbol) {
            return self.add_call(symbol);
        }
        for template in templates(symbol) {
            let (first, mut width) = (self.store.args(template.head)[0], template.width());
            let known = closure.filter(|_| first.as_var().is_some()).map(|closure| {
                let args = variables(width, self.store.arity(closure));
                width += args.len() as u32;
                self.store.compound(closure, &args)
            });
            let mut fit =
                |term| self.store.rebuild(term, |_, part| known.filter(|_| part == first));
            let (head, body): (_, Vec<_>) =
                (fit(template.head), template.body.iter().map(|&goal| fit(goal)).collect());
            self.add(head, &body, width, None);
        }
    }

    /// `call(p(A), B) → p(A, B)`, for each predicate that has rules.
    fn add_call(&mut self, call: Symbol) {
        let (extra, program) = (self.store.arity(call) - 1, self.context.program);
        if extra == 0 || program.has_variable_head() {
            let args = variables(0, extra + 1);
            let head = self.store.compound(call, &args);
            return self.add(head, &args[..1], args.len() as u32, None);
        }
        let has_rules = |&symbol: &Symbol| {
            program.clauses_of(symbol).iter().any(|&id| !program.clause(id).body.is_empty())
        };
        for predicate in
            program.predicates().into_iter().filter(has_rules).chain(self.meta_predicates())
        {
            let args = variables(0, self.store.arity(predicate));
            let Some(own) = args.len().checked_sub(extra) else { continue };
            let name = self.store.with_arity(predicate, own);
            let closure = self.store.compound(name, &args[..own]);
            let head = self.store.compound(call, &[&[closure], &args[own..]].concat());
            let goal = self.store.compound(predicate, &args);
            self.add(head, &[goal], args.len() as u32, None);
        }
    }
}

fn variables(first: u32, count: usize) -> Vec<Term> {
    (first..).take(count).map(|number| Term::var(Var(number))).collect()
}
