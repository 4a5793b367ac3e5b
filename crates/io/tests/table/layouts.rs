//! Where the table is in a text file, and what its rows and columns are.

use crate::common::*;

const FOUR: [f64; 4] = [0.01, -0.02, 0.03, 0.04];

#[test]
fn margins_and_padding_leave_the_table_as_it_is() {
    for text in [
        "A,B\n0.01,-0.02\n0.03,0.04",
        "Returns, monthly, in euros\n\nA,B\n0.01,-0.02\n\n0.03,0.04\n\nSource: a bank, 2024\n",
        ",,,\n,Title,,\n,,,\n,date,A,B\n,2020-01-31,0.01,-0.02\n,,,\n,2020-02-29,0.03,0.04\n,,,\n",
        "Rows,2\nStart,2020-01-31\nCurrency,USD\ndate,A,B\n2020-01-31,0.01,-0.02\n2020-02-29,0.03,0.04\n",
        "2024-05-01\ndate,A,B\n2020-01-31,0.01,-0.02\n2020-02-29,0.03,0.04\nExported,2024-05-01\n",
        "date,A,B\n2020-01,0.01,-0.02\n2020-02,0.03,0.04\nTotal,0.04,0.02\nSharpe,1.5,0.3\n",
        "name,A,B\nup,0.01,-0.02\ndown,0.03,0.04\nStd. dev.,0.01,0.04\n",
        ",Stocks,Bonds\ndate,A,B\n,USD,USD\n2020-01,0.01,-0.02\n2020-02,0.03,0.04\n",
        "date,A,B\n,-,-\n2020-01,0.01,-0.02\n2020-02,0.03,0.04\n",
        "Period,2020,2021\nWeight,0.6,0.4\n\ndate,A,B\n2020-01,0.01,-0.02\n2020-02,0.03,0.04\n",
        "コード,7203,6758\n日付,A,B\n2020/1/6,0.01,-0.02\n2020/1/7,0.03,0.04\n",
        "sep=;\nA ; \"B\" ;\n 0.01 ; -0.02 ;\n0.03;0.04\n",
        "# A B\n0.01 -0.02\n# a remark\n0.03\t0.04\n",
        "# A,B\n1.0e-02,-2.0e-02\n3.0e-02,4.0e-02\n",
        "\"A\" \"B\"\n\"1\" 0.01 -0.02\n\"2\" 0.03 0.04\n",
        "          A      B\n202001  0.01  -0.02\n202002  0.03   0.04\n",
        "| date | A | B |\n|---|--:|--:|\n| 2020-01 | 0.01 | -0.02 |\n| 2020-02 | 0.03 | 0.04 |\n",
        "A,B,Remarks,date\n0.01,-0.02,\"two\nlines\",2020-01-31\n0.03,0.04,,2020-02-29\n",
        "A,B,scenario\n0.01,-0.02,s1\n0.03,0.04,s2\n",
        "A,B\r\r\n0.01,-0.02\r\r\n0.03,0.04\r\r\n\x1a",
        "asset,2020-01,2020-02\nA,0.01,0.03\nB,-0.02,0.04\n",
    ] {
        assert_holds(&read(text, ""), &["A", "B"], &FOUR);
    }
    assert_holds(&read("A,0.01,0.03\nB,-0.02,0.04\n", "--assets-in-rows"), &["A", "B"], &FOUR);
}

#[test]
fn dates_and_row_numbers_are_no_asset() {
    for (heading, first, second) in [
        ("", "0", "1"),
        ("Unnamed: 0", "7", "3"),
        ("scenario", "1", "2"),
        ("id", "17", "4"),
        ("whatever", "1", "2"),
        ("whatever", "20200131", "20200229"),
        ("whatever", "43861", "43890"),
        ("Year", "2020", "2021"),
        ("time", "2020.5", "2020.75"),
        ("Year,Month", "2020,1", "2020,2"),
        (",date", "0,2020-01-31", "1,2020-02-29"),
    ] {
        let text = format!("{heading},A,B\n{first},0.01,-0.02\n{second},0.03,0.04\n");
        assert_holds(&read(text, ""), &["A", "B"], &FOUR);
    }
}

