//! Rules over a finite domain, as propositional clauses.
//!
//! Each subterm gets a table of its values by those of its variables, and a body is joined one
//! literal at a time, so that no clause is repeated for more variables than it needs.

use batsat::{Callbacks, Lit, Solver, SolverInterface, lbool};
use s_res_horn::Root;
use s_res_term::{Map, OrderedSet, Stop, Store, Term, Var};

use crate::work::{Limited, Work};

/// The steps that one clause is worth.
const CLAUSE: u64 = 5;
const MAX_TABLE: usize = 1 << 20;
const MAX_CLAUSES: usize = 4_000_000;

/// Propositions, one for each assignment of some variables, or for a term one for each value too.
#[derive(Clone)]
struct Table {
    variables: Vec<Var>,
    first: u32,
}

pub struct Encoding<C: Callbacks> {
    pub solver: Solver<C>,
    pub size: usize,
    /// The first proposition of each table, in the order of [`Self::symbols`].
    firsts: Vec<u32>,
    /// Each with whether it is a predicate.
    pub symbols: OrderedSet<(Root, bool)>,
    terms: Map<Term, Table>,
    clause: Vec<Lit>,
    clauses: usize,
    constants: usize,
}

/// Counts through the tuples over `0..size`; false after the last.
fn next_tuple(tuple: &mut [usize], size: usize) -> bool {
    tuple.iter_mut().rev().any(|digit| {
        *digit = (*digit + 1) % size;
        *digit != 0
    })
}

impl<C: Callbacks> Encoding<C> {
    pub fn new(solver: Solver<C>, size: usize) -> Self {
        let (firsts, symbols, terms, clause) = Default::default();
        Self { solver, size, firsts, symbols, terms, clause, clauses: 0, constants: 0 }
    }

    /// The truth of the propositions of a symbol, in the solver's model.
    pub fn table(&self, store: &Store, position: usize) -> Vec<bool> {
        let ((root, is_predicate), first) =
            (self.symbols[position], self.firsts[position] as usize);
        let length = self.size.pow(root.arity(store) as u32 + u32::from(!is_predicate));
        self.solver.get_model()[first..][..length].iter().map(|&it| it == lbool::TRUE).collect()
    }

    /// Says that the atoms imply the head, or without one that they do not all hold.
    pub fn rule(&mut self, work: &mut Work, head: Option<Term>, atoms: &[Term]) -> Limited<()> {
        let (mut left, mut joined) = (atoms.to_vec(), None::<Table>);
        let mut pending: Vec<Table> = Vec::new();
        while !left.is_empty() {
            let known = joined.as_ref().map_or(&[][..], |table| &table.variables);
            let new = |&i: &usize| {
                work.store.variables(&[left[i]]).iter().filter(|it| !known.contains(it)).count()
            };
            let atom = left.remove((0..left.len()).min_by_key(new).unwrap_or(0));
            pending = joined.take().into_iter().chain([self.atom(work, atom, false)?]).collect();
            if !left.is_empty() {
                let needed = work.store.variables(&[&left[..], head.as_slice()].concat());
                let mut kept = variables(&pending);
                kept.retain(|var| needed.contains(var));
                let table = self.fresh(work, kept, 1)?;
                self.implication(work, &pending, Some(&table))?;
                joined = Some(table);
            }
        }
        let head = head.map(|head| self.atom(work, head, true)).transpose()?;
        self.implication(work, &pending, head.as_ref())
    }

    fn implication(
        &mut self,
        work: &mut Work,
        body: &[Table],
        head: Option<&Table>,
    ) -> Limited<()> {
        let all = variables(body.iter().chain(head));
        self.for_each(work, &all, 0, |this, values, _| {
            body.iter().for_each(|table| this.push(this.entry(table, values, 1), false));
            head.iter().for_each(|table| this.push(this.entry(table, values, 1), true));
        })
    }

    /// A table that the atom implies, or for a head one that implies the atom.
    fn atom(&mut self, work: &mut Work, atom: Term, is_head: bool) -> Limited<Table> {
        let args = work.store.args(atom).to_vec();
        for term in work.store.post_order(&args, |term| !self.terms.contains_key(&term)) {
            if term.as_var().is_none() && !self.terms.contains_key(&term) {
                self.term(work, term)?;
            }
        }
        let first = self.symbol(work, Root::of(work.store, atom), true)?;
        let own = work.store.variables(&[atom]);
        if args.iter().map(|arg| arg.as_var()).eq(own.iter().copied().map(Some)) {
            return Ok(Table { variables: own, first });
        }
        let table = self.fresh(work, own, 1)?;
        self.for_arguments(work, &args, &table.variables, 0, |this, values, row, _| {
            this.push(first + row, is_head);
            this.push(this.entry(&table, values, 1), !is_head);
        })?;
        Ok(table)
    }

