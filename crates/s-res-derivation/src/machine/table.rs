//! Tables: the answers to a call and its variants, and who waits for more.

use s_res_term::{Map, Set, Term};

use super::bag::Tally;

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

#[derive(Default)]
pub struct Table {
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
    pub lost_logs: bool,
    pub consumer_bytes: usize,
}

impl Tables {
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn find(&self, call: Term) -> Option<u32> {
        self.by_call.get(&call).copied()
    }

    pub fn open(&mut self, call: Term, generator: usize) -> u32 {
        let id = self.all.len() as u32;
        self.all.push(Table {
            position: Some(self.stack.len()),
            generator: Some(generator),
            ..Table::default()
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
    pub fn complete(&mut self, leader: u32) {
        let members = self.close_from(leader);
        let is_truncated = members.iter().any(|&id| self.all[id as usize].is_truncated);
        members.into_iter().for_each(|id| self.all[id as usize].is_truncated = is_truncated);
    }

    /// Forgets the incomplete tables from this one up.
    pub fn abandon(&mut self, oldest: u32) {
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
            let keeps = table.is_settled || (table.position.is_none() && !table.is_truncated);
            *table = Table {
                answers: if keeps { std::mem::take(&mut table.answers) } else { Vec::new() },
                tally: table.tally,
                ..Table::default()
            };
            keeps
        });
        (self.stack, self.leaders, self.work, self.known) = Default::default();
        self.consumer_bytes = 0;
    }

    pub fn bytes(&self) -> usize {
        self.all.len() * (size_of::<Table>() + 48) + self.known.len() * 32 + self.consumer_bytes
    }
}
