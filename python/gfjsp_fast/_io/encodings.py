"""Turning a file's bytes into text, however it was saved."""

import codecs
import re

from gfjsp_fast._errors import InputError
from gfjsp_fast._io.messages import quoted, warn

# The mark of little-endian UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_LATIN_PAGES = ["cp1250", "cp1254", "cp1257"]
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
_ACCENT_IN_A_WORD = re.compile(rb"[A-Za-z]{2}[\x80-\xff]|[\x80-\xff][a-z]{3}")
_SYMBOL_IN_A_WORD = re.compile(r"[a-z][³¹¿¾]|[£¥¯³¿][a-z]")


def decode(data: bytes, place: object, encoding: str | None = None) -> str:
    r"""Return the text, with ``\n`` for every line end. A guessed code page gets a warning."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    if not known and b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise InputError(f"{place}, line {line}: it has a zero byte, so it is not a text file")
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise InputError(f'unknown encoding "{known}"; try utf-8, cp1252 or cp1250') from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if known:
            raise InputError(f"{place}, line {line}: it is not {known} text") from None
        if _is_mostly_utf8(data):
            raise InputError(
                f"{place}, line {line}: a letter there is not UTF-8, unlike most of the file; "
                "type it again, or name a code page with --encoding"
            ) from None
        text = _in_a_code_page(data, place)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognize UTF-16 by its digits and separators, whose high bytes are zero."""
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 8 or min(even, odd) > max(even, odd) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _is_mostly_utf8(data: bytes) -> bool:
    """Tell UTF-8 with a stray byte from a code page, whose bytes seldom pair up as UTF-8's do."""
    words = re.findall(rb"[\x80-\xff]+", data[: 2**20])
    sound = sum("\ufffd" not in word.decode(errors="replace") for word in words)
    return sound > len(words) / 2


def _in_a_code_page(data: bytes, place: object) -> str:
    page = _likeliest_page(data)
    try:
        text = data.decode(page)
    except UnicodeError:
        raise InputError(f"{place}: its encoding is unknown; name it with --encoding") from None
    number, line = next((n, s) for n, s in enumerate(text.split("\n"), 1) if not s.isascii())
    warn(
        f"{place}: it is not UTF-8, and was read as {page}, which makes line {number} "
        f"{quoted(line.strip())}. If that is wrong, name the code page with --encoding"
    )
    return text


def _likeliest_page(data: bytes) -> str:
    # Statistics are unreliable on a few names, so they decide only where Western text is unlikely:
    # accents come singly, while other scripts fill whole words with high bytes.
    sample = data[: 2**20]
    runs = re.findall(rb"[\x80-\xff]+", sample)
    latin = 2 * sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs))
    western = sample.decode("cp1252", "replace")
    if latin and "\ufffd" not in western and not _SYMBOL_IN_A_WORD.search(western):
        return "cp1252"

    from charset_normalizer import from_bytes

    words = b" ".join(dict.fromkeys(re.findall(rb"[@-\xff]*[\x80-\xff][@-\xff]*", sample[:65536])))
    pages = _OTHER_PAGES
    if latin:
        pages = _LATIN_PAGES if _ACCENT_IN_A_WORD.search(words) else _LATIN_PAGES + pages
    best = from_bytes(words, cp_isolation=pages).best()
    return best.encoding if best else "cp1250" if latin else "cp1252"
