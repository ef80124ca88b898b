//! What a caller can say about how cells are to be read. The names are the command's options.

use super::calendar::CalendarOptions;
use super::role::Role;
use crate::base::wording::quoted;
use crate::base::{Result, ensure, error, memory, text};
use crate::io::text::number::{DecimalMark, typed};
use crate::plan::Objective;

/// The most times that an option may be repeated: once for each part.
const MOST_REPEATS: usize = crate::plan::MAX_PARTS;

#[derive(Clone, Debug, PartialEq)]
pub struct Options {
    /// Each is a title, a date or a column's letter.
    pub columns: Vec<(Role, String)>,
    pub ignored: Vec<String>,
    /// A column, and a value that a row must have in it.
    pub conditions: Vec<(String, String)>,
    pub no_header: bool,
    pub add_duplicates: bool,
    pub decimal: Option<DecimalMark>,

    // These stand in where a product's own row says nothing.
    pub pack_size: u32,
    pub objective: Objective,
    pub best_sum: bool,
    pub exponent: Option<f64>,
    pub ahead_weight: f64,
    pub behind_weight: f64,
    pub curve: Option<String>,
    pub limit: Option<f64>,

    /// Every further column is a part.
    pub all_parts: bool,
    pub parts: Vec<String>,
    /// Columns in which each value is a part of its own.
    pub classes: Vec<String>,
    pub part_weights: Vec<(String, f64)>,
    pub blend: f64,

    /// The name and the value of each option that gives a line rule.
    pub line_rules: Vec<(String, String)>,
    /// A rules table follows the plan, and may put further columns to use.
    pub awaits_rules: bool,

    pub calendar: CalendarOptions,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            columns: Vec::new(),
            ignored: Vec::new(),
            conditions: Vec::new(),
            no_header: false,
            add_duplicates: false,
            decimal: None,
            pack_size: 1,
            objective: Objective::SumSquared,
            best_sum: false,
            exponent: None,
            ahead_weight: 1.0,
            behind_weight: 1.0,
            curve: None,
            limit: None,
            all_parts: false,
            parts: Vec::new(),
            classes: Vec::new(),
            part_weights: Vec::new(),
            blend: 0.0,
            line_rules: Vec::new(),
            awaits_rules: false,
            calendar: CalendarOptions::default(),
        }
    }
}

impl Options {
    /// Takes one option as it is typed, such as `--column demand=Week 12`. The dashes may be left out.
    pub fn set(&mut self, option: &str) -> Result<()> {
        let option = option.trim().trim_start_matches('-');
        let (name, value) = option.split_once([' ', '=']).unwrap_or((option, ""));
        let value = value.trim();
        let value =
            value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value);
        self.set_named(name, value)
            .map_err(|error| error.at(format_args!("the option {}", quoted(name))))
    }

    fn set_named(&mut self, name: &str, value: &str) -> Result<()> {
        let on = || {
            ensure!(value.is_empty(), InvalidArgument, "it takes no value");
            Ok(true)
        };
        match name {
            "column" => add(&mut self.columns, column(value)?)?,
            "ignore-column" => add(&mut self.ignored, title(value)?)?,
            "where" => add(&mut self.conditions, condition(value)?)?,
            "no-header" => self.no_header = on()?,
            "add-duplicates" => self.add_duplicates = on()?,
            "decimal" => self.decimal = Some(decimal_mark(value)?),
            "pack-size" => self.pack_size = pack_size(value)?,
            "objective" => self.objective = objective(value)?,
            "best-sum" => self.best_sum = on()?,
            "exponent" => self.exponent = Some(exponent(value)?),
            "ahead-weight" => self.ahead_weight = amount(value)?,
            "behind-weight" => self.behind_weight = amount(value)?,
            "curve" => self.curve = Some(text!("{value}")?),
            "limit" => self.limit = Some(amount(value)?),
            "parts" => self.all_parts = on()?,
            "part" => add(&mut self.parts, title(value)?)?,
            "class" => add(&mut self.classes, title(value)?)?,
            "part-weight" => add(&mut self.part_weights, part_weight(value)?)?,
            "blend" => self.blend = amount(value)?,
            "ratio" | "run" | "never-twice" | "changeovers" | "changeover-time" | "rule" => {
                add(&mut self.line_rules, (text!("{name}")?, title(value)?))?
            }
            "rules" => self.awaits_rules = on()?,
            _ if self.calendar.set(name, value)? => {}
            _ => return Err(error!(InvalidArgument, "there is no such option for reading cells")),
        }
        Ok(())
    }

    pub(super) fn title_of(&self, role: Role) -> Option<&str> {
        self.columns.iter().find(|named| named.0 == role).map(|named| named.1.as_str())
    }

    pub(super) fn wants_parts(&self) -> bool {
        self.all_parts || !self.parts.is_empty() || !self.classes.is_empty()
    }
}

fn add<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    ensure!(items.len() < MOST_REPEATS, TooLarge, "it may be given {MOST_REPEATS} times at most");
    memory::push(items, item)
}

fn title(typed: &str) -> Result<String> {
    ensure!(!typed.trim().is_empty(), InvalidArgument, "the title is missing");
    text!("{typed}")
}

fn halves<'a>(pair: Option<(&'a str, &'a str)>, example: &str) -> Result<(&'a str, &'a str)> {
    pair.ok_or_else(|| error!(InvalidArgument, "write it as in {example}"))
}

pub fn column(typed: &str) -> Result<(Role, String)> {
    let (role, wanted) = halves(typed.split_once('='), "demand=Menge")?;
    Ok((Role::named(role)?, title(wanted)?))
}

pub fn condition(typed: &str) -> Result<(String, String)> {
    let (wanted, value) = halves(typed.split_once('='), "Line=2")?;
    Ok((title(wanted)?, text!("{value}")?))
}

pub fn part_weight(typed: &str) -> Result<(String, f64)> {
    let (wanted, weight) = halves(typed.rsplit_once('='), "Sunroof=2")?;
    Ok((title(wanted)?, amount(weight)?))
}

pub fn amount(text: &str) -> Result<f64> {
    let number = typed(text)?;
    ensure!(number >= 0.0, InvalidArgument, "it must be 0 or more");
    Ok(number)
}

pub fn exponent(text: &str) -> Result<f64> {
    let number = typed(text)?;
    ensure!(number >= 1.0, InvalidArgument, "it must be 1 or more");
    Ok(number)
}

fn pack_size(text: &str) -> Result<u32> {
    let size = text.parse().ok().filter(|&size| size > 0);
    size.ok_or_else(|| error!(InvalidArgument, "it must be a whole number, 1 or more"))
}

fn decimal_mark(text: &str) -> Result<DecimalMark> {
    match text {
        "point" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err(error!(InvalidArgument, "it must be point or comma")),
    }
}

fn objective(text: &str) -> Result<Objective> {
    match text {
        "sum-squared" | "squared" => Ok(Objective::SumSquared),
        "sum-absolute" | "absolute" => Ok(Objective::SumAbsolute),
        "max-absolute" | "max" | "min-max" => Ok(Objective::MaxAbsolute),
        _ => Err(error!(InvalidArgument, "it must be sum-squared, sum-absolute or max-absolute")),
    }
}
