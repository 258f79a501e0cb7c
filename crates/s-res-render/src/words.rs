//! Small pieces of wording that text and pictures share.

/// `text` with each character that could steer a terminal, or break XML, written as an escape.
pub fn harmless(text: &str) -> std::borrow::Cow<'_, str> {
    let is_harmful = |c: char| {
        (c.is_control() && c != '\n' && c != '\t')
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    let mut unusual = text.as_bytes();
    while let [b' '..=b'~', rest @ ..] = unusual {
        unusual = rest;
    }
    if unusual.is_empty() || !text.contains(is_harmful) {
        return text.into();
    }
    text.chars()
        .map(|c| if is_harmful(c) { format!("\\x{:x}\\", u32::from(c)) } else { c.to_string() })
        .collect::<String>()
        .into()
}

/// `text`, cut off after so many characters.
pub fn shortened(text: &str, length: usize) -> String {
    text.char_indices()
        .nth(length)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn dotted(address: &[u32]) -> String {
    if address.is_empty() {
        "ε".to_owned()
    } else {
        address.iter().map(u32::to_string).collect::<Vec<_>>().join(".")
    }
}

/// `X ↦ a, Y ↦ b`.
pub fn mapping(bindings: &s_res_report::Bindings) -> String {
    bindings
        .iter()
        .map(|(name, term)| format!("{name} ↦ {}", shortened(term, 160)))
        .collect::<Vec<_>>()
        .join(", ")
}

/// `X = a, Y = b`.
pub fn equations(bindings: &s_res_report::Bindings) -> String {
    let equation = |(name, term): (&String, &String)| format!("{name} = {}", shortened(term, 160));
    bindings.iter().map(equation).collect::<Vec<_>>().join(", ")
}

/// ` where X = [1|X]`, or nothing.
pub fn provisos(cyclic: &s_res_report::Bindings) -> String {
    if cyclic.is_empty() { String::new() } else { format!(" where {}", equations(cyclic)) }
}

/// `text` as a sentence.
pub fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect()
}

pub fn sign(state: s_res_report::State) -> char {
    match state {
        s_res_report::State::Proved => '✓',
        s_res_report::State::Dead => '✗',
        s_res_report::State::Open => '○',
    }
}

pub fn ignored(what: s_res_report::Ignored) -> &'static str {
    match what {
        s_res_report::Ignored::Cut => "cut ignored",
        s_res_report::Ignored::Order => "order ignored",
    }
}

/// `text` as one word for a POSIX shell.
pub fn shell_word(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c)) {
        text.to_owned()
    } else if text.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", text.replace('\'', "'\\''"))
    } else {
        format!("\"{text}\"")
    }
}

/// `file` is `None` for the one that was named.
pub fn line(line: usize, file: Option<&str>) -> String {
    file.map_or_else(
        || format!("line {line}"),
        |file| format!("line {line} of {}", crate::harmless(file)),
    )
}

pub fn clipped(text: &str) -> String {
    let end = text.char_indices().nth(80).map(|(end, _)| end);
    crate::harmless(&end.map_or_else(|| text.to_owned(), |end| format!("{}…", &text[..end]))).into()
}
