//! Clauses as flat rules: one for each way through the disjunctions of a body.

use s_res_builtin::calls::{inner_goals, is_call};
use s_res_builtin::{Builtin, Construct, Context, Control, Meaning, Otherwise};
use s_res_term::{ClauseId, Set, Store, Term, Var, sym};

use crate::Trouble;

/// The most literals that the rules of one clause may have in all.
const MAX_LITERALS: usize = 2_000_000;

#[derive(Clone, Debug)]
pub enum Literal {
    Atom(Term),
    /// A variable, or a call of one: the rule is made again for each value.
    Meta(Term),
    /// A goal that must have no solution, once the variables that it shares with its rule are bound.
    Not {
        goal: Term,
        shared: Vec<Var>,
    },
    Builtin(Builtin, Term),
    Library(Term),
    /// The condition of an if-then-else commits to one solution, which is harmless only if it is ground.
    Ground(Term),
}

/// Invariant: its variables are `0..width`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Term,
    pub body: Vec<Literal>,
    pub width: u32,
    /// `None` for a goal.
    pub clause: Option<ClauseId>,
}

impl Literal {
    pub fn term(&self, store: &mut Store) -> Term {
        match *self {
            Self::Atom(term) | Self::Meta(term) | Self::Builtin(_, term) | Self::Library(term) => {
                term
            }
            Self::Not { goal, .. } => store.compound(sym::NOT, &[goal]),
            Self::Ground(term) => store.apply("ground", &[term]),
        }
    }
}

impl Rule {
    /// `head :- body`, as one term.
    pub fn term(&self, store: &mut Store) -> Term {
        let body: Vec<_> = self.body.iter().map(|literal| literal.term(store)).collect();
        let body = store.chain(sym::AND, &body).unwrap_or(Term::TRUE);
        store.compound(sym::NECK, &[self.head, body])
    }

    /// What is left once these literals are solved, so that an interpreter that reads its own
    /// clause comes back to the same rule. A negation must keep the literals that it shares with.
    pub fn without(&self, solved: &[usize]) -> Self {
        let negates = self.body.iter().any(|literal| matches!(literal, Literal::Not { .. }));
        let left = self.body.iter().enumerate().filter(|(i, _)| negates || !solved.contains(i));
        Self { body: left.map(|(_, literal)| literal.clone()).collect(), ..*self }
    }

    /// The rules for the term `head :- body`.
    pub fn all_of(
        store: &mut Store,
        context: Context,
        rule: Term,
        clause: Option<ClauseId>,
    ) -> Result<Vec<Self>, Trouble> {
        let (rule, variables) = store.canonical(rule);
        let (head, width) = (store.args(rule)[0], variables.len() as u32);
        let (mut open, mut rules, mut total) =
            (vec![(vec![store.args(rule)[1]], Vec::new())], Vec::new(), 0);
        'branch: while let Some((mut goals, mut body)) = open.pop() {
            while let Some(goal) = goals.pop() {
                total += 1;
                let mut fork = |goals: &[Term], body: &[Literal], more: &[Term]| {
                    total += goals.len() + body.len();
                    open.push(([goals, more].concat(), body.to_vec()));
                };
                let unsupported = Trouble::Unsupported(clause, goal);
                let construct = match context.meaning_of(store, goal) {
                    Meaning::Control(control) => control.of_stored(store, goal),
                    Meaning::Builtin(Builtin::Fail) => continue 'branch,
                    meaning => {
                        body.extend(leaf(store, context, meaning, goal).ok_or(unsupported)?);
                        continue;
                    }
                };
                match construct {
                    Construct::And(first, second) => goals.extend([second, first]),
                    Construct::Or(first, second) => {
                        fork(&goals, &body, &[second]);
                        goals.push(first);
                    }
                    Construct::If { condition, soft, then: Some(then), otherwise } => {
                        body.extend((!soft).then_some(Literal::Ground(condition)));
                        if let Otherwise::Prove(other) = otherwise {
                            fork(&goals, &body, &[other, store.compound(sym::NOT, &[condition])]);
                        }
                        goals.extend([then, condition]);
                    }
                    Construct::Not(goal) => body.push(Literal::Not { goal, shared: Vec::new() }),
                    Construct::Forall(condition, action) => {
                        let refuted = store.compound(sym::NOT, &[action]);
                        body.push(Literal::Not {
                            goal: store.compound(sym::AND, &[condition, refuted]),
                            shared: Vec::new(),
                        });
                    }
                    Construct::Filter => body.push(match store.args_of(goal, sym::UNLESS) {
                        Some([goal]) => Literal::Not { goal, shared: Vec::new() },
                        None => Literal::Library(goal),
                    }),
                    Construct::Call
                        if store
                            .functor(goal)
                            .is_some_and(|symbol| is_call(store, context, symbol)) =>
                    {
                        match inner_goals(store, context, goal, &mut 0) {
                            (_, true) => body.push(Literal::Meta(goal)),
                            (called, _) => {
                                goals.push(called.first().copied().unwrap_or(store.args(goal)[0]))
                            }
                        }
                    }
                    _ => return Err(unsupported),
                }
                if total > MAX_LITERALS {
                    return Err(Trouble::TooComplex(clause));
                }
            }
            rules.push(Self { head, body, width, clause }.with_shared_variables(store));
        }
        Ok(rules)
    }

    /// A variable that only negations have is local to each: `\+ edge(X, _)`.
    fn with_shared_variables(mut self, store: &mut Store) -> Self {
        if self.body.iter().any(|literal| matches!(literal, Literal::Not { .. })) {
            let others = self.body.iter().filter(|literal| !matches!(literal, Literal::Not { .. }));
            let outside: Vec<_> =
                others.map(|literal| literal.term(store)).chain([self.head]).collect();
            let outside: Set<_> = store.variables(&outside).into_iter().collect();
            for literal in &mut self.body {
                if let Literal::Not { goal, shared } = literal {
                    *shared = store
                        .variables(&[*goal])
                        .into_iter()
                        .filter(|var| outside.contains(var))
                        .collect();
                }
            }
        }
        self
    }
}

/// `template` holds the literals of a goal, as a list or a conjunction. Renames apart the variables
/// that only its negations have, which would otherwise count as shared with the template.
pub fn keeping_negations_local(store: &mut Store, context: Context, template: Term) -> Term {
    let negates = |term| {
        matches!(context.meaning_of(store, term), Meaning::Control(Control::Not | Control::Forall))
            || store.functor(term) == Some(sym::UNLESS)
    };
    let outside: Set<_> = store
        .post_order(&[template], |term| !negates(term))
        .into_iter()
        .filter_map(Term::as_var)
        .collect();
    let width = store.width(template);
    store.map_variables(template, |var| {
        Term::var(if outside.contains(&var) { var } else { Var(var.0 + width) })
    })
}

/// The literal, if any, for a goal that is no control construct; `None` if it has no bottom-up meaning.
fn leaf(
    store: &mut Store,
    context: Context,
    meaning: Meaning,
    goal: Term,
) -> Option<Option<Literal>> {
    Some(Some(match meaning {
        Meaning::Builtin(Builtin::True) => return Some(None),
        Meaning::Builtin(builtin) => Literal::Builtin(builtin, goal),
        Meaning::Defined if goal.as_var().is_some() => Literal::Meta(goal),
        Meaning::Defined => Literal::Atom(goal),
        Meaning::Library
            if inner_goals(store, context, goal, &mut store.width(goal)) == (Vec::new(), false) =>
        {
            Literal::Library(goal)
        }
        _ => return None,
    }))
}
