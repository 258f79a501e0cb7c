//! The arguments. The comments on them are the help text.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use s_res_session::{Limits, Strategy, Syntax};

const EXIT_STATUS: &str =
    "Exit status: 0 yes, 1 no, 2 bad input or an error in the program, 3 unknown.

Example:
  s-res derive conn.pl \"conn(a,c)\"";

/// A proof explorer for logic programs, built on structural resolution.
#[derive(Parser)]
#[command(name = "s-res", version, after_help = EXIT_STATUS, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Leave out warnings and progress
    #[arg(short, long, global = true, help_heading = "Output")]
    pub quiet: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find a goal's answers, each with its proof, or say why there is none
    #[command(after_help = "Example:\n  s-res derive conn.pl \"conn(a,X)\" --answers all")]
    Derive(Derive),
    /// Show a goal's rewriting tree, and take transitions in it
    #[command(after_help = "Example:\n  s-res rewrite conn.pl \"conn(a,c)\" --via X6 -o tree.svg")]
    Rewrite(Rewrite),
    /// Show a goal's derivation tree
    #[command(after_help = "Example:\n  s-res expand nat.pl \"nat(s(X))\" --depth 2")]
    Expand(Expand),
    /// Decide whether every rewriting tree of a program is finite
    #[command(after_help = "Example:\n  s-res check nat.pl streams.logic")]
    Check(Check),
    /// Compute the least or well-founded model, bottom-up
    #[command(after_help = "Example:\n  s-res model game.pl \"win(X)\"")]
    Model(Model),
    /// Split a program into components and strata
    #[command(after_help = "Example:\n  s-res components game.pl -o strata.svg")]
    Components(OnProgram),
    /// Re-check the evidence in a JSON report
    #[command(
        after_help = "Example:\n  s-res derive conn.pl \"conn(a,c)\" -f json | s-res verify conn.pl -"
    )]
    Verify(Verify),
    /// Add proof arguments, which makes a pure program productive
    #[command(after_help = "Example:\n  s-res transform conn.pl -o productive.pl")]
    Transform(OnProgram),
    /// Ask questions at a prompt
    #[command(after_help = "Example:\n  s-res repl conn.pl")]
    Repl(Repl),
    /// Take transitions by hand, in a browser
    #[command(after_help = "Example:\n  s-res explore conn.pl \"conn(a,c)\"")]
    Explore(Explore),
    /// Show a term's tree, with addresses and depth
    #[command(after_help = "Example:\n  s-res term \"stream(scons(0,Y))\"")]
    Term(OneTerm),
    /// Find the most general unifier of two terms
    #[command(after_help = "Example:\n  s-res unify \"f(X,a)\" \"f(b,Y)\"")]
    Unify(TwoTerms),
    /// Find the most general matcher of a pattern against a term
    #[command(after_help = "Example:\n  s-res match \"nat(s(X))\" \"nat(s(0))\"")]
    Match(TwoTerms),
    /// Find the least general generalization of two terms
    #[command(after_help = "Example:\n  s-res generalize \"f(a,g(a))\" \"f(b,g(b))\"")]
    Generalize(TwoTerms),
    /// Print a script that completes commands in a shell
    #[command(
        after_help = "Example:\n  s-res completions bash > ~/.local/share/bash-completion/completions/s-res"
    )]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  s-res man > s-res.1")]
    Man,
    /// Print the JSON Schema of reports
    #[command(after_help = "Example:\n  s-res schema > report.schema.json")]
    Schema,
}

