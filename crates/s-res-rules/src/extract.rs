//! From clauses to rules. Built-ins are leaves, and a literal inside a control construct counts
//! as a literal of the body. Where a goal is only known when the rule is used, rules for the
//! constructs themselves are added, so a meta-call is rewriting like any other step.

use s_res_builtin::calls::{is_call, templates, walk, with_templates};
use s_res_builtin::{Context, Meaning, Namespace};
use s_res_term::{ClauseId, Goal, Index, Node, OrderedSet, Set, Store, Symbol, Term, Var, sym};

use crate::Rule;

/// A rule passes on what it is called with this often, and up to this size; then it stands for any call.
const EXACT_VISITS: usize = 8;
const EXACT_NODES: usize = 200;

/// The rules of a program, or those that a derivation from `goal` can reach.
pub fn rules_of(store: &mut Store, context: Context, goal: Option<&Goal>) -> Vec<Rule> {
    let mut extraction =
        Extraction { store, context, rules: OrderedSet::default(), added: Set::default() };
    if let Some(goal) = goal {
        let head = extraction.store.list(&variables(0, goal.names.len()), Term::NIL);
        let head = extraction.store.apply("$goal", &[head]);
        extraction.add(head, &goal.body, goal.width(), None);
    }
    let from_goal = extraction.rules.len();
    for (id, clause) in context.program.active().filter(|(_, clause)| !clause.body.is_empty()) {
        extraction.add(clause.head, &clause.body, clause.width(), Some(id));
    }
    let mut done = 0;
    while let Some(&rule) = extraction.rules.get_index(done) {
        extraction.follow(rule);
        done += 1;
    }
    let rules: Vec<_> = extraction.rules.into_iter().collect();
    if goal.is_some() { reachable(store, &rules[from_goal..], &rules[..from_goal]) } else { rules }
}

/// Transitions may bind body-only variables too, so this goes by plain unification.
fn reachable(store: &mut Store, rules: &[Rule], starts: &[Rule]) -> Vec<Rule> {
    let mut index = Index::of_all(rules.iter().map(|rule| rule.lhs).collect());
    let mut stack: Vec<_> = starts.iter().map(|rule| rule.rhs).collect();
    let (mut seen, mut visits) = (Set::default(), vec![0; rules.len()]);
    while let Some(call) = stack.pop() {
        let open = Rule::new(store, call, call, None);
        if seen.insert(open) {
            for next in
                index.candidates(store, open.lhs).to_vec().into_iter().map(|next| next as usize)
            {
                if visits[next] <= EXACT_VISITS
                    && let Some(both) = open.then(store, &rules[next])
                {
                    let is_exact =
                        visits[next] < EXACT_VISITS && store.is_within(both.rule.rhs, EXACT_NODES);
                    visits[next] += 1;
                    stack.push(if is_exact { both.rule.rhs } else { rules[next].rhs });
                }
            }
        }
    }
    rules.iter().zip(visits).filter(|(_, visits)| *visits > 0).map(|(&rule, _)| rule).collect()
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
        let mut symbols: OrderedSet<_> = with_templates(self.store).collect();
        symbols.extend((1..=8).map(|arity| self.store.with_arity(sym::CALL, arity)));
        symbols
            .into_iter()
            .filter(|&s| self.context.meaning(s, Namespace::Program) != Meaning::Defined)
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
