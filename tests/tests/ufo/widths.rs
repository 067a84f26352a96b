//! The widths of `examples/ufo`, against closed forms.

use std::f64::consts::PI;
use std::fs;

use decay_loader::{Declarations, import};

use crate::{Model, assert_close, example, momentum, width};

pub fn card() -> String {
    fs::read_to_string(example("ufo/param_card.dat")).unwrap()
}

#[test]
fn two_body_widths_follow_the_sign_of_a_mass() {
    for (written, m1) in [("-1.0e+01", -10.0_f64), ("1.0e+01", 10.0)] {
        let tables = Model::portal().tables(&card().replace("-1.0e+01", written));
        let m2 = 30.0;
        let scalar = 100.0_f64;
        let squared = 2.0 * 0.1_f64.powi(2) * (scalar.powi(2) - (m1 + m2).powi(2));
        assert_close(
            width(&tables, 35, &[51, 52]),
            squared * momentum(scalar, m1, m2) / (8.0 * PI * scalar.powi(2)),
            1e-12,
        );
        assert_close(width(&tables, 35, &[22, 22]), 1e-6 * scalar.powi(3) / (64.0 * PI), 1e-12);

        let vector = 1500.0_f64;
        let [x1, x2] = [m1 / vector, m2 / vector];
        let axial = 1.0 - (x1 * x1 + x2 * x2) / 2.0 - (x1 * x1 - x2 * x2).powi(2) / 2.0 - 3.0 * x1 * x2;
        assert_close(width(&tables, 32, &[51, 52]), 0.25 * axial * momentum(vector, m1, m2) / (6.0 * PI), 1e-12);
        assert_close(width(&tables, 32, &[11, -11]), (0.5 * 0.01_f64.sin()).powi(2) * vector / (12.0 * PI), 1e-12);
    }
}

/// Each of the four pairs of hands is as in the muon's decay.
#[test]
fn a_three_body_width_has_its_contact_limit() {
    let tables = Model::portal().tables(&card().replace("-1.0e+01", "0"));
    let contact = 0.5 * 0.5 * 0.01_f64.sin() / 1500.0_f64.powi(2);
    assert_close(width(&tables, 52, &[51, 11, -11]), contact.powi(2) * 30.0_f64.powi(5) / (384.0 * PI.powi(3)), 5e-4);
}

#[test]
fn the_imported_files_give_the_same_tables_and_are_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let written = import(&example("ufo/Portal_UFO"), None, folder.path()).unwrap();
    assert_eq!(written.len(), 4);
    assert_eq!(
        Model::load(&Declarations::read(folder.path()).unwrap()).tables(&card()),
        Model::portal().tables(&card())
    );
    let refusal = import(&example("ufo/Portal_UFO"), None, folder.path()).unwrap_err().to_string();
    assert!(refusal.contains("may hold your edits"), "{refusal}");
}

#[test]
fn a_restriction_outranks_the_card() {
    let restricted = Declarations::read_restricted(&example("ufo/Portal_UFO"), Some("no_photons")).unwrap();
    let tables = Model::load(&restricted).tables(&card());
    assert_eq!(tables.get(35).unwrap().channel(&[22, 22]), None);
    assert_eq!(width(&tables, 35, &[51, 52]), width(&Model::portal().tables(&card()), 35, &[51, 52]));
}
