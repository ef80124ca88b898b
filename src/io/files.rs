//! From files to a plan and its sequences. `formats` gets the cells out of a file, and `read` or
//! `planner` says what they mean.

use super::formats::{self, Request, composed};
use super::grid::origin::{Addressing, Origin};
use super::grid::{Content, Grid};
use super::options::{Options, RunOptions};
use super::planner::Planner;
use super::read::{self, Extent, Sheet, applying};
use super::role::Form;
use crate::plan::Plan;
use crate::time::Date;
use anyhow::{Context, Result, ensure};
use std::fmt::{Arguments, Display};

const PLAN_MEGABYTES: u64 = 32;
/// Enough for the longest sequence, with its times.
const SEQUENCE_MEGABYTES: u64 = 512;

/// A file, wherever it is kept. It is shown by its name.
pub trait InputFile: Display {
    /// All of it, unless it is larger than `megabytes`.
    fn bytes(&self, megabytes: u64) -> Result<Vec<u8>>;
    /// The sheet that was named with it.
    fn sheet(&self) -> Option<&str>;
    /// The name itself, if there is no such file and it may be a pattern such as A-B-A.
    fn may_be_pattern(&self) -> Option<&str>;
}

/// A plan's files, and the options for reading them.
pub struct Files<'a> {
    pub plan: &'a dyn InputFile,
    /// The others, each with the name of its option.
    pub further: Vec<(&'a str, &'a dyn InputFile)>,
    pub options: &'a Options,
    /// What a planning workbook's built slots must be dated.
    pub today: Option<Date>,
    /// Tells of a guess, or of something left out.
    pub note: &'a dyn Fn(Arguments),
}

/// What the files and options ask for.
pub struct Input {
    pub plan: Plan,
    /// Those that were given, or with a planning workbook its settings.
    pub options: Options,
    /// Each product's family, if the option `by` names a column to sort them by.
    pub families: Option<Vec<u32>>,
    /// The rest of the planning workbook, if the plan is one.
    pub planner: Option<Planner>,
}

