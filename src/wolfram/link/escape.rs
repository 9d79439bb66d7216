//! WSTP's 7-bit spelling of a name, in which its fastest getter delivers symbols.

/// The name in UTF-8: `\351` is é, `\:03BC` is μ and `\|01D49C` is 𝒜. `None` if it is malformed.
#[cold]
pub fn unescape(name: &[u8]) -> Option<String> {
    let mut rest = str::from_utf8(name).ok()?;
    // Code units, since a character past 16 bits may also come as two escaped surrogates.
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (start, end, radix) = match escape.as_bytes().first()? {
            b'.' => (1, 3, 16),
            b':' => (1, 5, 16),
            b'|' => (1, 7, 16),
            _ => (0, 3, 8),
        };
        let mut digits = escape.get(start..end)?.chars();
        let code = digits.try_fold(0, |code, digit| Some(code * radix + digit.to_digit(radix)?))?;
        match u16::try_from(code) {
            Ok(unit) => units.push(unit),
            Err(_) => units.extend(&*char::from_u32(code)?.encode_utf16(&mut [0; 2])),
        }
        rest = &escape[end..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16(&units).ok()
}

#[cfg(test)]
mod tests {
    use super::unescape;

    #[test]
    fn every_escape_is_read_and_a_broken_one_is_refused() {
        let escaped = br"G`\3511\:03BCa\|01D49C0\.e9\:D835\:DC9Cz";
        assert_eq!(unescape(escaped).as_deref(), Some("G`é1μa𝒜0é𝒜z"));
        for broken in [r"a\", r"\35", r"\389", r"\:03B", r"\:+3BC", r"\:D835", r"\|110000"] {
            assert_eq!(unescape(broken.as_bytes()), None, "{broken}");
        }
    }
}
