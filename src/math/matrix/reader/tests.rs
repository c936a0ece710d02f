use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{MAX_SIDE, read};

#[test]
fn every_source_gives_the_clean_matrix() {
    for text in [
        "1,-0.5;-0.5,1.25",
        "1, -0.5; -0.5, 1.25;",
        "1,-0.5;\n-0.5, 1.25",
        "1 −0.5\r\n−0.5 1.25\r\n",
        "1 -0,5; -0,5 1,25",
        "100% -50%; -1/2 5/4",
        "\u{FEFF}1\t-0,5\r\n-0,5\t1,250\r\n\t\r\n",
        "Covariances; daily, 2024\n\n\t\tS&P 500\t10Y\n\tS&P 500\t1\t-0.5\n\t10Y\t-0.5\t1.25\t\n",
        "Name\tA\tB\nA\t1\t\nB\t-0.5\t1.25",
        "\t2023\t2024\n2023\t1\t-0.5\n2024\t-0.5\t1.25",
        "A\tB\n1\t-0.5\n-0.5\t1.25",
        "sep=;\n;A;B\nA;1;-0,5\nB;-0,5;1,25",
        "\"\",\"A, Inc\",\"B\"\n\"A, Inc\",\"1\",\"-0,5\"\n\"B\",\"-0,5\",\"1,25\"",
        ",a,b\n0,1.0,-0.5\n1,-0.5,1.25",
        "     0     1\n0  1.0 -0.50\n1 -0.5  1.25",
        "         Big Co  Oil\nBig Co  1.0 -0.50\nOil    -0.5  1.25",
        "     [,1]  [,2]\n[1,]  1.0 -0.50\n[2,] -0.5  1.25",
        "| | A | B |\n|---|---|---|\n| A | 1 | -0.5 |\n| B | -0.5 | 1.25 |",
        ">> Sigma = [1 -0.5; -0.5 1.25];",
        "% two assets\nS = [1, ...\n -0.5 % the first [row]\n -0.5, 1.25]",
        "Sigma =\n\n   1.0e+02 *\n\n    0.0100   -0.0050\n   -0.0050    0.0125\n",
        "[[ 1.   -0.5 ]\n [-0.5\n   1.25]]",
        "cov = np.array([[1., -5e-1],  # first\n       [-0.5, 1.25],\n], dtype=np.float64)",
        "Out[3]: array([[ 1.  , -0.5 ],\n       [-0.5 ,  1.25]])",
        "{{1, -0.5}, {-0.5, 1.25}}",
        "         S&P 500   10Y\nS&P 500      1.0 -0.50\n10Y         -0.5  1.25",
        "Gold  FTSE 100\nGold       1.0     -0.50\nFTSE 100  -0.5      1.25\n\n[2 rows x 2 columns]",
        ">>> df.cov()\nTicker    Nikkei 225  Russell 2000\nTicker\nNikkei 225  1.0 -0.5\nRussell 2000 -0.5 1.25",
        "  Asset 1 Asset 2\nAsset 1 1 -0.5\nAsset 2 -0.5 1.25",
        "   2330  3 M\n2330  1 -0.5\n3 M -0.5 1.25",
        "   S&P 500  DAX 40\n0      1.0   -0.50\n1     -0.5    1.25",
        "        S.P.500 Oil\nS&P 500 1.0 -0.5\nOil -0.5 1.25",
        "matrix(c(1, -0.5, -0.5, 1.25), nrow = 2)",
        "> Sigma <- matrix(c(1,-1/2,  # first\n+   -.5, 5/4), 2, 2, dimnames = list(c(\"a\", \"b\"), NULL))",
        "S = rbind(a = c(1, -0.5), b = c(-0.5, sqrt(1.5625)));",
        "np.matrix([[1, -0.5], [-0.5, 1.25]])",
        "matrix([[1, -0.5], [-0.5, 1.25]])",
        "# Saved 2024-01-15\n,A,B\n,-,-\nA,1,-0.5\nB,-0.5,1.25",
        "A,B,\n1,-0.5,A\n-0.5,1.25,B",
        "```csv\n1,-0.5\n-0.5,1.25\n```\n",
        "1\t(0.5)\n(0.5)\t1.25",
        "A,B,name\n1,-0.5,A\n-0.5,1.25,B",
        ",A,B,note\nA,1,-0.5,checked\nB,-0.5,1.25,checked",
        ",A,B\n\"Big\nCo\",1,-0.5\nB,-0.5,1.25",
    ] {
        assert_eq!(read(text), Ok(vec![vec![1.0, -0.5], vec![-0.5, 1.25]]), "{text}");
    }
}

