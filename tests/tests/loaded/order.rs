//! No result depends on the order in which anything is written.
//!
//! A small model is drawn at random and then spelt in several ways: with the legs of its vertices, the members of its
//! families, the daughters of its decays and its declarations in any order, and with any vertex as its conjugate.

use std::collections::BTreeSet;

use decay_loader::Declarations;
use nmssm_decay_tests::{ByChannel, widths};
use num_complex::Complex64;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::{exact, load, tables};

/// The name, the kind with the charge, the number of members, and the code before the first.
const FAMILIES: [(&str, &str, usize, usize); 5] = [
    ("chi", "majorana", 3, 100),
    ("l", "dirac, charge = -1", 2, 200),
    ("s", "real_scalar", 2, 300),
    ("c", "scalar, charge = -1", 2, 400),
    ("V", "real_vector", 2, 500),
];
const CHI: usize = 0;
const L: usize = 1;
const S: usize = 2;
const C: usize = 3;
const V: usize = 4;

/// A family, and whether the leg is its antiparticle.
type Field = (usize, bool);

/// The legs of each kind of vertex. The two that can be exchanged come first.
const KINDS: [[Field; 3]; 8] = [
    [(CHI, false), (CHI, false), (S, false)],
    [(CHI, false), (CHI, false), (V, false)],
    [(L, true), (L, false), (S, false)],
    [(L, true), (L, false), (V, false)],
    [(CHI, false), (L, false), (C, true)],
    [(C, true), (C, false), (V, false)],
    [(C, true), (C, false), (S, false)],
    [(S, false), (S, false), (V, false)],
];

/// Those that are declared. `every decay` finds the rest.
const DECAYS: [(&str, &[&str]); 3] = [
    ("chi[i]", &["chi[j]", "l[k]", "anti(l[n])"]),
    ("l[i]", &["l[j]", "chi[k]", "chi[n]"]),
    ("V[i]", &["chi[j]", "chi[k]"]),
];

#[derive(Clone, Copy)]
struct Vertex {
    /// Each with its member.
    legs: [(Field, usize); 3],
    /// `left` and `right`, or `value` twice.
    couplings: [Complex64; 2],
}

impl Vertex {
    /// Two legs of one family are different members, and a vertex of neutral fields is Hermitian.
    fn random(kind: [Field; 3], random: &mut TestRng) -> Self {
        let mut legs = kind.map(|field| (field, random.random_range(0..FAMILIES[field.0].2)));
        if kind[0].0 == kind[1].0 {
            legs[1].1 = (legs[0].1 + 1) % FAMILIES[kind[0].0].2;
        }
        let [a, b] = [(); 2].map(|()| Complex64::new(random.random_range(0.1..1.0), random.random_range(-1.0..1.0)));
        let couplings = match kind.map(|field| field.0) {
            [CHI, CHI, S] => [a, a.conj()],
            [CHI, CHI, V] => [a, -a.conj()],
            [S, S, V] => [Complex64::I * a.re; 2],
            [C, C, _] => [a; 2],
            _ => [a, b],
        };
        Self { legs, couplings }
    }

    fn has_vector(&self) -> bool {
        self.legs[2].0.0 == V
    }

    /// The same term with its first two legs exchanged. A vector current changes its sign and its hand.
    fn exchanged(self) -> Self {
        let [first, second, third] = self.legs;
        let [left, right] = self.couplings;
        Self {
            legs: [second, first, third],
            couplings: if self.has_vector() { [-right, -left] } else { [left, right] },
        }
    }

    fn conjugate(self) -> Self {
        let [first, second, third] =
            self.legs.map(|((family, anti), member)| ((family, !anti && [L, C].contains(&family)), member));
        let [left, right] = self.couplings.map(|coupling| coupling.conj());
        Self { legs: [second, first, third], couplings: if self.has_vector() { [left, right] } else { [right, left] } }
    }

    /// Equal for all spellings of one term.
    fn members(&self) -> BTreeSet<(usize, usize)> {
        self.legs.iter().map(|&((family, _), member)| (family, member)).collect()
    }

