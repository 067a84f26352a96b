//! Names for several particles at once.

use decay_model::Catalogue;

/// The group whose members depend on the point.
pub const INVISIBLE: &str = "invisible";

/// The groups of every model, by PDG code.
const STANDARD: [(&str, &[i32]); 3] = [("l", &[11, 13]), ("q", &[1, 2, 3, 4]), ("nu", &[12, 14, 16])];

/// A group's own name, and the positive codes of its members.
pub fn find(catalogue: &Catalogue, name: &str) -> Option<(&'static str, Vec<i32>)> {
    let name = if name == "ell" { "l" } else { name };
    if let Some((name, codes)) = STANDARD.into_iter().find(|group| group.0 == name) {
        return Some((name, codes.to_vec()));
    }
    let caption = captions(catalogue).find(|caption| caption.eq_ignore_ascii_case(name))?;
    let members = catalogue.particles.iter().filter(|own| own.labels.group.is_some_and(|group| group.1 == caption));
    Some((caption, members.map(|particle| particle.code).collect()))
}

pub fn names(catalogue: &Catalogue) -> impl Iterator<Item = &'static str> {
    STANDARD.map(|group| group.0).into_iter().chain([INVISIBLE]).chain(captions(catalogue))
}

/// The groups that the model's labels declare, if they are one word.
fn captions(catalogue: &Catalogue) -> impl Iterator<Item = &'static str> {
    let captions = catalogue.particles.iter().filter_map(|particle| Some(particle.labels.group?.1));
    captions.filter(|caption| caption.chars().all(char::is_alphanumeric))
}
