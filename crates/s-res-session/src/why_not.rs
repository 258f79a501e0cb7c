//! Words the failed attempt that got furthest.

use s_res_builtin::{Control, Meaning};
use s_res_derivation::{By, Proof, ProofNode, near_misses};
use s_res_report::{Diagnosis, NearMiss, WhyNot};
use s_res_solver::Solver;
use s_res_syntax::Syntax;
use s_res_term::{Bindings, Budget, Goal, Store, Term, Var, sym};

use crate::answer::{nodes, source_names};
use crate::loaded::Loaded;
use crate::negated;
use crate::printer::{Detail, Printer};
use crate::terms::describe;

/// A larger attempt is cut down to the path to its failure and the nodes beside it.
const WHOLE: usize = 40;
const PATH_ENDS: usize = 6;
const SIBLINGS: usize = 5;
const INSTANCE_STEPS: u64 = 5_000;

pub(crate) fn word(
    store: &mut Store,
    loaded: &Loaded,
    goal: &Goal,
    attempt: &Proof,
    detail: Detail,
) -> Option<WhyNot> {
    let failed = attempt.nodes.iter().position(|node| node.by == By::Failed)?;
    let mut printer = Printer::new(&loaded.dialect, detail);
    source_names(store, &mut printer, goal, attempt);
    let unfolded: s_res_term::Substitution = attempt.equations.iter().copied().collect();
    let (atom, shown) = (attempt.nodes[failed].atom, abridged(&attempt.nodes, failed));
    let atom = unfolded.apply(store, atom);
    let mut ancestors =
        std::iter::successors(attempt.nodes[failed].parent, |&node| attempt.nodes[node].parent);
    let within = ancestors.find_map(|node| {
        if let By::Clause(clause) = attempt.nodes[node].by { Some(clause) } else { None }
    });
    let attempt_nodes =
        nodes(store, loaded, &shown, shown.iter().map(|node| printer.brief(store, node.atom)));
    let literal = printer.brief(store, attempt.nodes[failed].atom);
    let is_stateful = loaded.start.usage.borrow().is_stateful;
    let may_have_changed = |it| loaded.program.dynamic.contains(&it) || !loaded.program.defines(it);
    let (reason, nearest) = match loaded.context().meaning_of(store, atom) {
        Meaning::Defined if is_stateful && store.functor(atom).is_some_and(may_have_changed) => {
            ("no clause that it had at that moment leads to a proof".to_owned(), Vec::new())
        }
        Meaning::Control(Control::Not | Control::Forall) if is_stateful => {
            ("it did not hold at that moment".to_owned(), Vec::new())
        }
        Meaning::Defined => heads(store, loaded, &mut printer, attempt, atom),
        Meaning::Control(Control::Not) => {
            let found = instance(store, loaded, &printer, store.args(atom)[0], None);
            (format!("the negated goal has a proof{found}"), Vec::new())
        }
        _ if store.functor(atom) == Some(sym::UNLESS) => {
            ("the negated query has an answer".to_owned(), Vec::new())
        }
        Meaning::Control(Control::Forall) => {
            let found =
                instance(store, loaded, &printer, store.args(atom)[0], Some(store.args(atom)[1]));
            (format!("it has a counterexample{found}"), Vec::new())
        }
        _ => (
            equation(store, &printer, atom).unwrap_or_else(|| "it does not hold".to_owned()),
            Vec::new(),
        ),
    };
    let equation = |&(var, value): &(Var, Term)| {
        format!("; {} = {}", printer.brief(store, Term::var(var)), printer.brief(store, value))
    };
    let reason =
        reason + &attempt.equations.iter().take(SIBLINGS).map(equation).collect::<String>();
    let abridged = shown.len() < attempt.nodes.len();
    let inner = negated::negated_by(store, loaded, atom)
        .filter(|_| attempt.equations.is_empty() && !is_stateful);
    let negated =
        inner.and_then(|it| negated::proof(store, loaded, it, detail)).unwrap_or_default();
    Some(WhyNot {
        attempt: attempt_nodes,
        abridged,
        literal,
        place: within.map(|clause| loaded.place_of(clause)),
        reason,
        nearest,
        diagnosis: Diagnosis { negated, ..Diagnosis::default() },
    })
}

/// Names the first solution of `goal` for which `unless` fails, if a short search finds one that binds something.
fn instance(
    store: &mut Store,
    loaded: &Loaded,
    printer: &Printer,
    goal: Term,
    unless: Option<Term>,
) -> String {
    let refuted = unless.map_or(Term::TRUE, |action| store.compound(sym::NOT, &[action]));
    let both = store.compound(sym::AND, &[goal, refuted]);
    let mut bindings = Bindings::new(store);
    let both = bindings.fresh(both);
    let mut solver = Solver::new(loaded.context(), &mut bindings, both);
    let is_solved = !loaded.program.is_rational()
        && solver.solve(&mut bindings, &mut Budget::of_steps(INSTANCE_STEPS)) == Ok(true);
    let found = is_solved.then(|| bindings.resolve(&[both.with(goal)])[0]);
    let is_news = |&found: &Term| found != goal && store.is_ground(found);
    found
        .filter(is_news)
        .map_or_else(String::new, |found| format!(", {}", printer.brief(store, found)))
}

