"""What the words of a heading say about a column, in the languages of our users."""

import re
from functools import cache, lru_cache

from freshroute.text.cells import Cell
from freshroute.text.folding import fold, words_of

# A word with a star also counts inside a longer word, as in Liefermenge or CALMONTH.
_VOCABULARY = {
    "customer": "customer* cust client* kunde* klant* klient* müşteri debtor debitor kunnr shipto* soldto* account "
    "partner outlet outlets store stores shop shops "
    "buyer consignee retailer dealer مشتری* عميل* клиент* покупатель 客户* "
    "filiale loja tienda magasin winkel abnehmer afnemer* debiteur*",
    "name": "name* nom nombre nome naam nazwa ad نام اسم название наименование "
    "company business firma société raison enseigne empresa razón bedrijfsnaam",
    "town": "site node city town location destination branch ort stadt ville ciudad città cidade localidade "
    "localité localidad población comune plaats woonplaats wohnort gemeinde village locality municipality suburb "
    "municipio commune شهر город",
    "month": "month* mth monat* mois mes mese maand miesiąc ay ماه месяц 月份",
    "week": "week* wk kw woche* semaine semana settimana hafta هفته неделя",
    "period": "period* période zeitraum dönem دوره период when",
    "date": "date dates datum* fecha data tarih day due termin* lfdat edatu vdatu deadline تاریخ дата 日期*",
    "delivery": "deliver* due required requested need needed ship shipping dispatch liefer* "
    "livraison entrega shipment edatu vdatu lfdat consegna lever* teslim تحویل доставки",
    "year": "year* yr fy jahr* année año anno ano jaar rok yıl سال год",
    "quantity": "quantit* qty* qte qté qta menge* anzahl stück stk cantidad quantidade aantal hoeveelheid ilość miktar "
    "kwmeng lfimg fkimg adet unidades uds units pcs pieces cases crates boxes cartons pallets "
    "مقدار تعداد الكمية كمية количество колво кол шт qtd 数量*",
    "demand": "demand* forecast* bedarf* absatz nachfrage prognose prévision* previsión domanda vraag talep ordered "
    "volume تقاضا спрос",
    "vague": "amount total sum sales value orders",
    "product": "product* produ* item sku article artikel* articulo articolo material* matnr goods ware ürün "
    "flavour flavor "
    "محصول کالا товар продукт номенклатура",
    "unit": "uom vrkme einheit unité unidad eenheid meins واحد",
    "status": "status* state stage statut estado stato durum وضعیت статус",
    "cancelled": "cancel* storn* annul* anulad* void voided rejected deleted iptal لغو отмен*",
    "money": "price* cost* revenue turnover value net vat tax discount margin eur usd gbp chf irr rial euro preis* "
    "netwr netpr umsatz betrag wert prix montant precio importe prezzo prijs fiyat tutar قیمت مبلغ цена стоимость "
    "сумма руб tarif* kosten coût custo custos preço preços coste costes prices rates",
    "code": "no nr num number id code acct ref pos line zip postcode postal plz phone tel nummer* numéro código cód "
    "kod vbeln posnr ردیف کد شماره номер код",
    "figure": "percent pct share variance var diff difference growth change days weight capacity stock km rank",
    "total": "total totals subtotal subtotals totale totales totaux totaal sum sums summe gesamt gesamtergebnis "
    "gesamtsumme zwischensumme ergebnis insgesamt somme suma soma somma razem toplam average avg mean durchschnitt "
    "moyenne promedio ytd overall summary جمع مجموع المجموع الإجمالي میانگین итого всего итог 合计 总计",
    "beside total": "grand sub all of the per customer customers month months monthly year annual units demand qty "
    "quantity general générale generale genel sous result q h quarter کل общий",
    "latitude": "lat latitud* breite* enlem عرض широта",
    "longitude": "lon long lng longitud* länge längengrad lengtegraad boylam طول долгота",
    "coordinates": "coord* koord* gps geo geolocation position latlon latlng latlong مختصات координаты",
    "address": "address* addr street adres* anschrift strasse dirección domicilio indirizzo endereço morada rua rue "
    "calle via straat str آدرس نشانی адрес улица",
    "house": "house hausnummer hausnr huisnummer porta civico",
    "phone": "phone* tel telephone* telefon* telefoon* mobile mobil handy gsm تلفن موبایل телефон",
    "weekdays": "days weekday* tage liefertag* wochentag* jours días giorni dagen günler* روزهای дни",
    "shut": "closed off rest except not non ruhetag* geschlossen fermé cerrado chiuso تعطیل",
    "break": "closed break lunch pause* mittag* geschlossen fermé cerrado gesloten pauze descanso",
    "travel": "drive driving travel* journey fahr* anfahrt trajet route viaje trayecto reis* rijtijd lead notice",
    "billing": "bill billing invoice invoicing rechnung* factur* factuur* fattura*",
    "postal": "zip* postcode* postal* postleitzahl plz cp cap cep npa индекс",
    "email": "mail email web ip",
    "notes": "note notes memo comment* remark* instruction* bemerk* hinweis* notiz* remarque* observa* notas توضیحات",
    "window": "window* hours time times slot zeitfenster* lieferzeit* öffnungszeit* horaire* créneau horario ventana "
    "orario tijdvenster ساعت بازه окно",
    "opens": "open opens opening from start earliest ready begin von ab début ouverture desde apertura van از شروع",
    "closes": "close closes closing to until till end latest due bis fin fermeture hasta cierre chiusura tot تا پایان",
    "stock": "stock inventory bestand* inventario voorraad موجودی запас остаток",
    "safety": "safety min minimum buffer reserve sicherheit* mindest* sécurité seguridad اطمینان",
    "storage": "storage capacity max maximum kapazität* capacité capacidad stockage ظرفیت",
    "service": "service* stop unload* handling dwell entlade* standzeit déchargement descarga تخلیه",
    "holding": "holding carrying lagerkosten نگهداری",
    "waiting": "waiting wait earliness warte* attente espera انتظار",
    "lateness": "lateness late delay tardiness verspätung* retard retraso تاخیر",
    "low": "low lowest min optimistic",
    "high": "high highest max pessimistic",
    "from": "from origin* source start von de desde da van départ origen مبدا از откуда",
    "to": "to destination* dest target end nach bis ziel vers a hasta naar arrivée destino مقصد به куда",
    "distance": "km kms kilomet* distan* dist entfernung* strecke afstand mesafe miles mi metres meters فاصله مسافت "
    "расстояние км",
    "duration": "duration* time times hours hour hrs h minutes min mins seconds sec dauer fahrzeit* zeit durée temps "
    "duración tiempo durata tempo reistijd süre زمان مدت время",
    "hours": "h hr hrs hour hours std stunden heures horas ore uur ساعت",
    "minutes": "min mins minut* dakika دقیقه мин",
    "seconds": "sec secs seconds s",
    "miles": "miles mi mile",
    "metres": "m metres meters meter",
    "plant": "plant depot dépôt factory warehouse dairy bakery company base hub werk betrieb fabrik molkerei firma "
    "standort usine fábrica armazém planta stabilimento fabriek کارخانه завод склад",
    "orders": "order orders deliveries shipments bestell* auftrag* aufträge lieferungen commandes pedidos encomendas "
    "ordini سفارش* заказ*",
    "vehicle": "vehicle* truck* lorry lorries vans fleet fahrzeug* fuhrpark lkw véhicule* camion* flotte vehículo* "
    "flota veículo* viatura* frota veicol* mezzi voertuig* wagen* کامیون خودرو транспорт машин*",
    "plate": "plate* registration reg licence license kennzeichen kontrollschild immatriculation matrícula targa "
    "kenteken پلاک госномер",
    "driver": "driver* fahrer* chauffeur conducteur conductor repartidor livreur motorista condutor autista "
    "راننده водитель",
    "type": "type typ kind class category model art modell tipo modelo categoria soort نوع тип",
    "count": "count available anzahl many",
    "weight": "weight* wt kg kilo kilos kilogram* tonnes tons payload gewicht* nutzlast zuladung laadvermogen "
    "poids peso وزن вес кг",
    "speed": "speed kmh kph mph geschwindigkeit tempo vitesse velocidad* velocità snelheid سرعت скорость",
    "life": "shelf life keeps expiry expires best haltbar* mhd dlc conservation validade caducidad scadenza houdbaar* "
    "tht vida vie ماندگاری годност*",
    "left": "left remaining residual restlaufzeit* resthaltbar* restant* mínima",
    "made": "made produced production baked packed herstell* produktion* fabrication fabrico produção producción",
    "per": "per pro je par por a in",
    "room": "crate* case cases box boxes tray* pallet* carton* cage* kiste* kasten harass* palette* caisse* bac "
    "caja* caixa* palet* cassa casse krat*",
    "trip": "trip* tour* route* fixed fahrt* tournée viaje viagem rota",
    "leave": "load* depart departs departure* leave* dispatch abfahrt "
    "belad* chargement salida saída partida carga partenza vertrek",
    "handled": "rep salesperson salesman seller agent user clerk operator entered created author channel source "
    "payment terms currency priority carrier warehouse batch lot invoice shift vertreter* sachbearbeiter* "
    "verkäufer* benutzer* währung charge rechnung* vendeur vendedor менеджер",
    "description": "description desc bezeichnung* désignation libellé descrição designação descripción descrizione "
    "omschrijving شرح",
    "provisional": "draft quote quotation offer tentative provisional unconfirmed angebot entwurf devis brouillon",
    "line": "line pos position posnr zeile ligne línea linha riga regel строка",
    "back": "back return* zurück rückkehr retour regreso regresso rientro terug",
}

