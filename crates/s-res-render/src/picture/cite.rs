//! How a picture names a clause.

/// The line of each clause. Where the program is not in view there are none, and a clause goes by
/// its number, as in the paper.
#[derive(Clone, Copy, Default)]
pub struct Cite<'a>(pub &'a [usize]);

impl Cite<'_> {
    pub fn clause(self, clause: u32) -> String {
        let line = self.0.get(clause as usize).filter(|&&line| line > 0);
        line.map_or_else(|| format!("clause {clause}"), |line| format!("line {line}"))
    }
}
