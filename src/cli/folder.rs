//! The files of a folder, and its shapes derived in parallel.

use super::{guarded, output, workers};
use crate::render::book::Chapter;
use crate::shape::Files;
use crate::syntax::{Error, Problem, Source};
use crate::{Request, Shape};
use rayon::prelude::*;
use std::path::{Path, PathBuf};

/// Those directly in it that have one of these endings and are not hidden, by name.
pub fn files(folder: &Path, endings: &[&str]) -> Result<Vec<PathBuf>, Error> {
    let entries = std::fs::read_dir(folder).map_err(|error| Problem {
        cure: "name a folder".into(),
        ..Problem::unreadable(&folder.display().to_string(), &error)
    })?;
    let is_wanted = |path: &PathBuf| {
        endings.contains(&output::ending(Some(path)).as_str())
            && !file_name(path).starts_with('.')
            && (path.is_file() || !path.exists())
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_wanted).collect();
    paths.sort();
    Ok(paths)
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

pub struct Book {
    pub title: String,
    pub chapters: Vec<Chapter>,
    /// Each shape that could not be derived, by name.
    pub failures: Vec<(String, Error)>,
}

/// Of a folder's shapes, or without one of the built-in shapes. A `confined` book reads nothing outside its folder.
pub fn book(folder: Option<&Path>, confined: bool) -> Result<Book, Error> {
    let paths = folder
        .map_or_else(|| Ok(Shape::builtin_names().map(PathBuf::from).collect()), |folder| files(folder, &["shape"]))?;
    let load = |path: &Path| match folder {
        None => Shape::builtin(&file_name(path)),
        Some(folder) if !confined => Shape::load(&Source::open(path)?, &Files::From(folder.into())),
        Some(folder)
            if path
                .canonicalize()
                .ok()
                .zip(folder.canonicalize().ok())
                .is_some_and(|(real, root)| real.starts_with(root)) =>
        {
            Shape::load(&Source::open(path)?, &Files::Within(folder.into()))
        }
        Some(_) => Err(Problem::new(
            format!("{} is a link to somewhere outside the folder", file_name(path)),
            "copy the file into the folder",
        )
        .into()),
    };
    let progress = output::progress(if confined { 0 } else { paths.len() as u64 });
    let chapter = |path: &PathBuf| {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let outcome = guarded(|| {
            load(path).and_then(|shape| {
                Ok(Chapter {
                    name: name.clone(),
                    source: shape.0.source.text.clone(),
                    derivation: shape.derive(&Request::default())?,
                })
            })
        });
        progress.inc(1);
        outcome.map_or_else(|error| rayon::iter::Either::Right((name, error)), rayon::iter::Either::Left)
    };
    let (chapters, failures) = workers()?.install(|| paths.par_iter().partition_map(chapter));
    progress.finish_and_clear();
    Ok(Book {
        title: if folder.is_some() { "Table of sections" } else { "Table of standard sections" }.into(),
        chapters,
        failures,
    })
}
