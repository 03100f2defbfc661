//! What to say about a statement that the grammar refuses.

use super::{MAX_NESTING, Outcome, Problem, Source, Span, did_you_mean};
use std::sync::Arc;

const FORMS: [(&str, &str); 14] = [
    ("title", "title \"T-section\""),
    ("note", "note \"A paragraph under the heading.\""),
    ("dims", "dims b, d = 150 mm"),
    ("angles", "angles α = 30°"),
    ("numbers", "numbers n = 2"),
    ("units", "units mm"),
    ("assume", "assume 0 < α <= π/2, 2t < d"),
    ("let", "let h = d - 2t"),
    ("also", "also R = d/2"),
    ("add", "add rectangle(b, d) rotate 30° at (0, 0) as web"),
    ("cut", "cut circle(R) centred at (b/2, d/2) as hole"),
    ("axis", "axis AB: y = d"),
    ("find", "find centroid, Ixx using horizontal"),
    ("use", "use \"lip.shape\""),
];

const PART_FORMS: [(&str, &str); 4] = [
    ("region", "add region y from 0 to h, x from 0 to b(h - y)/h"),
    ("polar", "add polar θ from -α to α, r from 0 to R"),
    ("polygon", "add polygon (0, 0), (b, 0), (a, h)"),
    ("between", "add between y = x^2/a and y = sqrt(a x)"),
];

pub fn first_word(text: &str) -> &str {
    text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

pub struct Statement<'a> {
    pub source: &'a Arc<Source>,
    pub offset: usize,
    pub text: &'a str,
    pub is_setting: bool,
}