    fn term(&mut self, work: &mut Work, term: Term) -> Limited<()> {
        let first = self.symbol(work, Root::of(work.store, term), false)?;
        let (args, own) = (work.store.args(term).to_vec(), work.store.variables(&[term]));
        let (size, mut table) = (self.size as u32, Table { variables: own, first });
        if !args.iter().map(|arg| arg.as_var()).eq(table.variables.iter().copied().map(Some)) {
            table = self.fresh(work, table.variables, self.size)?;
            self.for_arguments(work, &args, &table.variables, 1, |this, values, row, value| {
                this.push(first + row * size + value[0] as u32, false);
                this.push(this.entry(&table, values, size) + value[0] as u32, true);
            })?;
        }
        self.terms.insert(term, table);
        Ok(())
    }

    /// One clause for each way to give values to the variables, the arguments and `extra` more.
    fn for_arguments(
        &mut self,
        work: &mut Work,
        args: &[Term],
        variables: &[Var],
        extra: usize,
        finish: impl Fn(&mut Self, &[usize], u32, &[usize]),
    ) -> Limited<()> {
        let tables: Vec<_> = args.iter().map(|arg| self.terms.get(arg).cloned()).collect();
        let (free, size) = (tables.iter().flatten().count(), self.size as u32);
        self.for_each(work, variables, free + extra, |this, values, others| {
            let (mut row, mut used) = (0, 0);
            for (arg, table) in args.iter().zip(&tables) {
                let value = arg.as_var().map_or_else(|| others[used], |var| values[var.index()]);
                if let Some(table) = table {
                    this.push(this.entry(table, values, size) + value as u32, false);
                    used += 1;
                }
                row = row * size + value as u32;
            }
            finish(this, values, row, &others[used..]);
        })
    }

    fn for_each(
        &mut self,
        work: &mut Work,
        variables: &[Var],
        extra: usize,
        fill: impl Fn(&mut Self, &[usize], &[usize]),
    ) -> Limited<()> {
        let mut tuple = vec![0; variables.len() + extra];
        let mut values = vec![0; variables.iter().map(|var| var.index() + 1).max().unwrap_or(0)];
        self.clauses += self.power(tuple.len())?;
        (self.clauses <= MAX_CLAUSES).then_some(()).ok_or(Stop::Memory)?;
        loop {
            variables.iter().zip(&tuple).for_each(|(var, &value)| values[var.index()] = value);
            fill(self, &values, &tuple[variables.len()..]);
            self.emit();
            work.budget.spend(CLAUSE, || work.store.bytes() + 64 * self.clauses)?;
            if !next_tuple(&mut tuple, self.size) {
                return Ok(());
            }
        }
    }

    fn symbol(&mut self, work: &mut Work, root: Root, is_predicate: bool) -> Limited<u32> {
        if let Some(position) = self.symbols.get_index_of(&(root, is_predicate)) {
            return Ok(self.firsts[position]);
        }
        let (rows, size) = (self.power(root.arity(work.store))? as u32, self.size as u32);
        let first =
            self.propositions(work, (rows * if is_predicate { 1 } else { size }) as usize)?;
        self.symbols.insert((root, is_predicate));
        self.firsts.push(first);
        self.constants += usize::from(!is_predicate && rows == 1);
        // Elements have no names, so the n-th constant may as well be one of the first n.
        let choices = if rows == 1 { size.min(self.constants as u32) } else { size };
        for row in (0..rows).filter(|_| !is_predicate).map(|row| first + row * size) {
            (0..choices).for_each(|value| self.push(row + value, true));
            self.emit();
            for (a, b) in (0..size).flat_map(|a| (0..a).map(move |b| (a, b))) {
                self.push(row + a, false);
                self.push(row + b, false);
                self.emit();
            }
            work.spend(u64::from(size * size))?;
        }
        Ok(first)
    }

    fn fresh(&mut self, work: &mut Work, variables: Vec<Var>, width: usize) -> Limited<Table> {
        let first = self.propositions(work, self.power(variables.len())? * width)?;
        Ok(Table { variables, first })
    }

    fn propositions(&mut self, work: &mut Work, count: usize) -> Limited<u32> {
        self.clauses += count;
        work.spend(2 * count as u64)?;
        let first = self.solver.num_vars();
        (0..count).for_each(|_| _ = self.solver.new_var_default());
        Ok(first)
    }

    fn power(&self, exponent: usize) -> Limited<usize> {
        self.size.checked_pow(exponent as u32).filter(|&it| it <= MAX_TABLE).ok_or(Stop::Memory)
    }

    fn entry(&self, table: &Table, values: &[usize], width: u32) -> u32 {
        let row = table.variables.iter().fold(0, |row, var| row * self.size + values[var.index()]);
        table.first + row as u32 * width
    }

    fn push(&mut self, proposition: u32, sign: bool) {
        self.clause.push(Lit::new(self.solver.var_of_int(proposition), sign));
    }

    fn emit(&mut self) {
        self.solver.add_clause_reuse(&mut self.clause);
        self.clause.clear();
    }
}

fn variables<'t>(tables: impl IntoIterator<Item = &'t Table>) -> Vec<Var> {
    let all = tables.into_iter().flat_map(|table| table.variables.iter().copied());
    all.collect::<OrderedSet<_>>().into_iter().collect()
}
