//! Words what a search has to say about its own course.

use s_res_report::{Message, Severity};
use s_res_search::{Cause, End, Obstacle, Switch};
use s_res_term::Store;

use crate::exception;
use crate::loaded::Loaded;

pub fn switch(
    store: &Store,
    loaded: &Loaded,
    Switch { cause, clause, tabling, is_proved }: Switch,
) -> Message {
    let means = if tabling { "tabling and fair search" } else { "fair search" };
    let at = clause.map_or(String::new(), |clause| format!(" at clause {clause}"));
    let name = |relation| loaded.dialect.indicator(store, relation);
    let what = match cause {
        Cause::Loop(relation) => {
            let verb = if is_proved { "would" } else { "may" };
            format!(
                "depth-first search {verb} loop{at}, where {} calls itself again",
                name(relation)
            )
        }
        Cause::Table(relation) => format!("the table of {} keeps growing", name(relation)),
        Cause::Limit => "depth-first search did not end within its share of the limits".to_owned(),
        Cause::Irregular => format!("a coinductive branch grew long{at} without closing a cycle"),
    };
    Message::new(Severity::Note, format!("{what}; went on by {means}"))
        .at(clause.map(|clause| loaded.place_of(clause)))
}

pub fn obstacle(store: &Store, loaded: &Loaded, obstacle: Obstacle) -> Message {
    match obstacle {
        Obstacle::Unit(predicate, clause) => {
            let name = match store.name(predicate).starts_with('$') {
                true => "the library".to_owned(),
                false => loaded.dialect.indicator(store, predicate),
            };
            let text = format!(
                "a call of {name} had not ended, and no other order may pass it: it could lead to an exception"
            );
            Message::new(Severity::Note, text).at(clause.map(|clause| loaded.place_of(clause)))
        }
        Obstacle::Error(end) => {
            let error = error(store, loaded, end).unwrap_or_else(|| Message::error("an error"));
            let text =
                format!("after a branch that did not end comes one with an error: {}", error.text);
            Message::new(Severity::Note, text).at(error.place.map(|place| *place))
        }
    }
}

/// The error that a search has ended in, if any.
pub fn error(store: &Store, loaded: &Loaded, end: End) -> Option<Message> {
    let (message, clause) = match end {
        End::Error(ball, clause) => (exception::uncaught(store, &loaded.dialect, ball), clause),
        End::Refused(abort, clause) => (exception::refused(store, loaded, abort), clause),
        _ => return None,
    };
    Some(message.at(clause.map(|clause| loaded.place_of(clause))))
}
