import random
import time
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest

from shimerd.contacts.guessing import languages
from shimerd.contacts.guessing.estimate import generated_words
from shimerd.contacts.passphrases import (
    agreed_key,
    check_agreed,
    check_passphrase,
    generate_passphrase,
    strength,
)
from shimerd.errors import WeakPassphraseError
from shimerd.vault import Vault
from tests.vault.commands import done
from tests.vault.samples import AGREED, invite, names


def test_two_people_may_type_the_same_words_differently():
    careful = "Café straße kırmızı izmir trombone pelican t-shirt"
    sloppy = " “CAFE\u0301, STRASSE  KIRMIZI\u00a0İZMİR-Trombone\npelican\u200b tshirt.”\r\n"
    assert agreed_key(careful) == agreed_key(sloppy) != agreed_key(careful + "s")


@pytest.mark.parametrize(
    "passphrase",
    [
        "",
        " - ",
        "hunter2",
        "Tr0ub4dor&3",
        "correct horse battery staple",
        "The quick brown fox jumps over the lazy dog",
        "i love you very much my darling",
        "one two three four five six seven",
        "pelican " * 12,
        "a" * 500,
        "abcdefghijklmnopqrstuvwxyz",
        "qwertyuiop asdfghjkl zxcvbnm 1234567890",
        "пожалуйста здравствуйте спасибо",
    ],
    ids=range(13),
)
def test_a_weak_agreed_passphrase_is_refused(passphrase):
    with pytest.raises(WeakPassphraseError, match="generated"):
        agreed_key(passphrase)


def test_generated_passphrases_are_fresh_and_accepted():
    made = {generate_passphrase() for _ in range(5)}
    assert len(made) == 5
    assert all(len(passphrase.split()) == 7 for passphrase in made)
    assert len(agreed_key(made.pop())) == 32


@pytest.mark.parametrize("passphrase", ["", " " * 30, "x", "password123", "12345678901234567890"])
def test_a_weak_stored_passphrase_is_refused(passphrase):
    with pytest.raises(WeakPassphraseError):
        check_passphrase(passphrase)


def test_a_passphrase_longer_than_the_estimator_takes_is_judged():
    check_passphrase(f"{AGREED} {AGREED[::-1]}")
    with pytest.raises(WeakPassphraseError):
        check_passphrase("ab" * 100)


@pytest.mark.parametrize(
    ("passphrase", "weak", "lasts"),
    [
        ("", True, "less than a minute"),
        ("correct horse battery staple", True, "less than a minute"),
        ("Summer2024!x", True, "minutes"),
        ("i love you very much my darling", True, "days"),
        ("пожалуйста здравствуйте спасибо", True, "less than a minute"),
        ("plum orbit canvas sixty", True, "1 year"),
        (AGREED, False, "centuries"),
    ],
)
def test_a_stored_passphrase_is_told_how_long_it_would_last(passphrase, weak, lasts):
    judged = strength(passphrase)
    assert judged.weak == weak and judged.lasts.endswith(lasts)


RECITED = """
один два три четыре пять шесть семь
Раз, два, три, четыре, пять, шесть, семь, восемь!
семьшестьпятьчетыретридваодин
первый второй третий четвёртый пятый шестой
понедельник вторник среда четверг пятница суббота воскресенье
январь февраль март апрель май июнь июль август
один два три чотири п’ять шість сім
понеділок вівторок середа четвер пʼятниця субота неділя
یک دو سه چهار پنج شش هفت هشت نه ده
يك دو سه چهار پنج شش هفت
شنبه یکشنبه دوشنبه سه‌شنبه چهارشنبه پنجشنبه جمعه
فروردین اردیبهشت خرداد تیر مرداد شهریور
واحد اثنان ثلاثة أربعة خمسة ستة سبعة
الأحد الاثنين الثلاثاء الأربعاء الخميس الجمعة السبت
אחת שתיים שלוש ארבע חמש שש שבע
ένα δύο τρία τέσσερα πέντε έξι επτά
uno dos tres cuatro cinco seis siete
lunes martes miercoles jueves viernes sabado domingo
um dois três quatro cinco seis sete
un deux trois quatre cinq six sept huit
janvier février mars avril mai juin juillet
eins zwei drei vier fünf sechs sieben
uno due tre quattro cinque sei sette
bir iki üç dört beş altı yedi
jeden dwa trzy cztery pięć sześć siedem
一 二 三 四 五 六 七 八 九 十
星期一星期二星期三星期四星期五星期六星期日
yi er san si wu liu qi ba jiu shi
ichi ni san yon go roku nana hachi
月曜日 火曜日 水曜日 木曜日 金曜日 土曜日 日曜日
하나 둘 셋 넷 다섯 여섯 일곱 여덟
일 이 삼 사 오 육 칠 팔 구 십
एक दो तीन चार पाँच छह सात आठ
odin dva tri chetyre pyat shest sem
jlby ldf nhb xtnsht gznm itcnm ctvm
monday tuesday wednesday thursday friday saturday sunday
alpha bravo charlie delta echo foxtrot golf hotel
один два три четыре five six seven eight
абвгд еёжзи йклмн опрст уфхцч шщъыь эюя
ا ب پ ت ث ج چ ح خ د ذ ر ز ژ س ش ص ض ط ظ ع غ
アイウエオ カキクケコ サシスセソ タチツテト ナニヌネノ
가나다라 마바사 아자차카 타파하
۱۲۳ ۴۵۶ ۷۸۹ ۰۱۲ ۳۴۵ ۶۷۸
йцукенгшщзхъ фывапролджэ ячсмитьбю
йцукен фывапр ячсмит
1йфя 2цыч 3увс 4кам 5епи 6нрт
йцукенгшщзхї фівапролджє ячсмитьбю
ضصثقفغعهخحجچ شسیبلاتنمکگ ظطزرذدپو
ضصثقفغعهخحجد شسيبلاتنمكط ئءؤرلاىةوزظ
קראטוןםפ שדגכעיחלךף זסבהנמצתץ
ςερτυθιοπ ασδφγηξκλ ζχψωβνμ
ㅂㅈㄷㄱ쇼ㅕㅑㅐㅔ ㅁㄴㅇㄹ호ㅓㅏㅣ ㅋㅌㅊ퓨ㅜㅡ
azertyuiop qsdfghjklm wxcvbn
qwertzuiopü asdfghjklöä yxcvbnm
и в не на я что он с
""".strip().splitlines()

