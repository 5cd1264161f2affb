//! Reading text within a limit, and writing a file so that it is never left half written.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::encoding::{self, DecodeError, Decoded};
use super::replace::{folder_of, replace};
use crate::engine::grammar::printable;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
const FIRST_READ_BYTES: u64 = 64 << 10;

/// Each message names the file and holds its cause, so none has a `source`.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("cannot read {name}: {}", reason(cause))]
    Read { name: String, cause: io::Error },
    #[error("cannot read {name}: it is larger than the limit of {}", size(*limit))]
    TooLarge { name: String, limit: usize },
    #[error("cannot read {name}: {cause}")]
    Decode { name: String, cause: DecodeError },
    #[error("cannot write {name}: {}", reason(cause))]
    Write { name: String, cause: io::Error },
    #[error("cannot write {name}: it is read-only")]
    ReadOnly { name: String },
}

impl FileError {
    pub fn is_not_found(&self) -> bool {
        matches!(self, FileError::Read { cause, .. } if cause.kind() == ErrorKind::NotFound)
    }
}

fn reason(cause: &io::Error) -> String {
    match cause.kind() {
        ErrorKind::NotFound => "there is no such file or folder".into(),
        ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        ErrorKind::PermissionDenied => "permission denied".into(),
        ErrorKind::StorageFull => "the disk is full".into(),
        _ => cause.to_string(),
    }
}

fn size(bytes: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units
        .into_iter()
        .find(|&(shift, _)| bytes > 0 && bytes.trailing_zeros() >= shift)
    {
        Some((shift, unit)) => format!("{} {unit}", bytes >> shift),
        None => format!("{bytes} bytes"),
    }
}

fn name_of(path: &Path) -> String {
    printable(&path.to_string_lossy()).into_owned()
}

pub fn read_text(path: &Path, limit: usize) -> Result<Decoded, FileError> {
    let name = name_of(path);
    let failed = |cause| FileError::Read {
        name: name.clone(),
        cause,
    };
    let metadata = fs::metadata(path).map_err(failed)?;
    if metadata.is_dir() {
        return Err(failed(ErrorKind::IsADirectory.into()));
    }
    if metadata.len() > limit as u64 {
        return Err(FileError::TooLarge { name, limit });
    }
    let file = File::open(path).map_err(failed)?;
    read_into(
        Vec::with_capacity(metadata.len() as usize),
        file,
        &name,
        limit,
    )
}

/// `name` is what messages call the stream.
pub fn read_stream(reader: impl Read, name: &str, limit: usize) -> Result<Decoded, FileError> {
    read_into(Vec::new(), reader, name, limit)
}

fn read_into(
    mut bytes: Vec<u8>,
    reader: impl Read,
    name: &str,
    limit: usize,
) -> Result<Decoded, FileError> {
    let failed = |cause| FileError::Read {
        name: name.into(),
        cause,
    };
    let undecodable = |cause| FileError::Decode {
        name: name.into(),
        cause,
    };
    let mut reader = reader.take((limit as u64).saturating_add(1));
    let first = reader
        .by_ref()
        .take(FIRST_READ_BYTES)
        .read_to_end(&mut bytes)
        .map_err(failed)?;
    // A short first read met the end, and a terminal would wait for a second one.
    if first as u64 == FIRST_READ_BYTES {
        // An endless binary stream is refused by its start, not after a gigabyte.
        if let Err(cause @ DecodeError::Binary(_)) = encoding::decode(bytes.clone()) {
            return Err(undecodable(cause));
        }
        reader.read_to_end(&mut bytes).map_err(failed)?;
    }
    if bytes.len() > limit {
        return Err(FileError::TooLarge {
            name: name.into(),
            limit,
        });
    }
    encoding::decode(bytes).map_err(undecodable)
}

/// Replaces a file's content so that a crash loses neither version. A device or a pipe, which cannot
/// be replaced, is written to directly.
pub fn write_atomic(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let failed = |cause| FileError::Write {
        name: name_of(path),
        cause,
    };
    let existing = match fs::metadata(path) {
        Ok(metadata) => Some(metadata),
        Err(cause) if cause.kind() == ErrorKind::NotFound => None,
        Err(cause) => return Err(failed(cause)),
    };
    let target = follow_links(path).map_err(failed)?;
    match &existing {
        Some(metadata) if metadata.is_dir() => return Err(failed(ErrorKind::IsADirectory.into())),
        Some(metadata) if !metadata.is_file() || is_descriptor(&target) => {
            let stream = OpenOptions::new().append(true).open(path);
            return stream
                .and_then(|mut stream| stream.write_all(bytes))
                .map_err(failed);
        }
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(FileError::ReadOnly {
                name: name_of(path),
            });
        }
        // A rename needs no right to the file itself, so ask for that right first.
        Some(_) => drop(
            OpenOptions::new()
                .write(true)
                .open(&target)
                .map_err(failed)?,
        ),
        None => {}
    }
    replace(&target, existing.as_ref(), bytes).map_err(failed)
}

/// `/dev/stdout` leads here, and must stay the open stream even when that is a file.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd")
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = folder_of(&path).join(fs::read_link(&path)?);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}
