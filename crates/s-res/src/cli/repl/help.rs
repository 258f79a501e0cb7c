//! The commands of the prompt, as help and completion list them.

pub const COMMANDS: [(&str, &str); 12] = [
    (":proof", "show the proof of the last answer"),
    (":why [GOAL]", "say why the last goal, or this one, holds or fails"),
    (":tree [GOAL]", "show the rewriting tree of the last goal, or of this one"),
    (":take VAR", "take a transition in that tree, by name or address"),
    (":undo", "take back the last transition"),
    (
        ":save FILE",
        "save the last tree, proof or verdict as .svg, .html, .tex, .dot, .json or .txt",
    ),
    (":check", "decide whether the program is productive"),
    (":add CLAUSES", "add clauses; a rule, or assert, needs no :add"),
    (":list", "show the program"),
    (":reload [FILE]", "read the file again, or another one; added clauses stay"),
    (":help", "show this list"),
    (":quit", "leave; so does Ctrl-D"),
];
