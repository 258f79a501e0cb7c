//! Which calls cannot raise an error, read off the text of the clauses.

use s_res_builtin::{Builtin, Namespace};
use s_res_term::{Set, Stop, Term};

use super::builtins::only_prints;
use crate::Setting;
use crate::action::{Action, Goal, Task};
use crate::env::Env;

/// Whether all that `query` reaches is Horn clauses, disjunctions and equations.
pub fn is_pure(setting: &mut Setting, query: Term) -> Result<bool, Stop> {
    reaches_no_error(setting, Goal::called(query, 0), true)
}

pub(super) fn never_throws(
    setting: &mut Setting,
    term: Term,
    namespace: Namespace,
) -> Result<bool, Stop> {
    reaches_no_error(setting, Goal { namespace, ..Goal::called(term, 0) }, false)
}

fn reaches_no_error(setting: &mut Setting, goal: Goal, must_be_pure: bool) -> Result<bool, Stop> {
    use Builtin::*;
    let (mut tasks, mut seen, mut env) =
        (vec![Task::Prove(goal)], Set::default(), Env::new(Vec::new()));
    while let Some(task) = tasks.pop() {
        setting.spend(1)?;
        let goal = match task {
            Task::Prove(goal) => goal,
            _ if must_be_pure => return Ok(false),
            _ => continue,
        };
        env.extend_to(setting.store.width(goal.term), ());
        match setting.action(&mut env, (), goal, 0) {
            Action::Resolve(atom) if !setting.is_undefined(atom) => {
                let is_new = seen.insert((atom.predicate, atom.namespace));
                for &id in setting.clauses(atom.predicate, atom.namespace).iter().filter(|_| is_new)
                {
                    tasks.extend(atom.body(
                        id,
                        &setting.context.clause(id, atom.namespace).body,
                        0,
                    ));
                }
            }
            Action::Then(more) => tasks.extend(more),
            Action::Either { branches, .. } => tasks.extend(branches.concat()),
            Action::Builtin(True | Fail | Unify, _) => {}
            _ if must_be_pure => return Ok(false),
            Action::Builtin(NotUnifiable | Standard(_) | Variant(_) | IsList | Ground | Dif, _) => {
            }
            Action::Builtin(it, term)
                if it.is_type_test() || only_prints(setting.store, it, term) => {}
            Action::Findall { goal, .. } => tasks.push(Task::Prove(goal)),
            _ => return Ok(false),
        }
    }
    Ok(true)
}