_NO_UNIT = re.compile(r"(?<![^\W\d_])[smh](?=\d)|['’]s\b", re.IGNORECASE)  # the s of "S02" or "Monday's"


@cache
def _index() -> tuple[dict[str, set[str]], list[tuple[str, str]]]:
    words: dict[str, set[str]] = {}
    stems = []
    for meaning, text in _VOCABULARY.items():
        for word in text.split():
            words.setdefault(fold(word), set()).add(meaning)
            if word.endswith("*"):
                stems.append((fold(word), meaning))
    return words, stems


@lru_cache(maxsize=20_000)
def says(heading: Cell) -> frozenset[str]:
    """The meanings, as named in the vocabulary, of a heading's words."""
    if not isinstance(heading, str):
        return frozenset()
    words, stems = _index()
    folded = fold(heading)
    found = {
        meaning for word in (*words_of(_NO_UNIT.sub(" ", heading[:300])), folded) for meaning in words.get(word, ())
    }
    found |= {meaning for stem, meaning in stems if stem in folded}
    for signs, meaning in (("€$£", "money"), ("%", "figure"), ("#№", "code")):
        if any(sign in heading for sign in signs):
            found.add(meaning)
    if folded == "unit":
        found.add("unit")
    if folded.endswith(("nr", "nummer")) or re.search(r"\bn°", heading, re.IGNORECASE):
        found.add("code")
    if "code" in found and "post" in words_of(heading):
        found.add("postal")
    return frozenset(found)


def without_caption(cell: Cell) -> Cell:
    """The name in "Customer: Kalat"."""
    caption, colon, rest = cell.partition(":") if isinstance(cell, str) else ("", "", "")
    return rest.strip() if colon and says(caption) & {"customer", "month", "week", "period", "year"} else cell


def beside_total(label: Cell) -> str | None:
    """None unless the label has a word for a total; then what else it says, such as "north" for "Total North"."""
    if not isinstance(label, str):
        return None
    if fold(label) in ("all", "allcustomers", "year", "fullyear"):
        return ""
    words = words_of(label)
    if not any("total" in says(word) for word in words):
        return None
    return " ".join(word for word in words if not (word.isdecimal() or says(word) & {"total", "beside total"}))
