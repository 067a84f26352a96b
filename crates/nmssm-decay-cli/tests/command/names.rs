use crate::Folder;

#[test]
fn particles_go_by_the_names_that_people_type() {
    let names = "h H1 H H+ H0 H2 A A1 N2 neutralino2 chi10 neutralino1 ~chi_20 neutralino2 gamma photon ~g gluino \
        ~G gravitino chargino1 chargino1+ C1- chargino1- chi2+ chargino2+ ~t_1* stop1* antitop tbar t~ tbar \
        stau1 stau1- ~e_R+ selectron_R+ NU_MU nu_mu numubar nu_mubar K0* K0bar k0bar K0bar w- W-";
    let words: Vec<&str> = names.split(' ').collect();
    for pair in words.chunks(2) {
        assert_eq!(
            nmssm_decay::particle_code(pair[0]).and_then(nmssm_decay::particle_name),
            Some(pair[1]),
            "{}",
            pair[0]
        );
    }
    // It could be a neutralino or a chargino.
    assert_eq!(["chi1", "gluino+", ""].map(nmssm_decay::particle_code), [None; 3]);
}

#[test]
fn no_alias_hides_another_particle() {
    let catalogue = &nmssm_channels::STANDARD;
    for particle in catalogue.particles {
        for name in particle.labels.aliases.iter().chain([&particle.name]) {
            assert_eq!(nmssm_decay::particle_code(name), Some(particle.code), "{name}");
        }
    }
}

#[test]
fn a_mass_goes_by_name_and_a_near_miss_gets_a_suggestion() {
    let folder = Folder::new();
    assert_eq!(folder.output("run mssm.slha --mass gluino=700"), folder.output("run mssm.slha --mass 1000021=700"));
    folder.refuses("run mssm.slha --mass gluinno=700", 2, "did you mean `gluino`?");
    assert!(folder.call("explain mssm.slha N4 C1 W").err.contains("did you mean `chargino1+ W-`?"));
}

#[test]
fn an_output_has_the_format_of_its_extension() {
    let folder = Folder::new();
    folder.output("run mssm.slha -o x.JSON");
    assert_eq!(folder.read("x.JSON"), folder.output("run mssm.slha --format json"));
    folder.output("run mssm.slha -o x.csv");
    assert!(folder.read("x.csv").starts_with("point,failure,"));
    for (name, start) in [("x.png", &b"\x89PNG"[..]), ("x.pdf", b"%PDF"), ("x.svg", b"<svg")] {
        folder.output(&format!("plot mass nmssm.slha N3 N1 e- e+ -o {name}"));
        assert!(std::fs::read(folder.path(name)).unwrap().starts_with(start), "{name}");
    }
    for arguments in ["run mssm.slha -o y.pdf", "spectrum input.slha -o y.json", "plot spectrum mssm.slha -o y.json"] {
        folder.refuses(arguments, 2, "this output is no");
    }
}