COMMONPLACE = """
три один семь два пять девять четыре
я тебя очень сильно люблю моя дорогая
ятебяоченьсильнолюблюмоядорогая
я тебе дуже сильно люблю моя кохана
і в не на що я з він як це
te quiero mucho mi amor para siempre
hola amor casa perro gato agua
ti amo tanto amore mio per sempre
ich liebe dich so sehr mein schatz
de la le et les des en un du une
ve bir bu da de için ile çok daha ama
της και το να του την με που για από
של את על לא זה הוא כי עם גם כל
من تو را خیلی دوست دارم عزیزم
的一是不了人我在有他这中大来上国个到说们
wo ni ta de shi bu le zai you zhe
के है में की और से का को पर यह
йцувыфячсмакенрпитьогш
""".strip().splitlines()

UNRELATED = """
верблюд скрипка туман огурец паровоз рукавица
ardilla trompeta volcán bufanda ladrillo cebolla
Gießkanne Nashorn Teppich Zwiebel Kompass Laterne
zürafa keman patlıcan şemsiye değirmen fener
زرافه ویولن بادمجان چتر آسیاب فانوس
기린 바이올린 가지 우산 풍차 등대 고슴도치
长颈鹿 小提琴 茄子 雨伞 风车 灯塔 刺猬 螺丝刀
""".strip().splitlines()


def accepted(check, passphrases):
    def passes(passphrase):
        try:
            check(passphrase)
        except WeakPassphraseError:
            return False
        return True

    return list(filter(passes, passphrases))


def test_what_is_recited_or_run_off_a_keyboard_is_refused_in_any_language():
    assert accepted(check_agreed, RECITED) == []
    assert accepted(check_passphrase, RECITED) == []


def test_the_commonest_words_are_no_agreed_passphrase():
    assert accepted(check_agreed, COMMONPLACE) == []


def test_unrelated_words_of_other_languages_are_accepted_with_a_note():
    assert accepted(check_agreed, UNRELATED) == accepted(check_passphrase, UNRELATED) == UNRELATED
    assert all("only English" in strength(passphrase).note for passphrase in UNRELATED)


def test_random_passphrases_are_still_accepted_with_no_note():
    choose = random.Random(1).choices
    words = [" ".join(choose(generated_words(), k=6)) for _ in range(15)]
    symbols = ["".join(choose("abcdefghijkmnpqrstuvwxyz23456789$%&", k=24)) for _ in range(5)]
    assert accepted(check_agreed, words + symbols) == words + symbols
    assert {strength(passphrase).note for passphrase in words + symbols} == {""}


def test_an_english_passphrase_loads_no_other_language():
    languages.common_words.cache_clear()
    strength("walnut ferry ochre lantern sixty")
    strength("tundra pickle gavel omen")
    check_agreed(AGREED)
    assert languages.common_words.cache_info().currsize == 0


def test_passphrases_that_are_judged_together_load_each_list_once(monkeypatch):
    loaded = []

    def slowly(language):
        loaded.append(language)
        time.sleep(0.01)
        return {}

    monkeypatch.setattr(languages, "common_words", cache(slowly))
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(strength, [f"καλημέρα βιβλίο ποτάμι {number}" for number in range(3)]))
    assert loaded == [("el", False)]


def test_a_stored_passphrase_that_would_now_be_refused_still_unlocks(home, monkeypatch):
    monkeypatch.setenv("SHIMER_PASSPHRASE", RECITED[0])
    Vault(home).add_contact("Bo", invite())
    monkeypatch.delenv("SHIMER_PASSPHRASE")
    assert names(Vault(home, lambda occasion: RECITED[0])) == ["Bo"]


def test_the_command_line_says_when_it_cannot_judge(ana, vault):
    vault.add_contact("Bo", invite())
    assert "only English" in done(ana.cli("vault", "passphrase", stdin=UNRELATED[0])).stderr
