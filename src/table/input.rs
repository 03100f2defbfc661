//! The bytes of a CSV file, with UTF-16 turned into UTF-8 and every line end into a line feed.

use crate::syntax::encoding_of;
use csv::ByteRecord;
use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::io::{self, Read};

const CHUNK: usize = 1 << 16;
/// So that a file with no line ends, or a quote that never closes, cannot fill the memory.
const MAX_ROW_BYTES: usize = 1 << 20;

pub struct Input {
    reader: Box<dyn Read + Send>,
    decoder: Option<Decoder>,
    ready: Vec<u8>,
    used: usize,
    last: u8,
    is_finished: bool,
    in_quotes: bool,
    row_bytes: usize,
}

/// Whether a cell is UTF-8 or Windows-1252 may show only far down the file, so each is judged on its own.
pub fn text_of(cell: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(cell).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(cell).0, Cow::Borrowed)
}

pub fn records<R: Read>(reader: R, separator: u8) -> csv::Reader<R> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(reader)
}

/// The line on which the record just read began.
pub fn line_of<R: Read>(reader: &csv::Reader<R>, record: &ByteRecord) -> u64 {
    reader.position().line().saturating_sub(1 + record.as_slice().iter().filter(|byte| **byte == b'\n').count() as u64)
}

impl Input {
    pub fn new(mut reader: Box<dyn Read + Send>) -> io::Result<Input> {
        let mut head = Vec::new();
        reader.by_ref().take(CHUNK as u64).read_to_end(&mut head)?;
        let decoder = Some(encoding_of(&head))
            .filter(|encoding| [UTF_16LE, UTF_16BE].contains(encoding))
            .map(|encoding| encoding.new_decoder());
        if decoder.is_none() && (head.starts_with(b"PK\x03\x04") || head.contains(&0)) {
            return Err(io::Error::other("it is not text: save the sheet as CSV"));
        }
        let mut input = Input {
            reader,
            decoder,
            ready: Vec::new(),
            used: 0,
            last: b'\n',
            is_finished: false,
            in_quotes: false,
            row_bytes: 0,
        };
        input.take_in(head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&head), head.len() < CHUNK)?;
        Ok(input)
    }

    /// The first whole lines, for finding the header in.
    pub fn head(&self) -> Vec<u8> {
        self.ready[..self.ready.iter().rposition(|byte| *byte == b'\n').map_or(0, |end| end + 1)].to_vec()
    }

    fn take_in(&mut self, bytes: &[u8], is_last: bool) -> io::Result<()> {
        let decoded = self.decoder.as_mut().map(|decoder| {
            let mut text = String::with_capacity(2 * bytes.len() + 16);
            let _ = decoder.decode_to_string(bytes, &mut text, is_last);
            text
        });
        (self.used, self.is_finished) = (0, is_last);
        self.ready.clear();
        for &byte in decoded.as_ref().map_or(bytes, |text| text.as_bytes()) {
            match byte {
                b'\n' if self.last == b'\r' => {}
                b'\r' => self.ready.push(b'\n'),
                _ => self.ready.push(byte),
            }
            self.in_quotes ^= byte == b'"' && (self.in_quotes || b"\n\r,;\t\"".contains(&self.last));
            self.row_bytes = if b"\n\r".contains(&byte) && !self.in_quotes { 0 } else { self.row_bytes + 1 };
            self.last = byte;
        }
        self.ready.extend((is_last && !b"\n\r".contains(&self.last)).then_some(b'\n'));
        if self.row_bytes > MAX_ROW_BYTES || (is_last && self.in_quotes) {
            return Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "a quote is never closed, or a row is longer than the limit of 1 MB",
            ));
        }
        Ok(())
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.used == self.ready.len() && !self.is_finished {
            let mut chunk = Vec::with_capacity(CHUNK);
            self.reader.by_ref().take(CHUNK as u64).read_to_end(&mut chunk)?;
            self.take_in(&chunk, chunk.len() < CHUNK)?;
        }
        let count = (&self.ready[self.used..]).read(buffer)?;
        self.used += count;
        Ok(count)
    }
}