    /// `places` has the index that each member of each family is written with.
    fn text(self, places: &[Vec<usize>], random: &mut TestRng) -> String {
        let vertex = if random.random() { self.exchanged() } else { self };
        let vertex = if random.random() { vertex.conjugate() } else { vertex };
        let mut legs = Vec::from(vertex.legs.map(|((family, anti), member)| {
            let name = format!("{}[{}]", FAMILIES[family].0, places[family][member] + 1);
            if anti { format!("anti({name})") } else { name }
        }));
        let third = legs.remove(2);
        legs.insert(random.random_range(0..3), third);
        let [left, right] = vertex.couplings.map(|coupling| format!("{:.4} + I * ({:.4})", coupling.re, coupling.im));
        match vertex.legs[0].0.0 {
            CHI | L => format!("vertex {} {{ left = {left}, right = {right} }}", legs.join(" ")),
            _ => format!("vertex {} {{ value = {left} }}", legs.join(" ")),
        }
    }
}

fn shuffled<T>(mut items: Vec<T>, random: &mut TestRng) -> Vec<T> {
    for last in (1..items.len()).rev() {
        items.swap(last, random.random_range(0..=last));
    }
    items
}

/// One way to write the model, in two files.
fn spelling(vertices: &[Vertex], random: &mut TestRng) -> [String; 2] {
    let places: Vec<Vec<usize>> = FAMILIES.iter().map(|family| shuffled((0..family.2).collect(), random)).collect();
    let mut lines = Vec::from(["no_prelude;", "tables any;", "every decay of chi + l + s + c + V;"].map(String::from));
    lines.push("except any -> any, any, V because \"their squares take long to derive\";".into());
    lines.push("except V -> any, any, any because \"likewise\";".into());
    for (&(name, kind, size, start), places) in FAMILIES.iter().zip(&places) {
        let code = |place: usize| (start + 1 + places.iter().position(|&own| own == place).unwrap()).to_string();
        let codes: Vec<String> = (0..size).map(code).collect();
        lines.push(format!("particle {name}[1..{size}]: {kind}, pdg = [{}];", codes.join(", ")));
    }
    lines.extend(vertices.iter().map(|vertex| vertex.text(&places, random)));
    for (parent, daughters) in DECAYS {
        lines.push(format!("decay {parent} -> {};", shuffled(daughters.to_vec(), random).join(" ")));
    }
    let lines = shuffled(lines, random);
    let (first, second) = lines.split_at(lines.len() / 2);
    [first.join("\n"), second.join("\n")]
}

#[test]
fn every_spelling_of_a_model_has_the_same_channels_and_widths() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut three_body = 0;
    for _ in 0..14 {
        let mut vertices: Vec<Vertex> =
            KINDS.iter().chain(&KINDS).map(|&kind| Vertex::random(kind, &mut random)).collect();
        let mut seen = BTreeSet::new();
        vertices.retain(|vertex| seen.insert(vertex.members()));
        let mut point = String::from("BLOCK MASS\n");
        for code in FAMILIES.iter().flat_map(|&(_, _, size, start)| start + 1..=start + size) {
            point += &format!(" {code} {}\n", 10.0_f64.powf(random.random_range(0.0..3.0)));
        }
        let spellings = [(); 3].map(|()| spelling(&vertices, &mut random));
        let results: [ByChannel; 3] = spellings.each_ref().map(|files| {
            let tables =
                tables(load(&Declarations::from_sources(["a.amp", "b.amp"].into_iter().zip(files))), &point, &exact());
            assert!(tables.notes().iter().all(|note| !note.contains(".amp")), "{files:#?}: {:?}", tables.notes());
            widths(&tables)
        });
        for other in &results[1..] {
            assert!(other.keys().eq(results[0].keys()), "{spellings:#?}: {results:#?}");
            for ((key, first), other) in results[0].iter().zip(other.values()) {
                assert!((other / first - 1.0).abs() < 1e-5, "{spellings:#?}: {key:?} has {first:e} and {other:e}");
            }
        }
        three_body += results[0].keys().filter(|key| key.1.len() == 3).count();
    }
    assert!(three_body > 50, "{three_body}");
}
