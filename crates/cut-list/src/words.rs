//! The words of cut lists, in the languages that they are known in.

use std::collections::HashSet;
use std::sync::OnceLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Words that mean the same. Case and accents make no difference.
pub(crate) struct Words(&'static str, OnceLock<HashSet<String>>);

impl Words {
    /// Whether it has this word, which comes from [`words`].
    pub fn has(&self, word: &str) -> bool {
        self.1.get_or_init(|| self.0.split_whitespace().map(fold).collect()).contains(word)
    }

    pub fn has_any(&self, words: &[String]) -> bool {
        words.iter().any(|word| self.has(word))
    }

    /// Whether there is one of its words among these, and each of the others `may_join` it.
    pub fn names(&self, words: &[String], may_join: impl Fn(&str) -> bool) -> bool {
        self.has_any(words) && words.iter().all(|word| self.has(word) || may_join(word))
    }
}

macro_rules! vocabulary {
    ($($(#[$doc:meta])* $name:ident = $words:literal;)*) => {
        $($(#[$doc])* pub(crate) static $name: Words = Words($words, OnceLock::new());)*
    };
}

vocabulary! {
    LENGTH = "length lengths len lng lg länge längen laenge longueur longueurs longitud largo \
        lunghezza comprimento lengte längd lengde længde pituus pikkus garums ilgis długość délka \
        dĺžka dolžina dužina duljina hossz hosszúság lungime uzunluk panjang длина довжина дължина \
        дужина μήκος 长度 長度 长 長 長さ 길이 אורך طول الطول";
    SIZE = "l size sizes größe groesse maß taille tamaño medida misura maat wymiar rozměr boy \
        размер розмір 尺寸 寸法";
    WIDTH = "width widths breite largeur ancho larghezza largura breedte szerokość ширина";
    WEIGHT = "weight weights w cut cuts dimension";
    QUANTITY = "quantity quantities qty qnty quant demand demands anzahl anz menge stück stueck \
        stückzahl stk stck quantité qté cantidad cant quantità qtà quantidade qtd qtde aantal \
        antal antall määrä lukumäärä kpl kogus skaits kiekis ilość liczba szt sztuk počet množství \
        ks količina kom darab darabszám mennyiség cantitate buc adet miktar jumlah количество \
        колво кол кількість брой ποσότητα τεμάχια 数量 數量 個数 本数 根数 件数 수량 개수 כמות \
        الكمية كمية العدد";
    PIECES = "count counts pcs pieces copies piezas pezzi peças stuks шт штук";
    AMOUNT = "amount multiplicity frequency freq required needed";
    NUMBER = "q n num number nb nombre units";
    /// The literature's letters for a demand. Beside other columns they are a depth and a breadth.
    DEMAND_LETTERS = "d b";
    /// Words that may stand beside a length or a quantity without changing its meaning.
    FILLERS = "item items piece pieces part parts cut cuts cutting order ordered of no number \
        required req needed finished final net raw rough gross kg pcs each per the во de di da du \
        en schnitt zuschnitt zuschnitts säge roh fertig teil teile brute finie coupe débit corte \
        taglio pieza pezzo peça zaag kap cięcia детали реза 切割 下料 切断";
    /// Words that make a length or a quantity that of the stock.
    STOCK = "stock stocks available inventory supply capacity lager stangen rohmaterial \
        ausgangs voorraad lagerbestand хлыста хлыст склад 原料 库存 定尺";
    /// A bar's length is that of the stock, unless the parts have no other.
    BAR = "bar bars board stab barre barra staaf material заготовки";
    /// Words that make a length something other than a part's.
    NOT_A_PART = "waste rest remaining remnant offcut scrap kerf max min maximum minimum price \
        cost verschnitt chute остаток";
    /// Words for a length that is seldom the one to cut.
    INCIDENTAL = "edge edges edging band banding nesting overlap trim tenon kante kanten chant \
        canto bordo кромки кромка";
    NAME = "name names label designation description desc bezeichnung benennung beschreibung \
        nom libellé nombre descripción denominación nome descrizione descrição naam omschrijving \
        namn benämning navn nimi nazwa název naziv név megnevezés denumire ad adı наименование \
        название имя назва 名称 名稱 品名 名前 이름 품명";
    PART = "part parts piece item component mark teil bauteil pieza pezzo peça onderdeel del osa \
        element część díl parça деталь детали 零件 部件 部品 부품";
    IDENTIFIER = "id no nr n° number num pos position ref reference code tag de du la поз";
    REMARK = "note notes comment comments remark remarks bemerkung kommentar notiz remarque \
        commentaire nota notas opmerking uwagi примечание комментарий 备注 備考";
    MATERIAL = "material materials mat matl species wood timber lumber alloy grade profile \
        diameter werkstoff holzart profil querschnitt durchmesser matériau matériaux matière essence \
        materiale materiaal materiaali materiał materjal materijal anyag malzeme bahan perfil \
        profilo profiel profiili материал матеріал профиль сечение υλικό 材料 材质 材質 型材 재질 \
        재료 חומר المادة";
    /// Words that may stand beside a material.
    KIND = "name type kind code id no nr number size stock raw steel of de typ art tipo nom тип";
    UNIT = "unit units uom einheit maßeinheit unité unidad unità unidade eenheid enhet enhed \
        yksikkö jednostka jm jednotka egység birim ед единица единицы одиниця 单位 單位 単位 단위";
    OF_MEASURE = "of measure measurement de di mesure medida misura miary изм измерения";
    /// What a quantity is counted in.
    EACH = "x pc pcs piece pieces ea each no nos st stk stck stück u un ud uds pz pza szt ks kpl \
        шт 个 根 本 個";
    ENABLED = "enabled enable active include included use used selected aktiv aktiviert verwenden \
        actif activé inclure activo activado habilitado incluir attivo abilitato ativo actief \
        aktywny aktivní aktif käytössä активен активно активна включено включить вкл 启用 有効";
    DISABLED = "disabled disable inactive exclude excluded skip ignore ignored omit deaktiviert \
        inaktiv ignorieren désactivé inactif exclure inactivo desactivado excluir отключено \
        исключить 禁用 無効";
    YES = "1 true t yes y x on enabled active ✓ ✔ ☑ ja j wahr oui vrai sí si verdadero vero sim \
        verdadeiro waar sant kyllä tosi tak prawda ano pravda igen igaz evet da да истина так 是 はい";
    NO = "0 false f no n off disabled inactive - ✗ ✘ ☐ nein falsch non faux falso não nee onwaar nej \
        nei falskt ei epätosi nie fałsz ne nepravda nem hamis hayır nu нет ложь ні 否 いいえ";
    TOTAL = "total totals sum summe gesamt insgesamt gesamtsumme gesamtergebnis ergebnis somme \
        endsumme eindtotaal totalsumma 共计 共計 \
        totaux totale totali totales totaal totalt suma summa soma razem ogółem celkem součet \
        spolu skupaj ukupno összesen összeg yhteensä kokku kopā viso ialt toplam итого итог всего \
        сумма разом всього усього общо σύνολο 合计 总计 合計 總計 総計 总 總 합계 총계 المجموع σ ∑";
    /// Labels of rows that sum up others, and that no part would have.
    SUBTOTAL = "subtotal subtotals subtotale subtotaal sub sous zwischensumme teilsumme \
        teilergebnis übertrag delsumma delsum välisumma mezisoučet medzisúčet részösszeg ara \
        подытог підсумок υποσύνολο 小计 小計 소계";
    AVERAGE = "average mean durchschnitt mittelwert moyenne promedio среднее";
    /// Words that may stand beside a total.
    GRAND = "grand overall general geral genel gran общий";
}

/// The last parts of compounds such as `Schnittlänge`, which are split off as words of their own.
const COMPOUND_ENDS: [&str; 14] = [
    "lange", "laenge", "length", "lengte", "langd", "lengde", "længde", "pituus", "menge",
    "anzahl", "长度", "長度", "長さ", "数量",
];

/// The text in lower case and without accents.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // These letters do not come apart into a plain one and an accent.
    let plain = |letter: char| match letter {
        'ł' => 'l',
        'ø' => 'o',
        'ı' => 'i',
        'ς' => 'σ',
        other => other,
    };
    let letters = text.nfkd().flat_map(char::to_lowercase).filter(|&c| !is_combining_mark(c));
    letters.map(plain).collect::<String>().replace('ß', "ss")
}

/// The words of `CutLength_mm` are `cut`, `length` and `mm`.
pub(crate) fn words(text: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower = false;
    for letter in text.chars().take(80) {
        if after_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_lower = letter.is_lowercase();
        spaced.push(letter);
    }
    let mut words = Vec::new();
    for word in fold(&spaced).split(|c: char| !c.is_alphanumeric() && c != '∑') {
        let start = COMPOUND_ENDS.iter().find_map(|end| word.strip_suffix(end));
        // `flange` is no compound.
        let (start, end) = word.split_at(start.map(str::len).filter(|&n| n >= 3).unwrap_or(0));
        words.extend([start, end].into_iter().filter(|word| !word.is_empty()).map(String::from));
    }
    words
}

pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    let word = fold(cell);
    (YES.has(&word) || NO.has(&word)).then(|| YES.has(&word))
}

/// A name without what differs between two people's ways of typing it.
pub(crate) fn comparable(text: &str) -> String {
    let text = text.nfkc().collect::<String>().to_lowercase();
    text.trim_end_matches('.').split_whitespace().collect::<Vec<_>>().join(" ")
}
