//! Numbers, as the directives of `format/2` write them.

use s_res_term::Number;

/// A float has no more digits than this, so that any further ones are zeros.
const MAX_DIGITS: usize = 1100;

/// An integer with a point before its last `fraction` digits. `groups` is a size and a separator.
pub fn decimal(integer: &str, fraction: usize, groups: Option<(usize, char)>) -> String {
    let digits = integer.trim_start_matches('-');
    let padded = "0".repeat((fraction + 1).saturating_sub(digits.len())) + digits;
    let (whole, rest) = padded.split_at(padded.len() - fraction);
    let mut text = integer[..integer.len() - digits.len()].to_owned();
    for (i, digit) in whole.char_indices() {
        let starts_group =
            |&(size, _): &(usize, char)| i > 0 && (whole.len() - i).is_multiple_of(size);
        text.extend(groups.filter(starts_group).map(|(_, separator)| separator));
        text.push(digit);
    }
    if fraction == 0 { text } else { format!("{text}.{rest}") }
}

/// As C's `%f`, `%e` or `%g`.
pub fn real(number: &Number, letter: char, digits: usize) -> String {
    let value = number.to_float();
    match letter {
        'f' if number.is_integer() => {
            decimal(&format!("{number}{}", "0".repeat(digits)), digits, None)
        }
        _ if !value.is_finite() => value.to_string().to_lowercase(),
        'f' => fixed(value, digits),
        'e' => with_power(scientific(value, digits)),
        _ => shortest(value, digits.clamp(1, MAX_DIGITS)),
    }
}

fn fixed(value: f64, digits: usize) -> String {
    let exact = digits.min(MAX_DIGITS);
    format!("{value:.exact$}") + &"0".repeat(digits - exact)
}

/// The mantissa and the power of ten.
fn scientific(value: f64, digits: usize) -> (String, i32) {
    let exact = digits.min(MAX_DIGITS);
    let text = format!("{value:.exact$e}");
    let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned() + &"0".repeat(digits - exact), power.parse().unwrap_or(0))
}

fn with_power((mantissa, power): (String, i32)) -> String {
    format!("{mantissa}e{power:+03}")
}

fn shortest(value: f64, significant: usize) -> String {
    let trimmed = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text,
    };
    let (mantissa, power) = scientific(value, significant - 1);
    match (-4..significant as i32).contains(&power) {
        true => trimmed(fixed(value, (significant as i32 - 1 - power) as usize)),
        false => with_power((trimmed(mantissa), power)),
    }
}
