//! Choosing a clause, and backtracking.

use s_res_term::Key;

use super::Machine;
use super::attend::Allowance;
use crate::code::{ANY, Branch, Code, Entry, Predicate, PredicateId, Reg, UNIVERSAL, at};
use crate::compile::key;
use crate::heap::cell::Barrier;
use crate::heap::{Bag, Cell, Level};

#[derive(Clone, Copy)]
pub enum Alternative {
    /// Below all others; it ends the search.
    Bottom,
    /// `next` is a position in the entries, or in the index if the predicate uses that.
    Clauses {
        predicate: PredicateId,
        next: u32,
        end: u32,
    },
    /// Goes on in the choice's continuation.
    Branch(Branch),
    /// A soft cut has taken its branch away.
    Spent,
    /// All clauses of a table's call have been tried.
    Generator {
        table: u32,
    },
    Answers {
        table: u32,
        next: u32,
        consumer: u32,
    },
    /// The further ancestors of a coinductive goal, and then its clauses.
    Ancestors {
        predicate: PredicateId,
    },
}

pub struct Choice {
    pub alternative: Alternative,
    pub continuation: Cell,
    pub level: Level,
    /// Where its part of the saved cells starts.
    pub saved: u32,
    pub log: u32,
    depth: u32,
}

/// The log of the failed branch that got furthest.
#[derive(Default)]
pub struct Attempt {
    pub log: Vec<u32>,
    /// How much of it is also the start of the current branch.
    shared: usize,
    /// Tests log nothing, so among logs of one length the address of the failure decides.
    address: usize,
}

impl Attempt {
    pub fn forget_branch(&mut self) {
        self.shared = 0;
    }
}

#[inline(always)]
fn agrees(entry: &Entry, key: u64) -> bool {
    entry.key == key || entry.key == ANY || key == ANY
}

