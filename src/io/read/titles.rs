//! The titles that planners and their systems give to columns.

use super::words::{Vocabulary, before_brackets, key, word_starts, words};
use crate::io::role::Role;
use crate::io::text::time_unit::UnitWording;

/// How well a title fits a role, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// An option names the column.
    Asked,
    /// The role's own name.
    Own,
    /// A usual word for it.
    Usual,
    /// A word that often means something else, such as Type.
    Weak,
    /// What an ERP system calls it.
    Exported,
    /// It has one of the usual words in it.
    Likely,
}

/// The titles with the fits [`Fit::Own`], [`Fit::Usual`], [`Fit::Weak`] and [`Fit::Exported`].
const fn titles(role: Role) -> [&'static str; 4] {
    const fn only(own: &str) -> [&str; 4] {
        [own, "", "", ""]
    }
    match role {
        Role::Product => [
            "product products",
            "model models item items sku productcode productid productno productnumber \
             modelcode modelno modelnumber itemcode itemid itemno itemnumber partno partnumber \
             material materialnumber article produkt modell artikel artikelnummer produit \
             modele producto modelo articulo prodotto produto 제품 품목 품번 모델 차종 품목코드 \
             製品 品目 品番 機種 車種 モデル ﾓﾃﾞﾙ 产品 型号 物料 產品 型號",
            "productname modelname itemname part variant code name type referencia rowlabels \
             제품명 품목명 품명 모델명 製品名 品名",
            "matnr plnbez materialno materialid materialcode materialnummer materialnr \
             planningmaterial assembly assemblyitem assemblynumber primaryitem primaryitemid \
             inventoryitem inventoryitemid itemtomanufacture productionitem finishedgood \
             productvariant internalreference defaultcode productinternalreference sourceno \
             artikelnr teilenummer sachnummer stockcode zeilenbeschriftungen 자재 자재코드 \
             자재번호 제품코드 品目コード 製品コード 料号 料號 物料号 物料编码 物料编号 产品编码 \
             产品编号 品号 品號",
        ],
        Role::Demand => [
            "demand demands",
            "quantity qty orderqty orderquantity planqty plannedqty plannedquantity \
             requiredqty demandqty dailydemand menge bedarf stuckzahl anzahl quantite qte \
             demande cantidad demanda quantita quantidade 수량 수요 수요량 생산량 계획수량 数量 \
             需要 生産数 台数 需求 需求量 數量",
            "units volume count pcs pieces",
            "gamng psmng gsmng bdmng plnmg kwmeng targetqty targetquantity totalorderqty \
             totalorderquantity auftragsmenge gesamtmenge sollmenge planmenge bedarfsmenge \
             startqty startquantity plannedstartquantity jobquantity workorderquantity \
             qtytomanufacture productqty quantitytoproduce qtytoproduce qtysched \
             scheduledquantity productionquantity 오더수량 주문수량 生産数量 計画数 计划数量 \
             订单数量 訂單數量",
        ],
        Role::Order => [
            "order",
            "orderno ordernumber orderid ordernr productionorder productionordernumber prodorder \
             prodorderno prodid plannedorder workorder workorderno workordernumber workorderid \
             manufacturingorder salesorder salesorderno salesdocument shoporder job jobno \
             jobnumber jobname wipentityname aufnr plnum vbeln auftrag auftragsnummer \
             fertigungsauftrag planauftrag commande pedido ordine serial serialno serialnumber \
             seriennummer vin chassis chassisno bodyno 오더 오더번호 주문번호 作業指図 指図 \
             注文番号 製番 订单 订单号 工单 工单号 訂單 工單",
            "id ident no number ref reference name production wo mo po so ponumber lot lotno \
             batch seq seqno sequence",
            "",
        ],
        Role::Weight => only("weight weights 가중치 重み 权重"),
        Role::AheadWeight => only("aheadweight weightahead"),
        Role::BehindWeight => only("behindweight weightbehind"),
        Role::Exponent => only("exponent"),
        Role::Curve => only("curve penaltycurve"),
        Role::FirstSlot => only("firstslot notbefore earliestslot"),
        Role::LastSlot => only("lastslot notafter latestslot"),
        Role::Limit => only("limit deviationlimit maxdeviation"),
        Role::PackSize => ["packsize packqty packquantity unitsperpack", "pack", "", ""],
        Role::Built => only("built alreadybuilt unitsbuilt"),
        Role::Slot => ["slot", "position seq seqno sequenceno 순서 순번 順序", "", ""],
        Role::Price => only("price"),
        // Only an option or a caller's list gives this role: "Slots" could as well number them.
        Role::Slots => only(""),
        // Nor is "Shipped" sure to be a part of this row's quantity.
        Role::Delivered => only(""),
        Role::Part => [
            "part",
            "component components componentitem componentnumber child childitem option idnrk \
             komponente bauteil composant componente 부품 部品 零件 子件",
            "partno partnumber partname itemcode itemno item material",
            "",
        ],
        Role::Amount => [
            "amount",
            "usage qtyper quantityper perunit qtyperunit quantityperunit componentquantity \
             componentqty 소요량 員数 用量",
            "quantity qty menge count",
            "",
        ],
        Role::Due => [
            "due duedate dueby dueon",
            "deadline delivery deliverydate shipdate shippingdate shipby requireddate requiredby \
             daterequired requesteddate requestdate needby needbydate needdate promisedate \
             promiseddate termin liefertermin lieferdatum falligkeit falligkeitsdatum \
             bedarfstermin echeance datedelivraison fechadeentrega datadiconsegna scadenza \
             납기 납기일 납기일자 納期 出荷日 交期 交货日期 交貨日期",
            "date day datum fecha data 일자 날짜 日付 日期",
            "gltrp edatu lfdat pedtr bdter basicfinishdate basicfinish finishdate enddate \
             eckendtermin completiondate scheduledcompletiondate scheduledshipdate datedeadline \
             commitmentdate expecteddeliverydate plannedenddate requestedshipdate \
             confirmedshipdate shipmentdate dlvdate",
        ],
        Role::Earliest => [
            "earliest earliestdate",
            "earlieststart earlieststartdate notbeforedate availablefrom materialdate \
             materialavailable fruhestens fruhesterstart 착수가능일 着手可能日 最早开始",
            "",
            "releasedate",
        ],
        Role::Stock => [
            "stock openingstock",
            "onhand instock stockonhand inventory openinginventory qtyonhand quantityonhand \
             onhandqty onhandquantity stockqty bestand lagerbestand anfangsbestand existencias \
             giacenza 재고 기초재고 在庫 期首在庫 库存 庫存",
            "",
            "labst unrestricted unrestrictedstock actualqty qtyavailable physicalinventory",
        ],
        Role::CycleTime => [
            "cycletime",
            "cycleseconds cycletimes cycletimesec cycletimeseconds cycletimemin cycletimeminutes \
             zykluszeit 사이클타임 サイクルタイム",
            "",
            "",
        ],
    }
}

