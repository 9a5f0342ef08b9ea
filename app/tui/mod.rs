pub enum Opening {
    Workspace(Box<crate::explore::Workspace>),
    Latest,
    Start,
}
pub fn run(_: crate::settings::Settings, _: Opening) -> Result<(), String> {
    Ok(())
}
pub fn key_problems(_: &crate::settings::config::Config) -> Vec<String> {
    vec![]
}
pub fn default_keys() -> String {
    String::new()
}
