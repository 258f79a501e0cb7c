//! Runs the goals that loading needs: directives that can change the program, conditions and expansions.

use s_res_builtin::Abort;
use s_res_solver::{Halt, Solver};
use s_res_syntax::Style;
use s_res_term::{Bindings, Molecule, Numbering, Set, Span, Term, export, sym};

use crate::changing::{declare_changed, is_change};
use crate::loader::Loader;
use crate::unloaded::unloaded;

impl Loader<'_> {
    /// The first solution of `goal`, with its own variables numbered as they were.
    pub fn solve(&mut self, goal: Term, span: Span) -> Result<Option<Term>, Halt> {
        self.image.library.link(self.store, [goal]);
        self.resolve_bodies();
        let goal = self.resolve(self.names.module, goal);
        if std::mem::replace(&mut self.surveyed, self.image.program.passed_over.len())
            != self.surveyed
        {
            self.image.program.unloaded = unloaded(self.store, &self.image.program, &[]);
        }
        self.world.get_mut().site = Some(self.runs.len() as u32);
        self.runs.push(span);
        let (context, width, mut bindings) =
            (self.image.context(), self.store.width(goal), Bindings::new(self.store));
        bindings.is_mutable = context.library.features.mutates;
        let goal = bindings.open(goal, width);
        let found = Solver::new(context, &mut bindings, goal)
            .living_in(&self.world)
            .solve(&mut bindings, &mut self.budget);
        let mut numbering: Numbering<_> = (0..width).map(Molecule::slot).collect();
        let found = found
            .map(|holds| holds.then(|| export(&mut bindings, &[goal], &mut numbering).terms[0]));
        if let Some(dialect) = self.world.get_mut().dialect.take() {
            self.image.dialect = (*dialect).clone();
        }
        found
    }

    /// False if it is known to fail.
    pub fn run_directive(&mut self, goal: Term, span: Span, is_query: bool) -> bool {
        let reached = self.reached(goal);
        if !reached.iter().any(|&term| is_change(self.name(term))) {
            self.pass_over(goal, span);
            if !is_query {
                let name = self.name(self.store.operands(goal, sym::AND)[0]).to_owned();
                self.warn(
                    span,
                    format!("the directive `{name}` is ignored"),
                    "give goals on the command line",
                );
            }
            return true;
        }
        self.image.library.link(self.store, []);
        declare_changed(self.store, &mut self.image, self.names.module, &reached);
        if reached.iter().any(|&term| self.name(term) == "call" || self.name(term) == "=..") {
            self.image.library.link_all(self.store);
        }
        match self.solve(goal, span) {
            Ok(Some(_)) => return true,
            Err(Halt::Lacking(symbol)) if self.store.name(symbol) == "halt" => return true,
            Ok(None) => self.warn(span, "this directive fails", "what it has changed stays"),
            Err(Halt::Error(ball)) => {
                self.warn(span, self.raised(ball), "what it has changed stays")
            }
            Err(halt) => {
                self.pass_over(goal, span);
                let hint = "to reach a predicate that it may change is an error";
                self.warn(
                    span,
                    format!("this directive is not run to its end: {}", self.reason(halt)),
                    hint,
                );
                return true;
            }
        }
        false
    }

    pub fn raised(&self, ball: Term) -> String {
        let formal = self.store.args_of(ball, sym::ERROR).map_or(ball, |[formal, _]| formal);
        let text = self.image.dialect.write(
            self.store,
            formal,
            Style { max_bytes: 160, ..Style::READABLE },
            &|_| "_".into(),
        );
        format!("this raises {text}")
    }

    pub fn reason(&self, halt: Halt) -> String {
        let name = |symbol| self.image.dialect.indicator(self.store, symbol);
        match halt {
            Halt::Limit(_) => "a limit came first".to_owned(),
            Halt::Lacking(symbol) => {
                format!("it reaches {}, which s-res lacks or did not load", name(symbol))
            }
            Halt::Refused(Abort::Effect) => "it reads the input or the clock".to_owned(),
            Halt::Beyond(symbol) | Halt::Loop(symbol) => {
                format!("it needs a table for {}", name(symbol))
            }
            _ => "it changes what cannot be changed".to_owned(),
        }
    }

    /// All the terms of `goal`, and of the rules that they name, and so on.
    fn reached(&mut self, goal: Term) -> Vec<Term> {
        let (mut stack, mut seen, mut names, mut terms) =
            (vec![goal], Set::default(), Set::default(), Vec::new());
        while let Some(term) = stack.pop() {
            let Some(symbol) = self.store.functor(term).filter(|_| seen.insert(term)) else {
                continue;
            };
            let name = self.store.with_arity(symbol, 0);
            let rules = self.rules.get(&name).filter(|_| names.insert(name)).into_iter().flatten();
            let bodies = &self.names.bodies;
            stack.extend(rules.flat_map(|&id| &bodies[bodies.partition_point(|it| it.0 < id)].2));
            stack.extend(self.store.args(term));
            terms.push(term);
        }
        terms
    }
}
