//! The commands that Prolog's own top level has, under the names that they have there.

use s_res_session::Session;

/// The prompt's commands for a sentence such as `listing(p/1).` or `[file].`, unless the program
/// has a predicate of that name itself.
pub fn as_commands(session: &mut Session, sentence: &str) -> Option<Vec<String>> {
    let (name, arguments) = session.as_request(sentence)?;
    let command = match (name.as_str(), &arguments[..]) {
        ("halt", []) => ":quit",
        ("help", [] | [_]) => return Some(vec![":help".to_owned()]),
        ("listing", [] | [_]) => ":list",
        ("make", []) => ":reload",
        ("trace", []) => ":tracing on",
        ("notrace" | "nodebug", []) => ":tracing off",
        ("trace", [_]) => ":trace",
        ("consult", [_, ..]) => {
            return Some(arguments.iter().map(|file| format!(":consult {file}")).collect());
        }
        _ => return None,
    };
    Some(vec![format!("{command} {}", arguments.concat())])
}
