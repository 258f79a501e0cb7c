//! The flags that several commands have, and how their values are read. The comments on them are the help text.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};
use s_res_render::View;
use s_res_session::{Limits, Strategy, Syntax};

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
    Rocq,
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
            FormatName::Rocq => Self::Rocq,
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

pub fn answers(text: &str) -> Result<usize, &'static str> {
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

pub fn view(text: &str) -> Result<View, &'static str> {
    match text {
        "derivation" => Ok(View::Derivation),
        "proof" => Ok(View::Proof),
        _ => text
            .parse()
            .map(View::Tree)
            .or(Err("give \"derivation\", \"proof\" or a tree's number, from 0")),
    }
}
