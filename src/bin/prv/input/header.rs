//! Finding the header row, and what each column is for.

use super::grid::{Grid, Row, column_letters};
use crate::args::{ReadingArgs, Role};
use crate::messages::{listed, quoted};
use anyhow::{Result, anyhow, bail, ensure};
use std::cmp::Reverse;
use unicode_normalization::UnicodeNormalization;

/// The header must be among this many rows, blank ones aside.
pub const SEARCHED_ROWS: usize = 100;

impl Role {
    /// The titles that mean this role, as [`key`] writes them. An earlier group beats a later one.
    fn titles(self) -> &'static [&'static str] {
        match self {
            Role::Product => &[
                "product products",
                "model models item items sku productcode productid productno productnumber \
                 modelcode modelno modelnumber itemcode itemid itemno itemnumber partno partnumber \
                 material materialnumber article produkt modell artikel artikelnummer produit \
                 modèle producto modelo artículo prodotto produto 제품 품목 품번 모델 차종 품목코드 \
                 製品 品目 品番 機種 車種 モデル 产品 型号 物料 產品 型號",
                "productname modelname itemname part variant code name type rowlabels \
                 제품명 품목명 품명 \
                 모델명 製品名 品名",
            ],
            Role::Demand => &[
                "demand demands",
                "quantity qty orderqty orderquantity planqty plannedqty plannedquantity \
                 requiredqty demandqty dailydemand menge bedarf stückzahl anzahl quantité qté \
                 demande cantidad demanda quantità quantidade 수량 수요 수요량 생산량 계획수량 数量 \
                 需要 生産数 台数 需求 需求量 數量",
                "units volume count pcs pieces",
            ],
            Role::Weight => &["weight weights 가중치 重み 权重"],
            Role::AheadWeight => &["aheadweight weightahead"],
            Role::BehindWeight => &["behindweight weightbehind"],
            Role::Exponent => &["exponent"],
            Role::Curve => &["curve penaltycurve"],
            Role::FirstSlot => &["firstslot notbefore earliestslot"],
            Role::LastSlot => &["lastslot notafter latestslot"],
            Role::Limit => &["limit deviationlimit maxdeviation"],
            Role::PackSize => &["packsize packqty packquantity unitsperpack", "pack"],
            Role::Built => &["built alreadybuilt unitsbuilt"],
            Role::Slot => &["slot", "position seq seqno sequenceno 순서 순번 順序"],
            Role::Price => &["price"],
        }
    }

    pub fn fits(self, title: &str) -> bool {
        self.rank(title).is_some()
    }

    /// How well a title fits, 0 being best.
    fn rank(self, title: &str) -> Option<usize> {
        // "Qty (pcs)" is a demand, but "Weight (kg)" is no weight.
        let bare = match self {
            Role::Product | Role::Demand => title.split(['(', '[', '（']).next().unwrap_or(title),
            _ => title,
        };
        let key = key(bare);
        // A pivot table puts "Sum of" before a title.
        let key = key.strip_prefix("sumof").unwrap_or(&key);
        self.titles().iter().position(|group| group.split(' ').any(|known| known == key))
    }
}

/// A title without its case, spaces and punctuation.
pub fn key(title: &str) -> String {
    title.nfkc().flat_map(char::to_lowercase).filter(|c| c.is_alphanumeric()).collect()
}

/// Whether a title typed on the command line means this one.
pub fn same_title(typed: &str, title: &str) -> bool {
    super::grid::tidy(typed).to_lowercase() == title.to_lowercase()
}

impl ReadingArgs {
    pub(super) fn title_of(&self, role: Role) -> Option<&str> {
        self.column.iter().find(|named| named.0 == role).map(|named| named.1.as_str())
    }

    pub(super) fn ignores(&self, title: &str) -> bool {
        self.ignore_column.iter().any(|ignored| same_title(ignored, title))
    }
}

/// The columns that one kind of file has.
pub struct Form {
    pub required: &'static [Role],
    pub optional: &'static [Role],
    /// Among several sheets that fit, one with such a name is taken.
    pub sheets: &'static [&'static str],
    pub megabytes: u64,
    /// The options that describe a file's layout bind the plan; other files may differ from it.
    pub is_plan: bool,
}

impl Form {
    pub fn wanted(&self) -> String {
        let names: Vec<_> = self.required.iter().map(|role| format!("a {role} column")).collect();
        names.join(" and ")
    }

    fn roles(&self) -> impl Iterator<Item = Role> {
        self.required.iter().chain(self.optional).copied()
    }
}

pub struct Header {
    /// The index in the grid of the first row below the header.
    pub body: usize,
    /// One for each column, empty where it has none.
    pub titles: Vec<String>,
    /// The fields in the header row itself.
    pub width: usize,
    pub roles: Vec<(Role, usize)>,
}

impl Header {
    /// The index of the first row that names the most roles, all required ones among them.
    pub fn best_row(grid: &Grid, form: &Form, args: &ReadingArgs) -> Option<(usize, usize)> {
        let rows = grid.rows().take(SEARCHED_ROWS).map(titles).enumerate();
        let counts = rows.filter_map(|(index, titles)| {
            let has = |role: &Role| !candidates(&titles, *role, form, args).is_empty();
            form.required.iter().all(has).then(|| (index, form.roles().filter(has).count()))
        });
        counts.min_by_key(|&(_, count)| Reverse(count))
    }

