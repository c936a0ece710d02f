//! The words of price files in many languages: names of months, and what a header says of its column.

/// How each month's names begin. The longest match counts, which tells `marraskuu` from `March`.
const MONTHS: [&str; 12] = [
    "jan jän ene gen ian sty led tammi oca янв січ ιαν",
    "feb fév fev lut úno helmi şub фев лют φεβ",
    "mar mär mrz mrt maar mae már bře maalis мар бер μαρ μάρ",
    "apr avr abr ápr kwi dub huhti nis апр кві απρ",
    "may mai mag mei maj máj kvě touko мая май тра μαΐ μάι μαι",
    "jun juin giu jún iun cze červen června čvn kesä haz июн чер ιουν ιούν",
    "jul juil lug júl iul lip červenec července čvc heinä tem июл лип ιουλ ιούλ",
    "aug aoû aou ago agu sie srp elo ağu авг сер αυγ αύγ",
    "sep set szep wrz zář syys eyl сен вер σεπ",
    "oct okt ott out paź paz říj loka eki окт жов οκτ",
    "nov noi lis marras kas ноя лис νοε νοέ",
    "dec déc dez dic des gru pro joulu ara дек гру δεκ",
];

/// The month, from 1, that a word in lower case names.
pub fn month(word: &str) -> Option<u32> {
    // Most files have the first stem of each list, and long ones gain from not searching the rest.
    if let Some((month, _)) = (1..).zip(MONTHS).find(|(_, stems)| stems.get(..3) == Some(word)) {
        return Some(month);
    }
    let stems = (1..).zip(MONTHS).flat_map(|(month, stems)| stems.split(' ').map(move |stem| (stem, month)));
    stems
        .filter(|(stem, _)| word.starts_with(stem))
        .max_by_key(|(stem, _)| stem.len())
        .map(|(_, month)| month)
}

/// What a column holds, from the least to the most wanted as the price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ColumnRole {
    Date,
    Ticker,
    /// A volume, a change, a count.
    NotPrice,
    /// An open, high, low, bid, ask or previous close.
    OtherPrice,
    Unknown,
    Price,
    Last,
    Close,
    AdjustedClose,
}

// A term matches a whole word; with `*`, any word that it begins or, with two, stands in.
const CHANGE: &str = "*%* change* chg pct percent* return returns ret diff* var varia* veränder* änderung* \
    rendite rendement zmiana изм* *涨跌* *漲跌* *前日比* *대비* *등락*";
const QUANTITY: &str = "vol volum* wolumen obrót obrot* umsatz* stück* stueck* turnover trades traded \
    quantit* qty count shares cap marketcap dividend* split* factor coefficient interest openint oi id no \
    yield strike hacim объ* *成交量* *成交额* *成交金* *成交股* *出来高* *거래량*";
const OTHER_PRICE: &str = "open* high* low lowest bid ask prev* prior pre preclose o h l max min maxim* minim* \
    máx* mín* massimo erster eröffnung* eroeffnung* *hoch* *tief* vortag* ouv* haut bas apert* abertura \
    otwarcie najw* najn* hoog laag açılış откр* макс* мин* *开盘* *開盤* *最高* *最低* *前收* *昨收* *始値* \
    *高値* *安値* *시가* *고가* *저가*";
const CLOSE: &str = "*close* closing c clot prccd prccm *schluss* clôture cloture fermeture cierre chiusura fecho fechamento \
    zamkni* slot* slut* stäng* luk* sluttkurs päätös* záró* závěr* kapanış закр* settle* *收盘* *收盤* *收市* \
    *終値* *종가*";
const ADJUSTED: &str = "adj* ajust* aggiust* rettific* angepasst* bereinigt* skoryg* скорр* *调整* *調整* \
    *复权* *수정*";
const LAST: &str =
    "last* ltp dernier letzter zuletzt último ultimo ostatni* laatste senaste siste şimdi посл*";
const PRICE: &str = "*price* prc px value nav rate level index mid spot *kurs* preis* cours prix precio preço \
    prezzo valor* valeur wert koers cena fiyat цена курс *价* *價* *価* *净值* *가격*";
const DATE: &str = "date* *datum* data dato dia día fecha tarih day tag jour time* zeit* period* month* monat \
    mois mes year jahr année año week quarter dt ts t unix* epoch päivä* dátum tanggal дата *日期* *日付* \
    *年月* *时间* *時間* *날짜* *일자* 年 月 日 tradedate";
const TICKER: &str = "ticker* symbol* tic ric isin cusip sedol permno wkn code name stock security instrument \
    asset company series currency pair тикер *代码* *代碼* *コード* *銘柄* *종목*";

pub fn role(header: &str) -> ColumnRole {
    // "Close price adjusted for splits" is how some sites describe the plain close.
    let words = words(header.split("adjusted for").next().unwrap_or(header));
    let has = |terms: &str| {
        terms.split(' ').any(|term| {
            words.split(' ').any(|word| match term.strip_suffix('*') {
                Some(stem) => {
                    stem.strip_prefix('*').map_or(word.starts_with(stem), |part| word.contains(part))
                }
                None => word == term,
            })
        })
    };
    match () {
        () if has(CHANGE) && !has("index") => ColumnRole::NotPrice,
        () if has(DATE) && !has(CLOSE) && !has(PRICE) && !has(QUANTITY) && !has(OTHER_PRICE) => {
            ColumnRole::Date
        }
        () if has("time timestamp date") && !has(PRICE) => ColumnRole::Date,
        () if has(QUANTITY) && !has(CLOSE) && !has("price") => ColumnRole::NotPrice,
        () if has(OTHER_PRICE) => ColumnRole::OtherPrice,
        () if has(ADJUSTED) => ColumnRole::AdjustedClose,
        () if has(CLOSE) => ColumnRole::Close,
        () if has(LAST) => ColumnRole::Last,
        () if has(PRICE) => ColumnRole::Price,
        () if has(TICKER) => ColumnRole::Ticker,
        () => ColumnRole::Unknown,
    }
}

/// The header's words in lower case, parted by spaces: `adjClose_USD` gives `adj close usd`.
fn words(header: &str) -> String {
    let mut parted = String::new();
    let mut after_lower = false;
    for c in header.chars().take(120) {
        if after_lower && c.is_uppercase() {
            parted.push(' ');
        }
        after_lower = c.is_lowercase();
        parted.push(if c.is_alphabetic() || c == '%' { c } else { ' ' });
    }
    let lower = parted.to_lowercase();
    let all: Vec<&str> = lower.split_whitespace().collect();
    // A lone letter means something only as the whole header: "C" is a close, but "Fund C" is not.
    let telling = |word: &&str| all.len() == 1 || word.len() > 1 || *word == "%";
    all.iter().copied().filter(telling).collect::<Vec<_>>().join(" ")
}
