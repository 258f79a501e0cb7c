//! Reads a goal against the loaded program.

use s_res_body::Stored;
use s_res_load::{declare_changed, unloaded};
use s_res_logic::may_call_unnamed;
use s_res_report::{Failure, Message, Severity};
use s_res_syntax::Source;
use s_res_term::{Goal, Symbol, Term, sym};

use crate::place::message;
use crate::session::Session;
use crate::undefined;

impl Session {
    /// Reads a goal, and warns of the predicates that it reaches and that have no clauses.
    pub(crate) fn goal(&mut self, text: &str) -> Result<Goal, Failure> {
        let goal = self.quiet_goal(text)?;
        let warnings = undefined::reached_by(&mut self.store, &self.text, &goal);
        self.warnings.extend(warnings);
        Ok(goal)
    }

    pub(crate) fn quiet_goal(&mut self, text: &str) -> Result<Goal, Failure> {
        let source = Source::new("goal", text);
        if text.trim().is_empty() {
            return Err(Message::error("the goal is empty")
                .hint("give one in quotes, such as \"conn(a,c)\"")
                .into());
        }
        let goal = self.text.dialect.read_goal(&mut self.store, source.text()).map_err(|error| {
            let lost_quotes = error.message.starts_with("expected an operator") && !text.contains(['\'', '"']);
            let mut message = message(&source, error);
            if lost_quotes {
                let hint = "if the shell ate quotes that you typed, put the goal in double quotes and its atoms in single ones";
                message.hint = message.hint.map(|own| format!("{own};\n{hint}"));
            }
            Failure::from(message)
        })?;
        self.text.image.library.link(&mut self.store, goal.body.iter().copied());
        let body = goal.body.iter().map(|&literal| self.resolve(sym::USER, literal)).collect();
        Ok(self.admit(Goal { body, ..goal }))
    }

    /// A goal as it is meant in a module.
    pub(crate) fn resolve(&mut self, module: Symbol, goal: Term) -> Term {
        let mut space = Stored { store: &mut self.store, fresh: 0 };
        self.text.context().resolve(&mut space, module, goal).unwrap_or(goal)
    }

    /// Makes ready all that a resolved goal needs.
    pub(crate) fn admit(&mut self, goal: Goal) -> Goal {
        let (store, image) = (&mut self.store, &mut self.text.image);
        image.library.link(store, goal.body.iter().copied());
        if !image.program.passed_over.is_empty() {
            image.program.unloaded = unloaded(store, &image.program, &goal.body);
        }
        let parts = store.post_order(&goal.body, |_| true);
        declare_changed(store, image, sym::USER, &parts);
        if may_call_unnamed(store, image.context(), &goal.body) {
            image.library.link_all(store);
        }
        goal
    }

    /// For the commands that do not run the program, and so see none of its changes.
    pub(crate) fn warn_of_changes(&mut self) {
        let text = &self.text;
        let known = text.program.declared.iter().copied().filter(|&it| text.may_change(it));
        let mut names: Vec<_> = known.map(|it| text.dialect.indicator(&self.store, it)).collect();
        names.sort();
        if !names.is_empty() {
            let text = format!(
                "the program may change {} as it runs; this result is about the clauses as they are loaded",
                names.join(", ")
            );
            self.warnings.push(
                Message::new(Severity::Warning, text)
                    .hint("`derive` and `trace` follow the changes"),
            );
        }
    }
}