/// For each role, its [`titles`].
static TITLES: [[Vocabulary; 4]; Role::COUNT] = {
    let mut all = [const { [const { Vocabulary::new("") }; 4] }; Role::COUNT];
    let mut at = 0;
    while at < 4 * Role::COUNT {
        all[at / 4][at % 4] = Vocabulary::new(titles(Role::numbered(at / 4))[at % 4]);
        at += 1;
    }
    all
};

static PRODUCT_WORDS: Vocabulary = Vocabulary::new(
    "product products model models item items sku material part article assembly style parent \
     artikel* material* produkt* teil teile* *品番* *品目* *製品* *产品* *物料* *料號* *품번* \
     *품목* *제품* *모델*",
);
/// With one of these, a title says something about a product and does not name it.
static DETAIL_WORDS: Vocabulary = Vocabulary::new(
    "description desc text group family type category class status revision rev remark remarks \
     note notes comment comments unit uom colour color size mix count *text *bezeichnung *gruppe \
     *art *名称* *내역* *설명*",
);
static DEMAND_WORDS: Vocabulary = Vocabulary::new(
    "qty quantity quantities demand demands units pcs required requirement requirements \
     needed ordered orders forecast plan planned target total sum gesamt summe *menge *bedarf \
     soll stuck stk *数量* *數量* *产量* *產量* *台数* *需求* *수량* \
     계획 計画 计划 합계 合計 合计",
);
static DUE_WORDS: Vocabulary = Vocabulary::new(
    "due delivery deliv ship required requested promised *termin *납기* *納期* *交期*",
);
pub static CUMULATIVE_WORDS: Vocabulary = Vocabulary::new(
    "cumulative cum cumul cumulated accumulated accum ytd mtd kum kumuliert kumulierte \
     fortschrittszahl acumulado acumulada cumule cumulato *누계* *누적* *累計* *累计* *累積* *累积*",
);
static ORDER_WORDS: Vocabulary = Vocabulary::new(
    "order ord doc document so po wo mo delivery contract *beleg *belegnummer \
     *auftrag *auftragsnummer *auftragsnr bestellnummer lieferung 수주번호 발주번호 작업지시* 지시번호 \
     *오더번호 *注番号 *指図番号 指示番号 *订单号 *订单编号 *单号 *單號",
);
static ORDER_FILLERS: Vocabulary = Vocabulary::new(
    "no nr num number id ref reference code sales sd customer cust purchase purchasing purch \
     production prod process work mfg manufacturing planned shop job outbound",
);
/// These head a cycle time only beside a unit.
static CYCLE_TITLES: Vocabulary = Vocabulary::new(
    "cycle ct cyclerate stdcycletime standardcycletime idealcycletime plannedcycletime zyklus tempsdecycle \
     tiempodeciclo tempodiciclo 사이클 サイクル 周期时间",
);
/// With one of these, a number is not a demand, and a text is not a product.
static OTHER_WORDS: Vocabulary = Vocabulary::new(
    "date time hours minutes seconds sec takt cycle shift line plant site location warehouse \
     customer supplier vendor price cost value weight kg stock onhand hand available delivered \
     completed confirmed produced producing received scrap scrapped min max pack box \
     pallet priority year start finish end due *datum kunde werk linie",
);
/// With one of these, a text is no product, though a number may well be a demand.
static PERIOD_WORDS: Vocabulary = Vocabulary::new("day week month period tag woche monat");
/// In a list of demands, these too show a heading.
static AMOUNT_WORDS: Vocabulary = Vocabulary::new("amount daily shift domanda");
/// The weak titles that say nothing of a product.
static VAGUE_TITLES: Vocabulary = Vocabulary::new("part variant code name type referencia");
/// These may follow a word for a product in a heading, as in "Part no.".
static NUMBER_WORDS: Vocabulary = Vocabulary::new("name names code id no number type");
static SEQUENCE_WORDS: Vocabulary = Vocabulary::new(
    "sequence order built made done before after current levelled leveled reihenfolge secuencia \
     순서 順序 顺序",
);

