//! The proof of one lemma. Its variables stand for all values, so it may use no built-in but `=`.
//! Terms are compared up to the equations of the defined functions.

use s_res_body::is_guarded;
use s_res_builtin::{Builtin, Meaning};
use s_res_lemma::{Lemma, Lemmas, Node, Signature, Sort, Step, children, descends};
use s_res_logic::Logic;
use s_res_term::{ClauseId, Set, Term, Var, matcher};

use super::mismatch;
use crate::objection::{Checked, Objection, require, wrong};
use crate::verifier::Verifier;

/// A use of a lemma, other than as an induction hypothesis.
pub struct Use {
    pub from: usize,
    pub to: usize,
    /// A cycle may pass: the proof starts with a clause, and only coinductive atoms lead here.
    pub is_open: bool,
    pub is_guarded: bool,
}

/// What lies between the root and a node.
#[derive(Clone, Copy)]
struct Path {
    /// The case that it is in.
    case: usize,
    is_open: bool,
    is_guarded: bool,
    /// `None` until the first step of the case.
    starts_with_clause: Option<bool>,
}

pub struct Check<'c, 'v> {
    verifier: &'c mut Verifier<'v>,
    lemmas: &'c Lemmas,
    signature: &'c Signature,
    lemma: &'c Lemma,
    index: usize,
    sorts: Vec<Sort>,
    /// The variables that have a sort: the inputs, and those that cases have brought in.
    bound: Set<Var>,
    /// What the inputs are in each case.
    cases: Vec<Vec<Term>>,
    /// The inputs that are smaller wherever the induction hypothesis is used; `None` if it is not.
    decreasing: Option<Vec<usize>>,
    uses: Vec<Use>,
}

impl<'c, 'v> Check<'c, 'v> {
    pub fn new(verifier: &'c mut Verifier<'v>, lemmas: &'c Lemmas, index: usize) -> Self {
        let (lemma, signature, (decreasing, uses)) =
            (&lemmas.all[index], &lemmas.signature, Default::default());
        let (sorts, cases) = (lemma.sorts.clone(), vec![lemma.inputs()]);
        let bound = (0..sorts.len() as u32).map(Var).collect();
        Self { verifier, lemmas, signature, lemma, index, sorts, bound, cases, decreasing, uses }
    }

    pub fn run(mut self) -> Checked<Vec<Use>> {
        let (lemma, proof) = (self.lemma, &self.lemma.proof);
        let root = proof.first().ok_or_else(|| wrong("it has no proof"))?;
        lemma
            .atoms()
            .into_iter()
            .try_for_each(|atom| self.is_atom(atom).and(self.is_typed(atom, None)))?;
        require(root.by != Step::Cases || root.atom == lemma.hypothesis, || {
            "its cases are not those of its hypothesis".into()
        })?;
        self.same(lemma.hypothesis, root.atom, "its proof is that of another atom")?;
        let is_open = self.is_coinductive(lemma.hypothesis);
        let mut paths = vec![
            Path { case: 0, is_open, is_guarded: false, starts_with_clause: None };
            proof.len()
        ];
        for (id, below) in children(proof.iter().map(|node| node.parent)).into_iter().enumerate() {
            let atoms: Vec<_> = below.iter().map(|&child| proof[child].atom).collect();
            let checked = self.node(proof[id], paths[id], &atoms);
            let next = checked.map_err(|objection| objection.at(&format!("node {id}")))?;
            require(next.len() == below.len(), || format!("node {id} has other children"))?;
            below.into_iter().zip(next).for_each(|(child, path)| paths[child] = path);
        }
        require(self.decreasing.is_none_or(|inputs| !inputs.is_empty()), || {
            "it is used in its own proof, and no input is always smaller there".into()
        })?;
        Ok(self.uses)
    }

    /// Gives the paths to its children.
    fn node(&mut self, node: Node, path: Path, children: &[Term]) -> Checked<Vec<Path>> {
        let Verifier { store, budget, .. } = self.verifier;
        budget.spend(1 + self.lemma.sorts.len() as u64, || store.bytes())?;
        self.is_typed(node.atom, None)?;
        if node.by != Step::Builtin {
            self.is_atom(node.atom)?;
        }
        let below = Path {
            is_open: path.is_open && self.is_coinductive(node.atom),
            starts_with_clause: path
                .starts_with_clause
                .or(Some(matches!(node.by, Step::Clause(_)))),
            ..path
        };
        match node.by {
            Step::Cases => self.cases(node.atom, path, children),
            Step::Clause(id) => self.clause(id, node.atom, below, children),
            Step::Builtin => self.builtin(node.atom).map(|()| Vec::new()),
            Step::Premise(number) => self.premise(number, node.atom, path).map(|()| Vec::new()),
            Step::Lemma(used) => {
                self.use_of(used, node.atom, path, children).map(|()| vec![below; children.len()])
            }
        }
    }

    fn cases(&mut self, atom: Term, path: Path, children: &[Term]) -> Checked<Vec<Path>> {
        let not_cases = || wrong("its children are not the cases of one variable");
        let (mut split, mut paths) = (None, Vec::new());
        for (i, &child) in children.iter().enumerate() {
            let store = &mut *self.verifier.store;
            let theta = matcher(store, atom, child).map_err(|_| not_cases())?;
            let &[(var, value)] = &theta.iter().collect::<Vec<_>>()[..] else {
                return Err(not_cases());
            };
            let sort = self.sorts.get(var.index()).copied().flatten().ok_or_else(not_cases)?;
            let (position, constructor) =
                self.signature.constructor(store, Some(sort), value).ok_or_else(not_cases)?;
            let is_whole = position == i && children.len() == self.signature.types[sort].len();
            if !is_whole || *split.get_or_insert(var) != var || path.starts_with_clause.is_some() {
                return Err(not_cases());
            }
            for (field, &sort) in store.args(value).iter().zip(&constructor.fields) {
                let field =
                    field.as_var().filter(|&it| self.bound.insert(it)).ok_or_else(not_cases)?;
                self.sorts.resize(self.sorts.len().max(field.index() + 1), None);
                self.sorts[field.index()] = sort;
            }
            let case =
                self.cases[path.case].iter().map(|&input| theta.apply(store, input)).collect();
            paths.push(Path { case: self.cases.len(), ..path });
            self.cases.push(case);
        }
        split.map(|_| paths).ok_or_else(not_cases)
    }

