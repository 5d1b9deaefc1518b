"""What was understood of a study's inputs, for `coolsite check` and for the app."""

from ...planning.result import Survey
from ..messages.reasons import sentence
from ..messages.sentence import say


def in_sentences(survey: Survey) -> tuple[dict[str, list[str]], list[str]]:
    """The sentences under each heading, which is mostly a key, and those that need care."""
    reasons = survey.understood | {say("in all"): survey.totals}
    understood = {key: list(map(sentence, facts)) for key, facts in reasons.items()}
    return understood, list(map(sentence, survey.notes))
