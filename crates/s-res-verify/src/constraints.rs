//! The constraints of a proof. Each must be true by arithmetic, or be one that the answer states.

use s_res_builtin::clpfd::unsupported;
use s_res_builtin::compare;
use s_res_term::{Bindings, Molecule, Terms, sym};

use crate::objection::{Checked, require};

/// `waiting` are those that the walk has left, and `stated` the answer's, whose slots are below `rigid`.
pub fn check(
    bindings: &mut Bindings,
    waiting: &[Molecule],
    stated: &[Molecule],
    rigid: u32,
) -> Checked {
    // This names the variables that only a library call has seen.
    let pairs: Vec<_> = waiting.iter().copied().zip(stated.iter().copied()).collect();
    crate::proof::agree(bindings, &pairs, rigid);
    for &goal in waiting {
        let is_stated =
            |bindings: &Bindings| stated.iter().any(|&it| compare(bindings, goal, it).is_eq());
        let holds = match (bindings.pair(goal, sym::DIF), bindings.functor(goal)) {
            // A variable that no stated term has can always be given a value that differs.
            (Some((a, b)), _) => {
                let (is_stated, mark) = (is_stated(bindings), bindings.mark());
                let holds = bindings.unify(a, b).is_err()
                    || bindings.bound_since(mark).any(|slot| is_stated || slot >= rigid);
                bindings.undo(mark);
                holds
            }
            (_, Some(sym::FREEZE | sym::WHEN)) => is_stated(bindings),
            _ => true,
        };
        require(holds, || "a goal that waits is neither true nor stated as a constraint".into())?;
    }
    let is_supported = bindings.constraints.is_none() || unsupported(bindings, stated).is_none();
    require(is_supported, || "a constraint of its proof is neither true nor stated".into())
}
