//! Standard error: messages and progress. And Ctrl-C.

use std::io::{IsTerminal, Write};
use std::sync::Once;
use std::time::{Duration, Instant};

use anstream::{AutoStream, ColorChoice};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use s_res_render::text::{self, Style};
use s_res_report::{Message, Severity};
use s_res_session::{Budget, Limits, Signal};

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(700);

pub struct Console {
    quiet: bool,
    signal: Signal,
    spinner: ProgressBar,
    listening: Once,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let spinner = ProgressBar::hidden().with_style(
            ProgressStyle::with_template("{spinner} {msg}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner()),
        );
        Self { quiet, signal: Signal::default(), spinner, listening: Once::new() }
    }

    pub fn tell(&self, message: &Message) {
        if !self.quiet || message.severity == Severity::Error {
            let style = Style {
                colour: AutoStream::choice(&std::io::stderr()) != ColorChoice::Never,
                full: false,
            };
            self.print(&text::message(message, style));
        }
    }

    /// There is nowhere to report that standard error cannot be written.
    pub fn print(&self, text: &str) {
        let _ = self.aside(|| anstream::stderr().write_all(text.as_bytes()));
    }

    /// Runs `action` with the progress line out of the way.
    pub fn aside<T>(&self, action: impl FnOnce() -> T) -> T {
        self.spinner.suspend(action)
    }

    /// A budget that Ctrl-C interrupts. A second Ctrl-C ends the process, in case the first goes unheard.
    pub fn budget(&self, limits: Limits) -> Budget {
        self.listening.call_once(|| {
            let signal = self.signal.clone();
            let _ = ctrlc::set_handler(move || {
                if signal.is_interrupted() { std::process::exit(130) } else { signal.interrupt() }
            });
        });
        Budget::new(limits, self.signal.clone())
    }

    /// Forgets an interruption, once it has had its effect.
    pub fn resume(&self) {
        self.signal.reset();
    }

    /// Does `work` under a budget, and shows progress on a terminal if it takes long.
    pub fn working<T>(&self, limits: impl Into<Limits>, work: impl FnOnce(&mut Budget) -> T) -> T {
        let mut budget = self.budget(limits.into());
        if self.quiet || !std::io::stderr().is_terminal() {
            return work(&mut budget);
        }
        let (done, is_done) = std::sync::mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let (started, mut wait) = (Instant::now(), PATIENCE);
                while is_done.recv_timeout(wait) == Err(std::sync::mpsc::RecvTimeoutError::Timeout)
                {
                    if wait == PATIENCE {
                        self.spinner.set_draw_target(ProgressDrawTarget::stderr());
                    }
                    wait = PATIENCE / 5;
                    self.spinner.set_message(format!(
                        "{} steps in {} s; Ctrl-C keeps what was found",
                        self.signal.steps(),
                        started.elapsed().as_secs()
                    ));
                    self.spinner.tick();
                }
                self.spinner.finish_and_clear();
                self.spinner.set_draw_target(ProgressDrawTarget::hidden());
                self.spinner.reset();
            });
            let result = work(&mut budget);
            drop(done);
            result
        })
    }
}
