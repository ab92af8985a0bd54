//! Tables as people save them.

use littoral_messages::{Notes, Result};
use littoral_tables::{Columns, RawTable, Sheet, cells};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn counts(bytes: &[u8]) -> Result<Vec<(String, Option<f64>)>> {
    let notes = &mut Notes::default();
    let table = RawTable::parse("t.csv", bytes, notes)?;
    let table = table.into_table(&["site", "count"], &Columns::default(), notes)?;
    let site = table.column("site")?;
    let count = table.column("count")?;
    table.rows().map(|row| Ok((row.text(site)?.to_owned(), row.optional_amount(count)?))).collect()
}

fn refusal(text: &str) -> String {
    counts(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn ordinary_variants_read_the_same() {
    let expected = [("Île".to_owned(), Some(1.5)), ("B".to_owned(), None)];
    for bytes in [
        "site,count\nÎle,1.5\nB,NA\n".as_bytes(),
        "\u{feff}Site , COUNT\r\nÎle, 1.5\r\n,\r\nB,\r\n".as_bytes(),
        b"site;count\r\xCEle;1,5\rB;***",
        "Survey of 2019\n\nsite\tcount\nÎle\t1.5\nB\tN/A\n".as_bytes(),
    ] {
        assert_eq!(counts(bytes).unwrap(), expected);
    }
}

#[test]
fn errors_name_the_line_whatever_ends_it() {
    for end in ["\n", "\r\n", "\r"] {
        let message = refusal(&["site,count", "A,1", "", "B,-3"].join(end));
        assert!(
            message.starts_with("t.csv, row 4: `count` is `-3`, which is negative"),
            "{message}"
        );
    }
}

#[test]
fn nothing_unclear_is_guessed() {
    assert!(refusal("site,count\nA,\"1,234\"\n").contains("thousands separator"));
    assert!(refusal("site;count\nA;1.234\n").contains("thousands separator"));
    assert!(refusal("site,count\nA,1,234\n").contains("3 cells where the header has 2"));
    assert!(refusal("site,count\nA,1\nB").contains("truncated"));
    assert!(refusal("site,count,count\nA,1,2\n").contains("two `count` columns"));
    assert!(refusal("site,count,remark\nA,1,\"fog\nB,2,\nC,3,\n").contains("never closed"));
    assert!(refusal("site,count\nA,inf\n").contains("not a number"));
    assert!(refusal("site,seals\nA,1\n").contains("no `count` column"));
}

#[test]
fn an_error_about_a_row_knows_its_file_and_number() {
    for (text, key) in [
        ("site,count\nA,-1\n", "cell_fault"),
        ("site,count\n,1\n", "cell_empty"),
        ("site,count\nA\n", "row_too_short"),
        ("site,count\nA,1,2\n", "row_too_long"),
        ("site,count\n,(thousands)\nA,1\n", "contrary_unit"),
        ("site,count\nA,\"1\nB,2\n", "open_quotation"),
    ] {
        let error = counts(text.as_bytes()).unwrap_err();
        assert_eq!(error.cause().key(), Some(key));
        assert_eq!(error.row(), Some(("t.csv", 2)), "{key}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_reads_back(name in "[=+@a-zé\",;<-][a-z\",; ]{0,8}[a-z]", count in 0.0..1e9f64) {
        let sheet = Sheet::new(&[("site", 0), ("count", 0)]).with_rows([cells![&name, count]]);
        let read = counts(sheet.to_csv().as_bytes()).unwrap();
        let (read_name, read_count) = &read[0];
        prop_assert_eq!(read_name, &name);
        // CSV keeps ten significant digits.
        prop_assert!((read_count.unwrap() - count).abs() <= 1e-9 * count);
        let json: serde_json::Value = serde_json::from_str(&sheet.to_json()).unwrap();
        prop_assert_eq!(json[0]["site"].as_str(), Some(name.as_str()));
    }

    #[test]
    fn any_date_is_read_or_refused_by_name(text in "[0-9T:/. +éZ-]{1,24}") {
        if let Err(error) = littoral_tables::Moment::parse(&text, None) {
            prop_assert!(error.to_string().contains(&text));
        }
    }
}
