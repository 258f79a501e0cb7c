//! Replays one literal, by its kind.

use s_res_builtin::{
    Builtin, Construct, Control, Meaning, Namespace, Otherwise, Output, branches, callee,
};
use s_res_term::{ClauseId, Molecule, Terms, sym};

use super::{Ancestor, Literal, Replay, Task};
use crate::By;
use crate::log::{CYCLE, OPEN, TABLED};

impl Replay<'_> {
    pub(super) fn prove(&mut self, mut literal: Literal) -> Option<()> {
        if literal.in_text && literal.term.as_slot().is_some() {
            literal = Literal { in_text: false, namespace: Namespace::Program, ..literal };
        }
        let (atom, mark) = (self.bindings.walk(literal.term), self.bindings.mark());
        let node = self.node(literal.place, atom);
        let inner = Literal { term: atom, place: node.map(|node| (Some(node), 0)), ..literal };
        match self
            .bindings
            .functor(atom)
            .map_or(Meaning::Defined, |symbol| self.context.meaning(symbol, literal.namespace))
        {
            Meaning::Defined => self.defined(node, inner),
            Meaning::Library => {
                self.tasks.extend(node.map(|node| Task::Fold(node, mark)));
                let clause = self.read()?;
                self.resolve(None, Literal { place: None, ..inner }, clause, Namespace::Library)
            }
            Meaning::Builtin(builtin) if builtin.is_test() && !self.runs_tests => Some(()),
            Meaning::Builtin(builtin) => self.builtin(node, builtin, atom),
            Meaning::Control(control) => self.control(node, control, inner),
            Meaning::Refused => None,
        }
    }

    fn builtin(&mut self, node: Option<usize>, builtin: Builtin, atom: Molecule) -> Option<()> {
        let (args, mark) = (self.bindings.arguments(atom), self.bindings.mark());
        // `dif` and `\=` hold where only an infinite term would unify.
        self.bindings.occurs_check |= matches!(builtin, Builtin::Dif | Builtin::NotUnifiable)
            && !self.context.program.is_rational();
        let holds = builtin
            .run(&mut self.bindings, self.context, &mut Output::default(), &args)
            .unwrap_or(false);
        self.settle(node, mark, holds)
    }

    fn defined(&mut self, node: Option<usize>, literal: Literal) -> Option<()> {
        let (atom, mark) = (literal.term, self.bindings.mark());
        let mut entry = self.read()?;
        if entry & TABLED != 0 {
            let answer = entry & !TABLED;
            if let Some(&(earlier, first)) =
                self.proved.get(&answer).filter(|(_, first)| first.is_some() || node.is_none())
            {
                self.set(node, By::Same(first.unwrap_or(0)));
                return self.step(node, mark, atom, earlier);
            }
            self.nested.push(self.answer_logs.range(answer)?);
            self.tasks.push(Task::Leave(answer, atom, node, self.steps));
            entry = self.read()?;
        }
        if entry == OPEN {
            self.set(node, By::Open);
            return Some(());
        }
        if entry & CYCLE != 0 {
            let mut callers =
                std::iter::successors(literal.ancestor, |&i| self.ancestors[i].caller);
            let Ancestor { atom: earlier, node: target, .. } =
                self.ancestors[callers.nth((entry & !CYCLE) as usize)?];
            self.set(node, By::Cycle(target.unwrap_or(0)));
            return self.step(node, mark, atom, earlier);
        }
        let mut ancestor = None;
        if self
            .bindings
            .functor(atom)
            .is_some_and(|symbol| self.context.program.coinductive.contains(&symbol))
        {
            self.ancestors.push(Ancestor { atom, node, caller: literal.ancestor });
            ancestor = Some(self.ancestors.len() - 1);
        }
        self.set(node, By::Clause(entry));
        ((entry as usize) < self.context.program.clauses().len()).then_some(())?;
        self.resolve(node, Literal { ancestor, ..literal }, entry, Namespace::Program)
    }

    fn resolve(
        &mut self,
        node: Option<usize>,
        literal: Literal,
        id: ClauseId,
        namespace: Namespace,
    ) -> Option<()> {
        let mark = self.bindings.mark();
        let fits = |symbol| {
            namespace == Namespace::Program || self.context.library_clauses(symbol).contains(&id)
        };
        self.bindings.functor(literal.term).is_none_or(fits).then_some(())?;
        let clause = self.context.clause(id, namespace);
        let head = self.bindings.open(clause.head, clause.width());
        self.instances.extend(node.map(|node| (head.base, node, id)));
        self.step(node, mark, head, literal.term)?;
        self.push_body(
            clause.body.iter().map(|&term| head.with(term)).collect(),
            Literal { namespace, in_text: true, ..literal },
            0,
        );
        Some(())
    }

    fn control(&mut self, node: Option<usize>, control: Control, literal: Literal) -> Option<()> {
        let (bindings, atom, mark) = (&self.bindings, literal.term, self.bindings.mark());
        let arg = |term, i| bindings.arg(term, i);
        let functor = |term: Molecule| {
            bindings.functor(term).filter(|_| !literal.in_text || term.as_slot().is_none())
        };
        let (construct, mut choices) = (
            control.construct(atom, arg, functor),
            branches(control, atom, arg, functor).unwrap_or_default(),
        );
        let called =
            Literal { namespace: Namespace::Program, in_text: false, ancestor: None, ..literal };
        let branch = match construct {
            Construct::Cut | Construct::Filter => return Some(()),
            Construct::Not(_) | Construct::Forall(..) => return self.read().map(drop),
            Construct::Findall { result, .. } => {
                return self.read_bag().and_then(|bag| self.step(node, mark, bag, result));
            }
            Construct::Call => {
                let (symbol, args) = (self.bindings.functor(atom)?, self.bindings.arguments(atom));
                let goal = callee(&mut self.bindings, symbol, &args).ok()?;
                self.set(node, By::Branch(0));
                self.push_body(vec![goal], called, 0);
                return Some(());
            }
            Construct::Catch { goal, .. } if self.read()? == 0 => {
                self.set(node, By::Branch(0));
                self.push_body(vec![goal], called, 0);
                return Some(());
            }
            Construct::Catch { catcher, recovery, .. } => {
                self.tasks.extend(node.map(|node| Task::Fold(node, mark)));
                self.push_body(vec![recovery], Literal { place: None, ..called }, 0);
                return self
                    .read_bag()
                    .and_then(|bag| self.step(None, mark, self.bindings.arg(bag, 0), catcher));
            }
            Construct::And(..) | Construct::If { otherwise: Otherwise::Fail, .. } => 0,
            Construct::If { .. } => self.read()? as usize,
            Construct::Or(..) => self.disjunct(choices.len())?,
        };
        let (failed, body) = (branch < choices.len()).then(|| choices.swap_remove(branch))?;
        self.set(node, By::Branch(branch as u32));
        if let Some(condition) = failed {
            let negation = self.bindings.new_compound(sym::NOT, &[condition]);
            self.node(literal.place, negation);
        }
        self.push_body(body, literal, u32::from(failed.is_some()));
        Some(())
    }

    /// The log has one entry for each `;` of a chain that was reached.
    fn disjunct(&mut self, count: usize) -> Option<usize> {
        let mut branch = 0;
        while branch + 1 < count && self.read()? == 1 {
            branch += 1;
        }
        Some(branch)
    }
}
