"""Draws the blank forms, their files of fields and the filled sample.

Run `python3 forms/draw.py`. It needs Pillow and the Noto Sans CJK font (Debian: fonts-noto-cjk).
"""

import json
import random
from pathlib import Path

from PIL import Image, ImageChops, ImageDraw, ImageFilter

from sheet import HEIGHT, LEFT, RIGHT, WIDTH, Sheet

HERE = Path(__file__).parent
SPAN = RIGHT - LEFT

Stroke = list[tuple[float, float]]


def first_visit() -> Sheet:
    sheet = Sheet("first-visit", "初診記録", "ja")
    sheet.text(WIDTH / 2, 130, sheet.title, 44, "mm")
    sheet.row("patient", "患者氏名", (LEFT, 200, 640, 90))
    sheet.row("patientId", "患者番号", (730, 200, 420, 90))
    sheet.row("born", "生年月日", (LEFT, 290, 530, 80))
    sheet.row("date", "受診日", (620, 290, 530, 80))
    sheet.row("complaint", "主訴", (LEFT, 410, SPAN, 150), "observations")
    sheet.row("history", "既往歴", (LEFT, 560, SPAN, 230), "history")
    sheet.heading((LEFT, 790, 170, 80), "アレルギー")
    sheet.frame((260, 790, 890, 80))
    sheet.tick_box("noAllergy", "アレルギーなし", 300, 830)
    sheet.tick_box("drugAllergy", "薬剤アレルギー", 570, 830)
    sheet.tick_box("foodAllergy", "食物アレルギー", 840, 830)
    sheet.describe("noAllergy", excludes=["drugAllergy", "foodAllergy"])
    for name in ("born", "date"):
        sheet.describe(name, content="date")
    sheet.row("diagnosis", "主病名", (LEFT, 910, SPAN, 130), "diagnosis")
    sheet.row("secondDiagnosis", "副病名 1", (LEFT, 1040, SPAN, 130), "diagnosis")
    sheet.row("thirdDiagnosis", "副病名 2", (LEFT, 1170, SPAN, 130), "diagnosis")
    sheet.block("plan", "治療方針", (LEFT, 1340, 760, 280))
    sheet.block("doctor", "担当医", (850, 1340, 300, 280))
    return sheet


def progress_notes() -> Sheet:
    sheet = Sheet("progress-notes", "経過記録", "ja")
    sheet.text(LEFT, 140, sheet.title, 40)
    sheet.text(600, 150, "患者氏名")
    sheet.rule(600, RIGHT, 175)
    sheet.field("patient", "患者氏名", (700, 95, 450, 80))
    columns = [
        ("date", "日付", LEFT, 150, None),
        ("problem", "病名", 240, 430, "diagnosis"),
        ("notes", "所見・処置", 670, 480, None),
    ]
    for _, label, x, width, _ in columns:
        sheet.heading((x, 220, width, 56), label)
    for row in range(1, 8):
        for name, label, x, width, document_type in columns:
            box = (x, 84 + 192 * row, width, 192)
            sheet.cell(f"{name}{row}", f"{label} {row}", box, document_type)
        sheet.describe(f"date{row}", content="date")
    return sheet


def referral() -> Sheet:
    sheet = Sheet("referral", "診療情報提供書", "ja")
    sheet.text(WIDTH / 2, 125, sheet.title, 42, "mm")
    sheet.rule(430, 810, 165, 3)
    lines = [
        ("to", "紹介先", LEFT, 290),
        ("date", "記入日", 690, 290),
        ("from", "紹介元", 690, 390),
    ]
    for name, label, x, y in lines:
        sheet.text(x, y - 22, label)
        sheet.rule(x, x + 460, y)
        sheet.field(name, label, (x + 80, y - 80, 380, 80))
    sheet.block("patient", "患者氏名", (LEFT, 450, 620, 120))
    sheet.block("born", "生年月日", (710, 450, 440, 120))
    sheet.block("diagnosis", "傷病名", (LEFT, 610, SPAN, 190), "diagnosis")
    sheet.frame((LEFT, 800, SPAN, 90))
    sheet.text(102, 845, "紹介目的", 19)
    purposes = {"tests": "検査", "treatment": "治療", "admission": "入院", "opinion": "意見"}
    for index, (name, label) in enumerate(purposes.items()):
        sheet.tick_box(name, label, 280 + 210 * index, 845)
    sheet.block("history", "既往歴", (LEFT, 890, 530, 260), "history")
    sheet.block("familyHistory", "家族歴", (620, 890, 530, 260), "history")
    sheet.describe("familyHistory", mentions="family")
    for name in ("born", "date"):
        sheet.describe(name, content="date")
    sheet.block("course", "症状経過・検査結果", (LEFT, 1150, SPAN, 300))
    sheet.block("prescription", "現在の処方", (LEFT, 1450, SPAN, 160))
    return sheet


