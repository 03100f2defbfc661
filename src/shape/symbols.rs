//! A shape's symbols once `--set` has had its say, and the values that they have.

use super::definition::{Declared, check_name, name_at};
use super::value::{check_angles, undefined};
use super::{Definition, Quantity};
use crate::algebra::{Domain, Symbol, budget};
use crate::math::{Expr, Name, Scalar, Unit, Wide};
use crate::syntax::tree::{Base, Binding, Geometry, Sum};
use crate::syntax::{Error, Outcome, Source, Span, Vocabulary, did_you_mean, parse_setting};
use foldhash::HashMap;

/// Beyond these, a fourth power no longer fits a float.
pub const RANGE: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

pub struct Symbols {
    pub unit: Option<Unit>,
    pub declared: Vec<Declared>,
    pub values: HashMap<Name, (Expr, Span)>,
    /// The file's symbols that `--set` replaced.
    pub replaced: HashMap<Name, Expr>,
    pub also: Vec<(Name, Expr)>,
}

impl Symbols {
    pub fn new(definition: &Definition, settings: &[String]) -> Result<Symbols, Error> {
        let parsed = settings
            .iter()
            .map(|setting| parse_setting(&Source::new("--set", setting)?))
            .collect::<Outcome<Vec<_>>>()?;
        let unit = definition.unit.or(parsed.iter().find_map(|(_, words)| definition.first_unit(words)));
        let mut symbols = Symbols {
            unit,
            declared: definition.symbols.clone(),
            values: HashMap::default(),
            replaced: HashMap::default(),
            also: Vec::new(),
        };
        let mut problems = Vec::new();
        for declared in &definition.symbols {
            let Some(sum) = &declared.value else { continue };
            let value = symbols.constant(sum).or_else(|_| definition.vocabulary(&[]).read(sum));
            problems.extend(
                value.map(|value| symbols.values.insert(declared.name.clone(), (value, sum.span.clone()))).err(),
            );
        }
        problems.extend(definition.file.also.iter().filter_map(|binding| symbols.restate(definition, binding).err()));
        // Replacements first, since they bring in the symbols that values are then given to.
        let bindings = parsed.iter().flat_map(|(bindings, _)| bindings);
        let (values, replacements): (Vec<&Binding>, Vec<&Binding>) = bindings.partition(|b| symbols.is_value(&b.value));
        problems.extend(replacements.into_iter().filter_map(|binding| symbols.replace(definition, binding).err()));
        problems.extend(values.into_iter().filter_map(|binding| symbols.give(definition, binding).err()));
        Error::check(problems)?;
        Error::check(
            symbols.declared.clone().iter().filter_map(|declared| symbols.settle(definition, declared).err()).collect(),
        )?;
        Ok(symbols)
    }

    fn names(&self) -> Vec<Name> {
        self.declared.iter().map(|declared| declared.name.clone()).collect()
    }

    /// Read with no names in play, so that a unit is always a unit.
    fn constant(&self, sum: &Sum) -> Outcome<Expr> {
        let own_e: Vec<Name> = self.names().into_iter().filter(|name| name.as_str() == "e").collect();
        Vocabulary { names: &own_e, variables: &[], unit: self.unit, open: false, whole_words: Quantity::is_name }
            .read(sum)
    }

    fn is_value(&self, sum: &Sum) -> bool {
        self.constant(sum).is_ok_and(|value| !value.has_symbols())
    }

    fn open_reading(&self, names: &[Name], sum: &Sum) -> Outcome<Expr> {
        let expr = Vocabulary { names, variables: &[], unit: self.unit, open: true, whole_words: Quantity::is_name }
            .read(sum)?;
        expr.symbols().iter().try_for_each(|name| check_name(name, &sum.span))?;
        Ok(expr)
    }

    fn position(&self, definition: &Definition, name: &Span) -> Outcome<usize> {
        let (wanted, names) = (name_at(name), self.names());
        names.iter().position(|known| *known == wanted).ok_or_else(|| {
            let list: Vec<&str> = names.iter().map(Name::as_str).collect();
            let otherwise = match list.is_empty() {
                _ if definition.lets.contains_key(&wanted) => {
                    "it is a short name: set the symbols that it is made of".into()
                }
                true => "declare it with `dims`: the shape has no symbols".into(),
                false => format!("choose from {}", list.join(", ")),
            };
            name.problem(
                format!("the shape has no symbol `{}`", name.text()),
                did_you_mean(wanted.as_str(), list, &otherwise),
            )
        })
    }

    fn restate(&mut self, definition: &Definition, binding: &Binding) -> Outcome<()> {
        let name = self.declared[self.position(definition, &binding.name)?].name.clone();
        let expr = self.open_reading(&definition.names, &binding.value)?;
        let expr = expr.substitute(&|name| definition.lets.get(name).map(|(_, expanded)| expanded.clone()));
        if expr.mentions(&name) || self.also.iter().any(|(earlier, _)| *earlier == name) {
            return Err(binding.name.problem(
                format!("`{name}` can be restated only once, and not in terms of itself"),
                "write it like this: also R = d/2",
            ));
        }
        self.also.push((name, expr));
        Ok(())
    }

