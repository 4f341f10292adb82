//! Zip files and Excel workbooks.

use crate::support::*;

const STRINGS: &str = r#"<sst><si><t>病名</t><rPh sb="0" eb="2"><t>ビョウメイ</t></rPh></si>
  <si><r><t>急性</t></r><r><rPr><b/></rPr><t xml:space="preserve">胃炎 </t></r></si><si><t/></si></sst>"#;
/// Style 1 pads with zeros, 2 strikes out and 3 is a date.
const STYLES: &str = r#"<styleSheet><numFmts><numFmt numFmtId="176" formatCode="00000"/></numFmts>
  <fonts><font/><font><strike/></font></fonts><cellStyleXfs><xf numFmtId="0"/></cellStyleXfs>
  <cellXfs><xf numFmtId="0"/><xf numFmtId="176"/><xf numFmtId="0" fontId="1"/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
const LIST: &str = r#"<row r="1"><c r="A1" t="inlineStr"><is><t>当院の病名</t></is></c></row><row r="2"/>
  <row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="str"><f>A1</f><v>code</v></c></row>
  <row r="4"><c r="B4" t="s"><v>1</v></c><c r="C4" t="s"><v>2</v></c><c r="D4" s="1"><v>42</v></c></row>
  <row><c/><c t="inlineStr"><is><t>A&amp;&#x42;</t></is></c><c/><c><v>250.09999999999999</v></c></row>
  <row r="9"><c r="B9" t="str"><v>頭痛</v></c><c r="D9" t="e"><v>#N/A</v></c></row>"#;
const NOTE: &str = r#"<row><c t="str"><v>毎月更新する</v></c></row>"#;

/// The parts of a workbook whose sheets have these states and rows.
fn parts(sheets: &[(&str, &str)]) -> Vec<(String, Vec<u8>)> {
    let relationship = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="relationships/{kind}" Target="{target}"/>"#)
    };
    let mut links = relationship("t", "sharedStrings", "sharedStrings.xml")
        + &relationship("y", "styles", "/xl/styles.xml");
    let mut listed = String::new();
    let mut parts = vec![
        ("xl/sharedStrings.xml".into(), STRINGS.into()),
        ("xl/styles.xml".into(), STYLES.into()),
    ];
    for (n, (state, rows)) in sheets.iter().enumerate() {
        let (rows, merges) = rows.split_at(rows.find("<mergeCells").unwrap_or(rows.len()));
        links += &relationship(
            &format!("r{n}"),
            "worksheet",
            &format!("worksheets/{n}.xml"),
        );
        listed += &format!(r#"<x:sheet name="表{n}" sheetId="9" state="{state}" r:id="r{n}"/>"#);
        parts.push((
            format!("xl/worksheets/{n}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData>{merges}</worksheet>"),
        ));
    }
    parts.push((
        "xl/workbook.xml".into(),
        format!("<x:workbook><x:sheets>{listed}</x:sheets></x:workbook>"),
    ));
    parts.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{links}</Relationships>"),
    ));
    parts
        .into_iter()
        .map(|(path, xml)| (path, xml.into_bytes()))
        .collect()
}

fn pack(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    zip(&parts
        .iter()
        .map(|(path, xml)| (path.as_str(), xml.as_slice()))
        .collect::<Vec<_>>())
}

pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    pack(&parts(sheets))
}

#[test]
fn a_workbook_gives_what_excel_shows() {
    let book = import(workbook(&[("visible", LIST)]));
    assert_eq!(
        book.bytes,
        import("病名,code\n急性胃炎,00042\nA&B,250.1\n頭痛,").bytes
    );
    assert_eq!(book.counts(), ("table", 3, 0, 1));
    assert_eq!(
        (
            &*book.report.sources[0].file,
            book.report.sources[0].encoding
        ),
        ("list [表0]", None)
    );
}

#[test]
fn only_the_sheets_that_are_lists_are_read() {
    let hidden = LIST.replace("頭痛", "旧病名");
    let book = import(workbook(&[
        ("visible", NOTE),
        ("visible", ""),
        ("hidden", &hidden),
        ("visible", LIST),
    ]));
    assert_eq!(
        (book.lexicon.len(), book.warnings()),
        (3, vec!["ignored-list"])
    );
    assert_eq!(
        import(workbook(&[("visible", NOTE), ("visible", "")])).counts(),
        ("list", 1, 0, 0)
    );
    assert_refused(
        workbook(&[("visible", NOTE), ("visible", NOTE)]),
        "ambiguous-source",
        "which sheets",
    );
}

#[test]
fn a_fault_in_a_workbook_names_its_sheet_and_row() {
    let extra = LIST.replace(r#"<c r="D9" t="e">"#, r#"<c r="AA9" t="str">"#);
    assert_refused(
        workbook(&[("visible", &extra)]),
        "ambiguous-source",
        "list [表0], row 9",
    );
    let no_string = LIST.replace("<v>1</v>", "<v>7</v>");
    assert_refused(
        workbook(&[("visible", &no_string)]),
        "invalid-source",
        "list [表0], row 4: the workbook is damaged",
    );
    assert_refused(
        b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1",
        "invalid-source",
        "save the list as xlsx",
    );
}

#[test]
fn a_zip_gives_its_lists_and_nothing_else() {
    let master = cp932(&disease_row("8800001", "胃炎", &[]));
    let book = workbook(&[("visible", LIST)]);
    let zipped = import(zip(&[
        ("マスター/b_20260601.TXT", &master),
        ("__MACOSX/._b_20260601.txt", b"\0\x05"),
        ("README.txt", b"About"),
        ("manual.pdf", b"%PDF"),
        ("ours.xlsx", &book),
    ]));
    assert_eq!(
        zipped.bytes,
        import_all(&[("b_20260601.txt", &master), ("ours", &book)]).bytes
    );
    assert_eq!(
        zipped.report.sources[1].file,
        "list/マスター/b_20260601.TXT"
    );
    assert_refused(
        zip(&[("word/document.xml", b"<w/>")]),
        "invalid-source",
        "holds no txt",
    );
}

#[test]
fn a_cut_damaged_or_locked_zip_is_refused() {
    let whole = zip(&[("a.txt", "急性胃炎\n".repeat(20).as_bytes())]);
    for length in 4..whole.len() {
        assert_refused(&whole[..length], "invalid-source", "damaged or cut off");
    }
    let directory = whole
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    let changed =
        |at: usize, bytes: &[u8]| [&whole[..at], bytes, &whole[at + bytes.len()..]].concat();
    assert_refused(
        changed(directory + 16, &[0; 4]),
        "invalid-source",
        "list/a.txt: the file is damaged",
    );
    assert_refused(changed(directory + 8, &[1]), "invalid-source", "password");
    assert_refused(
        changed(directory + 10, &[14]),
        "invalid-source",
        "other than deflate",
    );

    let declaring = |size: usize| changed(directory + 24, &(size as u32).to_le_bytes());
    assert_refused(
        declaring(karute_ink::MAX_UNZIPPED_BYTES + 1),
        "source-too-large",
        "256 MiB",
    );
    assert_refused(declaring(13), "invalid-source", "damaged");
}

#[test]
fn damaged_workbooks_never_panic() {
    let whole = parts(&[("visible", LIST)]);
    let packed = pack(&whole);
    assert_survives(1000, |rng| mutated(rng, &packed));
    assert_survives(600, |rng| {
        let mut parts = whole.clone();
        let at = rng.usize(..parts.len());
        parts[at].1 = mutated(rng, &parts[at].1);
        pack(&parts)
    });
}