#[test]
fn whole_numbers_that_are_an_asset_stay_one() {
    for (first, second) in
        [([1, 2, 3], [-1, 0, 2]), ([0, 0, 0], [1, 1, 1]), ([20_000, 30_000, 40_000], [0, 0, 0])]
    {
        let rows: Vec<String> =
            first.iter().zip(second).map(|(a, b)| format!("{a},{b}\n")).collect();
        let values: Vec<f64> =
            first.iter().zip(second).flat_map(|(&a, b)| [a, b].map(f64::from)).collect();
        assert_holds(
            &read(format!("A1,A2\n{}", rows.concat()), "--returns"),
            &["A1", "A2"],
            &values,
        );
    }
    assert_holds(&read("date,Stock\n2020-01,5\n2020-02,5\n", "--returns"), &["Stock"], &[5.0, 5.0]);
    let weighted = read("A1,p\n0,0.5\n1,0.25\n2,0.25\n", "--returns --probabilities p");
    assert_holds(&weighted, &["A1"], &[0.0, 1.0, 2.0]);
    let wordy = "name,A,note\nup,0,ok\nflat,-0.5,ok\nodd,5,ok\ndown,7,ok\nlast,0.5,ok\n";
    assert_holds(&read(wordy, ""), &["A"], &[0.0, -0.5, 5.0, 7.0, 0.5]);
    assert_holds(&read("A1\n0\n1\n2\n", "--returns"), &["A1"], &[0.0, 1.0, 2.0]);
    assert_holds(&read("0,0.01\n0,-0.02\n", ""), &["A1", "A2"], &[0.0, 0.01, 0.0, -0.02]);
}

#[test]
fn a_rising_first_column_among_amounts_is_asked_about() {
    let rows: String = (0..10).map(|row| format!("{},-5\n", 100 + 3 * row)).collect();
    let text = format!("k,B\n{rows}");
    assert_refused(&text, "", &["--label-column 1", "--label-column none"]);
    assert_eq!(read(&text, "--label-column k").names, ["B"]);
    assert_eq!(read(&text, "--label-column none --returns").names, ["k", "B"]);
}

#[test]
fn numbers_can_be_names() {
    let body = "0.01,-0.02\n0.03,0.04\n";
    assert_holds(&read(format!("0,1\n{body}"), ""), &["0", "1"], &FOUR);
    assert_holds(&read(format!("7203,6758\n{body}"), ""), &["7203", "6758"], &FOUR);
    assert_holds(&read(format!("5,10\n{body}"), "--numeric-header"), &["5", "10"], &FOUR);
    assert_holds(&read(",0,1\n0,0.01,-0.02\n1,0.03,0.04\n", ""), &["0", "1"], &FOUR);
    assert_holds(
        &read(",7203,NA\n2020-01,0.01,-0.02\n2020-02,0.03,0.04\n", ""),
        &["7203", "NA"],
        &FOUR,
    );
    assert_holds(
        &read("date,2.5,10%\n2020-01,0.01,-0.02\n2020-02,0.03,0.04\n", ""),
        &["2.5", "10%"],
        &FOUR,
    );
}

#[test]
fn a_damaged_row_is_an_error_and_never_a_footer() {
    for damage in [
        "2020-02,0.1",
        "2020-02,0.1,0.2,0.3",
        "2020-02,0.1,oops",
        "2020-02,oops,oops",
        "2020-13,0.1,0.2",
        ",0.1,0.2",
        "oops,0.1,0.2",
        "Total,0.1,0.2",
        "page break",
        "date,A,B",
        "x,y,z",
        "2020-02,\"0.1,0.2",
    ] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = format!(
                "date,A,B\n\n2020-01,0.1,-0.2\n{damage}\n2020-03,0.1,0.2\n2020-04,0.1,0.2\n"
            );
            assert_refused(text.replace('\n', line_end), "", &["row 4"]);
        }
    }
    assert_refused("date,A,B\n2020-01-31,0.1,-0.2\n2020-0", "", &["row 3"]);
    assert_refused("A,B\n0.1,-0.2\noops,oops\n", "", &["row 3"]);
    assert_refused("A,B\n0.1,-0.2\n\noops,oops\n0.3,0.4\n", "", &["row 4"]);
    assert_refused("A,B,C\n1,oops,bad\n1,-2,4\n", "", &["row 2"]);
    assert_mentions(read("A,B\nUSD,USD\n0.1,-0.2\n", "").summary, &["row 2", "skipped"]);
    assert_refused("A,B\n0.1,-0.2,\n0.3,0.4,2020-01-31\n", "", &["row 3"]);
    assert_refused("A\n0.1\n-0.2x\n", "", &["row 3"]);
    assert_refused("A,B,note\n0.1,-0.2,\"open\n0.3,0.4,shut\"\n", "", &["row 2", "quote"]);
    assert_refused("date,A,B\n2020-01,0,1,0,2\n", "", &["row 2 has 5 cells", "header"]);
}

#[test]
fn a_file_without_a_table_says_so() {
    assert_refused("", "", &["is empty"]);
    assert_refused("date,A,B\n", "", &["no rows of numbers"]);
    assert_refused("date\n2020-01-31\n2020-02-29\n", "", &["no column of numbers"]);
    assert_refused("A,B,A\n0.1,-0.2,0.3\n", "", &["two columns", "\"A\""]);
}