def ambulance_report() -> Sheet:
    sheet = Sheet("ambulance-report", "Ambulance care report", "en")
    sheet.text(LEFT, 125, sheet.title, 40)
    sheet.block("run", "Run number", (880, 80, 270, 100))
    sheet.block("patient", "Patient", (LEFT, 210, 560, 110))
    sheet.block("age", "Age", (650, 210, 160, 110))
    sheet.block("date", "Date", (810, 210, 340, 110))
    sheet.heading((LEFT, 350, 330, 50), "Presenting problem")
    sheet.frame((LEFT, 400, 330, 560))
    problems = ["Cardiac", "Respiratory", "Neurological", "Digestive", "Injury", "Allergy", "Other"]
    for index, problem in enumerate(problems):
        sheet.tick_box(problem.lower(), problem, 120, 452 + 76 * index)
    sheet.block("complaint", "Chief complaint", (450, 350, 700, 170), "complaint")
    sheet.block("subjective", "Subjective assessment", (450, 520, 700, 220), "complaint")
    sheet.block("history", "Past medical history", (450, 740, 700, 220), "history")
    signs = {"time": "Time", "pulse": "Pulse", "pressure": "Blood pressure", "oxygen": "SpO2"}
    for index, (name, label) in enumerate(signs.items()):
        sheet.heading((LEFT + 265 * index, 990, 265, 46), label)
        sheet.cell(name, label, (LEFT + 265 * index, 1036, 265, 94))
    sheet.describe("date", content="date")
    sheet.describe("age", content="number", min=0, max=125)
    sheet.describe("time", content="number", pattern="#:#|#")
    sheet.describe("pulse", content="number", min=0, max=300)
    sheet.describe("pressure", content="number", pattern="#/#|#/#mmHg")
    sheet.describe("oxygen", content="number", pattern="#|#%", max=100)
    sheet.block("objective", "Physical assessment", (LEFT, 1160, SPAN, 250), "observations")
    sheet.block("treatment", "Treatment given", (LEFT, 1410, SPAN, 210), "treatment")
    return sheet


def questionnaire() -> Sheet:
    """It shows every kind of field, and is not among the bundled forms."""
    sheet = Sheet("questionnaire", "問診票", "ja")
    sheet.text(WIDTH / 2, 130, sheet.title, 44, "mm")
    sheet.row("patient", "氏名", (LEFT, 200, 640, 90))
    sheet.heading((730, 200, 170, 90), "性別")
    sheet.frame((900, 200, 250, 90))
    sheet.choice("sex", "性別", 980, 245, ["男", "女"])
    sheet.row("born", "生年月日", (LEFT, 290, 640, 90))
    sheet.describe("born", content="date")
    sheet.row("temperature", "体温", (730, 290, 420, 90))
    sheet.describe("temperature", content="number", min=34, max=43, step=0.1)
    questions = {
        "medicine": "飲んでいる薬はありますか",
        "operation": "手術を受けたことはありますか",
        "smoking": "たばこを吸いますか",
        "drinking": "お酒を飲みますか",
        "pregnancy": "妊娠の可能性はありますか",
    }
    for index, (name, question) in enumerate(questions.items()):
        top = 420 + 80 * index
        sheet.frame((LEFT, top, 700, 80))
        sheet.frame((790, top, 360, 80))
        sheet.text(LEFT + 20, top + 40, question)
        sheet.choice(name, question, 880, top + 40, ["はい", "いいえ"])
    sheet.heading((LEFT, 860, 170, 90), "症状")
    sheet.frame((260, 860, 890, 90))
    symptoms = ["発熱", "せき", "頭痛", "腹痛", "めまい"]
    sheet.choice("symptoms", "症状", 310, 905, symptoms, multiple=True)
    sheet.block("history", "これまでの病気", (LEFT, 990, SPAN, 280), "history")
    sheet.describe("history", mentions="past")
    sheet.block("familyHistory", "ご家族の病気", (LEFT, 1270, SPAN, 280), "history")
    sheet.describe("familyHistory", mentions="family")
    return sheet


def placed(strokes: list[Stroke], left: float, top: float, height: float) -> list[Stroke]:
    xs, ys = zip(*(point for stroke in strokes for point in stroke), strict=True)
    scale = height / (max(ys) - min(ys))
    x0, y0 = min(xs), min(ys)
    return [[(left + (x - x0) * scale, top + (y - y0) * scale) for x, y in it] for it in strokes]


def filled_first_visit() -> Image.Image:
    """The form filled in with the project's synthetic ink, as a skewed and grainy scan."""
    lines = (HERE.parent / "tests/fixtures/ink.jsonl").read_text(encoding="utf-8").splitlines()
    ink = {
        record["label"]: [[(point[0], point[1]) for point in it] for it in record["strokes"]]
        for record in map(json.loads, lines)
    }
    ink["tick"] = [[(0, 5), (3, 9), (10, 0)]]
    # Field, text, offset in the field, height and grey. The pale line is a carbon copy's;
    # the last diagnosis runs over the rule below it.
    entries = [
        ("history", "高血圧症", 40, 28, 70, 50),
        ("history", "とう尿病", 46, 128, 70, 190),
        ("noAllergy", "tick", 3, -6, 32, 50),
        ("diagnosis", "うっ血性心不全", 36, 26, 78, 50),
        ("secondDiagnosis", "急性胃炎", 50, 62, 78, 50),
    ]
    sheet = first_visit()
    fine = 3
    writing = Image.new("L", (WIDTH * fine, HEIGHT * fine), 255)
    pen = ImageDraw.Draw(writing)
    for field, text, dx, dy, height, grey in entries:
        x, y, _, _ = sheet.box_of(field)
        for stroke in placed(ink[text], (x + dx) * fine, (y + dy) * fine, height * fine):
            pen.line(stroke, grey, 8, "curve")
    page = ImageChops.multiply(sheet.image, writing.reduce(fine))
    page = page.rotate(2.5, Image.Resampling.BICUBIC, translate=(12, -9), fillcolor=255)
    grain = Image.frombytes("L", page.size, random.Random(1).randbytes(WIDTH * HEIGHT))
    return Image.blend(page, grain.filter(ImageFilter.GaussianBlur(1)), 0.07)


def main() -> None:
    for form in (first_visit, progress_notes, referral, ambulance_report):
        form().save(HERE / "templates")
    questionnaire().save(HERE / "examples")
    filled_first_visit().save(HERE / "filled-sample.jpg", quality=60, optimize=True, dpi=(150, 150))


if __name__ == "__main__":
    main()
