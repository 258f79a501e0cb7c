//! Tables: the answers to a call and its variants, and who waits for more.

use s_res_term::{Map, OrderedSet, Set, Symbol, Term};

use super::tally::Tally;
use crate::code::{PredicateId, at};
use crate::core::Core;
use crate::core::choice::{Alternative, Choices};
use crate::heap::Cell;

/// The slot that holds its table's number, in the frame that ends a table's clauses.
pub const TABLE: usize = 0;

/// That frame, for the table that a continuation fills.
pub fn answer_frame(core: &Core, continuation: Cell) -> Option<usize> {
    core.frames(continuation).find(|(_, resume)| *resume == at::NEW_ANSWER).map(|(frame, _)| frame)
}

#[derive(Clone, Copy)]
pub struct Answer {
    /// The saved values of the call's variables.
    pub values: Term,
    pub log: u32,
    pub depth: u32,
    pub has_cycle: bool,
}

/// A call that has used up a table's answers while more may come.
pub struct Consumer {
    /// The saved pair of the call's variables and its continuation.
    pub state: Term,
    /// The log from the call of its own table on.
    pub log: Box<[u32]>,
    pub depth: u32,
    pub next: u32,
    pub has_cycle: bool,
}

pub struct Table {
    call: Term,
    pub predicate: PredicateId,
    pub relation: Symbol,
    /// The program asks for it.
    pub is_declared: bool,
    pub answers: Vec<Answer>,
    pub consumers: Vec<Consumer>,
    /// Its position in the completion stack, while it is incomplete.
    pub position: Option<usize>,
    /// The height of its generator's choice, while that exists.
    pub generator: Option<usize>,
    /// It has an answer of which all others are instances.
    pub is_settled: bool,
    /// A branch was cut off, so it may lack answers.
    pub is_truncated: bool,
    pub is_explained: bool,
    pub tally: Option<Tally>,
    is_dirty: bool,
}

impl Table {
    pub fn is_whole(&self) -> bool {
        self.is_settled || (self.position.is_none() && !self.is_truncated)
    }

    /// Whether the first answer to get past a test is sure to be Prolog's first. An incomplete table
    /// holds Prolog's first answers until a call has had to wait.
    pub fn can_stand_under_cut(&self) -> bool {
        let is_in_order = self.tally.is_some_and(Tally::has_prologs_order) && !self.is_truncated;
        (self.is_whole() && self.answers.len() <= 1) || (is_in_order && self.consumers.is_empty())
    }

    /// Puts the answers in the order that the search has agreed on, unless they have Prolog's.
    fn arrange(&mut self, orders: &mut Map<Term, OrderedSet<Term>>) {
        let is_arbitrary =
            self.is_declared || self.tally.is_some_and(|tally| !tally.has_prologs_order());
        if is_arbitrary && self.answers.len() + usize::from(self.is_truncated) > 1 {
            let order = orders.entry(self.call).or_default();
            self.answers.sort_by_cached_key(|answer| order.insert_full(answer.values).0);
        }
    }
}

#[derive(Default)]
pub struct Tables {
    pub all: Vec<Table>,
    by_call: Map<Term, u32>,
    known: Set<(u32, Term)>,
    /// The incomplete tables, oldest first.
    stack: Vec<u32>,
    /// The positions at which a set of tables starts that depends on no older one, as in the
    /// path-based algorithm for strong components.
    leaders: Vec<usize>,
    /// Tables with new answers, and consumers that have yet to see them.
    work: Vec<(u32, Option<u32>)>,
    consumer_bytes: usize,
    /// The table that the newest running probe is filling, and the first that is newer than that probe.
    pub probed: Option<u32>,
    pub first_above_probe: u32,
}

impl Tables {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn find(&self, call: Term) -> Option<u32> {
        self.by_call.get(&call).copied()
    }

    /// The relation of an incomplete table with at least so many answers.
    pub fn growing(&self, answers: usize) -> Option<Symbol> {
        let mut open = self.stack.iter().rev().take(64).map(|&id| &self.all[id as usize]);
        open.find(|table| table.answers.len() >= answers).map(|table| table.relation)
    }

    pub fn open(
        &mut self,
        (call, predicate, relation): (Term, PredicateId, Symbol),
        tally: Option<Tally>,
        is_declared: bool,
        generator: usize,
    ) -> u32 {
        let id = self.all.len() as u32;
        let (position, generator) = (Some(self.stack.len()), Some(generator));
        let (answers, consumers, is_settled, is_truncated, is_explained, is_dirty) =
            Default::default();
        self.all.push(Table {
            call,
            predicate,
            relation,
            is_declared,
            answers,
            consumers,
            position,
            generator,
            is_settled,
            is_truncated,
            is_explained,
            tally,
            is_dirty,
        });
        self.by_call.insert(call, id);
        self.leaders.push(self.stack.len());
        self.stack.push(id);
        id
    }

