//! Modules, as a table of names. A program stays flat: each predicate of a module has a symbol of
//! its own, which is its plain one wherever that clashes with no other.

use crate::{Map, Set, Symbol, sym};

/// Invariant: modules are atoms, and the file that is named is `user`.
#[derive(Default)]
pub struct Modules {
    /// By module and name as written, the symbol of each predicate that a module defines.
    pub own: Map<(Symbol, Symbol), Symbol>,
    /// Where each import comes from: a module, and its name there.
    pub imports: Map<(Symbol, Symbol), (Symbol, Symbol)>,
    /// Where a module looks for what it lacks, if not in `user`.
    pub parents: Map<Symbol, Symbol>,
    /// By flat symbol: the module of a meta-predicate, and a bit for each argument that is a goal.
    pub meta: Map<Symbol, (Symbol, u64)>,
    /// The name that the file itself gives to `user`.
    pub main: Option<Symbol>,
    /// What that module defines and does not export, which no other module finds by default.
    pub private: Set<Symbol>,
    /// A module's first change to a predicate that it only inherits gives it one of its own. Until
    /// then, the one clause of each of these calls the inherited one.
    pub forwarding: Set<Symbol>,
    /// Some name in `user` does not stand for itself.
    pub renames_user: bool,
}

impl Modules {
    /// Whether the goals of a module mean just what they say.
    pub fn is_plain(&self, module: Symbol) -> bool {
        module == sym::USER && !self.renames_user
    }

    pub fn canonical(&self, module: Symbol) -> Symbol {
        if Some(module) == self.main { sym::USER } else { module }
    }

    /// Whether a module finds the name only in `user`, or in its parent.
    pub fn inherits(&self, module: Symbol, name: Symbol) -> bool {
        let key = (module, name);
        module != sym::USER
            && !(self.own.contains_key(&key) || self.imports.contains_key(&key))
            && self.lookup(module, name).is_some()
    }

    /// The predicate that a name stands for in a module, if some module defines it.
    pub fn lookup(&self, module: Symbol, name: Symbol) -> Option<Symbol> {
        let mut key = (module, name);
        // Imports may lead in a circle.
        for _ in 0..64 {
            key = match (self.own.get(&key), self.imports.get(&key)) {
                (Some(&flat), _) => return Some(flat),
                (_, Some(&origin)) => origin,
                _ if key.0 == sym::USER => return None,
                _ if self.private.contains(&key.1) && !self.parents.contains_key(&key.0) => {
                    return None;
                }
                _ => (self.parents.get(&key.0).copied().unwrap_or(sym::USER), key.1),
            };
        }
        None
    }
}
