//! `explore`, which serves the page until it is ended.

use std::path::Path;

use s_res_explorer::{Opened, Server, Start};
use s_res_report::{Failure, Message, Outcome, Severity};
use s_res_session::{Loading, Session};

use super::console::Console;
use super::output::{Done, print};
use super::{args, input};

pub fn run(args: args::Explore, console: &Console) -> Done {
    let syntax = args.language.of(args.program.as_deref());
    let mut files = Vec::new();
    let open = |path: &Path| -> Result<Opened, Failure> {
        input::refuse_swapped(path, args.goal.as_deref())?;
        let (source, warning) = input::text(path)?;
        warning.iter().for_each(|warning| console.tell(warning));
        let opened = Opened::new(&source, syntax, warning)?;
        if opened.is_program() {
            files = Session::files_of(source, syntax, &Loading::from_disk(args.limits));
        }
        Ok(opened)
    };
    let opened = args.program.as_deref().map(open).transpose()?;
    let is_program = opened.as_ref().is_some_and(Opened::is_program);
    let path = args.program.filter(|path| is_program && !input::is_standard_input(path));
    let start = Start { opened, files, path, syntax, goal: args.goal, limits: args.limits.into() };
    let refusal = |error| {
        Message::error(format!("cannot serve on port {}: {error}", args.port))
            .hint("--port 0 takes any free one")
    };
    let server = Server::bind(start, args.port).map_err(refusal)?;
    let address = server.address();
    print(format!("{address}\n").as_bytes())?;
    console.tell(&Message::new(Severity::Note, "the explorer runs at that address until Ctrl-C"));
    if !args.no_open {
        // A text browser would block until it is closed.
        std::thread::spawn(move || open::that(&address));
    }
    server.run().map(|()| Outcome::Yes).map_err(|error| refusal(error).into())
}
