//! What the help of each subcommand ends with.

pub const EXAMPLES: &str = "\
Examples:
  prv solve day.csv
  prv solve day.csv --takt 58 --start 06:00 --break 09:00-09:15 -o day.xlsx
  prv solve month.csv --shift 06:00-14:00 -o month.xlsx
  prv solve paint.csv --rules paint-rules.csv --effort 0.1
  prv score day.csv batches.csv
  prv compare day.csv batches.csv";

pub const SOLVE_EXAMPLES: &str = "\
Examples:
  prv solve day.csv -o sequence.csv
  prv solve day.csv --takt 58 --start 06:00 --break 09:00-09:15 -o day.xlsx
  prv solve day.csv --objective max-absolute --best-sum --fix 10=Coupe
  prv solve replan.csv --built built.csv
  prv solve month.csv --shift 06:00-14:00 --break 09:00-09:30 --table days
  prv solve day.csv --days 5 --table days
  prv solve options.csv --parts --time-limit 30s --format json
  prv solve paint.csv --ratio Sunroof=1/2 --run Colour=8 --effort 0.1

A plan has a row for each product, under a header with the columns product and demand. It may also \
have weight, ahead weight, behind weight, exponent, curve, first slot, last slot, limit, pack size \
and built. Slots count from 1. With a calendar, it may have a row for each order, with order, due, \
earliest, stock and cycle time, or a column for each date. The planning workbook, Planner.xlsm, is \
read whole, with its own rules and settings.

\"Optimal (proven)\" means that no sequence is better by more than a billionth of the cost.";

pub const SCORE_EXAMPLES: &str = "\
Examples:
  prv score day.csv batches.csv
  prv score day.csv batches.csv --deviations all
  prv score small.csv C-A-B-C
  prv score day.csv batches.csv -o batches.xlsx";

pub const COMPARE_EXAMPLES: &str = "\
Examples:
  prv compare day.csv batches.csv
  prv compare options.csv --parts";

pub const TRADEOFF_EXAMPLES: &str = "\
Examples:
  prv tradeoff small.csv
  prv tradeoff paint.csv --by Colour --points 5 --effort 0.05 -o tradeoff.xlsx";

pub const VERIFY_EXAMPLES: &str = "\
Examples:
  prv solve day.csv --prices -o proof.csv
  prv verify day.csv proof.csv";

pub const TABLES_EXAMPLES: &str = "\
Examples:
  prv tables small.csv z
  prv tables small.csv c -o costs.xlsx";

pub fn epilogue(examples: &str) -> String {
    format!("{examples}\n\n{}", crate::exit::HELP)
}