    fn replace(&mut self, definition: &Definition, binding: &Binding) -> Outcome<()> {
        let (expr, index) =
            (self.open_reading(&self.names(), &binding.value)?, self.position(definition, &binding.name)?);
        let old = self.declared.remove(index);
        if let Some(clash) = expr
            .symbols()
            .into_iter()
            .find(|name| *name == old.name || self.replaced.contains_key(name) || definition.lets.contains_key(name))
        {
            return Err(binding.value.span.problem(
                format!("`{clash}` cannot be used here: it is itself defined or replaced"),
                "use a declared symbol, or a new name",
            ));
        }
        let known = self.names();
        let new = expr.symbols().into_iter().filter(|name| !known.contains(name));
        self.declared.splice(
            index..index,
            new.map(|name| Declared { name, value: None, span: binding.value.span.clone(), ..old.clone() }),
        );
        self.values.remove(&old.name);
        self.also.retain(|(name, _)| *name != old.name);
        let others = self
            .replaced
            .values_mut()
            .chain(self.also.iter_mut().map(|(_, e)| e))
            .chain(self.values.values_mut().map(|(e, _)| e));
        others.for_each(|other| *other = other.with(&old.name, &expr));
        self.replaced.insert(old.name, expr);
        Ok(())
    }

    /// A value for the d of `also R = d/2` is a value for R.
    fn give(&mut self, definition: &Definition, binding: &Binding) -> Outcome<()> {
        let (name, value) = (name_at(&binding.name), self.constant(&binding.value)?);
        let restated =
            self.also.iter().find(|(_, expr)| expr.symbols() == [name.clone()] && !self.names().contains(&name));
        let (name, value) = match restated {
            Some((original, expr)) => (original.clone(), expr.with(&name, &value)),
            None => self.position(definition, &binding.name).map(|_| (name, value))?,
        };
        self.values.insert(name, (value, binding.name.to(&binding.value.span)));
        Ok(())
    }

    /// Works out a value that refers to other symbols, and checks it.
    fn settle(&mut self, definition: &Definition, declared: &Declared) -> Outcome<()> {
        let Some((mut value, span)) = self.values.get(&declared.name).cloned() else { return Ok(()) };
        let known = |name: &Name| {
            self.values
                .get(name)
                .map(|(value, _)| value)
                .or(definition.lets.get(name).map(|(_, expanded)| expanded))
                .cloned()
        };
        for _ in 0..12 {
            value = value.substitute(&known);
            super::definition::check_size(&value, &span)?;
        }
        let name = &declared.name;
        if value.has_symbols() {
            return Err(span.problem(
                format!("the value of `{name}` depends on a symbol that has none"),
                format!("write `let {name} = …` to define it from other symbols"),
            ));
        }
        check_angles(&value, declared.dimension, &span)?;
        let plain = Domain::new(Vec::new(), 1.0, Vec::new());
        let exact = budget::within(budget::WHOLE_SHAPE / 10, || plain.scope().exact(&value))
            .map_err(|halt| super::section::halted(halt, &span))?;
        let exact = exact.map_err(|why| undefined(why, &span))?;
        match plain.value_at_reference(&exact) {
            number if number <= 0.0 => {
                return Err(span.problem(
                    format!("`{name}` must be positive, and is {value}"),
                    "give it a value above zero; put any minus sign where it is used",
                ));
            }
            number if !RANGE.contains(&number) => {
                return Err(span.problem(
                    format!("`{name}` is too large or too small: the limits are 1e-30 and 1e30"),
                    "use another unit",
                ));
            }
            _ => {}
        }
        let worked_out = exact.rational().filter(|q| q.decimal_places().is_some()).map(|q| Expr::decimal(&q));
        self.values.insert(name.clone(), (worked_out.unwrap_or(value), span));
        Ok(())
    }

    pub fn domain(&self, definition: &Definition) -> Domain {
        let symbol = |declared: &Declared| Symbol {
            name: declared.name.clone(),
            dimension: declared.dimension,
            value: self
                .values
                .get(&declared.name)
                .map(|(value, _)| value.constant::<Wide>())
                .filter(|value| value.mid().is_finite()),
        };
        let taken =
            definition.lets.keys().cloned().chain(self.also.iter().flat_map(|(_, expr)| expr.symbols())).collect();
        Domain::new(self.declared.iter().map(symbol).collect(), typical_length(definition), taken)
    }
}

/// The largest bare number among the parts' arguments, so that symbols beside them start out of a like size.
fn typical_length(definition: &Definition) -> f64 {
    let sums = definition.file.parts.iter().flat_map(|part| match &part.geometry {
        Geometry::Call(_, arguments) => arguments.iter().map(|(_, sum)| sum).collect(),
        Geometry::Polygon(corners) => corners.iter().flatten().collect(),
        _ => Vec::new(),
    });
    let bare = |sum: &Sum| match &sum.terms[0].1[..] {
        [only] => {
            if let Base::Number(q) = &only.base {
                Some(q.to_f64())
            } else {
                None
            }
        }
        _ => None,
    };
    sums.filter_map(bare).filter(|size| RANGE.contains(size)).reduce(f64::max).unwrap_or(1.0)
}
