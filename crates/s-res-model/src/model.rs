//! `F(A)`, component by component (Theorem 3.18).

use std::ops::ControlFlow;
use std::rc::Rc;

use s_res_builtin::Context;
use s_res_term::{
    Budget, Clause, ClauseId, Goal, Map, OrderedSet, Program, Span, Stop, Store, Symbol, Term, Var,
    subsumes, unifiable,
};

use crate::components::{Component, Heads, components, dependencies};
use crate::database::{Database, Premise, Window, columns};
use crate::demand::Demand;
use crate::engine::Engine;
use crate::general::Evaluator;
use crate::relation::Truth;
use crate::rule::showing;
use crate::trouble::Trouble;
use crate::well_founded;

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub parameters: &'a [Term],
    /// Only what this goal needs is computed.
    pub goal: Option<&'a Goal>,
    /// Apply the T operator this many times.
    pub stages: Option<usize>,
    /// Stop once there are more true atoms than this.
    pub max_atoms: Option<usize>,
    /// Record the order in which atoms become true.
    pub justifies: bool,
}

/// An atom of a model, without the cost of storing it as a term.
pub struct Row<'m> {
    /// `None` if the one column is the atom.
    pub symbol: Option<Symbol>,
    pub columns: &'m [Term],
    pub truth: Truth,
}

pub struct Model {
    pub(crate) database: Database,
    /// Whether nothing is missing from the model, or from the goal's instances.
    pub is_complete: bool,
    pub stop: Option<Stop>,
    /// For each stage asked for, how many rows each relation had after it.
    stages: Vec<Vec<(usize, u32)>>,
}

impl Model {
    pub(crate) fn by(
        on_demand: bool,
        store: &mut Store,
        context: Context,
        options: Options,
        budget: &mut Budget,
    ) -> Result<Self, Trouble> {
        let mut database = Database::default();
        database.stamps = options.justifies.then(Map::default);
        let mut model = Self { database, is_complete: false, stop: None, stages: Vec::new() };
        match model.fill(on_demand, store, context, options, budget) {
            Ok(is_complete) => model.is_complete = is_complete,
            Err(Trouble::Limit(stop)) => model.stop = Some(stop),
            Err(trouble) => return Err(trouble),
        }
        Ok(model)
    }

    /// The first clause whose head has an instance in common with `atom`.
    pub fn head_meeting(store: &mut Store, context: Context, atom: Term) -> Option<ClauseId> {
        context
            .program
            .candidates(store, atom)
            .into_iter()
            .find(|&id| unifiable(store, atom, context.program.clause(id).head))
    }

    fn fill(
        &mut self,
        on_demand: bool,
        store: &mut Store,
        context: Context,
        options: Options,
        budget: &mut Budget,
    ) -> Result<bool, Trouble> {
        if let Some((atom, clause)) = options
            .parameters
            .iter()
            .find_map(|&atom| Some((atom, Self::head_meeting(store, context, atom)?)))
        {
            return Err(Trouble::NotAllowable(atom, clause));
        }
        self.database.with_parameters = with_facts(store, context, options.parameters).map(Rc::new);
        let (facts, rules): (Vec<_>, Vec<_>) =
            context.program.active().partition(|(_, clause)| clause.body.is_empty());
        for atom in
            options.parameters.iter().copied().chain(facts.iter().map(|(_, clause)| clause.head))
        {
            budget.spend(1, || store.bytes() + self.database.bytes())?;
            self.database.derive(store, atom, &[]);
        }
        if let Some(goal) = options.goal.filter(|_| on_demand) {
            return saturate_on_demand(store, context, &mut self.database, goal, budget)
                .map(|()| true);
        }
        let rules: Vec<_> = rules.into_iter().map(|(id, _)| id).collect();
        let all = components(store, context, &rules, options.parameters, budget)?.all;
        let needed = needed(store, context, &all, options.goal, budget)?;
        let (mut staged, is_negated) = (Vec::new(), negated(&all));
        for (i, component) in all.iter().enumerate().filter(|&(i, _)| needed[i]) {
            if options.stages.is_some() && component.negates_itself {
                return Err(Trouble::NotStratified);
            } else if options.stages.is_some() && !is_negated[i] {
                staged.extend(&component.clauses);
            } else if let Some(is_complete) =
                self.saturate(store, context, component, options, budget)?
            {
                return Ok(is_complete);
            }
        }
        options
            .stages
            .map_or(Ok(true), |count| self.run_stages(store, context, &staged, count, budget))
    }

