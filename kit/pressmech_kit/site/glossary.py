"""The glossary's entries, which every page shows beside its terms."""

from collections.abc import Iterable
from itertools import takewhile

from bs4 import BeautifulSoup
from docutils import nodes
from sphinx.application import Sphinx

from pressmech_kit.page.references import anchors

__all__: list[str] = []

# Unicode puts these Ukrainian letters after «я». Each sorts after the letter before it.
_ALPHABET = str.maketrans({"ґ": "гѐ", "є": "еѐ", "і": "иѐ", "ї": "иё"})


def group(app: Sphinx, doctree: nodes.document, page: str) -> None:
    """Put each term and its meaning in one block, in alphabetical order."""
    names = set(anchors(app, page, "term"))
    found: list[nodes.container] = []
    for head in list(doctree.findall(nodes.paragraph)):
        if names & set(head["ids"]):
            parent, place = head.parent, head.parent.index(head)
            body = list(
                takewhile(
                    lambda x: isinstance(x, nodes.Element) and not x["ids"],
                    parent[place + 1 :],
                )
            )
            entry = nodes.container("", head, *body, classes=["entry"], ids=head["ids"])
            head["ids"] = []
            parent[place : place + 1 + len(body)] = [entry]
            found.append(entry)
    # The notebook's order is that of the English terms.
    for section in {entry.parent for entry in found}:
        own = [entry for entry in found if entry.parent is section]
        for place, entry in zip(
            [section.index(x) for x in own], sorted(own, key=_order), strict=True
        ):
            section[place] = entry


def _order(entry: nodes.container) -> str:
    return (
        entry[0].astext().partition("·")[0].strip("† ").casefold().translate(_ALPHABET)
    )


def entries(pages: Iterable[str]) -> dict[str, str]:
    """Each entry's HTML by its anchor, from the built glossary."""
    found = {}
    for page in pages:
        soup = BeautifulSoup(page, "html.parser")
        for entry in soup.select("article .entry[id]"):
            found[str(entry["id"])] = entry.decode_contents()
        # The first release's glossary is a definition list.
        for term in soup.select("dl.glossary dt[id]"):
            words = f"<p><strong>{term.get_text().rstrip('#')}</strong></p>"
            if meaning := term.find_next_sibling("dd"):
                found[str(term["id"])] = words + meaning.decode_contents()
    return found
