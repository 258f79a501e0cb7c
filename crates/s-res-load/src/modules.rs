//! Gives each predicate of each module its symbol, and each body the symbols that it means.

use std::path::PathBuf;

use s_res_body::Stored;
use s_res_builtin::{qualified_name, swi_predicate};
use s_res_term::{ClauseId, Map, Set, Span, Symbol, Term, sym};

use crate::changing::change_of;
use crate::loader::Loader;

/// What one module wants of another.
#[derive(Clone, PartialEq)]
pub struct Import {
    pub into: Symbol,
    /// Each with its name there and here; `None` leaves it out.
    pub listed: Vec<(Symbol, Option<Symbol>)>,
    /// The other exports come too.
    pub has_rest: bool,
    pub is_reexport: bool,
}

impl Import {
    pub fn everything(into: Symbol) -> Self {
        Self { into, listed: Vec::new(), has_rest: true, is_reexport: false }
    }
}

pub struct Names {
    /// The module being read, its file, and what is wanted of that; nothing of the file that is named.
    pub module: Symbol,
    pub file: Option<PathBuf>,
    pub wanted: Option<Import>,
    exports: Map<Symbol, Vec<Symbol>>,
    /// The plain symbols that some module has.
    taken: Set<Symbol>,
    /// Of a named file that is a module: whether each of its predicates was written as `user`'s.
    in_user: Map<Symbol, bool>,
    /// Each rule's body as it is written, with its module.
    pub bodies: Vec<(ClauseId, Symbol, Box<[Term]>)>,
    /// How many of those are resolved, and how many names there were then.
    resolved: (usize, usize),
}

impl Default for Names {
    fn default() -> Self {
        let (file, wanted, exports, taken, in_user, bodies, resolved) = Default::default();
        Self { module: sym::USER, file, wanted, exports, taken, in_user, bodies, resolved }
    }
}

