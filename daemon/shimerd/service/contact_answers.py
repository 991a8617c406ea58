"""A contact in the protocol's words. They say what it can do, so no client compares formats."""

from shimer.formats import FORMATS, abilities_of
from shimer.invites.safety import present_week
from shimer.invites.settings import is_built_in
from shimer.keys.chain import day_in

from ..contacts import key_notes, notes
from ..contacts.look_alikes import is_label
from ..engines import DEFAULT_ENGINE
from ..protocol import answers
from ..vault import ContactRecord
from ..vault.contents import Contents
from ..vault.expiry import clock_in_doubt
from ..vault.revoking import was_replaced
from .engines import Engines
from .models import Models
from .quick_models import NONE_YET, QuickModels, is_fixed
from .styles import samples_of

NO_MODEL_NAME = "none"

# Every contact is promised a model. This one counts as installed, so that no client offers it.
_NO_MODEL = answers.Model(
    name=NO_MODEL_NAME,
    sha256="",
    size=0,
    download_size=0,
    installed=True,
    downloadable=False,
    default=False,
    tested=True,
    note="",
)


def offered_formats() -> list[answers.Format]:
    """The newest comes first. Voices came with phrases to choose, in format 2."""
    return [
        answers.Format(
            number=number, voices=each.abilities.steer, needs_model=not each.abilities.own_words
        )
        for number, each in sorted(FORMATS.items(), reverse=True)
    ]


def described(
    record: ContactRecord, week: int | None, contents: Contents, models: Models, engines: Engines
) -> answers.Contact:
    invite, style = record.invite, record.written.style
    quick_models = QuickModels(models)
    problem = engines.problem(quick := quick_models.invite_for(record))
    if problem and quick_models.is_undecided(record):
        problem = problem.model_copy(update={"message": NONE_YET})
    model = models.describe(quick.model) if quick.model else _NO_MODEL
    if quick.model and notes.imitated(quick.model):
        model = model.model_copy(update={"name": f"foreign-{quick.model.name}"})
    # Saying that an invite is one's own does not make it so, and hides no warning.
    made_here = record.side == "maker" and not record.side_chosen
    foreign = not (made_here or is_built_in(style) or style in contents.styles)
    history = record.history
    if invite.chain is None:
        week = None
    elif week is None and not history.old_code:
        week = present_week(invite.chain)
    old_code = history.old_code if week is None else ""
    advice = [key_notes.OLD_CODE] * bool(old_code)
    return answers.Contact(
        id=record.id,
        name=record.name,
        side=record.side,
        engine=quick.profile.engine or DEFAULT_ENGINE,
        style=style.name,
        model=model,
        safety_code=old_code or invite.safety_code(week),
        safety_week=week,
        safety_advice=advice + notes.on_comparing(record.side, weekly=week is not None),
        problem=problem,
        ways=[] if history.revoked else list(record.ways),
        way=record.way if record.way in record.ways else record.ways[0],
        model_fixed=is_fixed(record),
        format=record.format,
        upgrade_to=None if "own" in record.ways or history.revoked else record.formats[-1],
        earlier_formats=[each for each in reversed(record.formats) if each < record.format],
        upgradable=invite.upgradable,
        outdated=not abilities_of(record.written).steer,
        notes=_notes(record, made_here, foreign) + _on_mistaking(record, contents),
        samples=samples_of(style) if foreign else [],
        made=history.made.isoformat() if history.made else None,
        keep=invite.keep,
        opens_from=day_in(invite.chain.week, 0).isoformat() if invite.chain else None,
        clock=clock_in_doubt([record]),
        revoked=history.revoked,
        replaced=was_replaced(record),
        second_computer=history.second_computer,
    )


def _on_mistaking(record: ContactRecord, contents: Contents) -> list[str]:
    """Why the contact could be taken for another, or for the user."""
    return [
        *[notes.SHARED_KEY] * contents.shares_key(record),
        *[notes.LOOK_ALIKE] * contents.has_look_alike(record),
        *[notes.NAMED_LIKE_A_LABEL] * is_label(record.name),
    ]


def _notes(record: ContactRecord, made_here: bool, foreign_style: bool) -> list[str]:
    invite, own_words = record.invite, "own" in record.ways
    if record.history.revoked:
        return []  # They all concern writing.
    told = [
        *([notes.ONCE_REMOVED] if record.overrules else ()),
        *notes.on_clock(invite),
        *(notes.on_model(invite.model) if invite.model and not made_here else ()),
        *notes.on_settings(invite.profile),
        *([notes.FOREIGN_STYLE] if foreign_style else ()),
        *notes.on_language(record.written.style, invite.model),
    ]
    if record.upgraded and not record.always_upgraded:
        told.append(notes.MUST_UPDATE_FOR_OWN if own_words else notes.MUST_UPDATE)
    elif invite.upgradable and not record.upgraded:
        told.append(notes.CAN_UPGRADE)
    if own_words and record.side is None:
        told.append(notes.NO_SIDE)
    return told
