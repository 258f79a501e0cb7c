//! The programs that the page offers by itself.

use std::path::Path;

use s_res_session::Syntax;
use serde_json::{Value, json};

/// A title, a file's name, its text and a goal.
const EXAMPLES: [(&str, &str, &str, &str); 10] = [
    ("Connectivity, from the paper", "conn.pl", include_str!("../samples/conn.pl"), "conn(a,c)"),
    ("A family", "family.pl", include_str!("../samples/family.pl"), "grandparent(X,ray)"),
    ("Append", "append.pl", include_str!("../samples/lists.pl"), "append(X,Y,[a,b])"),
    ("Reverse", "reverse.pl", include_str!("../samples/lists.pl"), "reverse([a,b,c],X)"),
    ("Max, with a cut", "max.pl", include_str!("../samples/max.pl"), "max(3,1,M)"),
    ("Four queens", "queens.pl", include_str!("../samples/queens.pl"), "queens(4,Qs)"),
    ("A left recursion", "path.pl", include_str!("../samples/path.pl"), "path(a,X)"),
    ("Streams", "stream.pl", include_str!("../samples/stream.pl"), "stream(S)"),
    ("Win and move", "win.pl", include_str!("../samples/win.pl"), "win(a)"),
    ("A SICP query", "staff.scm", include_str!("../samples/staff.scm"), "(colleague (Mira) ?who)"),
];

pub fn all() -> Vec<Value> {
    let example = |(title, name, source, goal): (&str, &str, &str, &str)| {
        let syntax = Syntax::of_path(Path::new(name)).unwrap_or_default().name();
        json!({ "title": title, "name": name, "syntax": syntax, "source": source, "goal": goal })
    };
    EXAMPLES.map(example).into()
}
