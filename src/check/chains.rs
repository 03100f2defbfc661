//! Cuts cleaned mathematics into the sides of chains of equations.

use super::Sign;
use super::clean::{Cleaner, GAP, HENCE, ROW, THIN, text_of};
use super::extract::{Found, signs};
use super::remarks::{leading_unit, length_without_remark};
use crate::syntax::{Source, Span};
use std::sync::Arc;

pub struct Side {
    pub text: String,
    pub span: Span,
    /// Sides of one chain share this number, and the first of them is its left side.
    pub chain: usize,
    pub is_left: bool,
    /// Its stretch of mathematics was never closed.
    pub is_cut_off: bool,
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || [GAP, THIN, '&'].contains(&c)
}

fn is_relation(c: char) -> bool {
    "=≈<".contains(c)
}

fn first(signs: &[Sign]) -> Option<char> {
    signs.iter().map(|(c, _)| *c).find(|c| !is_blank(*c))
}

fn ends_in(signs: &[Sign], marks: &str) -> bool {
    signs.iter().rfind(|(c, _)| !is_blank(*c)).is_some_and(|(c, _)| marks.contains(*c))
}

/// Each sign's depth in braces, and in brackets of any kind.
fn depths(signs: &[Sign]) -> Vec<(i32, i32)> {
    let (mut braces, mut all) = (0, 0);
    let step = |(c, _): &Sign| {
        let before = (braces, all);
        braces += i32::from(*c == '{') - i32::from(*c == '}');
        all += i32::from("{([⟪".contains(*c)) - i32::from("})]⟫".contains(*c));
        (braces.min(before.0), all.min(before.1))
    };
    signs.iter().map(step).collect()
}

/// Where the relations are. One in braces is part of a limit, unless the braces never close.
fn relations(signs: &[Sign]) -> Vec<usize> {
    let depths = depths(signs);
    let is_balanced = signs.iter().map(|(c, _)| i32::from(*c == '{') - i32::from(*c == '}')).sum::<i32>() == 0;
    let is_in_script = |at: usize| {
        is_balanced && depths[at].0 > 0 && signs[at.saturating_sub(5)..at].iter().any(|(c, _)| "_^".contains(*c))
    };
    (0..signs.len()).filter(|at| is_relation(signs[*at].0) && !is_in_script(*at)).collect()
}

/// The equations that stand side by side in a row, each with its column.
fn columns(row: &[Sign]) -> Vec<(usize, &[Sign])> {
    let (depths, relations) = (depths(row), relations(row));
    let (mut found, mut start, mut ampersands, mut column) = (Vec::new(), 0, 0, 0);
    for (at, (c, _)) in row.iter().enumerate() {
        let passed = relations.partition_point(|relation| *relation < at);
        let has_right_side =
            passed > 0 && relations[passed - 1] >= start && first(&row[relations[passed - 1] + 1..at]).is_some();
        let next = || first(&row[at + 1..]);
        let is_followed = passed < relations.len();
        let is_digit_gap = *c == ','
            && at > 0
            && row[at - 1].0.is_ascii_digit()
            && row.get(at + 1).is_some_and(|(next, _)| next.is_ascii_digit());
        let parts = match *c {
            HENCE => true,
            '&' => {
                has_right_side
                    && ampersands % 2 == 1
                    && !ends_in(&row[..at], "+-−×÷(")
                    && (row[at + 1..].iter().find(|(c, _)| !c.is_whitespace()).is_some_and(|(c, _)| *c == '&')
                        || !next().is_some_and(|c| is_relation(c) || "+-−×".contains(c)))
            }
            GAP | ',' | ';' => {
                has_right_side
                    && !is_digit_gap
                    && depths[at].1 == 0
                    && (is_followed && !next().is_some_and(|c| is_relation(c) || "+-−×".contains(c))
                        || next() == Some('⟪')
                        || (*c == GAP && next() == Some('(')))
            }
            '⟪' => {
                has_right_side
                    && is_followed
                    && depths[at].1 == 0
                    && row[at..]
                        .iter()
                        .position(|(c, _)| *c == '⟫')
                        .and_then(|end| first(&row[at + end + 1..]))
                        .is_some_and(|c| !is_relation(c) && !"+-−×/".contains(c))
            }
            _ => has_right_side && is_followed && text_of(&row[at..row.len().min(at + 5)]) == " and ",
        };
        ampersands += usize::from(*c == '&');
        if parts {
            found.push((column, &row[start..at]));
            start = at + if *c == ' ' { 4 } else { usize::from(*c != '⟪') };
            column = if *c == '&' { ampersands / 2 } else { column };
        } else if *c == '&' && ampersands % 2 == 0 && first(&row[start..at]).is_none() {
            column = ampersands / 2;
        }
    }
    found.push((column, &row[start.min(row.len())..]));
    found
}

