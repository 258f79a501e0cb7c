//! `trace`: runs Prolog's search, and words its SLD tree.

use std::ops::ControlFlow;

use s_res_builtin::{Abort, Meaning, Namespace};
use s_res_report as report;
use s_res_report::{
    Bindings, Body, Failure, Message, Report, Severity, Trace, TraceEnd, TraceNode, TraceStep,
};
use s_res_solver::Halt;
use s_res_term::{Budget, ClauseId, Goal, Store, Term, Var};
use s_res_trace::{By, End, Extent, Leaf, Name, Node, Snapshot, Tree};

use crate::derive::DeriveOptions;
use crate::exception;
use crate::loaded::Loaded;
use crate::printer::{Detail, Printer};
use crate::session::Session;
use crate::stop::stop;

const DEPTH: usize = 200;

#[derive(Clone, Copy, Debug)]
pub struct TraceOptions {
    /// Without one, a loop is shown for a few rounds.
    pub depth: Option<usize>,
    pub answers: usize,
    pub max_nodes: usize,
    pub detail: Detail,
    /// Adds the first answer of structural resolution.
    pub beside: bool,
}

impl Default for TraceOptions {
    fn default() -> Self {
        Self { depth: None, answers: 10, max_nodes: 1_000, detail: Detail::Whole, beside: false }
    }
}

impl TraceOptions {
    pub fn full() -> Self {
        Self { max_nodes: 100_000, ..Self::default() }
    }
}

impl Session {
    pub fn trace(
        &mut self,
        text: &str,
        options: &TraceOptions,
        budget: &mut Budget,
    ) -> Result<Report, Failure> {
        let (goal, mut spare) = (self.goal(text)?, budget.clone());
        let extent = Extent {
            depth: options.depth.unwrap_or(DEPTH),
            answers: options.answers,
            nodes: options.max_nodes,
            folds_loops: options.depth.is_none(),
        };
        let tree = s_res_trace::trace(&mut self.store, self.text.context(), &goal, extent, budget);
        let printer = Printer::new(&self.text.dialect, options.detail);
        let mut trace = Wording {
            store: &mut self.store,
            loaded: &self.text,
            goal: &goal,
            printer,
            tree: &tree,
        }
        .trace()?;
        if options.beside {
            let (warnings, detail) = (
                self.take_warnings(),
                if options.detail == Detail::Whole { Detail::Whole } else { Detail::Brief },
            );
            let first = DeriveOptions { answers: Some(1), detail, ..DeriveOptions::default() };
            if let Body::Derive(derive) =
                self.derive(text, &first, &mut spare, &mut |_| ControlFlow::Continue(()))?.body
            {
                trace.derivation = Some(Box::new(derive));
            }
            self.warnings = warnings;
        }
        Ok(Body::Trace(trace).into())
    }
}

struct Wording<'a> {
    store: &'a mut Store,
    loaded: &'a Loaded,
    goal: &'a Goal,
    printer: Printer<'a>,
    tree: &'a Tree,
}

