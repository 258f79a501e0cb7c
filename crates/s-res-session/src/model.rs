//! `model`, and the questions that can be asked of one.

use s_res_builtin::{Abort, Meaning};
use s_res_model::{Model, Options, Row, Trouble, Truth};
use s_res_report as report;
use s_res_report::{Body, Breach, Failure, Lines, Message, Report, Severity, Stop};
use s_res_syntax::{Source, Syntax};
use s_res_term::{Budget, Goal, Map, Program, Set, Store, Symbol, Term, Var};

use crate::exception;
use crate::place::{place, worded};
use crate::printer::{Detail, Printer};
use crate::session::Session;
use crate::stop::stop;

/// Of a model that a limit has cut short, no more than this is written: its atoms may grow without end.
const PARTIAL_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Default)]
pub enum Question<'a> {
    #[default]
    Whole,
    Instances(&'a str),
    Why(&'a str),
    SatisfiedBy(&'a Source),
}

#[derive(Clone, Copy, Default)]
pub struct ModelOptions<'a> {
    pub question: Question<'a>,
    pub parameters: Option<&'a Source>,
    pub stages: Option<usize>,
    pub detail: Detail,
}

impl Session {
    pub fn model(&mut self, options: ModelOptions, budget: &mut Budget) -> Result<Report, Failure> {
        if self.text.program.is_rational() && self.syntax() == Syntax::Prolog {
            let text = "a model is a least fixed point, so `coinductive` has no effect on it";
            self.warnings.push(
                Message::new(Severity::Warning, text).hint("`derive` proves coinductive goals"),
            );
        }
        self.warn_of_changes();
        let parameters = options
            .parameters
            .map(|source| self.atoms(source, false))
            .transpose()?
            .unwrap_or_default();
        // Parameters say what their predicates mean, whatever else has the name.
        let (store, context) = (&self.store, self.text.context());
        let given =
            parameters.iter().filter(|&&atom| context.meaning_of(store, atom) == Meaning::Lacking);
        let declared: Set<_> = given.filter_map(|&atom| store.functor(atom)).collect();
        self.text.program.declared.extend(&declared);
        let model = self.answer(options, &parameters, budget);
        self.text.program.declared.retain(|predicate| !declared.contains(predicate));
        Ok(Body::Model(model?).into())
    }

    fn answer(
        &mut self,
        options: ModelOptions,
        parameters: &[Term],
        budget: &mut Budget,
    ) -> Result<report::Model, Failure> {
        let settings = Options { parameters, stages: options.stages, ..Options::default() };
        Ok(match options.question {
            Question::Whole => self.whole(settings, options.detail, budget)?,
            Question::Instances(text) => {
                let goal =
                    if parameters.is_empty() { self.goal(text) } else { self.quiet_goal(text) }?;
                self.instances(&goal, settings, budget)?
            }
            Question::Why(text) => self.why(text, settings, budget)?,
            Question::SatisfiedBy(source) => self.satisfied_by(source, budget)?,
        })
    }

    /// The facts of a file.
    fn atoms(&mut self, source: &Source, must_be_ground: bool) -> Result<Vec<Term>, Failure> {
        let mut facts = Program::default();
        worded(
            source,
            self.text.dialect.clone().load(&mut self.store, &mut facts, source.text(), 0),
        )?;
        let is_unfit = |clause: &&s_res_term::Clause| {
            !clause.body.is_empty() || (must_be_ground && !clause.names.is_empty())
        };
        match facts.active().map(|(_, clause)| clause).find(is_unfit) {
            Some(clause) => {
                let text = format!(
                    "this file must hold only {}facts",
                    if must_be_ground { "ground " } else { "" }
                );
                Err(Message::error(text)
                    .at(place(source, clause.span))
                    .hint("it stands for a set of atoms; rules belong in the program")
                    .into())
            }
            None => Ok(facts.active().map(|(_, clause)| clause.head).collect()),
        }
    }

    pub(crate) fn compute(
        &mut self,
        options: Options,
        budget: &mut Budget,
    ) -> Result<(Model, report::Model), Failure> {
        let model = Model::compute(&mut self.store, self.text.context(), options, budget)
            .map_err(|trouble| self.trouble(trouble))?;
        let stop = model.stop.map(stop).unwrap_or(if model.is_complete {
            Stop::Exhausted
        } else {
            Stop::Stages
        });
        let goal = options.goal.map(|goal| {
            let whole = goal.conjunction(&mut self.store);
            Printer::naming(&self.text.dialect, Detail::Whole, &self.store, &goal.names)
                .whole(&self.store, whole)
        });
        let (true_atoms, undefined, stages) = Default::default();
        let printer = Printer::lettered(self.text.context().dialect, Detail::Whole);
        let parameters =
            options.parameters.iter().map(|&it| printer.whole(&self.store, it)).collect();
        let complete = model.is_complete;
        Ok((
            model,
            report::Model {
                true_atoms,
                undefined,
                complete,
                stop,
                sicp: self.syntax() == Syntax::Sicp,
                goal,
                stages,
                justification: None,
                grounds: Vec::new(),
                parameters,
                satisfied: None,
                breach: None,
            },
        ))
    }

    fn whole(
        &mut self,
        options: Options,
        detail: Detail,
        budget: &mut Budget,
    ) -> Result<report::Model, Failure> {
        let (model, mut worded) = self.compute(options, budget)?;
        let detail = if detail == Detail::Picture { detail } else { Detail::Whole };
        let mut writer = RowWriter {
            printer: Printer::lettered(&self.text.dialect, detail),
            openings: Map::default(),
            columns: Map::default(),
            line: String::new(),
        };
        let room = if model.stop.is_some() { PARTIAL_BYTES } else { usize::MAX };
        model.for_each(&mut self.store, |store, stage, row| {
            if writer.printer.has_room() && writer.printer.bytes_written() < room {
                if options.stages.is_some() {
                    worded.stages.resize(stage + 1, 0);
                    worded.stages[stage] += 1;
                }
                let list = if row.truth == Truth::True {
                    &mut worded.true_atoms
                } else {
                    &mut worded.undefined
                };
                writer.write(store, &row, list);
            }
        });
        if model.stop.is_none() {
            writer.printer.check()?;
        }
        Ok(worded)
    }

    fn instances(
        &mut self,
        goal: &Goal,
        options: Options,
        budget: &mut Budget,
    ) -> Result<report::Model, Failure> {
        let (mut model, mut worded) =
            self.compute(Options { goal: Some(goal), ..options }, budget)?;
        let context = self.text.context();
        let instances =
            match model.instances(&mut self.store, context, goal, &mut budget.afterwards()) {
                Err(Trouble::Limit(limit)) => {
                    (worded.complete, worded.stop) = (false, stop(limit));
                    Vec::new()
                }
                other => other.map_err(|trouble| self.trouble(trouble))?,
            };
        let printer = Printer::lettered(&self.text.dialect, Detail::Whole);
        for (atom, truth) in instances
            .into_iter()
            .take_while(|_| worded.complete || printer.bytes_written() < PARTIAL_BYTES)
        {
            if truth == Truth::True { &mut worded.true_atoms } else { &mut worded.undefined }
                .push(&printer.whole(&self.store, atom));
            printer.check()?;
        }
        Ok(worded)
    }

    /// Definition 2.8: the set gives the parameters, and must agree with their least model on the heads.
    fn satisfied_by(
        &mut self,
        source: &Source,
        budget: &mut Budget,
    ) -> Result<report::Model, Failure> {
        let (atoms, context) = (self.atoms(source, true)?, self.text.context());
        let (defined, parameters): (Vec<_>, Vec<_>) = atoms
            .iter()
            .partition(|&&atom| Model::head_meeting(&mut self.store, context, atom).is_some());
        let (mut model, mut worded) = self.compute(
            Options { parameters: &parameters, max_atoms: Some(atoms.len()), ..Options::default() },
            budget,
        )?;
        let (given, store, mut breach) =
            (atoms.into_iter().collect::<Set<_>>(), &mut self.store, None);
        model.for_each(store, |store, _, row| {
            let atom = row
                .symbol
                .map_or_else(|| row.columns[0], |symbol| store.compound(symbol, row.columns));
            let reason = match row.truth {
                Truth::True if !store.is_ground(atom) => {
                    "the program makes all its instances true, and the set is finite"
                }
                Truth::True if !given.contains(&atom) => {
                    "the program derives it, and the set lacks it"
                }
                Truth::Undefined => {
                    "the program leaves it undefined, so no set agrees with the program on it"
                }
                _ => return,
            };
            breach.get_or_insert((atom, reason));
        });
        let unfounded =
            || defined.into_iter().find(|&atom| worded.complete && !model.holds(store, atom));
        let breach = breach.or_else(|| {
            unfounded().map(|atom| {
                (
                    atom,
                    "the set has it, and the program does not derive it from the set's parameters",
                )
            })
        });
        let printer = Printer::lettered(&self.text.dialect, Detail::Whole);
        worded.parameters.clear();
        worded.satisfied = (breach.is_some() || worded.complete).then_some(breach.is_none());
        worded.breach = breach.map(|(atom, reason)| Breach {
            atom: printer.brief(store, atom),
            reason: reason.to_owned(),
        });
        worded.stop = if worded.satisfied.is_some() { Stop::Exhausted } else { worded.stop };
        Ok(worded)
    }

    pub(crate) fn trouble(&self, trouble: Trouble) -> Failure {
        let (store, loaded) = (&self.store, &self.text);
        let mut printer = Printer::lettered(&loaded.dialect, Detail::Brief);
        printer.names.extend((26..52).map(|i| (Var(i), "_".to_owned())));
        let text = |term| printer.brief(store, term);
        let (message, clause) = match trouble {
            Trouble::Limit(limit) => return stop(limit).into(),
            Trouble::Unsupported(clause, goal)
                if loaded.context().meaning_of(store, goal) == Meaning::Lacking =>
            {
                (
                    exception::refused(
                        store,
                        loaded,
                        Abort::Lacking(store.functor(goal).unwrap_or(s_res_term::sym::NIL)),
                    ),
                    clause,
                )
            }
            Trouble::Unsupported(clause, goal) => {
                let what = if goal == Term::atom(s_res_term::sym::CUT) {
                    "a cut".to_owned()
                } else {
                    text(goal)
                };
                (
                    Message::error(format!(
                        "{what} has no meaning in a model: it depends on the order of a search"
                    ))
                    .hint("use negation, or run the goal with `derive`"),
                    clause,
                )
            }
            Trouble::Ambiguous(clause, goal) => {
                let text = format!(
                    "{} has no meaning in a model: it keeps the first of its condition's solutions",
                    text(goal)
                );
                (
                    Message::error(text)
                        .hint("use `*->` to keep them all, or run the goal with `derive`"),
                    clause,
                )
            }
            Trouble::Undecided(clause, goal) => {
                let hint = "add a positive literal that gives its variables their values";
                (
                    Message::error(format!(
                        "{} cannot be decided: nothing binds its variables",
                        text(goal)
                    ))
                    .hint(hint),
                    clause,
                )
            }
            Trouble::Error(clause, ball) => {
                (exception::uncaught(store, &loaded.dialect, ball), clause)
            }
            Trouble::TooComplex(clause) => (
                Message::error("this has too many branches, or negations nested too deep")
                    .hint("name its parts as predicates"),
                clause,
            ),
            Trouble::NotStratified => (
                Message::error("--stages needs a stratified program")
                    .hint("`components` shows the cycle through negation"),
                None,
            ),
            Trouble::NotAllowable(atom, id) => {
                let clause = loaded.program.clause(id);
                let head = Printer::naming(&loaded.dialect, Detail::Brief, store, &clause.names)
                    .brief(store, clause.head);
                let hint = "parameters must lie outside the heads; make it a fact of the program, or remove it";
                (
                    Message::error(format!(
                        "the parameters are not allowable: {} meets the head {head}",
                        text(atom)
                    ))
                    .hint(hint),
                    Some(id),
                )
            }
        };
        message.at(clause.map(|clause| loaded.place_of(clause))).into()
    }
}

/// Writes atoms from their rows, without storing each as a term first.
struct RowWriter<'a> {
    printer: Printer<'a>,
    /// `name(`, for the symbols that are written that way.
    openings: Map<Symbol, Option<String>>,
    /// The texts of the first ground columns, which most rows repeat.
    columns: Map<Term, String>,
    line: String,
}

