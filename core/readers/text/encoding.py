"""Which encoding a text file is in."""

import codecs
import re

from ..source import Source, quoted

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BY_DEGREE_SIGN = ("cp932", "gbk", "cp949", "cp950", "cp850", "mac-roman")
_OTHER_SCRIPTS = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253"]


def find_encoding(data: bytes, source: Source) -> str:
    """The codec that reads `data`. Raises if the bytes are not text."""
    encoding = _stated(data, source) or _marked(data) or _legacy(data, source)
    start = data[:4096].decode(encoding, errors="replace").rstrip("\0")
    if data.startswith(b"%PDF") or len(re.findall(r"[\x00-\x08\x0e-\x19]", start)) > len(start) / 50:
        raise source.error("it is not a text file or an Excel workbook. Export the data as CSV or xlsx.")
    source.inferred["Encoding"] = encoding.removesuffix("-sig")
    return encoding


def _stated(data: bytes, source: Source) -> str | None:
    encoding = source.options.encoding
    if encoding is None:
        return None
    try:
        "a".encode(encoding)
        data.decode(encoding)
        codecs.getincrementaldecoder(encoding)(errors="replace").decode(data[:4096])
    except (LookupError, ValueError) as error:
        raise source.error(
            f"it cannot be read in the encoding {quoted(encoding)}. Name another, such as utf-8 or cp1252."
        ) from error
    return "utf-8-sig" if codecs.lookup(encoding).name == "utf-8" else encoding


def _marked(data: bytes) -> str | None:
    """An encoding that the bytes themselves prove."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.6 * len(zeros):
            return encoding
    if not data.isascii():
        try:
            data.decode("utf-8")
        except UnicodeDecodeError:
            return None
    return "utf-8"


def _legacy(data: bytes, source: Source) -> str:
    """A code page. Statistical detection fails on a lone degree sign, so it judges only other scripts."""
    start = data[:200_000]
    for encoding in _BY_DEGREE_SIGN:
        signs = [sign.encode(encoding, errors="ignore") for sign in ("°C", "°F", "℃", "℉")]
        if any(
            len(sign) > 1 and re.search(rb"(?<![\x80-\xff])%s(?![a-z])" % re.escape(sign), start)
            for sign in signs
        ):
            return encoding
    as_utf8 = re.findall(r"[^\x00-\x7f]", start.decode("utf-8", errors="replace"))
    if as_utf8.count("\ufffd") <= len(as_utf8) / 2:
        return "utf-8"  # With a stray byte from another editor.
    if re.search(rb"[\x80-\xff]{4}", start):
        from charset_normalizer import from_bytes

        words = b"\n".join([line for line in start.splitlines() if not line.isascii()][:50])
        if best := from_bytes(words, cp_isolation=_OTHER_SCRIPTS).best():
            message = "read as {guess}. If the names look wrong, set {option}."
            source.notice("encoding_guessed", message, guess=best.encoding, option="encoding")
            return best.encoding
    return "cp1252"
