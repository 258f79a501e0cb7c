//! The arguments. The comments on them are the help text.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use s_res_render::View;

use super::flags::{Common, Language, LimitArgs, SearchName, answers, view};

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
    /// Show Prolog's own search for a goal, as an SLD tree
    #[command(after_help = "Example:\n  s-res trace conn.pl \"conn(a,c)\" --beside")]
    Trace(Trace),
    /// Run a program's plunit tests, and explain those that fail
    #[command(after_help = "Example:\n  s-res test stack.pl")]
    Test(Test),
    /// Decide whether every rewriting tree of a program is finite
    #[command(after_help = "Example:\n  s-res check nat.pl streams.logic")]
    Check(Check),
    /// Decide whether Prolog's search ends for every query of a mode
    #[command(after_help = "Example:\n  s-res terminates reverse.pl --mode \"rev(i,o)\"")]
    Terminates(super::terminates::Arguments),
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
    /// Explore trees, proofs, traces and models in a browser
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
    /// Leave nothing out of a big proof; in pictures, fold nothing and show variables with a null resolvent
    #[arg(long)]
    pub full: bool,
    /// What a picture shows: every tree, the proof alone, or the first answer's tree after N transitions
    /// [default: the derivation if it fits a slide, else the proof with its transitions]
    #[arg(long, value_name = "derivation|proof|N", value_parser = view)]
    pub view: Option<View>,
    /// Make a predicate coinductive; may be repeated
    #[arg(long, value_name = "NAME/N", value_delimiter = ',')]
    pub coinductive: Vec<String>,
    /// Unfold the coinductive goals N steps, and show what they have built
    #[arg(long, value_name = "N")]
    pub observe: Option<usize>,
    /// Accept cycles and lemmas that build nothing; a cycle still passes only coinductive predicates
    #[arg(long)]
    pub unguarded: bool,
    /// The seed of the program's random numbers
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u32,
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
    /// Show variables with a null resolvent too, and fold nothing in a picture
    #[arg(long)]
    pub full: bool,
    /// Search thirty times longer below the part shown, for a success subtree and for the tree's end
    #[arg(long)]
    pub thorough: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Expand {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// One literal or several, in quotes
    pub goal: String,
    /// How many transitions deep to go [default: 2]
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// Show empty trees too, and fold nothing in a picture
    #[arg(long)]
    pub full: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Trace {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// One literal or several, in quotes
    pub goal: String,
    /// How many steps of each branch to show [default: 200]
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// How many answers to find, or "all"
    #[arg(long, value_name = "N|all", default_value = "10", value_parser = answers)]
    pub answers: usize,
    /// Show the first answer of structural resolution beside it
    #[arg(long)]
    pub beside: bool,
    /// Show up to 100,000 nodes instead of 1,000, and fold nothing in a picture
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
    /// A JSON report of derive, check, terminates or model; - for standard input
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
    /// A program's file or a saved exploration, or - for standard input [default: an example]
    pub program: Option<PathBuf>,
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
pub struct Test {
    /// The program's file, or - for standard input
    pub program: PathBuf,
    /// Files with more tests [default: the program's .plt file, if it has one]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}
