//! Shell completions and the manual page, made from the same definitions as `--help`.

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Cli;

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
