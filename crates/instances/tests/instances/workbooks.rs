//! Cut lists in `.xlsx` files.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{assert_refused, lists, read, with_capacity};

/// A sheet from rows such as `Rail|700|4`. A cell is a number if it parses as one.
pub fn sheet(rows: &[&str], more: &str) -> String {
    let cell = |line: usize, (column, text): (char, &str)| match text.parse::<f64>() {
        _ if text.is_empty() => String::new(),
        Ok(_) => format!(r#"<c r="{column}{line}"><v>{text}</v></c>"#),
        Err(_) if text.starts_with('=') => format!(r#"<c r="{column}{line}"><f>B2</f><v/></c>"#),
        Err(_) if text == "ZERO" => format!(r#"<c r="{column}{line}"><f>2*5</f><v>0</v></c>"#),
        Err(_) if text == "DATE" => format!(r#"<c r="{column}{line}" t="d"><v>2026-01-02</v></c>"#),
        Err(_) => format!(r#"<c r="{column}{line}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |(line, row): (usize, &&str)| {
        let cells: String = ('B'..).zip(row.split('|')).map(|pair| cell(line, pair)).collect();
        format!(r#"<row r="{line}">{cells}</row>"#)
    };
    let rows: String = (1..).zip(rows).map(row).collect();
    format!("<worksheet><sheetData>{rows}</sheetData>{more}</worksheet>")
}

pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    workbook_with(sheets, r#"<calcPr calcId="191029"/>"#)
}

fn workbook_with(sheets: &[(&str, &str)], settings: &str) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, text: &str| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    };
    let (mut list, mut links) = (String::new(), String::new());
    for (id, (name, xml)) in sheets.iter().enumerate() {
        list += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="s{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="s{id}" Type="{TYPES}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
        add(&format!("xl/worksheets/{id}.xml"), xml);
    }
    let root =
        format!(r#"<Relationship Id="w" Type="{TYPES}/officeDocument" Target="xl/workbook.xml"/>"#);
    add("_rels/.rels", &format!("<Relationships>{root}</Relationships>"));
    add(
        "xl/workbook.xml",
        &format!(r#"<workbook xmlns:r="{TYPES}"><sheets>{list}</sheets>{settings}</workbook>"#),
    );
    add("xl/_rels/workbook.xml.rels", &format!("<Relationships>{links}</Relationships>"));
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_sheet_is_read_as_its_csv_would_be() {
    let rows = [
        "Order 7",
        "",
        "Material|Part|Length|Qty",
        "Oak|Rail, \"top\"|1219.1999999999998|2",
        "|Post|850,5|1",
        "Ash|Peg|1.125|3",
        "|Total||6",
    ];
    let merged = r#"<mergeCells><mergeCell ref="B4:B5"/></mergeCells>"#;
    let bytes = workbook(&[("Notes", &sheet(&["Call Ann"], "")), ("Cuts", &sheet(&rows, merged))]);
    let reading = read("order.xlsx", bytes, &with_capacity("2400"));
    assert_eq!(lists(&reading), "Oak 2400: 1219.2×2 850.5×1; Ash 2400: 1.125×3");
    let reading = reading.unwrap();
    assert_eq!(reading.problems[0].parts[0].name, "Rail, \"top\"");
    assert!(reading.notes[0].contains("read the sheet `Cuts`, and not `Notes`"));
}

#[test]
fn of_two_sheets_with_lists_the_user_names_one() {
    let [parts, stock] = ["700", "2400"].map(|length| sheet(&["Length", length], ""));
    let bytes = workbook(&[("Stock", &stock), ("Parts", &parts)]);
    let mut options = with_capacity("2400");
    let error = read("order.xlsx", &bytes, &options).unwrap_err();
    assert!(error.cause.contains("`Stock` and `Parts` could hold the list; --sheet"), "{error}");
    options.sheet = Some("parts".into());
    assert_eq!(lists(&read("order.xlsx", &bytes, &options)), "2400: 700×1");
}

#[test]
fn a_cell_whose_length_is_lost_is_refused_at_its_row() {
    for (cell, cause) in [("DATE", "a date"), ("=B2", "no saved value")] {
        let bytes = workbook(&[("Cuts", &sheet(&["Length", "700", cell], ""))]);
        assert_refused(read("order.xlsx", bytes, &with_capacity("99999")), 3, cause);
    }
}

#[test]
fn a_workbook_of_results_is_no_instance() {
    let bytes = workbook(&[("Results", &sheet(&["Instance|Optimum", "u120|48"], ""))]);
    assert!(read("solutions.xlsx", bytes, &with_capacity("2400")).unwrap_err().foreign);
}

#[test]
fn a_workbook_may_not_unpack_to_something_huge() {
    let mut bytes = workbook(&[("Cuts", &sheet(&["Length", "700"], ""))]);
    let entry = bytes.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    // Cells far apart cost little in the file, and a comma for each column between them.
    let far =
        (1..5000).map(|row| format!(r#"<c r="A{row}"><v>1</v></c><c r="XFD{row}"><v>1</v></c>"#));
    let far = format!(
        "<worksheet><sheetData><row>{}</row></sheetData></worksheet>",
        String::from_iter(far)
    );
    for bytes in [bytes, workbook(&[("Cuts", &far)])] {
        let error = read("order.xlsx", bytes, &with_capacity("2400")).unwrap_err();
        assert!(error.cause.contains("limit of 64 MiB"), "{error}");
    }
}

#[test]
fn a_zero_stands_for_a_formula_only_if_no_spreadsheet_computed_it() {
    let by_script = r#"<calcPr calcId="124519" fullCalcOnLoad="1"/>"#;
    let read = |rows: &[&str], settings| {
        read(
            "a.xlsx",
            workbook_with(&[("Cuts", &sheet(rows, ""))], settings),
            &with_capacity("900"),
        )
    };
    let rows = ["Length|Qty", "700|1", "500|ZERO"];
    assert_refused(read(&rows, by_script), 3, "the formula in cell C3");
    assert_eq!(lists(&read(&rows, "<calcPr/>")), "900: 700×1");
    assert_refused(read(&["Length|Material", "700|ZERO"], by_script), 2, "cell C2");
    let unknown = read(&["Length|Many", "700|ZERO"], by_script).unwrap();
    assert!(unknown.problems[0].doubts(None)[0].contains("`Many` may hold the quantities"));
    let rows = ["Length|Qty|Total length", "700|1|ZERO", "Total|ZERO|ZERO"];
    assert_eq!(lists(&read(&rows, by_script)), "900: 700×1");
}

#[test]
fn a_merged_cell_holds_for_its_rows_and_a_merged_part_counts_once() {
    let read = |rows: &str, merged: &str| {
        let merged =
            String::from_iter(merged.split(' ').map(|at| format!(r#"<mergeCell ref="{at}"/>"#)));
        let xml =
            sheet(&Vec::from_iter(rows.split('/')), &format!("<mergeCells>{merged}</mergeCells>"));
        read("a.xlsx", workbook(&[("Cuts", &xml)]), &with_capacity("900"))
    };
    for (rows, merged, expected) in [
        ("Length|Dia/700|12/500|99/300|16", "C2:C3", "12 900: 700×1 500×1; 16 900: 300×1"),
        ("Profile||Length/4x2||700/||500", "B2:C3", "4x2 900: 700×1 500×1"),
        ("|Profile|Length/4x2||700/||500", "B2:C3", "4x2 900: 700×1 500×1"),
        ("Name|Length|Qty|Cut/A|700|2|45/|||90", "B2:B3 C2:C3 D2:D3", "900: 700×2"),
        ("Name|Length|Qty/A|700|2/B||3", "C2:C3", "900: 700×5"),
        ("Name|Length|Qty/A|700|2/B|500|", "D2:D3", "900: 700×2 500×2"),
        ("Length|Number||/|of members|in each|total/700|2|3|6", "B1:B2 C1:E1", "900: 700×6"),
    ] {
        assert_eq!(lists(&read(rows, merged)), expected, "{rows}");
    }
    assert_refused(read("Name|Length|Qty/A|700|2/B||", "C2:C3 D2:D3"), 3, "one part or two");
}
