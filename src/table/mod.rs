//! A shape's formulas evaluated for each row of a CSV file, as it streams by.

mod columns;
mod formulas;
mod input;
mod numbers;

use crate::math::Unit;
use crate::render::escape;
use crate::syntax::{Error, Problem, printable};
use crate::{Request, Shape};
use columns::Layout;
use csv::ByteRecord;
use formulas::Formulas;
use input::{Input, text_of};
use rayon::prelude::*;
use std::io::{self, Read, Write};

/// Rows are read so many at a time, and shared between threads in slices.
const BATCH: usize = 8192;
const SLICE: usize = 512;

pub struct Table {
    name: String,
    input: Input,
    layout: Layout,
    formulas: Formulas,
}

impl Table {
    /// Reads as far as the header, and derives the formulas.
    pub fn open(
        name: &str,
        reader: Box<dyn Read + Send>,
        shape: &Shape,
        request: &Request,
        unit: Option<Unit>,
    ) -> Result<Table, Error> {
        let derivation = shape.derive(request)?;
        let input = Input::new(reader).map_err(|error| Problem::unreadable(name, &error))?;
        let layout = Layout::find(name, &input.head(), &derivation, unit)?;
        Ok(Table { name: name.into(), input, formulas: Formulas::new(shape, request, derivation, layout.unit), layout })
    }

    /// Writes the table, tells `complain` of rows that have no results, and counts those.
    pub fn write(self, out: &mut dyn Write, complain: &mut dyn FnMut(&str)) -> io::Result<usize> {
        let Table { name, input, layout, formulas } = self;
        let mut reader = input::records(input, layout.separator);
        let mut header = Vec::new();
        write_cells(
            &mut header,
            layout.headers.iter().cloned().chain(formulas.headings()).map(Into::into),
            layout.separator,
        );
        out.write_all(&[&header[..], b"\n"].concat())?;
        let (mut batch, mut failed) = (vec![(0, ByteRecord::new()); BATCH], 0);
        loop {
            let mut filled = 0;
            while filled < BATCH && reader.read_byte_record(&mut batch[filled].1)? {
                batch[filled].0 = input::line_of(&reader, &batch[filled].1);
                filled += usize::from(
                    batch[filled].0 > layout.line
                        && batch[filled].1.as_slice().iter().any(|byte| !byte.is_ascii_whitespace()),
                );
            }
            let slices: Vec<(Vec<u8>, Vec<String>)> =
                batch[..filled].par_chunks(SLICE).map(|rows| evaluate(&name, &layout, &formulas, rows)).collect();
            for (text, messages) in slices {
                out.write_all(&text)?;
                failed += messages.len();
                if !messages.is_empty() {
                    complain(&messages.join("\n"));
                }
            }
            if filled < BATCH {
                return Ok(failed);
            }
        }
    }
}

fn write_cells<'a>(out: &mut Vec<u8>, cells: impl Iterator<Item = std::borrow::Cow<'a, str>>, separator: u8) {
    for (index, cell) in cells.enumerate() {
        out.extend((index > 0).then_some(separator));
        escape::csv(out, &escape::spreadsheet(&cell), separator);
    }
}

fn evaluate(name: &str, layout: &Layout, formulas: &Formulas, rows: &[(u64, ByteRecord)]) -> (Vec<u8>, Vec<String>) {
    let (mut out, mut messages, mut inputs, mut results) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let width = layout.headers.len();
    for (line, record) in rows {
        write_cells(
            &mut out,
            (0..width).map(|column| text_of(record.get(column).unwrap_or_default())),
            layout.separator,
        );
        let outcome = layout
            .read(record, &mut inputs)
            .and_then(|()| formulas.evaluate(&inputs, &mut results).map_err(|why| (0, why)));
        for value in results.iter().filter(|_| outcome.is_ok()) {
            out.push(layout.separator);
            numbers::write(&mut out, *value, layout.decimal_mark, layout.separator);
        }
        if let Err((column, why)) = outcome {
            out.extend(std::iter::repeat_n(layout.separator, formulas.len()));
            messages.push(printable(&format!("{name}:{line}:{}: error: {why}", column + 1)));
            // Cells beyond the header are kept, after the results' empty places.
            if record.iter().skip(width).any(|cell| !cell.is_empty()) {
                out.push(layout.separator);
                write_cells(&mut out, record.iter().skip(width).map(text_of), layout.separator);
            }
        }
        out.push(b'\n');
    }
    (out, messages)
}