/// Braces round a whole equation, as in `{\color{red} A = bd}`, only group it for TeX.
fn without_outer_braces(mut row: Vec<Sign>) -> Vec<Sign> {
    let (relations, mut open) = (relations(&row), Vec::new());
    for at in 0..row.len() {
        match row[at].0 {
            '{' => open.push(at),
            '}' => {
                let holds_relation = |start: &usize| {
                    relations.partition_point(|own| own < start) < relations.partition_point(|own| *own < at)
                };
                if let Some(start) = open.pop().filter(|start| holds_relation(start) && !ends_in(&row[..*start], "_^"))
                {
                    (row[start].0, row[at].0) = (' ', ' ');
                }
            }
            _ => {}
        }
    }
    row
}

/// (x̄, ȳ) = (b/3, h/3) is two equations. Any other is one.
fn components(equation: &[Sign]) -> Vec<Vec<Sign>> {
    let pair = |side: &[Sign]| {
        let (open, close) = (
            side.iter().position(|(c, _)| !is_blank(*c))?,
            side.iter().rposition(|(c, _)| !is_blank(*c) && !".,".contains(*c))?,
        );
        let depths = depths(side);
        let commas: Vec<usize> = (open..close).filter(|at| side[*at].0 == ',' && depths[*at].1 == 1).collect();
        let is_enclosed = side[open].0 == '(' && side[close].0 == ')' && (open + 1..close).all(|at| depths[at].1 > 0);
        if let ([comma], true) = (&commas[..], is_enclosed) {
            Some([side[open + 1..*comma].to_vec(), side[comma + 1..close].to_vec()])
        } else {
            None
        }
    };
    let pairs: Option<Vec<[Vec<Sign>; 2]>> = equation.split(|(c, _)| is_relation(*c)).map(pair).collect();
    let Some(pairs) = pairs.filter(|_| equation.iter().all(|(c, _)| *c != '<')) else { return vec![equation.to_vec()] };
    let component = |index: usize| {
        let mut signs = pairs[0][index].clone();
        for (pair, relation) in pairs[1..].iter().zip(equation.iter().filter(|(c, _)| is_relation(*c))) {
            signs.push(*relation);
            signs.extend(&pair[index]);
        }
        signs
    };
    vec![component(0), component(1)]
}

/// Joins a row to the one before where a long side was only broken over two.
fn joined(rows: Vec<(Vec<Sign>, bool)>) -> Vec<(Vec<Sign>, bool)> {
    let mut found: Vec<(Vec<Sign>, bool)> = Vec::new();
    let mut has_relation = false;
    for (row, is_cut_off) in rows.into_iter().filter(|(row, _)| first(row).is_some()) {
        let relations = relations(&row);
        let is_indented = row.iter().take_while(|(c, _)| is_blank(*c)).filter(|(c, _)| *c != ' ').count() > 0;
        let starts_on = first(&row)
            .is_some_and(|c| "+×÷".contains(c) || ("-−".contains(c) && (relations.is_empty() || is_indented)));
        let ends_open = |last: &[Sign]| {
            ends_in(last, "+-−×÷") || (relations.is_empty() && ends_in(last, if is_indented { "=≈," } else { "=≈" }))
        };
        match found.last_mut().filter(|(last, _)| has_relation && (starts_on || ends_open(last))) {
            Some((last, _)) => {
                last.extend(row.into_iter().map(|(c, at)| (if c == '&' || c == GAP { ' ' } else { c }, at)))
            }
            None => {
                has_relation = !relations.is_empty();
                found.push((row, is_cut_off));
            }
        }
    }
    found
}

