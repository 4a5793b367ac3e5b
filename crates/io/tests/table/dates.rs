//! Spellings of dates, their order, and ranges of them.

use chrono::NaiveDate;

use crate::common::*;

/// A table with these labels, whose one asset holds -0.01, -0.02, ….
fn dated(labels: &[&str]) -> String {
    let rows = labels.iter().zip(1..).map(|(label, row)| format!("\"{label}\",-0.0{row}\n"));
    format!("date,A\n{}", rows.collect::<String>())
}

#[test]
fn the_usual_spellings_become_iso() {
    let days = [
        "2020/1/31",
        "31.01.2020",
        "20200131",
        "31-Jan-20",
        "January 31st, 2020",
        "Fri 31 Jan 2020",
        "31. Januar 2020",
        "31JAN2020",
        "２０２０/１/３１",
        "2020年1月31日",
        "2020-01-31 00:00:00-05:00",
        "2020-01-31T16:00:00.5Z",
        "1/31/2020 4:00 PM",
        "2020-01-25/2020-01-31",
        "31 sty 2020",
        "31 января 2020",
        "43861",
        "43861.5",
        "1580428800",
        "1580428800000",
    ];
    for day in days {
        assert_eq!(labels(&read(dated(&[day]), "")), ["2020-01-31"], "{day}");
    }
    for month in [
        "202003",
        "2020-3",
        "03/2020",
        "Mar-20",
        "March 2020",
        "2020M03",
        "2020Q1",
        "Q1 2020",
        "mars 2020",
        "marts 2020",
    ] {
        assert_eq!(labels(&read(dated(&[month]), "")), ["2020-03"], "{month}");
    }
}

#[test]
fn the_fixture_reads_with_its_dates_respelled_and_reversed() {
    let clean = read(&*INDUSTRIES, "");
    let (header, body) = INDUSTRIES.split_once('\n').unwrap();
    for pattern in ["%d/%m/%Y", "%m/%d/%y", "%d.%m.%y", "%Y%m%d", "%d-%b-%y", "%B %-d %Y"] {
        let respell = |line: &str| {
            let day = NaiveDate::parse_from_str(&format!("{}-28", &line[..7]), "%Y-%m-%d").unwrap();
            format!("{}{}\n", day.format(pattern), &line[7..])
        };
        let table =
            read(format!("{header}\n{}", body.lines().rev().map(respell).collect::<String>()), "");
        assert_holds(&table, &clean.names, &clean.values);
        assert_mentions(table.summary, &["1949-01-28 to 2017-03-28", "sorted"]);
    }
}

#[test]
fn day_and_month_are_settled_over_the_whole_column() {
    assert_eq!(labels(&read(dated(&["01/02/2020", "13/02/2020"]), ""))[0], "2020-02-01");
    assert_eq!(labels(&read(dated(&["01/02/2020", "01/13/2020"]), ""))[0], "2020-01-02");
    let only_one_in_order = dated(&["11/01/2020", "12/01/2020", "01/02/2020"]);
    assert_eq!(labels(&read(only_one_in_order, ""))[2], "2020-02-01");
    assert_refused(dated(&["13/01/2020", "01/14/2020"]), "", &["row 3", "01/14/2020", "order"]);
}

#[test]
fn their_order_is_asked_for_only_where_it_changes_the_answer() {
    let harmless = dated(&["01/02/2020", "01/03/2020", "01/04/2020"]);
    let table = read(&harmless, "--from 2020");
    assert_eq!((labels(&table)[0], &table.summary.first_date), ("01/02/2020", &None));
    assert_refused(&harmless, "--from 2020-03", &["2020-02-01", "2020-01-02", "--date-order"]);
    assert_eq!(
        labels(&read(&harmless, "--from 2020-03 --date-order dmy")),
        ["2020-03-01", "2020-04-01"]
    );
    assert_refused(dated(&["01/02/2020", "02/01/2020"]), "", &["--date-order"]);
}

#[test]
fn times_order_the_rows_of_one_day() {
    let clocks_go_back = dated(&["2020-11-01 01:15:00-05:00", "2020-11-01 01:45:00-04:00"]);
    assert_eq!(
        labels(&read(clocks_go_back, "")),
        ["2020-11-01T01:45:00-04:00", "2020-11-01T01:15:00-05:00"]
    );
    let apart = read("Date,Time,A\n2020-01-31,1:00 PM,-0.1\n2020-01-31,9:30 AM,0.2\n", "");
    assert_eq!(labels(&apart), ["2020-01-31T09:30:00", "2020-01-31T13:00:00"]);
    assert_holds(&apart, &["A"], &[0.2, -0.1]);
}

#[test]
fn a_repeated_date_is_reported() {
    let text = dated(&["2020-01-31", "2020-02-29", "2020-01-31"]);
    assert_refused(&text, "", &["row 4", "row 2", "2020-01-31", "--allow-repeated-dates"]);
    assert_holds(&read(&text, "--allow-repeated-dates"), &["A"], &[-0.01, -0.03, -0.02]);
}

#[test]
fn labels_that_only_resemble_dates_stay_as_they_are() {
    for written in [["Set 2", "Set 1"], ["7", "3"], ["boom", "bust"]] {
        assert_eq!(labels(&read(dated(&written), "")), written);
    }
    assert_eq!(labels(&read("id,A\n20002,-0.1\n20001,0.1\n", "")), ["20002", "20001"]);
}

#[test]
fn a_range_includes_both_ends_and_whole_months() {
    let text = dated(&["2019-12-31", "2020-01-01", "2020-01-31", "2020-02-01"]);
    assert_holds(&read(&text, "--from 2020-01 --to 2020-01"), &["A"], &[-0.02, -0.03]);
    assert_holds(&read(&text, "--from 2020-01-31 --to 2020"), &["A"], &[-0.03, -0.04]);
    assert_refused(&text, "--from 2021", &["--from", "2019-12-31 to 2020-02-01"]);
    assert_refused(&text, "--from 2020 --to 2019", &["--from 2020 is after --to 2019"]);
    assert_refused("A\n-0.1\n", "--to 2020", &["no column of dates"]);
    assert!(ReadOptions::default().set("from", "01/02/2020").is_err());
}

#[test]
fn labels_by_themselves_give_days_unless_their_order_is_in_doubt() {
    let days = |labels: [&str; 2]| table::days_of(&labels.map(String::from));
    assert_eq!(days(["13.01.1970", "2 Jan 1970"]), Some(vec![12.0, 1.0]));
    assert_eq!((days(["01/02/2020", "02/01/2020"]), days(["boom", "bust"])), (None, None));
}

#[test]
fn weeks_are_dated_by_their_last_day() {
    for weeks in [["2021-03-01/2021-03-07", "2021-02-22/2021-02-28"], ["2021-W09", "2021-W08"]] {
        assert_eq!(labels(&read(dated(&weeks), "")), ["2021-02-28", "2021-03-07"]);
        assert_holds(&read(dated(&weeks), "--from 2021-03-01"), &["A"], &[-0.01]);
    }
}
