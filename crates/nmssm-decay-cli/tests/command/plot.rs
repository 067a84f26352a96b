//! Pictures are read back as a person would: through their ticks and labels.

use crate::scan::{number, rows};
use crate::{Folder, assert_close};

fn elements<'a>(svg: &'a str, class: &str) -> Vec<&'a str> {
    svg.lines().filter(|line| line.contains(&format!(r#"class="{class}""#))).collect()
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split_once(&format!(" {name}=\"")).unwrap().1.split('"').next().unwrap()
}

/// The text between the tags.
fn content(element: &str) -> String {
    let text: String = element.split('<').filter_map(|part| Some(part.split_once('>')?.1)).collect();
    text.replace('−', "-").replace('\u{a0}', " ")
}

/// The value at a pixel, along the linear axis of this side.
fn scale(svg: &str, side: &str, coordinate: &str) -> impl Fn(f64) -> f64 + use<> {
    let label = content(elements(svg, &format!("{side}-label"))[0]);
    let exponent = label.split_once("[10").map_or(0, |(_, rest)| rest.split_once("GeV").unwrap().0.parse().unwrap());
    let ticks = elements(svg, &format!("{side}-tick"));
    let tick = |tick: &str| [attribute(tick, coordinate), &content(tick)].map(|text| text.parse::<f64>().unwrap());
    let ([from, low], [to, high]) = (tick(ticks[0]), tick(ticks[ticks.len() - 1]));
    move |pixel| (low + (high - low) * (pixel - from) / (to - from)) * 10_f64.powi(exponent)
}

/// The corners of a polygon, in the units of the axes.
fn corners(svg: &str, polygon: &str) -> Vec<(f64, f64)> {
    let (x, y) = (scale(svg, "bottom", "x"), scale(svg, "left", "y"));
    let pixels = attribute(polygon, "points").split(' ').map(|point| point.split_once(',').unwrap());
    pixels.map(|(across, up)| (x(across.parse().unwrap()), y(up.parse().unwrap()))).collect()
}

#[test]
fn a_plotted_distribution_integrates_to_the_width() {
    let channels = [
        ("nmssm/strain-z-threshold", "neutralino2", ["neutralino1", "e-", "e+"]),
        ("nmssm/compressed-higgsinos", "chargino1+", ["nu_mu", "neutralino1", "mu+"]),
    ];
    for (point, parent, daughters) in channels {
        let folder = Folder::with_point(point);
        let svg = folder.output(&format!("plot mass point.slha {parent} {}", daughters.join(" ")));
        let curve = corners(&svg, elements(&svg, "distribution")[0]);
        let area = curve.windows(2).map(|step| 0.5 * (step[0].1 + step[1].1) * (step[1].0 - step[0].0)).sum();
        assert_close(area, folder.channel("point.slha", parent, &daughters, "width"), 3e-3);
    }
}

#[test]
fn the_dalitz_plot_reaches_the_dilepton_edge() {
    let folder = Folder::with_point("nmssm/z-just-off-shell");
    let svg = folder.output("plot dalitz point.slha neutralino2 neutralino1 e- e+");
    let boundary = corners(&svg, svg.lines().find(|line| line.starts_with("<clipPath")).unwrap());
    let mass = |at: usize| folder.json("point.slha")["tables"][at]["mass"].as_f64().unwrap();
    assert_close(boundary.iter().map(|corner| corner.1).fold(0.0, f64::max), (mass(2) - mass(1)).powi(2), 1e-3);
    assert_eq!(content(elements(&svg, "left-label")[0]), "m2(e-e+)  [GeV2]");
    folder.refuses("plot dalitz point.slha neutralino1 neutralino2 e- e+", 1, "closed");
    folder.refuses("plot dalitz point.slha neutralino2 neutralino1 Z", 2, "DAUGHTER");
}

#[test]
fn the_spectrum_has_levels_at_their_masses_and_arrows_by_ratio() {
    let folder = Folder::new();
    let svg = folder.output("plot spectrum mssm.slha --unbroken");
    let gluino = svg.lines().rfind(|line| content(line) == "g˜").unwrap();
    let mass = scale(&svg, "left", "y")(attribute(gluino, "y").parse().unwrap());
    assert_close(mass, folder.json("mssm.slha")["tables"][0]["mass"].as_f64().unwrap(), 5e-3);
    let arrows = |options: &str| elements(&folder.output(&format!("plot spectrum mssm.slha {options}")), "arrow").len();
    assert!(arrows("--min-arrow 0.9") < arrows("--log") && arrows("") < arrows("--min-arrow 0.01"));
    folder.refuses("plot spectrum mssm.slha --max-mass 0", 1, "--max-mass");
}

#[test]
fn a_sweep_marks_where_there_is_nothing_to_draw() {
    let folder = Folder::new();
    let outcome = folder.call("plot sweep input.slha chargino2 --vary mu --from 50 --to 900 --steps 6 --no-qcd");
    let texts: Vec<String> = outcome.out.lines().map(content).collect();
    assert!(outcome.err.contains("tachyon"), "{}", outcome.err);
    for label in ["no valid spectrum", "μeff[GeV]", "χ˜+1Z", "branching ratio"] {
        assert!(texts.iter().any(|text| text == label), "{label}");
    }
    let svg = folder.output("plot sweep mssm.slha stau1 --vary stau1 --from 10 --to 300 --steps 5 --log --no-qcd");
    assert!(svg.lines().any(|line| content(line) == "stable") && !svg.contains("NaN") && !svg.contains("inf"));
}

#[test]
fn a_sweep_needs_a_variable_and_a_range() {
    let folder = Folder::new();
    folder.refuses("plot sweep input.slha gluino --vary lamda --from 0 --to 1", 2, "did you mean `lambda`?");
    folder.refuses("plot sweep mssm.slha gluino --vary M1 --from 0 --to 1", 2, "needs an input");
    folder.refuses("plot sweep input.slha gluino --vary M1 --from 1 --to 1", 2, "differ");
    folder.refuses("plot sweep input.slha gluino --vary lambda --from -2 --to -1", 1, "must be positive");
}

#[test]
fn a_sweep_writes_its_numbers() {
    let folder = Folder::new();
    let sweep = "plot sweep input.slha C2 --vary mu --from 50 --to 450 --steps 2";
    assert!(folder.output(&format!("{sweep} --numbers x.csv")).starts_with("<svg"));
    let rows = rows(&folder.read("x.csv"));
    assert!(rows[0]["failure"].contains("tachyon"));
    let ratio = folder.channel("input.slha", "chargino2+", &["chargino1+", "Z"], "ratio");
    assert_eq!(number(&rows[1], "chargino1+ Z"), ratio);
    folder.output(&format!("{sweep} -o x.json"));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&folder.read("x.json")).unwrap()[1]["chargino1+ Z"], ratio);
}

