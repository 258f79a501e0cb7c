//! Where a result goes, and in which format.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anstream::{AutoStream, ColorChoice};
use s_res_render::text::Style;
use s_res_render::{Format, Framing, Rendered, render, through_graphviz};
use s_res_report::{Failure, Message, Outcome, Report, Severity, Stop};
use s_res_session::Detail;

use super::console::Console;
use super::flags::{Layout, OutputArgs};

/// How a command ends.
pub type Done = Result<Outcome, Failure>;

pub struct Output {
    pub format: Format,
    pub style: Style,
    pub framing: Framing,
    /// `None` for standard output.
    pub path: Option<PathBuf>,
    layout: Layout,
}

impl Output {
    /// Refuses a destination that is one of the `inputs`, before any work is done.
    pub fn new(args: &OutputArgs, inputs: &[&Path]) -> Result<Self, Failure> {
        let path = args.output.clone().filter(|path| path != Path::new("-"));
        if let Some(path) = &path {
            check_destination(path, inputs)?;
        }
        let by_extension = match path
            .as_deref()
            .and_then(Path::extension)
            .map(|extension| extension.to_string_lossy())
        {
            Some(extension) if args.format.is_none() => Format::of_extension(&extension)
                .ok_or_else(|| {
                    Message::error(format!("the extension .{extension} stands for no format"))
                        .hint("use .txt, .json, .dot, .svg, .tex, .html or .v, or give --format")
                })?,
            _ => Format::Text,
        };
        let colour = path.is_none() && AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        Ok(Self {
            format: args.format.map_or(by_extension, Format::from),
            style: Style { colour, full: false },
            framing: Framing::default(),
            path,
            layout: args.layout,
        })
    }

    /// What the user has asked to see is not folded away in a picture.
    pub fn frame(&mut self, depth: Option<usize>, is_full: bool) {
        self.framing = Framing { keeps_depth: depth.is_some(), is_full, ..Framing::default() };
    }

    pub fn detail(&self) -> Detail {
        match self.format {
            Format::Json | Format::Rocq => Detail::Whole,
            Format::Text if self.style.full => Detail::Whole,
            Format::Text => Detail::Brief,
            _ => Detail::Picture,
        }
    }

    pub fn report(&self, report: &Report, console: &Console) -> Done {
        let by_dot = (self.format == Format::Svg && self.layout == Layout::Graphviz)
            .then(|| through_graphviz(report, self.framing))
            .transpose()?;
        let rendered =
            match by_dot.and_then(|svg| svg.inspect_err(|warning| console.tell(warning)).ok()) {
                Some(svg) => Rendered::Drawn(svg),
                None => render(report, self.format, self.style, self.framing)?,
            };
        self.write(|out| rendered.write_to(out)).map(|()| report.outcome())
    }

    /// Text says by itself which limit came first; for other formats, standard error does.
    pub fn advise(&self, stop: Stop, console: &Console) {
        let is_unsaid = self.format != Format::Text || self.path.is_some();
        if let Some(advice) = stop.advice().filter(|_| is_unsaid) {
            console.tell(&Message::new(Severity::Note, advice));
        }
    }

    pub fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let written = match &self.path {
            Some(path) => replace(path, content),
            None => buffered(standard_output(self.style), content),
        };
        self.judge(written)
    }

    /// Writes to standard output at once.
    pub fn stream(style: Style, bytes: &[u8]) -> io::Result<()> {
        let mut out = standard_output(style);
        out.write_all(bytes).and_then(|()| out.flush())
    }

    /// A reader that has gone away wants no more, which is no error.
    pub fn judge(&self, written: io::Result<()>) -> Result<(), Failure> {
        let name = self
            .path
            .as_ref()
            .map_or_else(|| "the result".to_owned(), |path| path.display().to_string());
        written.or_else(|error| {
            if error.kind() == ErrorKind::BrokenPipe {
                Ok(())
            } else {
                Err(Message::error(format!("cannot write {name}: {error}")).into())
            }
        })
    }
}

pub fn print(bytes: &[u8]) -> Done {
    let output = Output::new(&OutputArgs::default(), &[])?;
    output.write(|out| out.write_all(bytes)).map(|()| Outcome::Yes)
}

fn standard_output(style: Style) -> Box<dyn Write> {
    // On Windows, anstream turns colours into what the console understands.
    if style.colour { Box::new(anstream::stdout().lock()) } else { Box::new(io::stdout().lock()) }
}

fn buffered(
    sink: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    content(&mut out).and_then(|()| out.flush())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn check_destination(path: &Path, inputs: &[&Path]) -> Result<(), Message> {
    let refusal =
        |reason: &str| Message::error(format!("cannot write {}: {reason}", path.display()));
    if path.is_file()
        && inputs.iter().any(|input| same_file::is_same_file(input, path).unwrap_or(false))
    {
        Err(refusal("it is an input of this command").hint("give -o another name"))
    } else if path.is_dir() {
        Err(refusal("it is a folder"))
    } else if !folder_of(path).is_dir() {
        Err(refusal("its folder does not exist"))
    } else {
        Ok(())
    }
}

/// Writes beside the file and then renames, so that the file is never half written.
fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = std::fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return buffered(File::options().write(true).open(path)?, content);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let temporary = tempfile::Builder::new()
        .prefix(".s-res-")
        .make_in(folder_of(&path), |name| File::create_new(name))?;
    buffered(temporary.as_file(), content)?;
    existing
        .into_iter()
        .try_for_each(|metadata| temporary.as_file().set_permissions(metadata.permissions()))?;
    temporary.persist(&path).map(drop).map_err(|error| error.error)
}
