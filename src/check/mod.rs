//! A hand derivation becomes a [`Report`].
//!
//! The mathematics is found in the text, cleared of layout, cut into chains, and each side is read in every
//! sensible way. Sides are then compared by their values at several sample points.

mod chains;
mod choices;
mod clean;
mod commands;
mod copies;
mod cues;
mod diagnosis;
mod extract;
mod indefinite;
mod integrals;
mod judge;
mod ledger;
mod left_sides;
mod mending;
mod names;
mod numbers;
mod parts;
mod pass;
mod precedence;
mod remarks;
mod report;
mod rounding;
mod rows;
mod samples;
mod signs;
mod slips;
mod stated;
mod theorems;
mod tokens;
mod truth;
mod undefined;
mod widths;

pub use report::{Report, Step, Verdict};
pub use truth::Truths;

use crate::Shape;
use crate::syntax::{Error, Problem, Source};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A character, and where in the file it came from.
type Sign = (char, usize);

const MAX_SIDES: usize = 5000;

/// A derivation done by hand, in Markdown, LaTeX or plain text.
#[derive(Clone, Debug)]
pub struct Working {
    source: Arc<Source>,
    /// Where a `shape:` comment's path starts from. Without it, only a built-in shape may be named.
    folder: Option<PathBuf>,
    shape: Option<Shape>,
    settings: Vec<String>,
}

impl Working {
    /// From text. The ending of `name` says what it is written in; without one, the content does.
    pub fn parse(name: &str, text: &str) -> Result<Working, Error> {
        Ok(Working::new(Source::new(name, text)?, None))
    }

    /// From a file in any common encoding.
    pub fn open(path: impl AsRef<Path>) -> Result<Working, Error> {
        Ok(Working::new(Source::open(path.as_ref())?, path.as_ref().parent()))
    }

    pub(crate) fn new(source: Arc<Source>, folder: Option<&Path>) -> Working {
        Working { source, folder: folder.map(Path::to_path_buf), shape: None, settings: Vec::new() }
    }

    /// Takes the true values from this shape, in place of any that a `shape:` comment names.
    pub fn against(self, shape: &Shape) -> Working {
        Working { shape: Some(shape.clone()), ..self }
    }

    /// Gives one of the shape's symbols a value, as in `"b = 150 mm"`.
    pub fn set(mut self, setting: &str) -> Working {
        self.settings.push(setting.into());
        self
    }

    /// Marks each right-hand side.
    pub fn check(&self) -> Result<Report, Error> {
        self.check_with(&mut Truths::default())
    }

    pub(crate) fn check_with(&self, truths: &mut Truths) -> Result<Report, Error> {
        let found = extract::mathematics(&self.source);
        let named = found.shape.as_ref().filter(|_| self.shape.is_none()).map(|span| {
            let shape = self
                .folder
                .as_ref()
                .map_or_else(|| Shape::builtin(span.text()), |folder| truths.shape(span.text(), folder));
            shape.map_err(|mut error| {
                error
                    .problems
                    .iter_mut()
                    .filter(|problem| problem.span.is_none())
                    .for_each(|problem| problem.span = Some(span.clone()));
                error
            })
        });
        let shape = self.shape.clone().or(named.transpose()?);
        if shape.is_none() && !self.settings.is_empty() {
            return Err(Problem::new(
                format!("{} has no shape whose symbols could be set", self.source.name),
                "give `--shape`, or a comment `shape: tee.shape`",
            )
            .into());
        }
        let sides = chains::sides(&self.source, &found);
        if let Some(side) = sides.get(MAX_SIDES) {
            return Err(side
                .span
                .problem(
                    format!("the working is too long: the limit is {MAX_SIDES} sides of equations"),
                    "split it into several files",
                )
                .into());
        }
        let chains = match &shape {
            Some(shape) => stated::mark_against(shape, &self.settings, truths, &sides, &self.source.text)?,
            None => pass::mark(&sides, None, &self.source.text),
        };
        let mut steps = chains.concat();
        steps.sort_by_key(|step| step.span.range.start);
        Ok(Report { file: self.source.name.clone(), steps })
    }
}
