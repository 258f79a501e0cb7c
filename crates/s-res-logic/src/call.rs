//! Calls as the analysis tells them apart, and what it knows of each.

use s_res_builtin::{Context, Namespace, Positions};
use s_res_term::{Store, Symbol, Term, Var, sym};

use crate::hazards::Hazards;

/// A larger argument of a library call is taken as unknown.
const MAX_CLOSURE: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Call {
    /// `ground` is the arguments known to be.
    Program { predicate: Symbol, ground: Positions },
    /// The atom keeps its closures, in which `'$ground'` stands for any ground term.
    Library { atom: Term, ground: Positions },
    /// A goal that is only known when it runs.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub struct Summary {
    pub hazards: Hazards,
    /// The arguments that are ground in every answer; `None` if there is no answer.
    pub grounds: Option<Positions>,
}

impl Summary {
    pub const UNKNOWN: Self = Self { hazards: Hazards::ALL, grounds: Some(0) };

    pub fn join(self, other: Self) -> Self {
        let grounds = [self.grounds, other.grounds].into_iter().flatten().reduce(|a, b| a & b);
        Self { hazards: self.hazards | other.hazards, grounds }
    }
}

/// Where an analysis gets what it needs, and leaves what it finds.
pub trait Knowledge {
    fn summary(&mut self, call: Call) -> Summary;
    /// Whether the goal may change the state of its run.
    fn is_changing(&self) -> bool;
    fn note(&mut self, store: &Store, literal: Term, hazards: Hazards);
}

impl Call {
    /// `limit` is the size of the largest closure that it may keep.
    pub fn library(
        store: &mut Store,
        atom: Term,
        ground: Positions,
        is_ground: impl Fn(Var) -> bool,
        limit: usize,
    ) -> Self {
        let mut fresh = store.width(atom);
        let abstracted = |arg: Term| {
            let is_closure =
                store.functor(arg).is_some_and(|it| !matches!(it, sym::CONS | sym::GROUND));
            if is_closure && store.is_within(arg, limit.min(MAX_CLOSURE)) {
                let known =
                    |var| if is_ground(var) { Term::atom(sym::GROUND) } else { Term::var(var) };
                return (Some(known), arg);
            }
            fresh += 1;
            (None, Term::var(Var(fresh - 1)))
        };
        let args: Vec<_> = store.args(atom).iter().copied().map(abstracted).collect();
        let close =
            |(known, arg): (Option<_>, _)| known.map_or(arg, |it| store.map_variables(arg, it));
        let args: Vec<_> = args.into_iter().map(close).collect();
        let atom = store.functor(atom).map_or(atom, |symbol| store.compound(symbol, &args));
        Self::Library { atom: store.canonical(atom).0, ground }
    }
}

/// What `library/modes.pl` says of a call, if it is in one of the modes there.
pub fn declared(
    store: &mut Store,
    context: Context,
    predicate: Symbol,
    ground: Positions,
) -> Option<Summary> {
    let facts = context.library_clauses(store.symbol("$logical", 1));
    let modes = facts.iter().map(|&id| store.args(context.clause(id, Namespace::Library).head)[0]);
    let marked = |mode: Term, mark: &str| {
        let is_marked = |arg: &Term| store.functor(*arg).is_some_and(|it| store.name(it) == mark);
        (0..)
            .zip(store.args(mode))
            .filter(|(_, arg)| is_marked(arg))
            .map(|(i, _)| 1 << i)
            .sum::<Positions>()
    };
    let mut own = modes.filter(|&mode| store.functor(mode) == Some(predicate));
    let mode = own.find(|&mode| marked(mode, "+") & !ground == 0)?;
    Some(Summary { hazards: Hazards::RAISES, grounds: Some(ground | marked(mode, "-")) })
}