    fn clause(
        &mut self,
        id: ClauseId,
        atom: Term,
        below: Path,
        children: &[Term],
    ) -> Checked<Vec<Path>> {
        let Verifier { store, context, budget, .. } = self.verifier;
        let blurred = self.signature.blurred(store, atom);
        let mut rivals = context.program.candidates(store, blurred);
        require(rivals.contains(&id), || "the head of its clause does not fit it".into())?;
        rivals.retain(|&earlier| earlier < id);
        for earlier in rivals {
            budget.spend(1, || store.bytes())?;
            if Logic::of_goal(store, *context, &[]).may_exclude_later(store, earlier) {
                let reason =
                    format!("for some input, clause {earlier} may keep a lemma from clause {id}");
                return Err(Objection::Unchecked(reason));
            }
        }
        let clause = context.program.clause(id);
        let (own, stated) =
            ([&[clause.head], &clause.body[..]].concat(), [&[atom], children].concat());
        require(own.iter().all(|part| part.as_var().is_none()), || {
            "its clause makes a meta-call".into()
        })?;
        let instance = self.signature.instance(store, (&own, clause.width()), &stated, budget);
        instance.map_err(|it| mismatch(it, "it and its children are no instance of its clause"))?;
        let path = |&literal| {
            let is_guard = below.is_open && is_guarded(store, *context, clause, literal);
            Path { is_guarded: below.is_guarded || is_guard, ..below }
        };
        Ok(clause.body.iter().map(path).collect())
    }

    fn builtin(&mut self, atom: Term) -> Checked {
        let Verifier { store, context, .. } = self.verifier;
        match (context.meaning_of(store, atom), store.args(atom)) {
            _ if self.signature.is_call(store, atom) => Err(wrong("it is a call of a function")),
            (Meaning::Builtin(Builtin::True), _) => Ok(()),
            (Meaning::Builtin(Builtin::Unify), &[a, b]) => self.same(a, b, "its sides differ"),
            _ => Err(wrong("a lemma may use no built-in but `=`")),
        }
    }

    /// Whoever uses the lemma may prove a coinductive premise by a cycle, which then passes this node.
    fn premise(&mut self, number: usize, atom: Term, path: Path) -> Checked {
        let premise =
            *self.lemma.premises.get(number).ok_or_else(|| wrong("there is no such premise"))?;
        let case = &self.cases[path.case];
        let premise = self.verifier.store.map_variables(premise, |var| case[var.index()]);
        require(path.is_open || !self.is_coinductive(premise), || {
            "an inductive atom leads to a coinductive premise".into()
        })?;
        require(path.starts_with_clause.is_some(), || "a lemma may not be its own premise".into())?;
        self.same(premise, atom, "it is not that premise")
    }

    fn use_of(&mut self, used: usize, atom: Term, path: Path, children: &[Term]) -> Checked {
        let (lemma, Verifier { store, budget, .. }) = (&self.lemmas.all[used], &mut *self.verifier);
        let (own, stated) = (lemma.atoms(), [&[atom], children].concat());
        let inputs =
            self.signature.instance(store, (&own, lemma.sorts.len() as u32), &stated, budget);
        let inputs = inputs
            .map_err(|it| mismatch(it, "it and its children are no instance of its lemma"))?;
        inputs
            .iter()
            .zip(&lemma.sorts)
            .try_for_each(|(&input, &sort)| self.is_typed(input, sort))?;
        if used != self.index || self.is_coinductive(atom) {
            let is_open =
                path.is_open && path.starts_with_clause == Some(true) && self.is_coinductive(atom);
            self.uses.push(Use {
                from: self.index,
                to: used,
                is_open,
                is_guarded: path.is_guarded,
            });
            return Ok(());
        }
        let (store, case) = (&*self.verifier.store, &self.cases[path.case]);
        let decreasing = self.decreasing.get_or_insert_with(|| (0..case.len()).collect());
        decreasing.retain(|&i| descends(store, case[i], inputs[i]));
        Ok(())
    }

    fn is_coinductive(&self, atom: Term) -> bool {
        self.verifier.context.program.is_coinductive(self.verifier.store, atom)
    }

    /// The program's clauses decide it. It is no call, which an equation could turn into any atom.
    fn is_atom(&self, atom: Term) -> Checked {
        let Verifier { store, context, .. } = &*self.verifier;
        let is_atom =
            store.functor(atom).is_some() && context.meaning_of(store, atom) == Meaning::Defined;
        require(is_atom && !self.signature.is_call(store, atom), || {
            "it is no atom of the program".into()
        })
    }

    fn is_typed(&self, term: Term, sort: Sort) -> Checked {
        let fits = self.signature.has_sort(self.verifier.store, term, sort, &self.sorts);
        require(fits, || "a term is not of the type that its place demands".into())
    }

    fn same(&mut self, a: Term, b: Term, otherwise: &str) -> Checked {
        let Verifier { store, budget, .. } = self.verifier;
        self.signature
            .unify(store, &[(a, b)], budget)
            .map(drop)
            .map_err(|it| mismatch(it, otherwise))
    }
}
