"""Finding the head of a contact's next post before its secret is known.

The search is about a third of a post's work. The head waits in a `Published`, in memory only.
"""

from ..envelope.published import Published, Reserved
from ..keys.chain import today_in_utc
from ..model import Model, ModelId
from ..profile import Contact, has_chain
from ..progress import Tick
from ..writing.cover import PostPlan
from .scheme import QuickScheme, purpose_of
from .writer import QuickWriter


def lacks_head(contact: Contact, model_id: ModelId, published: Published) -> bool:
    """Whether `reserve_head` has work to do. This needs no model."""
    if not has_chain(contact.profile.version):
        return False
    return not published._has_reserved(purpose_of(contact, model_id, today_in_utc()))


def reserve_head(
    model: Model, contact: Contact, model_id: ModelId, published: Published, tick: Tick
) -> None:
    """The next post with no lead that is given this `published` begins with the head."""
    scheme = QuickScheme(model, contact, model_id, pad=False)
    writer, cover = QuickWriter(scheme, None, published._openings()), scheme.cover(PostPlan(b"\1"))
    if opening := writer.find_head(cover, (), tick):
        published._reserve(Reserved(scheme.purpose, opening, cover.ahead, writer.gauge.evidence))


def drop_heads(published: Published) -> None:
    """Keys chose their words, so they go when any key does."""
    published._drop_reserved()
