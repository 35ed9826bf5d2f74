//! Writes files so that a failure loses nothing.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{PoisonError, RwLock};

use tempfile::NamedTempFile;

/// Shared by all who have a draft on disk, or a file half overwritten.
static WRITING: RwLock<()> = RwLock::new(());
static HAS_WRITTEN: AtomicBool = AtomicBool::new(false);

/// What a path leads to, once its links are followed.
enum Target {
    /// A regular file, which need not exist yet.
    File(PathBuf),
    Stdout,
    Stderr,
    /// A device, a pipe, or an open descriptor whose owner may still be writing to it.
    Stream,
}

/// Writes a file whole or not at all: the bytes go to a file beside it, which then takes its place.
///
/// An existing file keeps its owner, group, permissions and links. Where a new file could not give it those, or cannot be
/// made in its folder, it is overwritten in place. A full disk then still leaves it as it was, except on a copy-on-write
/// file system, but a crash in mid-write does not. Devices, pipes and descriptors, such as `/dev/stdout`, are written
/// directly. The error names the path.
pub fn write_whole(path: impl AsRef<Path>, bytes: &[u8]) -> io::Result<()> {
    let path = path.as_ref();
    let written = target_of(path).and_then(|target| match target {
        Target::File(file) => {
            let _writing = WRITING.read();
            write_file(&file, bytes).inspect(|()| HAS_WRITTEN.store(true, Ordering::Relaxed))
        }
        // Opened anew, a redirected file would get a position of its own, and a socket would not open at all.
        Target::Stdout => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        Target::Stderr => io::stderr().write_all(bytes),
        Target::Stream => OpenOptions::new().append(true).open(path)?.write_all(bytes),
    });
    written.map_err(|error| cannot_write(path, &error))
}

/// Calls `act` once no thread is in the midst of [`write_whole`], and lets none begin meanwhile. A program that exits
/// there leaves no draft behind. `act` is told whether this process has written any file that way.
pub fn between_writes<Done>(act: impl FnOnce(bool) -> Done) -> Done {
    let _alone = WRITING.write().unwrap_or_else(PoisonError::into_inner);
    act(HAS_WRITTEN.load(Ordering::Relaxed))
}

/// Finds what would stop [`write_whole`], and changes nothing.
pub fn ensure_writable(path: &Path) -> io::Result<()> {
    let _writing = WRITING.read();
    let trial = target_of(path).and_then(|target| match target {
        Target::File(file) if open_existing(&file)?.is_none() => draft_beside(&file).map(drop),
        _ => Ok(()),
    });
    trial.map_err(|error| cannot_write(path, &error))
}

/// Whether the path is `/dev/stdout` under any of its names.
pub fn is_standard_output(path: &Path) -> bool {
    matches!(target_of(path), Ok(Target::Stdout))
}

