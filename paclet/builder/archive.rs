//! A `.paclet` is a deflate zip whose first entry is its one top folder. So is a command's archive.

use std::collections::BTreeSet;
use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::system::System;

/// Folders of the checkout, each with its name in the paclet.
const FOLDERS: [(&str, &str); 4] = [
    ("Kernel", "Kernel"),
    ("data", "Data"),
    ("paclet/Examples", "Examples"),
    ("paclet/Tests", "Tests"),
];

pub struct Packer<'a> {
    pub root: &'a Path,
    pub version: &'a str,
    pub out: &'a Path,
}

impl Packer<'_> {
    pub fn paclet(&self, libraries: &[(&System, PathBuf)]) -> Result<PathBuf> {
        let mut files = vec![(self.root.join("paclet/PacletInfo.wl"), "PacletInfo.wl".to_owned())];
        for (system, library) in libraries {
            let name = format!("LibraryResources/{}/{}", system.id, system.library());
            files.push((library.clone(), name));
        }
        for (source, folder) in FOLDERS {
            let source = self.root.join(source);
            let names = list(&source)?.into_iter();
            files.extend(names.map(|name| (source.join(&name), format!("{folder}/{name}"))));
        }
        self.pack(&format!("Invar-{}", self.version), "paclet", files)
    }

    pub fn command(&self, system: &System, command: PathBuf) -> Result<PathBuf> {
        let top = format!("invar-{}-{}", self.version, system.id);
        self.pack(&top, "zip", vec![(command, system.command().into())])
    }

    /// Packs the licences and `files`, each with its name below the folder `top`.
    fn pack(
        &self,
        top: &str,
        extension: &str,
        mut files: Vec<(PathBuf, String)>,
    ) -> Result<PathBuf> {
        let licences = list(self.root)?.into_iter().filter(|name| name.starts_with("LICENSE"));
        files.extend(licences.map(|name| (self.root.join(&name), name)));
        let folders: BTreeSet<_> = (files.iter())
            .flat_map(|(_, name)| name.match_indices('/').map(|(end, _)| &name[..end]))
            .collect();

        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
        zip.add_directory(top, options)?;
        for folder in folders {
            zip.add_directory(format!("{top}/{folder}"), options)?;
        }
        for (source, name) in &files {
            let mode = if name == "invar" { 0o755 } else { 0o644 };
            zip.start_file(format!("{top}/{name}"), options.unix_permissions(mode))?;
            zip.write_all(&fs::read(source).with_context(|| source.display().to_string())?)?;
        }

        fs::create_dir_all(self.out)?;
        let archive = std::path::absolute(self.out.join(format!("{top}.{extension}")))?;
        fs::write(&archive, zip.finish()?.into_inner())?;
        Ok(archive)
    }
}

/// The names in a folder, hidden ones aside, in order.
fn list(folder: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| !name.starts_with('.'));
    names.sort();
    Ok(names)
}