fn equation(store: &mut Store, printer: &Printer, atom: Term) -> Option<String> {
    let [a, b] = store.args_of(atom, s_res_term::sym::EQUAL)?;
    s_res_term::mgu(store, a, b).err().map(|clash| describe(printer, store, clash))
}

fn heads(
    store: &mut Store,
    loaded: &Loaded,
    printer: &mut Printer,
    attempt: &Proof,
    atom: Term,
) -> (String, Vec<NearMiss>) {
    let offset = attempt.sources.len() as u32;
    let (misses, count) = near_misses(store, &loaded.program, atom, offset);
    let relation = store
        .relation(atom)
        .map_or_else(|| "it".to_owned(), |symbol| loaded.dialect.indicator(store, symbol));
    let reason = match misses.first() {
        None => format!("{relation} has no clauses"),
        Some(miss) if miss.clash.is_none() => {
            let why = obstacle(store, loaded, printer, attempt, atom, miss);
            format!("a head unifies with it, but {why}")
        }
        _ if count == 1 => format!("the one head of {relation} does not unify with it"),
        _ => format!("none of the {count} heads of {relation} unifies with it"),
    };
    let part = if loaded.dialect.syntax == Syntax::Sicp { "element" } else { "argument" };
    let word = |miss: s_res_derivation::NearMiss| {
        let names = loaded
            .program
            .clause(miss.clause)
            .names
            .iter()
            .map(|&name| store.name(name).to_owned());
        printer.names.extend((offset..).map(Var).zip(names));
        let clash = miss.clash.map_or_else(
            || "it unifies".to_owned(),
            |(i, clash)| format!("in {part} {}, {}", i + 1, describe(printer, store, clash)),
        );
        NearMiss {
            clause: miss.clause,
            head: printer.brief(store, miss.head),
            place: loaded.place_of(miss.clause),
            clash,
        }
    };
    (reason, misses.into_iter().map(word).collect())
}

/// Why a call has no proof by a clause whose head fits it.
fn obstacle(
    store: &mut Store,
    loaded: &Loaded,
    printer: &Printer,
    attempt: &Proof,
    atom: Term,
    miss: &s_res_derivation::NearMiss,
) -> String {
    let (program, unifier) =
        (loaded.context().program, s_res_term::mgu(store, miss.head, atom).unwrap_or_default());
    let posted = attempt.nodes.iter().filter(|node| node.by == By::Builtin).map(|node| node.atom);
    let is_broken = |&constraint: &Term| {
        let instance = unifier.apply(store, constraint);
        instance != constraint && has_failed(store, loaded, instance)
    };
    if let Some(constraint) =
        attempt.constraints.iter().copied().chain(posted.rev().take(WHOLE)).find(is_broken)
    {
        return format!("that breaks the constraint {}", printer.brief(store, constraint));
    }
    let failed = attempt.nodes.iter().position(|node| node.by == By::Failed);
    let above =
        std::iter::successors(failed, |&node| attempt.nodes[node].parent).skip(1).take(WHOLE);
    let call = store.canonical(atom).0;
    let repeats = above.into_iter().any(|node| store.canonical(attempt.nodes[node].atom).0 == call);
    let earlier = store.functor(atom).map_or(&[][..], |it| program.clauses_of(it));
    let cuts =
        |&&id: &&u32| program.clause(id).body.iter().any(|&it| s_res_body::has_cut(store, it));
    match earlier.iter().take_while(|&&id| id < miss.clause).find(cuts) {
        _ if repeats => "it loops: the call repeats one above it".to_owned(),
        Some(&id) => format!("the cut in line {} takes that clause away", loaded.line_of(id)),
        None if program.clause(miss.clause).body.is_empty() => {
            "that breaks a constraint on its variables".to_owned()
        }
        None => "it loops: that clause leads back to calls that have no answer".to_owned(),
    }
}

fn has_failed(store: &mut Store, loaded: &Loaded, goal: Term) -> bool {
    let mut bindings = Bindings::new(store);
    let goal = bindings.fresh(goal);
    let mut solver = Solver::new(loaded.context(), &mut bindings, goal);
    solver.solve(&mut bindings, &mut Budget::of_steps(INSTANCE_STEPS)) == Ok(false)
}

fn abridged(nodes: &[ProofNode], failed: usize) -> Vec<ProofNode> {
    if nodes.len() <= WHOLE {
        return nodes.to_vec();
    }
    let mut path: Vec<_> =
        std::iter::successors(Some(failed), |&node| nodes[node].parent).collect();
    path.reverse();
    if path.len() > 2 * PATH_ENDS {
        path.drain(PATH_ENDS..path.len() - PATH_ENDS);
    }
    let (mut shown, mut parent) = (Vec::new(), None);
    for step in path {
        let before = (nodes[step].parent.map_or(0, |above| above + 1)..step)
            .rev()
            .filter(|&node| nodes[node].parent == nodes[step].parent);
        let mut row: Vec<_> = std::iter::once(step).chain(before.take(SIBLINGS)).collect();
        row.reverse();
        // What a cycle or a repeat points to may be left out.
        let detached = |by| if matches!(by, By::Cycle(_) | By::Same(_)) { By::Builtin } else { by };
        shown.extend(row.into_iter().map(|node| ProofNode {
            parent,
            by: detached(nodes[node].by),
            ..nodes[node]
        }));
        parent = Some(shown.len() - 1);
    }
    shown
}
