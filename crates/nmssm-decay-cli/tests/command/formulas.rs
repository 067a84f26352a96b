//! Formulas, lists, roles, groups and exclusions.

use crate::scan::{Row, number, rows};
use crate::{Folder, assert_close};

const QUICK: &str = "--no-qcd --no-three-body --no-loops";

fn numbers<const N: usize>(row: &Row, columns: [&str; N]) -> [f64; N] {
    columns.map(|column| number(row, column))
}

#[test]
fn a_formula_gives_the_point_of_its_value_in_any_order() {
    let folder = Folder::new();
    let tables = |options: &str| folder.json(&format!("input.slha {QUICK} {options}"))["tables"].clone();
    let typed = tables("--set lambda=0.0625 --set kappa=0.03125 --set M1=640");
    assert_eq!(tables("--set kappa=EXTPAR[61]/2 --set lambda=tan_beta/160 --set M1=2*M1"), typed);
    let masses = tables("--mass C1=mass(N2)+2 --mass NLSP=mass(LSP)+M1/32 --mass N1=250");
    assert_eq!(masses, tables("--mass N1=250 --mass N2=260 --mass C1=262"));
    let stated = folder.json(&format!("input.slha {QUICK} --set kappa=0.3*lambda"))["computed_by"].to_string();
    assert!(stated.contains("--set 'kappa=0.3*lambda'"), "{stated}");
}

#[test]
fn lists_linked_names_and_free_names_make_the_points() {
    let folder = Folder::new();
    let vary = "--vary mQ3,mU3=1800:2000:2 --vary gap=0.3,5,1 --mass C1=mass(N1)+gap --set M1=mU3/10";
    let rows = rows(&folder.output(&format!("scan input.slha {QUICK} {vary} -c mass(C1)-N1 -c M1 -c gap>2")));
    assert_eq!(rows.len(), 6);
    assert_eq!(numbers(&rows[4], ["mQ3", "mU3", "gap", "M1", "gap>2"]), [2000.0, 2000.0, 5.0, 200.0, 1.0]);
    rows.iter().for_each(|row| assert_close(number(row, "mass(C1)-N1"), number(row, "gap"), 1e-10));
}

#[test]
fn a_group_stands_for_the_masses_of_its_members() {
    let folder = Folder::new();
    let changes = "--vary squarks=900,1200 --mass staus=mass(sup_R)/2";
    let rows = rows(&folder.output(&format!("scan input.slha {QUICK} {changes} -c sdown_L -c scharm_R -c snu_tau")));
    assert_eq!(numbers(&rows[1], ["sdown_L", "scharm_R", "snu_tau"]), [1200.0, 1200.0, 600.0]);
    folder.refuses("explain input.slha N2 LSP l+ l-", 2, "`l+` is a group");
}

#[test]
fn a_wrong_formula_is_refused_with_its_place() {
    let folder = Folder::new();
    for (arguments, message) in [
        ("--set kappa=0.5*lamda", "at character 5: there is no parameter or particle `lamda`; did you mean `lambda`?"),
        ("--set kappa=sqr(lambda)", "did you mean `sqrt`?"),
        ("--set kappa=(lambda", "is not closed"),
        ("--set M1=mass(N1)", "follows from the parameters"),
        ("--set M1=M2 --set M2=M1+1", "M1, M2 refer to each other"),
        ("--set M1=1/(M2-750)", "is inf"),
        ("--set M1=A_kappa", "needs A_kappa, which the file does not give"),
        ("--mass C1=mass(N1)-1000", "cannot be negative"),
    ] {
        folder.refuses(&format!("run input.slha {arguments}"), 2, message);
    }
    folder.refuses("scan input.slha --vary M1=1,2,1", 2, "lists a value twice");
    folder.refuses("scan input.slha --vary gap=1,2 -c gap", 2, "no parameter or particle `gap`");
    folder.refuses("scan input.slha --vary M1=1,2 -c leading(N2)+1", 2, "computes with text");
}

