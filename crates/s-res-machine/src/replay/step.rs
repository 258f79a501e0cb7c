//! Replays one literal, by its kind.

use s_res_body::{Form, Literal, Otherwise, branches, lower};
use s_res_builtin::{Builtin, Namespace, Origin, Stored, World};
use s_res_derivation::By;
use s_res_term::{ClauseId, Molecule, Term, Terms, sym};

use super::state::{Ancestor, Replay, Step, Task};
use crate::log::{AGAIN, ASSERTED, BACK, CYCLE, KEEP, OPEN, TABLED};

impl Replay<'_> {
    pub(super) fn prove(&mut self, step: Step) -> Option<()> {
        let literal = step.literal.value(&self.bindings).unwrap_or(step.literal);
        let (atom, mark) = (self.bindings.walk(literal.term), self.bindings.mark());
        let node = self.node(step.place, atom);
        let inner =
            Step { literal: literal.part(atom), place: node.map(|node| (Some(node), 0)), ..step };
        match lower(&mut self.bindings, self.context, inner.literal) {
            Form::Atom => self.defined(node, inner),
            Form::Library => {
                self.tasks.extend(node.map(|node| Task::Fold(node, mark)));
                let clause = self.read()?;
                self.resolve(None, Step { place: None, ..inner }, clause, Namespace::Library)
            }
            Form::Builtin(builtin) if builtin.is_test() && !self.runs_tests => Some(()),
            Form::Builtin(builtin) => self.builtin(node, builtin, atom),
            Form::Lacking | Form::Uncallable(_) => None,
            form => self.control(node, form, inner),
        }
    }

    fn builtin(&mut self, node: Option<usize>, builtin: Builtin, atom: Molecule) -> Option<()> {
        let (args, mark) = (self.bindings.arguments(atom), self.bindings.mark());
        if matches!(builtin, Builtin::Effect(it) if !it.is_replayed())
            || builtin.rolls(self.context)
        {
            let Some(position) = builtin.logged(args.len()) else { return Some(()) };
            let bag = self.read_bag()?;
            return self.step(node, mark, self.bindings.arg(bag, 0), args[position]);
        }
        // `dif` and `\=` hold where only an infinite term would unify.
        self.bindings.occurs_check |=
            matches!(builtin, Builtin::Dif | Builtin::NotUnifiable | Builtin::Suspend)
                && !self.context.program.is_rational();
        let holds = builtin
            .run(&mut self.bindings, self.context, &mut World::live(), &args)
            .unwrap_or(false);
        self.settle(node, mark, holds)
    }

    fn defined(&mut self, node: Option<usize>, step: Step) -> Option<()> {
        let (atom, mark) = (step.literal.term, self.bindings.mark());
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
        if entry == KEEP {
            self.kept.push((atom, node));
            entry = self.read()?;
        }
        if entry == AGAIN || entry == BACK {
            let number = self.read()? as usize;
            let &(earlier, first) = self.kept.get(number)?;
            self.set(node, if entry == BACK { By::Cycle(first?) } else { By::Same(first?) });
            return self.step(node, mark, atom, earlier);
        }
        if entry == OPEN {
            self.set(node, By::Open);
            return Some(());
        }
        if entry == ASSERTED {
            return self.asserted(node, step);
        }
        if entry & CYCLE != 0 {
            let mut callers = std::iter::successors(step.ancestor, |&i| self.ancestors[i].caller);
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
            self.ancestors.push(Ancestor { atom, node, caller: step.ancestor });
            ancestor = Some(self.ancestors.len() - 1);
        }
        self.set(node, By::Clause(entry));
        ((entry as usize) < self.context.program.clauses().len()).then_some(())?;
        self.resolve(node, Step { ancestor, ..step }, entry, Namespace::Program)
    }

    fn asserted(&mut self, node: Option<usize>, step: Step) -> Option<()> {
        let (term, by) = (Term::from_bits(self.read()?), self.read()?.checked_sub(1));
        let (stored, mark) = (Stored { term, origin: Origin::Asserted(by) }, self.bindings.mark());
        self.set(node, By::Asserted(term, by));
        let head = self.bindings.fresh(term).with(stored.parts(self.bindings.store)[0]);
        self.step(node, mark, head, step.literal.term)?;
        let body = stored.body(self.bindings.store).into_iter().map(|it| head.with(it)).collect();
        self.push_body(body, Step { literal: Literal::text(head), ancestor: None, ..step }, 0);
        Some(())
    }

    fn resolve(
        &mut self,
        node: Option<usize>,
        step: Step,
        id: ClauseId,
        namespace: Namespace,
    ) -> Option<()> {
        let mark = self.bindings.mark();
        let fits = |symbol| {
            namespace == Namespace::Program || self.context.library_clauses(symbol).contains(&id)
        };
        self.bindings.functor(step.literal.term).is_none_or(fits).then_some(())?;
        let clause = self.context.clause(id, namespace);
        let head = self.bindings.open(clause.head, clause.width());
        self.instances.extend(node.map(|node| (head.base, node, id)));
        self.step(node, mark, head, step.literal.term)?;
        self.push_body(
            clause.body.iter().map(|&term| head.with(term)).collect(),
            Step { literal: Literal { namespace, in_text: true, ..step.literal }, ..step },
            0,
        );
        Some(())
    }

    fn control(&mut self, node: Option<usize>, form: Form<Molecule>, step: Step) -> Option<()> {
        let mark = self.bindings.mark();
        let mut all = branches(&self.bindings, step.literal, &form).unwrap_or_default();
        let called = Step { literal: Literal::called(step.literal.term), ..step };
        let number = match form {
            Form::Not(_) => return self.read().map(drop),
            Form::Findall { result, .. } => {
                return self.read_bag().and_then(|bag| self.step(node, mark, bag, result));
            }
            Form::Call(goal) => return self.only_branch(node, goal, called),
            Form::Catch { goal, .. } if self.read()? == 0 => {
                return self.only_branch(node, goal, Step { ancestor: None, ..called });
            }
            Form::Catch { catcher, recovery, .. } => {
                self.tasks.extend(node.map(|node| Task::Fold(node, mark)));
                self.push_body(vec![recovery], Step { place: None, ancestor: None, ..called }, 0);
                return self
                    .read_bag()
                    .and_then(|bag| self.step(None, mark, self.bindings.arg(bag, 0), catcher));
            }
            Form::And(..) | Form::If { otherwise: Otherwise::Fail, .. } => 0,
            Form::If { .. } => self.read()? as usize,
            Form::Or(..) => self.disjunct(all.len())?,
            _ => return Some(()),
        };
        let branch = (number < all.len()).then(|| all.swap_remove(number))?;
        self.set(node, By::Branch(number as u32));
        if let Some(condition) = branch.failed {
            let negation = self.bindings.new_compound(sym::NOT, &[condition]);
            self.node(step.place, negation);
        }
        self.push_body(branch.literals, step, u32::from(branch.failed.is_some()));
        Some(())
    }

    fn only_branch(&mut self, node: Option<usize>, goal: Molecule, step: Step) -> Option<()> {
        self.set(node, By::Branch(0));
        self.push_body(vec![goal], step, 0);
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
