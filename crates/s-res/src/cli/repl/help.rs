//! The commands of the prompt, as help and completion list them.

pub const COMMANDS: [(&str, &str); 18] = [
    (":proof", "show the proof of the last answer"),
    (":why [GOAL]", "say why the last goal, or this one, holds or fails"),
    (":attempts [GOAL]", "the same, with the other failed attempts, and why each negation holds"),
    (":tree [GOAL]", "show the rewriting tree of the last goal, or of this one"),
    (":take VAR", "take a transition in that tree, by name or address"),
    (":undo", "take back the last transition"),
    (
        ":save FILE",
        "save the last tree, proof or verdict as .svg, .html, .tex, .dot, .json or .txt",
    ),
    (":trace [GOAL]", "show Prolog's search for the last goal, or for this one"),
    (":tracing on|off", "do so for every query; also trace. and notrace."),
    (":model [GOAL]", "show the model, or its instances of a goal"),
    (":check", "decide whether the program is productive"),
    (
        ":terminates [MODE]",
        "decide whether Prolog ends for a mode, such as app(i,o,o), or for which",
    ),
    (":add CLAUSES", "add clauses; a rule, or assert, needs no :add"),
    (":list [NAME]", "show the program, or one predicate; also listing."),
    (":consult FILE", "add a file, or read it again; also consult(file). and [file]."),
    (":reload [FILE]", "read the files again, or another in their place; added clauses stay"),
    (":help", "show this list; also help."),
    (":quit", "leave; so do halt. and Ctrl-D"),
];