#[test]
fn a_plane_has_its_contours_where_the_table_has_their_values() {
    let folder = Folder::new();
    let row = |at: i32| (100 + 50 * (at / 7), 300 + 100 * (at % 7));
    let lines = (0..49).map(row).map(|(m1, m2)| match m1 {
        400 => format!("{m1},{m2},,a tachyon\n"),
        _ => format!("{m1},{m2},{:e},\n", 10_f64.powf(-0.01 * f64::from(m1 + m2))),
    });
    folder.write("x.csv", &lines.fold("M1,M2,lifetime(C2),failure\n".to_owned(), |text, line| text + &line));
    let svg = folder.output("plot plane x.csv --x m1 --y M2 --lifetime chargino2 --contours 1e-7");
    let path = |class: &str| {
        let points = attribute(elements(&svg, class)[0], "d")[1..].replace(' ', ",").replace('L', " ");
        corners(&svg, &format!(r#"< points="{points}""#))
    };
    assert!(path("contour").iter().all(|&(m1, m2)| m1 > 350.1 || (m1 + m2 - 700.0).abs() < 0.1));
    assert_close(path("refused").iter().map(|corner| corner.0).fold(400.0, f64::min), 375.0, 1e-3);
    assert_eq!(content(elements(&svg, "contour-label")[0]), "10-7");
    folder.refuses("plot plane x.csv --x M1 --y M3 --lifetime C2", 2, "there is no column `M3`");
    folder.refuses("plot plane x.csv --x M1 --y M2 --ratio C2 N1 W", 2, "scan with --column 'br(C2 -> N1 W)'");
}

#[test]
fn both_layouts_and_formats_give_the_same_plane() {
    let folder = Folder::new();
    let scan = "scan input.slha --vary mu=50:650:4 --vary M2=300:900:2 --vary M3=2000:2500:2 --no-qcd --no-three-body";
    folder.output(&format!("{scan} -o channels.parquet"));
    folder.output(&format!("{scan} -c ctau(C2) -c br(C2->N1,W) -c leading(C2) -o points.csv"));
    for shown in ["--ctau chargino2", "--ratio chargino2+ W+ chi10", "--leading C2"] {
        let plane = |table: &str| folder.output(&format!("plot plane {table} --x mu --y M2 --where M3=2000 {shown}"));
        assert!(plane("channels.parquet") == plane("points.csv"), "{shown}");
    }
    folder.refuses("plot plane points.csv --x mu --y M2 --leading C2", 2, "--where");
}

/// The points of the first path of this class, in the units of the axes.
fn outline(svg: &str, class: &str) -> Vec<(f64, f64)> {
    let points = attribute(elements(svg, class)[0], "d")[1..].replace(' ', ",").replace(['L', 'M'], " ");
    corners(svg, &format!(r#"< points="{points}""#))
}

#[test]
fn two_masses_as_axes_have_contours_a_veil_and_an_overlay() {
    let folder = Folder::new();
    let table = |light: fn(f64, f64) -> f64| {
        let row = |at: i32| {
            let [m1, mu] = [100 + 20 * (at / 9), 300 + 30 * (at % 9)].map(f64::from);
            let [light, heavy] = [light(m1, mu), mu + 0.2 * m1];
            format!("{m1},{mu},{},{light},{heavy},{},{},\n", 2.0 * m1, heavy - light, heavy / 1000.0)
        };
        let header = "M1,mu,M2,mass(N1),mass(C1),mass(C2) - mass(N2),\"rate(N2 C1, l == 3)\",failure\n";
        folder.write("x.csv", &(0..81).map(row).fold(header.to_owned(), |text, line| text + &line));
    };
    table(|m1, mu| m1 - 0.1 * mu);
    let plane = "plot plane x.csv --x mass(N1) --y mass(C1) --column rate(N2,C1,l==3)";
    let svg = folder.output(&format!("{plane} --contours 0.45 --overlay C1+N1=600 --grey mass(C2)-mass(N2)<255"));
    let all_on = |class: &str, distance: fn(f64, f64) -> f64| {
        let points = outline(&svg, class);
        points.len() > 1 && points.iter().all(|&(light, heavy)| distance(light, heavy).abs() < 0.1)
    };
    assert!(all_on("contour", |_, heavy| heavy - 450.0));
    assert!(all_on("overlay", |light, heavy| light + heavy - 600.0));
    let widest = outline(&svg, "grey").iter().map(|(light, heavy)| heavy - light).fold(0.0, f64::max);
    assert_close(widest, 255.0, 1e-3);
    assert!(
        folder.call(&format!("{plane} --overlay M2=125")).err.contains("no contour at 125: it runs from 200 to 520")
    );
    folder.refuses(&format!("{plane} --grey excluded"), 2, "no column exclusions");
    folder.refuses(&format!("{plane} --grey mass(H1)<122"), 2, "lacks a column");

    table(|m1, mu| (m1 - 185.0).abs() + 0.01 * mu);
    assert!(folder.call(plane).err.contains("these axes fold the plane"));
}
