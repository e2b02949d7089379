//! Lists of many trades and languages: what is not understood must not become a confident plan.

use cutbench_instances::{InputError, Problem, ReadOptions, Reading, parse};
use cutbench_solver::Packing;

use crate::{assert_refused, lists, with_capacity};

/// Rows are parted by ` / `.
fn read_with(text: &str, options: &ReadOptions) -> Result<Reading, InputError> {
    parse("list.csv".as_ref(), &text.replace(" / ", "\n"), options)
}

fn read(text: &str) -> Result<Reading, InputError> {
    read_with(text, &with_capacity("12000mm"))
}

/// Each material with its number of pieces.
#[track_caller]
fn pieces(reading: &Result<Reading, InputError>) -> String {
    let describe =
        |it: &Problem| format!("{}={}", it.material.as_deref().unwrap_or(""), it.instance.items());
    Vec::from_iter(reading.as_ref().unwrap().problems.iter().map(describe)).join(" ")
}

/// The doubts about a plan that puts every piece of a material on one bar.
#[track_caller]
fn doubts(reading: &Result<Reading, InputError>) -> String {
    let of_problem = |problem: &Problem| {
        let mut packing = Packing::default();
        packing.push(1, problem.instance.types().iter().map(|kind| (kind.length, kind.demand)));
        problem.doubts(Some(&packing))
    };
    Vec::from_iter(reading.as_ref().unwrap().problems.iter().flat_map(of_problem)).join("\n")
}

#[test]
fn schedules_of_reinforcement_are_read() {
    for text in [
        "Member,Type & size,No. of mbrs,No. in each,Total no.,Length (mm) / B1,16,3,4,12,5200 / B1,10,3,20,60,1400",
        "Mark,Bar size,No. of bars in each,No. of mbrs,Length of each bar,Mass (kg) / 01,16,4,3,5200,98 / 02,10,20,3,1400,52",
        "S.No,Dia (mm),Spacing (mm),Nos,Length of One Bar (m) / 1,16,150,12,5.2 / 2,10,150,60,1.4",
        "Mark,Diameter,No. of Bars,Cutting Length (m),Shape Code / 01,16,12,5.2,00 / 02,10,60,1.4,51",
        "Pos;Anz.;Ø;Einzellänge (m);Gesamtlänge (m) / 1;12;16;5,20;62,40 / 2;60;10;1,40;84,00",
        "Diamètre;Nb d'éléments;Nb par élément;Longueur (m) / 16;3;4;5,2 / 10;3;20;1,4",
        "Marca;Ø (mm);Nº barras;Longitud (cm) / 1;16;12;520 / 2;10;60;140",
        "Марка;Диаметр;Длина;К-во / a;16;5200;12 / b;10;1400;60",
        "级别直径,下料长度(mm),单件根数,构件数量,总根数 / 16,5200,4,3,12 / 10,1400,20,3,60",
        "Member,Dia,No. of mbrs,No. in each,Length / a,16,3,4,5200 / b,10,3,20,1400 / Total,,6,24,",
        "Dia,Qty,Sets,Total qty,Length / 16,4,3,12,5200 / 10,20,3,60,1400",
        "Marka;Średnica;Długość;Ilość / 1;2;3;4 / A;16;5200;12 / B;10;1400;60",
    ] {
        assert_eq!(pieces(&read(text)), "16=12 10=60", "{text}");
    }
}

#[test]
fn a_total_length_shows_which_column_is_the_quantity() {
    for text in [
        "Díl;Délka;Kolik;Celkem (m) / Stojka;2100;4;8,4 / Příčka;850;6;5,1",
        "Length,Foo,Baz,Total length / 2100,3,4,8400 / 850,7,6,5100",
        "Length (m),Foo,Baz,Total length (m) / 2.1,2,2,8.4 / 0.85,2,3,5.1",
        "Length,Số thanh,Tổng chiều dài / 2100,4,8.4 / 850,6,5.1",
        "Length,Qty,Sets,Total length / 2100,2,2,8400 / 850,3,2,5100",
        "Długość;Liczba w 1 elem.;Liczba ogólna;Długość ogólna [m] / 2100;2;4;8,4 / 850;3;6;5,1",
    ] {
        assert_eq!(pieces(&read(text)), "=10", "{text}");
    }
}

