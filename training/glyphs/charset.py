"""The characters that the classifier knows, grouped by shape."""

import string

# Forms met in medical texts that JIS X 0208 lacks.
EXTRA_KANJI = "囊剝頰塡搔瘙癤癜痤蠟顚"
PUNCTUATION = "、。・,.()「」[]/%+-=:~?!々ー→←↑↓°±<>×#&"
SIGNS = "ⅠⅣⅤⅥⅦⅧⅨⅩⅪⅫ○△※〒≧≦⇒♂♀"
# The short forms of 第 and 門, and the kanji of family names.
NAME_KANJI = "㐧门髙﨑濵栁桒曺彅德"

# Alone and scaled to a box these cannot be told apart, so each group is one output of the
# network; size, position and context choose among its members. The likeliest stands first.
LOOK_ALIKES = (
    "あぁ いぃ うぅ えぇ おぉ つっ やゃ ゆゅ よょ わゎ アァ イィ ウゥ オォ ツッ ヤャ ユュ ヨョ "
    "ワヮ ケヶ カ力ヵ エ工ェ 一ー- 口ロ 二ニ タ夕 ト卜 ハ八 へヘ べベ ぺペ 0Oo。°○ Cc Ss Vv Ww "
    "Xx× Zz Pp Kk Uu 十+ く< ・. IⅠ 徳德"
).split()


def jis_kanji() -> str:
    """All 6,355 kanji of JIS X 0208."""
    cells = (bytes([row, cell]) for row in range(0xB0, 0xF5) for cell in range(0xA1, 0xFF))
    decoded = (cell.decode("euc_jp", "ignore") for cell in cells)
    return "".join(text for text in decoded if len(text) == 1)


def kana() -> str:
    return "".join(map(chr, [*range(0x3041, 0x3095), *range(0x30A1, 0x30F7)]))


def letters() -> str:
    return string.digits + string.ascii_letters + "αβγδμⅡⅢ"


def characters() -> str:
    """New characters go last, as writers' profiles hold the numbers of the shapes."""
    return kana() + letters() + PUNCTUATION + jis_kanji() + EXTRA_KANJI + SIGNS + NAME_KANJI


def shapes() -> list[str]:
    """One string for each output of the network: the characters that share it."""
    group_of = {member: group for group in LOOK_ALIKES for member in group}
    return list(dict.fromkeys(group_of.get(c, c) for c in characters()))
