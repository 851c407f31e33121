"""The differences of all five papers, written out for the errata page."""

from collections.abc import Iterable

from IPython.display import Markdown

from pressmech.text import tr
from pressmech_kit.record.claims import Claim
from pressmech_kit.record.record import DIFFERS, Record
from pressmech_kit.typeset import capital

__all__: list[str] = []


def differences(record: Record, *, headline: bool) -> list[Claim]:
    """The claims that differ: those that matter most in the file's order of them, or the rest."""
    first = [record[name] for name in record.data["headline"]]
    claims = first if headline else [c for c in record.claims if c not in first]
    return [claim for claim in claims if record.status(claim) == DIFFERS]


def entries(record: Record, claims: Iterable[Claim]) -> Markdown:
    """Each claim's printed form, right form, evidence and effect."""
    text = "\n\n".join(_entry(record, claim) for claim in claims)
    return Markdown(text or tr("The book finds no others."))


def _full_size(form: str) -> str:
    """A fraction at text size hides the very subscripts that are in question."""
    return form.replace(r"\frac", r"\dfrac")


def _entry(record: Record, claim: Claim) -> str:
    printed, right = (_full_size(form) for form in record.forms(claim))
    lines = {
        tr("Printed"): printed,
        tr("The book finds"): right,
        tr("Evidence"): record.fill(claim.why),
        tr("In the paper's favour"): record.fill(claim.reading),
        tr("Readings that fail"): record.fill(claim.tried),
        tr("In a design"): record.fill(claim.effect),
    }
    about = [capital(tr(claim.where)), tr(claim.cause or "undecided")]
    about += [f"[{tr('see the derivation')}]({claim.see})"] if claim.see else []
    body = "\n".join(f"- **{name}.** {text}" for name, text in lines.items() if text)
    return (
        f'<div class="erratum" id="{record.kind}-{claim.id}">\n\n'
        f"**{tr(claim.what)}**<br>*{' · '.join(about)}*\n\n{body}\n\n</div>"
    )
