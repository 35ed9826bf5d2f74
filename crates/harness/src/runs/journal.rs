use std::fs::{File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Run;
use super::read::parse_runs;
use crate::error::AtPath;
use crate::{HarnessError, files};

/// Every release has written the columns up to this one.
const LAST_OF_FIRST_COLUMNS: &str = ",detail";
const LOCK_PATIENCE: Duration = Duration::from_secs(2);

/// A `runs.csv` that only this process may add to. The system drops the lock when the process ends, however it ends.
#[derive(Debug)]
pub(crate) struct Journal {
    path: PathBuf,
    file: File,
}

impl Journal {
    /// Creates the file if need be, and changes nothing in it.
    pub fn lock(path: &Path) -> Result<Self, HarnessError> {
        let file = File::options().read(true).append(true).create(true).open(path).at(path)?;
        // A worker that was being started when its study was killed holds the lock for a moment longer.
        let (started, mut locked) = (Instant::now(), file.try_lock());
        while matches!(locked, Err(TryLockError::WouldBlock)) && started.elapsed() < LOCK_PATIENCE {
            std::thread::sleep(LOCK_PATIENCE / 100);
            locked = file.try_lock();
        }
        match locked {
            Ok(()) => {}
            // Some cluster file systems have no locks, and a study must still run there.
            Err(TryLockError::Error(error)) if error.kind() == io::ErrorKind::Unsupported => {}
            Err(TryLockError::Error(error)) => return Err(HarnessError::at(path, error)),
            Err(TryLockError::WouldBlock) => {
                let cause = "another process is using this study; wait for it, or give each shard its own --out folder";
                return Err(HarnessError::at(path, cause));
            }
        }
        Ok(Self { path: path.to_owned(), file })
    }

    pub fn is_empty(&self) -> Result<bool, HarnessError> {
        Ok(self.file.metadata().at(&self.path)?.len() == 0)
    }

    /// Reads the rows so far, and cuts off a last line that a kill left unfinished. A file of an earlier release gets
    /// the columns added since.
    pub fn recover(mut self) -> Result<(Self, Vec<Run>), HarnessError> {
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes).at(&self.path)?;
        bytes.truncate(bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1));
        let runs = parse_runs(&bytes).at(&self.path)?;

        let (header, text) = (header(), String::from_utf8_lossy(&bytes));
        match text.lines().next() {
            Some(found) if found == header => {}
            Some(found) if found.contains(LAST_OF_FIRST_COLUMNS) && header.starts_with(&format!("{found},")) => {
                return self.replace([format!("{header}\n").into_bytes(), rows(&runs)].concat())?.recover();
            }
            Some(_) => {
                let cause = "its columns have been changed, so no rows can be added to it";
                return Err(HarnessError::at(&self.path, cause));
            }
            None => {}
        }
        File::options().write(true).open(&self.path).and_then(|file| file.set_len(bytes.len() as u64)).at(&self.path)?;
        if bytes.is_empty() {
            writeln!(self.file, "{header}").at(&self.path)?;
        }
        Ok((self, runs))
    }

    /// Returns once the rows are on the disk.
    pub fn append(&mut self, runs: &[Run]) -> Result<(), HarnessError> {
        self.file.write_all(&rows(runs)).at(&self.path)?;
        lotsize_io::sync_file(&self.file).at(&self.path)
    }

    /// Puts a new file in this one's place, whole or not at all, and locks that.
    fn replace(self, contents: Vec<u8>) -> Result<Self, HarnessError> {
        // Windows cannot replace a file that is open.
        let held = cfg!(unix).then_some(self.file);
        files::write(&self.path, contents)?;
        drop(held);
        Self::lock(&self.path)
    }
}

fn header() -> String {
    String::from_utf8_lossy(&to_csv(&[Run::default()], true)).lines().next().unwrap_or_default().to_owned()
}

fn rows(runs: &[Run]) -> Vec<u8> {
    to_csv(runs, false)
}

fn to_csv(runs: &[Run], has_header: bool) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().has_headers(has_header).from_writer(Vec::new());
    runs.iter().for_each(|run| writer.serialize(run).expect("a run is a flat record"));
    writer.into_inner().expect("writing to memory succeeds")
}
