//! The log of an answer, in which the proof of an atom without variables is written once.

use s_res_builtin::Namespace;
use s_res_machine::{AGAIN, BACK, KEEP, MAX_LENGTH};
use s_res_term::{Map, Set, Store};

use crate::call::{CallId, Entry};
use crate::frozen::is_closed;
use crate::sharing::{GOAL, Sharing};

enum Task {
    Write(Entry),
    Leave(u32),
}

impl Sharing<'_> {
    /// For the goal's last answer. A log that is too long to keep ends early.
    pub fn log(&self, store: &Store) -> Vec<u32> {
        let (mut log, mut numbers, mut path) = (Vec::new(), Map::default(), Set::default());
        let steps = |(call, answer): (CallId, usize)| {
            self.logs.iter(self.calls[call].answers[answer].log).map(Task::Write)
        };
        let mut tasks: Vec<_> = steps((GOAL, self.calls[GOAL].answers.len() - 1)).collect();
        while let Some(task) = tasks.pop().filter(|_| log.len() <= MAX_LENGTH) {
            match task {
                Task::Leave(number) => _ = path.remove(&number),
                Task::Write(Entry::Chose(choice)) => log.push(choice),
                Task::Write(Entry::Took { call, answer, .. }) => match numbers.get(&(call, answer))
                {
                    Some(number) => {
                        log.extend([if path.contains(number) { BACK } else { AGAIN }, *number])
                    }
                    None => {
                        if self.is_shared(store, call, answer) {
                            let number = numbers.len() as u32;
                            numbers.insert((call, answer), number);
                            path.insert(number);
                            log.push(KEEP);
                            tasks.push(Task::Leave(number));
                        }
                        tasks.extend(steps((call, answer)));
                    }
                },
            }
        }
        log
    }

    /// Whether the proof of the goal's last answer has a cycle.
    pub fn has_cycle(&self) -> bool {
        let last = (GOAL, self.calls[GOAL].answers.len() - 1);
        let (mut stack, mut is_done) = (vec![(last, false)], Map::default());
        while let Some((key, is_leaving)) = stack.pop() {
            match is_done.get(&key) {
                _ if is_leaving => _ = is_done.insert(key, true),
                Some(true) => {}
                Some(false) => return true,
                None => {
                    is_done.insert(key, false);
                    stack.push((key, true));
                    for entry in self.logs.iter(self.calls[key.0].answers[key.1].log) {
                        if let Entry::Took { call, answer, .. } = entry {
                            stack.push(((call, answer), false));
                        }
                    }
                }
            }
        }
        false
    }

    /// A proof of one step is no longer than a reference to it, and the library's are folded away.
    fn is_shared(&self, store: &Store, call: CallId, answer: usize) -> bool {
        let (call, answer) = (&self.calls[call], self.calls[call].answers[answer]);
        call.namespace == Namespace::Program
            && self.logs.iter(answer.log).nth(1).is_some()
            && is_closed(store, answer.instance)
    }
}
