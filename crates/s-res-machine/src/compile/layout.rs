//! From a program to [`Code`]: lays out the predicates, and compiles each clause.

use s_res_builtin::{Context, Control, Meaning, Namespace};
use s_res_syntax::{Dialect, Syntax};
use s_res_term::{Clause, ClauseId, Map, Program, Set, Span, Store, Symbol, Term, Var, sym};

use super::body::Compiler;
use super::builder::{Builder, MAX_NODES, MAX_SWITCHED, Provenance};
use super::cycles::Cycles;
use super::link::link;
use crate::code::{
    Code, Entry, Instr, Kind, MAX_ARITY, PREAMBLE, Predicate, PredicateId, Reg, System, Target,
};
use crate::heap::Heap;

/// These run where no proof looks, so they leave nothing in the log.
const UNLOGGED: [&str; 3] = ["$filter", "$wake", "$flush"];

/// `unguarded` lets every coinductive cycle close. The error is a clause with too many arguments.
pub fn compile(store: &mut Store, context: Context, unguarded: bool) -> Result<Code, ClauseId> {
    let program = context.program;
    if let Some((id, _)) =
        program.active().find(|(_, clause)| store.args(clause.head).len() > MAX_ARITY)
    {
        return Err(id);
    }
    let mut system = Program::default();
    Dialect::new(store, Syntax::Prolog).load(store, &mut system, include_str!("system.pl"), 0);
    let cycles = Cycles::of(store, context, unguarded);
    let code = Code {
        instrs: PREAMBLE.to_vec(),
        unguarded: cycles.unguarded.clone(),
        commits_to_assumptions: cycles.commits,
        ..Code::default()
    };
    let mut builder = Builder {
        context,
        heap: Heap::empty(),
        shared: Map::default(),
        code,
        ids: Map::default(),
        cycles,
    };
    std::mem::swap(store, &mut builder.heap.store);
    builder.build(&system);
    std::mem::swap(store, &mut builder.heap.store);
    link(&mut builder.code);
    builder.code.in_head.resize(builder.code.instrs.len(), false);
    Ok(Code { ground: builder.heap.cells, ..builder.code })
}

