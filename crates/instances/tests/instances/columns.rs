//! Which columns and rows of a cut list count, and what they mean.

use cutbench_instances::{ReadOptions, parse};
use cutbench_solver::Packing;

use crate::{assert_list, assert_refused, read, with_capacity};

const RAILS_AND_POSTS: &str = "2400: 700×4 500×2";

fn options(change: impl Fn(&mut ReadOptions)) -> ReadOptions {
    let mut options = with_capacity("2400");
    change(&mut options);
    options
}

#[track_caller]
fn assert_read(text: &str, expected: &str, note: &str) {
    assert_list(text, &with_capacity("2400"), expected, note);
}

#[test]
fn headers_are_read_in_many_languages() {
    for header in [
        "Part,Length,Qty",
        "Bezeichnung,Zuschnittlänge,Stückzahl",
        "N°,Longueur,Qté",
        "DESIGNATION,LONGUEUR,QUANTITE",
        "Nombre,Longitud de corte,Cantidad",
        "Nome,Comprimento,Qtd.",
        "Nazwa,Długość,Ilość",
        "Osa,Pituus,Kpl",
        "Наименование,Длина,Кол-во",
        "名称,下料长度,数量",
        "Teil,La\u{308}nge,Anzahl",
    ] {
        assert_read(&format!("{header}\nRail,700,4\nPost,500,2\n"), RAILS_AND_POSTS, "");
    }
}

#[test]
fn a_header_that_is_not_plain_is_explained() {
    for (text, note) in [
        (
            "ID,X,COPIES,NESTING_LENGTH\n0,700,4,5\n1,500,2,5\n",
            "from `X`, the quantities from `COP",
        ),
        ("Length - raw;Qty;Edge Length 1\n700;4;1\n500;2;1\n", "`Edge Length 1` is not used"),
        ("Kantenlänge;Länge;Anzahl;Gesamtlänge\n1;700;4;2800\n1;500;2;1000\n", "from `Länge`"),
        ("Edge length,Qty\n700,4\n500,2\n", "from `Edge length`"),
        ("Rail length,Size,Qty\n700,2x4,4\n500,2x4,2\n", "`Size` is not used"),
        ("Length,Cut length,Qty\n700,700.0,4\n500,500,2\n", "from `Length`"),
        (
            "Length,Units,Colour\n700,4,red\n500,2,blue\n",
            "quantities from `Units`; `Colour` is not",
        ),
        ("Length,Qty,Unit,Use\n700,4,pcs,frame\n500,2,pcs,door\n", "`Unit` and `Use` are not used"),
    ] {
        assert_read(text, RAILS_AND_POSTS, note);
    }
}

#[test]
fn columns_that_could_both_be_meant_are_listed() {
    for (text, cause) in [
        ("Length,Length - raw,Qty\n700,710,4\n", "`Length` and `Length - raw` could hold the len"),
        ("Saw length,L,Qty\n700,690,4\n", "`Saw length` and `L` could"),
        ("Length (ft),Length (in)\n5,5\n", "`Length (ft)` and `Length (in)` could"),
        ("Length ft,in\n5,4\n", "`Length ft` and `in` could"),
        ("X,Y,Copies\n700,300,4\n", "`X` and `Y` could"),
        ("Edge length,Hosszabb,Qty\n1,700,4\n", "`Edge length` and `Hosszabb` could"),
        ("Length,Qty,Total qty\n700,4,8\n", "could hold the quantities; --quantity-column"),
        ("Span,Total length,Many\n700,2800,4\n", "among `Span`, `Total length` and `Many`"),
    ] {
        assert_refused(read("list.csv", text, &with_capacity("2400")), 1, cause);
    }
}

#[test]
fn the_user_names_columns_outright() {
    let name = |length: &str, quantity: &str| {
        options(|options| {
            options.length_column = Some(length.into());
            options.quantity_column = Some(quantity.into());
        })
    };
    let text = "Order 7\nLength,Span (net),Many\n1,700,4\n1,500,2\n";
    for options in [name("span (NET)", "many"), name("Span", "Many"), name("2", "3")] {
        assert_list(text, &options, RAILS_AND_POSTS, "`Length` is not used");
    }
    assert_list(text, &name("Span", "none"), "2400: 700×1 500×1", "`Many` are not used");
    assert_list("Rail,4,700\nPost,2,500\n", &name("3", "2"), RAILS_AND_POSTS, "from `3`");
    assert_refused(read("list.csv", text, &name("Spam", "Many")), 1, "no column `Spam` among");
    assert_refused(read("list.csv", text, &name("Span", "Few")), 2, "column `Few` among");
}