impl Wording<'_> {
    fn trace(&mut self) -> Result<Trace, Failure> {
        let tree = self.tree;
        let answers: Vec<_> = tree.answers.iter().map(|values| self.answer(values)).collect();
        let mut nodes = Vec::new();
        for node in &tree.nodes {
            nodes.push(self.node(nodes.len(), node, &answers));
            self.printer.check()?;
        }
        let (end, stop, error) = match tree.end {
            End::Exhausted => (TraceEnd::Exhausted, None, None),
            End::Answers => (TraceEnd::Answers, None, None),
            End::Depth => (TraceEnd::Depth, None, None),
            End::Loop => (TraceEnd::Loop, None, None),
            End::Infinite => (TraceEnd::Infinite, None, None),
            End::Size => (TraceEnd::Size, None, None),
            End::Halted(Halt::Limit(limit), _) => (TraceEnd::Limit, Some(stop(limit)), None),
            End::Halted(halt, clause) => (TraceEnd::Error, None, Some(self.error(halt, clause))),
        };
        let whole = self.goal.conjunction(self.store);
        let goal =
            Printer::naming(&self.loaded.dialect, Detail::Whole, self.store, &self.goal.names)
                .whole(self.store, whole);
        let complete = end == TraceEnd::Exhausted
            && nodes.iter().all(|node| node.outcome != Some(report::Leaf::Open));
        Ok(Trace {
            goal,
            nodes,
            answers,
            complete,
            end,
            stop,
            error,
            notes: self.notes(),
            derivation: None,
        })
    }

    fn error(&mut self, halt: Halt, clause: Option<ClauseId>) -> Message {
        let loaded = self.loaded;
        let error = match halt {
            Halt::Error(ball) => exception::uncaught(self.store, &loaded.dialect, ball),
            Halt::Refused(abort) => exception::refused(self.store, loaded, abort),
            Halt::Lacking(symbol) => {
                let is_predicate = loaded.context().meaning(self.store, symbol, Namespace::Program)
                    == Meaning::Lacking;
                exception::refused(
                    self.store,
                    loaded,
                    if is_predicate { Abort::Lacking(symbol) } else { Abort::Function(symbol) },
                )
            }
            _ => Message::error(
                "a trace cannot follow the library here: it has no tables or coinduction, puts off no \
                 cleanup, and catches no term with constraints",
            )
            .hint("`derive` does"),
        };
        error.at(clause.map(|clause| loaded.place_of(clause)))
    }

    fn notes(&self) -> Vec<Message> {
        let note = |&symbol| {
            let name = self.loaded.dialect.indicator(self.store, symbol);
            let text = match self.loaded.program.tabled.contains(&symbol) {
                true => format!("{name} is tabled, and this is the search without its table"),
                false => {
                    format!("{name} is coinductive, and this is the search that closes no cycles")
                }
            };
            Message::new(Severity::Note, text)
        };
        self.tree.special.iter().take(2).map(note).collect()
    }

    /// A clause's variable has the depth of its use for an index, as in the textbooks.
    fn name(&self, name: Name) -> String {
        let invented = |stem: String| self.loaded.dialect.invented_name(&stem);
        let is_taken = |name: &str| self.goal.names.iter().any(|&own| self.store.name(own) == name);
        match name {
            Name::Goal(var) => match self.store.name(self.goal.names[var.index()]) {
                "_" => invented(format!("G{}", var.0)),
                own => own.to_owned(),
            },
            Name::Clause(stem, depth) => {
                let stem = self.store.name(stem);
                let gap =
                    if stem.ends_with(|c: char| c.is_ascii_digit() || c == '_') { "_" } else { "" };
                let mut name = format!("{stem}{gap}{depth}");
                while is_taken(&name) {
                    name.push('_');
                }
                name
            }
            Name::Other(slot) => invented(format!("G{slot}")),
            Name::Cycle(number) => invented(format!("S{number}")),
        }
    }

    /// Makes the printer know the variables of a snapshot, and gives its equations.
    fn learn(&mut self, snapshot: &Snapshot) -> Bindings {
        self.printer.names = (0..)
            .map(Var)
            .zip(&snapshot.names)
            .map(|(var, &name)| (var, self.name(name)))
            .collect();
        self.printer.bindings(self.store, snapshot.equations.iter().copied())
    }

    fn answer(&mut self, values: &Snapshot) -> report::TraceAnswer {
        let (equations, width) = (self.learn(values), self.goal.names.len());
        let mut bindings = Bindings::new();
        for (&name, &value) in self.goal.names.iter().zip(&values.terms) {
            let write = if self.printer.detail == Detail::Whole {
                Printer::value
            } else {
                Printer::operand
            };
            let (name, value) = (self.store.name(name), write(&self.printer, self.store, value));
            bindings.extend((name != "_" && name != value).then(|| (name.to_owned(), value)));
        }
        bindings.extend(equations);
        let goal = self.goal.conjunction(self.store);
        let goal = self.store.map_variables(goal, |var| values.terms[var.index()]);
        let constraints =
            values.terms[width..].iter().map(|&goal| self.printer.term(self.store, goal)).collect();
        report::TraceAnswer { goal: self.printer.term(self.store, goal), bindings, constraints }
    }

    fn node(&mut self, id: usize, node: &Node, answers: &[report::TraceAnswer]) -> TraceNode {
        let equations = self.learn(&node.snapshot);
        let text = |term: Term| self.printer.operand(self.store, term);
        let goals = node
            .goals()
            .iter()
            .copied()
            .map(text)
            .chain(node.is_abridged.then(|| "…".to_owned()))
            .collect();
        let (by, clause) = match node.by {
            By::Goal => (TraceStep::Goal, None),
            By::Clause(clause) => (TraceStep::Clause, Some(clause)),
            By::Builtin => (TraceStep::Builtin, None),
            By::Branch => (TraceStep::Branch, None),
            By::Cut => (TraceStep::Cut, None),
            By::Inner => (TraceStep::Inner, None),
        };
        let (outcome, reason) = node.leaf.map(|leaf| self.fate(node, leaf)).unzip();
        let is_tried = !matches!(node.leaf, Some(Leaf::Pruned(_) | Leaf::Unreached));
        TraceNode {
            id,
            parent: node.parent,
            goals,
            by,
            clause,
            line: clause.map(|clause| self.loaded.line_of(clause)),
            resolvent: node.resolvent().map(|(name, term)| (self.name(name), text(term))).collect(),
            outcome,
            answer: if let Some(Leaf::Answer(number)) = node.leaf {
                answers.get(number).cloned()
            } else {
                None
            },
            reason: reason.filter(|reason| !reason.is_empty()),
            target: if let Some(Leaf::Pruned(cut)) = node.leaf { Some(cut) } else { node.repeats },
            backtracked: is_tried && node.parent.is_some_and(|parent| parent + 1 != id),
            equations,
        }
    }

    fn fate(&self, node: &Node, leaf: Leaf) -> (report::Leaf, String) {
        use report::Leaf::{Answer, Failed, Open, Pruned};
        let (outcome, reason) = match leaf {
            Leaf::Answer(_) => (Answer, ""),
            Leaf::NoClause => (Failed, "no clause unifies with the first goal"),
            Leaf::False => (Failed, "the first goal is false"),
            Leaf::Refuted => (Failed, "this holds, so its negation fails"),
            Leaf::Collected => (Failed, "a solution is collected"),
            Leaf::Thrown => (Failed, "it throws an exception"),
            Leaf::Pruned(cut) => (
                Pruned,
                match self.tree.nodes.get(cut).and_then(|cut| cut.leaf) {
                    Some(Leaf::Refuted) => "one proof is enough",
                    Some(Leaf::Thrown) => "pruned by the exception",
                    _ => "pruned by the cut",
                },
            ),
            Leaf::Unreached if matches!(self.tree.end, End::Loop) => (Open, "never reached"),
            Leaf::Unreached => (Open, "not reached"),
            _ if node.repeats.is_some() && self.tree.end == End::Loop => (Open, "runs on for ever"),
            Leaf::Hidden { answers, is_searched } => {
                let way = if node.repeats.is_some() {
                    "repeats itself"
                } else {
                    "goes on below the depth"
                };
                let found = match (answers, is_searched) {
                    (0, true) => ", and fails".to_owned(),
                    (0, false) => String::new(),
                    (1, _) => ", with 1 answer".to_owned(),
                    _ => format!(", with {answers} answers"),
                };
                return (Open, format!("{way}{found}"));
            }
            Leaf::Stopped => (Open, "the trace stops here"),
        };
        (
            outcome,
            format!("{reason}{}", if node.stands_for_more { ", as are any after it" } else { "" }),
        )
    }
}