#[test]
fn vectors_and_whole_numbers_keep_their_shape() {
    assert_eq!(read("0,1,2"), Ok(vec![vec![0.0, 1.0, 2.0]]));
    assert_eq!(read("1;2"), Ok(vec![vec![1.0], vec![2.0]]));
    assert_eq!(read("1,1;1,1"), Ok(vec![vec![1.0; 2]; 2]));
    assert_eq!(read("1,1;1,1;1,1"), Ok(vec![vec![1.0; 2]; 3]));
    assert_eq!(read("100,250;250,900"), Ok(vec![vec![100.0, 250.0], vec![250.0, 900.0]]));
    assert_eq!(read("1,250\t0.5"), Ok(vec![vec![1250.0, 0.5]]));
}

#[test]
fn r_fills_a_matrix_by_columns_unless_told_otherwise() {
    for text in [
        "matrix(c(1, 4, 2, 5, 3, 6), nrow = 2)",
        "matrix(c(1, 4, 2, 5, 3, 6), ncol = 3, byrow = FALSE)",
        "matrix(1:6, nrow = 2, byrow = TRUE)",
        "matrix(byrow = T, nc = 3, data = seq(1, 6))",
        "matrix(1:6, 2, 3, TRUE)",
        "t(matrix(1:6, 3))",
        "rbind(c(1, 2, 3), 4:6)",
        "rbind(t(1:3), seq(4, 6, length.out = 3))",
        "cbind(c(1, 4), c(2, 5), c(3, 6))",
        "cbind(rbind(1:2, 4:5), c(3, 6))",
    ] {
        assert_eq!(read(text), Ok(vec![vec![1.0, 2.0, 3.0], vec![4.0, 5.0, 6.0]]), "{text}");
    }
    for (text, same) in [
        ("diag(2)", "1,0;0,1"),
        ("diag(c(4, 9))", "4,0;0,9"),
        ("diag(0.5, 2)", "0.5,0;0,0.5"),
        ("matrix(1, 2, 2)", "1,1;1,1"),
        ("c(rep(0.5, 2), seq(0.1, 0.3, 0.1))", "0.5,0.5,0.1,0.2,0.3"),
    ] {
        assert_eq!(read(text).unwrap(), read(same).unwrap(), "{text}");
    }
}

