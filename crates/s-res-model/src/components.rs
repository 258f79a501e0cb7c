//! The finest components of a program (Theorem 3.18). Clauses belong together if their heads
//! unify, or if they depend on each other by literals that unify with heads.

use s_res_body::{Form, Otherwise, inner_goals, lower_stored};
use s_res_builtin::{Aggregate, Context, Meaning, Namespace};
use s_res_term::{
    Budget, ClauseId, Index, Map, OrderedSet, Set, Stop, Store, Term, Var, graph, sym, unifiable,
};

#[derive(Default, Debug)]
pub struct Component {
    pub clauses: Vec<ClauseId>,
    pub stratum: usize,
    /// The positions of the components that it needs, each with whether through a negation.
    pub uses: Vec<(usize, bool)>,
    /// Its literals that may stand for atoms outside its heads, up to renaming.
    pub parameters: Vec<Term>,
    pub is_recursive: bool,
    /// It needs its own heads through a negation.
    pub negates_itself: bool,
}

pub struct Components {
    /// Each after those that it uses, and otherwise in the order of their clauses.
    pub all: Vec<Component>,
    /// A cycle through negation: each clause needs the next, the first of them negatively.
    pub cycle: Option<Vec<ClauseId>>,
}

/// The atoms that `body` needs, each with whether it needs all of them to be known first.
pub(crate) fn dependencies(
    store: &mut Store,
    context: Context,
    body: &[Term],
    mut fresh: u32,
) -> Vec<(Term, bool)> {
    let (mut stack, mut seen, mut found): (Vec<_>, Set<_>, _) =
        (body.iter().rev().map(|&l| (l, false)).collect(), Set::default(), Vec::new());
    while let Some((literal, negative)) = stack.pop() {
        let positive = |term| (term, negative);
        match lower_stored(store, context, (literal, Namespace::Program), &mut fresh) {
            _ if !seen.insert((literal, negative)) => {}
            Form::Atom => found.push((store.canonical(literal).0, negative)),
            Form::And(a, b) | Form::Or(a, b) => stack.extend([b, a].map(positive)),
            Form::If { condition, then, otherwise, .. } => {
                stack.extend([otherwise.goal(), then].into_iter().flatten().map(positive));
                stack.push((condition, negative || !matches!(otherwise, Otherwise::Fail)));
            }
            form => {
                let negative = negative
                    || !matches!(form, Form::Call(_) | Form::Uncallable(_) | Form::Catch { .. });
                let (goals, open) = inner_goals(store, context, literal, &mut fresh);
                stack.extend(
                    goals
                        .into_iter()
                        .chain(open.then_some(Term::var(Var(0))))
                        .map(|goal| (goal, negative)),
                );
            }
        }
    }
    found
}

/// Heads up to renaming, and which of them a term unifies with.
pub(crate) struct Heads {
    pub terms: OrderedSet<Term>,
    index: Index,
}

impl Heads {
    pub fn new(terms: OrderedSet<Term>) -> Self {
        Self { index: Index::of_all(terms.iter().copied().collect()), terms }
    }

