//! What each subcommand does.

use crate::args::{
    CompareArgs, Method, ScoreArgs, SolveArgs, TableName, TablesArgs, TradeoffArgs, VerifyArgs,
};
use crate::exit::Exit;
use crate::input::{Input, read_input, read_plan, read_priced_sequence, read_sequence};
use crate::listing::Listing;
use crate::messages::{name_of, note, say};
use crate::output::Destination;
use crate::report::{ADVICE, Report};
use crate::schedule::{self, Scored};
use crate::summary::Origin;
use crate::watch::watched;
use anyhow::{Context, Result, ensure};
use prv::report::{
    self, Outline, PriorityScore, Value, WARNING, figure, objective, plan_line, tolerance,
};
use prv::{Attempt, Error, NearestMiss, Plan, Score, Stop};

pub fn solve(args: &SolveArgs) -> Result<Exit> {
    let destination = Destination::new(&args.output, args.plan.sources())?;
    let Input { mut plan, planner, .. } = read_input(&args.plan, None)?;
    let run = &args.run.within(planner.as_ref());
    destination.check_rows(plan.slot_count())?;
    schedule::check_shown(&plan, &args.shown)?;
    if args.prices {
        check_can_be_priced(&Outline::of(&plan)?, args.method)?;
    }
    plan.set_method(args.method.into());
    let solution = match watched(run, args.output.quiet, |control| plan.attempt(control))? {
        Attempt::Kept(solution) => solution,
        Attempt::Missed(miss) => return missed(&plan, miss, args, &destination),
    };
    let sequence = solution.sequence();
    let mut scored =
        Scored::new(&plan, &sequence, Some(&solution), &args.shown, destination.holds_all())?;
    scored.pitch = planner.as_ref().map(|planner| planner.pitch);
    scored.prices = solution.prices().filter(|_| args.prices);
    if args.prices && scored.prices.is_none() && solution.stopped().is_none() {
        note!("no prices prove this sequence optimal, so none are listed");
    }
    let origin = Origin::Solved(&solution, args.method);
    let mut report = Report::of_schedule(&scored, origin, true)?;
    if scored.schedule.outline.has_calendar()
        && scored.months.is_empty()
        && args.shown.table.is_none()
    {
        report.lines.push(("by day", "use --table days, or -o month.xlsx for every table".into()));
    }
    for rule in planner.iter().flat_map(|planner| &planner.account.in_force) {
        report.lines.push(("in force", format!("{}: {} ({})", rule.label, rule.words, rule.place)));
    }
    destination.write(&report)?;
    Ok(if solution.stopped().is_some() { Exit::StoppedWithResult } else { Exit::Done })
}

/// A miss fails, whether or not it is written.
fn missed(plan: &Plan, miss: NearestMiss, args: &SolveArgs, to: &Destination) -> Result<Exit> {
    let error = anyhow::Error::from(miss.error);
    if !args.nearest_miss {
        note!("--nearest-miss writes the sequence that came nearest, with its breaches marked");
        return Err(error);
    }
    let scored = Scored::new(plan, &miss.sequence, None, &args.shown, to.holds_all())?;
    to.write(&Report::of_schedule(&scored, Origin::Missed(&error.to_string()), true)?)?;
    Ok(Exit::from(&error))
}

fn check_can_be_priced(outline: &Outline, method: Method) -> Result<()> {
    let is_priced =
        method == Method::Auto && !outline.is_min_max() && outline.plan.part_count() == 0;
    ensure!(is_priced, "--prices needs a sum objective, the method auto and no parts");
    ensure!(!outline.built_is_counted(), "--prices needs what was built in order, from --built");
    Ok(())
}

pub fn score(args: &ScoreArgs) -> Result<Exit> {
    let destination = Destination::new(&args.output, args.plan.sources().chain([&args.sequence]))?;
    let plan = read_plan(&args.plan)?;
    destination.check_rows(plan.slot_count())?;
    schedule::check_shown(&plan, &args.shown)?;
    let sequence = read_sequence(&args.sequence, &plan, &args.plan, args.repeat)?;
    let broken = broken_rule(&plan, &sequence)?;
    let scored = Scored::new(&plan, &sequence, None, &args.shown, destination.holds_all())?;
    let by_slot = args.shown.deviations.is_some()
        || args.shown.table.is_some()
        || scored.schedule.times().is_some();
    let origin = Origin::Given(broken.as_deref());
    destination.write(&Report::of_schedule(&scored, origin, by_slot)?)?;
    Ok(if broken.is_some() { Exit::Infeasible } else { Exit::Done })
}

