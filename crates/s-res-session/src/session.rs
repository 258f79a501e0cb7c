//! A loaded program.

use s_res_builtin::{new_store, unloaded};
use s_res_report::{Failure, Message, Severity};
use s_res_syntax::{Dialect, Source, Syntax};
use s_res_term::{Goal, Node, Program, Set, Store, Term, Var, sym};

use crate::loaded::Loaded;
use crate::place::{message, worded};
use crate::printer::{Detail, Printer};
use crate::undefined;

pub struct Session {
    pub(crate) store: Store,
    pub(crate) text: Loaded,
    pub(crate) warnings: Vec<Message>,
}

impl Session {
    pub fn load(source: Source, syntax: Syntax) -> Result<Self, Failure> {
        if source.text().len() > Source::MAX_BYTES {
            return Err(crate::file::too_long(source.name(), Source::MAX_BYTES));
        }
        let (mut store, mut program) = (new_store(), Program::default());
        let mut dialect = Dialect::new(&mut store, syntax);
        let found = dialect.load(&mut store, &mut program, source.text(), 0);
        let warnings =
            worded(&source, found).map_err(|failure| with_syntax_hint(failure, &source, syntax))?;
        program.unloaded = unloaded(&mut store, &program);
        Ok(Self {
            store,
            text: Loaded { program, dialect, source, made_coinductive: Vec::new() },
            warnings,
        })
    }

    /// Adds clauses after the others, and gives how many. After an error nothing has changed.
    pub fn extend(&mut self, more: &Source) -> Result<usize, Failure> {
        let trial = self.text.dialect.clone().load(
            &mut self.store,
            &mut Program::default(),
            more.text(),
            0,
        );
        self.warnings.extend(worded(more, trial)?);
        let Loaded { program, dialect, source, .. } = &mut self.text;
        let (from, before) = (source.append(more), program.clauses().len());
        dialect.load(&mut self.store, program, source.text(), from);
        program.unloaded = unloaded(&mut self.store, program);
        Ok(program.clauses().len() - before)
    }