pub fn fit(role: Role, title: &str) -> Option<Fit> {
    // "Qty (pcs)" is a demand, but "Weight (kg)" is no weight.
    let bare = match role {
        Role::Product | Role::Demand | Role::Stock => before_brackets(title),
        Role::CycleTime => split_time_unit(before_brackets(title)).0,
        _ => title,
    };
    let key = key(bare);
    // A running total is no demand, whatever it is a total of.
    if role == Role::Demand && CUMULATIVE_WORDS.has_a_word_of(title) {
        return None;
    }
    // A pivot table puts "Sum of" before a title.
    let listed = listed_fit(role, key.strip_prefix("sumof").unwrap_or(&key));
    let is_likely = || match role {
        Role::Product => PRODUCT_WORDS.has_a_word_of(bare) && !is_detail(bare) && !is_other(bare),
        Role::Demand => DEMAND_WORDS.has_a_word_of(bare) && !OTHER_WORDS.has_a_word_of(bare),
        Role::Due => DUE_WORDS.has_a_word_of(bare),
        Role::CycleTime => CYCLE_TITLES.has(&key) && bare.len() < title.len(),
        Role::Order => ORDER_WORDS.makes_up(bare, |word| ORDER_FILLERS.has(word)),
        _ => false,
    };
    listed.or_else(|| (!key.is_empty() && is_likely()).then_some(Fit::Likely))
}