#[test]
fn a_reading_that_the_totals_contradict_is_refused() {
    let head = "Part,Length (mm),Qty,Total length (m) / Rail,1200,4,4.8";
    for (rest, line, cause) in [
        ("Post,900,2,10.8 / Leg,500,2,1", 3, "is `10.8`, which is not 2 × `900`"),
        ("Post,900,2,1.8 / Total,,16,", 4, "is 16 pieces, but the rows make 6"),
        ("Post,900,2,1.8 / Total pieces,,16,", 4, "is 16 pieces"),
        ("Post,900,2,1.8 / Total,,,15.6", 4, "not the length of the 6 pieces"),
    ] {
        assert_refused(read(&format!("{head} / {rest}")), line, cause);
    }
    assert_refused(read("Length,Total length / 1200,4800 / 900,1800"), 2, "is not 1 × `1200`");
    assert_refused(read(&format!("Total pieces:,16 / {head}")), 1, "is 16 pieces");
    let text = "Name,Length,Many / a,1200,4 / b,900,2 / Total,6600,6";
    assert_refused(read(text), 4, "--quantity-column Many makes 6 pieces");
    let text = "Отрезок;Общая длина;Кол-во / 1200;4800;4 / 900;1800;2";
    assert_refused(read(text), 1, "--length-column");
    let mut options = with_capacity("12000mm");
    options.quantity_column = Some("none".into());
    assert!(doubts(&read_with(head, &options)).contains("contradicts"));
}

#[test]
fn totals_that_mean_something_else_refuse_nothing() {
    for rows in [
        "a,1200,20,25.2 / b,900,2,1.89",
        "a,1200,20,24 / b,900,2,25.8",
        "a,1200,20,25.8 / b,900,2,",
        "a,1200,20,24 / b,900,2,2 / Total,,2,",
        "a,1200,20,24 / Total,,20,24 / b,900,2,1.8 / Total,,2,1.8 / Total,,22,25.8",
    ] {
        let reading = read(&format!("Part,Length (mm),Qty,Total length (m) / {rows}"));
        assert_eq!((&*pieces(&reading), &*doubts(&reading)), ("=22", ""), "{rows}");
    }
}

#[test]
fn a_column_that_could_be_the_quantity_is_offered_with_a_flag_that_works() {
    for (text, flag, count) in [
        ("Mark,No.,Length / 01,12,5200 / 02,60,1400", "No.", 72),
        ("Mark,Length,Panes,Coupe G / G1,1200,4,45 / G2,800,3,90", "Panes", 7),
        ("Length,Aa,Bb,Cc / 1200,3,4,12 / 800,3,20,60", "Cc", 72),
        ("Length, / 1200,3 / 800,5", "2", 8),
        ("Number,Length,Wie viele / 17,1200,3 / 12,800,5", "Wie viele", 8),
        (
            "No. of members,No. of bars,Length / 3,4,5200 / 3,20,1400",
            "No. of members*No. of bars",
            72,
        ),
    ] {
        let doubt = doubts(&read(text)).replace('\'', "");
        assert!(
            doubt.ends_with(&format!("--quantity-column {flag} makes {count} pieces")),
            "{text}: {doubt}"
        );
        assert_eq!(doubt.matches("--").count(), 1, "{doubt}");
        let mut options = with_capacity("12000mm");
        options.quantity_column = Some(flag.into());
        let reading = read_with(text, &options);
        assert_eq!((pieces(&reading), doubts(&reading)), (format!("={count}"), String::new()));
    }
}

#[test]
fn rows_that_seem_to_need_different_stock_are_told_of() {
    for (name, first, second) in [
        ("DESCRIPTION", "SHS 50x50x4", "L 40x40x4"),
        ("Bezeichnung", "Träger IPE 200", "Stütze HEA200"),
        ("Наименование", "Ø12 А500С", "Ø8 А240"),
        ("Description", "Flat bar 50 x 6", "Round bar 20 dia"),
        ("Description", "22mm copper pipe", "15mm copper pipe"),
        ("Description", "T12 main bar", "T16 main bar"),
        ("Марка кабеля", "ВВГ", "КГ"),
        ("Diametru", "12", "8"),
        ("Thickness", "6", "10"),
        ("Materialstärke", "18", "22"),
        ("型材代号", "GR5501", "GR5502"),
        ("Nominal", "2x4", "2x10"),
        ("Cable type", "NYM", "NYY"),
        ("Tubería", "PPR 20", "PPR 25"),
        ("Ausführung", "weiß", "RAL 7016"),
        ("Đường kính (mm)", "16", "10"),
        ("NB", "50", "80"),
    ] {
        let text = format!("Length;Qty;{name} / 1180;2;{first} / 860;2;{second}");
        let doubt = doubts(&read(&text));
        assert!(doubt.contains(&format!("`{name}` (`{first}` and `{second}`)")), "{text}: {doubt}");
        let mut options = with_capacity("12000mm");
        let flag = doubt.split_once("--material-column ").unwrap().1;
        options.material_columns = vec![flag.trim_matches('\'').into()];
        assert_eq!(pieces(&read_with(&text, &options)), format!("{first}=2 {second}=2"));
    }
    let text = "Length,Material,Colour / 700,Oak,red / 500,Oak,blue";
    assert!(doubts(&read(text)).ends_with("--material-column Material --material-column Colour"));
}

