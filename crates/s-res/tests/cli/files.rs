//! Files as people save them, and slips as people make them.

use crate::support::{Folder, piped, run};

const SAMPLES: [(&str, &str, &str); 3] = [
    ("é b.pl", "% café\nlikes(zoë, X) :- sweet(X).\nsweet(crème).\n", "likes(Who, What)"),
    ("é b.logic", "% café\nlikes(zoë, X) :- sweet(X).\nsweet(crème).\n", "likes(Who, What)"),
    ("é b.scm", "; café\n(rule (likes zoë ?x) (sweet ?x))\n(sweet crème)\n", "(likes ?who ?what)"),
];

fn as_people_save(text: &str) -> Vec<Vec<u8>> {
    let utf_16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(order).collect()
    };
    let retyped = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace(' ', "\t"),
        text.replace(' ', "\u{a0}"),
        text.trim_end().to_owned(),
        format!("#!/usr/bin/env s-res\n{}", text.split_once('\n').unwrap().1),
    ];
    let latin_1 = text.chars().map(|c| c as u8).collect();
    let encoded = [
        utf_16("\u{feff}", u16::to_le_bytes),
        utf_16("\u{feff}", u16::to_be_bytes),
        utf_16("", u16::to_le_bytes),
        latin_1,
    ];
    retyped.into_iter().map(String::into_bytes).chain(encoded).collect()
}

#[test]
fn every_way_to_save_a_file_gives_the_same_result() {
    let folder = Folder::new();
    for (name, text, goal) in SAMPLES {
        let result = |bytes: &[u8]| {
            folder.write(name, bytes).run(&["derive", name, goal, "-f", "json", "-q"])
        };
        let clean = result(text.as_bytes()).gives(0, &["zoë", "crème"]);
        for bytes in as_people_save(text) {
            assert_eq!(result(&bytes), clean, "{bytes:?}");
        }
    }
}

#[test]
fn the_papers_arrow_and_queries_in_a_file_are_accepted() {
    for syntax in ["prolog", "coalp"] {
        piped("p(a) ← .\nq(X) ← p(X).\n?- q(X).\n", &["derive", "-", "q(a)", "--syntax", syntax])
            .gives(0, &[]);
    }
}

#[test]
fn a_slip_gets_its_place_its_cause_and_the_mend() {
    for (text, parts) in [
        ("p(‘a’).", &["<stdin>:1:3", "curly quote"][..]),
        ("p(a)\np(b).", &["<stdin>:1:", "full stop"]),
        ("p(a),\np(b).", &["comma", "full stop"]),
        ("Nat(0).", &["<stdin>:1:", "nat"]),
        ("p (a).", &["<stdin>:1:", "space"]),
        ("p('a).\n", &["<stdin>:1:3", "quote"]),
        ("p(a). /* open", &["never closed"]),
        ("(rule (p ?x))", &["--syntax sicp"]),
    ] {
        piped(text, &["derive", "-", "p(X)"]).gives(2, parts);
    }
    piped("(p (a)\n(q b)", &["derive", "-", "(p ?x)", "--syntax", "sicp"])
        .gives(2, &["<stdin>:1:1"]);
}

#[test]
fn all_syntax_errors_come_in_one_run() {
    piped("p(a.\nq(b).\nr(]).\ns(c) t.\n", &["check", "-"])
        .gives(2, &["<stdin>:1:", "<stdin>:3:", "<stdin>:4:"]);
}

#[test]
fn slips_on_the_command_line_are_named() {
    run(&["derive", "conn(a,c)", "conn.pl"]).gives(2, &["swapped"]);
    run(&["derive", "conn.pl", "conn(a,", "c)"]).gives(2, &["quotes"]);
    run(&["derive", "conn.pl", "conn(New York,c)"]).gives(2, &["shell"]);
    run(&["derive", "missing.pl", "p"]).gives(2, &["no such file"]);
    run(&["derive", "conn.pl", "con(a,c)"]).gives(1, &["conn/2"]);
    Folder::new()
        .write("p.pl", b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\x03\0>\0")
        .run(&["check", "p.pl"])
        .gives(2, &["binary"]);
}

#[test]
fn warnings_can_be_silenced() {
    let text = ":- frobnicate.\np(Lonely).";
    piped(text, &["derive", "-", "p(a)"]).gives(0, &["Lonely", "frobnicate"]);
    assert_eq!(piped(text, &["derive", "-", "p(a)", "--quiet"]).err, "");
}

#[test]
fn check_goes_past_a_bad_file_in_a_fixed_order() {
    let folder = Folder::new();
    folder
        .write("a.pl", "p :- p.")
        .write("b.pl", "p(")
        .write("c.logic", "p.")
        .write("notes.txt", "(");
    let report = folder.run(&["check", ".", "-f", "json"]).gives(2, &[]).out;
    let report: serde_json::Value = report.parse().unwrap();
    let verdicts: Vec<_> =
        report["results"].as_array().unwrap().iter().map(|result| &result["verdict"]).collect();
    assert_eq!(verdicts, ["non-productive", "unknown", "productive"]);
    folder.run(&["check", "c.logic", "a.pl"]).gives(1, &[]);
}
