//! Every question has an answer within the text, however far the typing has come.

use std::path::Path;

use npl_dsl::Span;
use npl_dsl::editor::Draft;

use super::models;

fn ask_all(path: &Path, text: &str, offset: usize) {
    let draft = Draft::read(path, text, Vec::new());
    let own = |span: Span| {
        let (file, bytes) = draft.reading().sources.locate(span).unwrap();
        assert_eq!(file.name(), path.to_str().unwrap(), "{text}");
        bytes
    };
    let tokens: Vec<_> = draft.tokens().iter().map(|token| own(token.span)).collect();
    assert!(tokens.windows(2).all(|pair| pair[0].end <= pair[1].start), "{text}");
    assert!(tokens.iter().all(|token| !token.is_empty()), "{text}");
    for completion in draft.completions(offset) {
        let typed = own(completion.span);
        assert!(
            typed.start <= offset && offset <= typed.end && !text[typed].contains('\n'),
            "{text}"
        );
    }
    assert!(draft.describe(offset).is_none_or(|it| own(it.span).start <= offset), "{text}");
    let occurrences = draft.occurrences(offset);
    assert!(occurrences.iter().filter(|token| token.is_definition).count() <= 1, "{text}");
    for diagnostic in &draft.reading().diagnostics {
        let is_own = diagnostic.labels.first().is_some_and(|it| draft.import_of(it.span).is_none());
        let asks =
            is_own && diagnostic.hint.as_ref().is_some_and(|it| it.starts_with("did you mean"));
        assert_eq!(
            draft.fix(diagnostic).map(|fix| own(fix.span)).is_some(),
            asks,
            "{diagnostic}\n{text}"
        );
    }
    let _ = draft.rename(offset, "a, b");
}

/// At each chosen place: the text up to there, the text without the rest of that line, and one with a slip there.
fn type_through(mut is_chosen: impl FnMut() -> bool) {
    const SLIPS: [&str; 12] = ["\"", "[", "(", "|", "=", "#", "\n", "𝒳", ",", " ", ".", "q"];
    for (path, text) in models() {
        for (offset, _) in text.char_indices().filter(|_| is_chosen()) {
            let (before, after) = text.split_at(offset);
            ask_all(&path, before, offset);
            ask_all(&path, &[before, &after[after.find('\n').unwrap_or(0)..]].concat(), offset);
            ask_all(&path, &[before, SLIPS[offset % SLIPS.len()], after].concat(), offset);
        }
    }
}

#[test]
fn a_sample_of_prefixes_and_slips() {
    let mut random = fastrand::Rng::with_seed(1);
    type_through(|| random.usize(..60) == 0);
}

#[test]
#[ignore = "takes minutes"]
fn every_prefix_and_slip() {
    type_through(|| true);
}

#[test]
fn an_offset_that_is_no_place_has_no_answer() {
    for text in ["network\nlet é = 1", "net\0work", ""] {
        let draft = Draft::read("model.npl", text, Vec::new());
        for offset in [13, 1000] {
            assert!(draft.completions(offset).is_empty() && draft.describe(offset).is_none());
        }
    }
}