#[test]
fn totals_are_found_anywhere() {
    for rows in [
        "Rail,700,4\nSubtotal,700,4\nPost,500,2\nSub-total,500,2\nGrand Total,1200,6",
        "Total,3800,6\nRail,700,4\nPost,500,2",
        "Rail,700,4\nSumme Eiche,2800,4\nPost,500,2\nZwischensumme,9,9",
        "Rail,700,4\nИтого:,,4\nPost,500,2",
        "Rail,700,4\n小计,700,4\nPost,500,2",
        "Rail,700,4\nPost,500,2\n,1200,6",
        "Rail,700,4\nPost,500,2\n,,6",
        "Rail,700,4\nPost,500,2\n,3800,",
    ] {
        assert_read(&format!("Part,Length,Qty\n{rows}\n"), RAILS_AND_POSTS, "a row of totals");
    }
}

#[test]
fn a_part_that_only_resembles_a_total_is_cut_with_a_warning() {
    let list = |last: &str| format!("Part,Length,Qty\nRail,700,4\nPost,500,2\n{last}\n");
    assert_read(&list("Beam,1200,6"), "2400: 1200×6 700×4 500×2", "equals the sum");
    assert_read(&list("Total station arm,90,1"), "2400: 700×4 500×2 90×1", "adds up no others");
    assert_read(&list("Sum plate,300,6"), "2400: 700×4 500×2 300×6", "adds up no others");
    assert_read("Part,Length,Qty,Notes\nRail,700,4,total\nPost,500,2,sum\n", RAILS_AND_POSTS, "");
    assert_read(&list("Beam,1200,1"), "2400: 1200×1 700×4 500×2", "");
}

#[test]
fn rows_that_are_turned_off_are_left_out() {
    for (name, on, off) in [
        ("Enabled", "true", "FALSE"),
        ("Aktiv", "ja", "nein"),
        ("Include", "x", ""),
        ("Active", "", "0"),
        ("Skip", "", "yes"),
    ] {
        let text = format!("Length,Qty,{name}\n700,4,{on}\n9000,2,{off}\n500,2,{on}\n");
        assert_read(&text, RAILS_AND_POSTS, "list.csv:3: passed over a row that is turned off");
    }
    let text = "Length,Enabled\n700,yes\n500,later\n";
    assert_refused(read("list.csv", text, &with_capacity("2400")), 3, "neither yes nor no");
}

#[test]
fn each_material_is_a_problem_of_its_own() {
    let text = "Length,Qty,Material\n700,4,Oak\n500,2,Steel\n300,1, oak\n";
    assert_read(text, "Oak 2400: 700×4 300×1; Steel 2400: 500×2", "");
    let problems = read("order.csv", text, &with_capacity("2400")).unwrap().problems;
    assert_eq!((&*problems[1].name, &*problems[1].params["material"]), ("order/Steel", "Steel"));
    assert_list(text, &options(|o| o.material = Some("STEEL".into())), "Steel 2400: 500×2", "");
    let joined = options(|o| o.material_columns = vec!["none".into()]);
    assert_list(text, &joined, "2400: 700×4 500×2 300×1", "`Material` is not used");
    let unknown = options(|o| o.material = Some("Ash".into()));
    assert_refused(read("list.csv", text, &unknown), 1, "only `Oak` and `Steel`");
    let text = "Length,Material\n７００,Chêne\n700,CHE\u{302}NE.\n500,Chene\n";
    assert_read(text, "Chêne 2400: 700×2; Chene 2400: 500×1", "one item");
    let text = "Länge;Werkstoff;Profil\n700;S235;L40\n500;S235;U80\n300;;\n";
    assert_read(text, "S235 L40 2400: 700×1; S235 U80 2400: 500×1; 2400: 300×1", "no material");
}

#[test]
fn several_stock_lengths_are_refused() {
    for (text, line) in [
        ("Length,Qty,Stock length\n700,4,2400\n500,2,3000\n", 3),
        ("Stock lengths,2400,3000\nLength,Qty\n700,4\n", 1),
        ("Stock length,Qty\n2400,5\n3000,2\n\nLength,Qty\n700,4\n", 3),
        ("Length,Qty,Stock\n700,4,2400\n500,2,3000\n", 3),
        ("Length,Qty\n700,4\n\nStock\nLength,Qty\n2400,3\n", 4),
        ("Type,Length,Qty\nPart,700,4\nStock,2000,5\n", 3),
    ] {
        assert_refused(read("list.csv", text, &with_capacity("2400")), line, "several stock len");
    }
    assert_read("Length,Qty,Bar length\n700,4,2400\n500,2,2400\n", RAILS_AND_POSTS, "");
    assert_read("Stock,3000\nLength,Qty\n700,4\n500,2\n", RAILS_AND_POSTS, "has stock of 3000");
}

