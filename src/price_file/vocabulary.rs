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
    NotPrice(NotPrice),
    /// An open, high, low, bid, ask or previous close.
    OtherPrice,
    /// A "rate" or an "index" may be a price or not, and so may a "Yield Close".
    Vague,
    Unknown,
    Price,
    Last,
    Close,
    AdjustedClose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NotPrice {
    Change,
    Rate,
    Statistic,
    Quantity,
}

impl NotPrice {
    /// What speaks against a price, as a clause.
    pub fn objection(self) -> &'static str {
        match self {
            Self::Change => "its name is that of a return, a change or a percentage",
            Self::Rate => "its name or unit is that of an interest rate or another percentage",
            Self::Statistic => "its name is that of a ratio or an economic statistic",
            Self::Quantity => "its name is that of a volume, a size or a count",
        }
    }
}

// A term matches a whole word; with `*`, any word that it begins or, with two, stands in.
const CHANGE: &str = "*%* change* chg pct percent* return returns ret retx logret* diff* var varia* veränder* \
    änderung* *rendite* rendement* rendiment* rendimiento* rentab* retorno* avkastning zwrot* getiri zmiana \
    değişim изм* *涨跌* *漲跌* *前日比* *騰落* *대비* *등락* *수익률*";
const RATE: &str = "interest yield* yld ytm libor euribor sofr sonia eonia estr tbill* bill riskfree free rf \
    coupon fedfunds dgs dff spread inflation* unemploy* unrate *zins* taux tasa tasso taxa juro* selic interés \
    intérêt rente ränta korko stopa oprocent* faiz ставк* доходн* *利率* *金利* *利回* *收益率* *금리*";
const STATISTIC: &str = "cpi* hicp ppi ipc vpi deflator consumer* producer* *verbraucher* consommation consumo \
    consumidor gdp bip pib population sentiment confidence earning* eps pe cape sales ratio *verhältnis* book target \
    kursziel strike beta vix volatil* rsi macd sma ema потребит* *物价* *物價* *物価* *물가* *市盈率*";
const QUANTITY: &str = "vol volum* *volumen* wolumen obrót obrot* *umsatz* stück* stueck* turnover trades \
    transactions quantit* quantité cantidad qty size sz amount count number num nr anzahl nombre número shares \
    shrout outstanding cap mcap marketcap capitali* *kapitalis* dividend* div split* factor coefficient openint \
    oi id no row seq rank unnamed hacim объ* *成交量* *成交额* *成交金* *成交股* *市值* *出来高* *時価総額* \
    *거래량* *거래대금* *시가총액*";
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
const PRICE: &str = "*price* p prc px nav mid spot *kurs* preis* cours prix precio preço prezzo koers cena fiyat \
    цена курс *价* *價* *価* *净值* *가격*";
/// Alone, these name a price. With other words, as in "Market value", they may not.
const LEVEL: &str = "value level valor* valeur wert";
const INDEX: &str = "*index* indice índice *indeks* endeks* индекс* *指数* *指數* *지수*";
const EXCHANGE: &str = "exchange fx cambio câmbio *汇率* *匯率* *為替* *환율*";
/// Words that leave a name as plain as it was.
const FILLER: &str = "usd eur gbp jpy chf obs official daily net asset de du di da in";
const DATE: &str = "date* *datum* data dato dia día fecha tarih day tag jour time* zeit* period* month* monat \
    mois mes year jahr année año week quarter dt ts t unix* epoch päivä* dátum tanggal дата *日期* *日付* \
    *年月* *时间* *時間* *날짜* *일자* 年 月 日 tradedate";
const TICKER: &str = "ticker* symbol* tic ric isin cusip sedol permno permco wkn code name stock security instrument \
    asset company series currency pair тикер *代码* *代碼* *コード* *銘柄* *종목*";
const TITLE: &str =
    "title titel titre título titolo description descripción beschreibung bezeichnung libellé label";
const UNIT: &str = "unit units einheit unité unidad unità unidade eenheid jednostka *单位* *単位*";
const METADATA: &str = "source quelle fuente fonte bron format* frequen* fréquence frecuencia periodici* multiplier \
    magnitude decimal* dezimal* dimension kategorie category update* stand release* note notes comment* \
    kommentar* method* méthode seasonal* cdid preunit identifier";

/// A header's words, to look for terms in.
struct Words(String);

impl Words {
    fn matches(word: &str, terms: &str) -> bool {
        terms.split(' ').any(|term| match term.strip_suffix('*') {
            Some(stem) => stem.strip_prefix('*').map_or(word.starts_with(stem), |part| word.contains(part)),
            None => word == term,
        })
    }