fn broken_rule(plan: &Plan, sequence: &[u32]) -> Result<Option<String>> {
    match plan.check_rules(sequence) {
        Ok(()) => Ok(None),
        Err(Error::Infeasible(rule)) => Ok(Some(rule)),
        Err(other) => Err(other.into()),
    }
}

struct Contender {
    name: String,
    status: &'static str,
    score: Score,
    priority_scores: Vec<PriorityScore>,
    lower_bound: Option<f64>,
    warning: Option<String>,
}

impl Contender {
    fn given(name: String, plan: &Plan, sequence: &[u32]) -> Result<Self> {
        Ok(Contender {
            name,
            status: Origin::Given(broken_rule(plan, sequence)?.as_deref()).status(),
            score: plan.score(sequence)?,
            priority_scores: report::priority_scores(plan, sequence, None)?,
            lower_bound: None,
            warning: None,
        })
    }
}

pub fn compare(args: &CompareArgs) -> Result<Exit> {
    let destination = Destination::new(&args.output, args.plan.sources().chain(&args.sequences))?;
    let Input { mut plan, planner, .. } = read_input(&args.plan, None)?;
    let run = &args.run.within(planner.as_ref());
    let mut given = Vec::new();
    for source in &args.sequences {
        let sequence = read_sequence(source, &plan, &args.plan, args.repeat)?;
        given.push(Contender::given(source.to_string(), &plan, &sequence)?);
    }
    let has_parts = plan.part_count() > 0;
    let methods: &[Method] = if has_parts {
        &[Method::Auto, Method::RepeatedCycle, Method::GoalChasing]
    } else {
        &[Method::Auto, Method::IdealSlot, Method::NearestPoint, Method::Greedy]
    };
    let (mut contenders, mut exit) = (Vec::new(), Exit::Done);
    for &method in methods {
        let name = name_of(&method);
        plan.set_method(method.into());
        let solve = |plan: &Plan| watched(run, args.output.quiet, |it| plan.solve_with(it));
        // A rule of thumb knows no line rules. It is scored against them all the same.
        let is_blind = method != Method::Auto && plan.line_rule_count() > 0;
        let outcome =
            if is_blind { report::without_line_rules(&mut plan, solve) } else { solve(&plan) };
        let stop = match &outcome {
            Ok(solution) => solution.stopped(),
            Err(Error::TimeLimit) => Some(Stop::TimeLimit),
            Err(Error::Cancelled) => Some(Stop::Cancelled),
            Err(_) => None,
        };
        match outcome {
            Ok(solution) => {
                let mut one = Contender::given(name, &plan, &solution.sequence())?;
                if !is_blind {
                    one.status = Origin::Solved(&solution, method).status();
                } else if one.status == "given" {
                    one.status = "baseline";
                }
                one.lower_bound = (method == Method::Auto).then(|| solution.lower_bound());
                one.warning = solution.warning().map(str::to_owned);
                contenders.push(one);
            }
            Err(error) if method == Method::Auto => return Err(error.into()),
            Err(error) => note!("{name} is left out: {error}"),
        }
        if stop.is_some() {
            exit = Exit::StoppedWithResult;
        }
        if stop == Some(Stop::Cancelled) {
            break;
        }
    }
    contenders.extend(given);

    let all = &contenders;
    let mut listing = Listing::new("comparison", all.len());
    listing.add("sequence", |row| Value::Text(&all[row].name));
    listing.add("status", |row| Value::Text(all[row].status));
    for (at, score) in all[0].priority_scores.iter().enumerate() {
        let title = format!("{}_breach", score.label().replace(' ', "_"));
        listing.add(title, move |row| Value::Figure(all[row].priority_scores[at].breach));
    }
    listing.add("cost", |row| Value::Figure(all[row].score.cost));
    listing.add("largest_deviation", |row| Value::Figure(all[row].score.largest_deviation));
    if has_parts {
        listing.add("largest_part_deviation", |row| {
            let parts = all[row].score.parts.iter();
            Value::Figure(parts.map(|part| part.largest_deviation).fold(0.0, f64::max))
        });
    }
    listing.add("lower_bound", |row| all[row].lower_bound.map_or(Value::Empty, Value::Figure));
    let cost = ("cost", objective(&plan).to_string());
    let mut lines = vec![plan_line(&Outline::of(&plan)?)?, cost];
    lines.extend(all.iter().any(|one| one.status == "optimal").then_some(tolerance()?));
    lines.extend(all[0].warning.clone().map(|warning| (WARNING, warning)));
    destination.write(&Report { lines, ..Report::of(listing) })?;
    Ok(exit)
}

