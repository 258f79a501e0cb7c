//! The failure slice: the program with all struck out that the endless branch does not run.

use s_res_calls::witness::{Slice, kept};
use s_res_report::LoopClause;
use s_res_syntax::{Colour, Syntax, colours};
use s_res_term::{Clause, ClauseId, Var};

use super::Wording;
use crate::loaded::relation_name;
use crate::printer::{Detail, Printer};

/// Of the later clauses, only those that stay are listed.
const MAX_LISTED: ClauseId = 500;

impl Wording<'_> {
    pub(super) fn slice(&self, slice: &Slice) -> Vec<LoopClause> {
        let kept = kept(slice);
        let listed =
            self.loaded.program.active().filter(|it| it.0 < MAX_LISTED || kept.contains_key(&it.0));
        listed.map(|(id, clause)| self.sliced(id, clause, kept.get(&id).copied())).collect()
    }

    fn sliced(&self, id: ClauseId, clause: &Clause, kept: Option<usize>) -> LoopClause {
        let (store, loaded) = (&*self.setting.store, self.loaded);
        let mut printer = Printer::naming(&loaded.dialect, Detail::Brief, store, &clause.names);
        (0..clause.width()).for_each(|i| _ = printer.names.entry(Var(i)).or_insert("_".into()));
        LoopClause {
            clause: id,
            file: loaded.file_of(id),
            line: loaded.line_of(id),
            predicate: relation_name(store, loaded, clause.head),
            head: printer.operand(store, clause.head),
            body: clause.body.iter().map(|&literal| printer.operand(store, literal)).collect(),
            kept,
            struck: self.struck(clause, kept),
        }
    }

    fn struck(&self, clause: &Clause, kept: Option<usize>) -> Option<[[usize; 2]; 2]> {
        let (source, span) = (&self.loaded.source, clause.span);
        let text = source.text().get(span.start as usize..span.end as usize)?;
        let start = match kept {
            None => 0,
            Some(kept) => {
                let starts = literal_starts(text, self.loaded.dialect.syntax);
                *starts.get(kept).filter(|_| starts.len() == clause.body.len())?
            }
        };
        let ends =
            [span.start + start as u32, span.end].map(|offset| source.position(offset).into());
        source.other_file(span.start).is_none().then_some(ends)
    }
}

/// Where each literal of a rule starts in its text: after the neck, and after each outermost comma.
fn literal_starts(text: &str, syntax: Syntax) -> Vec<usize> {
    let (mut starts, mut at, mut depth, mut is_due) = (Vec::new(), 0, 0, false);
    for (token, colour) in colours(text, syntax) {
        if colour != Colour::Comment && !token.trim().is_empty() {
            starts.extend(std::mem::take(&mut is_due).then_some(at));
            match token {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                ":-" => is_due = depth == 0,
                "," => is_due = depth == 0 && !starts.is_empty(),
                _ => {}
            }
        }
        at += token.len();
    }
    starts
}
