"""The prompts of format 1. Changing one character would make published posts unreadable."""

from collections.abc import Sequence


def few_shot(heading: str, samples: Sequence[str]) -> str:
    """A prompt that a base model continues with one more line like the samples."""
    return heading + "".join(f"{sample}\n\n" for sample in samples)[:-1]


STYLES = {
    "post": few_shot(
        "",
        [
            "Finally cleaned out the garage this weekend and found my old bike. Might take it for a ride if the rain ever stops.",
            "My sister came over for dinner and we ended up talking until midnight. I really needed that.",
            "Why does the bus always come early on the one day I'm running late?",
        ],
    ),
}
STYLES["reply"] = STYLES["review"] = STYLES["post"]
MESSAGES = "Me: hey are you coming tonight?\nMe: ok see u there\nMe:"
