"""A table as CSV, Markdown and LaTeX."""

import re

import pandas as pd

from gfjsp_fast._display import words
from gfjsp_fast.study._output.tables import Table

_P_VALUES = ("p", "p_holm")
# Five digits would suggest that these are known that well.
_DIGITS = re.compile(r"(own_)?(rpd|sd)|gap.*|excess|gain|time.*|above_.*|optimal|goal_met|quality")
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
}


def csv(rows: pd.DataFrame) -> bytes:
    """Write a table with all its digits."""
    return rows.to_csv(index=False, lineterminator="\n").encode()


class Printed:
    """A table as people read it: rounded, and with each note as a sentence below it."""

    def __init__(self, table: Table) -> None:
        rows = table.rows.drop(columns="note", errors="ignore")
        self.name, self.title, self.caption = table.name, table.title, table.caption.strip()
        self.titles = list(map(str, rows.columns))
        self.is_numeric = [pd.api.types.is_numeric_dtype(rows[name]) for name in self.titles]
        texts = ([_text(name, value) for value in rows[name]] for name in self.titles)
        self.cells = [list(row) for row in zip(*texts, strict=True)]
        self.notes: list[str] = []
        if "note" in table.rows and (notes := table.rows["note"]).any():
            self.notes = list(dict.fromkeys(notes[notes != ""]))
            for row, note in zip(self.cells, notes, strict=True):
                if note:
                    row[self.titles.index("p")] = f"({self.notes.index(note) + 1})"
            self.notes = [f"({number}) {note}" for number, note in enumerate(self.notes, 1)]

    def grid(self) -> list[str]:
        """Return the lines of a Markdown table whose columns line up in plain text too."""
        rows = [
            [re.sub(r"([|*<\\`])", r"\\\1", x) for x in row] for row in (self.titles, *self.cells)
        ]
        widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
        layout = list(zip(widths, self.is_numeric, strict=True))
        rows.insert(1, ["-" * (width - 1) + (":" if right else "-") for width, right in layout])
        padded = (
            (x.rjust(w) if right else x.ljust(w) for x, (w, right) in zip(row, layout, strict=True))
            for row in rows
        )
        return [f"| {' | '.join(row)} |" for row in padded]

    def markdown(self) -> bytes:
        """Write the table under its title."""
        parts = f"### {self.title}", "\n".join(self.grid()), self.caption, *self.notes
        return ("\n\n".join(parts) + "\n").encode()

    def latex(self) -> bytes:
        """Write a ``tabular`` for the booktabs package, to be input into a float of one's own."""
        escape = str.maketrans(_LATEX)
        head, *body = (
            " & ".join(text.translate(escape) for text in row) + r" \\"
            for row in (self.titles, *self.cells)
        )
        span = rf"\multicolumn{{{len(self.titles)}}}{{l}}"
        lines = [
            f"% {self.title}. {self.caption}",
            rf"\begin{{tabular}}{{{''.join('r' if right else 'l' for right in self.is_numeric)}}}",
            *(r"\toprule", head, r"\midrule", *body, r"\bottomrule"),
            *(rf"{span}{{\footnotesize {note.translate(escape)}}} \\" for note in self.notes),
            r"\end{tabular}",
        ]
        return ("\n".join(lines) + "\n").encode()


def _text(column: str, value: object) -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    if not isinstance(value, float):
        return " ".join(str(value).split())
    if column in _P_VALUES:
        if value < 1e-300:
            return "below 1e-300"
        return f"{value:.2e}" if value < 0.001 else f"{value:.4f}"
    return words.number(value, 3 if _DIGITS.fullmatch(column) else 5)