impl RowWriter<'_> {
    fn write(&mut self, store: &mut Store, row: &Row, list: &mut Lines) {
        let (printer, symbol) = (&self.printer, row.symbol.filter(|_| !row.columns.is_empty()));
        let opening = |symbol| {
            printer
                .dialect
                .is_plain_functor(store, symbol)
                .then(|| printer.whole(store, Term::atom(symbol)) + "(")
        };
        match symbol.and_then(|symbol| {
            self.openings.entry(symbol).or_insert_with(|| opening(symbol)).as_ref()
        }) {
            Some(opening) => {
                self.line.clone_from(opening);
                for (i, &column) in row.columns.iter().enumerate() {
                    if let Some(text) = self.columns.get(&column) {
                        printer.spend(text.len());
                        self.line.push_str(text);
                    } else {
                        let text = printer.operand(store, column);
                        self.line.push_str(&text);
                        if self.columns.len() < 1 << 14 && store.is_ground(column) {
                            self.columns.insert(column, text);
                        }
                    }
                    self.line.push(if i + 1 < row.columns.len() { ',' } else { ')' });
                }
            }
            None => {
                let atom = row
                    .symbol
                    .map_or_else(|| row.columns[0], |symbol| store.compound(symbol, row.columns));
                self.line = printer.whole(store, atom);
            }
        }
        if printer.has_room() {
            list.push(&self.line);
        }
    }
}
