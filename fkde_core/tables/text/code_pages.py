"""Guesses a code page, which no file states, from the few words that a table has.

On a header's worth of text chardet alone takes "°C" for Thai and "Japón" for Chinese. So the
pages under which the words are least odd are found first, and chardet chooses among those.
"""

import re
from itertools import islice
from typing import NamedTuple


class Page(NamedTuple):
    label: str
    weight: float = 1.0  # on chardet's confidence, for how common the page is
    wide: bool = False  # two bytes to a character


PAGES = {
    "cp1252": Page("Windows-1252 (Western)", 1.5),
    "cp1250": Page("Windows-1250 (Central European)"),
    "iso8859-2": Page("Latin-2", 0.9),
    "mac-roman": Page("Mac Roman", 0.9),
    "cp850": Page("DOS 850", 0.8),
    "iso8859-15": Page("Latin-9", 0.5),
    "cp1254": Page("Windows-1254 (Turkish)"),
    "cp1257": Page("Windows-1257 (Baltic)", 0.8),
    "cp1251": Page("Windows-1251 (Cyrillic)"),
    "koi8-r": Page("KOI8-R (Cyrillic)", 0.8),
    "cp1253": Page("Windows-1253 (Greek)"),
    "cp1255": Page("Windows-1255 (Hebrew)"),
    "cp1256": Page("Windows-1256 (Arabic)"),
    "cp874": Page("Windows-874 (Thai)", 0.8),
    "cp932": Page("Shift JIS", wide=True),
    "gb18030": Page("GBK, GB 18030", wide=True),
    "euc-jp": Page("EUC-JP", wide=True),
    "big5": Page("Big5", wide=True),
    "cp949": Page("Korean", wide=True),
}
SAMPLED = 300  # stretches of text

_SIGNS = "°℃℉µμΩ±²³‰£€¥§×–—‘’“”„«»·…\xa0©®™"  # usual in a table of any language
_LATIN = "A-Za-zÀ-ÖØ-öø-ɏ"
_OTHER = f"(?![{_LATIN}{_SIGNS}ºª])[^\\W\\d_]"  # a letter of another script
_KANA = re.compile("[ぁ-ヶー]")
_ODD = [
    (3, re.compile("[\ufffd\x80-\x9f\ue000-\uf8ff]")),
    (1, re.compile(f"(?<=[{_LATIN}])(?![’–·\xa0²³°])[^\\w\0-\x7f]+(?=[{_LATIN}])")),
    (1, re.compile("[¤¦¨¬¯´¶¸¹¼½¾÷ˆ˜ˇ˘˙˛˝†‡ƒ‚‹›─-▟][^\0-@]|(?<=[^\0-@])[¤¦¨¬¯¶¸¡¿─-▟]")),
    (1, re.compile("[가-힣][一-龥]|[一-龥][가-힣]")),
    (1, re.compile("[²³£¥±](?=[a-z]{2})|[À-ɏ]{4}|[｡-ﾟ](?![｡-ﾟ])")),
    (1, re.compile(f"(?<=[a-z]{{2}}){_OTHER}(?!{_OTHER})|(?<![^\0-\x7f]){_OTHER}(?=[A-Za-z])")),
]


def foreign_words(data: bytes) -> bytes:
    """The text around the first bytes outside ASCII, cut only between characters."""
    cells: list[bytes] = []
    for spot in islice(re.finditer(rb"[\x80-\xff][^\0-\x1f,;]*", data), SAMPLED):
        before = re.split(rb"[\0-\x1f,;]", data[max(spot.start() - 40, 0) : spot.start()])[-1]
        cell = before + spot[0]
        cells.append(cell if len(cell) < 400 else re.sub(rb"[^\0-/]*$", b"", cell[:400]) or cell)
    return b", ".join(dict.fromkeys(cells))[:20_000] + b"\n"


def likeliest(sample: bytes) -> tuple[str, bool]:
    """The code page, and whether nothing looks odd under it."""
    texts = {name: sample.decode(name, "replace") for name in PAGES}
    for name in ("cp1252", *(name for name, page in PAGES.items() if page.wide)):
        if all(c.isascii() or c in _SIGNS for c in texts[name]) and not _oddness(texts[name]):
            return name, True
    odd = {name: _oddness(text) for name, text in texts.items()}
    fit = [name for name in PAGES if odd[name] <= min(odd.values()) + len(sample) // 400]
    japanese = [name for name in ("cp932", "euc-jp") if len(_KANA.findall(texts[name])) > 2]
    best = next((name for name in japanese if name in fit), None) or _by_chardet(sample, fit, texts)
    return best, not odd[best]


def _oddness(text: str) -> int:
    capitals = sum(
        a.islower() and b.isupper() for a, b in re.findall(r"(?=(\w)([^\0-\x7f]))", text)
    )
    return capitals + sum(weight * len(pattern.findall(text)) for weight, pattern in _ODD)


def _by_chardet(sample: bytes, names: list[str], texts: dict[str, str]) -> str:
    if len({texts[name] for name in names}) == 1:
        return names[0]
    import chardet

    sure: dict[str, float] = {}  # by the text that results, as several pages may give the same
    found = chardet.detect_all(
        sample, True, include_encodings=names, no_match_encoding=names[0], compat_names=False
    )
    for guess in found:
        text = sample.decode(guess["encoding"] or names[0], "replace")
        sure[text] = max(sure.get(text, 0), guess["confidence"])
    return max(names, key=lambda name: sure.get(texts[name], 0) * PAGES[name].weight)