/// Waits until the file is on the disk, as far as its file system can promise that.
pub fn sync_file(file: &File) -> io::Result<()> {
    let synced = file.sync_all();
    // macOS asks for a full sync, which network shares refuse. They may still take a plain one.
    #[cfg(unix)]
    let synced = synced.or_else(|error| if is_unsupported(&error) { Ok(rustix::fs::fsync(file)?) } else { Err(error) });
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = [rustix::io::Errno::NOTSUP, rustix::io::Errno::NOTTY].map(rustix::io::Errno::raw_os_error);
    // Windows: ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

fn cannot_write(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}

fn target_of(path: &Path) -> io::Result<Target> {
    const MOST_LINKS: usize = 40;
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder; add a file name"));
    }
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        if let Some(descriptor) = descriptor_at(&path) {
            return path.metadata().map(|_| descriptor);
        }
        match fs::symlink_metadata(&path) {
            Ok(found) if found.is_symlink() => path = folder_of(&path).join(fs::read_link(&path)?),
            Ok(found) if !found.is_file() => return Ok(Target::Stream),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            _ => return Ok(Target::File(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn descriptor_at(path: &Path) -> Option<Target> {
    let folder = folder_of(path).canonicalize().ok()?;
    let is_own = ["/dev/fd", "/proc/self/fd"].iter().any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder));
    match path.file_name()?.to_str() {
        Some("1") if is_own => Some(Target::Stdout),
        Some("2") if is_own => Some(Target::Stderr),
        _ => (is_own || folder.starts_with("/proc")).then_some(Target::Stream),
    }
}

fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some(existing) = open_existing(path)? else { return replace(path, draft_beside(path)?, bytes) };
    let metadata = existing.metadata()?;
    // Windows cannot replace a file that is open.
    drop(existing);
    let Some(draft) = stand_in(path, &metadata)? else { return overwrite(path, bytes) };
    match replace(path, draft, bytes) {
        // A file that is mounted by itself, as in a container, cannot be renamed over.
        Err(error) if error.kind() == ErrorKind::ResourceBusy => overwrite(path, bytes),
        replaced => replaced,
    }
}

/// The file, if there is one. One that may not be written may not be replaced either.
fn open_existing(path: &Path) -> io::Result<Option<File>> {
    match path.metadata() {
        Ok(found) if found.permissions().readonly() => {
            Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        _ => OpenOptions::new().write(true).open(path).map(Some),
    }
}

fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(path);
    // Opened here rather than by tempfile, which would make it private to its owner.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    tempfile::Builder::new().prefix(".lotsize-").make_in(folder, create).map_err(|error| {
        // Only the kind of error is kept: its text would name the draft.
        let cause = match error.kind() {
            ErrorKind::NotFound => format!("there is no folder {}", folder.display()),
            kind => format!("no file can be created in its folder ({kind})"),
        };
        io::Error::new(error.kind(), cause)
    })
}

/// An empty file that can take the place of an existing one with nothing lost, if one can be made.
fn stand_in(path: &Path, existing: &Metadata) -> io::Result<Option<NamedTempFile>> {
    let draft = match draft_beside(path) {
        Err(error) if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => {
            return Ok(None);
        }
        draft => draft?,
    };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let (new, owner, group) = (draft.as_file().metadata()?, existing.uid(), existing.gid());
        let is_owned_alike = (new.uid(), new.gid()) == (owner, group);
        if existing.nlink() > 1 || !(is_owned_alike || fchown(draft.as_file(), Some(owner), Some(group)).is_ok()) {
            return Ok(None);
        }
    }
    // Some shares refuse any change of permissions, even to what they already are.
    let is_alike = draft.as_file().metadata()?.permissions() == existing.permissions();
    Ok((is_alike || draft.as_file().set_permissions(existing.permissions()).is_ok()).then_some(draft))
}

fn replace(path: &Path, mut draft: NamedTempFile, bytes: &[u8]) -> io::Result<()> {
    draft.as_file_mut().write_all(bytes)?;
    sync_file(draft.as_file())?;
    draft.persist(path)?;
    Ok(())
}

/// What makes the file longer is written first, so that a full disk is met before any old byte is touched.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(path)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    if let Err(error) = file.write_all(tail).and_then(|()| sync_file(&file)) {
        return file.set_len(old_length).and(Err(error));
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    sync_file(&file)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(all(test, unix))]
mod tests {
    use rustix::io::Errno;

    use super::*;

    #[test]
    fn only_a_sync_that_is_not_supported_is_forgiven() {
        let errors = [Errno::NOTSUP, Errno::NOTTY, Errno::INVAL, Errno::IO, Errno::NOSPC];
        assert_eq!(errors.map(|code| is_unsupported(&code.into())), [true, true, true, false, false]);

        let unsyncable = OpenOptions::new().write(true).open("/dev/null").unwrap();
        assert!(unsyncable.sync_all().is_err());
        sync_file(&unsyncable).unwrap();
    }
}
