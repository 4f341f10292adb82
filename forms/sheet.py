"""A blank form that is drawn and described at once, so its image and its fields cannot disagree."""

import json
from pathlib import Path
from typing import Any

from PIL import Image, ImageDraw, ImageFont

# A4 at 150 dpi.
WIDTH, HEIGHT = 1240, 1754
LEFT, RIGHT = 90, 1150
FONT = "NotoSansCJK-Regular.ttc"

Box = tuple[int, int, int, int]


class Sheet:
    def __init__(self, name: str, title: str, language: str) -> None:
        self.name = name
        self.title = title
        self.language = language
        self.fields: list[dict[str, Any]] = []
        self.image = Image.new("L", (WIDTH, HEIGHT), 255)
        self.draw = ImageDraw.Draw(self.image)
        self.text(LEFT, 1668, f"karute-ink  {name}", 16)

    def text(self, x: float, y: float, text: str, size: int = 22, anchor: str = "lm") -> None:
        self.draw.text((x, y), text, 0, ImageFont.truetype(FONT, size), anchor)

    def rule(self, left: int, right: int, y: int, width: int = 2) -> None:
        self.draw.line((left, y, right, y), 0, width)

    def frame(self, box: Box, fill: int | None = None) -> None:
        x, y, width, height = box
        self.draw.rectangle((x - 1, y - 1, x + width, y + height), fill, 0, 2)

    def heading(self, box: Box, text: str) -> None:
        self.frame(box, 238)
        self.text(box[0] + box[2] / 2, box[1] + box[3] / 2, text, anchor="mm")

    def field(self, name: str, label: str, box: Box, document_type: str | None = None) -> None:
        """A field with a document type holds entries of a lexicon; any other holds plain text."""
        field = {"name": name, "label": label, "box": box, "language": self.language}
        kind = {"documentType": document_type} if document_type else {"content": "text"}
        self.fields.append(field | kind)

    def cell(self, name: str, label: str, box: Box, document_type: str | None = None) -> None:
        self.frame(box)
        self.field(name, label, box, document_type)

    def row(self, name: str, label: str, box: Box, document_type: str | None = None) -> None:
        """A cell with its heading to the left."""
        x, y, width, height = box
        self.heading((x, y, 170, height), label)
        self.cell(name, label, (x + 170, y, width - 170, height), document_type)

    def block(self, name: str, label: str, box: Box, document_type: str | None = None) -> None:
        """A cell with its heading printed inside it."""
        self.cell(name, label, box, document_type)
        self.text(box[0] + 12, box[1] + 22, label, 19)

    def tick_box(self, name: str, label: str, x: int, y: int) -> None:
        box = (x, y - 15, 30, 30)
        self.frame(box)
        self.text(x + 44, y, label)
        self.fields.append({"name": name, "label": label, "box": box, "content": "mark"})

    def choice(self, name: str, label: str, x: int, y: int, values: list[str], **more: Any) -> None:
        """Words to be circled, parted by dots."""
        font, left = ImageFont.truetype(FONT, 24), x
        options = []
        for value in values:
            width = round(font.getlength(value))
            self.text(left, y, value if value == values[-1] else f"{value} ・", 24)
            options.append({"value": value, "box": (left, y - 13, width, 28)})
            left += width + 36
        box = (x - 10, y - 24, left - x - 16, 50)
        field = {"name": name, "label": label, "box": box, "content": "choice", "options": options}
        self.fields.append(field | more)

    def describe(self, name: str, **keys: Any) -> None:
        """Says more of a field that is drawn."""
        next(field for field in self.fields if field["name"] == name).update(keys)

    def box_of(self, name: str) -> Box:
        box: Box = next(field["box"] for field in self.fields if field["name"] == name)
        return box

    def save(self, folder: Path) -> None:
        save_with_16_greys(self.image, folder / f"{self.name}.png")
        fields = ",\n".join(f"    {json.dumps(it, ensure_ascii=False)}" for it in self.fields)
        title = json.dumps(self.title, ensure_ascii=False)
        text = f'{{\n  "version": 1,\n  "title": {title},\n  "fields": [\n{fields}\n  ]\n}}\n'
        (folder / f"{self.name}.json").write_text(text, encoding="utf-8")


def save_with_16_greys(image: Image.Image, path: Path) -> None:
    indexed = image.point(lambda value: (value + 8) // 17)
    indexed.putpalette([17 * level for level in range(16) for _ in "rgb"])
    indexed.save(path, bits=4, optimize=True, dpi=(150, 150))
