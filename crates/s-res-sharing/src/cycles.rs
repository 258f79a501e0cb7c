//! Coinductive calls that rest on each other. A running call is assumed to hold. What is proved from
//! that is *provisional* until the oldest call that it rests on has ended, as in Tarjan's algorithm.
//! If an assumed call fails, all that was proved since it began is forgotten. A failure is final, since
//! assumptions only help.

use s_res_term::Map;

use crate::call::CallId;

struct Member {
    call: CallId,
    /// The position of the oldest call that it rests on.
    low: usize,
    was_assumed: bool,
}

#[derive(Default)]
pub struct Cycles {
    /// The running and the provisional calls, oldest first.
    members: Vec<Member>,
    positions: Map<CallId, usize>,
}

/// What the end of a call means for itself and for the provisional calls since.
pub enum Fate {
    Provisional,
    Final(Vec<CallId>),
    Void(Vec<CallId>),
}

impl Cycles {
    pub fn begin(&mut self, call: CallId) {
        self.positions.insert(call, self.members.len());
        self.members.push(Member { call, low: self.members.len(), was_assumed: false });
    }

    pub fn is_open(&self, call: CallId) -> bool {
        self.positions.contains_key(&call)
    }

    /// Both must be open.
    pub fn rest(&mut self, caller: CallId, callee: CallId, is_assumed: bool) {
        let (caller, callee) = (self.positions[&caller], self.positions[&callee]);
        self.members[caller].low = self.members[caller].low.min(self.members[callee].low);
        self.members[callee].was_assumed |= is_assumed;
    }

    pub fn end(&mut self, call: CallId, holds: bool) -> Fate {
        let position = self.positions[&call];
        let Member { low, was_assumed, .. } = self.members[position];
        let is_void = was_assumed && !holds;
        if low < position && !is_void {
            return Fate::Provisional;
        }
        let calls: Vec<_> = self.members.drain(position..).map(|member| member.call).collect();
        calls.iter().for_each(|call| _ = self.positions.remove(call));
        if is_void { Fate::Void(calls) } else { Fate::Final(calls) }
    }
}
