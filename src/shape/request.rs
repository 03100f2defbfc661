//! What to derive: a file's `find` statements, and what a caller asks for instead.

use super::{Coord, Definition, Method, Quantity};
use crate::math::{Name, to_ascii};
use crate::syntax::{Error, Outcome, Problem, Span, did_you_mean};

/// Changes to what a shape file asks for. The default asks for what the file does.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub(crate) quantities: Vec<String>,
    pub(crate) methods: Vec<String>,
    pub(crate) settings: Vec<String>,
}

fn items(list: &str) -> impl Iterator<Item = String> {
    list.split([',', ' ']).filter(|item| !item.is_empty()).map(String::from)
}

impl Request {
    /// Asks for these quantities, such as `"centroid, Ixx"`, in place of the file's.
    pub fn find(mut self, quantities: &str) -> Request {
        self.quantities.extend(items(quantities));
        self
    }

    /// Derives by these methods, such as `"vertical, parallel_axis"`.
    pub fn using(mut self, methods: &str) -> Request {
        self.methods.extend(items(methods));
        self
    }

    /// Gives a symbol a value (`"b = 200 mm"`), or replaces it (`"R = d/2"`).
    pub fn set(mut self, setting: &str) -> Request {
        self.settings.push(setting.into());
        self
    }
}

/// A quantity to derive, with the methods asked for and where each was asked.
#[derive(Clone)]
pub struct Wanted {
    pub quantity: Quantity,
    pub key: String,
    pub methods: Vec<(Method, Option<Span>)>,
}

fn quantities(word: &str, axes: &[Name]) -> Outcome<Vec<(Quantity, String)>> {
    let word = to_ascii(&word.replace('ȳ', "ybar").replace('\u{304}', "bar"));
    let all = Quantity::all(axes);
    let those = |test: &dyn Fn(&Quantity) -> bool| {
        all.iter().filter(|q| test(q)).map(|q| (q.clone(), q.key())).collect::<Vec<_>>()
    };
    let bare = |text: &str| text.replace('_', "").to_lowercase();
    let exact = those(&|q| q.key() == word);
    let found = match bare(&word).as_str() {
        _ if !exact.is_empty() => exact,
        "all" => those(&|_| true),
        "centroid" => those(&|q| matches!(q, Quantity::Centroid(_))),
        "principal" => those(&|q| matches!(q, Quantity::Principal(_) | Quantity::PrincipalAngle)),
        "moduli" => those(&|q| matches!(q, Quantity::Modulus(..))),
        "izz" => vec![(Quantity::central(super::Inertia::Polar), "Izz".into())],
        unclear @ ("ix" | "iy" | "kx" | "ky") => {
            let (letter, axis) = (if unclear.starts_with('i') { "I" } else { "k" }, &unclear[1..]);
            let cure = format!(
                "write `{letter}{axis}{axis}` for the axis through the centroid, or `{letter}{axis}_O` for the {axis}-axis as drawn"
            );
            return Err(Problem::new(format!("books disagree on what `{word}` means"), cure));
        }
        loose => Some(those(&|q| bare(&q.key()) == loose)).filter(|found| found.len() == 1).unwrap_or_default(),
    };
    if !found.is_empty() {
        return Ok(found);
    }
    let keys: Vec<String> = all.iter().map(Quantity::key).collect();
    let otherwise = match word.split_once('_') {
        Some(("I" | "k", axis)) => format!("name the axis first: `axis {axis}: y = 0`"),
        _ => format!("choose from {}, centroid, principal, moduli and all", keys.join(", ")),
    };
    let known = keys.iter().map(String::as_str).chain(["centroid", "principal", "moduli", "all"]);
    Err(Problem::new(
        format!("unknown quantity `{word}`"),
        if word == "area" { "write `A`".into() } else { did_you_mean(&word, known, &otherwise) },
    ))
}

type Word<'a> = (&'a str, Option<&'a Span>);

fn methods(words: &[Word]) -> Outcome<Vec<(Method, Option<Span>)>> {
    let mut found: Vec<(Method, Option<Span>)> = Vec::new();
    for (word, span) in words {
        let problem = |message: String, cure: String| Problem { span: span.cloned(), ..Problem::new(message, cure) };
        let names = Method::ALL.map(Method::name);
        let Some(method) =
            Method::ALL.into_iter().find(|method| method.name().eq_ignore_ascii_case(&word.replace('-', "_")))
        else {
            return Err(problem(
                format!("unknown method `{word}`"),
                did_you_mean(word, names, &format!("choose from {}", names.join(", "))),
            ));
        };
        if let Some((rival, _)) =
            found.iter().find(|(other, _)| *other != method && other.is_element() == method.is_element())
        {
            let message = format!("`{}` and `{}` cannot be used together", rival.name(), method.name());
            return Err(problem(message, "keep one, or give each its own `find` line".into()));
        }
        found.push((method, span.cloned()));
    }
    Ok(found)
}

impl Request {
    pub(crate) fn wanted(&self, definition: &Definition) -> Result<Vec<Wanted>, Error> {
        fn written(spans: &[Span]) -> Vec<Word<'_>> {
            spans.iter().map(|span| (span.text(), Some(span))).collect()
        }
        fn given(words: &[String]) -> Vec<Word<'_>> {
            words.iter().map(|word| (word.as_str(), None)).collect()
        }
        let axes = definition.axis_names();
        let (mut wanted, mut problems, mut general) = (Vec::<Wanted>::new(), Vec::new(), Vec::new());
        let mut read = |words: &[Word], using: &[Word]| {
            let methods = methods(using).map_err(|problem| problems.push(problem)).unwrap_or_default();
            let mut found = Vec::new();
            for (word, span) in words {
                match quantities(word, &axes) {
                    Ok(some) => found.extend(some.into_iter().map(|(quantity, key)| Wanted {
                        quantity,
                        key,
                        methods: methods.clone(),
                    })),
                    Err(problem) => problems.push(Problem { span: span.cloned(), ..problem }),
                }
            }
            (found, methods)
        };
        for find in &definition.file.finds {
            let (found, methods) = read(&written(&find.quantities), &written(&find.methods));
            general.extend(methods.into_iter().filter(|_| find.quantities.is_empty()));
            wanted.extend(found);
        }
        let (instead, overriding) = read(&given(&self.quantities), &given(&self.methods));
        Error::check(problems)?;
        if !instead.is_empty() {
            let in_file =
                |quantity: &Quantity| wanted.iter().find(|w| w.quantity == *quantity).map(|w| w.methods.clone());
            wanted = instead
                .into_iter()
                .map(|w| Wanted { methods: in_file(&w.quantity).unwrap_or_default(), ..w })
                .collect();
        }
        if wanted.is_empty() {
            let squares = [Coord::Y, Coord::X].map(|coord| Quantity::central(super::Inertia::Square(coord)));
            let named = axes.iter().map(|name| Quantity::Second(super::About::Axis(name.clone())));
            let usual =
                [Quantity::Area].into_iter().chain(Coord::BOTH.map(Quantity::Centroid)).chain(squares).chain(named);
            wanted = usual.map(|quantity| Wanted { key: quantity.key(), quantity, methods: Vec::new() }).collect();
        }
        let mut seen = foldhash::HashSet::default();
        wanted.retain(|w| seen.insert(w.key.clone()));
        for w in &mut wanted {
            let all = [&overriding[..], &w.methods, &general].concat();
            w.methods = [true, false]
                .iter()
                .filter_map(|element| all.iter().find(|(m, _)| m.is_element() == *element).cloned())
                .collect();
        }
        Ok(wanted)
    }
}
