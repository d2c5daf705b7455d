//! A quick pass over brackets, strings and comments, so that pest never meets text that would
//! overflow its stack, and an unclosed bracket is reported where it opens.

use super::{Problem, Span, too_deep};

/// The offset after the string or comment that starts at `start`, or after its line if the
/// string does not close.
pub fn skip_string_or_comment(bytes: &[u8], start: usize) -> usize {
    let (in_string, mut at) = (bytes[start] == b'"', start + 1);
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
        at += if in_string && byte == b'\\' && matches!(bytes.get(at + 1), Some(b'"' | b'\\')) {
            2
        } else {
            1
        };
        if in_string && byte == b'"' {
            break;
        }
    }
    at
}

/// The offsets of the bytes that are `wanted`, outside strings and comments.
pub fn code_offsets(text: &str, wanted: impl Fn(u8) -> bool) -> impl Iterator<Item = usize> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        loop {
            at += first(&bytes[at..], |byte| wanted(byte) | (byte == b'"') | (byte == b'#'))?;
            if wanted(bytes[at]) {
                at += 1;
                return Some(at - 1);
            }
            at = skip_string_or_comment(bytes, at);
        }
    })
}

/// As `position`, but a block at a time, which the compiler turns into vector instructions.
#[inline]
pub fn first(bytes: &[u8], holds: impl Fn(u8) -> bool) -> Option<usize> {
    const BLOCK: usize = 32;
    let lacks =
        |block: &&[u8; BLOCK]| !block.iter().fold(false, |found, &byte| found | holds(byte));
    let passed = BLOCK * bytes.as_chunks().0.iter().take_while(lacks).count();
    bytes[passed..].iter().position(|&byte| holds(byte)).map(|at| passed + at)
}

#[inline]
pub fn is_bracket(byte: u8) -> bool {
    // Setting bit 5 takes a square bracket to a brace.
    (byte | 1 == b')') | (byte | 32 == b'{') | (byte | 32 == b'}')
}

/// The offsets in `span` of the `wanted` bytes, each with how many brackets are open there.
pub fn with_depths(
    text: &str,
    span: Span,
    wanted: impl Fn(u8) -> bool + Copy,
) -> impl Iterator<Item = (usize, usize)> {
    let mut depth = 0usize;
    code_offsets(span.of(text), move |byte| wanted(byte) | is_bracket(byte)).filter_map(move |at| {
        let byte = text.as_bytes()[span.start + at];
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        wanted(byte).then_some((span.start + at, depth))
    })
}

/// The parts of `span` between the separators that are outside brackets.
pub fn split(text: &str, span: Span, separator: u8) -> Vec<Span> {
    let is_cut = |&(at, depth): &(usize, usize)| depth == 0 && !text[..at].ends_with('\\');
    let cuts = with_depths(text, span, |byte| byte == separator).filter(is_cut).map(|(at, _)| at);
    let mut start = span.start;
    cuts.chain([span.end])
        .map(|end| Span::new(std::mem::replace(&mut start, end + 1), end))
        .collect()
}

/// As `split`, for a whole text, and without the spaces around each part.
pub fn outer_parts(text: &str, separator: u8) -> Vec<&str> {
    let spans = split(text, Span::new(0, text.len()), separator);
    spans.into_iter().map(|span| span.of(text).trim()).collect()
}

/// The insides of the outermost lists in `span` that have several items and over `length` bytes.
pub fn long_lists(text: &str, span: Span, length: usize) -> Vec<Span> {
    let (mut lists, mut open) = (Vec::<Span>::new(), Vec::new());
    if !span.of(text).contains('[') {
        return lists;
    }
    let is_code = |&at: &usize| !text[..at].ends_with('\\');
    let marks = code_offsets(span.of(text), |byte| (byte == b',') | is_bracket(byte));
    for at in marks.map(|at| span.start + at).filter(is_code) {
        match text.as_bytes()[at] {
            b'(' | b'[' | b'{' => open.push((at + 1, false)),
            b',' => open.last_mut().into_iter().for_each(|(_, has_comma)| *has_comma = true),
            closer => {
                if let (Some((start, true)), b']') = (open.pop(), closer)
                    && text[..start].ends_with('[')
                    && at - start > length
                {
                    lists.truncate(lists.partition_point(|inner| inner.start < start));
                    lists.push(Span::new(start, at));
                }
            }
        }
    }
    lists
}

pub fn check(text: &str, max_nesting: usize) -> Result<(), Problem> {
    let (bytes, mut open, mut at) = (text.as_bytes(), Vec::new(), 0);
    let closer = |opener: u8| if opener == b'(' { ')' } else { char::from(opener + 2) };
    while let Some(&byte) = bytes.get(at) {
        let here = Span::new(at, at + 1);
        at = if matches!(byte, b'"' | b'#') { skip_string_or_comment(bytes, at) } else { at + 1 };
        match byte {
            b'"' if at == here.end || bytes[at - 1] != b'"' => {
                return Err(here
                    .problem("this text has no closing quote")
                    .mend("end it with `\"` on the same line"));
            }
            0x1B => {
                return Err(here
                    .problem("this is a terminal's colour code")
                    .mend("save the text without colours"));
            }
            b'(' | b'[' | b'{' if open.len() == max_nesting => return Err(too_deep(here)),
            b'(' | b'[' | b'{' => open.push(here),
            b')' | b']' | b'}' => match open.pop().map(|opener| bytes[opener.start]) {
                Some(opener) if closer(opener) == char::from(byte) => {}
                Some(opener) => {
                    let message =
                        format!("this `{}` closes a `{}`", char::from(byte), char::from(opener));
                    return Err(here.problem(message).mend(format!("use `{}`", closer(opener))));
                }
                None => {
                    let message = format!("this `{}` closes nothing", char::from(byte));
                    return Err(here
                        .problem(message)
                        .mend("remove it, or add the opening bracket"));
                }
            },
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |opener| {
        let message = format!("this `{}` is never closed", opener.of(text));
        Err(opener
            .problem(message)
            .mend(format!("add the missing `{}`", closer(bytes[opener.start]))))
    })
}