impl Machine<'_> {
    /// `after` is the address after the call.
    #[inline(always)]
    pub(super) fn call(
        &mut self,
        code: &Code,
        id: PredicateId,
        after: usize,
        allowance: &mut Allowance,
    ) -> usize {
        self.fuel -= 1;
        if self.fuel < 0
            && let Some(elsewhere) = self.attend(id, after, allowance)
        {
            return elsewhere;
        }
        self.enter(code, id)
    }

    /// Goes into the first clause that may apply, and leaves a choice if another may.
    #[inline(always)]
    pub(super) fn enter(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        self.entry_height = self.choices.len();
        if predicate.indexed {
            return self.enter_indexed(code, id);
        }
        let key = self.key_for(predicate);
        let mut entries = code.entries[predicate.start as usize..predicate.end as usize].iter();
        let Some(first) = entries.find(|entry| agrees(entry, key)) else { return at::FAIL };
        if entries.any(|entry| agrees(entry, key)) {
            let next = predicate.end - entries.len() as u32 - 1;
            self.push_choice(
                Alternative::Clauses { predicate: id, next, end: predicate.end },
                predicate.arity.into(),
            );
        }
        self.log.push(first.clause);
        first.address as usize
    }

    #[inline(always)]
    fn key_for(&self, predicate: &Predicate) -> u64 {
        if predicate.key < predicate.arity {
            key(&self.heap, self.value(predicate.key))
        } else {
            ANY
        }
    }

    #[inline(never)]
    fn enter_indexed(&mut self, code: &Code, id: PredicateId) -> usize {
        let predicate = &code.predicates[id as usize];
        let found = self.context.program.index().lookup(&self.heap.store, |address| match address
            .split_first()
        {
            _ if id == UNIVERSAL => Key::at(&self.heap, self.regs[0], address),
            None => Some(Key::symbol(predicate.symbol)),
            Some((&argument, below)) => Key::at(&self.heap, self.regs[argument as usize], below),
        });
        let end = found.end as u32;
        let Some((first, position)) = self.indexed(code, predicate, found.start as u32, end) else {
            return at::FAIL;
        };
        if let Some((_, next)) = self.indexed(code, predicate, position + 1, end) {
            self.push_choice(
                Alternative::Clauses { predicate: id, next, end },
                predicate.arity.into(),
            );
        }
        self.enter_clause(id, first)
    }

    /// The first clause in a part of the index that may apply, and its position.
    fn indexed(
        &self,
        code: &Code,
        predicate: &Predicate,
        start: u32,
        end: u32,
    ) -> Option<(Entry, u32)> {
        let (index, key) = (self.context.program.index(), self.key_for(predicate));
        (start..end)
            .map(|position| (code.clauses[index.member(position as usize) as usize], position))
            .find(|(entry, _)| agrees(entry, key))
    }

    fn enter_clause(&mut self, id: PredicateId, entry: Entry) -> usize {
        self.log.push(entry.clause);
        if id == UNIVERSAL {
            self.interpret_atom(self.regs[0], entry)
        } else {
            entry.address as usize
        }
    }

    /// Leaves a choice that keeps the first `arity` registers.
    #[inline(always)]
    pub(super) fn push_choice(&mut self, alternative: Alternative, arity: usize) {
        let (level, saved, log) =
            (self.heap.level(), self.saved.len() as u32, self.log.len() as u32);
        self.choices.push(Choice {
            alternative,
            continuation: self.continuation,
            level,
            saved,
            log,
            depth: self.depth,
        });
        for &argument in &self.regs[..arity] {
            self.saved.push(argument);
        }
        self.heap.boundary = self.heap.cells.len();
        self.choices_made += 1;
    }

    /// Drops all choices but the first `height`, of which there is at least one.
    #[inline(always)]
    pub(super) fn cut(&mut self, height: usize) -> bool {
        if let Some(lowest) = self.choices.get(height) {
            self.saved.truncate(lowest.saved as usize);
            self.choices.truncate(height);
            self.heap.boundary = self.choices[height - 1].level.cells as usize;
        }
        true
    }

    #[inline(always)]
    pub(super) fn pop_choice(&mut self) {
        self.cut(self.choices.len() - 1);
    }

    #[inline(always)]
    pub(super) fn try_branch(&mut self, branch: Branch, mark: Reg) -> bool {
        let height = self.choices.len();
        let kind = match branch {
            Branch::Or | Branch::Else => Barrier::Cut,
            Branch::Negation | Branch::Findall => Barrier::Opaque,
            Branch::Catch => Barrier::Catch,
        };
        if !matches!(branch, Branch::Or | Branch::Catch) {
            self.become_tentative();
        }
        if branch == Branch::Catch {
            self.doubted = self.doubted.min(height);
        }
        if branch == Branch::Findall {
            self.drop_bags(height);
            self.bags.push((height, Bag::new()));
        }
        self.push_choice(Alternative::Branch(branch), 0);
        self.continuation = self.heap.cells[self.continuation.address() + 2];
        self.set(mark, Cell::barrier(height, kind))
    }

    /// Whether a failure now only helps to decide a condition or to fill a bag or a table.
    #[inline(always)]
    pub(super) fn is_tentative(&self) -> bool {
        self.choices.get(self.first_tentative).is_some_and(|choice| {
            matches!(
                choice.alternative,
                Alternative::Branch(Branch::Else | Branch::Negation | Branch::Findall)
                    | Alternative::Generator { .. }
            )
        })
    }

    /// To be called just before such a choice is left.
    #[inline(always)]
    pub(super) fn become_tentative(&mut self) {
        if !self.is_tentative() {
            self.first_tentative = self.choices.len();
        }
    }

    #[inline(never)]
    fn note_attempt(&mut self, failed: usize, in_head: bool) {
        let length = self.log.len().saturating_sub(usize::from(in_head));
        let reach = if in_head || failed == at::FAIL { usize::MAX } else { failed };
        let is_further = (length, reach) > (self.attempt.log.len(), self.attempt.address);
        if is_further && self.has_whole_log() && !self.is_tentative() {
            let Attempt { log, shared, address } = &mut self.attempt;
            *address = reach;
            log.truncate(*shared);
            log.extend_from_slice(&self.log[log.len()..length]);
            *shared = length;
        }
    }

    /// Brings back the state of the newest choice, and gives its alternative.
    #[inline(always)]
    pub(super) fn restore(&mut self) -> (Alternative, usize) {
        let height = self.choices.len() - 1;
        let choice = &mut self.choices[height];
        self.heap.undo(&mut choice.level);
        self.log.truncate(choice.log as usize);
        self.attempt.shared = self.attempt.shared.min(choice.log as usize);
        (self.continuation, self.depth) = (choice.continuation, choice.depth);
        for (reg, &argument) in self.regs.iter_mut().zip(&self.saved[choice.saved as usize..]) {
            *reg = argument;
        }
        (choice.alternative, height)
    }

    /// `failed` is the address of the instruction that failed.
    #[inline(always)]
    pub(super) fn backtrack(&mut self, code: &Code, failed: usize) -> usize {
        if self.log.len() >= self.attempt.log.len() && self.settings.logs {
            self.note_attempt(failed, code.in_head[failed]);
        }
        self.fuel -= 1;
        self.choices_made += 1;
        match self.restore() {
            (Alternative::Clauses { predicate: id, next, end }, height) => {
                self.entry_height = height;
                let predicate = &code.predicates[id as usize];
                if predicate.indexed {
                    return self.retry_indexed(code, id, next, end);
                }
                let (key, entries) =
                    (self.key_for(predicate), &code.entries[next as usize..end as usize]);
                let later = entries[1..].iter().position(|entry| agrees(entry, key));
                self.advance(later.map(|distance| next + 1 + distance as u32));
                self.log.push(entries[0].clause);
                entries[0].address as usize
            }
            (Alternative::Branch(branch), _) => {
                self.pop_choice();
                if branch == Branch::Catch { at::FAIL } else { self.proceed() }
            }
            (alternative, _) => self.retry_rare(code, alternative),
        }
    }

    /// Moves the newest choice on to a later clause, or drops it.
    #[inline(always)]
    fn advance(&mut self, later: Option<u32>) {
        match (later, self.choices.last_mut()) {
            (Some(later), Some(Choice { alternative: Alternative::Clauses { next, .. }, .. })) => {
                *next = later
            }
            _ => self.pop_choice(),
        }
    }

    #[inline(never)]
    fn retry_indexed(&mut self, code: &Code, id: PredicateId, next: u32, end: u32) -> usize {
        let entry = code.clauses[self.context.program.index().member(next as usize) as usize];
        self.advance(
            self.indexed(code, &code.predicates[id as usize], next + 1, end)
                .map(|(_, later)| later),
        );
        self.enter_clause(id, entry)
    }

    #[inline(never)]
    fn retry_rare(&mut self, code: &Code, alternative: Alternative) -> usize {
        match alternative {
            Alternative::Bottom => at::EXHAUSTED,
            Alternative::Generator { table } => self.finish_generator(table),
            Alternative::Answers { table, next, consumer } => {
                self.next_answer(table, next, consumer)
            }
            Alternative::Ancestors { predicate } => self.next_ancestor(code, predicate),
            _ => {
                self.pop_choice();
                at::FAIL
            }
        }
    }
}