#[test]
fn a_refusal_names_the_cell_or_the_cause() {
    for (text, cause) in [
        ("", "no numbers"),
        ("a,b;c,d", "no numbers"),
        ("1,0.5;0.5", "Row 2, column 2 is missing"),
        ("1,0;0,1,0;0,0,1", "Row 1, column 3 is missing"),
        ("1,0;0,1,7", "Row 2, column 3 is one too many"),
        ("1;0.5,1", "Row 2, column 2"),
        ("1,,2", "Row 1, column 2 is empty"),
        ("1,0.5;O.5,1", "Row 2, column 1 is “O.5”"),
        (",0.5,0.2\n0.5,1,0\n0.2,0,1", "Row 1, column 1 is empty"),
        ("about 1\t1\t2\n1\t5\t0\n2\t0\t7", "Row 1, column 1 is “about 1”"),
        ("1x,2,3", "Row 1, column 1"),
        ("NaN\tNaN\nNaN\t1", "Row 1, column 1 is “NaN”"),
        ("#N/A\t1\n#N/A\t1", "Row 1, column 1"),
        ("1,250\t1\n1\t2", "1250 or 1.250"),
        ("1.250\t0,5\n0,5\t2", "1250 or 1,250"),
        ("1 000 5; 5 2 000", "Row 1, column 2 is “000”"),
        ("1, 0,5; 0,5, 1", "Some commas"),
        ("[1 - 0.5]", "Row 1, column 2"),
        ("0.01 * [1 0; 0 1]", "“0.01 *”"),
        ("[1 2; 3 4]'", "“'”"),
        ("np.diag([1, 2])", "“np.diag(”"),
        ("np.array([[1, 2], [3, 4]]).T", "“.T”"),
        ("[[1, 2], [3, 4]", "Row 2"),
        ("[[1, ..., 2], [3, ..., 4]]", "Row 1, column 2"),
        ("Columns 1 through 2\n1 2\nColumn 3\n3", "blocks of columns"),
        ("\tA\tB\nB\t0\t1\nA\t1\t0", "Row 1 is “B” but column 1 is “A”"),
        ("  S&P 500  10Y\n10Y 0 1\nS&P 500 1 0", "same order"),
        ("  S&P 500  10Y\nS&P 500 1 NaN\n10Y NaN 1", "Row 1, column 2 is “NaN”"),
        ("matrix(c(1, 0, 1), nrow = 2)", "needs 4 numbers, and there are 3"),
        ("matrix(c(1, rho, rho, 1), 2)", "“rho”"),
        ("0.01 * matrix(c(1, 0, 0, 1), 2)", "print the result"),
        ("matrix(c(1, 0, 0, 1), 2) / c(1, 2)", "print the result"),
        ("matrix(c(1, 0, 0, 1), rows = 2)", "nrow"),
        ("rbind(c(1, 0), c(0, 1, 2))", "equally long"),
        ("c(1, , 2)", "missing"),
        ("matrix(0, 5000, 5000)", "too large"),
        (",A,B\nA,1,0\nB,0,1\nTotal,1,1", "“Total” has no column"),
        ("Asset 1 1 0\nAsset 2 0 1", "Every row is named"),
    ] {
        let message = read(text).expect_err(text);
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn the_size_limit_is_exact() {
    let filled = |rows, columns| vec![vec!["-1.2345678901234567e-100"; columns].join(", "); rows].join("\n");
    assert_eq!(read(&filled(MAX_SIDE, MAX_SIDE)).unwrap().concat().len(), MAX_SIDE * MAX_SIDE);
    for (rows, columns) in [(MAX_SIDE + 1, 1), (1, MAX_SIDE + 1), (200, 200)] {
        assert!(read(&filled(rows, columns)).unwrap_err().contains("too large"));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(4000)
    })]

    #[test]
    fn any_text_gives_a_rectangle_of_finite_numbers_or_a_sentence(
        text in r#"([012,;\t\n ]{1,3}|[-.\[\]"%#=*|()eAé−]|1e308){0,16}|\PC{0,12}"#
    ) {
        match read(&text) {
            Ok(rows) => {
                prop_assert!(rows.iter().all(|row| !row.is_empty() && row.len() == rows[0].len()));
                prop_assert!(!rows.is_empty() && rows.concat().iter().all(|x| x.is_finite()));
            }
            Err(message) => prop_assert!(message.ends_with(['.', '?'])),
        }
    }

    #[test]
    fn any_r_code_gives_a_rectangle_or_a_sentence(
        calls in prop::collection::vec(r"(c|t|matrix|rbind|cbind|diag|rep|seq)\(([0-3]:?[0-3]?,|ncol=2,){0,2}", 1..4),
        last in r"[0-3]|1:4|0.5|1e308||é",
    ) {
        match read(&format!("{}{last}{}", calls.concat(), ")".repeat(calls.len()))) {
            Ok(rows) => {
                prop_assert!(rows.iter().all(|row| !row.is_empty() && row.len() == rows[0].len()));
                prop_assert!(rows.concat().iter().all(|x| x.is_finite()));
            }
            Err(message) => prop_assert!(message.ends_with('.')),
        }
    }

    #[test]
    fn a_written_matrix_reads_back_exactly(
        entries in prop::collection::vec(prop_oneof![(-2..3).prop_map(f64::from), -2e3..2e3], 16),
        (height, width) in (1..5usize, 1..5usize),
        (across, down) in prop::sample::select(&[(",", ";"), (", ", "\n"), ("\t", "\r\n"), (" ", "; ")][..]),
    ) {
        let rows: Vec<Vec<f64>> = entries.chunks(width).take(height).map(<[f64]>::to_vec).collect();
        let line = |row: &Vec<f64>| row.iter().map(f64::to_string).collect::<Vec<_>>().join(across);
        prop_assert_eq!(read(&rows.iter().map(line).collect::<Vec<_>>().join(down)), Ok(rows));
    }
}