    fn has(&self, terms: &str) -> bool {
        self.0.split(' ').any(|word| Self::matches(word, terms))
    }

    fn are_all(&self, lists: &[&str]) -> bool {
        self.0.split(' ').all(|word| lists.iter().any(|terms| Self::matches(word, terms)))
    }

    fn not_price(&self) -> Option<NotPrice> {
        let is_volume = self.has("open") && self.has("interest");
        let kinds = [
            (RATE, NotPrice::Rate, !is_volume),
            (CHANGE, NotPrice::Change, !self.has(INDEX)),
            (STATISTIC, NotPrice::Statistic, true),
            (QUANTITY, NotPrice::Quantity, true),
        ];
        let found = kinds.into_iter().find(|&(terms, _, applies)| applies && self.has(terms));
        found.map(|(_, kind, _)| kind).or(is_volume.then_some(NotPrice::Quantity))
    }
}

pub fn role(header: &str) -> ColumnRole {
    let words = Words(words(header));
    if words.0.is_empty() {
        return ColumnRole::Unknown;
    }
    let has = |terms: &str| words.has(terms);
    let not_price = words.not_price();
    let (is_close, is_price) = (has(CLOSE), has(PRICE));
    let is_level = is_price || has(LEVEL) || has(INDEX) || has("rate");
    let is_exchange_rate = (has(EXCHANGE) || has("change") && has("taux"))
        && has("rate taux tipo tasso taxa *率* *レート* *율*");
    match not_price {
        _ if is_exchange_rate && !has("% chg return") => ColumnRole::Price,
        Some(NotPrice::Change) => ColumnRole::NotPrice(NotPrice::Change),
        None if has(DATE) && !is_close && !is_level && !has(OTHER_PRICE) => ColumnRole::Date,
        _ if has("time timestamp date") && !is_level => ColumnRole::Date,
        Some(NotPrice::Quantity) if has(ADJUSTED) && is_close => ColumnRole::AdjustedClose,
        Some(kind) if !has(OTHER_PRICE) && (is_close || kind == NotPrice::Quantity && has("price")) => {
            ColumnRole::Vague
        }
        Some(kind) => ColumnRole::NotPrice(kind),
        None if has(OTHER_PRICE) => ColumnRole::OtherPrice,
        None if has("adj adjustment* season* saison*") && !is_close && !is_price && !has(LAST) => {
            ColumnRole::Vague
        }
        None if has(ADJUSTED) => ColumnRole::AdjustedClose,
        None if is_close => ColumnRole::Close,
        None if has(LAST) => ColumnRole::Last,
        None if is_price && !has(INDEX) || has(LEVEL) && words.are_all(&[LEVEL, FILLER]) => ColumnRole::Price,
        None if is_level => ColumnRole::Vague,
        None if has(TICKER) => ColumnRole::Ticker,
        None => ColumnRole::Unknown,
    }
}

/// Whether a name says that its column is a price, and nothing more. "Value" says less, and "C" may be a ticker.
pub fn is_plain_price(header: &str) -> bool {
    let words = Words(words(header));
    words.0.len() > 1 && words.are_all(&[PRICE, LAST, CLOSE, ADJUSTED, FILLER]) && !words.are_all(&[FILLER])
}

pub fn is_crsp(header: &str) -> bool {
    Words(words(header)).has("prc altprc permno permco")
}

/// What a row above a table tells of each series, by the row's first cell.
#[derive(Clone, Copy, PartialEq)]
pub enum Caption {
    Title,
    Unit,
    /// A source, a frequency, the date of an update.
    Metadata,
}

pub fn caption(cell: &str) -> Option<Caption> {
    let words = Words(words(cell));
    let kinds = [(TITLE, Caption::Title), (UNIT, Caption::Unit), (METADATA, Caption::Metadata)];
    kinds.into_iter().find(|(terms, _)| words.has(terms)).map(|(_, kind)| kind)
}

pub fn is_percent(unit: &str) -> bool {
    Words(words(unit)).has("*%* percent* prozent* pourcent* porcent* procent*")
}

/// The header's words in lower case, parted by spaces: `adjClose_USD` gives `adj close usd`.
fn words(header: &str) -> String {
    // P/E, D/P and their kind.
    if let [b'P' | b'p', b'/', letter] | [letter, b'/', b'P' | b'p'] = header.trim().as_bytes()
        && letter.is_ascii_alphabetic()
    {
        return "ratio".into();
    }
    let mut parted = String::new();
    let mut after_lower = false;
    // "Close price adjusted for splits" is how some sites describe the plain close.
    for c in header.split("adjusted for").next().unwrap_or(header).chars().take(120) {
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