    /// `Some` if the work should end here: whether that is because the goal is known to hold.
    fn saturate(
        &mut self,
        store: &mut Store,
        context: Context,
        component: &Component,
        options: Options,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Trouble> {
        let head = |&id: &ClauseId| store.canonical(context.program.clause(id).head).0;
        let open_heads = component
            .negates_itself
            .then(|| Heads::new(component.clauses.iter().map(head).collect()));
        let ground_goal = options
            .goal
            .filter(|goal| goal.body.len() == 1 && goal.names.is_empty())
            .map(|goal| goal.body[0]);
        let mut engine = Engine::new(store, context, &mut self.database, budget, open_heads);

        component.clauses.iter().try_for_each(|&id| engine.add_clause(id))?;
        engine.advance();
        loop {
            engine.stage()?;
            let Engine { store, database, may_refuse, .. } = &mut engine;
            if !*may_refuse && ground_goal.is_some_and(|goal| holds(store, database, goal)) {
                return Ok(Some(true));
            } else if options.max_atoms.is_some_and(|max| database.true_atoms > max) {
                return Ok(Some(false));
            } else if !engine.advance() {
                break;
            }
        }
        well_founded::settle(store, context, &mut self.database, budget)?;
        self.database.require_closed_calls().map(|()| None)
    }

    /// As in Definition 4.26, whatever is negated counts as parameters, which come in at the first stage.
    fn run_stages(
        &mut self,
        store: &mut Store,
        context: Context,
        clauses: &[ClauseId],
        count: usize,
        budget: &mut Budget,
    ) -> Result<bool, Trouble> {
        for (i, relation) in self.database.relations.iter_mut().enumerate() {
            relation.recent = 0..0;
            self.database.grown.extend((relation.len() > 0).then_some(i));
        }
        self.stages.push(Vec::new());
        let mut engine = Engine::new(store, context, &mut self.database, budget, None);
        clauses.iter().try_for_each(|&id| engine.add_clause(id))?;
        loop {
            engine.stage()?;
            if engine.database.grown.is_empty() || self.stages.len() > count {
                return Ok(engine.database.grown.is_empty() && engine.database.open_call.is_none());
            }
            self.stages.push(
                engine
                    .database
                    .grown
                    .iter()
                    .map(|&i| (i, engine.database.relations[i].len()))
                    .collect(),
            );
            engine.advance();
        }
    }

    /// The true and undefined atoms that no true template covers, in groups: one for each stage, or just one.
    pub fn for_each(&self, store: &mut Store, mut visit: impl FnMut(&mut Store, usize, Row)) {
        let whole = [self
            .database
            .relations
            .iter()
            .enumerate()
            .map(|(i, relation)| (i, relation.len()))
            .collect()];
        let (groups, mut shown) =
            (self.stages.get(1..).unwrap_or(&whole), vec![0; self.database.relations.len()]);
        for (group, ends) in groups.iter().enumerate() {
            for &(i, end) in ends {
                let relation = &self.database.relations[i];
                // Comparing very many templates with each other would take longer than finding them did.
                let tidies = self.stages.is_empty()
                    && relation.templates.len() < 500
                    && (!relation.templates.is_empty() || self.database.universal().is_some());
                for row in std::mem::replace(&mut shown[i], end)..end {
                    let (columns, truth) = (relation.row(row), relation.truth[row as usize]);
                    if matches!(truth, Truth::True | Truth::Undefined)
                        && !(tidies && self.database.is_subsumed(store, i, columns, Some(row)))
                    {
                        visit(store, group, Row { symbol: relation.symbol, columns, truth });
                    }
                }
            }
        }
    }

    /// Whether `atom` is an instance of a true atom.
    pub fn holds(&mut self, store: &mut Store, atom: Term) -> bool {
        holds(store, &mut self.database, atom)
    }

    /// The true and the undefined instances of a goal, none an instance of a true one.
    pub fn instances(
        &mut self,
        store: &mut Store,
        context: Context,
        goal: &Goal,
        budget: &mut Budget,
    ) -> Result<Vec<(Term, Truth)>, Trouble> {
        self.drop_later_stages();
        self.database.is_partial = !self.is_complete;
        // In an incomplete model, the absence of an atom says nothing.
        let (whole, defers_all) = (goal.conjunction(store), !self.is_complete);
        let mut evaluator =
            Evaluator { defers_all, ..Evaluator::new(context, &mut self.database, budget) };
        let (mut certain, mut uncertain) = (OrderedSet::default(), OrderedSet::default());
        let template = showing(store, Term::NIL, whole);
        evaluator.query(
            store,
            template,
            whole,
            None,
            |store, instance, premises: Vec<Premise>, _| {
                if premises.is_empty() { &mut certain } else { &mut uncertain }
                    .insert(store.canonical(store.args(instance)[1]).0);
                ControlFlow::Continue(())
            },
        )?;

        let templates: Vec<_> =
            certain.iter().copied().filter(|&atom| !store.is_ground(atom)).take(500).collect();
        let undefined = uncertain
            .into_iter()
            .filter(|atom| self.is_complete && !certain.contains(atom))
            .map(|atom| (atom, Truth::Undefined));
        let all = certain.iter().map(|&atom| (atom, Truth::True)).chain(undefined);
        Ok(all
            .filter(|&(atom, _)| {
                !templates.iter().any(|&general| general != atom && subsumes(store, general, atom))
            })
            .collect())
    }

    /// One stage more than was asked for has been run, to see whether it adds anything.
    fn drop_later_stages(&mut self) {
        let ends: Map<_, _> = self.stages.iter().flatten().copied().collect();
        for (i, relation) in
            self.database.relations.iter_mut().enumerate().filter(|_| !self.stages.is_empty())
        {
            relation.truth[ends.get(&i).map_or(0, |&end| end as usize)..].fill(Truth::False);
        }
    }
}

fn with_facts(store: &mut Store, context: Context, facts: &[Term]) -> Option<Program> {
    let own = facts.first().map(|_| context.program)?;
    let (mut program, blank) = (Program::default(), store.symbol("_", 0));
    own.clauses().iter().for_each(|clause| program.push(store, clause.clone()));
    (program.tabled, program.declared) = (own.tabled.clone(), own.declared.clone());
    (program.unloaded.any, program.unloaded.predicates) =
        (own.unloaded.any, own.unloaded.predicates.clone());
    for &fact in facts {
        let (head, variables) = store.canonical(fact);
        let names = vec![blank; variables.len()].into();
        program.push(store, Clause::new(head, [].into(), names, Span::default()));
    }
    Some(program)
}

fn holds(store: &mut Store, database: &mut Database, atom: Term) -> bool {
    let relation = database.relation_of(store, store.functor(atom));
    let found = database
        .candidates(store, atom, Window::All)
        .into_iter()
        .any(|id| database.truth(id) == Truth::True && database.atom(store, id) == atom);
    found || database.is_subsumed(store, relation, &columns(store, atom), None)
}

/// For each component, whether the goal needs it.
fn needed(
    store: &mut Store,
    context: Context,
    all: &[Component],
    goal: Option<&Goal>,
    budget: &mut Budget,
) -> Result<Vec<bool>, Stop> {
    let Some(goal) = goal else { return Ok(vec![true; all.len()]) };
    let (atoms, mut needed) =
        (dependencies(store, context, &goal.body, goal.width()), vec![false; all.len()]);
    for (i, component) in all.iter().enumerate().rev() {
        budget.spend(atoms.len() as u64, || 0)?;
        needed[i] |= component.clauses.iter().any(|&id| {
            atoms.iter().any(|&(atom, _)| unifiable(store, atom, context.program.clause(id).head))
        });
        component.uses.iter().for_each(|&(used, _)| needed[used] |= needed[i]);
    }
    Ok(needed)
}

/// For each component, whether a negation needs it.
fn negated(all: &[Component]) -> Vec<bool> {
    let mut negated = vec![false; all.len()];
    for (i, component) in all.iter().enumerate().rev() {
        component.uses.iter().for_each(|&(used, negative)| negated[used] |= negative || negated[i]);
    }
    negated
}

/// Derives all that `goal` needs, and settles it.
fn saturate_on_demand(
    store: &mut Store,
    context: Context,
    database: &mut Database,
    goal: &Goal,
    budget: &mut Budget,
) -> Result<(), Trouble> {
    let (everything, goal) =
        (Heads::new([Term::var(Var(0))].into_iter().collect()), goal.conjunction(store));
    let mut engine = Engine::new(store, context, database, budget, Some(everything));
    engine.demands = Some([Demand::Goal(goal, None)].into_iter().collect());
    engine.advance();
    engine.stage()?;
    while engine.advance() {
        engine.stage()?;
    }
    well_founded::settle(store, context, database, budget)?;
    database.require_closed_calls()
}