    /// Notes that what is being computed needs the table.
    pub fn depend_on(&mut self, id: u32) {
        if let Some(position) = self.all[id as usize].position {
            while self.leaders.pop_if(|leader| *leader > position).is_some() {}
        }
    }

    pub fn is_leader(&self, id: u32) -> bool {
        self.leaders.last().copied() == self.all[id as usize].position
    }

    pub fn is_newest(&self, id: u32) -> bool {
        self.stack.last() == Some(&id)
    }

    pub fn is_new(&mut self, id: u32, values: Term) -> bool {
        self.all[id as usize].position.is_some() && self.known.insert((id, values))
    }

    pub fn add(&mut self, id: u32, answer: Answer) {
        let table = &mut self.all[id as usize];
        table.answers.push(answer);
        if !table.consumers.is_empty() && !std::mem::replace(&mut table.is_dirty, true) {
            self.work.push((id, None));
        }
    }

    pub fn wait(&mut self, id: u32, consumer: Consumer) {
        self.consumer_bytes += size_of::<Consumer>() + 4 * consumer.log.len();
        self.all[id as usize].consumers.push(consumer);
    }

    /// Whether the table that a frame fills was there before the probe that is running.
    pub fn is_below_probe(&self, core: &Core, frame: usize) -> bool {
        (core.slot(frame, TABLE).address() as u32) < self.first_above_probe
    }

    /// Notes that the table being filled may lack answers. False if there is none, inside the probe if one runs.
    pub fn truncate_current(&mut self, core: &Core) -> bool {
        let frame = (!self.is_empty()).then(|| answer_frame(core, core.continuation)).flatten();
        let frame = frame.filter(|&frame| !self.is_below_probe(core, frame));
        frame
            .inspect(|&frame| self.all[core.slot(frame, TABLE).address()].is_truncated = true)
            .is_some()
    }

    /// A table from the leader up, and a consumer of it that has answers to see.
    pub fn next_work(&mut self, leader: u32) -> Option<(u32, u32)> {
        let from = self.all[leader as usize].position;
        loop {
            let (id, consumer) =
                self.work.pop_if(|(id, _)| self.all[*id as usize].position >= from)?;
            let table = &mut self.all[id as usize];
            match consumer {
                Some(i) if (table.consumers[i as usize].next as usize) < table.answers.len() => {
                    return Some((id, i));
                }
                Some(_) => {}
                None => {
                    table.is_dirty = false;
                    self.work
                        .extend((0..table.consumers.len() as u32).rev().map(|i| (id, Some(i))));
                }
            }
        }
    }

    /// Marks the tables from the leader up as complete.
    pub fn complete(&mut self, leader: u32, orders: &mut Map<Term, OrderedSet<Term>>) {
        let members = self.close_from(leader);
        let is_truncated = members.iter().any(|&id| self.all[id as usize].is_truncated);
        for id in members {
            self.all[id as usize].is_truncated = is_truncated;
            self.all[id as usize].arrange(orders);
        }
    }

    /// An exception is about to drop the choices above `height`, so their incomplete tables are forgotten.
    pub fn abandon_above(&mut self, choices: &Choices, height: usize) {
        let oldest = choices.stack[height..].iter().find_map(|choice| match choice.alternative {
            Alternative::Generator { table } => Some(table),
            _ => None,
        });
        let Some(oldest) = oldest else { return };
        let members: Set<_> = self.close_from(oldest).into_iter().collect();
        self.by_call.retain(|_, id| !members.contains(id));
        self.work.retain(|(id, _)| !members.contains(id));
    }

    fn close_from(&mut self, oldest: u32) -> Vec<u32> {
        let position = self.all[oldest as usize].position.unwrap_or(self.stack.len());
        while self.leaders.pop_if(|leader| *leader >= position).is_some() {}
        let members = self.stack.split_off(position);
        for &id in &members {
            let table = &mut self.all[id as usize];
            (table.position, table.generator, table.consumers) = (None, None, Vec::new());
        }
        members
    }

    /// Forgets all tables that may lack answers.
    pub fn keep_complete(&mut self) {
        let all = &mut self.all;
        self.by_call.retain(|_, id| {
            let table = &mut all[*id as usize];
            let keeps = table.is_whole();
            if !keeps {
                table.answers = Vec::new();
            }
            (table.position, table.generator, table.consumers) = (None, None, Vec::new());
            (table.is_truncated, table.is_explained, table.is_dirty) = (false, false, false);
            keeps
        });
        (self.stack, self.leaders, self.work, self.known) = Default::default();
        (self.consumer_bytes, self.probed, self.first_above_probe) = Default::default();
    }

    pub fn bytes(&self) -> usize {
        self.all.len() * (size_of::<Table>() + 48) + self.known.len() * 32 + self.consumer_bytes
    }
}
