//! From the sheets of the planning workbook to a plan. Its button and the command both come here.

mod bill;
mod demands;
mod details;
mod hours;
mod log;
mod page;
mod settings;
mod slots;

use super::grid::{Grid, GridRow};
use super::options::Options;
use super::read::applying;
use super::read::line::{self, ProductColumns};
use super::read::sheet::Sheet;
use super::read::table::InputTable;
use super::role::Form;
use crate::base::wording::counted;
use crate::base::{Error, Result, ensure, error, memory};
use crate::penalty::Goal;
use crate::plan::Plan;
use crate::time::Date;
use bill::PartsSheet;
use demands::ReadDemands;
pub use log::{InForce, ReadingLog};
use page::Page;
pub use page::topic_of;
use settings::{PARTS_USAGE, Settings};
pub use settings::{SETTINGS, Setting};
use std::cell::OnceCell;

/// What the workbook says beside its plan.
pub struct Planner {
    pub log: ReadingLog,
    pub objective: &'static str,
    /// The sequence to compare with. It is empty if there is none that fits.
    pub own: Vec<u32>,
    /// For each product whose name is a bare number, that number.
    pub numbers: Vec<Option<f64>>,
    /// The column whose changeovers are to be charted, and each product's family by it.
    pub chart: Option<(String, Vec<u32>)>,
    /// The Products sheet, unless it is empty.
    products: Option<Sheet>,
    /// A Parts sheet that is not being levelled, or what is wrong with it.
    parts: Option<Result<PartsSheet>>,
}

impl Planner {
    /// Each grid starts at cell A1 of its sheet. Those with no [`topic_of`] are passed over. What was
    /// built must be dated `today`, if that is given.
    pub fn read(grids: &[&Grid], today: Option<Date>) -> Result<(Plan, Options, Planner)> {
        let log = &mut ReadingLog::default();
        let mut page = |topic| Page::find(grids, topic, log);
        let (wanted, ordered, described) = (page("Plan")?, page("Orders")?, page("Products")?);
        let (settings, calendar, rules) =
            (page("Settings")?, page("Calendar")?, page("Line rules")?);
        let (fixed, previous) = (page("Fixed slots")?, page("Previous")?);
        let (own, mut parts) = (page("Your sequence")?, page("Parts")?);

        let mut settings = Settings::read(&settings, log)?;
        hours::read(&calendar, &mut settings.options.calendar, log)?;
        let ReadDemands { mut plan, numbers, further } =
            demands::read([&wanted, &ordered, &described], &mut settings, log)?;
        let name = &wanted.grid.origin.name;
        ensure!(
            plan.slot_count() > 0,
            InvalidArgument,
            "{name}: every demand is 0, so there is nothing to level"
        );
        applying::finish(&mut plan, &settings.options)?;

        let products = (!described.rows.is_empty()).then(|| described.table(Options::default()));
        let mut planner = Planner {
            log: ReadingLog::default(),
            objective: settings.objective,
            own: Vec::new(),
            numbers,
            chart: None,
            products: products.transpose()?,
            parts: None,
        };
        if let Some(sheet) = &planner.products {
            sheet.unused.replace(further);
        }
        planner.read_line_rules(&rules, &mut plan, log)?;
        if let Some(title) = settings.options.run.by.take() {
            let families =
                planner.families(&plan, &title).map_err(|error| error.at("Changeover chart by"))?;
            planner.chart = Some((title, families));
        }
        if let Some(sheet) = &planner.products {
            described.note_columns(&sheet.unused.take(), log)?;
        }
        slots::read_previous(&previous, &mut plan, log)?;

        let bill = match PartsSheet::read(&mut parts, settings.options.blend) {
            Err(Error::OutOfMemory) => return Err(Error::OutOfMemory),
            bill => bill,
        };
        if settings.objective == PARTS_USAGE {
            let name = &parts.grid.origin.name;
            ensure!(!parts.rows.is_empty(), InvalidArgument, "{name}: it lists no parts to level");
            bill?.apply(&mut plan)?.iter().try_for_each(|note| log.note(note))?;
            log.add("Parts to level", counted(plan.part_count(), "part"), parts.extent())?;
        } else if !parts.rows.is_empty() {
            planner.parts = Some(bill);
        }
        slots::read_fixed(&fixed, &mut plan, log)?;
        slots::read_built(grids, &settings, today, &mut plan, log)?;
        planner.own = slots::read_own(&own, &plan, log)?;
        planner.log = std::mem::take(log);
        Ok((plan, settings.options, planner))
    }

    /// Runs `read` with the columns of the Products sheet and its rows, if it has any.
    fn with_products<T>(
        &self,
        read: impl FnOnce(Option<(&InputTable, &[GridRow])>) -> Result<T>,
    ) -> Result<T> {
        let Some(sheet) = &self.products else { return read(None) };
        let turned = OnceCell::new();
        let table = InputTable::of(sheet, &turned, Form::Bill)?;
        read(Some((&table, &memory::gathered(table.rows())?)))
    }

    fn read_line_rules(&self, page: &Page, plan: &mut Plan, log: &mut ReadingLog) -> Result<()> {
        let is_titled = page.header.is_none() || line::rules_merit(page.grid) > 0;
        ensure!(
            is_titled,
            InvalidArgument,
            "{}: the list has lost its titles",
            page.grid.origin.name
        );
        if page.rows.is_empty() {
            return Ok(());
        }
        let sheet = page.table(Options::default())?;
        self.with_products(|products| line::add_listed(plan, &sheet, &catalogue(plan, products)?))?;
        log.take_notes(&sheet)?;
        line::for_each_listed(&sheet, |row, words| {
            log.add("Line rule", words, page.place(row, row, None))
        })
    }

    /// Each product's family by a column of the Products sheet.
    pub fn families(&self, plan: &Plan, title: &str) -> Result<Vec<u32>> {
        self.with_products(|products| Ok(catalogue(plan, products)?.grouping(plan, title)?.of))
    }

    /// Gives `measure` the plan with its parts, whether or not they are being levelled.
    pub fn with_parts<T>(
        &self,
        plan: &Plan,
        measure: impl FnOnce(&Plan) -> Result<T>,
    ) -> Result<T> {
        let parts = match &self.parts {
            Some(parts) if !plan.has_parts() => parts,
            _ => return measure(plan),
        };
        let parts = parts.as_ref().map_err(|cause| error!(InvalidArgument, "{cause}"))?;
        let mut plan = plan.try_clone()?;
        plan.set_goal(Goal::Sum);
        parts.apply(&mut plan)?;
        measure(&plan)
    }
}

fn catalogue<'a>(
    plan: &Plan,
    products: Option<(&'a InputTable<'a>, &[GridRow<'a>])>,
) -> Result<ProductColumns<'a>> {
    products.map_or_else(
        || Ok(ProductColumns::default()),
        |(table, rows)| ProductColumns::new(plan, table, rows),
    )
}
