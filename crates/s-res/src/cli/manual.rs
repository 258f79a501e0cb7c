//! The overview of `--help`, shell completions and the manual page, all from the same definitions.

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Cli;

const GROUPS: [(&str, &[&str]); 7] = [
    ("Does it hold, and why or why not?", &["derive", "test", "model", "verify"]),
    ("Does it end?", &["terminates", "check", "transform"]),
    ("Show me the trees", &["trace", "rewrite", "expand", "components"]),
    ("Let me try things", &["explore", "repl"]),
    ("Terms", &["term", "unify", "match", "generalize"]),
    ("Setting up", &["completions", "man", "schema"]),
    ("Options", &[]),
];

/// The command line, whose help lists the commands by what they are for.
pub fn command() -> Command {
    let command = Cli::command();
    let (header, literal) = (command.get_styles().get_header(), command.get_styles().get_literal());
    let mut template = "{about}\n\n{usage-heading} {usage}\n".to_owned();
    for (heading, names) in GROUPS {
        template += &format!("\n{header}{heading}{header:#}\n");
        for subcommand in names.iter().filter_map(|name| command.find_subcommand(name)) {
            let (name, about) = (subcommand.get_name(), subcommand.get_about().unwrap_or_default());
            template += &format!("  {literal}{name:12}{literal:#} {about}\n");
        }
    }
    command.help_template(template + "{options}{after-help}")
}

pub fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "s-res", &mut script);
    script
}

/// One page, with a section for each command.
pub fn page() -> Vec<u8> {
    let (mut command, mut page) = (Cli::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let man = Man::new(command.clone());
    // Writing to memory cannot fail.
    let _ = man
        .render_title(&mut page)
        .and(man.render_name_section(&mut page))
        .and(man.render_synopsis_section(&mut page));
    let _ = man.render_extra_section(&mut page);
    let mut page = String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH DESCRIPTION");
    for subcommand in command.get_subcommands() {
        let (man, mut section) = (Man::new(subcommand.clone()), Vec::new());
        let _ = man
            .render_description_section(&mut section)
            .and(man.render_synopsis_section(&mut section));
        let _ =
            man.render_options_section(&mut section).and(man.render_extra_section(&mut section));
        let section = String::from_utf8_lossy(&section);
        page += &format!(".SH \"S-RES {}\"\n", subcommand.get_name().to_uppercase());
        page.extend(
            section
                .lines()
                .filter(|line| !line.starts_with(".ie ") && !line.starts_with(".el "))
                .flat_map(|line| [if line.starts_with(".SH") { ".PP" } else { line }, "\n"]),
        );
    }
    page.into_bytes()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_command_is_in_one_group() {
        let (command, mut listed) = (Cli::command(), GROUPS.map(|it| it.1).concat());
        let mut all: Vec<_> = command.get_subcommands().map(Command::get_name).collect();
        all.sort_unstable();
        listed.sort_unstable();
        assert_eq!(listed, all);
    }
}
