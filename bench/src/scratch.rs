//! Crates that stand for a user's, built with cargo's default profiles.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

/// The checkout.
pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("target/scratch").join(name)
}

pub fn cargo_in(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("cargo");
    command.args(arguments).current_dir(folder).env_remove("CARGO_TARGET_DIR");
    command
}

/// What a command took, with the processes that it started.
#[derive(Clone, Copy)]
pub struct Cost {
    pub wall: f64,
    pub cpu: f64,
    /// The peak of the largest process, in MB.
    pub memory: i64,
}

impl Cost {
    /// Runs `command`, which must succeed.
    pub fn of(mut command: Command) -> Result<Self, String> {
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
        let (start, child) = (Instant::now(), command.spawn().map_err(|error| error.to_string())?.id());
        // SAFETY: `rusage` is plain integers.
        let (mut status, mut usage) = (0, unsafe { std::mem::zeroed::<libc::rusage>() });
        // SAFETY: the child is ours and nothing else waits for it; both pointers are to locals.
        if unsafe { libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) } <= 0 || status != 0 {
            return Err(format!("{command:?} failed"));
        }
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        let cpu = seconds(usage.ru_utime) + seconds(usage.ru_stime);
        Ok(Self { wall: start.elapsed().as_secs_f64(), cpu, memory: usage.ru_maxrss / 1000 })
    }
}

pub struct Scratch(PathBuf);

impl Scratch {
    /// `rest` is the manifest after the header of its dependencies.
    pub fn new(name: &str, rest: &str) -> Result<Self, String> {
        let folder = folder(name);
        let manifest =
            format!("[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{rest}\n");
        fs::create_dir_all(folder.join("src"))
            .and_then(|()| fs::write(folder.join("Cargo.toml"), manifest))
            .map_err(|error| error.to_string())?;
        Ok(Self(folder))
    }

    /// One that depends on the checkout.
    pub fn with_tdfa(name: &str, profiles: &str) -> Result<Self, String> {
        Self::new(name, &format!("tdfa = {{ path = {:?} }}\n{profiles}", root()))
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        cargo_in(&self.0, arguments)
    }

    /// Runs cargo on a program with this `body`. Gives the seconds, and its messages if it fails.
    pub fn cargo(&self, arguments: &[&str], body: &str) -> Result<(f64, Result<String, String>), String> {
        let source =
            format!("fn main() {{ let input = std::env::args().nth(1).unwrap_or_default(); let _ = &input; {body} }}");
        fs::write(self.0.join("src/main.rs"), source).map_err(|error| error.to_string())?;
        let start = Instant::now();
        let output = self.command(arguments).output().map_err(|error| format!("cannot run cargo: {error}"))?;
        let messages = String::from_utf8_lossy(&output.stderr).into_owned();
        Ok((start.elapsed().as_secs_f64(), if output.status.success() { Ok(messages) } else { Err(messages) }))
    }

    /// The least of three times.
    pub fn time(&self, arguments: &[&str], body: &str) -> Result<f64, String> {
        let once = |round: usize| {
            // A change that is no comment keeps an incremental build from reusing `main`.
            let (seconds, result) = self.cargo(arguments, &format!("std::hint::black_box({round}); {body}"))?;
            result.map(|_| seconds)
        };
        (0..3).try_fold(f64::INFINITY, |least, round| once(round).map(|seconds| least.min(seconds)))
    }

    /// Runs cargo with nothing built but everything fetched.
    pub fn clean(&self, arguments: &[&str], body: &str) -> Result<Cost, String> {
        self.cargo(&["clean"], body)?.1?;
        self.cargo(&["fetch"], body)?.1?;
        Cost::of(self.command(arguments))
    }

    pub fn release_size(&self, body: &str) -> Result<u64, String> {
        self.cargo(&["build", "--release", "--config", "profile.release.strip=true"], body)?.1?;
        fs::metadata(self.0.join("target/release/scratch")).map(|file| file.len()).map_err(|error| error.to_string())
    }
}

/// A body that calls `captures` with each of `patterns`, in a function of its own.
pub fn calls(patterns: &[&str]) -> String {
    let call = |pattern: &&str| {
        format!(
            "{{ #[inline(never)] fn run(input: &str) {{
                std::hint::black_box(tdfa::tdfa!({pattern:?}, allow(never_matches, unused_group)).captures(input));
            }} run(&input); }}\n"
        )
    };
    patterns.iter().map(call).collect()
}
