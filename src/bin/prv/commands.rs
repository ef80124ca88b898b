//! What each subcommand does.

use crate::args::{
    CompareArgs, Matrix, ParsedOptions, ScoreArgs, SolveArgs, TablesArgs, TradeoffArgs, VerifyArgs,
};
use crate::destination::{Destination, print_line};
use crate::exit::Exit;
use crate::messages::{note, say};
use crate::source::Source;
use crate::watch::watched;
use anyhow::{Context, Result};
use chrono::{Datelike, Local};
use prv::io::files::{Files, Input, InputFile};
use prv::report::files::{Comparison, Document, WantedTables};
use prv::report::{Outcome, Outline, Provenance, figure, tolerance};
use prv::{Attempt, Date, Plan};

const TRADEOFF_POINTS: usize = 8;

fn files<'a>(plan: &'a Source, typed: &'a ParsedOptions) -> Files<'a> {
    let now = Local::now();
    Files {
        plan,
        further: typed.files.iter().map(|(name, file)| (*name, file as &dyn InputFile)).collect(),
        options: &typed.options,
        today: Date::new(now.year(), now.month(), now.day()).ok(),
        note: &note,
    }
}

/// Every file that is read, and so must not be written.
fn sources<'a>(plan: &'a Source, typed: &'a ParsedOptions) -> impl Iterator<Item = &'a Source> {
    typed.files.iter().map(|file| &file.1).chain([plan])
}

pub fn solve(args: &SolveArgs, typed: &ParsedOptions) -> Result<Exit> {
    let destination = Destination::new(&args.output, sources(&args.plan, typed))?;
    let Input { plan, options, planner, .. } = files(&args.plan, typed).read_plan()?;
    let (run, wanted) = (
        &options.run,
        WantedTables { table: args.shown.table, all: destination.format.holds_all() },
    );
    destination.format.check_rows(plan.slot_count())?;
    wanted.check(&plan, run)?;
    let solution = match watched(run, args.output.quiet, |control| plan.attempt(control))? {
        Attempt::Kept(solution) => solution,
        Attempt::Missed(miss) if args.nearest_miss => {
            let cause = miss.error.to_string();
            let outcome = Outcome::new(
                &plan,
                &miss.sequence,
                Provenance::Missed(&cause),
                &typed.options.run,
            )?;
            destination.write(&Document::of_outcome(&outcome, wanted)?)?;
            // A miss fails, whether or not it is written.
            return Ok(Exit::from(&miss.error.into()));
        }
        Attempt::Missed(miss) => {
            note(format_args!(
                "--nearest-miss writes the sequence that came nearest, with its breaches marked"
            ));
            return Err(miss.error.into());
        }
    };
    let sequence = solution.sequence();
    let mut outcome =
        Outcome::new(&plan, &sequence, Provenance::Solved(&solution, run.method), run)?;
    (outcome.planner, outcome.cancelled_by) = (planner.as_ref(), "Ctrl-C");
    if run.prices && outcome.prices().is_none() && solution.stopped().is_none() {
        note(format_args!("no prices prove this sequence optimal, so none are listed"));
    }
    destination.write(&Document::of_outcome(&outcome, wanted)?)?;
    Ok(if solution.stopped().is_some() { Exit::StoppedWithResult } else { Exit::Done })
}

pub fn score(args: &ScoreArgs, typed: &ParsedOptions) -> Result<Exit> {
    let destination =
        Destination::new(&args.output, sources(&args.plan, typed).chain([&args.sequence]))?;
    let (files, run) = (files(&args.plan, typed), &typed.options.run);
    let (plan, wanted) = (
        files.read_plan()?.plan,
        WantedTables { table: args.shown.table, all: destination.format.holds_all() },
    );
    destination.format.check_rows(plan.slot_count())?;
    wanted.check(&plan, run)?;
    let sequence = files.read_sequence(&args.sequence, &plan, args.repeat)?;
    let broken = plan.broken_rule(&sequence)?;
    let outcome = Outcome::new(&plan, &sequence, Provenance::Given(broken.as_deref()), run)?;
    destination.write(&Document::of_outcome(&outcome, wanted)?)?;
    Ok(if broken.is_some() { Exit::Infeasible } else { Exit::Done })
}

pub fn compare(args: &CompareArgs, typed: &ParsedOptions) -> Result<Exit> {
    let destination =
        Destination::new(&args.output, sources(&args.plan, typed).chain(&args.sequences))?;
    let files = files(&args.plan, typed);
    let Input { plan, options, .. } = files.read_plan()?;
    let mut comparison = Comparison::new(&plan);
    for source in &args.sequences {
        comparison
            .add_given(source.to_string(), &files.read_sequence(source, &plan, args.repeat)?)?;
    }
    let solve =
        |plan: &Plan| watched(&options.run, args.output.quiet, |control| plan.solve_with(control));
    let comparison = comparison.solve(solve, note)?;
    destination.write(&comparison.document()?)?;
    Ok(if comparison.is_stopped { Exit::StoppedWithResult } else { Exit::Done })
}

pub fn tradeoff(args: &TradeoffArgs, mut typed: ParsedOptions) -> Result<Exit> {
    let destination = Destination::new(&args.output, sources(&args.plan, &typed))?;
    let by = typed.options.run.by.get_or_insert_with(|| "product".into()).clone();
    let Input { mut plan, options, families, .. } = files(&args.plan, &typed).read_plan()?;
    let points = watched(&options.run, args.output.quiet, |control| {
        plan.tradeoff(families.as_deref(), options.run.points.unwrap_or(TRADEOFF_POINTS), control)
    })?;
    destination.write(&Document::of_tradeoff(&plan, &points, &by)?)?;
    Ok(Exit::Done)
}

pub fn verify(args: &VerifyArgs, typed: &ParsedOptions) -> Result<Exit> {
    let files = files(&args.plan, typed);
    let plan = files.read_plan()?.plan;
    let (sequence, prices) = files.read_priced_sequence(&args.sequence, &plan)?;
    let verdict =
        watched(&typed.options.run, false, |control| plan.verify_with(&sequence, &prices, control))
            .with_context(|| args.sequence.to_string())?;
    let (cost, gap) = (figure(plan.score(&sequence)?.cost), figure(verdict.gap));
    print_line(&match verdict.is_optimal {
        true => format!("optimal: the prices prove that no sequence costs less than {cost}"),
        false => format!("not proven: the cost is {cost}, and the best may be up to {gap} less"),
    })?;
    say(tolerance()?);
    Ok(if verdict.is_optimal { Exit::Done } else { Exit::NotProven })
}

pub fn tables(args: &TablesArgs, typed: &ParsedOptions) -> Result<Exit> {
    let destination = Destination::new(&args.output, sources(&args.plan, typed))?;
    let plan = files(&args.plan, typed).read_plan()?.plan;
    let outline = Outline::of(&plan)?;
    if outline.has_rules() || outline.has_line_rules() || plan.part_count() > 0 {
        note(format_args!("the tables leave the plan's rules and parts aside"));
    }
    destination.write(&match args.table {
        Matrix::Z => Document::of_assignment_form(&plan, None),
        Matrix::Psi => Document::of_assignment_form(&plan, Some(|tables| &tables.psi)),
        Matrix::C => Document::of_assignment_form(&plan, Some(|tables| &tables.costs)),
    }?)?;
    Ok(Exit::Done)
}
