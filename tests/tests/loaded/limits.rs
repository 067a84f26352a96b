//! No table is limited by the width of a word, and a model that is too large is refused.

use std::f64::consts::PI;

use decay_loader::{Declarations, STANDARD};

use crate::{assert_close, exact, load, tables, without_cache};

fn codes(first: usize, count: usize) -> String {
    (first..first + count).map(|code| code.to_string()).collect::<Vec<_>>().join(", ")
}

/// S → a b has the width g²/16πM for massless scalars, and S → a b c through one vertex has λ² M/512π³.
#[test]
fn families_may_have_hundreds_of_members() {
    let text = format!(
        "no_prelude;
         particle S: real_scalar, pdg = 35;
         particle a[1..300]: real_scalar, mass = 0, pdg = [{}];
         particle b[1..11]: real_scalar, mass = 0, pdg = [{}];
         particle c[1..9]: real_scalar, mass = 0, pdg = [{}];
         vertex S b[j] a[i] {{ value = delta(j, 10) * (2 * delta(i, 299) + 3 * delta(i, 65)) }}
         vertex S a[257] b[11] c[9] {{ value = 1/2 }}
         decay S -> b[j] a[i];
         decay S -> a[i] b[j] c[k];
         tables S;",
        codes(1001, 300),
        codes(2001, 11),
        codes(3001, 9)
    );
    let tables = tables(load(&Declarations::from_text("wide.amp", text)), "BLOCK MASS\n 35 100\n", &exact());
    let table = tables.get(35).unwrap();
    assert_eq!(table.channels.len(), 3);
    assert_close(table.channel(&[2010, 1299]).unwrap().width, 4.0 / (1600.0 * PI), 1e-12);
    assert_close(table.channel(&[2010, 1065]).unwrap().width, 9.0 / (1600.0 * PI), 1e-12);
    assert_close(table.channel(&[1257, 2011, 3009]).unwrap().width, 25.0 / (512.0 * PI.powi(3)), 1e-7);
}

#[test]
fn too_many_particles_are_refused_with_the_limit() {
    let family = |n: usize| format!("particle p{n}[1..1000]: real_scalar, pdg = [{}];\n", codes(1000 * n + 1, 1000));
    let text = format!("no_prelude;\n{}", (0..66).map(family).collect::<String>());
    let error = without_cache().load(&Declarations::from_text("large.amp", text), STANDARD).unwrap_err().to_string();
    assert!(error.contains("66000 particles, and the limit is 65535"), "{error}");
}
