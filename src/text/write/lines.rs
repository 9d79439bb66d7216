//! Breaking a long result into lines, before or after the signs of its sums.

use super::Format;

/// `text`, which was written in `format`, in lines of about `width`. It reads back the same.
pub fn broken(text: String, format: Format, width: usize) -> String {
    let is_latex = format == Format::Latex;
    let measure = |piece: &str| if is_latex { printed_width(piece) } else { piece.chars().count() };
    let cuts = cuts(&text, is_latex);
    let (mut out, mut used) = (text[..cuts[0].0].to_owned(), measure(&text[..cuts[0].0]));
    for pair in cuts.windows(2) {
        let ((start, brackets), (end, _)) = (pair[0], pair[1]);
        let (sign, term) = text[start..end].split_at(" + ".len());
        let length = measure(&text[start..end]);
        // A line of Wolfram text ends with the sign, or the next would be a new expression.
        if used + length + if is_latex { 0 } else { 2 } <= width {
            (out, used) = (out + sign, used + length);
        } else if is_latex {
            let (close, open) = (r"\right.".repeat(brackets), r"\left.".repeat(brackets));
            (out, used) = (out + &format!("{close} \\\\\n&\\quad {open}{{}}{sign}"), 2 + length);
        } else {
            (out, used) = (out + sign.trim_end() + "\n   ", length);
        }
        out += term;
    }
    if is_latex && out.contains('\n') {
        return format!("\\begin{{aligned}}\n& {out}\n\\end{{aligned}}");
    }
    out
}

/// The start of each ` + ` and ` - ` at which a line may end, and lastly the end of the text, each
/// with the `\left`s that are open there. TeX cannot break a group, nor anyone a string.
fn cuts(text: &str, is_latex: bool) -> Vec<(usize, usize)> {
    let (mut cuts, mut groups, mut brackets, mut escaped) = (Vec::new(), 0_usize, 0_usize, false);
    for at in 0..text.len() {
        let rest = &text.as_bytes()[at..];
        match rest {
            _ if escaped => {}
            [b'"', ..] if !is_latex => groups ^= 1,
            [b'{', ..] if is_latex => groups += 1,
            [b'}', ..] if is_latex => groups = groups.saturating_sub(1),
            [b' ', b'+' | b'-', b' ', ..] if groups == 0 => cuts.push((at, brackets)),
            _ if rest.starts_with(br"\left") => brackets += 1,
            _ if rest.starts_with(br"\right") => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        escaped = rest[0] == b'\\' && !escaped;
    }
    cuts.push((text.len(), 0));
    cuts
}

/// Roughly the characters that LaTeX prints. An index counts as one.
fn printed_width(latex: &str) -> usize {
    const UNPRINTED: [&str; 8] =
        ["left", "right", "frac", "math", "operatorname", "underline", "text", "!"];
    let printed = |text: &str| text.chars().filter(|c| !" {}^_".contains(*c)).count();
    let mut pieces = latex.split('\\');
    let first = pieces.next().map_or(0, printed) + 2 * usize::from(latex.starts_with(' '));
    pieces.fold(first, |width, piece| {
        let is_printed =
            !UNPRINTED.iter().any(|name| piece.starts_with(name)) && !piece.starts_with(',');
        let rest =
            piece.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == ',' || c == '!');
        width + usize::from(is_printed) + printed(rest)
    })
}