impl Loader<'_> {
    /// The symbol of a predicate that a module defines.
    pub fn claim(&mut self, module: Symbol, name: Symbol) -> Symbol {
        let modules = &mut self.image.program.modules;
        if let Some(&flat) = modules.own.get(&(module, name)) {
            return flat;
        }
        // Only a unit of tests has a parent, and a goal may ask for its helpers.
        let hides_library = modules.private.contains(&name)
            && self.names.exports.len() > 1
            && swi_predicate(self.store, name).is_some();
        let is_seen = (module == sym::USER && !hides_library)
            || modules.imports.get(&(sym::USER, name)) == Some(&(module, name))
            || (modules.parents.contains_key(&module) && swi_predicate(self.store, name).is_none());
        let flat = match is_seen && self.names.taken.insert(name) {
            true => name,
            false => qualified_name(self.store, module, name),
        };
        modules.own.insert((module, name), flat);
        flat
    }

    /// Whether a clause joins only clauses of the module that it was written for.
    pub fn keeps_apart(&mut self, name: Symbol, is_users: bool) -> bool {
        let modules = &mut self.image.program.modules;
        if modules.main.is_none_or(|main| main == sym::USER) {
            return true;
        }
        let is_exported = self.names.exports.get(&sym::USER).is_some_and(|it| it.contains(&name));
        modules.private.extend((!is_users && !is_exported).then_some(name));
        *self.names.in_user.entry(name).or_insert(is_users) == is_users
    }

    /// Gives each module the predicates that it makes by changing them. The result has those that are
    /// to forward their calls until then: each with the inherited one, and the clause that changes it.
    pub fn claim_changed(&mut self) -> Vec<(Symbol, Symbol, Span)> {
        let made = self.world.borrow().database.predicates().to_vec();
        for flat in made {
            let (text, arity) = (self.store.name(flat).to_owned(), self.store.arity(flat));
            if let Some((module, name)) = text.split_once(':') {
                let key = (self.store.symbol(module, 0), self.store.symbol(name, arity));
                self.image.program.modules.own.entry(key).or_insert(flat);
            }
        }
        let mut changes = Vec::new();
        for (id, module, body) in &self.names.bodies {
            let program = &self.image.program;
            for part in self.store.post_order(body, |_| true) {
                if let Some((named, Some(name))) = change_of(self.store, program, part) {
                    let module = program.modules.canonical(named.unwrap_or(*module));
                    changes.push((
                        module,
                        name,
                        named == Some(sym::USER),
                        program.clause(*id).span,
                    ));
                }
            }
        }
        // The others may inherit what `user` makes.
        changes.sort_by_key(|it| it.0 != sym::USER);
        let mut forwarding = Vec::new();
        for (module, name, is_users, span) in changes {
            let modules = &mut self.image.program.modules;
            match modules.lookup(module, name) {
                Some(inherited) if modules.inherits(module, name) => {
                    let own = qualified_name(self.store, module, name);
                    modules.own.insert((module, name), own);
                    forwarding.push((own, inherited, span));
                }
                None if module == sym::USER && swi_predicate(self.store, name).is_none() => {
                    self.keeps_apart(name, is_users);
                    self.claim(module, name);
                }
                _ => {}
            }
        }
        forwarding
    }

    pub fn begin_module(&mut self, name: Symbol, exports: Vec<Symbol>) {
        let wanted = self.names.wanted.clone();
        let module = if wanted.is_some() { name } else { sym::USER };
        if wanted.is_none() {
            self.image.program.modules.main = Some(name);
        }
        self.loaded.extend(self.names.file.clone().map(|path| (path, Some(module))));
        self.names.module = module;
        self.names.exports.insert(module, exports);
        wanted.iter().for_each(|wanted| self.import(module, wanted));
    }

    pub fn export(&mut self, name: Symbol) {
        self.names.exports.entry(self.names.module).or_default().push(name);
        self.pass_exports_on();
    }

    pub fn import(&mut self, from: Symbol, import: &Import) {
        let exports =
            self.names.exports.get(&from).filter(|_| import.has_rest).into_iter().flatten();
        let rest = exports.filter(|&&name| import.listed.iter().all(|it| it.0 != name));
        let listed = import.listed.iter().filter_map(|&(there, here)| Some((there, here?)));
        let all: Vec<_> = rest.map(|&name| (name, name)).chain(listed).collect();
        for (there, here) in all.into_iter().filter(|_| from != import.into) {
            self.image.program.modules.imports.entry((import.into, here)).or_insert((from, there));
            if import.is_reexport {
                self.names.exports.entry(import.into).or_default().push(here);
            }
        }
    }

    /// Whoever is loading this module gets its new exports too.
    pub fn pass_exports_on(&mut self) {
        self.names.wanted.clone().iter().for_each(|wanted| self.import(self.names.module, wanted));
    }

    /// Brings the bodies up to date with the names.
    pub fn resolve_bodies(&mut self) {
        let modules = &mut self.image.program.modules;
        let count = modules.own.len() + modules.imports.len() + modules.meta.len();
        let (done, before) =
            std::mem::replace(&mut self.names.resolved, (self.names.bodies.len(), count));
        if count != before {
            let names =
                modules.own.keys().chain(modules.imports.keys()).filter(|key| key.0 == sym::USER);
            let is_renamed =
                |key: &(Symbol, Symbol)| modules.lookup(key.0, key.1).is_some_and(|it| it != key.1);
            modules.renames_user =
                { names }.any(is_renamed) || modules.meta.values().any(|it| it.0 != sym::USER);
        }
        for i in if count == before { done } else { 0 }..self.names.bodies.len() {
            let (id, module, body) = self.names.bodies[i].clone();
            if !self.image.program.modules.is_plain(module) {
                let body = body.iter().map(|&literal| self.resolve(module, literal)).collect();
                self.image.program.set_body(id, body);
            }
        }
    }

    pub fn resolve(&mut self, module: Symbol, goal: Term) -> Term {
        let mut space = Stored { store: self.store, fresh: 0 };
        let resolved = self.image.context().resolve(&mut space, module, goal);
        resolved.unwrap_or_else(|| self.store.compound(sym::COLON, &[Term::atom(module), goal]))
    }
}
