"""The differences of all five papers, written out for the errata page."""

from collections.abc import Iterable

from IPython.display import Markdown

from pressmech.record.claims import Claim
from pressmech.record.record import DIFFERS, Record

__all__: list[str] = []


def differences(record: Record, *, headline: bool) -> list[Claim]:
    """The claims that differ: those that matter most in the file's order of them, or the rest."""
    first = [record[name] for name in record.data["headline"]]
    claims = first if headline else [c for c in record.claims if c not in first]
    return [claim for claim in claims if record.status(claim) == DIFFERS]


def entries(record: Record, claims: Iterable[Claim]) -> Markdown:
    """Each claim's printed form, right form, evidence and effect."""
    text = "\n\n".join(_entry(record, claim) for claim in claims)
    return Markdown(text or "The book finds no others.")


def _full_size(form: str) -> str:
    """A fraction at text size hides the very subscripts that are in question."""
    return form.replace(r"\frac", r"\dfrac")


def _entry(record: Record, claim: Claim) -> str:
    printed, right = (_full_size(form) for form in record.forms(claim))
    lines = {
        "Printed": printed,
        "Should be": right,
        "Evidence": record.fill(claim.why),
        "In a design": record.fill(claim.effect),
    }
    cause = claim.cause or "cause not yet judged"
    body = "\n\n".join(f"{name}\n: {text}" for name, text in lines.items() if text)
    return (
        f":::{{admonition}} {claim.what}\n:class: erratum\n\n"
        f"*{claim.where[0].upper()}{claim.where[1:]} · {cause}*\n\n{body}\n:::"
    )
