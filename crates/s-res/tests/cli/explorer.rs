//! The explorer's server. Its page is tested in a browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::json;

use crate::support::{command, root};

struct Server {
    child: Child,
    authority: String,
}

impl Server {
    fn start() -> Self {
        let args = [
            "explore",
            "conn.pl",
            "conn(a,c)",
            "--no-open",
            "--port",
            "0",
            "--max-steps",
            "100000",
        ];
        let (mut child, mut line) =
            (command(&root().join("fixtures"), &args).spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Self {
            child,
            authority: line.trim().trim_start_matches("http://").trim_end_matches('/').to_owned(),
        }
    }

    fn send(&self, request: &str, headers: &str, body: &str) -> String {
        let (mut stream, mut reply) = (TcpStream::connect(&self.authority).unwrap(), Vec::new());
        let fixed = format!(
            "Content-Type: application/json\r\nContent-Length: {}\r\nConnection: close",
            body.len()
        );
        // The server may refuse before it has read all.
        let _ = stream.write_all(
            format!("{request} HTTP/1.1\r\n{headers}\r\n{fixed}\r\n\r\n{body}").as_bytes(),
        );
        let _ = stream.read_to_end(&mut reply);
        String::from_utf8(reply).unwrap()
    }

    fn ask(&self, request: &str, body: &str) -> String {
        self.send(request, &format!("Host: {}", self.authority), body)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn it_serves_its_page_and_no_file() {
    let server = Server::start();
    assert!(server.authority.starts_with("127.0.0.1:"));
    assert!(server.ask("GET /", "").contains("content-security-policy: default-src 'self'"));
    assert!(server.ask("GET /api/start", "").contains("edge(a, b)"));
    for path in ["/nat.pl", "/../Cargo.toml"] {
        assert!(server.ask(&format!("GET {path}"), "").starts_with("HTTP/1.1 404"));
    }
}

#[test]
fn a_foreign_host_or_origin_is_turned_away() {
    let server = Server::start();
    let own = format!("Host: {}", server.authority);
    for headers in [
        "Host: site.example".into(),
        format!("{own}\r\nOrigin: http://site.example"),
        format!("{own}\r\nOrigin: null"),
    ] {
        assert!(
            server.send("GET /api/start", &headers, "").starts_with("HTTP/1.1 403"),
            "{headers}"
        );
    }
}

#[test]
fn a_request_is_bounded_in_size_and_work() {
    let server = Server::start();
    let endless =
        json!({"name": "p.pl", "syntax": "prolog", "source": "p(X) :- p(f(X)).", "goal": "p(a)"});
    assert!(server.ask("POST /api/derive", &endless.to_string()).contains(r#""status":"unknown""#));
    assert!(server.ask("POST /api/tree", "{").starts_with("HTTP/1.1 4"));
    assert!(
        server.ask("POST /api/open/a.pl", &" ".repeat((16 << 20) + 1)).starts_with("HTTP/1.1 413")
    );
}

#[test]
fn a_connection_that_never_finishes_its_header_is_dropped() {
    let server = Server::start();
    let mut stream = TcpStream::connect(&server.authority).unwrap();
    stream.write_all(b"GET / HTTP/1.1\r\nHost: ").unwrap();
    stream.set_read_timeout(Some(std::time::Duration::from_secs(120))).unwrap();
    stream.read_to_end(&mut Vec::new()).expect("the server hangs up");
    assert!(server.ask("GET /", "").starts_with("HTTP/1.1 200"));
}

/// The addresses of the steps that outlast an edit of the program, and how many do not.
fn carried(
    server: &Server,
    before: &str,
    source: &str,
    path: &[&[u32]],
) -> (serde_json::Value, serde_json::Value) {
    let step = |id: usize| {
        let parent = id.checked_sub(1);
        let address = parent.map(|parent| path[parent]);
        json!({"id": id, "parent": parent, "address": address, "empty": false, "success": false, "more": false})
    };
    let history: Vec<_> = (0..=path.len()).map(step).collect();
    let request = json!({"syntax": "prolog", "before": before, "source": source, "goal": "p(X,Y)", "history": history});
    let reply = server.ask("POST /api/carry", &request.to_string());
    let reply: serde_json::Value = reply.split_once("\r\n\r\n").unwrap().1.parse().unwrap();
    let addresses =
        reply["history"].as_array().unwrap()[1..].iter().map(|step| step["address"].clone());
    (addresses.collect(), reply["lost"].clone())
}

#[test]
fn an_edit_keeps_the_steps_that_still_apply() {
    let (server, before) = (Server::start(), "p(X,Y) :- q(X), r(Y). q(a). r(b).");
    let after = |source| carried(&server, before, source, &[&[0, 0, 0, 1], &[0, 0, 1, 2]]);
    let moved = after("r(c). p(X,Y) :- s, q(X), r(Y). q(z). r(b).");
    assert_eq!(moved, (json!([[0, 1, 1, 2], [0, 1, 2, 3]]), json!(0)));
    assert_eq!(after("p(X,Y) :- q(X), r(Y). r(b)."), (json!([[0, 0, 1, 1]]), json!(1)));
}