    /// The warnings that nobody has taken yet.
    pub fn take_warnings(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.warnings)
    }

    pub fn source(&self) -> &Source {
        &self.text.source
    }

    pub fn syntax(&self) -> Syntax {
        self.text.dialect.syntax
    }

    /// The first and last line of each clause.
    pub fn clause_lines(&self) -> Vec<(usize, usize)> {
        let line = |offset| self.text.source.line_of(offset);
        self.text
            .program
            .clauses()
            .iter()
            .map(|clause| (line(clause.span.start), line(clause.span.end.saturating_sub(1))))
            .collect()
    }

    /// The clauses, queries or expressions of `text`; `None` if the last is unfinished.
    pub fn sentences<'t>(&mut self, text: &'t str) -> Option<Vec<&'t str>> {
        self.text.dialect.sentences(&mut self.store, text)
    }

    /// The clause that a sentence at the prompt adds, if it is a rule or an assertion and no query.
    pub fn as_clause(&mut self, sentence: &str) -> Option<String> {
        let (store, dialect, mut scope) =
            (&mut self.store, &self.text.dialect, s_res_syntax::Scope::default());
        let term = dialect.read_term(store, sentence, &mut scope).ok()?;
        let first = if dialect.syntax == Syntax::Sicp { *store.args(term).first()? } else { term };
        match (store.name(store.functor(first)?), store.args(first), dialect.syntax) {
            ("assert!" | "rule", [], Syntax::Sicp)
            | (":-" | "-->", _, Syntax::Prolog | Syntax::Coalp) => Some(sentence.to_owned()),
            ("assert" | "assertz", &[clause], Syntax::Prolog) => Some(
                Printer::naming(dialect, Detail::Whole, store, scope.names()).whole(store, clause)
                    + " .",
            ),
            _ => None,
        }
    }

    /// The names of the program's predicates and, but for SICP, of those provided.
    pub fn predicate_names(&self) -> Vec<String> {
        let provided = self.text.context().provided().filter(|_| self.syntax() != Syntax::Sicp);
        let names = self
            .text
            .relations(&self.store)
            .into_iter()
            .chain(provided)
            .map(|symbol| self.store.name(symbol));
        let names: std::collections::BTreeSet<_> =
            names.filter(|name| name.starts_with(char::is_alphabetic)).collect();
        names.into_iter().map(str::to_owned).collect()
    }

    /// A goal to start from for each of the first predicates, those with rules first.
    pub fn sample_goals(&mut self) -> Vec<String> {
        let mut clauses: Vec<_> =
            self.text.program.active().map(|(_, clause)| clause).take(10_000).collect();
        clauses.sort_by_key(|clause| clause.body.is_empty());
        let (printer, mut seen) =
            (Printer::lettered(&self.text.dialect, Detail::Brief), Set::default());
        clauses.retain(|clause| {
            self.store.relation(clause.head).is_some_and(|relation| seen.insert(relation))
        });
        let mut sample = |head| {
            let variables: Vec<_> =
                (0..self.store.args(head).len() as u32).map(|i| Term::var(Var(i))).collect();
            let general = self
                .store
                .functor(head)
                .filter(|&symbol| symbol != sym::CONS)
                .map_or(head, |symbol| self.store.compound(symbol, &variables));
            printer.term(&self.store, general)
        };
        clauses.into_iter().take(100).map(|clause| sample(clause.head)).collect()
    }

    pub fn has_coinduction(&self) -> bool {
        self.text.program.is_rational()
    }

    /// Makes the predicate `name/arity` coinductive; without an arity, all of that name.
    pub fn make_coinductive(&mut self, indicator: &str) -> Result<(), Failure> {
        let refusal = |text: String, hint: &str| Failure::from(Message::error(text).hint(hint));
        if self.syntax() == Syntax::Sicp {
            return Err(refusal(
                "SICP's relations cannot be coinductive".into(),
                "use Prolog or CoALP syntax for infinite structures",
            ));
        }
        let term =
            self.text.dialect.read_term(&mut self.store, indicator, &mut Default::default()).ok();
        let [name, arity] = term.map_or([None; 2], |term| {
            self.store.args_of(term, sym::SLASH).map_or([Some(term), None], |parts| parts.map(Some))
        });
        let name = name.and_then(|name| self.store.functor(name)).map(|name| self.store.name(name));
        let fits = |symbol| {
            arity.is_none_or(|arity| matches!(self.store.node(arity), Node::Int(n) if n == self.store.arity(symbol) as i64))
        };
        let found: Vec<_> = self
            .text
            .program
            .predicates()
            .into_iter()
            .filter(|&p| Some(self.store.name(p)) == name && fits(p))
            .collect();
        if found.is_empty() {
            return Err(refusal(
                format!("the program has no predicate {indicator} to make coinductive"),
                "name it as in `stream/1`",
            ));
        }
        self.text
            .made_coinductive
            .extend(found.iter().map(|&symbol| self.text.dialect.indicator(&self.store, symbol)));
        self.text.program.coinductive.extend(found);
        Ok(())
    }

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
        self.text.dialect.read_goal(&mut self.store, source.text()).map_err(|error| {
            let lost_quotes = error.message.starts_with("expected an operator") && !text.contains(['\'', '"']);
            let mut message = message(&source, error);
            if lost_quotes {
                let hint = "if the shell ate quotes that you typed, put the goal in double quotes and its atoms in single ones";
                message.hint = message.hint.map(|own| format!("{own};\n{hint}"));
            }
            message.into()
        })
    }
}

/// Points out when the file looks like another syntax than it was read in.
fn with_syntax_hint(mut failure: Failure, source: &Source, syntax: Syntax) -> Failure {
    let mut lines = source.text().lines().map(str::trim).filter(|line| !line.is_empty());
    let likely = match (syntax, lines.next()) {
        (Syntax::Sicp, Some(line)) if line.starts_with(['%', ':']) || line.ends_with('.') => {
            Some(Syntax::Prolog)
        }
        (Syntax::Prolog | Syntax::Coalp, Some(line))
            if line.starts_with([';', '(']) || line.starts_with("#lang") =>
        {
            Some(Syntax::Sicp)
        }
        (Syntax::Prolog, _) if source.text().contains("inductive : ") => Some(Syntax::Coalp),
        _ => None,
    };
    let note = |likely: Syntax| {
        Message::new(Severity::Note, format!("the file was read as {}", syntax.name()))
            .hint(format!("try `--syntax {}`", likely.name()))
    };
    failure.messages.extend(likely.map(note));
    failure
}
