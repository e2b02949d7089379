//! A paper file, and figures as PDF.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::records::{Draft, HOSTILE, hostile_desk, solved, stopped};
use crate::{Desk, Ran, support};

/// Runs a tool, unless it is not installed. Poppler's tools know no `--version`.
fn tool(desk: &Desk, program: &str, arguments: &str) -> Option<Ran> {
    if std::process::Command::new(program).arg("-v").output().is_err() {
        support::skip(program);
        return None;
    }
    Some(Ran::from(desk.command(program, arguments)).exits(0))
}

/// The text of a paper that has compiled with no reference left open.
fn compiled(desk: &Desk, folder: &str) -> Option<String> {
    tool(desk, "pdflatex", "--version")?;
    for _ in 0..2 {
        let mut command = desk.command("pdflatex", "-halt-on-error -interaction=batchmode paper");
        command.current_dir(desk.path(folder));
        let code = Ran::from(command).code;
        assert_eq!(code, 0, "{}", log(desk, folder));
    }
    for fault in ["undefined references", "multiply defined", "too large"] {
        assert!(!log(desk, folder).contains(fault), "{}", log(desk, folder));
    }
    Some(tool(desk, "pdftotext", &format!("{folder}/paper.pdf -"))?.out.replace('\n', " "))
}

fn log(desk: &Desk, folder: &str) -> String {
    String::from_utf8_lossy(&fs::read(desk.path(folder).join("paper.log")).unwrap()).into()
}

fn two_variants() -> Desk {
    let desk = Desk::new();
    let first = [solved(2000), solved(500), stopped()];
    Draft::new("s", 1).variant("a", first).variant("b", [300, 100, 9000].map(solved)).save(&desk);
    desk
}

#[test]
fn the_example_paper_compiles_with_its_numbers() {
    let desk = Desk::new();
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    for file in ["docs/paper/paper.yaml", "docs/paper/paper.tex", "suites/published.csv"] {
        desk.write(file, &fs::read_to_string(project.join(file)).unwrap());
    }
    let small = "--sample 2 --work-limit 20k";
    let suites = "schwerin-1 schwerin-2 triplets dense";
    desk.run(&format!("run {suites} --variant mbv,mt,mk,modern {small}")).exits(0);
    desk.run(&format!("ablate triplets --variant mk {small}")).exits(0);
    desk.run("report docs/paper/paper.yaml").exits(0).says("generated");
    let totals = desk.run("report --table sets --format json").row("sets", "set", "Total");
    let (instances, plain) = (&totals["instances"], &totals["solved:mbv"]);
    let macros = desk.read("docs/paper/generated/macros.tex");
    assert!(macros.contains(&format!("\\newcommand{{\\Instances}}{{{instances}}}")), "{macros}");
    if let Some(text) = compiled(&desk, "docs/paper") {
        assert!(!log(&desk, "docs/paper").contains("Overfull"));
        for wanted in [&format!("proves {plain} of them"), "Table 3", "Figure 2", "BISON", "MK ("] {
            assert!(text.contains(wanted), "no {wanted} in {text}");
        }
    }
}

#[test]
fn a_long_table_breaks_between_suites_under_one_number() {
    let desk = Desk::new();
    for (second, suite) in (1..).zip(["first", "second"]) {
        Draft::new(suite, second).variant("a", (0..20).map(|_| solved(50))).save(&desk);
    }
    let paper = "tables:\n- {name: long, table: cases, label: 'tab:all'}\n- {name: summary}";
    desk.write("p.yaml", paper).run("report p.yaml").exits(0);
    let latex = desk.read("generated/long.tex");
    let pages = Vec::from_iter(latex.split(r"\begin{table}").skip(1));
    assert_eq!(Vec::from_iter(pages.iter().map(|page| page.matches("optimal").count())), [20, 20]);
    let body =
        r"\input{generated/long}\input{generated/summary} See \ref{tab:all}, \ref{tab:summary}.";
    let preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}";
    desk.write("paper.tex", &format!(r"{preamble}\begin{{document}}{body}\end{{document}}"));
    if let Some(text) = compiled(&desk, ".") {
        assert!(text.contains("Table 1 (continued)") && text.contains("See 1, 2."), "{text}");
    }
}

