//! Knows the messages that customers send by EDI, which are text but no table.

/// The name of the standard, if the text starts as one of its messages does.
pub fn standard_of(bytes: &[u8]) -> Option<&'static str> {
    let text = bytes.trim_ascii_start();
    // A table may start with the same letters, so what must follow them is looked for too.
    let start = &text[..text.len().min(1024)];
    let has = |wanted: &[u8]| start.windows(wanted.len()).any(|one| one == wanted);
    let has_segment = |name: &[u8], sign: u8| has(&[name, &[sign]].concat());
    let is_sign = |sign: u8| !sign.is_ascii_alphanumeric() && sign != b' ';
    Some(match *start {
        [b'I', b'S', b'A', sign, b'0', b'0'..=b'9', again, ..]
            if is_sign(sign) && again == sign =>
        {
            has_segment(b"GS", sign).then_some("X12")?
        }
        [b'G', b'S', b'*', ..] if has(b"ST*") => "X12",
        [b'S', b'T', b'*', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', b'*', ..] => "X12",
        [b'U', b'N', b'A', _, sign, ..] if is_sign(sign) => {
            (has_segment(b"UNB", sign) || has_segment(b"UNH", sign)).then_some("EDIFACT")?
        }
        [b'U', b'N', b'B' | b'G' | b'H', b'+', ..] if has(b":") => "EDIFACT",
        [b'S', b'T', b'X', b'=', ..] if has(b"MHD=") => "TRADACOMS",
        _ if start.starts_with(b"EDI_DC") && !is_table(start) => "SAP IDoc",
        _ if is_vda(start) => "VDA",
        _ => return None,
    })
}

fn is_table(text: &[u8]) -> bool {
    text.iter().take(16).any(|byte| b",;\t|".contains(byte))
}

/// Its records have 128 characters, and start with their type and a version. A call-off opens
/// with 511 and 512, a daily one with 551 and 552, and a delivery note with 711 and 712.
fn is_vda(text: &[u8]) -> bool {
    let Some((first, rest)) = text.split_at_checked(5) else { return false };
    let next_line = rest.iter().position(|&byte| byte == b'\n').map(|end| &rest[end + 1..]);
    let follows = |next: &[u8]| next.starts_with(&[first[0], first[1], b'2', b'0']);
    [b"5110", b"5510", b"7110"].iter().any(|kind| first.starts_with(*kind))
        && !text.iter().take(60).any(|byte| b",;\t|\n".contains(byte))
        && next_line.into_iter().chain(text.get(128..)).any(follows)
}
