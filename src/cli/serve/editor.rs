//! What the editor page asks of the server.

use super::http::Reply;
use crate::algebra::Dimension;
use crate::render::report;
use crate::shape::{Files, builtin};
use crate::syntax::{Error, Source};
use crate::{Format, Shape, Working};
use serde_json::{Map, Value, json};
use std::path::Path;

const NAME: &str = "editor.shape";

fn reply(value: &Value) -> Reply {
    Reply::file("reply.json", value.to_string().into_bytes())
}

pub fn shapes() -> Reply {
    reply(&builtin::SHAPES.iter().map(|(name, source)| (name.to_string(), json!(source))).collect::<Map<_, _>>().into())
}

/// The shape that was typed, and a setting for each of its symbols whose field has been filled in.
fn typed(asked: &Value, folder: Option<&Path>) -> Result<(Shape, Vec<String>), Error> {
    let shape = Shape::load(
        &Source::new(NAME, asked["source"].as_str().unwrap_or_default())?,
        &folder.map_or(Files::None, |folder| Files::Within(folder.into())),
    )?;
    let filled = |symbol: &str| {
        Some(format!("{symbol} = {}", asked["values"][symbol].as_str().filter(|value| !value.trim().is_empty())?))
    };
    let settings = shape.0.symbols.iter().filter_map(|symbol| filled(symbol.name.as_str())).collect();
    Ok((shape, settings))
}

fn problems(error: &Error) -> Value {
    let lines = error.problems.iter().take(20).map(|problem| json!({ "line": problem.span.as_ref().filter(|span| span.source.name == NAME).map(|span| span.line()), "text": problem.to_string() }));
    lines.collect()
}

fn answer(body: &[u8], work: impl FnOnce(&Value, &mut Value) -> Result<(), Error>) -> Reply {
    let Ok(asked @ Value::Object(_)) = serde_json::from_slice(body) else {
        return Reply::refusal(400, "the request is not a JSON object");
    };
    let mut answer = json!({ "problems": [] });
    if let Err(error) = crate::cli::guarded(|| work(&asked, &mut answer)) {
        answer["problems"] = problems(&error);
    }
    reply(&answer)
}

pub fn derive(body: &[u8], folder: Option<&Path>) -> Reply {
    answer(body, |asked, answer| {
        let (shape, settings) = typed(asked, folder)?;
        let example = |dimension| if dimension == Dimension::Angle { "30°" } else { "" };
        let field = |symbol: &crate::shape::Declared| json!({ "name": symbol.name.as_str(), "hint": symbol.value.as_ref().map_or(example(symbol.dimension), |value| value.span.text()) });
        answer["symbols"] = shape.0.symbols.iter().map(field).collect();
        let derivation = shape.derive(&crate::cli::with_settings(&settings))?;
        answer["page"] = json!(match asked["format"].as_str() {
            Some("latex") => derivation.render(Format::Latex),
            Some("html") => derivation.render(Format::Html),
            _ => derivation.render_fragment(Format::Html),
        });
        Ok(())
    })
}

pub fn check(body: &[u8], folder: Option<&Path>) -> Reply {
    answer(body, |asked, answer| {
        let mut working = Working::parse("working", asked["working"].as_str().unwrap_or_default())?;
        if asked["source"].as_str().is_some_and(|source| !source.trim().is_empty()) {
            let (shape, settings) = typed(asked, folder)?;
            working = settings.iter().fold(working.against(&shape), |working, setting| working.set(setting));
        }
        answer["page"] = json!(report::marked(&working.check()?));
        Ok(())
    })
}