#[test]
fn roles_follow_the_point_and_groups_sum_their_members() {
    let folder = Folder::new();
    let columns = "-c mass(hSM) -c mass(H1) -c mass(H2) -c singlet(hSM) -c width(hSM) -c mass(LSP) -c mass(N1)";
    let all = rows(&folder.output(&format!("scan input.slha {QUICK} --vary mu=220,450 {columns}")));
    assert_eq!(number(&all[0], "mass(hSM)"), number(&all[0], "mass(H2)"));
    assert_eq!(number(&all[1], "mass(hSM)"), number(&all[1], "mass(H1)"));
    assert!(all.iter().all(|row| number(row, "singlet(hSM)") < 0.5 && number(row, "width(hSM)") > 0.0));
    let light =
        rows(&folder.output(&format!("scan input.slha {QUICK} --vary stau1=100,290 -c mass(LSP) -c mass(NLSP)")));
    let neutralino = number(&all[1], "mass(N1)");
    assert_eq!(numbers(&light[0], ["mass(LSP)", "mass(NLSP)"]), [100.0, neutralino]);
    assert_eq!(numbers(&light[1], ["mass(LSP)", "mass(NLSP)"]), [neutralino, 290.0]);
    assert!(folder.output("explain input.slha N3 NLSP hSM").starts_with("neutralino3 -> neutralino2 H1\n"));

    let sums = ["br(NLSP->LSP,l+,l-)", "br(N2->N1,e+,e-)+br(N2->N1,mu+,mu-)", "br(N2->invisible)", "br(N2->N1,nu,nu)"];
    let rows = rows(&folder.output(&format!("scan input.slha --vary mu=450 -c {}", sums.join(" -c "))));
    let [leptons, by_flavour, invisible, neutrinos] = numbers(&rows[0], sums);
    assert!(leptons > 1e-3 && invisible > 1e-4);
    assert_close(leptons, by_flavour, 1e-12);
    assert_close(invisible, neutrinos, 1e-12);
}

/// It excludes a point with M1 above 1, for one more reason above 2.
#[cfg(unix)]
const PROGRAM: &str = r#"
awk '$4 == "M1" { print "BLOCK SPINFO"; print " 3 # poor convergence"
    if ($2 > 1) print " 3 # excluded by ee -> hZ, h -> bb"; if ($2 > 2) print " 3 # Muon magn. mom." }'
cat mssm.slha
"#;

#[cfg(unix)]
#[test]
fn exclusions_are_kept_in_both_layouts_and_grey_a_plane() {
    let folder = Folder::new();
    folder.write("program.sh", PROGRAM);
    let scan = |further: &str| {
        let mut command =
            folder.command(&format!("scan input.slha --vary M1=1:3:3 --vary t1=500,600 {QUICK} {further}"));
        let outcome = crate::outcome(command.args(["--spectrum-from", "sh program.sh"]));
        assert_eq!(outcome.status, Some(0), "{}", outcome.err);
    };
    scan("-c width(t1) -c excluded('hz') -o points.csv");
    scan("-o channels.parquet");
    let rows = rows(&folder.read("points.csv"));
    let both = "excluded by ee -> hZ, h -> bb | Muon magn. mom.";
    assert_eq!([0, 2, 4].map(|at| rows[at]["exclusions"].as_str()), ["", "excluded by ee -> hZ, h -> bb", both]);
    assert_eq!([0, 2, 4].map(|at| number(&rows[at], "excluded('hz')")), [0.0, 1.0, 1.0]);
    let plane = |table: &str, condition: &str| {
        let svg = folder.output(&format!("plot plane {table} --x M1 --y t1 --column width(t1) --grey {condition}"));
        svg.lines().find(|line| line.contains(r#"class="grey""#)).unwrap().to_owned()
    };
    assert_eq!(plane("points.csv", "excluded"), plane("channels.parquet", "excluded"));
    assert_eq!(plane("points.csv", "excluded(muon)"), plane("channels.parquet", "excluded>1"));
    assert_ne!(plane("points.csv", "excluded(muon)"), plane("points.csv", "excluded"));
}
