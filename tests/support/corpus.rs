//! Reads the `.lam` files of the lambda-n-ways corpus.

/// The terms of a file of the corpus, each with the number of steps that it states.
pub fn terms(text: &str) -> Vec<(String, Option<usize>)> {
    let stated =
        |line: &str| line.strip_prefix("-- numSubsts:").or(line.strip_prefix("-- num substs:"))?.trim().parse().ok();
    let code = || text.lines().filter(|line| !line.starts_with("--") && !line.trim().is_empty());
    if let Some((bindings, body)) =
        code().collect::<Vec<_>>().join(" ").strip_prefix("let ").and_then(|rest| rest.split_once(" in "))
    {
        let bind = |body: String, binding: &str| {
            binding.split_once('=').map(|(name, value)| format!(r"(\{name}. {body}) ({value})")).unwrap()
        };
        return vec![(bindings.rsplit(';').fold(body.into(), bind), text.lines().find_map(stated))];
    }
    let mut steps = None;
    let each = text.lines().filter_map(|line| {
        steps = stated(line).or(steps);
        code().any(|term| term == line).then(|| (line.to_string(), steps.take()))
    });
    each.collect()
}