impl Statement<'_> {
    fn span(&self, at: usize, length: usize) -> Span {
        self.source.span(self.offset + at..self.offset + at + length)
    }

    fn is_prose(&self) -> bool {
        ["title", "note", "use"].contains(&first_word(self.text).to_lowercase().as_str())
    }

    /// The parser recurses into brackets and exponents, so their depth is bounded first.
    pub fn check_nesting(&self) -> Outcome<()> {
        let (mut outer, mut depth, mut before) = (Vec::new(), 0, ' ');
        for (at, c) in self.text.char_indices().filter(|(_, c)| *c != ' ' && !self.is_prose()) {
            match c {
                '(' | '[' | '{' => {
                    outer.push(depth);
                    depth += 1;
                }
                ')' | ']' | '}' => depth = outer.pop().unwrap_or(0),
                '^' | 'ˆ' => depth += 1,
                '*' if before == '*' => depth += 1,
                '+' | '-' | ',' if before.is_alphanumeric() && !"eE".contains(before) || before == ')' => {
                    depth = outer.last().map_or(0, |around| around + 1);
                }
                _ => {}
            }
            if depth > MAX_NESTING {
                let message = format!("brackets and powers are nested too deeply here: the limit is {MAX_NESTING}");
                return Err(self.span(at, c.len_utf8()).problem(message, "give the inner pieces names with `let`"));
            }
            before = c;
        }
        Ok(())
    }

    fn unbalanced_bracket(&self) -> Option<Problem> {
        let mut open = Vec::new();
        let closer = |opener: char| ")]}".chars().nth("([{".find(opener).unwrap_or(0)).unwrap_or(')');
        for (at, c) in self.text.char_indices().take_while(|(_, c)| !"\"“".contains(*c)) {
            if "([{".contains(c) {
                open.push((at, c));
            } else if ")]}".contains(c) && open.pop().is_none_or(|(_, opener)| closer(opener) != c) {
                return Some(
                    self.span(at, 1)
                        .problem(format!("this `{c}` closes no bracket"), "remove it, or open one before it"),
                );
            }
        }
        let (at, opener) = open.pop()?;
        let cure = format!(
            "add the `{}` that is missing; a statement goes on to the next line only after a comma",
            closer(opener)
        );
        Some(self.span(at, 1).problem("this bracket is never closed", cure))
    }

    fn decimal_comma(&self, stopped: usize) -> Option<Problem> {
        let is_part = |c: char| c.is_ascii_digit() || c == ',';
        let start = self.text[..stopped].trim_end_matches(is_part).len();
        let written = self.text[start..].split(|c| !is_part(c)).next()?.trim_matches(',');
        let (whole, decimals) = written.split_once(',')?;
        let cure = match decimals.len() {
            1 | 2 => format!("write {whole}.{decimals}: a comma separates items"),
            _ => format!("write {whole}.{decimals} for a decimal, or {} without separators", written.replace(',', "")),
        };
        Some(self.span(start, written.len()).problem("a number cannot hold a comma", cure))
    }

    /// `stopped` is how far the grammar got.
    pub fn explain(&self, stopped: usize) -> Problem {
        let word = first_word(self.text);
        let indent = self.text.len() - self.text.trim_start().len();
        let form_of = |forms: &[(&str, &'static str)], word: &str| {
            forms.iter().find(|(key, _)| key.eq_ignore_ascii_case(word)).map(|f| f.1)
        };
        let form = form_of(&PART_FORMS, first_word(&self.text[indent + word.len()..]))
            .filter(|_| form_of(&FORMS, word).is_some());
        let Some(form) = (if self.is_setting { Some("--set b=200") } else { form.or(form_of(&FORMS, word)) }) else {
            let starts = FORMS.map(|(key, _)| key);
            let cure = match self.text[indent + word.len()..].trim_start().chars().next() {
                Some('=') => format!("write `dims {word} = …` for a dimension, or `let {word} = …` for a short name"),
                Some('(') => "a part needs `add` or `cut` before it".into(),
                _ if form_of(&PART_FORMS, word).is_some() => "a part needs `add` or `cut` before it".into(),
                _ => did_you_mean(word, starts, &format!("start the line with one of: {}", starts.join(", "))),
            };
            return self.span(indent, word.len()).problem("this is not the start of a statement", cure);
        };
        let like = format!("write it like this: {form}");
        if self.is_prose() {
            return self
                .span(indent, self.text.len() - indent)
                .problem("the text needs a quote at each end, on one line", like);
        }
        if let Some(problem) = self.unbalanced_bracket().or_else(|| self.decimal_comma(stopped)) {
            return problem;
        }
        let rest = self.text[stopped..].trim_start();
        let rest = rest.strip_prefix(',').map(str::trim_start).filter(|rest| !rest.is_empty()).unwrap_or(rest);
        let (at, next) = (self.text.len() - rest.len(), first_word(rest));
        let modifiers = ["at", "as", "flip", "rotate", "centred"];
        match rest.chars().next() {
            None => self.span(at, 0).problem("the statement stops short", like),
            Some(',') => self.span(at, 1).problem("nothing follows this comma", "remove it, or finish the list"),
            Some('=' | '!' | '≠') if word.eq_ignore_ascii_case("assume") => self.span(at, 0).problem(
                "an assumption compares with <, <=, > or >=",
                "to make two things equal, use `let` or `--set`",
            ),
            Some(_) if super::is_reserved(next) && ["dims", "angles", "numbers", "let"].contains(&word) => {
                self.span(at, next.len()).problem(format!("`{next}` is a reserved word"), "choose another name")
            }
            Some(_) if modifiers.contains(&next.to_lowercase().as_str()) => {
                let cure = "write `at (x, y)`, `centred at (x, y)`, `rotate 30°`, `flip horizontal`, `flip vertical` or `as \"name\"`";
                self.span(at, rest.len()).problem(format!("cannot read what follows `{next}`"), cure)
            }
            Some(_) if !next.is_empty() => {
                let cure =
                    did_you_mean(next, modifiers.into_iter().chain(["from", "using"]).filter(|m| *m != next), &like);
                self.span(at, next.len()).problem(format!("did not expect `{next}` here"), cure)
            }
            Some(c) => {
                self.span(at, c.len_utf8()).problem(format!("cannot read the statement from this `{c}` on"), like)
            }
        }
    }
}
