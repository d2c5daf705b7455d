//! Lines of text from bytes, as editors save them: UTF-8 or UTF-16, with or without a
//! byte-order mark, and any line ends. A byte that is not valid becomes U+FFFD, which the
//! grammar allows in comments only.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use thiserror::Error;

use crate::budget::Budget;
use crate::fault::Fault;

const CHUNK: usize = 1 << 16;
/// Pairs of bytes looked at to tell UTF-16. Even prose in another script has spaces and line ends.
const SAMPLE: usize = 1 << 12;
const MAX_UNITS_PER_ASCII: usize = 32;

#[derive(Debug, Error)]
pub enum ReadError {
    #[error("it is a binary file, not text")]
    Binary,
    #[error("{}", describe(.0))]
    Io(#[from] io::Error),
    #[error(transparent)]
    Fault(#[from] Fault),
}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

pub struct Lines<R> {
    reader: R,
    bytes: Vec<u8>,
    /// Chosen from the first bytes.
    decoder: Option<Decoder>,
    /// Decoded, with every line end a `\n`. What is before `start` has been handed out.
    text: String,
    start: usize,
    after_carriage_return: bool,
    finished: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(reader: R) -> Self {
        let (bytes, text) = (vec![0; CHUNK], String::new());
        Lines {
            reader,
            bytes,
            decoder: None,
            text,
            start: 0,
            after_carriage_return: false,
            finished: false,
        }
    }

    /// Without its line end. Reads no further than it must, so a pipe can be answered as it comes.
    pub fn next_line(&mut self, budget: &Budget) -> Result<Option<&str>, ReadError> {
        let mut searched = self.start;
        let end = loop {
            match self.text[searched..].find('\n') {
                Some(offset) => break searched + offset,
                None if self.finished && self.start >= self.text.len() => return Ok(None),
                None if self.finished => break self.text.len(),
                None => {
                    self.text.drain(..std::mem::take(&mut self.start));
                    searched = self.text.len();
                    // The line is about to be doubled in place, then copied.
                    budget.foresee(2.0 * searched as f64)?;
                    budget.poll()?;
                    self.read_more()?;
                }
            }
        };
        let start = std::mem::replace(&mut self.start, (end + 1).min(self.text.len()));
        Ok(Some(&self.text[start..end]))
    }

    fn read_more(&mut self) -> Result<(), ReadError> {
        let count = match self.reader.read(&mut self.bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => return Ok(()),
            result => result?,
        };
        let bytes = &self.bytes[..count];
        self.finished = count == 0;
        let decoder = self.decoder.get_or_insert_with(|| unmarked_encoding(bytes).new_decoder());
        let mut piece =
            String::with_capacity(decoder.max_utf8_buffer_length(count).unwrap_or(4 * CHUNK));
        let _ = decoder.decode_to_string(bytes, &mut piece, self.finished);
        if piece.contains('\0') {
            return Err(ReadError::Binary);
        }
        let fresh = if self.after_carriage_return {
            piece.strip_prefix('\n').unwrap_or(&piece)
        } else {
            &piece
        };
        match fresh.contains('\r') {
            true => self.text.push_str(&fresh.replace("\r\n", "\n").replace('\r', "\n")),
            false => self.text.push_str(fresh),
        }
        if !piece.is_empty() {
            self.after_carriage_return = piece.ends_with('\r');
        }
        Ok(())
    }
}

/// The encoding to use if there is no byte-order mark. UTF-8 text has no zero bytes, and UTF-16
/// has one beside each ASCII character; a binary file has control codes either way round.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = |order: fn([u8; 2]) -> u16| {
        bytes.as_chunks().0.iter().take(SAMPLE).map(move |&pair| order(pair))
    };
    let is_text = |unit: u16| unit >= 32 || (9..=13).contains(&unit);
    let ascii = |order| match units(order).all(is_text) {
        true => units(order).filter(|&unit| unit < 128).count(),
        false => 0,
    };
    match (ascii(u16::from_le_bytes), ascii(u16::from_be_bytes)) {
        (little, big)
            if little.max(big) * MAX_UNITS_PER_ASCII < units(u16::from_le_bytes).len().max(1) =>
        {
            UTF_8
        }
        (little, big) if little >= big => UTF_16LE,
        _ => UTF_16BE,
    }
}
