"""Two drafts that a model writes for one contact at the same time."""

from shimerd.service.numbering import SHARED


def test_only_the_second_draft_to_be_given_out_is_warned(ana):
    with ana.client() as client:
        first, second = (
            client.call("draft.start", to="Bo", secret=secret, whole=True)["draft"]
            for secret in "ab"
        )
        taken = [client.call("draft.take", draft=name) for name in (second, first, second)]
        assert [SHARED in each["notes"] for each in taken] == [False, True, False]
        assert SHARED in client.call("draft.show", draft=first)["notes"]