pub fn tradeoff(args: &TradeoffArgs) -> Result<Exit> {
    let destination = Destination::new(&args.output, args.plan.sources())?;
    let Input { mut plan, families, planner } = read_input(&args.plan, Some(&args.by))?;
    let points = watched(&args.run.within(planner.as_ref()), args.output.quiet, |control| {
        plan.tradeoff(families.as_deref(), args.points, control)
    })?;
    let (cells, objective) = (report::tradeoff(&points)?, objective(&plan).to_string());
    let is_count = |title: &str| title == "changeovers";
    let listing = Listing::of_block("tradeoff", &cells, cells.row_count(), is_count);
    let budget = format!("{}=N", args.by);
    let budget = if budget.contains(' ') { format!("\"{budget}\"") } else { budget };
    let advice = format!(
        "solve with --changeovers {budget} and no other budget or priority for changeovers"
    );
    let mut lines = vec![plan_line(&Outline::of(&plan)?)?, ("cost", objective.clone())];
    lines.push((ADVICE, advice));
    lines.extend(points.iter().any(|point| point.is_optimal).then_some(tolerance()?));
    let facts = vec![("objective", objective.into()), ("by", args.by.as_str().into())];
    destination.write(&Report { lines, facts, ..Report::of(listing) })?;
    Ok(Exit::Done)
}

pub fn verify(args: &VerifyArgs) -> Result<Exit> {
    let plan = read_plan(&args.plan)?;
    let (sequence, prices) = read_priced_sequence(&args.sequence, &plan, &args.plan)?;
    let verdict =
        watched(&args.run, false, |control| plan.verify_with(&sequence, &prices, control))
            .with_context(|| args.sequence.to_string())?;
    let cost = figure(plan.score(&sequence)?.cost);
    let (line, exit) = if verdict.is_optimal {
        (format!("optimal: the prices prove that no sequence costs less than {cost}"), Exit::Done)
    } else {
        let gap = figure(verdict.gap);
        (
            format!("not proven: the cost is {cost}, and the best may be up to {gap} less"),
            Exit::NotProven,
        )
    };
    crate::output::print_line(&line)?;
    let (label, text) = tolerance()?;
    say(format_args!("{label}: {text}"));
    Ok(exit)
}

pub fn tables(args: &TablesArgs) -> Result<Exit> {
    let destination = Destination::new(&args.output, args.plan.sources())?;
    let plan = read_plan(&args.plan)?;
    let outline = Outline::of(&plan)?;
    if outline.has_rules() || outline.has_line_rules() || plan.part_count() > 0 {
        note!("the tables leave the plan's rules and parts aside");
    }
    let tables = &plan.tables()?;
    let copies: Vec<(&str, usize)> = (outline.product_names().zip(outline.demands()))
        .flat_map(|(name, demand)| (1..=demand).map(move |copy| (name, copy)))
        .collect();
    let mut listing = Listing::new("table", copies.len());
    listing.add("product", |row| Value::Text(copies[row].0));
    listing.add("copy", |row| Value::Count(copies[row].1));
    if args.table == TableName::Z {
        listing.add("ideal_slot", |row| Value::Count(tables.ideal_slots[row] + 1));
    } else {
        let cells = if args.table == TableName::Psi { &tables.psi } else { &tables.costs };
        for slot in 0..copies.len() {
            listing.add((slot + 1).to_string(), move |row| Value::Figure(cells[[row, slot]]));
        }
    }
    destination.write(&Report::of(listing))?;
    Ok(Exit::Done)
}