#[test]
fn an_entry_chooses_orders_and_names_its_columns() {
    let desk = two_variants();
    let paper = "\
formats: [markdown, csv]
names: {a: Old, b: New, s: Small}
tables:
  - {name: t, table: sets, variants: [b, a], columns: [gap, solved], caption: Mine, notes: Short.}
macros:
  Gap: {table: t, row: {set: s}, column: 'gap:a'}
  Solved: {table: t, row: {set: Total}, column: 'solved:b'}
";
    desk.write("sub/p.yaml", paper).run("report sub/p.yaml").exits(0);
    insta::assert_snapshot!(desk.read("sub/generated/t.md"), @r"
    ### Mine

    | Set | Instances | New: Gap | New: Solved | Old: Gap | Old: Solved |
    | --- | --: | --: | --: | --: | --: |
    | Small | 3 | **0.00** | **3** | 0.33 | 2 |
    | Total | 3 | **0.00** | **3** | 0.33 | 2 |

    Short.
    ");
    assert!(desk.read("sub/generated/t.csv").starts_with("set,instances,gap:b,solved:b,gap:a,"));
    assert!(
        desk.read("sub/generated/macros.tex")
            .ends_with("{\\Gap}{0.33}\n\\newcommand{\\Solved}{3}\n")
    );
}

#[test]
fn a_fault_in_a_paper_file_names_its_line_and_nothing_is_written() {
    let desk = two_variants();
    for (rest, cause) in [
        ("  - {name: t, tabel: sets}", "did you mean `table`"),
        ("  - {name: t, table: set}", "did you mean `sets`"),
        ("  - {name: t, table: sets, records: z}", "unknown suite `z`"),
        ("  - {name: t, table: sets, variants: [c]}", "unknown variant `c`"),
        ("  - {name: t, table: sets, columns: [solvd]}", "did you mean `solved`"),
        ("  - {name: t, table: sets, sets: [z]}", "unknown set `z`"),
        ("  - {name: t, table: sets, width: 80mm}", "only for figures"),
        ("  - {name: t, table: sets, label: 'tab:summary'}", "is taken"),
        ("  - {name: ../t, table: sets}", "A to Z, digits"),
        ("figures: [{name: f, figure: cactos}]", "unknown figure"),
        ("figures: [{name: f, figure: cactus, width: 3}]", "40mm to 400mm"),
        ("macros: {A1: {table: summary, column: solved}}", "only the letters"),
        ("macros: {A: {table: summary, column: solved}}", "3 rows fit"),
        ("macros: {A: {table: summary, row: {variant: c}, column: solved}}", "unknown variant"),
    ] {
        desk.write("p.yaml", &format!("tables:\n  - name: summary\n{rest}\n"));
        desk.run("report p.yaml").exits(2).says("p.yaml:3: ").says(cause);
    }
    desk.run("report p.yaml --table sets").exits(2).says("--out");
    assert!(!desk.path("generated").exists());
}

#[test]
fn names_stay_text_in_captions_figures_and_macros() {
    let desk = hostile_desk();
    let paper = json!({
        "tables": [{"name": "sets", "caption": HOSTILE, "columns": ["solved"]}],
        "figures": [{"name": "cactus", "caption": "50% & more_"}],
        "macros": {"Name": {"table": "sets", "row": {"set": HOSTILE}, "column": "set"}},
    });
    desk.write("p.yaml", &paper.to_string()).run("report p.yaml --out .").exits(0);
    let preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}\input{macros}";
    let body = r"\input{sets}\input{cactus}\Name";
    desk.write("paper.tex", &format!(r"{preamble}\begin{{document}}{body}\end{{document}}"));
    if let Some(text) = compiled(&desk, ".") {
        assert!(text.contains("50% & more"), "{text}");
    }
}

#[test]
fn a_figure_is_a_repeatable_vector_pdf_of_a_column_s_width_with_its_data() {
    let desk = two_variants();
    desk.run("report --format pdf --out figures/ --figure cactus.work,scatter").exits(0);
    desk.run("report --out one.pdf --figure cactus.work").exits(0);
    assert!(fs::read(desk.path("one.pdf")).unwrap().starts_with(b"%PDF"));
    desk.run("report --format pdf --out again/ --figure cactus.work,scatter").exits(0);
    for name in ["s.cactus.work.pdf", "s.scatter.a.b.pdf"] {
        let [first, again] =
            ["figures", "again"].map(|f| fs::read(desk.path(f).join(name)).unwrap());
        assert!(first == again, "{name}");
    }
    assert_eq!(fs::read_dir(desk.path("figures")).unwrap().count(), 4);
    let data = desk.read("figures/s.cactus.work.csv");
    assert!(data.contains("a (2),1.0,500.0\na (2),2.0,2000.0\nb (3),1.0,100.0\n"), "{data}");
    let Some(text) = tool(&desk, "pdftotext", "one.pdf -") else { return };
    assert!(text.out.contains("Instances solved") && !text.out.contains("Cactus"), "{}", text.out);
    // 84 mm.
    tool(&desk, "pdfinfo", "one.pdf").unwrap().says("238.11 x");
    tool(&desk, "pdffonts", "one.pdf").unwrap().says("yes yes yes");
}

#[test]
fn a_file_holds_what_its_ending_says_or_is_not_written() {
    let desk = two_variants();
    for (arguments, cause) in [
        ("--out fig.png", "cannot write a .png file"),
        ("--out fig.png --format svg", "cannot write a .png file"),
        ("--out fig.pdf --format latex", "ends in .tex"),
        ("--out fig.pdf", "--figure s.cactus"),
        ("--format pdf", "--out"),
    ] {
        desk.run(&format!("report {arguments}")).exits(2).says(cause);
    }
    assert!(!desk.path("fig.pdf").exists() && !desk.path("fig.png").exists());
    desk.run("compare a b --out fig.svg").exits(0);
    assert!(desk.read("fig.svg").starts_with("<svg"));
    desk.run("report --table pairs --out swap.tex").exits(0);
    assert!(desk.read("swap.tex").contains(r"\label{tab:swap}"));
}

#[test]
fn a_paper_publishes_the_history_with_each_commit_s_data() {
    let desk = Desk::new();
    for second in 1..=3 {
        let draft = Draft::new("s", second).variant("a", [solved(80_000 >> second)]);
        draft.header(json!({"commit": second.to_string().repeat(40)})).save(&desk);
    }
    let paper =
        "names: {a: Ours}\nfigures: [{name: h, figure: history.nodes, formats: [svg, csv]}]";
    desk.write("p.yaml", paper).run("report p.yaml").exits(0);
    let (svg, data) = (desk.read("generated/h.svg"), desk.read("generated/h.csv"));
    assert!(svg.contains("1111111") && svg.contains("Ours") && svg.contains("nodes"), "{svg}");
    assert_eq!(data.lines().count(), 4, "{data}");
}
