//! Numbers in cells.

use crate::math::{Q, Scalar, Unit, Wide};
use crate::syntax::plain_characters;

const DIGITS: i32 = 12;

/// Whether one mark in `text` could as well group thousands as start decimals.
pub fn could_group(text: &str) -> bool {
    matches!(text.split_once([',', '.']), Some((whole, rest)) if (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && rest.bytes().all(|b| b.is_ascii_digit()))
}

/// Most cells are a few digits and perhaps the decimal mark.
fn simple(cell: &[u8], mark: u8) -> Option<Wide> {
    let (mut digits, mut scale) = (0u64, None);
    for &byte in cell
        .get(..cell.len().min(15))
        .filter(|short| short.len() == cell.len() && cell.iter().any(u8::is_ascii_digit))?
    {
        match byte {
            b'0'..=b'9' => {
                (digits, scale) = (10 * digits + u64::from(byte - b'0'), scale.map(|scale: f64| 10.0 * scale))
            }
            _ if byte == mark && scale.is_none() => scale = Some(1.0),
            _ => return None,
        }
    }
    Some(scale.map_or(Wide::exactly(digits as f64), |scale| Wide::exactly(digits as f64) / Wide::exactly(scale)))
}

/// The number, and the unit if the cell has its own. `mark` is the file's decimal mark.
pub fn read(cell: &[u8], mark: u8) -> Result<(Wide, Option<Unit>), String> {
    if let Some(value) = simple(cell, mark) {
        return Ok((value, None));
    }
    let written = plain_characters(&super::input::text_of(cell)).trim().replace('−', "-");
    let (number, unit) = written.split_at(written.trim_end_matches(|c: char| c.is_alphabetic() || c == '°').len());
    let unknown = || {
        if written.is_empty() {
            "is empty".to_string()
        } else {
            format!("is `{}`, which is not a number", written.chars().take(40).collect::<String>().replace('\n', " "))
        }
    };
    let unit = if unit.is_empty() { None } else { Some(Unit::named(unit).ok_or_else(unknown)?) };
    let number = number.trim().trim_start_matches('+');
    let marks: Vec<(usize, char)> = number.char_indices().filter(|(_, c)| ",. '’".contains(*c)).collect();
    let point = marks
        .last()
        .filter(|(_, last)| ",.".contains(*last) && marks.iter().filter(|(_, other)| other == last).count() == 1);
    if marks.len() == 1 && could_group(number) && point.is_some_and(|(_, point)| *point != char::from(mark)) {
        let whole = number.replace([',', '.'], "");
        return Err(format!(
            "is `{number}`, which is ambiguous: write {whole} or {}",
            number.replace([',', '.'], &char::from(mark).to_string())
        ));
    }
    let groups = marks
        .iter()
        .filter(|own| Some(*own) != point)
        .map(|(at, c)| number[at + c.len_utf8()..].bytes().take_while(u8::is_ascii_digit).count());
    let plain: String = number
        .char_indices()
        .filter_map(|own| if Some(&own) == point { Some('.') } else { (!marks.contains(&own)).then_some(own.1) })
        .collect();
    let is_well_formed = groups.into_iter().all(|length| length == 3)
        && plain.bytes().any(|b| b.is_ascii_digit())
        && !plain.contains(['_'])
        && !plain.contains(".-")
        && !plain.contains(".+");
    Ok((Wide::from(&Q::parse_decimal(&plain).filter(|_| is_well_formed).ok_or_else(unknown)?), unit))
}

/// To twelve significant digits, without trailing zeros.
pub fn write(out: &mut Vec<u8>, value: f64, mark: u8, separator: u8) {
    let shift = DIGITS - 1 - value.abs().log10().floor().clamp(-400.0, 400.0) as i32;
    let rounded = match shift {
        0..=22 => (value * 10f64.powi(shift)).round() / 10f64.powi(shift),
        _ => format!("{value:.11e}").parse().unwrap_or(value),
    };
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format(rounded + 0.0);
    let text = text.strip_suffix(".0").unwrap_or(text);
    let quote = (mark == separator && text.contains('.')).then_some(b'"');
    out.extend(quote.into_iter().chain(text.bytes().map(|byte| if byte == b'.' { mark } else { byte })).chain(quote));
}