impl Files<'_> {
    fn named(&self, option: &str) -> Option<&dyn InputFile> {
        self.further.iter().find(|file| file.0 == option).map(|file| file.1)
    }

    pub fn read_plan(&self) -> Result<Input> {
        let (file, options) = (|| self.plan.to_string(), self.options);
        let bytes = self.plan.bytes(PLAN_MEGABYTES).with_context(file)?;
        if self.plan.sheet().is_none()
            && options.run.sheet.is_none()
            && let Some(grids) = formats::planner_sheets(&bytes).with_context(file)?
        {
            return self.read_planner(&grids).with_context(file);
        }
        let mut sheet = self.sheet_of(&bytes, self.plan, Form::Plan, &["plan"])?;
        drop(bytes);
        let by = options.run.by.as_deref();
        sheet.options.awaits_rules |= by.is_some();
        let mut plan = self.noting(&sheet, Sheet::read_plan)?;
        let families = by.map(|by| self.noting(&sheet, |sheet| sheet.read_families(&plan, by)));
        let families = families.transpose().context("--by")?.map(|found| found.0);
        if let Some(file) = self.named("rules") {
            self.noting(&self.open_rules(file)?, |rules| {
                rules.read_line_rules(Some(&sheet), &mut plan)
            })?;
        }
        self.noting(&sheet, Sheet::note_unused_columns)?;
        drop(sheet);
        self.read_further(&mut plan)?;
        Ok(Input { plan, options: options.clone(), families, planner: None })
    }

    fn read_further(&self, plan: &mut Plan) -> Result<()> {
        if let Some(file) = self.named("previous") {
            self.with_sequence(file, &["previous", "sequence"], |sheet, _| {
                sheet.read_previous(plan)
            })?;
        }
        if let Some(file) = self.named("stock") {
            let stock = self.open(file, Form::Stock, &["stock", "inventory"])?;
            self.noting(&stock, |stock| stock.read_stock(plan))?;
        }
        if let Some(file) = self.named("bill") {
            let bill = self.open(file, Form::Bill, &["bill", "parts", "bom"])?;
            self.noting(&bill, |bill| bill.read_bill(plan, &[]))?;
        }
        applying::finish(plan, self.options)?;
        if let Some(file) = self.named("fixed") {
            let fixed = self.open(file, Form::Fixed, &["fixed", "fixed slots"])?;
            self.noting(&fixed, |fixed| fixed.read_fixed_slots(plan))?;
        }
        if let Some(file) = self.named("built") {
            let extent = self.options.built_slots.map_or(Extent::Start, Extent::First);
            let built = self.open(file, Form::Sequence, &["built", "sequence"])?;
            self.noting(&built, |built| built.read_built(plan, extent))?;
        }
        Ok(())
    }

    fn read_planner(&self, grids: &[Grid]) -> Result<Input> {
        let run = self.options.run.clone();
        ensure!(
            *self.options == Options { run: run.clone(), ..Options::default() }
                && self.further.is_empty(),
            "a planning workbook holds its own rules and settings, so it takes no options for them; to read one \
             sheet as a plain table, use --sheet"
        );
        let (mut plan, mut options, planner) = Planner::read(&Vec::from_iter(grids), self.today)?;
        planner
            .log
            .notes
            .iter()
            .for_each(|text| (self.note)(format_args!("{}: {text}", self.plan)));
        let families =
            run.by.as_ref().map(|by| planner.families(&plan, by)).transpose().context("--by")?;
        plan.set_method(run.method);
        options.run = RunOptions {
            time_limit: run.time_limit.or(options.run.time_limit),
            pitch: run.pitch.or(options.run.pitch),
            ..run
        };
        Ok(Input { plan, options, families, planner: Some(planner) })
    }

    /// Reads a whole sequence, or with `repeat` a pattern that fills the plan when repeated.
    pub fn read_sequence(
        &self,
        file: &dyn InputFile,
        plan: &Plan,
        repeat: bool,
    ) -> Result<Vec<u32>> {
        self.with_sequence(file, &["sequence"], |sheet, is_typed| {
            sheet.read_sequence(
                plan,
                if repeat || is_typed { Extent::Repeated } else { Extent::Whole },
            )
        })
    }

    pub fn read_priced_sequence(
        &self,
        file: &dyn InputFile,
        plan: &Plan,
    ) -> Result<(Vec<u32>, Vec<f64>)> {
        self.noting(&self.open(file, Form::Priced, &["sequence"])?, |sheet| {
            sheet.read_priced_sequence(plan)
        })
    }

    /// Reads a file, or a pattern that is typed in its place; `read` is told if it was typed.
    fn with_sequence<T>(
        &self,
        file: &dyn InputFile,
        usual_sheets: &[&str],
        read: impl FnOnce(&Sheet, bool) -> crate::base::Result<T>,
    ) -> Result<T> {
        let Some(typed) = file.may_be_pattern() else {
            let sheet = self.open(file, Form::Sequence, usual_sheets)?;
            return self.noting(&sheet, |sheet| read(sheet, false));
        };
        let mut grid = Grid::new(Origin {
            addressing: Addressing::List,
            name: "as a pattern".into(),
            ..Origin::default()
        });
        grid.push(0, 0, Content::Text(&composed(typed)))?;
        let sequence =
            self.noting(&Sheet::new(grid, Options::default()), |sheet| read(sheet, true));
        sequence.with_context(|| format!("{file}: there is no such file"))
    }

    fn open(&self, file: &dyn InputFile, form: Form, usual_sheets: &[&str]) -> Result<Sheet> {
        let is_short = matches!(form, Form::Bill | Form::Stock);
        let bytes = file.bytes(if is_short { PLAN_MEGABYTES } else { SEQUENCE_MEGABYTES });
        self.sheet_of(&bytes.with_context(|| file.to_string())?, file, form, usual_sheets)
    }

    fn sheet_of(
        &self,
        bytes: &[u8],
        file: &dyn InputFile,
        form: Form,
        usual_sheets: &[&str],
    ) -> Result<Sheet> {
        let options = self.options_for(form);
        let merit = |grid: &Grid| read::merit(grid, form, &options);
        let wanted = (&*form.wanted().to_string(), &merit as &dyn Fn(&Grid) -> usize);
        Ok(Sheet::new(self.grid(bytes, file, form == Form::Plan, usual_sheets, wanted)?, options))
    }

    fn open_rules(&self, file: &dyn InputFile) -> Result<Sheet> {
        let bytes = file.bytes(PLAN_MEGABYTES).with_context(|| file.to_string())?;
        let wanted = ("the titles column and rule", &read::rules_merit as &dyn Fn(&Grid) -> usize);
        let grid = self.grid(&bytes, file, false, &["rules", "line rules"], wanted)?;
        Ok(Sheet::new(grid, self.options_for(Form::Plan)))
    }

    /// The options that describe a file's layout bind the plan; other files may differ from it.
    fn grid(
        &self,
        bytes: &[u8],
        file: &dyn InputFile,
        is_plan: bool,
        usual_sheets: &[&str],
        (wanted, merit): (&str, &dyn Fn(&Grid) -> usize),
    ) -> Result<Grid> {
        let (run, name) = (&self.options.run, file.to_string());
        let encoding = run.encoding.as_deref().map(formats::encoding_named);
        let request = Request {
            file: &name,
            sheet: file.sheet().or(run.sheet.as_deref().filter(|_| is_plan)),
            encoding: encoding.transpose().context("--encoding")?,
            separator: run.separator.filter(|_| is_plan),
            usual_sheets,
            is_plan,
            wanted,
            merit,
            note: self.note,
        };
        formats::read(bytes, &request).with_context(|| name.clone())
    }

    fn options_for(&self, form: Form) -> Options {
        let mut options = self.options.clone();
        options.conditions.retain(|_| form == Form::Plan);
        // The parts are those of the bill if there is one, and else the plan's own.
        if self.named("bill").is_some() != (form == Form::Bill) {
            (options.all_parts, options.parts, options.classes) = Default::default();
        }
        options
    }

    /// Shows a reading's notes, even if it fails: they may explain why.
    fn noting<T>(
        &self,
        sheet: &Sheet,
        read: impl FnOnce(&Sheet) -> crate::base::Result<T>,
    ) -> Result<T> {
        let outcome = read(sheet);
        sheet.take_notes().iter().for_each(|text| (self.note)(format_args!("{text}")));
        Ok(outcome?)
    }
}