#[test]
fn a_plan_whose_bars_mix_nothing_is_not_doubted() {
    let reading = read("Length,Qty,Colour / 6000,2,red / 4000,3,blue").unwrap();
    let mut packing = Packing::default();
    packing.push(1, [(6000, 2)]);
    packing.push(1, [(4000, 3)]);
    assert_eq!(reading.problems[0].warnings(Some(&packing)), reading.notes);
}

#[test]
fn labels_remarks_and_dimensions_raise_no_doubt() {
    for text in [
        "Item,Part number,Length,Qty,Comments / 10,40X40-A,1180,4,drill 2x8 / 20,30X30-B,860,2,slot 12x40",
        "Nazwa;Długość;Ilość / Okno 1200x1400 góra;1200;2 / Okno 600x900 bok;880;2",
        "Name,Length,Qty / Rail L 40x20x1200,1200,2 / Post 20x40x900,900,2 / Cap,50,1",
        "Member,Dia,Length,Qty / Beam 300x450,12,1200,2 / Column 230x230,12,900,2",
        "#,Cable ID,Floor,Room,Length,Patch port / 1,C-1,2,204,48,12 / 2,C-2,2,207,72,13 / 3,C-3,3,311,35,14",
        "Lfd,Length,Angle,Weight,Stückgewicht,A,Drawing No / 1,1200,30,12,3,250,4410 / 2,900,60,7,2,120,4412",
        "N.;Lunghezza;Q.tà;Angolo sx;Commessa / 1;2100;2;45;2417 / 2;900;3;90;2418",
        "Mark,Length,Qty,Size / T12,1400,2,1400 / T16,900,1,900",
        "Name,Length,Qty / Pipe 1,1400,2 / Pipe 2,900,1",
        "Length,Qty,Section,Thickness / 1200,2,Kitchen,18 / 900,2,Hall,18.0",
    ] {
        assert_eq!(doubts(&read(text)), "", "{text}");
    }
}

#[test]
fn rows_with_no_material_never_share_a_bar_across_groups() {
    for (rows, expected) in [
        ("Oak,900,2 / ,900,3 / Ash,900,1 / ,900,2", "Oak=5 Ash=3"),
        ("Oak,900,2 / 〃,900,3 / Ash,900,1 / do.,900,2", "Oak=5 Ash=3"),
        (
            "Oak,9,2 / -,9,3 / Ash,9,1 / -,9,2",
            "Oak=2 no material below Oak=3 Ash=1 no material below Ash=2",
        ),
        ("Oak,900,2 / Ash,900,1 / ,900,2", "Oak=2 Ash=1 =2"),
        (
            "Oak,900,1 / Oak,900,1 / ,900,3 / Ash,900,1 / ,900,2",
            "Oak=2 no material below Oak=3 Ash=1 no material below Ash=2",
        ),
        ("Oak,900,2 / ,900,3 / ,Total,5 / Wood,Length,Qty / Ash,900,1 / ,900,2", "Oak=5 Ash=3"),
        ("Oak,900,2 / ,900,3 / Wood,Length,Qty / ,900,2", "Oak=5 no material below line 4=2"),
    ] {
        assert_eq!(pieces(&read(&format!("Wood,Length,Qty / {rows}"))), expected, "{rows}");
    }
    let text = "Wood,Length,Use / Oak,900,yes / ,900,yes / Ash,900,no / ,900,yes";
    assert_eq!(pieces(&read(text)), "Oak=2 Ash=1");
    let text = "Grade,Profile,Length / S235,L40,900 / ,,900 / ,U80,900 / S355,L40,900 / ,U80,900";
    assert_eq!(pieces(&read(text)), "S235 L40=2 S235 U80=1 S355 L40=1 S355 U80=1");
    assert_refused(read("Length,Qty / 900,1 / Length,Qty / 800,1"), 3, "a column `material`");
}

#[test]
fn a_list_may_give_its_own_capacity() {
    let read = |text| read_with(text, &ReadOptions::default());
    assert_eq!(lists(&read("Length,Demand,StockLength / 35,4,90 / 55,2,90")), "90: 55×2 35×4");
    assert_eq!(lists(&read("Stock length,90 / Length,Qty / 35,4")), "90: 35×4");
    assert_refused(read("Length,Stock length / 35,90 / 55,80"), 3, "several stock lengths");
    assert_refused(read("Length,Stock length / 35,"), 1, "--capacity");
}
