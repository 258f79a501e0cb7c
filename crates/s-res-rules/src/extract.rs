//! From clauses to rules. Built-ins are leaves, and a literal inside a control construct counts
//! as a literal of the body. Where a goal is only known when the rule is used, rules for the
//! constructs themselves are added, so a meta-call is rewriting like any other step.

use s_res_body::{calls_goals, inner_goals, templates, walk};
use s_res_builtin::{Context, Control, Meaning, Namespace};
use s_res_term::{ClauseId, Goal, Index, Node, OrderedSet, Set, Store, Symbol, Term, Var, sym};

use crate::rule::Rule;

/// A rule passes on what it is called with this often, and up to this size; then it stands for any call.
const EXACT_VISITS: usize = 8;
const EXACT_NODES: usize = 200;

pub struct Rules {
    pub all: Vec<Rule>,
    /// A step to a goal that may rewrite in ways that no rule shows. With one, nothing is certified.
    pub blind_spot: Option<Rule>,
}

/// The rules of a program, or those that a derivation from `goal` can reach.
pub fn rules_of(store: &mut Store, context: Context, goal: Option<&Goal>) -> Rules {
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
    let (starts, own) = rules.split_at(from_goal);
    let mut all = if goal.is_some() { reachable(store, own, starts) } else { rules.clone() };
    // A closure may be any name, and with a variable for a head every name has rules.
    let has_any_name = own.iter().any(|rule| rule.lhs.as_var().is_some());
    let is_blind = |rule: &&Rule| {
        is_hidden(store, context, rule.rhs)
            || (has_any_name && extends_closure(store, context, rule))
    };
    let blind_spot = starts.iter().chain(&all).find(is_blind).copied();
    all.retain(|rule| !is_hidden(store, context, rule.rhs));
    Rules { all, blind_spot }
}

/// Whether a literal runs goals in code that was not loaded, or that s-res lacks.
fn is_hidden(store: &Store, context: Context, literal: Term) -> bool {
    let symbol =
        store.functor(literal).filter(|_| context.meaning_of(store, literal) == Meaning::Lacking);
    symbol.is_some_and(|symbol| {
        context.in_swi_prolog(store, symbol).is_none_or(|known| known.calls_goals)
    })
}

/// How many arguments a call adds to its closure, which is its first.
fn extra_arguments(store: &Store, symbol: Symbol) -> usize {
    match store.name(symbol) {
        "phrase" => 2,
        "call" => store.arity(symbol) - 1,
        _ => 0,
    }
}

fn extends_closure(store: &Store, context: Context, rule: &Rule) -> bool {
    let is_call = context.meaning_of(store, rule.rhs) == Meaning::Control(Control::Call);
    is_call && store.functor(rule.rhs).is_some_and(|symbol| extra_arguments(store, symbol) > 0)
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
        for (literal, is_open) in walk(self.store, self.context, body, width) {
            if is_open || is_hidden(self.store, self.context, literal) {
                self.rules.insert(Rule::new(self.store, head, literal, clause));
            }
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

    fn meta_predicates(&self) -> Vec<Symbol> {
        let runs_goals =
            |&symbol: &Symbol| match self.context.meaning(self.store, symbol, Namespace::Program) {
                Meaning::Control(control) => control != Control::Cut,
                Meaning::Library => calls_goals(self.store, self.context, symbol),
                _ => false,
            };
        self.context.provided().filter(runs_goals).collect()
    }

    fn add_builtin(&mut self, symbol: Symbol, closure: Option<Symbol>) {
        if !self.added.insert((Some(symbol), closure)) {
            return;
        }
        match self.context.meaning(self.store, symbol, Namespace::Program) {
            Meaning::Control(Control::Call) => self.add_call(symbol),
            Meaning::Control(_) => {
                self.add_construct(symbol, &variables(0, self.store.arity(symbol)))
            }
            Meaning::Library => self.add_library(symbol, closure),
            _ => {}
        }
    }

    fn add_construct(&mut self, symbol: Symbol, args: &[Term]) {
        let head = self.store.compound(symbol, args);
        let mut width = self.store.width(head);
        let (goals, _) = inner_goals(self.store, self.context, head, &mut width);
        self.add(head, &goals, width, None);
    }

    fn add_library(&mut self, symbol: Symbol, closure: Option<Symbol>) {
        for template in templates(self.store, self.context, symbol) {
            let (first, mut width) = (self.store.args(template.head)[0], template.width);
            let known = closure.filter(|_| first.as_var().is_some()).map(|closure| {
                let args = variables(width, self.store.arity(closure));
                width += args.len() as u32;
                self.store.compound(closure, &args)
            });
            let fit = |term| self.store.rebuild(term, |_, part| known.filter(|_| part == first));
            let [head, goal] = [template.head, template.goal].map(fit);
            self.add(head, &[goal], width, None);
        }
    }

    /// `call(p(A), B) → p(A, B)`, for each closure that may go on to rewrite.
    fn add_call(&mut self, call: Symbol) {
        let (mut args, extra) =
            (variables(0, self.store.arity(call)), extra_arguments(self.store, call));
        let (bare, width) = (self.store.compound(call, &args), args.len() as u32);
        if extra == 0 {
            return self.add(bare, &args[args.len() - 1..], width, None);
        }
        args[0] = self.store.compound(sym::COLON, &[Term::var(Var(width)), args[0]]);
        let qualified = self.store.compound(call, &args);
        self.add(qualified, &[bare], width + 1, None);
        for closure in self.closures(extra, self.store.name(call) == "phrase") {
            args[0] = self.store.compound(closure, &variables(width, self.store.arity(closure)));
            self.add_construct(call, &args);
        }
    }

    fn closures(&mut self, extra: usize, in_grammar: bool) -> Vec<Symbol> {
        let program = self.context.program;
        let has_rules = |&symbol: &Symbol| {
            program.clauses_of(symbol).iter().any(|&id| !program.clause(id).body.is_empty())
        };
        let callees: Vec<_> = program
            .predicates()
            .into_iter()
            .filter(has_rules)
            .chain(self.meta_predicates())
            .collect();
        let shortened = |symbol| {
            Some(self.store.with_arity(symbol, self.store.arity(symbol).checked_sub(extra)?))
        };
        let mut closures: Vec<_> = callees.into_iter().filter_map(shortened).collect();
        closures.extend(s_res_body::GRAMMAR_CONSTRUCTS.into_iter().filter(|_| in_grammar));
        closures.retain(|&closure| closure != sym::COLON);
        closures
    }
}

fn variables(first: u32, count: usize) -> Vec<Term> {
    (first..).take(count).map(|number| Term::var(Var(number))).collect()
}