impl Builder<'_> {
    fn build(&mut self, system: &Program) {
        let (context, program) = (self.context, self.context.program);
        self.frame_symbol(16);
        let universal = self.declare(sym::CALL, Namespace::Library, Kind::Rules);
        let universal = &mut self.code.predicates[universal as usize];
        universal.key = universal.arity;
        let mut provided = context.predefined();
        provided.retain(|(_, meaning)| !is_transparent(*meaning));
        for &(symbol, meaning) in &provided {
            let internal =
                meaning != Meaning::Library || UNLOGGED.contains(&self.heap.store.name(symbol));
            self.declare(
                symbol,
                Namespace::Library,
                if internal { Kind::System } else { Kind::Library },
            );
        }
        system
            .predicates()
            .into_iter()
            .for_each(|symbol| _ = self.declare(symbol, Namespace::Library, Kind::System));
        let predicates =
            if program.has_variable_head() { Vec::new() } else { program.predicates() };
        predicates
            .iter()
            .for_each(|&symbol| _ = self.declare(symbol, Namespace::Program, self.kind(symbol)));
        self.name_targets();

        provided.into_iter().for_each(|(symbol, meaning)| self.provide(symbol, meaning));
        for clause in system.clauses() {
            let entry = self.clause(clause, 0, Provenance::System);
            self.define(
                self.heap.store.functor(clause.head).unwrap_or(sym::NIL),
                &[(entry, clause)],
            );
        }
        let mut unswitched = Set::default();
        for &symbol in &predicates {
            let heads = program.clauses_of(symbol).iter().map(|&id| program.clause(id).head);
            if self.choose_key(symbol, Namespace::Program, heads) > MAX_SWITCHED {
                unswitched.insert(symbol);
            }
        }
        self.code.addresses = vec![0; program.clauses().len()];
        for (id, clause) in (0..).zip(program.clauses()) {
            if !self.is_left_in_store(clause, &unswitched) {
                let entry = self.clause(clause, id, Provenance::Program);
                self.code.addresses[id as usize] = entry.address;
                self.code.entries.push(entry);
            }
        }
        for symbol in predicates.into_iter().filter(|it| !unswitched.contains(it)) {
            let entry = |id| Entry { address: self.code.addresses[id as usize], clause: id };
            let ids = program.clauses_of(symbol).iter();
            let entries: Vec<_> = ids.map(|&id| (entry(id), program.clause(id))).collect();
            self.add_switch(symbol, Namespace::Program, &entries);
        }
    }

    fn is_left_in_store(&self, clause: &Clause, unswitched: &Set<Symbol>) -> bool {
        let store = &self.heap.store;
        clause.body.is_empty()
            && store.functor(clause.head).is_some_and(|it| unswitched.contains(&it))
            && store.is_flat(clause.head)
    }

    fn kind(&self, symbol: Symbol) -> Kind {
        let program = self.context.program;
        match program.clauses_of(symbol).iter().all(|&id| program.clause(id).body.is_empty()) {
            true => Kind::Facts,
            false if self.cycles.may_close(symbol) => Kind::Coinductive,
            false => Kind::Rules,
        }
    }

    fn declare(&mut self, symbol: Symbol, namespace: Namespace, kind: Kind) -> PredicateId {
        let (id, arity) =
            (self.code.predicates.len() as PredicateId, self.heap.store.arity(symbol) as u16);
        self.code.predicates.push(Predicate {
            symbol,
            arity,
            key: 0,
            switch: None,
            is_dynamic: namespace == Namespace::Program
                && self.context.program.dynamic.contains(&symbol),
            kind,
        });
        self.ids.insert((symbol, namespace), id);
        id
    }

    fn meaning(&self, symbol: Symbol) -> Meaning {
        self.context.meaning(&self.heap.store, symbol, Namespace::Program)
    }

    fn name_targets(&mut self) {
        for (symbol, meaning) in self.context.predefined() {
            let target = match meaning {
                _ if self.meaning(symbol) != meaning => continue,
                _ if is_transparent(meaning) => Target::Transparent,
                _ => Target::Predicate(self.ids[&(symbol, Namespace::Library)]),
            };
            self.code.targets.insert(symbol, target);
        }
        let is_own = |&(&(symbol, namespace), _): &(&(Symbol, Namespace), _)| {
            symbol == sym::LITERAL
                || (namespace == Namespace::Program && self.meaning(symbol) == Meaning::Defined)
        };
        let own: Vec<_> = self
            .ids
            .iter()
            .filter(is_own)
            .map(|(key, &id)| (key.0, Target::Predicate(id)))
            .collect();
        self.code.targets.extend(own);
        let mut id =
            |name, arity| self.ids[&(self.heap.store.symbol(name, arity), Namespace::Library)];
        let conditional = ["$if", "$soft"].map(|name| [id(name, 4), id(name, 5)]);
        let (wake, sicp_goal) = (id("$wake", 0), id("$sicp_goal", 1));
        self.code.system = System {
            and: id("$and", 4),
            or: id("$or", 4),
            conditional,
            wake,
            sicp_goal,
            proceed: id("true", 0),
        };
    }

    /// Compiles a library predicate, or else the clause `p(X) :- p(X)` that lets `p` be meta-called.
    fn provide(&mut self, symbol: Symbol, meaning: Meaning) {
        let context = self.context;
        let mut entries = Vec::new();
        for &id in context.library_clauses(symbol) {
            let clause = context.clause(id, Namespace::Library);
            let unlogged = UNLOGGED.contains(&self.heap.store.name(symbol));
            entries.push((
                self.clause(
                    clause,
                    id,
                    if unlogged { Provenance::Unlogged } else { Provenance::Library },
                ),
                clause,
            ));
        }
        let wrapper;
        if meaning != Meaning::Library {
            let args: Vec<_> =
                (0..self.heap.store.arity(symbol) as u32).map(|i| Term::var(Var(i))).collect();
            let head = self.heap.store.compound(symbol, &args);
            let names = vec![sym::NIL; args.len()].into();
            wrapper = Clause::new(head, [head].into(), names, Span::default());
            entries.push((self.clause(&wrapper, 0, Provenance::System), &wrapper));
        }
        self.define(symbol, &entries);
    }

    fn define(&mut self, symbol: Symbol, clauses: &[(Entry, &Clause)]) {
        self.choose_key(symbol, Namespace::Library, clauses.iter().map(|it| it.1.head));
        self.add_switch(symbol, Namespace::Library, clauses);
    }

    /// Takes the first argument that some head binds. Gives the size of a switch on it.
    fn choose_key(
        &mut self,
        symbol: Symbol,
        namespace: Namespace,
        heads: impl ExactSizeIterator<Item = Term> + Clone,
    ) -> usize {
        let store = &self.heap.store;
        let bound =
            |i: usize| heads.clone().filter(|&it| store.args(it)[i].as_var().is_none()).count();
        let mut keys = (0..store.arity(symbol)).map(|i| (i, bound(i)));
        let (key, bound) = keys.find(|it| it.1 > 0).unwrap_or((MAX_ARITY, 0));
        self.code.predicates[self.ids[&(symbol, namespace)] as usize].key = key as Reg;
        // Each clause with a variable there stands in every case.
        (bound + 1) * (heads.len() - bound + 1)
    }

    fn add_switch(&mut self, symbol: Symbol, namespace: Namespace, clauses: &[(Entry, &Clause)]) {
        let id = self.ids[&(symbol, namespace)] as usize;
        let Predicate { key, arity, .. } = self.code.predicates[id];
        let switch = self.switch((key < arity).then_some(key), namespace, clauses);
        self.code.predicates[id].switch = Some(switch);
    }

    fn clause(&mut self, clause: &Clause, id: ClauseId, provenance: Provenance) -> Entry {
        let entry = Entry { address: self.code.instrs.len() as u32, clause: id };
        let store = &self.heap.store;
        let arity = store.args(clause.head).len() as u16;
        let is_shared = provenance != Provenance::Program || !self.context.library.features.mutates;
        if clause.body.is_empty() && arity > 0 && store.is_ground(clause.head) && is_shared {
            // Heads are rarely equal, so only their arguments are shared.
            let (symbol, args) =
                (store.functor(clause.head).unwrap_or(sym::NIL), store.args(clause.head).to_vec());
            let args: Vec<_> = args.into_iter().map(|arg| self.ground(arg)).collect();
            let address = self.heap.structure(symbol, &args).address() as u32;
            self.code.instrs.push(Instr::Fact { address, arity });
            self.head_ends_here(entry);
        } else if provenance == Provenance::Program && !(is_shared && self.is_compilable(clause)) {
            // Interpreting looks for a spiral just after this instruction.
            let spiral = self.spiral(clause, id);
            self.code
                .instrs
                .extend([Instr::Interpret { clause: id }, spiral.unwrap_or(Instr::Fail)]);
        } else {
            Compiler::new(self, clause, provenance).compile(entry);
        }
        entry
    }

    fn is_compilable(&self, clause: &Clause) -> bool {
        let (store, mut count) = (&self.heap.store, 0);
        let mut stack: Vec<_> = clause
            .body
            .iter()
            .map(|&literal| (literal, true))
            .chain([(clause.head, true)])
            .collect();
        while let Some((term, is_goal)) = stack.pop().filter(|_| count <= MAX_NODES) {
            count += 1;
            let opens = is_goal && self.context.meaning_of(store, term) != Meaning::Defined;
            if is_goal || !store.is_ground(term) {
                stack.extend(store.args(term).iter().map(|&arg| (arg, opens)));
            }
        }
        count <= MAX_NODES && !self.context.program.has_variable_head()
    }
}

fn is_transparent(meaning: Meaning) -> bool {
    matches!(
        meaning,
        Meaning::Control(Control::Cut | Control::And | Control::Or | Control::If | Control::SoftIf)
    )
}
