//! Times, peak memory, and the rows of the table.

use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub const RUNS: usize = 9;
pub const FORESEE: &str = env!("CARGO_BIN_EXE_foresee");

/// The error says why a comparison was skipped, and how to get what it lacks.
pub type Rows = Result<Vec<Row>, String>;

#[derive(Clone, Copy)]
pub enum Amount {
    Time(Duration),
    Bytes(u64),
}

#[derive(Clone, Copy)]
pub enum Target {
    /// The peer's amount is at least this many times ours.
    Faster(f64),
    /// Ours is at most this many times the peer's.
    AtMost(f64),
}

pub struct Row {
    pub work: String,
    pub ours: Amount,
    pub peer: &'static str,
    pub theirs: Amount,
    pub target: Target,
}

impl Amount {
    fn value(self) -> f64 {
        match self {
            Amount::Time(time) => time.as_secs_f64() * 1e3,
            Amount::Bytes(bytes) => bytes as f64 / 1e6,
        }
    }

    fn show(self) -> String {
        format!(
            "{:.1} {}",
            self.value(),
            if let Amount::Time(_) = self {
                "ms"
            } else {
                "MB"
            }
        )
    }
}

impl Row {
    pub fn new(
        work: &str,
        [ours, theirs]: [Amount; 2],
        peer: &'static str,
        target: Target,
    ) -> Self {
        Self {
            work: work.into(),
            ours,
            peer,
            theirs,
            target,
        }
    }

    pub fn cells(&self) -> Vec<String> {
        let share = self.ours.value() / self.theirs.value();
        let (ratio, target, is_met) = match self.target {
            Target::Faster(least) => (
                format!("{:.2}× as fast", 1.0 / share),
                format!("≥ {least}×"),
                1.0 / share >= least,
            ),
            Target::AtMost(most) => (
                format!("{share:.2}× as much"),
                format!("≤ {most}×"),
                share <= most,
            ),
        };
        let verdict = if is_met { "met" } else { "MISSED" }.into();
        vec![
            self.work.clone(),
            self.ours.show(),
            self.peer.into(),
            self.theirs.show(),
            ratio,
            target,
            verdict,
        ]
    }
}

/// The least time of each. They take turns, so that a busy spell slows all alike.
pub fn alternate<const N: usize>(mut works: [&mut dyn FnMut() -> Duration; N]) -> [Amount; N] {
    let mut least = [Duration::MAX; N];
    for _ in 0..RUNS {
        for (least, work) in least.iter_mut().zip(&mut works) {
            *least = work().min(*least);
        }
    }
    least.map(Amount::Time)
}

/// The result is dropped after the clock stops.
pub fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let start = Instant::now();
    let _result = std::hint::black_box(work());
    start.elapsed()
}

/// A program, and the exit status which shows that it did the work.
pub struct Process<'a> {
    pub words: &'a [&'a dyn AsRef<OsStr>],
    pub status: i32,
}

impl Process<'_> {
    fn run(&self, wrapper: &[&dyn AsRef<OsStr>]) {
        let words: Vec<_> = wrapper
            .iter()
            .chain(self.words)
            .map(|word| word.as_ref())
            .collect();
        let status = Command::new(words[0])
            .args(&words[1..])
            // Cargo sets it, and each program would search those folders for each of its libraries.
            .env_remove("LD_LIBRARY_PATH")
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .status();
        assert_eq!(
            status.ok().and_then(|it| it.code()),
            Some(self.status),
            "{words:?}"
        );
    }

    pub fn time(&self) -> Duration {
        time(|| self.run(&[]))
    }

    pub fn peak_memory(&self, folder: &Path) -> Result<Amount, String> {
        let hint = "peak memory is read by GNU time: install Debian's `time`";
        if !Command::new("time")
            .arg("--version")
            .output()
            .is_ok_and(|it| it.status.success())
        {
            return Err(hint.into());
        }
        let report = folder.join("memory");
        self.run(&[&"time", &"-f", &"%M", &"-o", &report]);
        let text = std::fs::read_to_string(report).unwrap_or_default();
        let kibibytes: u64 = text
            .lines()
            .last()
            .and_then(|line| line.parse().ok())
            .ok_or(hint)?;
        Ok(Amount::Bytes(kibibytes * 1024))
    }
}

pub fn require(program: &str, how_to_get: &str) -> Result<(), String> {
    let tried = Command::new(program)
        .arg("--version")
        .stdin(Stdio::null())
        .output();
    tried
        .map(drop)
        .map_err(|_| format!("{program} is missing: {how_to_get}"))
}

pub fn write(path: &Path, text: &str) {
    std::fs::write(path, text).expect("the target folder is writable");
}