pub fn sides(source: &Arc<Source>, found: &Found) -> Vec<Side> {
    let mut cleaner = Cleaner {
        macros: &found.macros,
        is_plain: found.is_plain,
        out: Vec::new(),
        expanded: 0,
        after_environment: None,
    };
    let (mut rows, mut sides) = (Vec::new(), Vec::new());
    for (range, is_closed) in &found.stretches {
        cleaner.clean(&signs(&source.text, range.clone()), 0);
        let closer = ["$$", "$", r"\)"].iter().find_map(|closer| source.text[range.end..].strip_prefix(closer));
        if let Some(unit) = closer.and_then(leading_unit).filter(|_| {
            ends_in(&cleaner.out, "0123456789}")
                && !text_of(&cleaner.out[cleaner.out.len().saturating_sub(8)..]).contains('⟩')
        }) {
            let at = cleaner.out.last().map_or(range.start, |last| last.1);
            cleaner.out.extend(unit.chars().map(|c| (c, at)));
        }
        let own: Vec<_> =
            std::mem::take(&mut cleaner.out).split(|(c, _)| *c == ROW).map(|row| (row.to_vec(), !is_closed)).collect();
        // A short inline formula such as `-x` in the text is no continuation of the display before it.
        let is_display = found.is_plain
            || !source.text[..range.start].ends_with(['$', '('])
            || source.text[..range.start].ends_with("$$");
        if is_display || own.iter().any(|(row, _)| !relations(row).is_empty()) {
            rows.extend(own);
        }
    }
    let (mut open, mut count): (foldhash::HashMap<usize, usize>, usize) = Default::default();
    for (row, is_cut_off) in joined(rows) {
        let row = without_outer_braces(row);
        let equations = columns(&row)
            .into_iter()
            .flat_map(|(column, equation)| components(equation).into_iter().map(move |own| (column, own)));
        for (column, equation) in equations {
            let relations = relations(&equation);
            if relations.is_empty() || relations.iter().any(|at| equation[*at].0 == '<') {
                continue;
            }
            let starts = std::iter::once(0).chain(relations.iter().map(|at| at + 1));
            for (index, (start, end)) in starts.zip(relations.iter().copied().chain([equation.len()])).enumerate() {
                let is_filler = |(c, _): &&Sign| is_blank(*c) || ",;:".contains(*c);
                let from = start + equation[start..end].iter().take_while(is_filler).count();
                let kept = if index == 0 { end } else { from + length_without_remark(&equation[from..end]) };
                let to = kept
                    - equation[from..kept].iter().rev().take_while(|sign| is_filler(sign) || sign.0 == '.').count();
                let signs = &equation[from..to];
                let is_only_words = || {
                    signs.first().is_some_and(|(c, _)| *c == '⟪')
                        && ["or", "so", "i.e.", "hence"]
                            .contains(&text_of(signs).trim_matches(['⟪', '⟫']).to_lowercase().as_str())
                };
                if index == 0 && (signs.is_empty() || is_only_words()) && open.contains_key(&column) {
                    continue;
                }
                if index == 0 {
                    count += 1;
                    open.insert(column, count);
                }
                if signs.is_empty() && index > 0 && end == equation.len() && index > 1 {
                    continue;
                }
                let after = if start > 0 { equation[start - 1].1 } else { equation[0].1 };
                let span = place(source, signs, after, equation.get(end).map(|sign| sign.1));
                let text = text_of(signs).replace(['&', GAP], " ");
                sides.push(Side {
                    text,
                    span,
                    chain: open[&column],
                    is_left: index == 0,
                    is_cut_off: is_cut_off && end == equation.len(),
                });
            }
        }
    }
    // Columns are marked one after the other, so that each chain is whole when the next begins.
    sides.sort_by_key(|side| side.chain);
    sides
}

/// From the first sign to the last, with the rest of any command or group that those stand in.
fn place(source: &Arc<Source>, signs: &[Sign], fallback: usize, next_relation: Option<usize>) -> Span {
    let text = &source.text;
    let (Some(mut start), Some(last)) = (signs.iter().map(|sign| sign.1).min(), signs.iter().map(|sign| sign.1).max())
    else {
        return source.span(fallback..fallback);
    };
    start -= [r"\left", r"\left.", r"\left. "]
        .iter()
        .find(|size| text[..start].ends_with(*size))
        .map_or(0, |size| size.len());
    let letters =
        text[last..].strip_prefix('\\').map_or(0, |name| name.chars().take_while(char::is_ascii_alphabetic).count());
    let mut end = text.ceil_char_boundary(last + 1 + letters);
    let limit = next_relation.unwrap_or(text.len()).clamp(end, text.ceil_char_boundary(end + 200));
    let mut open = text[start..end].matches('{').count().saturating_sub(text[start..end].matches('}').count());
    for (at, c) in text[end..limit]
        .char_indices()
        .take_while(|(_, c)| !"\n$".contains(*c))
        .map(|(at, c)| (end + at, c))
        .collect::<Vec<_>>()
    {
        if open == 0 && !(c == '{' && at == end && letters > 0) {
            break;
        }
        open = (open + usize::from(c == '{')).saturating_sub(usize::from(c == '}'));
        end = at + c.len_utf8();
    }
    source.span(start..end)
}