/// Parts "Cycle time in min" into its name and its unit, which may be empty.
pub fn split_time_unit(title: &str) -> (&str, &str) {
    // By themselves these mean "time", and not "hours".
    let is_unit = |rest: &str| {
        matches!(UnitWording::of(rest), UnitWording::Known(_))
            && !matches!(rest.trim(), "시간" | "時間")
    };
    let is_name = |start: &usize| !key(&title[*start..]).starts_with("cycle");
    let start = word_starts(title).skip(1).filter(is_name).find(|&start| is_unit(&title[start..]));
    title.split_at(start.unwrap_or(title.len()))
}

fn listed_fit(role: Role, key: &str) -> Option<Fit> {
    let mut fits =
        TITLES[role as usize].iter().zip([Fit::Own, Fit::Usual, Fit::Weak, Fit::Exported]);
    fits.find(|(titles, _)| titles.has(key)).map(|found| found.1)
}

/// Such as "Description" or "Item group".
pub fn is_detail(title: &str) -> bool {
    DETAIL_WORDS.has_a_word_of(title)
}

pub fn is_description(title: &str) -> bool {
    words(title).any(|word| matches!(&*word, "description" | "desc" | "bezeichnung"))
}

/// Such as "Customer" or "Due date".
pub fn is_other(title: &str) -> bool {
    OTHER_WORDS.has_a_word_of(title) || PERIOD_WORDS.has_a_word_of(title)
}

/// Such as "Period" or "Bucket".
pub fn is_period(title: &str) -> bool {
    words(title).any(|word| matches!(&*word, "period" | "periode" | "bucket" | "기간" | "期間"))
}

/// Such as "Product name", which is weak beside "Product code" but cannot mean anything else.
pub fn is_product_name(title: &str) -> bool {
    !VAGUE_TITLES.has(&key(title))
}

/// "Product" and "Part no." head a list of products; "Model A" is one of them.
pub fn heads_products(label: &str) -> bool {
    let is_title = |word: &str| listed_fit(Role::Product, word).is_some_and(|fit| fit <= Fit::Weak);
    let is_name = |word: &str| is_title(word) || word == "names";
    words(label).all(|word| is_name(&word) || NUMBER_WORDS.has(&word))
        && words(label).any(|word| is_name(&word))
}

/// Whether a text in a list of demands has a word that shows it to be a heading.
pub fn heads_demands(label: &str) -> bool {
    words(label).any(|word| is_demand_word(&word))
}

pub fn is_demand_word(word: &str) -> bool {
    listed_fit(Role::Demand, word).is_some()
        || [&DEMAND_WORDS, &PERIOD_WORDS, &AMOUNT_WORDS].iter().any(|words| words.has(word))
}

/// "Order 1042" is more likely a mistyped product than a heading.
pub fn heads_sequence(label: &str) -> bool {
    let is_title = || heads_products(label) || fit(Role::Product, label) == Some(Fit::Exported);
    !label.contains(|c: char| c.is_ascii_digit())
        && (is_title() || SEQUENCE_WORDS.has_a_word_of(label))
}
