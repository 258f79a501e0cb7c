//! The manual's transcripts and the examples in the help are run. `S_RES_BLESS=1` rewrites the
//! transcripts with what the commands print now.

use crate::support::{Folder, root, run};

/// `page` with the output in its `console` blocks brought up to date.
fn refreshed(page: &str) -> String {
    let (folder, mut result, mut is_inside) =
        (Folder::with_fixtures("fixtures"), String::new(), false);
    for line in page.lines() {
        let command = line.strip_prefix("$ ").filter(|_| is_inside);
        if line.starts_with("```") {
            is_inside = line == "```console";
        } else if is_inside && command.is_none() {
            continue;
        }
        result = result + line + "\n";
        if let Some(run) = command.map(|command| folder.run_line(command)) {
            result = result + &run.err + &run.out;
        }
    }
    result
}

#[test]
fn the_transcripts_are_what_the_commands_print() {
    let pages = std::fs::read_dir(root().join("docs")).unwrap().flatten().map(|entry| entry.path());
    for path in pages
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root().join("README.md")])
    {
        let page = std::fs::read_to_string(&path).unwrap();
        match refreshed(&page) {
            fresh if std::env::var_os("S_RES_BLESS").is_some() => {
                std::fs::write(path, fresh).unwrap()
            }
            fresh => {
                assert!(fresh.lines().eq(page.lines()), "{} should read:\n{fresh}", path.display())
            }
        }
    }
}

#[test]
fn the_manual_lists_every_built_in() {
    let page = std::fs::read_to_string(root().join("docs/built-ins.md")).unwrap();
    let empty =
        s_res_session::Session::load(s_res_session::Source::new("", ""), Default::default());
    let names = empty.unwrap().predicate_names().into_iter();
    let missing: Vec<_> = names.filter(|name| !page.contains(&format!("`{name}/"))).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn every_command_has_an_example_that_runs() {
    let (overview, folder) = (run(&["--help"]).out, Folder::with_fixtures("."));
    let listed = overview.lines().take_while(|line| *line != "Options");
    let names: Vec<_> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(names.len() >= 17);
    for name in names {
        let help = run(&[name, "--help"]).out;
        let example =
            help.split_once("Example:\n").expect(name).1.trim().split(" > ").next().unwrap();
        assert!(example.contains(&format!("s-res {name}")));
        if name != "explore" {
            let run = folder.run_line(example);
            assert!(run.status < 2, "{example}: {}", run.err);
        }
    }
}

#[test]
fn completions_and_the_manual_page_name_the_commands() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        run(&["completions", shell]).gives(0, &["derive", "every-proof"]);
    }
    run(&["man"]).gives(0, &[".TH", "derive", "observe"]);
}