#[derive(Args)]
pub struct Derive {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// One literal or several, in quotes
    pub goal: String,
    /// How many answers to find, or "all"
    #[arg(long, value_name = "N|all", default_value = "10", value_parser = answers)]
    pub answers: usize,
    /// The order of the search [default: auto, and fair for SICP]
    #[arg(long)]
    pub search: Option<SearchName>,
    /// Give an answer once for each of its proofs
    #[arg(long)]
    pub every_proof: bool,
    /// Give answers without proofs
    #[arg(long)]
    pub no_proof: bool,
    /// Leave nothing out of a big proof; in pictures, show variables with a null resolvent
    #[arg(long)]
    pub full: bool,
    /// Make a predicate coinductive; may be repeated
    #[arg(long, value_name = "NAME/N", value_delimiter = ',')]
    pub coinductive: Vec<String>,
    /// Unfold the coinductive goals N steps, and show what they have built
    #[arg(long, value_name = "N")]
    pub observe: Option<usize>,
    /// Accept coinductive cycles that build nothing, as CoLP does
    #[arg(long)]
    pub unguarded: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Rewrite {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// One literal or several, in quotes
    pub goal: String,
    /// Take an or-node variable, by name (X6) or address (0.1.0.2); may be repeated
    #[arg(long, value_name = "VAR")]
    pub via: Vec<String>,
    /// Apply a substitution to the tree, such as "X=0,Z1=b"
    #[arg(long, value_name = "EQUATIONS")]
    pub subst: Option<String>,
    /// The levels of or-nodes to show [default: all of a small tree, else 3]
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// Show variables with a null resolvent too
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Expand {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// One literal or several, in quotes
    pub goal: String,
    /// How many transitions deep to go
    #[arg(long, value_name = "N", default_value_t = 2)]
    pub depth: usize,
    /// Show empty trees too
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Check {
    /// Files and folders, or - for standard input
    #[arg(required = true, value_name = "PROGRAM")]
    pub programs: Vec<PathBuf>,
    /// Check only what this goal can reach
    #[arg(long)]
    pub goal: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Model {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// List only the instances of this goal
    #[arg(conflicts_with_all = ["why", "satisfied_by"])]
    pub goal: Option<String>,
    /// A file of facts: the parameter set
    #[arg(long, value_name = "FILE")]
    pub params: Option<PathBuf>,
    /// Show the first N stages of the T operator
    #[arg(long, value_name = "N")]
    pub stages: Option<usize>,
    /// Give a justification sequence for an atom
    #[arg(long, value_name = "ATOM", conflicts_with = "stages")]
    pub why: Option<String>,
    /// Decide whether a file of facts is a model of the program
    #[arg(long, value_name = "FILE", conflicts_with_all = ["why", "params", "stages"])]
    pub satisfied_by: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct OnProgram {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Verify {
    /// The program's file
    pub program: PathBuf,
    /// A JSON report of derive, check or model --why; - for standard input
    pub report: PathBuf,
    /// Accept coinductive cycles that build nothing
    #[arg(long)]
    pub unguarded: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Repl {
    /// A program to start with
    pub program: Option<PathBuf>,
    #[command(flatten)]
    pub language: Language,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args)]
pub struct Explore {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// The goal to start with
    pub goal: Option<String>,
    /// The port on 127.0.0.1; 0 is any free one
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub port: u16,
    /// Only print the address
    #[arg(long)]
    pub no_open: bool,
    #[command(flatten)]
    pub language: Language,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args)]
pub struct OneTerm {
    /// A term in quotes, or - for standard input
    #[arg(allow_negative_numbers = true)]
    pub term: String,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct TwoTerms {
    /// A term in quotes, or - for standard input; for match, the pattern
    #[arg(allow_negative_numbers = true)]
    pub first: String,
    /// Another; a name is the same variable in both
    #[arg(allow_negative_numbers = true)]
    pub second: String,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Common {
    #[command(flatten)]
    pub language: Language,
    #[command(flatten)]
    pub output: OutputArgs,
    #[command(flatten)]
    pub limits: LimitArgs,
}

#[derive(Args, Clone, Copy)]
pub struct Language {
    /// The language [default: coalp for .logic; sicp for .scm, .ss and .rkt; else prolog]
    #[arg(long)]
    syntax: Option<SyntaxName>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// [default: by the extension of -o, else text]
    #[arg(short, long)]
    pub format: Option<FormatName>,
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// What lays out an SVG picture; graphviz needs the dot program
    #[arg(long, default_value = "tidy")]
    pub layout: Layout,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// Stop after this long; 0 for no limit
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    timeout: Duration,
    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop when about this much memory is in use, such as 200M
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    max_memory: usize,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SearchName {
    Auto,
    Depth,
    Fair,
}

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    Prolog,
    Coalp,
    Sicp,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum FormatName {
    Text,
    Json,
    Dot,
    Svg,
    Tikz,
    Html,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Layout {
    #[default]
    Tidy,
    Graphviz,
}

impl From<SearchName> for Strategy {
    fn from(name: SearchName) -> Self {
        match name {
            SearchName::Auto => Self::Auto,
            SearchName::Depth => Self::Depth,
            SearchName::Fair => Self::Fair,
        }
    }
}

impl From<FormatName> for s_res_render::Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Text => Self::Text,
            FormatName::Json => Self::Json,
            FormatName::Dot => Self::Dot,
            FormatName::Svg => Self::Svg,
            FormatName::Tikz => Self::Tikz,
            FormatName::Html => Self::Html,
        }
    }
}

impl Language {
    pub fn of(self, path: Option<&std::path::Path>) -> Syntax {
        match self.syntax {
            Some(SyntaxName::Prolog) => Syntax::Prolog,
            Some(SyntaxName::Coalp) => Syntax::Coalp,
            Some(SyntaxName::Sicp) => Syntax::Sicp,
            None => path.and_then(Syntax::of_path).unwrap_or_default(),
        }
    }
}

impl From<LimitArgs> for Limits {
    fn from(args: LimitArgs) -> Self {
        Self {
            steps: args.max_steps,
            time: Some(args.timeout).filter(|time| !time.is_zero()),
            memory: args.max_memory,
        }
    }
}

fn answers(text: &str) -> Result<usize, &'static str> {
    if text == "all" {
        Ok(usize::MAX)
    } else {
        text.parse().ok().filter(|&count| count > 0).ok_or("give a number from 1, or \"all\"")
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches('s').parse().ok();
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("give a number of seconds, such as 2 or 0.5")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = ["", "K", "M", "G"].iter().position(|&prefix| {
        unit.to_uppercase().trim_end_matches('B').trim_end_matches('I') == prefix
    });
    let bytes = digits
        .trim()
        .parse::<f64>()
        .ok()
        .zip(power)
        .map(|(count, power)| count * 1024f64.powi(power as i32));
    bytes
        .filter(|&bytes| bytes >= 1.0)
        .map(|bytes| bytes.min(Limits::MAX_MEMORY as f64) as usize)
        .ok_or("give a size, such as 200M or 2G")
}
