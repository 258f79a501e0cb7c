//! A loaded program.

use s_res_report::{Failure, Message};
use s_res_syntax::{Source, Syntax};
use s_res_term::{Node, Set, Store, Symbol, Term, Var, sym};

use crate::loaded::Loaded;
use crate::loading::Origin;
use crate::printer::{Detail, Printer};

pub struct Session {
    pub(crate) store: Store,
    pub(crate) text: Loaded,
    pub(crate) origin: Origin,
    pub(crate) warnings: Vec<Message>,
    /// The last search has asserted or retracted. The program is still as it was loaded.
    pub has_changed_clauses: bool,
}

impl Session {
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

    /// The first and last line of each clause; 0 for one in another file.
    pub fn clause_lines(&self) -> Vec<(usize, usize)> {
        let source = &self.text.source;
        let line = |offset| source.other_file(offset).map_or_else(|| source.line_of(offset), |_| 0);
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
            ("assert" | "assertz", &[clause], Syntax::Prolog) => {
                let head = store.args_of(clause, sym::NECK).map_or(clause, |[head, _]| head);
                let is_new = |&it: &Symbol| it != sym::COLON && !self.text.program.defines(it);
                let indicator = store.functor(head).filter(is_new).map(|it| store.indicator(it));
                let printer = Printer::naming(dialect, Detail::Whole, store, scope.names());
                let declaration =
                    indicator.map(|it| format!(":- dynamic({}). ", printer.whole(store, it)));
                Some(declaration.unwrap_or_default() + &printer.whole(store, clause) + " .")
            }
            _ => None,
        }
    }

    /// The names of the program's predicates and, but for SICP, of those provided.
    pub fn predicate_names(&self) -> Vec<String> {
        let provided = s_res_builtin::provided_names().filter(|_| self.syntax() != Syntax::Sicp);
        let own =
            self.text.relations(&self.store).into_iter().map(|symbol| self.store.name(symbol));
        let names = own.chain(provided.map(|name| -> &str { name }));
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
        self.text.made_coinductive.extend(
            found.iter().map(|&symbol| self.text.image.dialect.indicator(&self.store, symbol)),
        );
        self.text.program.coinductive.extend(found);
        Ok(())
    }
}
