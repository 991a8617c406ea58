"""A writer proposes other words while the user types."""

from tests.own.texts import STORY, plain
from tests.window.own import finish, swaps, write
from tests.window.people import from_toolbar, in_one_browser, read, record_requests

PREPARES = "sent.filter(({ method }) => method === 'own.prepare').length"
# The writer could finish before a click from outside the window had arrived.
CANCEL_AT_ONCE = """const work = document.querySelector(".writer .job");
const watcher = new MutationObserver(() => {
  if (!work.textContent.includes("Finding other words")) return;
  watcher.disconnect();
  work.querySelector("button").click();
});
watcher.observe(work, { childList: true, subtree: true });"""
TEXT = plain(STORY) + (
    "\n\nWhile I am here, a word about the garden. We finally got round to clearing the shed last "
    "weekend, which took far longer than I had expected. Most of what we found was junk, but there "
    "was a good ladder at the back that I had completely forgotten about. My brother wants to "
    "borrow it, so I doubt that I will see it again before the summer.\n\n"
    "We also tried to fix the fence, and that did not go very well. The posts were rotten at the "
    "bottom, and the whole thing fell over as soon as we touched it. I have asked a few people for "
    "a price, but they all seem to be busy until the end of next month. For now we have put some "
    "old chairs in the gap, so that the dog cannot get out into the street.\n\n"
    "If anyone knows a decent person who does that kind of work, please send me a message. I am "
    "happy to pay a bit more for someone who actually turns up on time. We live near the station, "
    "and there is usually plenty of space to park outside. Thanks for reading all of this, and "
    "sorry that it got so long. I will post some pictures when the job is finished."
)


@in_one_browser
def test_the_writer_reads_finished_sentences_and_can_be_stopped_and_resumed(sender, ana, ben):
    window = from_toolbar(sender).wait_ready().hurry()
    window.push("My own words")
    window.choose("Writer", "gpt2 (a poor writer)")
    window.wait_text("gpt2 is a poor writer")
    assert "shimer model pull" not in window.text()
    window.choose("Writer", "babbler (a poor writer)")
    record_requests(window)
    write(window, "ok", "We had the same problem").wait_text("Words: 5 of")
    assert window.get(PREPARES) == 0
    window.run(CANCEL_AT_ONCE)
    window.fill("Your text", TEXT)
    window.wait_text("The writer has stopped")
    window.audit("own-writer-stopped")
    window.push("Resume the writer")
    window.wait(f"{PREPARES} >= 2")
    [post] = finish(window)
    assert swaps(window) and post != TEXT
    assert read(ben, post) == ["ok"]