#[test]
fn the_first_of_several_tables_is_read_unless_another_is_asked_for() {
    let text = "Monthly\n,A,B\n202001,0.01,-0.02\n202002,0.03,0.04\nMean,0.02,0.01\n\n\
                Annual\n,C\n2020,-0.5\n2021,0.25\n\n,D\n2020,-0.1\n\nCopyright 2021\n";
    let first = read(text, "");
    assert_holds(&first, &["A", "B"], &FOUR);
    assert_mentions(first.summary, &["table 1 of 3", "--table"]);
    let second = read(text, "--table 2");
    assert_holds(&second, &["C"], &[-0.5, 0.25]);
    assert_eq!(labels(&second), ["2020", "2021"]);
    assert_refused(text, "--table 4", &["--table 4", "3 tables"]);
}

#[test]
fn market_data_gives_its_adjusted_close_or_else_its_close() {
    let body = "2020-01-02,10,20,11,21,5,5\n2020-01-03,11,10,22,42,6,6\n";
    for header in [
        "Price,Adj Close,Adj Close,Close,Close,Volume,Volume\nTicker,X,Y,X,Y,X,Y\nDate,,,,,,",
        "Price,Close,Close,High,High,Volume,Volume\nTicker,X,Y,X,Y,X,Y\nDate,,,,,,",
        "Ticker,X,Y,X,Y,X,Y\nPrice,Close,Close,Open,Open,Low,Low\nDate,,,,,,",
        "Price,Close,,High,,Volume,\nTicker,X,Y,X,Y,X,Y\nDate,,,,,,",
        "Index,X.Adjusted,Y.Adjusted,X.Close,Y.Close,X.Volume,Y.Volume",
        "Date,Adj Close_X,Adj Close_Y,Close_X,Close_Y,Open_X,Open_Y",
    ] {
        assert_holds(&read(format!("{header}\n{body}"), "--prices"), &["X", "Y"], &[0.1, -0.5]);
    }
    let coded = format!(
        "Price,Close,Close,Low,Low,Open,Open\nTicker,7203,6758,7203,6758,7203,6758\nDate,,,,,,\n{body}"
    );
    assert_holds(&read(coded, "--prices"), &["7203", "6758"], &[0.1, -0.5]);
    let one = format!("Date,Open,High,Close,Adj Close,Low,Volume\n{body}");
    assert_holds(&read(&one, "--prices"), &["Adj Close"], &[1.0]);
    assert_holds(&read(&one, "--prices --value-column open"), &["Open"], &[0.1]);
    assert_eq!(read(format!("Date,OPEN,LOW,A,B,C,D\n{body}"), "--prices").names.len(), 6);
}

#[test]
fn one_row_per_date_and_symbol_is_spread_out() {
    let by_symbol =
        "who,when,what\nA,2020-02,0.03\nA,2020-01,0.01\nB,2020-01,-0.02\nb,2020-02,0.04\n";
    assert_holds(&read(by_symbol, ""), &["A", "B"], &FOUR);
    let coded = "permno,date,prc,ret\n10,20200131,5,0.01\n11,20200131,6,-0.02\n10,20200229,5,0.03\n11,20200229,7,0.04\n";
    assert_holds(&read(coded, ""), &["10", "11"], &FOUR);
    assert_holds(&read(coded, "--prices"), &["10", "11"], &[0.0, 1.0 / 6.0]);
    let simulated = "scenario,asset,u,v\n1,A,9,0.01\n1,B,9,-0.02\n2,A,9,0.03\n2,B,9,0.04\n";
    assert_refused(simulated, "", &["--value-column", "\"u\", \"v\""]);
    assert_holds(&read(simulated, "--value-column v"), &["A", "B"], &FOUR);
    assert_refused(format!("{by_symbol}A,2020-01,0.5\n"), "", &["row 6", "2020-01", "\"A\""]);
}

#[test]
fn a_file_of_many_pieces_keeps_its_order_and_row_numbers() {
    let rows = 90_000;
    let spell = |row: usize| match row % 25_000 {
        24_999 => format!("\"s\n{row}\",\"{row}\",-0.5\r\n"),
        _ => format!("s{row},{row},-0.5\r\n"),
    };
    let text = format!("name,A,B\r\n{}", (0..rows).map(|row| spell(row + 2)).collect::<String>());
    let table = read(format!("{text}\nC,D,E,F\n{}", "1,2,3,4\n".repeat(rows)), "--returns");
    let values: Vec<f64> = (0..rows).flat_map(|row| [row as f64 + 2.0, -0.5]).collect();
    assert_holds(&table, &["A", "B"], &values);
    assert_eq!((labels(&table)[rows - 1], table.summary.tables), ("s90001", 2));
    assert_refused(format!("{text}s0,1.5,oops\n"), "", &["row 90005", "\"B\"", "oops"]);
}
