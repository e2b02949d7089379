//! The words of cut lists, in the languages that they are known in.

use crate::words::Words;

macro_rules! vocabulary {
    ($($(#[$doc:meta])* $name:ident = $words:literal;)*) => {
        $($(#[$doc])* pub(crate) static $name: Words = Words::new($words);)*
    };
}

vocabulary! {
    LENGTH = "length lengths len lng lg länge längen laenge longueur longueurs longitud largo \
        lunghezza comprimento lengte längd lengde længde pituus pikkus garums ilgis długość délka \
        dĺžka dolžina dužina duljina hossz hosszúság lungime uzunluk panjang длина довжина дължина \
        дужина μήκος 长度 長度 长 長 長さ 길이 אורך طول الطول";
    SIZE = "l long size sizes größe groesse maß taille tamaño medida misura maat wymiar rozměr boy \
        размер розмір 尺寸 寸法";
    WIDTH = "width widths breite largeur ancho larghezza largura breedte szerokość ширина";
    WEIGHT = "weight weights w cut cuts dimension";
    QUANTITY = "quantity quantities qty qnty quant demand demands anzahl anz menge stück stueck \
        stückzahl stk stck quantité qté cantidad cant quantità qtà quantidade qtd qtde aantal \
        antal antall määrä lukumäärä kpl kogus skaits kiekis ilość liczba szt sztuk počet množství \
        ks količina kom darab darabszám mennyiség cantitate buc adet miktar jumlah количество \
        колво кол кількість брой ποσότητα τεμάχια 数量 數量 個数 本数 根数 件数 수량 개수 כמות \
        الكمية كمية العدد nbre lkm 員数 数目";
    PIECES = "count counts pcs pieces copies piezas pezzi peças stuks шт штук uds kusů db";
    /// Words for a number, which count things only beside certain others.
    COUNT = "no nos nr number num nb nbr nbre nombre número число";
    /// What a schedule counts, and the words that go with it.
    COUNTED = "bars bar rebars rods lengths off reqd req d stäbe eisen barres barras varillas barre \
        ferri staven prętów prutů стержней";
    /// The things that each hold several pieces.
    MEMBERS = "members mbrs membs memb mbr elements assemblies sets elem bauteile elemente éléments \
        elementos elementi elementów конструкций изделий элементов 构件 構件";
    MEMBER = "elem member mbr memb element assembly set unit structure élément elemento elemencie элемент \
        конструкция изделие 构件 構件 构件名称";
    PER = "each per ea je pro par por cada w на в 单件";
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
        재료 חומר المادة dia diam diamètre diámetro diametro średnica průměr átmérő çap диаметр діаметр \
        直径 直徑 鉄筋径 呼び径 钢筋直径 钢筋规格 przekrój průřez sección sezione seção secção profilé \
        截面 断面 斷面 截面规格 сортамент güte stahlsorte stahlgüte nuance gatunek 钢号 牌号";
    /// Names that mean a section only if the column holds one, and otherwise a place or a text.
    SPECIFICATION = "section sections 规格 規格 规格尺寸 規格尺寸 规格型号 規格型號";
    /// Words that may stand beside a material.
    KIND = "name type kind code id no nr number size stock raw steel of de typ art tipo nom тип and bar \
        bars rebar nominal del la du barra barre pręta арматуры стержня stab";
    /// Names of columns whose values may tell one stock from another.
    STOCK_KIND = "size sizes section sections 规格 規格 规格尺寸 規格尺寸 规格型号 規格型號 型号 型號 thickness thick thk \
        gauge wall width height depth colour color colours colors finish coating ral anodising \
        treatment spec specification quality class schedule series system extrusion sku dn od nps \
        csa awg cores sch diamet диамет materi sectiu größe groesse dicke stärke wandstärke breite \
        höhe farbe oberfläche beschichtung qualität sorte abmessung abmessungen nennweite kabeltyp \
        glasart afmeting épaisseur ép largeur hauteur couleur teinte finition qualité \
        dimensions série espesor grosor ancho alto altura acabado calidad medida \
        calibre serie spessore larghezza altezza colore finitura espessura largura cor \
        acabamento bitola dikte breedte hoogte kleur tjocklek bredd höjd färg grubość szerokość \
        wysokość kolor wymiar klasa tloušťka šířka výška barva vastagság szín kalınlık renk толщина \
        ширина высота цвет размер покрытие сталь стали класс сорт порода товщина \
        колір 厚度 壁厚 厚 宽度 寬度 宽 高度 颜色 顏色 色 表面处理 级别 等级 幅 厚さ サイズ 두께 색상 규격";
    /// Goods whose column may hold their kind, or a label for each.
    GOODS = "cable wire pipe tube hose glass glazing kabel leitung rohr glas câble tuyau verre tubo \
        tubería vidrio cavo rura przewód кабель кабеля труба трубы стекло 电缆 管材 玻璃";
    TYPE = "type types kind typ art tipo soort rodzaj druh típus tür тип вид 类型 種類 种类";
    /// Words which show that a column is about the work on a piece, or about its place.
    NOT_STOCK = "hole holes drill bend bending hook end ends angle mitre miter shape cover spacing \
        edge edging band banding pin mandrel former opening window door room location customer \
        client project job drawing order weight mass price cost total bohrung loch winkel kante \
        raum kunde projekt gewicht preis trou perçage poids prix agujero peso precio отверстия \
        масса вес цена";
    /// Words for a label that [`IDENTIFIER`] lacks.
    NUMBERING = "mark tag serial teilenummer artikelnummer sachnummer positionsnummer nummer numéro \
        número numer repère marca oznaczenie марка номер обозначение артикул 编号 編號 零件编号 \
        零件編號 图号 序号 番号 品番";
    /// What stock is made of, or how it looks.
    SUBSTANCE = "oak pine spruce fir larch beech ash birch maple walnut cherry cedar mdf plywood \
        steel stainless galvanised galvanized aluminium aluminum alu brass copper pvc hdpe pex \
        white black grey gray red blue green yellow brown silver bronze anthracite ral eiche fichte \
        kiefer lärche buche stahl edelstahl kupfer weiß schwarz grau rot blau grün anthrazit chêne \
        sapin hêtre acier inox cuivre blanc noir gris rouge bleu roble pino acero aluminio cobre \
        blanco negro rojo azul rovere abete acciaio bianco nero branco preto eiken vuren staal wit \
        zwart dąb sosna świerk stal biały czarny дуб сосна ель сталь медь алюминий белый черный \
        серый коричневый 白色 黑色 灰色 不锈钢 s235 s235jr s275 s275jr s355 s355jr s355j2 q235 q235b \
        q345 q355b a36 ss400 sm400 b500b b500c hrb400 а500с c16 c24 c30 gl24h gl28h";
    /// The shapes of sections.
    SECTION = "shs rhs chs hss ipe ipn inp hea heb hem he upn unp upe uap ub uc pfc rsa rh ismb \
        ismc isa dn nps round flat rund rond redondo tondo ppr pvc pe pex dia kvh bsh angle channel winkel cornière швеллер двутавр уголок круг \
        арматура 角钢 槽钢 工字钢";
    SECTION_LETTER = "l u c h i t w z";
    /// Known dimensions and other figures, which count no pieces.
    MEASURE = "length width height depth thickness thick thk dia diam diameter radius size gauge \
        angle angles deg degrees mitre miter bevel spacing pitch centres crs cover lap hook bend \
        weight wt mass kg lb lbs area volume price cost rate value kerf offcut waste tolerance \
        allowance sch voltage cores pressure dn od lange breite höhe tiefe dicke stärke durchmesser \
        winkel gehrung abstand gewicht masse fläche preis longueur largeur hauteur épaisseur ép \
        diamètre espacement poids surface prix longitud ancho alto altura espesor diámetro ángulo \
        separación peso precio larghezza altezza spessore angolo prezzo largura espessura preço \
        breedte hoogte dikte hoek prijs bredd höjd tjocklek vikt długość szerokość wysokość grubość \
        średnica kąt rozstaw masa waga ciężar cena šířka výška úhel hmotnost paino длина ширина высота \
        толщина диаметр угол шаг масса вес площадь цена стоимость 长度 宽度 寬度 宽 高度 厚度 壁厚 直径 \
        角度 间距 重量 单重 面积 单价 幅 高さ 厚さ 重さ";
    /// Words of columns that number or label the rows.
    LABEL = "id pos position ref reference code mark tag item part drawing dwg job line row index \
        idx seq sequence serial sl sr sn sheet page floor level storey phase lot batch rev revision \
        year date week priority shape grade ral colour color room zone group lfd zeile nummer \
        teilenummer artikelnummer auftrag etage geschoss repère rep ligne étage posición código \
        planta lp poz pozycja поз позиция номер пп этаж код артикул 序号 编号 編號 图号 楼层 番号";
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
    /// Before a length, these may mean that of all the pieces, or that of one from end to end.
    OVERALL = "общая общее общий общ загальна łączna łącznie całkowita ogólna celkem celková celkový totale ges";
    DITTO = "\" '' ” 〃 ,, -\"- -//- // do ditto dito dto idem same 同上 тоже";
    AVERAGE = "average mean durchschnitt mittelwert moyenne promedio среднее";
    /// Words that may stand beside a total.
    GRAND = "grand overall general geral genel gran общий";
}
