"""Titles in legacy code pages, encoded by Python's own tables."""

import pytest
from conftest import CLOSURE

TITLES = {
    "cp1252": [
        "Ø 100, 20 °C, m³/h",
        "Ø150",
        "Conduite à l'amont, première crête",
        "Caffè",
        "Größe der Straßenleitung",
        "Estação elevatória São João",
        "Tubería de impulsión, año 2",
        "Højdebeholder på Ærø",
        "50 µm, ½ in",
    ],
    "cp1250": [
        "Vodovodní síť Šťáhlavy",
        "Přívodní řad",
        "Sieć wodociągowa Łódź",
        "Nyomócső, fő vezeték",
        "Čerpací stanice Třebíč",
    ],
    "cp1251": [
        "НАСОСНАЯ СТАНЦИЯ ВТОРОГО ПОДЪЕМА РЕЗЕРВУАР ЧИСТОЙ ВОДЫ ЗАДВИЖКА",
        "НАСОС",
        "ВОДА",
        "Водовод № 2, 5 м3/ч, 300 кПа",
    ],
    "koi8_r": ["Насосная станция второго подъема и резервуар чистой воды"],
    "cp866": ["Насосная станция второго подъема и резервуар чистой воды"],
    "cp1253": ["Δίκτυο ύδρευσης της πόλης με αντλιοστάσιο και δεξαμενή νερού στον λόφο"],
    "cp1254": ["İçme suyu şebekesi, dağıtım"],
    "cp932": ["配水管網 φ200㎜ ①", "ポンプ場の計算表"],
    "gbk": ["城市供水管网水力模型", "泵站出水管"],
    "big5": ["自來水管網分析模型"],
    "cp949": ["상수도 관망 해석", "펌프장"],
}


@pytest.mark.parametrize(("page", "title"), [(p, t) for p, ts in TITLES.items() for t in ts])
def test_a_title_is_read_as_it_was_typed(place, page, title):
    case = CLOSURE.replace("Закрытие задвижки", title).replace("затвор", "gate")
    place.case.write_bytes(case.encode(page))
    assert place.call("check", "case.yaml").stdout.splitlines()[0] == title