#[test]
fn parts_of_one_length_keep_their_names_in_the_plan() {
    let text = "Part,Length,Qty\nLeg,800,7\nRail,800,5\n";
    let problem = &parse("list.csv".as_ref(), text, &with_capacity("2400")).unwrap().problems[0];
    let mut packing = Packing::default();
    packing.push(4, [(800, 3)]);
    let plan: Vec<(u64, Vec<_>)> = (problem.cutting_plan(&packing).iter())
        .map(|bars| (bars.count, bars.pieces.iter().map(|p| (p.name, p.copies)).collect()))
        .collect();
    let (legs, rails) = (vec![("Leg", 3)], vec![("Rail", 3)]);
    assert_eq!(plan, [(2, legs), (1, vec![("Leg", 1), ("Rail", 2)]), (1, rails)]);
}

#[test]
fn a_column_with_no_name_is_honoured_or_told_of() {
    let in_mm = with_capacity("2400mm");
    assert_list("Part,Length,,Qty\nA,0.7,m,4\nB,500,mm,2\n", &in_mm, "2400: 700×4 500×2 mm", "");
    assert_read("Length,Qty,\n700,4,Oak\n500,2,Steel\n", RAILS_AND_POSTS, "column 3 is not used");
    assert_read("Length,\n700,4\n500,2\n", "2400: 700×1 500×1", "each row is one item");
    assert_read(",Length,Qty,\n0,700,4,\n1,500,2,\n", RAILS_AND_POSTS, "");
    let feet = parse("a.csv".as_ref(), "Length (ft),,Qty\n5,6,2\n", &with_capacity("10ft"));
    assert_refused(feet, 2, "may hold inches");
}

#[test]
fn a_part_is_not_dropped_for_a_word_that_a_summary_could_have() {
    for text in [
        "Pièce;Longueur;Quantité\nGrande traverse;700;4\nMoyenne traverse;500;2\n",
        "Part,Length,Qty\nRail,700,4\nAverage,500,2\n",
    ] {
        assert_read(text, RAILS_AND_POSTS, "");
    }
    for (last, note) in [("Average,600,3,", "a row of means"), (",,,3800", "a row of totals")] {
        let text = format!("Part,Length,Qty,Total\nA,700,4,2800\nB,500,2,1000\n{last}\n");
        assert_read(&text, RAILS_AND_POSTS, note);
    }
    let customers = "Part,Length,Qty,Customer\nA,700,4,Shell\nB,500,2,Total\n";
    assert_read(customers, RAILS_AND_POSTS, "is cut as parts");
}

#[test]
fn a_row_that_may_be_no_part_is_told_of_or_refused() {
    assert_read("Teil;Länge\nA;600\nB;300\nAlles;900\n", "2400: 900×1 600×1 300×1", "the sum");
    assert_read("Part,Length,Qty\nA,700,4\nWaste,500,2\n", RAILS_AND_POSTS, "`Waste` is cut");
    assert_read("Part,Length,Qty,Note\nA,1,200,2\nB,800,3,x\n", "2400: 800×3 1×200", "is tiny");
    let stock = "Part,Length,Qty\nLeg,700,2\nStock,2400,5\n";
    assert_refused(
        parse("a.csv".as_ref(), stock, &with_capacity("2400")),
        3,
        "describes the stock",
    );
}

#[test]
fn a_unit_that_cannot_be_meant_is_not_lent_to_bare_numbers() {
    let read = |text, options: &ReadOptions| parse("a.csv".as_ref(), text, options);
    assert_refused(read("Length,Qty\n1200,4\n", &with_capacity("6m")), 2, "`length (mm)`");
    let mut options = with_capacity("6");
    options.kerf = Some("3mm".parse().unwrap());
    assert_refused(read("Length,Qty\n1.2,4\n", &options), 2, "--capacity 6m");
    assert_list("Length (ft-in),Qty\n5,2\n", &with_capacity("10ft"), "10: 5×2 ft", "taken in ft");
}
