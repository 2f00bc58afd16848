//! Standard output, or a file that is replaced only once its new content is whole.

use std::fs;
use std::io::{self, BufWriter, Write};
#[cfg(unix)]
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use crate::exit::{Failure, usage};

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Refuses to put a result in place of a file that it is made from.
pub(crate) fn spare<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    output: Option<&Path>,
) -> Result<(), Failure> {
    let file = |path: &Path| {
        let metadata =
            fs::metadata(path).ok().filter(|it| it.is_file() && !is_standard_input(path));
        #[cfg(unix)]
        return metadata.map(|it| (it.dev(), it.ino()));
        #[cfg(not(unix))]
        return metadata.and(fs::canonicalize(path).ok());
    };
    let target = output.and_then(file);
    match inputs.into_iter().find(|input| target.is_some() && file(input) == target) {
        Some(input) => Err(usage(
            format!("the result would replace {}, which it is made from", input.display()),
            "give `-o` another name",
        )),
        None => Ok(()),
    }
}

/// Lets `write` fill the destination. If it fails, an existing file stays as it was.
pub(crate) fn write_to<T>(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let Some(path) = path.filter(|path| !is_standard_input(path)) else {
        return buffered(io::stdout().lock(), write);
    };
    let named =
        |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", path.display()));
    let Some(target) = link_target(path).map_err(named)? else {
        // Whoever opened the descriptor has chosen whether to empty its file.
        return buffered(fs::OpenOptions::new().append(true).open(path).map_err(named)?, write);
    };
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe cannot be replaced, only written.
        return buffered(fs::OpenOptions::new().write(true).open(path).map_err(named)?, write);
    }
    if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        // Renaming over it would succeed.
        let error = io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only");
        return Err(named(error).into());
    }
    let folder = target.parent().unwrap_or(&target);
    let create = |path: &Path| fs::File::create_new(path);
    let draft = tempfile::Builder::new().prefix(".npl-").make_in(folder, create).map_err(named)?;
    if let Some(metadata) = &existing {
        draft.as_file().set_permissions(metadata.permissions()).map_err(named)?;
    }
    let result = buffered(draft.as_file(), write).map_err(|failure| match failure {
        Failure::Write(error) => named(error).into(),
        other => other,
    })?;
    draft.as_file().sync_all().map_err(named)?;
    if existing.is_some_and(|metadata| has_other_names(&metadata)) {
        fs::copy(draft.path(), &target).map_err(named)?;
    } else {
        draft.persist(&target).map_err(|error| named(error.error))?;
    }
    Ok(result)
}

/// Where symbolic links lead, whether or not a file is there yet; `None` for an open descriptor.
fn link_target(path: &Path) -> io::Result<Option<PathBuf>> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut path = Path::new(".").join(path);
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(path.parent().unwrap_or(&path))?;
        if folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
        {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Whether the file has hard links, which renaming over it would leave with the old content.
fn has_other_names(metadata: &fs::Metadata) -> bool {
    #[cfg(unix)]
    return metadata.nlink() > 1;
    #[cfg(not(unix))]
    return false;
}

fn buffered<T>(
    out: impl Write,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    match write(&mut out) {
        Ok(result) => Ok(out.flush().map(|()| result)?),
        Err(failure) => {
            // What is still in the buffer, such as the opening of a refused curve, is no result.
            drop(out.into_parts());
            Err(failure)
        }
    }
}
