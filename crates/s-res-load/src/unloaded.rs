//! What the directives that were passed over could have defined. It goes by names alone: whatever a
//! term names may be called.

use s_res_builtin::{lists_exports_of, swi_predicate};
use s_res_term::{ClauseId, Map, Node, Program, Set, Span, Store, Symbol, Term, Unloaded, sym};

use crate::changing::UPDATES;

#[rustfmt::skip]
const LOADERS: [&str; 9] = [
    "consult", "include", "ensure_loaded", "use_module", "load_files", "reexport", "autoload",
    "import", "compile_aux_clauses",
];

/// `run` are goals that are going to be run, and so are not passed over after all.
pub fn unloaded(store: &mut Store, program: &Program, run: &[Term]) -> Unloaded {
    let mut survey = Survey { store, program, found: Unloaded::default(), by_name: None };
    let (mut depth, mut opened) = (0usize, Span::default());
    for &(goal, span) in program.passed_over.iter().filter(|it| !run.contains(&it.0)) {
        match survey.name(goal) {
            "if" => (depth, opened) = (depth + 1, if depth == 0 { span } else { opened }),
            "endif" if depth == 1 => {
                depth = 0;
                survey.conditional(opened, span.end);
            }
            "endif" => depth = depth.saturating_sub(1),
            "term_expansion" => survey.mark_all(span),
            _ => survey.directive(goal, span),
        }
    }
    survey.expansions();
    survey.found
}

struct Survey<'a> {
    store: &'a mut Store,
    program: &'a Program,
    found: Unloaded,
    by_name: Option<Map<String, Vec<ClauseId>>>,
}

impl Survey<'_> {
    fn name(&self, term: Term) -> &str {
        self.store.functor(term).map_or("", |symbol| self.store.name(symbol))
    }

    fn mark(&mut self, predicate: Symbol, span: Span) {
        self.found.predicates.entry(predicate).or_insert(span);
    }

    /// Every predicate without clauses.
    fn mark_all(&mut self, span: Span) {
        let program = self.program;
        self.found.any.get_or_insert(span);
        let empty = program.declared.iter().filter(|&&predicate| !program.defines(predicate));
        empty.for_each(|&predicate| self.mark(predicate, span));
    }

    fn directive(&mut self, goal: Term, span: Span) {
        let listed = self.store.functor(goal).filter(|&symbol| !self.program.defines(symbol));
        // A library's directive, such as `record`, may stand for clauses.
        let declares =
            listed.and_then(|symbol| swi_predicate(self.store, symbol)).is_some_and(|found| {
                !found.is_system && !found.calls_goals && !self.name(goal).ends_with("_tests")
            });
        if declares || self.store.functor(goal) == Some(sym::CONS) {
            self.mark_all(span);
        }
        for term in self.reached(goal) {
            match (self.name(term), self.store.args(term)) {
                (name, [_, ..]) if LOADERS.contains(&name) => self.load(term, span),
                (name, &[clause, ..]) if UPDATES.contains(&name) => self.update(clause, span),
                _ => {}
            }
        }
    }

    /// All the terms of `goal`, and of the clauses that they name, and so on.
    fn reached(&mut self, goal: Term) -> Vec<Term> {
        let (store, program) = (&*self.store, self.program);
        let by_name = self.by_name.get_or_insert_with(|| {
            let mut rules = Map::<String, Vec<_>>::default();
            for (id, clause) in program.active().filter(|(_, clause)| !clause.body.is_empty()) {
                let name = store.functor(clause.head).map_or("", |symbol| store.name(symbol));
                rules.entry(name.to_owned()).or_default().push(id);
            }
            rules
        });
        let (mut stack, mut seen, mut terms) = (vec![goal], Set::default(), Vec::new());
        while let Some(term) = stack.pop() {
            let Some(symbol) = store.functor(term).filter(|_| seen.insert(term)) else { continue };
            // An earlier directive has answered for the rules that it reached.
            let rules = by_name.remove(store.name(symbol)).unwrap_or_default();
            stack.extend(rules.into_iter().flat_map(|id| &program.clause(id).body));
            stack.extend(store.args(term));
            terms.push(term);
        }
        terms
    }

    fn load(&mut self, goal: Term, span: Span) {
        let args = self.store.args(goal).to_vec();
        let is_library = self.name(args[0]) == "library" && self.store.args(args[0]).len() == 1;
        let imports = args.get(1).filter(|_| self.name(goal) == "use_module");
        let named = |item| self.indicated(item);
        match imports.map(|&list| self.store.items(list)) {
            _ if self.name(goal) == "include" && args.len() > 1 => {}
            _ if is_library && lists_exports_of(self.name(self.store.args(args[0])[0])) => {}
            Some((items, Term::NIL)) => {
                match items.into_iter().map(named).collect::<Option<Vec<_>>>() {
                    Some(all) => all.into_iter().for_each(|(name, arity)| {
                        let predicate = self.store.with_arity(name, arity);
                        if !self.program.defines(predicate) {
                            self.mark(predicate, span);
                        }
                    }),
                    None => self.mark_all(span),
                }
            }
            _ if is_library => _ = self.found.any.get_or_insert(span),
            _ => self.mark_all(span),
        }
    }

    fn indicated(&self, indicator: Term) -> Option<(Symbol, usize)> {
        let [name, arity] = self.store.args_of(indicator, sym::SLASH)?;
        let Node::Int(arity @ 0..1024) = self.store.node(arity) else { return None };
        Some((self.store.functor(name)?, arity as usize))
    }

    fn update(&mut self, clause: Term, span: Span) {
        let head = self.store.args_of(clause, sym::NECK).map_or(clause, |[head, _]| head);
        match self.store.functor(head) {
            None | Some(sym::COLON | sym::SLASH) => {
                self.found.any.get_or_insert(span);
                self.program.declared.iter().for_each(|&predicate| self.mark(predicate, span));
            }
            Some(predicate) => self.mark(predicate, span),
        }
    }

    /// Every branch of a conditional section has been read, where only one should be.
    fn conditional(&mut self, opened: Span, end: u32) {
        let clauses = self.program.clauses();
        for clause in
            clauses.iter().filter(|clause| (opened.start..end).contains(&clause.span.start))
        {
            self.store
                .functor(clause.head)
                .into_iter()
                .for_each(|symbol| self.mark(symbol, opened));
        }
    }

    /// The goals that `goal_expansion/2` would have replaced have been read as they stand.
    fn expansions(&mut self) {
        let program = self.program;
        let is_hook = |name: &str| name.rsplit(':').next() == Some("goal_expansion");
        let hooks = program
            .predicates()
            .into_iter()
            .filter(|&it| self.store.arity(it) == 2 && is_hook(self.store.name(it)));
        for clause in hooks
            .flat_map(|it| program.clauses_of(it))
            .map(|&id| program.clause(id))
            .collect::<Vec<_>>()
        {
            match self.store.functor(self.store.args(clause.head)[0]) {
                Some(predicate) if !program.defines(predicate) => self.mark(predicate, clause.span),
                Some(_) => {}
                None => self.mark_all(clause.span),
            }
        }
    }
}
