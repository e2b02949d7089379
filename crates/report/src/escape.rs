//! Users' text as text in each format. HTML is escaped by its templates.

/// Text without the control characters that a terminal would obey or a line would end at.
pub fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Text for GitHub's Markdown, in which it makes no markup, image, mention or formula.
pub fn markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in plain(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            // GitHub notifies whoever is named, even after a backslash.
            '@' => escaped += "@\u{200b}",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' | '!' => {
                escaped.extend(['\\', character]);
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Text for an XML element or attribute. XML has no way to write most control characters.
pub fn xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in plain(text).chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '"' => escaped += "&quot;",
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Text for a field of CSV, which a spreadsheet will not take for a formula.
pub fn spreadsheet(text: &str) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula || text.starts_with(['\t', '\r']) { format!("'{text}") } else { text.into() }
}

/// Text for pdflatex with its default fonts. A character that they lack is left to the macro
/// `\cutbenchchar`.
pub fn latex(text: &str) -> String {
    /// The letters beyond ASCII that LaTeX can build from its default fonts.
    const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                            ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž";
    /// Each Greek letter that LaTeX has, followed by its command.
    const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa \
                         λlambda μmu νnu ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi \
                         ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";
    let mut escaped = String::with_capacity(text.len());
    for character in plain(text).chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            // These would join a ligature, or be read as part of the command before them.
            '[' | ']' | '*' | '`' => escaped.extend(['{', character, '}']),
            '-' | '\'' if escaped.ends_with(character) => escaped.extend(['{', '}', character]),
            '\\' => escaped += r"\textbackslash{}",
            '^' => escaped += r"\textasciicircum{}",
            '~' => escaped += r"\textasciitilde{}",
            '|' => escaped += r"\textbar{}",
            '<' => escaped += "$<$",
            '>' => escaped += "$>$",
            '"' => escaped += r"\texttt{\char34}",
            '–' => escaped += "{--}",
            '—' => escaped += "{---}",
            '‘' => escaped += "{`}",
            '’' => escaped += "{'}",
            '“' => escaped += "{``}",
            '”' => escaped += "{''}",
            '\u{a0}' => escaped.push('~'),
            '…' => escaped += r"\dots{}",
            'µ' => escaped += r"$\mu$",
            '×' => escaped += r"$\times$",
            '‡' => escaped += r"$^\ddagger$",
            '±' => escaped += r"$\pm$",
            '≥' => escaped += r"$\geq$",
            '≤' => escaped += r"$\leq$",
            '→' => escaped += r"$\to$",
            '†' => escaped += r"$^\dagger$",
            _ if character.is_ascii() || ACCENTED.contains(character) => escaped.push(character),
            _ => match GREEK.split_whitespace().find_map(|entry| entry.strip_prefix(character)) {
                Some(name) => escaped += &format!(r"$\{name}$"),
                None => {
                    escaped += &format!(r"\cutbenchchar{{{character}}}{{{:04X}}}", character as u32)
                }
            },
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    #[test]
    fn curly_quotes_and_greek_letters_reach_latex() {
        assert_eq!(super::latex("K’s “Φ”"), r"K{'}s {``}$\Phi${''}");
    }
}
