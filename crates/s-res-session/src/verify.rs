//! `verify`: the checker's findings, and the one claim that only Tier 2 can check.

use s_res_builtin::{Context, Meaning};
use s_res_report::{Answer, Body, By, Derive, Report};
use s_res_rewriting::{Calculus, TreeId};
use s_res_term::{Budget, Goal, Store, Term};

use crate::derivation::{NAMING_EFFORT, NAMING_STEPS};
use crate::session::Session;

impl Session {
    pub fn verify(
        &mut self,
        report: &Report,
        accepts_unguarded: bool,
        budget: &mut Budget,
    ) -> Report {
        let derive = if let Body::Derive(derive) = &report.body { Some(derive) } else { None };
        // A predicate that is not there makes the proof fail by itself.
        derive
            .iter()
            .flat_map(|it| &it.coinductive)
            .for_each(|name| _ = self.make_coinductive(name));
        let goals: Vec<_> = match &report.body {
            Body::Derive(derive) => vec![&derive.goal],
            Body::Check(check) => check.results.iter().filter_map(|it| it.goal.as_ref()).collect(),
            Body::Terminates(it) => it.results.iter().filter_map(|it| it.mode.as_ref()).collect(),
            _ => Vec::new(),
        };
        // Reading a goal brings in the library that it names.
        goals.into_iter().for_each(|goal| _ = self.quiet_goal(goal));
        if let Some(derive) = derive {
            let start = &mut self.text.image.start;
            (start.seed, start.time) =
                (derive.seed.unwrap_or(0).into(), derive.time.unwrap_or(0) as f64);
            (start.lines, start.usage.get_mut().input) = (None, derive.input.clone());
        }
        let (file, context) = (self.text.source.name(), self.text.context());
        let mut findings =
            s_res_verify::verify(&mut self.store, context, file, report, accepts_unguarded, budget);
        let misnamed =
            derive.filter(|_| findings.verified).and_then(|it| self.misnamed(it, budget));
        findings.verified &= misnamed.is_none();
        findings.rejected.extend(misnamed);
        Body::Verify(findings).into()
    }

    /// The first transition that gives its or-node variable another name than the tree does.
    fn misnamed(&mut self, derive: &Derive, budget: &Budget) -> Option<String> {
        let goal = self.quiet_goal(&derive.goal).ok()?;
        let (store, context) = (&mut self.store, self.text.context());
        let mut budget = budget.share(NAMING_STEPS);
        has_plain_trees(store, context, &goal).then_some(())?;
        (1..).zip(&derive.answers).find_map(|(number, answer)| {
            let mut calculus = Calculus::new(store, context, &goal, &mut budget);
            calculus.naming_effort = NAMING_EFFORT;
            let (stated, own) = first_misnamed(&mut calculus, answer)?;
            Some(format!("answer {number}: the variable that it calls {stated} is {own}"))
        })
    }
}

/// The numbering below a library call or a construct is not fixed from release to release.
fn has_plain_trees(store: &Store, context: Context, goal: &Goal) -> bool {
    let bodies = context.program.active().flat_map(|(_, clause)| &clause.body);
    let literals: Vec<_> = bodies.chain(&goal.body).copied().collect();
    let is_plain = |literal: &Term| {
        literal.as_var().is_none()
            && matches!(context.meaning_of(store, *literal), Meaning::Defined | Meaning::Builtin(_))
    };
    literals.iter().all(is_plain)
}

fn first_misnamed<'t>(calculus: &mut Calculus, answer: &'t Answer) -> Option<(&'t str, String)> {
    let mut tree = TreeId::FIRST;
    for transition in &answer.transitions {
        // A variable that lies too deep to count to goes by its address.
        let (stated, path) = transition.variable.as_deref().zip(transition.address.as_ref())?;
        let address = calculus.address(path);
        match calculus.or_node_name(tree, address) {
            Some(own) if own != stated && !stated.starts_with(|c: char| c.is_ascii_digit()) => {
                return Some((stated, own));
            }
            // A cycle binds more than the clause at its address does, so the trees part here.
            _ if answer.proof.get(transition.node)?.by == By::Cycle => return None,
            _ => tree = calculus.transition(tree, path).ok()??,
        }
    }
    None
}