    pub fn find(grid: &Grid, form: &Form, args: &ReadingArgs) -> Result<Header> {
        ensure!(grid.row_count() > 0, "it is empty");
        let mut header = if args.no_header && form.is_plan {
            Header::lettered(grid)
        } else if let Some((index, _)) = Header::best_row(grid, form, args) {
            let row = grid.row(index);
            Header { body: index + 1, titles: titles(row), width: row.width, roles: Vec::new() }
        } else if form.required == [Role::Product] && grid.rows().all(|row| row.width == 1) {
            // A bare list of products needs no header.
            return Ok(Header { roles: vec![(Role::Product, 0)], ..Header::lettered(grid) });
        } else {
            return Err(no_header(grid, form, args));
        };
        let widest = grid.rows().skip(header.body).map(|row| row.width).max().unwrap_or(0);
        header.titles.resize(header.titles.len().max(widest), String::new());
        for role in form.roles() {
            header.assign(role, form, args)?;
        }
        Ok(header)
    }

    fn lettered(grid: &Grid) -> Header {
        let width = grid.row(0).width;
        let titles = (0..width).map(column_letters).collect();
        Header { body: 0, titles, width, roles: Vec::new() }
    }

    fn assign(&mut self, role: Role, form: &Form, args: &ReadingArgs) -> Result<()> {
        let column = match candidates(&self.titles, role, form, args)[..] {
            [column] => column,
            [first, second, ..] => bail!(
                "{} and {} could both be the {role}; choose with --column {role}=TITLE, or \
                 rename one",
                self.describe(first),
                self.describe(second)
            ),
            [] => match (args.title_of(role), form.required.iter().position(|&one| one == role)) {
                (Some(title), _) if form.is_plan => bail!(
                    "there is no column {} for the {role}; the columns are {}",
                    quoted(title),
                    listed(self.titles.iter().filter(|title| !title.is_empty()))
                ),
                // Without a header, the required columns come first.
                (_, Some(position)) => position,
                _ => return Ok(()),
            },
        };
        if let Some((other, _)) = self.roles.iter().find(|taken| taken.1 == column) {
            bail!("{} cannot be both the {other} and the {role}", self.describe(column));
        }
        self.roles.push((role, column));
        Ok(())
    }

    /// A column as messages name it.
    pub fn describe(&self, column: usize) -> String {
        let letters = column_letters(column);
        match self.titles.get(column).filter(|title| !title.is_empty() && **title != letters) {
            Some(title) => format!("column {letters} ({})", quoted(title)),
            None => format!("column {letters}"),
        }
    }
}

fn titles(row: Row) -> Vec<String> {
    let mut titles = Vec::new();
    for cell in row.cells() {
        titles.resize(cell.column, String::new());
        titles.push(cell.text.to_owned());
    }
    titles
}

/// The columns whose titles fit a role best.
fn candidates(titles: &[String], role: Role, form: &Form, args: &ReadingArgs) -> Vec<usize> {
    let rank = |title: &str| match args.title_of(role) {
        _ if title.is_empty() => None,
        Some(asked) if same_title(asked, title) => Some(0),
        Some(_) if form.is_plan => None,
        _ if args.ignores(title) => None,
        _ if form.is_plan && args.column.iter().any(|named| same_title(&named.1, title)) => None,
        _ => role.rank(title).map(|rank| rank + 1),
    };
    let ranks: Vec<_> = titles.iter().map(|title| rank(title)).collect();
    let best = ranks.iter().flatten().min();
    (0..titles.len()).filter(|&column| best.is_some() && ranks[column].as_ref() == best).collect()
}

/// Points at the row that comes nearest to being the header.
fn no_header(grid: &Grid, form: &Form, args: &ReadingArgs) -> anyhow::Error {
    let missing = |row: Row| {
        let (titles, required) = (titles(row), form.required.iter().copied());
        required.filter(|&role| candidates(&titles, role, form, args).is_empty()).collect()
    };
    let rows = grid.rows().take(SEARCHED_ROWS).map(|row| (row, missing(row)));
    let nearest: Option<(Row, Vec<Role>)> =
        rows.min_by_key(|(row, missing): &(Row, Vec<Role>)| (missing.len(), Reverse(row.width)));
    let (row, missing) = nearest.unwrap_or_else(|| (grid.row(0), form.required.to_vec()));
    let advice = missing.iter().map(|&role| match args.title_of(role) {
        Some(title) => format!("check the title {}", quoted(title)),
        None => format!("name the {role} with --column {role}=TITLE"),
    });
    let or_none = if form.is_plan && missing.len() > 1 { ", or use --no-header" } else { "" };
    anyhow!(
        "no row is a header with {}; row {} has {}: {}{or_none}",
        form.wanted(),
        row.number,
        listed(row.cells().map(|cell| cell.text)),
        advice.collect::<Vec<_>>().join(" and ")
    )
}
