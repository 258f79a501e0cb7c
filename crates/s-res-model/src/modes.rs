//! Which calls of the library are logical, by how far their arguments are bound.

use s_res_builtin::{Context, Positions};
use s_res_logic::Logic;
use s_res_term::{Map, Store, Symbol, Term, Var, sym};

#[derive(Default)]
pub struct Modes(Map<(Symbol, Positions), bool>);

impl Modes {
    /// Whether the answers of a call with these arguments ground cover all its instances that hold.
    pub fn is_logical(
        &mut self,
        store: &mut Store,
        context: Context,
        predicate: Symbol,
        ground: Positions,
    ) -> bool {
        *self.0.entry((predicate, ground)).or_insert_with(|| {
            let arg = |i: u32| {
                if ground >> i & 1 == 1 { Term::atom(sym::GROUND) } else { Term::var(Var(i)) }
            };
            let args: Vec<_> = (0..store.arity(predicate) as u32).map(arg).collect();
            let call = store.compound(predicate, &args);
            Logic::of_goal(store, context, &[call]).hazards.is_logical()
        })
    }
}