    pub fn meeting(
        &mut self,
        store: &mut Store,
        term: Term,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Stop> {
        let candidates: Vec<_> =
            self.index.candidates(store, term).iter().map(|&i| i as usize).collect();
        budget.spend(1 + candidates.len() as u64 / 4, || store.bytes())?;
        Ok(candidates.into_iter().filter(|&i| unifiable(store, term, self.terms[i])).collect())
    }
}

/// Whether a variable literal could stand for a negation: the program has one as data.
pub(crate) fn has_negation_as_data(store: &Store, context: Context, more: &[Term]) -> bool {
    let literals = context
        .program
        .active()
        .flat_map(|(_, clause)| clause.body.iter().chain([&clause.head]))
        .chain(more);
    let goals = store.post_order(&literals.copied().collect::<Vec<_>>(), |term| {
        is_construct(store, context, term)
    });
    let data: Vec<_> = goals
        .iter()
        .filter(|&&goal| !is_construct(store, context, goal))
        .flat_map(|&goal| store.args(goal))
        .copied()
        .collect();
    let negates = |symbol| {
        matches!(symbol, sym::IF | sym::SOFT_IF)
            || matches!(store.name(symbol), "not" | "\\+" | "tnot" | "forall")
            || Aggregate::is_name(store.name(symbol))
    };
    store
        .post_order(&data, |_| true)
        .into_iter()
        .filter_map(|term| store.functor(term))
        .any(negates)
}

fn is_construct(store: &Store, context: Context, term: Term) -> bool {
    matches!(context.meaning_of(store, term), Meaning::Control(control) if control != s_res_builtin::Control::Call)
}

/// The components of the given clauses. `parameters` are atoms that variable literals may get their goals from.
pub fn components(
    store: &mut Store,
    context: Context,
    clauses: &[ClauseId],
    parameters: &[Term],
    budget: &mut Budget,
) -> Result<Components, Stop> {
    let (mut heads, mut literals, mut needs, mut head_of) =
        (OrderedSet::default(), OrderedSet::default(), Vec::new(), Vec::new());
    let mut hidden_negation = None;
    for (i, clause) in clauses.iter().map(|&id| context.program.clause(id)).enumerate() {
        head_of.push(heads.insert_full(store.canonical(clause.head).0).0);
        for (literal, negative) in dependencies(store, context, &clause.body, clause.width()) {
            let hides = literal.as_var().is_some()
                && *hidden_negation
                    .get_or_insert_with(|| has_negation_as_data(store, context, parameters));
            needs.push((i, literals.insert_full(literal).0, negative || hides));
        }
    }
    // The nodes are the heads and then the literals; a clause is where its head is.
    let (mut heads, mut edges) = (Heads::new(heads), Vec::new());
    let (count, mut met) = (heads.terms.len(), Vec::new());
    for head in 0..count {
        if !store.is_ground(heads.terms[head]) {
            edges.extend(
                heads
                    .meeting(store, heads.terms[head], budget)?
                    .into_iter()
                    .flat_map(|other| [(head, other), (other, head)]),
            );
        }
    }
    for (i, &literal) in literals.iter().enumerate() {
        met.push(heads.meeting(store, literal, budget)?);
        edges.extend(met[i].iter().map(|&head| (count + i, head)));
    }
    edges.extend(needs.iter().map(|&(clause, literal, _)| (head_of[clause], count + literal)));
    let strong = graph::components(count + literals.len(), edges.iter().copied());
    let node = graph::membership(count + literals.len(), &strong);

    let mut found = Map::<usize, Component>::default();
    clauses
        .iter()
        .zip(&head_of)
        .for_each(|(&id, &head)| found.entry(node[head]).or_default().clauses.push(id));
    let mut offender = None;
    for &(clause, literal, negative) in &needs {
        let own = node[head_of[clause]];
        let component = found.entry(own).or_default();
        let (inside, outside): (Vec<_>, Vec<_>) =
            met[literal].iter().partition(|&&head| node[head] == own);
        component.uses.extend(outside.into_iter().map(|&head: &usize| (node[head], negative)));
        component.is_recursive |= !inside.is_empty();
        component.negates_itself |= negative && !inside.is_empty();
        if !inside
            .iter()
            .any(|&&head| s_res_term::subsumes(store, heads.terms[head], literals[literal]))
        {
            component.parameters.push(literals[literal]);
        }
        offender =
            offender.or((negative && !inside.is_empty()).then_some((clause, count + literal)));
        budget.spend(1 + met[literal].len() as u64 / 16, || store.bytes())?;
    }
    let cycle = offender.map(|(clause, literal)| {
        let path = shortest_path(&edges, literal, head_of[clause]);
        let through = |pair: &[usize]| {
            needs
                .iter()
                .find(|&&(c, l, _)| head_of[c] == pair[0] && count + l == pair[1])
                .map(|need| clauses[need.0])
        };
        std::iter::once(clauses[clause])
            .chain(path.windows(2).take(200).filter_map(through))
            .collect()
    });
    Ok(Components { all: in_order(found), cycle })
}

fn shortest_path(edges: &[(usize, usize)], from: usize, to: usize) -> Vec<usize> {
    let mut successors = Map::<usize, Vec<usize>>::default();
    edges.iter().for_each(|&(a, b)| successors.entry(a).or_default().push(b));
    let (mut before, mut queue) =
        (Map::from_iter([(from, None)]), std::collections::VecDeque::from([from]));
    while let Some(node) = queue.pop_front() {
        for &next in successors.get(&node).into_iter().flatten() {
            before.entry(next).or_insert_with(|| Some(node).inspect(|_| queue.push_back(next)));
        }
    }
    let mut path: Vec<_> = std::iter::successors(Some(to), |node| *before.get(node)?).collect();
    path.reverse();
    path
}

/// Numbers the components and gives them their strata.
fn in_order(mut found: Map<usize, Component>) -> Vec<Component> {
    let first_clause: Map<_, _> =
        found.iter().map(|(&key, component)| (key, component.clauses[0])).collect();
    let mut stack: Vec<_> = found.keys().map(|&key| (key, false)).collect();
    stack.sort_by_key(|(key, _)| std::cmp::Reverse(first_clause[key]));
    let (mut all, mut position) = (Vec::<Component>::new(), Map::<usize, usize>::default());
    while let Some((key, is_ready)) = stack.pop() {
        let Some(component) = found.get_mut(&key) else { continue };
        if !is_ready {
            component.uses.sort_by_key(|&(used, negative)| (first_clause[&used], !negative));
            component.uses.dedup_by_key(|(used, _)| *used);
            stack.push((key, true));
            stack.extend(component.uses.iter().rev().map(|&(used, _)| (used, false)));
        } else if let Some(mut component) = found.remove(&key) {
            component.uses.iter_mut().for_each(|(used, _)| *used = position[used]);
            component.stratum = component
                .uses
                .iter()
                .map(|&(used, negative)| all[used].stratum + usize::from(negative))
                .max()
                .unwrap_or(0);
            component.parameters =
                component.parameters.into_iter().collect::<OrderedSet<_>>().into_iter().collect();
            position.insert(key, all.len());
            all.push(component);
        }
    }
    all
}
