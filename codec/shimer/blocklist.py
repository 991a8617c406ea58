"""English slurs and obscenities that a cover must not hold: it is posted under the user's name.

The list is part of format 1. Changing it would make published posts unreadable.
"""

import re

_ANYWHERE = """
    asshole bitch blowjob cocksuck dickhead dildo douche faggot fuck handjob jizz masturb molest
    nigga nigger paedo pedophil porn shit slut whore
"""
_STEMS = """
    bastard bollock chink clit cunt dammit damn dumbass ejacul erotic fetish goddam hentai incest
    jackass nazi negro orgasm penis piss raghead rapist retard sexual sodom towelhead trann twat
    vagina wank wetback
"""
_WORDS = """
    af anal anus arse ass asses badass beaner boner boob boobs cock cocks coon coons cum cumming
    dick dicks dyke dykes fag fags fck fuk fuc gook gooks hitler homo homos hooker hookers horny jap
    japs kike kikes kkk milf naked nig nigg nipple nipples nude nudes orgy paki pakis prick pussies
    pussy rape raped rapes raping semen sex sexy spic spics stfu tit tits titties wtf
"""


def _either(words: str) -> str:
    return "(?:" + "|".join(words.split()) + ")"


_BLOCKED = re.compile(
    f"{_either(_ANYWHERE)}|^{_either(_STEMS)}|^{_either(_WORDS)}(?:$|')", re.ASCII | re.IGNORECASE
)


def is_blocked(word: str) -> bool:
    """Whether a word, or the beginning of one, must not be written."""
    return bool(_BLOCKED.search(word))
