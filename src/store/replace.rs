//! Replacing the content of a file, and nothing else about it.
//!
//! The new content first reaches the disk as a draft beside the file, which is then renamed into
//! place. Where a rename would part the file from its other names or its attributes, the file is
//! overwritten instead, and the draft stays until that has reached the disk too.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|it| !it.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

pub fn replace(target: &Path, existing: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    // Created like any other file, so that the umask applies.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut draft = tempfile::Builder::new()
        .prefix(".foresee-")
        .make_in(folder_of(target), create)?;

    let mut can_stand_in = true;
    if let Some(old) = existing {
        can_stand_in = take_identity(draft.as_file(), target, old);
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;

    if can_stand_in {
        draft.persist(target).map_err(|failure| failure.error)?;
        sync_folder(target);
        return Ok(());
    }

    sync_folder(target);
    let mut file = OpenOptions::new().write(true).open(target)?;
    make_room(&mut file, bytes)?;
    overwrite(&mut file, bytes).map_err(|cause| match draft.keep() {
        Ok((_, kept)) => {
            io::Error::other(format!("{cause}; the whole text is in {}", kept.display()))
        }
        Err(_) => cause,
    })
}

/// Writes what lies past the old end first, so that a full disk leaves the old content whole.
fn make_room(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.seek(SeekFrom::End(0))?;
    let tail = bytes.get(old_length as usize..).unwrap_or_default();
    file.write_all(tail)
        .inspect_err(|_| _ = file.set_len(old_length))
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// A new name survives a power cut only once its folder is on the disk. Windows and some file
/// systems cannot sync a folder, and the file is saved all the same.
fn sync_folder(file: &Path) {
    _ = File::open(folder_of(file)).and_then(|folder| folder.sync_all());
}

/// Gives the draft the old file's owner and extended attributes. False if it still cannot stand in.
#[cfg(unix)]
fn take_identity(draft: &File, old_path: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};

    use xattr::FileExt;

    let has_owner = fchown(draft, Some(old.uid()), Some(old.gid())).is_ok();

    // The draft may have inherited an access list from the folder.
    let mut names = xattr::list(old_path)
        .into_iter()
        .flatten()
        .chain(draft.list_xattr().into_iter().flatten());
    let has_attributes = names.all(|name| match xattr::get(old_path, &name) {
        Ok(value) if draft.get_xattr(&name).is_ok_and(|it| it == value) => true,
        Ok(Some(value)) => draft.set_xattr(&name, &value).is_ok(),
        Ok(None) => draft.remove_xattr(&name).is_ok(),
        Err(_) => false,
    });

    has_owner && has_attributes && old.nlink() == 1
}

#[cfg(not(unix))]
fn take_identity(_: &File, _: &Path, _: &Metadata) -> bool {
    true
}
