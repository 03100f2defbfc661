//! Near misses.

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let bare = |text: &str| text.chars().take(60).filter(|c| !"_- ".contains(*c)).collect::<String>().to_lowercase();
    let word = bare(word);
    let distance = |candidate: &str| match bare(candidate) {
        longer if word.len() > 2 && longer != word && (longer.starts_with(&word) || word.starts_with(&longer)) => 1,
        other => strsim::osa_distance(&word, &other),
    };
    let scored = candidates.into_iter().map(|candidate| (distance(candidate), candidate));
    scored
        .filter(|(distance, _)| *distance <= (word.len() + 1) / 3)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, best)| best)
}

/// A cure that offers the nearest candidate, if one is near, before `otherwise`.
pub fn did_you_mean<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
    match nearest(word, candidates) {
        Some(best) => format!("did you mean `{best}`? If not, {otherwise}"),
        None => otherwise.into(),
    }
}
